"""Settle a table's decimal mark, where a number such as 1.234 could be read in two ways."""

from collections.abc import Iterable
from typing import Literal

from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.cells.numbers import (
    has_mark,
    is_number,
    parse_number,
    shown_decimal_mark,
)
from envyvax.inputs.tables.cells.source import Source

NumberKind = Literal["whole", "scaled", "real"]  # counts, counts in thousands, or any numbers

_MOST_CELLS_JUDGED = 5000


def decimal_mark(source: Source, grid: Grid, cells: Iterable[str], kind: NumberKind) -> str:
    """The mark under which these cells of the grid are valid numbers.

    Where both fit, a whole count has no decimals. Other numbers follow the rest of the grid, or
    else take a comma in a file with semicolons. A note follows unless the grid bears that out.
    """
    marked = [cell for cell in dict.fromkeys(cells) if has_mark(cell)]
    if shown := shown_decimal_mark(marked[:: len(marked) // _MOST_CELLS_JUDGED + 1]):
        return shown
    doubtful = next(filter(is_number, marked), None)
    if doubtful is None:
        return "."
    mark, other_mark = (".", ",") if "." in doubtful else (",", ".")
    for cell in marked:
        if mark not in cell and is_number(cell):
            raise source.error(f"{doubtful} and {cell} use different marks. Write them alike.")
    elsewhere = shown_decimal_mark(grid.sample(_MOST_CELLS_JUDGED))
    usual = elsewhere or ("," if grid.separator == ";" else ".")
    all_have_decimals = f"0{mark}000" in grid.texts  # as where even the age 0 is written 0.000
    decimal = other_mark if kind == "whole" and not all_have_decimals else usual
    is_sure = decimal == elsewhere or (decimal == usual and kind != "scaled")
    if not is_sure and mark != grid.separator:
        source.note(
            f"{doubtful} is read as {parse_number(doubtful, decimal):.15g}. If that is wrong, "
            "save the numbers without thousands marks, or with other than three decimals."
        )
    return decimal
