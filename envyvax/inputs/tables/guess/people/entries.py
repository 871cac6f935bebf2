"""The rows of a population as labels with their people, and the checks that any list of them needs.

Beside its groups, a population has *totals*, and *asides* such as "Median age" or "Not stated".
"""

import math
from typing import NamedTuple

from envyvax.basics.errors import InputError
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import is_only, is_total, words
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.totals import weigh

_TOTAL_CODES = ("999", "-1")


class GroupEntry(NamedTuple):
    """A label's people, NaN if it has no number, and a cell that stands for them in messages."""

    label: str
    people: float
    column: Column
    row: int

    @property
    def cell(self) -> str:
        return self.column.cell(self.row)

    @property
    def has_number(self) -> bool:
        return not math.isnan(self.people)


def is_total_label(label: str) -> bool:
    return label in _TOTAL_CODES or is_total(label)


def is_aside(label: str) -> bool:
    """True of the rows that accompany ages without being a group."""
    if words(label) & (vocabulary.UNKNOWN | vocabulary.SUM) or is_statistic(label):
        return True
    return is_only(label, vocabulary.SEXES | vocabulary.TIME | vocabulary.AGE, vocabulary.PEOPLE)


def is_statistic(label: str) -> bool:
    """True of "Median age" and "of which 80+", but not of "Average earners"."""
    said = words(label)
    is_about_ages = bool(said & (vocabulary.AGE | vocabulary.SEX)) or any(map(str.isdigit, label))
    return bool(said & vocabulary.ASIDE) and (is_about_ages or said <= vocabulary.ASIDE)


def check_totals(table: Table, totals: list[GroupEntry], parts: list[float]) -> None:
    """The parts must come to one of the totals, or to their sum. A small miss is only noted."""
    stated = [total.people for total in totals]
    if totals and not any(agrees(total, parts) for total in (*stated, sum(stated))):
        label, people, _, row = min(totals, key=lambda total: abs(total.people - sum(parts)))
        weigh(table, label, people, parts, must_fit=True, row=row)


def repeated(table: Table, first: GroupEntry, again: GroupEntry) -> InputError:
    """The refusal of a group that comes twice."""
    return table.ask(
        f"{again.label!r} is also on row {table.lines[first.row]}, in column "
        f"{table.letters(first.column)}. Give each group once, add a column that tells them apart, "
        f"or read just some with {table.key}.range.",
        row=again.row,
    )
