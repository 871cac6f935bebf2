"""The plain reader: cells and a Layout give a tidy table. It knows no word of any language.

Every cell in the columns of counts ends in one of four ways. It is read; or it is a *gap*, which is
empty or marked as missing; or the layout or `until` leaves it out; or the table is refused.

    body.py       finds the header
    counts.py     lists the counts, each with its labels
    selection.py  applies skip, keep, drop and labels
    values.py     reads numbers and dates
    running.py    takes the differences of running totals
"""

import datetime
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import running, shifted, values
from envyvax.inputs.tables.body import find_body
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    Test,
    combinations,
    first_appearances,
    first_true,
)
from envyvax.inputs.tables.cells.date_column import NEVER, Period, period_of_format
from envyvax.inputs.tables.cells.dates import is_week, parse_period
from envyvax.inputs.tables.cells.grid import Grid
from envyvax.inputs.tables.cells.numbers import is_fault, is_missing
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.layout import ALL_DOSES, LABEL_ROLES, TIME_ROLES, WHICH_DOSE, Layout
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.selection import BOTH_DOSES, Selection
from envyvax.inputs.tables.tidy import LeftOut, Tidy

Namer = Callable[[Sequence[str]], Mapping[str, str]]

_DOSE = re.compile(r"([12])(\.0*)?")


@dataclass(frozen=True)
class Addends:
    """The counts that are about to be added up, for a check of whether they may be.

    Attributes:
        indices: those that are read, among the counts of `selection`.
        amounts: what each of those adds.
        roles: by role, a number for the label of each of those.
        keys: the number of the sum that each of those goes into.
        sums: how many sums there are.
        comparable: the number of every count, read or not. It is NaN for a running total
            before the last date, since the latest ones hold all the earlier ones.
    """

    selection: Selection
    indices: Integers
    amounts: Floats
    roles: Mapping[str, Integers]
    keys: Integers
    sums: int
    comparable: Floats


@dataclass(frozen=True)
class Options:
    """The keys beside a layout, and what the caller knows that the reader does not.

    Attributes:
        namers: role -> a function from labels to the run's own names for those that have one.
        check: refuses counts that may not be added up.
        is_unknown: tells labels such as "Not stated", whose running totals may fall.
        counts_people: whether this is a population, where with a `unit` "12%" is the count 12.
        numbers_lone_column: whether a table of one column is a batch in each row.
    """

    until: datetime.date | None = None
    cumulative: bool = False
    day_first: bool | None = None
    unit: float | None = None
    namers: Mapping[str, Namer] = field(default_factory=dict)
    check: Callable[[Addends], None] = lambda _: None
    is_unknown: Test = is_missing
    counts_people: bool = False
    numbers_lone_column: bool = False


def read(source: Source, grid: Grid, layout: Layout, options: Options) -> Tidy:
    """The counts of a grid, added up by role. The time taken is linear in its cells."""
    counts = Counts(source, find_body(grid, layout), layout)
    _check_row_count(counts)
    selection = Selection(counts)
    cells = selection.meant["count"]
    is_gap = cells.passing(is_missing)
    is_counted = selection.kept & ~is_gap

    time_role, times = _times(selection, is_counted, options)
    is_late = _is_late(counts, time_role, times, options.until)
    is_read = is_counted & ~is_late
    indices = np.flatnonzero(is_read)
    shifted.check_rows(counts, indices)
    shifted.check_unsplit_rows(counts, selection.kept)
    reads_percentages = options.counts_people and options.unit is not None
    numbers = values.numbers_of(counts, cells, is_read, options.unit, reads_percentages)
    if (is_unread := is_read & np.isnan(numbers)).any():
        raise values.not_a_number(counts, cells, is_unread)

    labels = _labels(selection, is_read, options.namers)
    entries = _Entries(counts, time_role, times, labels)
    if options.counts_people:
        amounts = values.without_signs(counts, indices, numbers[indices])
    else:
        amounts = np.round(numbers[indices], 6)  # 1.1 thousands are 1100, and not a hair more
    if options.cumulative:
        meant = {role: column.take(indices) for role, column in labels.items()}
        series = running.find_series(counts, indices, times[indices], selection.written, meant)
        may_fall = np.zeros(len(indices), bool)  # as its counts are traced to an age or a place
        for column in meant.values():
            may_fall |= column.passing(options.is_unknown)
        amounts = running.differences(counts, indices, times[indices], series, amounts, may_fall)
    roles = entries.codes(indices)
    keys = combinations(roles.values(), len(indices))
    comparable = numbers
    if options.cumulative:
        comparable = np.where(times == times[indices].max(initial=0), numbers, np.nan)
    sums = int(keys.max(initial=-1)) + 1
    options.check(Addends(selection, indices, amounts, roles, keys, sums, comparable))

    is_open_gap = selection.kept & is_gap & (times != NEVER) & ~_is_in_a_note(counts)
    if options.until is not None:
        is_open_gap &= times <= options.until.toordinal()
    frame, adds_rows = entries.added_up(indices, keys, amounts)
    unused = [counts.body.name_of(place) for place in counts.unused_places()]
    return Tidy(
        source,
        layout,
        frame=_with_both_doses(frame),
        gaps=entries.gaps(np.flatnonzero(is_open_gap), cells),
        left_out=_left_out(selection, numbers, is_late & is_counted, options),
        titles=[title for title in counts.body.titles if title not in unused],
        unused=unused,
        adds_rows=adds_rows,
        headings=counts.body.headings,
        period=_period(layout, selection.meant["date"], indices) if time_role == "date" else "day",
    )


@dataclass(frozen=True)
class _Entries:
    """The time and the labels of every count, from which the tidy table's rows are made."""

    counts: Counts
    time_role: str | None
    times: Integers
    labels: Mapping[str, CodedColumn]

    def codes(self, indices: Integers) -> dict[str, Integers]:
        """By role, a number for the label of each of these counts."""
        codes = {role: column.codes[indices] for role, column in self.labels.items()}
        return codes | ({self.time_role: self.times[indices]} if self.time_role else {})

    def added_up(
        self, indices: Integers, keys: Integers, amounts: Floats
    ) -> tuple[pd.DataFrame, bool]:
        """The sums by role, and whether any of them draws on several of the file's rows."""
        firsts = indices[first_appearances(keys)]
        frame = self._frame(firsts)
        frame["count"] = np.bincount(keys, amounts).astype(float, copy=False)
        rows = self.counts.row
        return frame, len(firsts) < len(indices) and bool(
            (rows[firsts][keys] != rows[indices]).any()
        )

    def gaps(self, indices: Integers, cells: CodedColumn) -> pd.DataFrame:
        frame = self._frame(indices)
        frame["cell"] = cells.take(indices).as_categories()
        frame["title"] = self.counts.titles().take(indices).as_categories()
        return frame

    def _frame(self, indices: Integers) -> pd.DataFrame:
        columns: dict[str, object] = {}
        if self.time_role:
            columns[self.time_role] = self.times[indices]
        for role, column in self.labels.items():
            columns[role] = column.take(indices).as_categories()
        columns["row"] = self.counts.body.row_numbers[self.counts.row[indices]]
        return pd.DataFrame(columns, copy=False)


def _check_row_count(counts: Counts) -> None:
    """Next week's file has data in the rows where this week's has its footnotes."""
    expected, body = counts.layout.row_count, counts.body
    found = int(body.row_numbers[-1]) if len(body.rows) else 0
    if expected is not None and found != expected:
        raise counts.source.error(
            f"ends at row {found}, but {counts.key} names rows by position in a file that ends at "
            f"row {expected}. Check its skip and rows, and then change its row_count."
        )


def _times(
    selection: Selection, is_counted: Flags, options: Options
) -> tuple[str | None, Integers]:
    """The role that gives the time, and each count's. With no such role, all are at time 0."""
    counts = selection.counts
    role = next((role for role in TIME_ROLES if role in selection.meant), None)
    if role is None:
        is_lone = len(selection.meant) == len(counts.columns) == 1 and not counts.unused_places()
        if options.numbers_lone_column and is_lone:
            return "batch", np.maximum(is_counted.cumsum(), 1)
        return None, np.zeros(len(counts), np.int64)
    column = selection.meant[role]
    times = values.times_of(counts, role, column, options.day_first)
    index = first_true(is_counted & (times == NEVER))
    if index is not None:
        raise values.not_a_time(counts, role, selection.written[role], index)
    return role, times


def _is_late(
    counts: Counts, time_role: str | None, times: Integers, until: datetime.date | None
) -> Flags:
    if until is None:
        return np.zeros(len(times), bool)
    if time_role != "date":
        key = f"{counts.source.key}.until"
        raise counts.source.error(f"{key} needs dates, and the table has none. Leave it out.")
    return times > until.toordinal()


def _left_out(
    selection: Selection, numbers: Floats, is_late: Flags, options: Options
) -> list[LeftOut]:
    account = selection.left_out(numbers)
    if is_late.any():
        reason = f"until: after {options.until}"
        account.append(LeftOut(reason, int(is_late.sum()), float(np.nansum(numbers[is_late]))))
    return [entry._replace(are_running=options.cumulative) for entry in account]


def _is_in_a_note(counts: Counts) -> Flags:
    """For each cell, whether its row is a heading or a footnote, and so has no gaps to speak of.

    Such a row has no count. But where a time or a group runs down the table, its label tells data
    from notes later on; and among regions, an empty row above the last count may be one of them.
    """
    down = {
        role
        for role in LABEL_ROLES
        if any(name not in counts.across for name in counts.names_of(role))
    }
    if down & {*TIME_ROLES, "group"}:
        return np.zeros(len(counts), bool)
    has_count = np.bincount(counts.row, counts.cells.passing(bool)) > 0
    if "region" in down:
        has_count = np.logical_or.accumulate(has_count[::-1])[::-1]
    is_note: Flags = ~has_count[counts.row]
    return is_note


def _labels(
    selection: Selection, is_read: Flags, namers: Mapping[str, Namer]
) -> dict[str, CodedColumn]:
    """The labels of the roles other than time, in the run's own names."""
    counts = selection.counts
    labels = {}
    for role, column in selection.meant.items():
        if role == "count" or role in TIME_ROLES:
            continue
        index = first_true(is_read & column.passing(is_fault))
        if index is not None:
            row = counts.row_number(index)
            raise counts.source.error(values.what_is_wrong(column.name, column.cell(index)), row)
        if role == "dose":
            column = _dose_numbers(selection, is_read)
        elif role in namers:
            column = column.renamed(namers[role](column.take(is_read).held()))
        labels[role] = column
    return labels


def _dose_numbers(selection: Selection, is_read: Flags) -> CodedColumn:
    counts, column = selection.counts, selection.meant["dose"]
    matches = {label: _DOSE.fullmatch(label) for label in column.labels}
    column = column.with_labels(match[1] if match else label for label, match in matches.items())
    is_unknown = is_read & ~column.among(["1", "2", BOTH_DOSES, ALL_DOSES])
    if is_unknown.any():
        unknown = selection.written["dose"].take(is_unknown).held()[:12]
        raise ask(
            counts.source,
            f"{unknown[0]!r} in {column.name!r} is no first or second dose. Say which it is. "
            "The dose of a one-dose vaccine is a first dose.",
            counts.layout.with_labels("dose", dict.fromkeys(unknown, WHICH_DOSE)),
            counts.row_number(int(is_unknown.argmax())),
        )
    return column


def _with_both_doses(frame: pd.DataFrame) -> pd.DataFrame:
    """A count of people with two doses, where it is the only one of them, counts as each dose."""
    if "dose" not in frame or BOTH_DOSES not in frame["dose"].cat.categories:
        return frame
    is_both = frame["dose"] == BOTH_DOSES
    rows = [frame[~is_both], frame[is_both].assign(dose="1"), frame[is_both].assign(dose="2")]
    frame = pd.concat(rows).sort_index(kind="stable")
    frame["dose"] = pd.Categorical(frame["dose"].astype(object), ["1", "2"])
    roles = [name for name in frame.columns if name not in ("row", "count")]
    grouped = frame.groupby(roles, sort=False, observed=True, as_index=False)
    return grouped.agg({"row": "first", "count": "sum"})


def _period(layout: Layout, dates: CodedColumn, indices: Integers) -> Period:
    """Whether dates are written as weeks or months."""
    if layout.date_format:
        return period_of_format(layout.date_format)
    written = dates.cell(indices[0]) if len(indices) else ""
    return "week" if is_week(written) else "month" if parse_period(written) else "day"
