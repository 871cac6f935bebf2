"""Refuse rows of delimited text whose cells have slipped under the wrong titles."""

from itertools import pairwise

import numpy as np

from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.grid import reach
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.counts import Counts
from envyvax.model.arrays import Integers

_ROWS_JUDGED = 200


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
    """A row that ends before a column of numbers may have lost any one of its cells."""
    grid = counts.body.grid
    is_short = grid.lengths[rows] < width
    short = first_true(is_short)
    full_rows = rows[~is_short][:_ROWS_JUDGED]
    if short is None or not len(full_rows):
        return
    codes = grid.codes[full_rows, :width]
    # What lies beyond an empty column is another table, which may well be shorter.
    is_one_table = codes[:, counts.columns[0].place :].any(axis=0).all()
    if is_one_table and all(is_number(grid.texts[code]) for code in codes[:, -1].tolist()):
        raise counts.source.error(
            "has fewer cells than the header, so they may have shifted to other columns. Give it "
            f"a cell for each column, empty if need be, or leave it out with {counts.key}.skip.",
            grid.top + int(rows[short]) + 1,
        )
