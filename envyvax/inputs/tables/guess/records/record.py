"""A record of doses: the chosen cells with their numbers, each at a time and with its labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Integers
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.cells.column import filled_forward
from envyvax.inputs.tables.cells.date_column import NEVER
from envyvax.inputs.tables.cells.numbers import is_missing, is_number
from envyvax.inputs.tables.cells.words import names_total
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.long import Long, with_numbers
from envyvax.inputs.tables.guess.merged_cells import unmerged
from envyvax.inputs.tables.guess.records.roles import Roles
from envyvax.inputs.tables.guess.records.times import Times
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.units import unit_of
from envyvax.inputs.tables.guess.where import chosen_by_where
from envyvax.inputs.tables.kinds import namers_of, places_of
from envyvax.inputs.tables.request import Request
from envyvax.text import listing


@dataclass(frozen=True)
class Record:
    """The counts that a guess still keeps, and their dimensions.

    Attributes:
        long: those that have a number, up to `until`.
        undecided: the chosen cells that are empty, later or undated. The reader deals with them.
        roles: the dimensions as the file writes them, for the layout.
        time: its labels are the times as numbers. All are 0 in a record without times.
        named: role -> its dimension, with products and regions in the run's own names.
        added: the names of columns that are added to each other.
        others: the dimensions without a role.
    """

    long: Long
    undecided: Long
    roles: Roles
    time: Dimension
    named: Mapping[str, Dimension]
    added: Dimension
    others: Sequence[Dimension]
    unit: float | None

    @property
    def table(self) -> Table:
        return self.long.table

    @property
    def known(self) -> list[Dimension]:
        """The dimensions whose counts are known to be apart."""
        return [self.time, self.added, *self.named.values()]

    def known_but(self, dimension: Dimension) -> list[Dimension]:
        return [other for other in self.known if other is not dimension]

    def whens(self) -> Integers:
        """The time of each count."""
        numbers = np.array([int(label) for label in self.time.labels], np.int64)
        return numbers[self.long.codes(self.time)]

    def keep(self, kept: Flags | Integers) -> "Record":
        return replace(self, long=self.long.keep(kept))


def read_record(table: Table, roles: Roles, request: Request) -> Record:
    """The cells that the user's choices keep, with their numbers."""
    times = roles.times
    regions = places_of(request)
    unmerged_roles = {
        role: key if role == "region" and "" in regions.names else _unmerged(table, key)
        for role, key in roles.named.items()
    }
    roles = roles._replace(named=unmerged_roles)
    named = dict(roles.named)
    for role, namer in namers_of(table.source, request).items():
        if key := named.get(role):
            with collecting_notes([]):  # the reader will note a name that is only abridged
                named[role] = key.renamed(namer(key.labels))
    rest = [each for each in table.columns if each not in roles.counts and each not in roles.others]
    keys = [*roles.others, *rest, *named.values(), *table.header_rows()]
    long = chosen_by_where(Long.of(table, list(roles.counts)), keys)

    unit = request.unit
    if len(long):
        column = long.column(0)
        unit = unit_of(table, [column.name, column.cell(0)], request.unit, "counts")
        (long,) = with_numbers([long], unit)
        long.values[long.holding(lambda cell: "%" in cell)] = np.nan  # a share is no count
    if unit:
        long = replace(long, values=np.round(long.values * unit, 6))
    is_mistyped = np.zeros(len(long), bool)
    if not times.written.across and NEVER in times.whens:
        keys = [*roles.others, *named.values()]
        long, is_mistyped, times = _without_undated(long, times, keys)
        roles = roles._replace(times=times)

    is_undecided = times.are_late(long) | is_mistyped | long.holding(is_missing)
    added = Dimension.of_header(roles.counts)
    kept, undecided = long.keep(~is_undecided), long.keep(is_undecided)
    return Record(kept, undecided, roles, times.as_numbers(), named, added, roles.others, unit)


def _unmerged(table: Table, key: Dimension) -> Dimension:
    filled = unmerged(key, is_outer=False) if isinstance(key, Column) else key
    if filled is not key:
        table.note(f"rows with nothing in {key.name!r} take the label above them.")
    return filled


def _without_undated(
    long: Long, times: Times, keys: Sequence[Dimension]
) -> tuple[Long, Flags, Times]:
    """The counts but for undated totals and notes; which have a mistyped date; and the times.

    2021-01-04   North    10
                 South     5      takes the date above, since it has a label of its own
    Total                 15      is left out, and the reader checks it
    2021-0l-11   North    20      is mistyped, whatever its labels say: the reader asks about it
    """
    table, written = long.table, times.written
    is_dated = times.whens[long.rows] != NEVER
    undated = long.keep(~is_dated)
    undated.check_labels([written])
    undated = undated.keep(undated.holding(_may_be_a_count))
    has_text = np.zeros(len(undated), bool)
    is_total = np.zeros(len(undated), bool)
    for key in (written, *(key for key in keys if not key.across)):
        has_text |= undated.having(key, lambda cell: cell and not is_number(cell))
        is_total |= undated.having(key, names_total)
    is_total &= ~undated.having(written, _is_mistyped_time)
    # A row of bare numbers is a total if they are the sums of their columns.
    is_part = is_dated | np.isin(long.rows, undated.rows[has_text & ~is_total])
    sums = np.bincount(long.columns, np.nan_to_num(long.values) * is_part)
    if is_dated.sum() > 1:
        is_total |= ~has_text & (undated.values == sums[undated.columns])

    has_date_above = np.logical_or.accumulate(times.whens != NEVER)[undated.rows]
    is_merged = ~is_total & has_text & has_date_above & ~undated.having(written, bool)
    mistyped = undated.keep(~is_total & ~is_merged)
    if len(mistyped) and times.role != "date":  # the reader would take "Q1" for batch 1
        problem = f"{mistyped.label(written, 0)!r} is not a date or a batch number"
        raise table.unreadable(problem, mistyped.row(0))
    merged_rows = pd.unique(undated.rows[is_merged])
    if len(merged_rows) and isinstance(written, Column):
        table.note(
            f"rows with no date take the one above them: {listing(table.lines[merged_rows])}."
        )
        times = replace(times, written=_with_times_above(written, times.whens))
    is_mistyped = np.isin(long.rows, mistyped.rows)
    is_kept = is_dated | np.isin(long.rows, merged_rows) | is_mistyped
    return long.keep(is_kept), is_mistyped[is_kept], times


def _may_be_a_count(cell: str) -> bool:
    """True of "~500" too, but not of a sentence."""
    return is_number(cell) or (any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell)))


def _is_mistyped_time(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and not names_total(cell)


def _with_times_above(written: Column, whens: Integers) -> Column:
    """Each empty cell takes the last time above it, even past a subtotal."""
    is_own = (whens != NEVER) | written.passing(bool)
    last_times = filled_forward(written.codes, whens != NEVER)
    return replace(written.recoded(np.where(is_own, written.codes, last_times)), is_filled=True)
