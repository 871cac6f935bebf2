"""A record of doses: numbers, each at a time and with its labels in named dimensions."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import NIL, is_missing, is_number
from envyvax.inputs.tables.cells.words import names_total, stated_unit
from envyvax.inputs.tables.columns import Column, Dimension, filled
from envyvax.inputs.tables.long import Long, first, firsts, header_rows
from envyvax.inputs.tables.records.counts import is_key
from envyvax.inputs.tables.records.times import NEVER, Times
from envyvax.inputs.tables.table import Table
from envyvax.model.arrays import Flags, Floats, Integers
from envyvax.text import listing


class Dimensions(NamedTuple):
    times: Times | None
    counts: Mapping[Column, str]  # those that are added to each other have a name
    named: Mapping[str, Dimension]  # such as "vaccine"; the result keeps these apart
    others: Sequence[Dimension]  # such as the place; the result sums over these


@dataclass(frozen=True)
class Record:
    long: Long
    times: Times | None
    time: Dimension  # its labels are the numbers of `times`; all are 0 in a record with none
    named: Mapping[str, Dimension]
    added: Dimension  # the names of columns that are added to each other
    others: Sequence[Dimension]

    @property
    def known(self) -> list[Dimension]:
        return [self.time, self.added, *self.named.values()]

    def whens(self) -> Integers:
        return np.array([*map(int, self.time.labels)], np.int64)[self.long.codes(self.time)]

    def keep(self, kept: Flags | Integers) -> "Record":
        return replace(self, long=self.long.keep(kept))

    def without(self, name: str) -> "Record":
        return replace(self, named={key: each for key, each in self.named.items() if key != name})

    def relabelled(self, name: str, labels: Mapping[str, str]) -> "Record":
        dimension = self.named[name].relabelled(lambda label: labels.get(label, label))
        return replace(self, named={**self.named, name: dimension})


def describing(table: Table, times: Times | None) -> list[Dimension]:
    """What may label the counts: text and codes, and with dates across, the rest of the header."""
    written = times.written if times else None
    filled_in = [each for each in table.columns if each is not written and each.sample]
    down = [e for e in filled_in if (is_key(e) if e.is_numeric else not is_date(e.sample[0]))]
    if written is None or not written.across:
        return [*down]
    return [*down, *(row for row in header_rows(table) if (row.codes != written.codes).any())]


def read_record(table: Table, dimensions: Dimensions, until: datetime.date | None) -> Record:
    """The cells that the user's choices keep, with their numbers."""
    times, counts, named, others = dimensions
    if until is not None and (times is None or times.unit != "date"):
        raise table.error(f"{table.key}.until needs dates, and the table has none. Leave it out.")
    named = {key: _unmerged(table, each) for key, each in named.items()}
    rest = [each for each in table.columns if each not in counts and each not in others]
    long = Long.of(table, [*counts]).where([*others, *rest, *named.values(), *header_rows(table)])
    whens = times.whens if times else np.zeros(len(table.lines), np.int64)
    distinct, codes = np.unique(filled(whens, whens != NEVER), return_inverse=True)
    time = Dimension("time", [*map(str, distinct)], codes, bool(times and times.written.across))
    if until is not None:
        long = long.keep(distinct[long.codes(time)] <= until.toordinal())
    long.check_labels([*named.values(), *([times.written] if times else [])])
    long = _parsed(long) if len(long) else long
    if times and not time.across and NEVER in whens:
        long = _dated(long, times, [*others, *named.values()], checks_total=until is None)
    return Record(long, times, time, named, Dimension.of_header(counts), others)


def _unmerged(table: Table, key: Dimension) -> Dimension:
    """Where most labels are followed by empty cells, each heads the rows under it."""
    written = np.flatnonzero(key.passing(bool))
    is_sparse = 2 < 2 * len(written) <= len(key.codes) and written[0] == 0
    if key.across or not is_sparse or 2 * (np.diff(written) == 1).sum() >= len(written):
        return key
    table.warn(f"rows with nothing in {key.name!r} take the label above them.")
    return key.filled_down()


def with_numbers(record: Record, notes_gaps: bool) -> Record:
    """Only the counts that have a number. A cell that should have one is refused."""
    long, table = record.long, record.long.table
    is_gap = long.holding(is_missing)
    long.keep(~is_gap).check_numbers(may_be_negative=True)
    empty = long.keep(is_gap & ~long.holding(NIL.__contains__))
    if len(empty) and notes_gaps:
        names = listing(repr(each.name) for each in empty.sources())
        lines = listing(table.lines[pd.unique(empty.rows)])
        table.warn(f"in these rows, the empty cells of {names} are left out: {lines}.")
    return record.keep(~is_gap)


def _parsed(long: Long) -> Long:
    table, column = long.table, long.column(0)
    unit, text = stated_unit([column.name, column.cell(0), *table.notes]) or (1, "")
    if text:
        table.warn(f"the doses are multiplied by {unit:,.0f}, because the file says {text!r}.")
    values = long.parsed(table.decimal_mark(long.written(), "scaled" if text else "whole")).values
    values[long.holding(lambda cell: "%" in cell)] = np.nan
    return replace(long, values=np.round(values * unit, 6))


def _dated(long: Long, times: Times, labels: Sequence[Dimension], checks_total: bool) -> Long:
    """Without the totals and notes that have no time. Other such rows take the time above them."""
    table, is_timed = long.table, times.whens[long.rows] != NEVER
    rest = long.keep(~is_timed & ~np.isnan(long.values))
    is_total, has_text = np.zeros((2, len(rest)), bool)
    for each in (times.written, *(each for each in labels if not each.across)):
        is_total |= rest.having(each, names_total)
        has_text |= rest.having(each, lambda cell: cell and not is_number(cell))
    is_part = is_timed | np.isin(long.rows, rest.rows[has_text & ~is_total])
    sums = np.bincount(long.columns, np.nan_to_num(long.values) * is_part)
    is_total |= ~has_text & (rest.values == sums[rest.columns]) & (is_timed.sum() > 1)
    is_first = ~np.logical_or.accumulate(times.whens != NEVER)[rest.rows]
    is_merged = has_text & ~is_first & ~rest.having(times.written, bool)
    if (at := first(~is_total & ~is_merged)) is not None:
        cell = rest.label(times.written, at)
        raise table.too_odd(f"{cell!r} is not a date or a batch number", rest.row(at))
    if len(undated := pd.unique(rest.rows[~is_total])):
        table.warn(f"rows with no date take the one above them: {listing(table.lines[undated])}.")
    long, totals = long.keep(is_timed | np.isin(long.rows, undated)), rest.keep(is_total)
    for position in pd.unique(totals.columns) if checks_total else ():
        stated = totals.values[totals.columns == position]
        doses = long.values[long.columns == position]
        added = np.nansum(doses)
        if added != stated.sum() and not np.isin([added, *doses[-1:]], stated).any():
            problem = f"the total is {stated[-1]:,.0f}, but the rows add up to {added:,.0f}."
            table.warn(problem, totals.row(-1))
    return long


def netted(record: Record) -> pd.DataFrame:
    """The sum for each time and set of named labels. A return comes off the latest doses before."""
    keys = record.long.keys([record.time, *record.named.values()])
    at, runs = firsts(keys), record.long.keys(record.named.values())
    at = at[np.lexsort((runs[at], record.whens()[at]))]
    doses = np.bincount(keys, record.long.values)[keys[at]].astype(float, copy=False)
    record = record.keep(at)
    if (doses < 0).any():
        doses = _less_returns(record, doses, runs[at])
    labels = {key: pd.Index(e.labels).take(record.long.codes(e)) for key, e in record.named.items()}
    return pd.DataFrame({"when": record.whens(), **labels, "doses": doses}, copy=False)


def _less_returns(record: Record, doses: Floats, runs: Integers) -> Floats:
    long, times, whens = record.long, record.times, record.whens()

    def name(at: int) -> str:
        labels = [long.label(each, at) for key, each in record.named.items() if key != "dose"]
        return ", ".join([times.name(whens[at]), *labels] if times else labels)

    so_far = pd.Series(doses).groupby(runs).cumsum()
    if (at := first(so_far.to_numpy() < -1e-6)) is not None:
        problem = f"by {name(at)}, more doses are returned than were counted before"
        raise long.error(f"{problem if times else 'a count is below zero'}. Check the signs.", at)
    returns = (f"{-doses[at]:,.0f} ({name(at)})" for at in np.flatnonzero(doses < 0).tolist())
    long.table.warn(f"returns are taken off the latest earlier doses: {listing(returns, 5)}.")
    kept = so_far[::-1].groupby(runs[::-1]).cummin()[::-1]
    return np.asarray(kept.groupby(runs).diff().fillna(kept).clip(lower=0), float)
