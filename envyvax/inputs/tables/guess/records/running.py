"""Recognise running totals, by their titles or by how they rise.

A *series* is the counts of one running total, such as one place's first doses at one age. A *step*
is two counts that follow one another in a series, and a *rise* is a step up.

    2021-01-04    900
    2021-01-11   1400      two rises and no fall: these may be running totals,
    2021-01-18   2300      or a campaign that is gathering pace
"""

from collections.abc import Collection, Sequence

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.words import names_running
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import Offer, either, open_key
from envyvax.inputs.tables.guess.records.counts import Wanted
from envyvax.inputs.tables.guess.records.record import Record
from envyvax.inputs.tables.guess.table import Table
from envyvax.model.arrays import Integers

_MAX_MEASURES = 100
_RISES_TO_NOTE = 2
_RISES_TO_BELIEVE_A_TITLE = 3  # one such as "Total vaccinated", which only hints
_RISES_TO_ASK = 8
# New counts may grow for months, but not for so many dates and days without a dip.
_DATES_TO_BELIEVE = 60
_DAYS_TO_BELIEVE = 180
_MAX_FALLS = 0.2  # beside the rises; running totals are corrected now and then
# One slip in a long series is large beside the rises, but not beside the totals.
_MAX_SLIP_BESIDE_TOTALS = 0.03
_MIN_RISES_PER_SLIP = 10


def check_not_running(record: Record) -> None:
    """Deliveries are running totals only where the user says so. Ask if the file says so."""
    table, counts = record.table, record.long.sources()
    named = [column.name for column in counts if names_running(column.name)]
    named += _running_measures(record)
    if len(record.long) <= len(counts):  # a single time is its own running total
        return
    rises = 0 if named else _rises(record)
    if rises:
        named = list(filter(names_running, table.headings))
    if named:
        # `cumulative=false` is the default here, so only a layout can say that the name misleads.
        raise table.doubt(
            f"{named[0]!r} names running totals.",
            [Offer("If these are such, add", [{"cumulative": True}])],
            opening=open_key("cumulative", "true or false"),
        )
    is_hinted = counts[0].says(vocabulary.SUM) or any(map(names_running, table.footnotes))
    if rises >= (1 if is_hinted else _RISES_TO_NOTE):
        _note_rises(table)


def are_titled_as_running(table: Table, counts: Collection[Column]) -> bool | None:
    """Whether the titles say that the counts are running totals, or None if they do not say."""
    running = [column.name for column in counts if names_running(column.name)]
    if not running:
        return False if all(column.says(vocabulary.DAILY) for column in counts) else None
    if plain := [column.name for column in counts if column.name not in running]:
        problem = f"{running[0]!r} names running totals, but {plain[0]!r} does not."
        raise table.error(f"{problem} Choose columns of one kind with {table.key}.column.")
    table.note(f"{running[0]!r} is read as running totals.")
    return True


def rise_like_running_totals(record: Record, wanted: Wanted) -> bool:
    """Whether doses given are running totals, going by how they rise. In doubt, it asks."""
    table, first_count, rises = record.table, record.long.sources()[0], _rises(record)
    is_said_around = any(map(names_running, (*table.headings, *table.footnotes)))
    is_hinted = wanted.are_given and first_count.says(vocabulary.SUM | {"vaccinated"})
    if (
        _running_measures(record)
        or (is_said_around and rises > 0)
        or (is_hinted and rises >= _RISES_TO_BELIEVE_A_TITLE)
        or (rises >= _DATES_TO_BELIEVE and _is_long(record))
    ):
        table.note("the counts never fall by much, and are read as running totals.")
        return True
    if rises >= (_RISES_TO_NOTE if first_count.says({"vaccinated"}) else _RISES_TO_ASK):
        raise table.doubt(
            "the counts keep rising, so they may be running totals.",
            either("cumulative", "If they are, add", "If not,"),
            opening=open_key("cumulative", "true or false"),
        )
    if rises >= _RISES_TO_NOTE:
        _note_rises(table)
    return False


def _is_long(record: Record) -> bool:
    whens = np.unique(record.whens())
    return len(whens) > _DATES_TO_BELIEVE and whens[-1] - whens[0] >= _DAYS_TO_BELIEVE


def _running_measures(record: Record) -> list[str]:
    """The labels such as "cumulative_delivered" of a key, if every count has such a one."""
    for key in record.others:
        if len(key.labels) <= _MAX_MEASURES and any(map(names_running, key.labels)):
            labels = record.long.held(key)
            if all(map(names_running, labels)):
                return labels
    return []


def _note_rises(table: Table) -> None:
    table.note(
        f"the counts keep rising. If they are running totals, add {table.key}.cumulative=true"
    )


def _rises(record: Record) -> int:
    """How many steps are rises, or 0 if the falls are too large for running totals."""
    if len(record.time.labels) < 2:
        return 0
    before, after = _steps(record, series_keys(record))
    values = record.long.values
    changes = values[after] - values[before]
    rises, falls = changes[changes > 0], -changes[changes < 0]
    are_small = falls.sum() <= _MAX_FALLS * rises.sum()
    are_slips = falls.sum() <= _MAX_SLIP_BESIDE_TOTALS * values[after].sum() and len(
        rises
    ) > _MIN_RISES_PER_SLIP * len(falls)
    return len(rises) if are_small or are_slips else 0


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
        before, after = _steps(record, keys)
        never_falls = (long.values[after] >= long.values[before]).all()
        if never_falls and len(np.union1d(before, after)) == len(long):
            return keys
    return []


def _steps(record: Record, keys: Sequence[Dimension]) -> tuple[Integers, Integers]:
    """The indices of the earlier count of each step, and of the later one."""
    long = record.long
    series = long.keys([record.added, *record.named.values(), *keys])
    order = np.argsort(series * len(record.time.labels) + long.codes(record.time), kind="stable")
    goes_on = np.diff(series[order]) == 0
    return order[:-1][goes_on], order[1:][goes_on]
