"""Catch rows whose cells have slipped under the wrong titles.

date         vials   doses   used
2021-01-04      90     900    800
2021-01-18     500     400             one cell is lost, and nothing says which

A guess asks about every such row. A layout has its way, unless a count is then certainly wrong.
"""

import enum
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from envyvax.basics.arrays import Flags, Integers
from envyvax.inputs.tables.cells.column import CodedColumn, first_true
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import Grid, reach
from envyvax.inputs.tables.cells.numbers import is_missing, is_number
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.question import ask
from envyvax.text import listing

SHIFTED = (
    "has fewer cells than the header, or more, or cells of the wrong kind, so they may have "
    "shifted to other columns. Give it a cell for each column, empty if need be"
)
_ROWS_JUDGED = 200
_CELLS_JUDGED = 10_000
_OTHER_SEPARATOR = re.compile(r"[;|\t]|,(?! )")


def check_unsplit_rows(counts: Counts, is_kept: Flags) -> None:
    """A row that was pasted in with another separator is one cell, and would pass for a note."""
    body, grid = counts.body, counts.body.grid
    width = reach(tuple(body.titles))
    if width < 2:
        return
    lack_second = np.flatnonzero(grid.codes[body.rows, 1] == 0)
    is_one_cell = ~grid.codes[body.rows[lack_second], 1:].any(axis=1)
    is_one_cell &= is_kept.reshape(len(body.rows), len(counts.columns))[lack_second].any(axis=1)
    for index in body.rows[lack_second[is_one_cell]][:_ROWS_JUDGED].tolist():
        pieces = _OTHER_SEPARATOR.split(grid.row(index)[0])
        if len(pieces) == width and is_number(pieces[counts.columns[0].place % width]):
            problem = "has all its cells in the first one. Separate them as in the other rows."
            raise counts.source.error(problem, grid.top + index + 1)


def check_rows(counts: Counts, indices: Integers) -> None:
    """Check the rows of a text file that hold the counts at `indices`."""
    body, grid = counts.body, counts.body.grid
    width, last_count = reach(tuple(body.titles)), counts.columns[-1].place
    if not grid.separator or not width:
        return
    is_read = np.zeros(len(body.rows), bool)
    is_read[counts.row[indices]] = True
    rows = body.rows[is_read]
    check_no_split_numbers(counts.source, grid, rows, max(width, last_count + 1))
    if not (grid.lengths[rows] < width).any():
        return
    short_rows = rows[shifted_rows(grid, rows, width)]
    numbers = grid.top + short_rows + 1
    index = first_true(grid.lengths[short_rows] <= last_count)
    if index is not None:
        nearest = replace(counts.layout, skip=(*counts.layout.skip, str(numbers[index])))
        raise ask(counts.source, f"{SHIFTED}, or leave it out:", nearest, int(numbers[index]))
    if len(numbers):
        counts.source.note(
            f"these rows have fewer cells than the header, and are read as if their last ones were "
            f"empty: {listing(numbers)}."
        )


def check_no_split_numbers(source: Source, grid: Grid, rows: Integers, width: int) -> None:
    """In a text file, an unquoted 12,500 spills into the next cell, and would be read as 12.

    `rows` are the grid's rows of data, and `width` is the header's.
    """
    by_commas = grid.separator == ","
    long_rows = rows[grid.codes[rows, width:].any(axis=1)]
    if not grid.separator or (len(long_rows) == len(rows) and not by_commas):  # a title is missing
        return
    for index in long_rows.tolist():
        cells = grid.row(index)
        is_split = any(is_number(one) and other[:1].isdigit() for one, other in pairwise(cells))
        if is_split and (by_commas or is_number(cells[width]) or is_date(cells[width])):
            raise source.error(
                "has more cells than the header. If a number holds a comma, remove the comma "
                "or put the number in quotation marks; otherwise name every column.",
                grid.top + index + 1,
            )


def shifted_rows(grid: Grid, rows: Integers, width: int) -> list[int]:
    """Which of the grid's `rows` may have shifted, as indices into them.

    It takes two signs: being shorter than the header is one, and so is each kind of column in
    which the row has a misfit. A workbook's row that runs past the header needs no second sign.
    """
    is_short = grid.lengths[rows] < width
    signs = is_short.astype(int)
    if is_short.any() or any(cell.endswith("%") for cell in grid.sample(_CELLS_JUDGED)):
        signs += _misfits(grid, rows, width, is_short).sum(axis=0)
    is_shifted = signs > 1
    if not grid.separator:
        too_long = np.flatnonzero(grid.codes[rows, width : width + 1].any(axis=1))
        if len(too_long) <= len(rows) / 2:  # more would be a column that has no title
            for index in too_long.tolist():
                row = grid.row(rows[index])
                is_shifted[index] |= is_number(row[width]) and bool(row[width - 1])
    # A heading among the data is short too, but has no number that could be misread.
    found = np.flatnonzero(is_shifted).tolist()
    return [index for index in found if any(map(is_number, grid.row(rows[index])))]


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


def _misfits(grid: Grid, rows: Integers, width: int, is_short: Flags) -> Flags:
    """By the kind of cell that should stand somewhere, and by row: whether another does."""
    misfits = np.zeros((len(_Kind), len(rows)), bool)
    is_used = np.asarray(grid.codes[:, :width].any(axis=0))
    first = int(is_used.argmax())
    for place in np.flatnonzero(is_used).tolist():
        column = CodedColumn.of_codes("", grid.codes[rows, place].astype(np.int64), grid.texts)
        kinds = np.array([_kind(label) for label in column.labels], np.int64)[column.codes]
        in_full_rows = np.bincount(kinds[~is_short], minlength=len(_Kind))
        usual = in_full_rows[_Kind.TEXT :].argmax() + _Kind.TEXT
        if usual > _Kind.TEXT:
            misfits[usual] |= (kinds > _Kind.TEXT) & (kinds != usual)
        elif place > first and in_full_rows[_Kind.TEXT] and not in_full_rows[_Kind.COUNT]:
            # A short row that has lost a text has its count in that text's column.
            misfits[usual] |= is_short & (kinds == _Kind.COUNT)
        # What lies beyond an empty column is another table, which may well be shorter.
        if column.mostly(is_number) and is_used[first:place].all():
            misfits[_Kind.COUNT] |= grid.lengths[rows] <= place
    return misfits
