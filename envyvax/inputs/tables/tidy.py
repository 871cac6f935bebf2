"""The tidy table: what reading by a layout gives."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from envyvax.inputs.tables.cells.date_column import Period
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.layout import TIME_ROLES, Layout
from envyvax.text import counted


class LeftOut(NamedTuple):
    """Counts that were not read: by what, how many cells, and the sum of those that are numbers."""

    reason: str
    cells: int
    total: float
    are_running: bool = False

    def __str__(self) -> str:
        if self.are_running:  # their sum would mean nothing
            return f"{counted(self.cells, 'running total', 'running totals')}, by {self.reason}"
        return f"{self.total:,.0f} in {counted(self.cells, 'cell', 'cells')}, by {self.reason}"


@dataclass(frozen=True, eq=False)
class Tidy:
    """A table's counts, added up by role.

    Attributes:
        frame: a row for each combination of labels, in the file's order. It has a column for each
            role, `count`, and `row`: the first row of the file that went into it. A date is its
            ordinal, a day or a batch its number, and any other label a category.
        gaps: the same for the cells that are empty or marked as missing, not added up. In place
            of `count` it has each one's `cell` and `title`.
        left_out: every other cell in the columns of counts that holds anything.
        titles: those of the columns that are used.
        unused: the columns that hold something, and have no role.
        adds_rows: whether counts from different rows were added up.
        headings: the cells above the header.
        period: what the dates were written as. A week or a month is read as its first day.
    """

    source: Source
    layout: Layout
    frame: pd.DataFrame
    gaps: pd.DataFrame
    left_out: list[LeftOut]
    titles: list[str]
    unused: list[str]
    adds_rows: bool
    headings: list[str]
    period: Period

    @property
    def time_role(self) -> str | None:
        return next((role for role in TIME_ROLES if role in self.frame), None)

    def held(self, role: str) -> list[str]:
        """A role's labels, in the file's order."""
        return [str(label) for label in self.frame[role].unique()]

    def first_row(self, role: str, label: str) -> int:
        return int(self.frame["row"][self.frame[role] == label].iloc[0])
