"""Catch rows of delimited text whose cells have slipped under the wrong titles."""

import re
from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import reach
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.counts import Counts
from envyvax.model.arrays import Flags, Integers
from envyvax.text import listing

_ROWS_JUDGED = 200
_OTHER_SEPARATOR = re.compile(r"[;|\t]|,(?! )")


def check_unsplit_rows(counts: Counts, is_kept: Flags) -> None:
    """A row that was pasted in with another separator is one cell, and would pass for a note."""
    body, grid = counts.body, counts.body.grid
    width = reach(tuple(body.titles))
    if width < 2:
        return
    is_one_cell = ~grid.codes[body.rows, 1:].any(axis=1)
    is_one_cell &= is_kept.reshape(len(body.rows), len(counts.columns)).any(axis=1)
    for index in body.rows[is_one_cell][:_ROWS_JUDGED].tolist():
        pieces = _OTHER_SEPARATOR.split(grid.row(index)[0])
        if len(pieces) == width and is_number(pieces[counts.columns[0].place % width]):
            problem = "has all its cells in the first one. Separate them as in the other rows."
            raise counts.source.error(problem, grid.top + index + 1)


def check_rows(counts: Counts, indices: Integers) -> None:
    """Check the rows that hold the counts at `indices`."""
    body = counts.body
    titled_width = reach(tuple(body.titles))
    if not body.grid.separator or not titled_width:
        return
    is_read = np.zeros(len(body.rows), bool)
    is_read[counts.row[indices]] = True
    rows = body.rows[is_read]
    _check_long_rows(counts, rows, max(titled_width, counts.columns[-1].place + 1))
    _check_short_rows(counts, rows, titled_width)


def _check_long_rows(counts: Counts, rows: Integers, width: int) -> None:
    """An unquoted 12,500 spills into the next cell, and would be read as 12."""
    grid = counts.body.grid
    by_commas = grid.separator == ","
    long_rows = rows[grid.codes[rows, width:].any(axis=1)]
    if len(long_rows) == len(rows) and not by_commas:  # only a title is missing
        return
    for index in long_rows.tolist():
        cells = grid.row(index)
        is_split = any(is_number(one) and other[:1].isdigit() for one, other in pairwise(cells))
        if is_split and (by_commas or is_number(cells[width]) or is_date(cells[width])):
            raise counts.source.error(
                "has more cells than the header. If a number holds a comma, remove the comma "
                "or put the number in quotation marks; otherwise name every column.",
                grid.top + index + 1,
            )


def _check_short_rows(counts: Counts, rows: Integers, width: int) -> None:
    """A row that ends before a column of numbers may have lost any one of its cells.

    It is refused if it also lacks a count. Otherwise the layout's word holds, with a note.
    """
    grid = counts.body.grid
    is_short = grid.lengths[rows] < width
    short_rows, full_rows = rows[is_short], rows[~is_short][:_ROWS_JUDGED]
    if not len(short_rows) or not len(full_rows):
        return
    codes = grid.codes[full_rows, :width]
    # What lies beyond an empty column is another table, which may well be shorter.
    is_one_table = codes[:, counts.columns[0].place :].any(axis=0).all()
    if not is_one_table or not all(is_number(grid.texts[code]) for code in codes[:, -1].tolist()):
        return
    numbers = grid.top + short_rows + 1
    index = first_true(grid.lengths[short_rows] <= counts.columns[-1].place)
    if index is not None:
        raise counts.source.error(
            "has fewer cells than the header, so they may have shifted to other columns. Give it "
            f"a cell for each column, empty if need be, or leave it out with {counts.key}.skip.",
            int(numbers[index]),
        )
    counts.source.note(
        f"these rows have fewer cells than the header, and are read as if their last ones were "
        f"empty: {listing(numbers)}."
    )
