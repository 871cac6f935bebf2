"""Find when each count of doses falls: on a date, or on a numbered day or batch."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Integers
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import filled_forward
from envyvax.inputs.tables.cells.date_column import NEVER, ordinals_of
from envyvax.inputs.tables.cells.dates import from_serial, is_date
from envyvax.inputs.tables.cells.numbers import is_number, is_year
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.finding.header import has_dates_across
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.kinds.declaration import Declaration
from envyvax.inputs.tables.layout import OPEN, Open
from envyvax.inputs.tables.request import Request
from envyvax.text import listing

_BESIDE_NUMBERS = vocabulary.LINK | {"no", "nr", "n", "number", "id"}
_WEEKS = frozenset({"week", "semaine", "semana", "woche", "kw"})
_NEW_YEAR = {(12, 1), (51, 1), (52, 1), (53, 1), (52, 2), (53, 2)}
_DATE_WITHIN = re.compile(r"(\D*)(\d{1,4}[./-]\d\d?[./-]\d{2,4})(\D*)")
_YEAR_AND_NUMBER = re.compile(r"20\d\d([-/])(\d\d?)")
_YEAR_RUN_INTO_NUMBER = re.compile(r"20\d{4}")
_NUMBERED = re.compile(r"([^\W\d]*)[ #_-]*?(?<!^-)(\d{1,9})(?:\.0*)?")


@dataclass(frozen=True)
class Times:
    """A dimension of times. In a table that has none, every row is at time 0.

    Attributes:
        whens: for each of its cells, a date's ordinal or a number, or NEVER.
        role: "date", "day" or "batch", or None where there are no times.
        date_format: where the dates need one.
        is_late: for each of its cells, whether it is after `until`. None if no date can be.
    """

    written: Dimension
    whens: Integers
    role: str | None
    date_format: str | None = None
    is_late: Flags | None = None

    def as_numbers(self) -> Dimension:
        """With the times as its labels, in order. An undated cell goes with the one before it."""
        codes, whens = pd.factorize(filled_forward(self.whens, self.whens != NEVER), sort=True)
        return Dimension("time", [str(when) for when in whens], codes, self.written.across)

    def are_late(self, long: Long) -> Flags:
        """For each count, whether it is dated after `until`."""
        if self.is_late is None:
            return np.zeros(len(long), bool)
        return self.is_late[long.places(self.written)]


def has_dates(table: Table) -> bool:
    return bool(_date_columns(table) or _dates_across(table))


def find_times(table: Table, kind: Declaration, request: Request) -> Times:
    """The dates, down a column or across the header, or else batches, where the kind has such."""
    if written := _dates_across(table) or _best_date_column(table, kind.date_words):
        return _as_dates(table, written, request)
    for column in table.columns:
        if column.says(vocabulary.DATE) and column.mostly(_YEAR_RUN_INTO_NUMBER.fullmatch):
            date_format = Open("%G%V for weeks, or %Y%m for months")
            layout = replace(table.open_layout(date=column), date_format=date_format)
            problem = f"{column.sample[0]} is no date. Write it like 2021-W01 or 2021-01, or:"
            raise table.ask(problem, layout)
    of_dates = [column for column in table.columns if column.is_titled(vocabulary.TIME | {"day"})]
    has_several_years = any(len(list(filter(is_year, each.distinct))) > 1 for each in of_dates)
    if len(of_dates) > 1 or has_several_years:
        raise table.unreadable("a date must be whole and in one column")
    times = _titled_batches(table)
    if "batch" not in kind.roles and (times or kind.needs == "date"):
        raise table.unreadable("found no column of dates", nearest=table.open_layout(date=OPEN))
    if times:
        return times
    if kind.needs == "date":
        return _untitled_batches(table)
    zeros = np.zeros(len(table.lines), np.int64)
    return Times(Dimension("time", [""], zeros, across=False), zeros, role=None)


def _titled_batches(table: Table) -> Times | None:
    """A column titled "Batch" or "Week", or titles such as "Week 1" and "Week 2"."""
    if len(table.columns) > 1:
        for column in table.columns:
            if column.is_titled(vocabulary.BATCH, _BESIDE_NUMBERS) and _holds_batches(column):
                return _as_numbers(table, column, column.name)
    if not table.choice.column:
        for row in table.header_rows():
            titles = [t for t in row.distinct if batch_number(t) and words(t) & vocabulary.BATCH]
            if len(titles) > 1:
                return _as_numbers(table, row, titles[0])
    return None


def _untitled_batches(table: Table) -> Times:
    """The batches of deliveries that have no titled times: the first column, or else the rows."""
    first = table.columns[0]
    if len(table.columns) == 1:
        is_batch = first.passing(is_number)
        whens = np.maximum(is_batch.cumsum(), 1)
        if not is_batch[-1]:  # a last word such as "Total"
            whens[-1] = NEVER
        return Times(Dimension.of_cells("batch", [str(when) for when in whens]), whens, "batch")
    if _holds_batches(first) and {0, 1} & set(map(batch_number, first.distinct)):
        return _as_numbers(table, first, first.name)
    titles = [column.name for column in table.columns if column.is_numeric]
    if sum(bool(batch_number(title)) or is_date(f"{title} 2021") for title in titles) > 1:
        raise table.unreadable("the dates run across the header, but are not whole, with a year")
    example = listing(map(repr, first.sample[:2]))
    raise table.unreadable(f"found no dates with a year, and no batch numbers, in {example}")


def _dates_across(table: Table) -> Dimension | None:
    """A row of the header that holds dates, alone or each within the same words."""
    for row in table.header_rows():
        matches = list(filter(None, map(_DATE_WITHIN.fullmatch, row.labels)))
        surroundings = {(match[1], match[3]) for match in matches}
        bare = {match[0]: match[2] for match in matches} if len(surroundings) == 1 else {}
        dates = row.recoded(row.codes, [bare.get(label, label) for label in row.labels])
        if has_dates_across(dates.cells):
            return dates
    return None


def _date_columns(table: Table) -> list[Column]:
    def holds_dates(column: Column) -> bool:
        is_titled = column.says(vocabulary.DATE)
        if column.is_numeric:
            is_count = len(table.columns) == 1 or column.says(vocabulary.DOSES)
            if is_count or (column.position > 0 and not is_titled):
                return False
        if _week_format(column):
            return True
        cells = [cell for cell in column.sample if any(map(str.isdigit, cell))]
        dates = sum(is_date(cell) or bool(is_titled and from_serial(cell)) for cell in cells)
        return dates > 0 and dates >= len(cells) / 2

    return list(filter(holds_dates, table.columns))


def _best_date_column(table: Table, wanted: frozenset[str]) -> Column | None:
    """The one that the user chose, or the one titled for what is counted, or the fullest."""
    dated = _date_columns(table)
    if len(dated) < 2:
        return dated[0] if dated else None
    if chosen := [column for column in dated if column in table.chosen_columns()]:
        return chosen[0]
    if not wanted:
        nearest = table.open_layout().with_columns(date=Open(table.layout_titles(dated)))
        raise table.ask("several columns hold dates. Say which to read:", nearest)

    def rank(column: Column) -> tuple[bool, int]:
        filled_cells = int(column.passing(bool).sum())
        return column.says(wanted), filled_cells

    best = max(dated, key=rank)
    others = listing(column.name for column in dated if column is not best)
    table.note(
        f"the dates are those of {best.name!r}, not of {others}. "
        f"To change that, name the other column too in {table.key}.column."
    )
    return best


def _week_format(written: Dimension) -> str | None:
    """2021-05 is a month, but a week under a title that says so, or beside such as 2020-52."""
    if not written.mostly(_YEAR_AND_NUMBER.fullmatch):
        return None
    matches = list(filter(None, map(_YEAR_AND_NUMBER.fullmatch, written.sample)))
    beyond_december = {match[2] for match in matches if 12 < int(match[2]) <= 53}
    if written.says(_WEEKS) or (len(beyond_december) > 1 and not written.says(vocabulary.TIME)):
        return f"%G{matches[0][1]}%V"
    return None


def _as_dates(table: Table, written: Dimension, request: Request) -> Times:
    def line_of(label: str) -> int | None:
        return None if written.across else int(table.lines[written.cells.index(label)])

    date_format = _week_format(written)
    with collecting_notes([]):  # the reader will note how it reads them
        ordinals = ordinals_of(
            table.source, written.labels, date_format, request.day_first, line_of
        )
    if date_format:
        table.note(
            f"{written.sample[0]} is read as a year and a week, and others like it likewise."
        )
    whens, is_late = ordinals[written.codes], None
    if request.until:  # an undated row goes with the one above
        is_late = filled_forward(whens, whens != NEVER) > request.until.toordinal()
    return Times(written, whens, "date", date_format, is_late)


def _as_numbers(table: Table, written: Dimension, title: str) -> Times:
    numbers = [batch_number(label) for label in written.labels]
    if words(title) & (_WEEKS | {"month"}):
        if any(pair in _NEW_YEAR for pair in pairwise(numbers)):
            raise table.unreadable(f"{title!r} starts again at a new year")
        table.note(
            f"{title!r} is read as batch numbers, T days apart. An epidemic needs T=7 for weeks, "
            "or T=30 for months."
        )
    whens = np.array([NEVER if number is None else number for number in numbers])
    return Times(written, whens[written.codes], "day" if "day" in words(title) else "batch")


def _holds_batches(column: Column) -> bool:
    return column.mostly(lambda cell: batch_number(cell) is not None)


def batch_number(cell: str) -> int | None:
    """The number in "7", "Lot 7" or "week_7"."""
    match = _NUMBERED.fullmatch(cell)
    if match and words(match[1]) <= vocabulary.BATCH | _BESIDE_NUMBERS:
        return int(match[2])
    return None
