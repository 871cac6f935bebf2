"""Find the table in a file: its sheet, its header, its rows of data and its columns.

sheets ─► cutting ─► a Table
             ├─ header, footnotes     where the data begin and end
             └─ packed_keys           several keys in one column
"""
