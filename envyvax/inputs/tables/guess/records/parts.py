"""Keep only the parts of one whole, so that adding them up counts each dose once."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from envyvax.basics.limits import MAX_REGIONS
from envyvax.inputs.tables.adding_up.agreement import adds_up
from envyvax.inputs.tables.adding_up.sums import as_series
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import first_appearances
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess import totals
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.records.counts import Wanted
from envyvax.inputs.tables.guess.records.named_totals import (
    is_blank_a_total,
    total_labels,
    without_named_totals,
)
from envyvax.inputs.tables.guess.records.questions import with_labels_only
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.records.stages import (
    check_addable,
    check_no_packs,
)
from envyvax.text import listing

_MAX_LABELS_SHOWN = 6


def parts_alone(
    record: Record, wanted: Wanted, cumulative: bool, names: Collection[str] = ()
) -> Record:
    """The record without its totals. `names`, such as the run's regions, are never totals."""
    check_no_packs(record)
    record = replace(record, others=[*record.others, *_numbered_keys(record)])
    others = [key for key in record.others if len(key.labels) > 1 and record.long.count([key]) > 1]
    for key in others:
        if key not in record.long.listed:
            check_addable(record, key, wanted)

    with_totals = [key for key in others if total_labels(record.long, key, names)]
    rest = [key for key in others if key not in with_totals]
    keys = [*with_totals, *record.long.telling_apart([*record.known, *with_totals], rest)]
    # The finest key goes first: a district's totals stand beside it within its province.
    keys.sort(key=lambda key: -len(key.labels))
    steps = [(key, [*record.known, *keys[at + 1 :]]) for at, key in enumerate(keys)]
    steps += [(key, record.known_but(key)) for key in record.named.values()]
    for key, within in steps:
        named = total_labels(record.long, key, names)
        is_own_place = key is record.named.get("region") and "" in names
        if not is_own_place and is_blank_a_total(record.long, key, within):
            named.append("")
        if key in keys or key in map(record.named.get, ("region", "vaccine")):
            record = _without_unnamed_totals(record, key, named, names)
        record = without_named_totals(record, key, named, within, cumulative)
    if not cumulative or not wanted.kind.has_repeats:
        _check_repeats(record, others, wanted)
    return record


def _numbered_keys(record: Record) -> list[Column]:
    """A column of a few numbers is a key, whatever its title, if it tells the rest apart."""
    long, known = record.long, [*record.known, *record.others]
    repeating = [
        column
        for column in long.table.columns
        if column.is_numeric and column not in record.roles.counts
        if 1 < len(column.distinct) <= len(column.codes) / 2
    ]
    if not repeating or (told_apart := long.count(known)) == len(long):
        return []
    for column in repeating:
        # Counts tell rows apart too, but a key's labels each go with most of the other labels.
        is_crossed = told_apart * len(column.distinct) < 2 * len(long)
        if is_crossed and long.count([*known, column]) == len(long):
            return [column]
    return []


def _without_unnamed_totals(
    record: Record, key: Dimension, named: list[str], names: Collection[str]
) -> Record:
    """Without a country among its regions, and every level between. `named` are stated totals."""
    long = record.long
    labels = long.held(key)
    are_known_parts = key in long.listed or set(labels) <= set(names)
    are_products = all(words(label) & vocabulary.BRANDS or label in named for label in labels)
    if are_known_parts or are_products or not 2 < len(labels) <= 2 * MAX_REGIONS:
        return record
    members = long.keys([key])
    counts = as_series(members, long.keys(record.known_but(key)), long.values)
    series = totals.Series(long, key, labels, counts[:, 1:], np.isin(labels, named))

    found = totals.sums_of_others(series, [np.argsort(labels)], max_miss=0, places=names)
    unnamed = {row: parts for row, parts in found.items() if not series.named[row]}
    for row, parts in unnamed.items():  # it may begin long before its parts
        if not adds_up(counts[row], counts[parts]):
            raise totals.ask_if_total(series, row)
    totals.check_beyond_chance(series, unnamed)
    return record.keep(~np.isin(members, list(unnamed)))


def _check_repeats(record: Record, others: list[Dimension], wanted: Wanted) -> None:
    """Two shipments may come on one day, though seldom alike. A place has only one stock."""
    long, table = record.long, record.table
    if long.count([*record.known, *others]) == len(long):
        return
    if not wanted.kind.has_repeats:
        dates = [column for column in table.columns if column.is_time]  # such as a lot's expiry
        keys = long.keys([*record.known, *others, *dates])
        if len(again := np.delete(long.rows, first_appearances(keys))):
            same = " and ".join(record.named) or "time"
            problem = f"gives several counts for one {same}. Keep one of them or, to add them up:"
            layout = with_labels_only(table, record.roles.times, record.roles.named)
            layout = layout.with_columns(count=table.which_column("count"))
            raise table.ask(problem, layout, again[0])
        return
    rows = np.flatnonzero(np.bincount(long.rows, long.values != 0))
    whole_rows = Long.of(table, table.columns[:1]).keep(rows).keys(table.columns)
    repeats = np.delete(rows, first_appearances(whole_rows))
    if len(repeats):
        lines = listing(table.lines[repeats], _MAX_LABELS_SHOWN)
        table.note(f"rows that repeat an earlier one exactly are counted too: {lines}.")
