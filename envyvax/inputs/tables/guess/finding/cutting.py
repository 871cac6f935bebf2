"""Cut a grid of cells into headings, a header, columns of data and footnotes."""

import re
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.body import TOP_ROWS, header_cells, rows_under
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.grid import Grid, Row, reach
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.finding.footnotes import end_of_data
from envyvax.inputs.tables.guess.finding.header import find_header
from envyvax.inputs.tables.guess.finding.packed_keys import unnested, unpacked
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.shifted import check_no_split_numbers, shifted_rows

_DRAWN_LINE = re.compile(r"[-–—=_:]*")
_PANDAS_SUFFIX = re.compile(r"(?<=\D)\.\d$")  # it calls a second "n" column "n.1"


def cut(grid: Grid, choice: TableChoice, sheet: str, expected: Expected) -> Table:
    """The table that a grid holds. That of an empty grid has no columns."""
    if not grid.codes.any():
        return Table(choice, expected, sheet, grid)
    left_margin = int(grid.codes.any(axis=0).argmax())
    grid = grid.block(0, None, left_margin, None)
    rows = grid.filled_rows()
    start = int(rows[0])
    top = [grid.row(index) for index in range(start, min(start + TOP_ROWS, rows[-1] + 1))]

    header = find_header(top, expected)
    headings = [cell for row in top[: header.start] for cell in row if cell]
    head = {}  # the header's rows, by line
    for index in header:
        row = tuple("" if cell in NIL else cell for cell in top[index])
        if any(row):
            head[grid.top + start + index + 1] = row
    while len(head) > 1 and _is_heading(head[min(head)], head[max(head)]):
        headings += filter(None, head.pop(min(head)))

    first = min(head) - grid.top - 1 if head else start + header.stop
    rows = rows_under(grid, range(first, start + header.stop))
    if len(rows) and all(_DRAWN_LINE.fullmatch(cell) for cell in grid.row(rows[0])):
        rows = rows[1:]
    end = end_of_data(grid, rows, expected)
    footnotes = [", ".join(filter(None, grid.row(index))) for index in rows[end:]]
    rows = rows[:end]

    header_lines = range(min(head), max(head) + 1) if head else range(0)
    table = Table(choice, expected, sheet, grid, headings, footnotes)
    table = replace(table, header_lines=header_lines, lines=grid.top + rows + 1)
    return _with_columns(table, list(head.values()), rows)


def _is_heading(row: Row, last_of_header: Row) -> bool:
    """A heading that touches the header fills the first cell, and is narrower than the header."""
    if not row[0]:
        return False
    is_header_full = all(last_of_header[: reach(last_of_header)])
    return row[0].endswith((":", "：")) or (reach(row) <= 2 and is_header_full)


def _with_columns(table: Table, head: list[Row], rows: Integers) -> Table:
    grid = table.grid
    if _lacks_first_title(table, head, rows):
        head = [("", *head[0])]
    columns = _columns(grid, head, rows)
    if head:
        width = max(map(reach, head))
        check_no_split_numbers(table.source, grid, rows, width)
        table = replace(table, shifted=table.lines[shifted_rows(grid, rows, width)].tolist())
    if len(rows):
        columns[:1] = unnested(columns[0], grid, rows)
    keys = [key for column in _without_copies(columns) for key in unpacked(column)]
    return table.with_columns(key if key.is_numeric else key.spelt_alike() for key in keys)


def _lacks_first_title(table: Table, head: list[Row], rows: Integers) -> bool:
    """R leaves out the header's cell above the names of the rows."""
    if len(head) != 1 or not len(rows) or (table.grid.lengths[rows] != len(head[0]) + 1).any():
        return False
    first_row = table.grid.row(rows[0])
    has_row_names = table.expected.is_label(head[0][0]) or first_row[0] == "1"
    return has_row_names and bool(first_row[-1])


def _columns(grid: Grid, head: list[Row], rows: Integers) -> list[Column]:
    """Each column that has a title or a cell."""
    corner = tuple(row[0] for row in head)  # its title spans nothing
    headers = [corner, *header_cells([row[1:] for row in head])]
    columns = []
    for place in range(max(len(headers), grid.codes.shape[1])):
        header = headers[place] if place < len(headers) else ()
        codes = grid.codes[rows, place] if place < grid.codes.shape[1] else np.zeros_like(rows)
        if any(header[-1:]) or codes.any():
            columns.append(Column.of(place, header, codes, grid.texts))
    return columns


def _without_copies(columns: list[Column]) -> list[Column]:
    """Equal columns of counts under one name count once."""
    kept = []
    by_name: dict[str, list[Column]] = {}
    for column in columns:
        if column.is_numeric and not column.is_titled(vocabulary.AGE):
            namesakes = by_name.setdefault(_PANDAS_SUFFIX.sub("", column.name), [])
            if any(_have_same_cells(column, earlier) for earlier in namesakes):
                continue
            namesakes.append(column)
        kept.append(column)
    return kept


def _have_same_cells(one: Column, other: Column) -> bool:
    return one.labels == other.labels and np.array_equal(one.codes, other.codes)
