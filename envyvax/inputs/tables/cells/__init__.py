"""From a file's bytes to a Grid of cells, and what a cell means: a number, a date, an age, a name.

Nothing here knows what a column is for.
"""
