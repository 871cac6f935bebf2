"""Recognise running totals, by their titles or by how they rise.

2021-01-04    900
2021-01-11   1400      two rises and no fall: these may be running totals,
2021-01-18   2300      or a campaign that is gathering pace
"""

from collections.abc import Collection, Sequence

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import names_running
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import Offer, open_key
from envyvax.inputs.tables.guess.records.counts import Wanted
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.running import count_rises, may_be_running, steps

_MAX_MEASURES = 100
_OPEN = open_key("cumulative", "true or false")


def are_titled_as_running(table: Table, counts: Collection[Column]) -> bool | None:
    """Whether the titles say that the counts are running totals, or None if they do not say."""
    running = [column.name for column in counts if names_running(column.name)]
    if not running:
        return False if all(column.says(vocabulary.DAILY) for column in counts) else None
    if plain := [column.name for column in counts if column.name not in running]:
        problem = f"{running[0]!r} names running totals, but {plain[0]!r} does not."
        raise table.ask(f"{problem} Choose columns of one kind with {table.key}.column.")
    table.note(f"{running[0]!r} is read as running totals.")
    return True


def are_running(record: Record, wanted: Wanted, may_assume: bool) -> bool:
    """Whether the counts are running totals, by what the file says and by how they rise.

    In doubt, it asks. Unless it `may_assume` so, it asks even where the file says that they are.
    """
    table, counts = record.table, record.long.sources()
    if len(record.time.labels) < 2:  # a single time is its own running total
        return False
    rises = count_rises(*_series_and_times(record, series_keys(record)), record.long.values)
    around = (*table.headings, *(table.footnotes if may_assume else ())) if rises else ()
    titles = (column.name for column in counts)
    named = [*filter(names_running, (*titles, *around)), *_running_measures(record)]
    is_hinted = wanted.are_given and counts[0].says(vocabulary.SUM | {"vaccinated"})
    is_borne_out = is_hinted and rises >= tolerances.RISES_UNDER_A_HINT
    if may_assume and (named or is_borne_out or _outlast_any_wave(record, rises)):
        table.note("the counts never fall by much, and are read as running totals.")
        return True
    of_people = counts[0].says({"vaccinated"})
    fewest = tolerances.RISES_TO_NOTE if of_people else tolerances.RISES_BEYOND_CHANCE
    offers = [Offer("If these are such, add", [{"cumulative": True}])]
    if named:
        raise table.doubt(f"{named[0]!r} names running totals.", offers, opening=_OPEN)
    if may_assume and rises >= fewest:
        offers.append(Offer("If not,", [{"cumulative": False}]))
        problem = "the counts keep rising, so they may be running totals."
        raise table.doubt(problem, offers, opening=_OPEN)
    if rises >= (1 if counts[0].says(vocabulary.SUM) else tolerances.RISES_TO_NOTE):
        table.note(may_be_running(table.key))
    return False


def _outlast_any_wave(record: Record, rises: int) -> bool:
    dates, days = tolerances.LONGEST_GROWTH
    whens = [int(label) for label in record.time.labels]
    return min(rises, len(whens) - 1) >= dates and whens[-1] - whens[0] >= days


def _running_measures(record: Record) -> list[str]:
    """The labels such as "cumulative_delivered" of a key, if every count has such a one."""
    for key in record.others:
        if len(key.labels) <= _MAX_MEASURES and any(map(names_running, key.labels)):
            labels = record.long.held(key)
            if all(map(names_running, labels)):
                return labels
    return []


def series_keys(record: Record) -> list[Dimension]:
    """The dimensions without a role whose labels each have a series, as places do."""
    long = record.long
    if not record.others:
        return []
    if keys := long.telling_apart(record.known, record.others):
        return keys
    # Vaccines that never arrive together tell no counts apart, and may still each have a series.
    varied = [[key] for key in record.others if len(key.labels) > 1]
    if not varied:
        return []
    for keys in ([], *varied):
        before, after = steps(*_series_and_times(record, keys))
        never_falls = (long.values[after] >= long.values[before]).all()
        if never_falls and len(np.union1d(before, after)) == len(long):
            return keys
    return []


def _series_and_times(record: Record, keys: Sequence[Dimension]) -> tuple[Integers, Integers]:
    long = record.long
    return long.keys([*record.known_but(record.time), *keys]), long.codes(record.time)
