"""Find the rows whose cells may stand under the wrong titles.

date         vials   doses   used
2021-01-04      90     900    800
2021-01-18     500     400             one cell is lost, and nothing says which
"""

import enum
from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Grid, Row
from envyvax.inputs.tables.cells.numbers import is_missing, is_number
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.table import Table
from envyvax.model.arrays import Flags, Integers


class _Kind(enum.IntEnum):
    """The kinds of cell. Those after TEXT are out of place in each other's columns."""

    GAP = 0
    TEXT = 1
    COUNT = 2
    SHARE = 3
    DATE = 4


def _kind(cell: str) -> _Kind:
    if is_number(cell):
        return _Kind.SHARE if "%" in cell else _Kind.COUNT
    if is_missing(cell):
        return _Kind.GAP
    return _Kind.DATE if is_date(cell) else _Kind.TEXT


def check_no_split_numbers(table: Table, rows: Integers, width: int) -> None:
    """In a text file, an unquoted 12,500 spills into the next cell, and would be read as 12.

    `rows` are the grid's rows of data, and `width` is the header's.
    """
    grid = table.grid
    by_commas = grid.separator == ","
    too_long = np.flatnonzero(grid.codes[rows, width:].any(axis=1)).tolist()
    if not by_commas and len(too_long) == len(rows):  # a whole column that has no title
        return
    for index in too_long:
        row = grid.row(rows[index])
        if _has_adjacent_numbers(row) and (by_commas or _is_value(row[width])):
            raise table.error(
                "has more cells than the header. If a number holds a comma, remove the comma "
                "or put the number in quotation marks; otherwise name every column.",
                index,
            )


def _has_adjacent_numbers(row: Row) -> bool:
    return any(is_number(before) and after[:1].isdigit() for before, after in pairwise(row))


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def shifted_rows(grid: Grid, rows: Integers, columns: list[Column], width: int) -> list[int]:
    """Which of the grid's `rows` may have shifted, as indices into them.

    It takes two signs: being shorter than the header is one, and so is each kind of column in
    which the row has a misfit. A workbook's row that runs past the header needs no second sign.
    """
    titled = [column for column in columns if column.header]
    lengths = grid.lengths[rows]
    is_short = lengths <= titled[-1].position
    has_shares = any(cell.endswith("%") for column in titled for cell in column.sample)
    signs = is_short.astype(int)
    if is_short.any() or has_shares:
        signs += _misfits(titled, columns, lengths, is_short).sum(axis=0)
    is_shifted = signs > 1
    if not grid.separator:
        is_shifted |= _have_surplus_cell(grid, rows, width)
    # A heading among the data is short too, but has no number that could be misread.
    found = np.flatnonzero(is_shifted).tolist()
    return [index for index in found if any(map(is_number, grid.row(rows[index])))]


def _misfits(
    titled: list[Column], columns: list[Column], lengths: Integers, is_short: Flags
) -> Flags:
    """By the kind of cell that should stand somewhere, and by row: whether another does."""
    misfits = np.zeros((len(_Kind), len(lengths)), bool)
    present = {column.position for column in columns}
    for column in titled:
        kinds = np.array([_kind(label) for label in column.labels])[column.codes]
        in_full_rows = np.bincount(kinds[~is_short], minlength=len(_Kind))
        usual = in_full_rows[_Kind.TEXT :].argmax() + _Kind.TEXT
        if usual > _Kind.TEXT:
            misfits[usual] |= (kinds > _Kind.TEXT) & (kinds != usual)
        elif column.position > 0 and in_full_rows[_Kind.TEXT] and not in_full_rows[_Kind.COUNT]:
            # A short row that has lost a text has its count in that text's column.
            misfits[usual] |= is_short & (kinds == _Kind.COUNT)
        # What lies beyond an empty column is another table, which may well be shorter.
        if column.is_numeric and present >= set(range(column.position)):
            misfits[_Kind.COUNT] |= lengths <= column.position
    return misfits


def _have_surplus_cell(grid: Grid, rows: Integers, width: int) -> Flags:
    """The few rows of a sheet whose numbers go on for a cell past the header."""
    has_surplus = np.zeros(len(rows), bool)
    too_long = np.flatnonzero(grid.codes[rows, width : width + 1].any(axis=1))
    if len(too_long) <= len(rows) / 2:  # more would be a column that has no title
        for index in too_long.tolist():
            row = grid.row(rows[index])
            has_surplus[index] = is_number(row[width]) and bool(row[width - 1])
    return has_surplus
