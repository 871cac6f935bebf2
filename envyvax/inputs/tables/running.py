"""Turn running totals into the counts of each time.

A *series* is the counts of one running total, such as one place's first doses at one age.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from envyvax.inputs.tables.cells.column import CodedColumn, combinations, first_true
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.layout import OPEN, TIME_ROLES
from envyvax.model.age_labels import parse_age
from envyvax.model.arrays import Floats, Integers
from envyvax.text import listing

_SMALLEST_TOTAL = 20  # below this, a correction may well undo most of a total
_LARGEST_CORRECTION = 0.05  # of the largest total in the table; so small a fall is never refused


def series_numbers(
    counts: Counts,
    indices: Integers,
    times: Integers,
    written: Mapping[str, CodedColumn],
    meant: Mapping[str, CodedColumn],
) -> Integers:
    """The series of each of the counts at `indices`, from their roles as written and as meant.

    Two labels that mean the same are one series if one follows the other, as when a product is
    renamed. They are two if they stand side by side, as do two bands that are to be merged.
    """
    names = [*counts.layout.series, *counts.made_without_role()]
    fixed = [counts.labels(name, "series").codes[indices] for name in dict.fromkeys(names)]
    time_names = [name for role in TIME_ROLES for name in counts.names_of(role)]
    if not any(name in counts.across for name in time_names):
        fixed.append(counts.column[indices])
    as_written = {role: written[role].codes[indices] for role in meant}
    keys = dict(as_written)
    for role, column in meant.items():
        if role == "group":
            ages = map(parse_age, column.labels)
            pairs = zip(ages, column.labels, strict=True)
            column = column.with_labels(age.label if age else label for age, label in pairs)
        if len(column.labels) == len(written[role].labels):
            continue
        # Merge the labels only if no two counts then share a time and a series.
        merged = keys | {role: column.codes}
        apart, together = (
            combinations([times, *fixed, *each.values()], len(indices)) for each in (keys, merged)
        )
        if apart.max(initial=0) == together.max(initial=0):
            keys = merged
    return combinations([*fixed, *keys.values()], len(indices))


def differences(
    counts: Counts, indices: Integers, times: Integers, series: Integers, totals: Floats
) -> Floats:
    """What each running total adds to the one before it in its series. The first counts whole."""
    order = np.lexsort((times, series))
    goes_on = np.diff(series[order]) == 0
    before, after = order[:-1][goes_on], order[1:][goes_on]
    earlier, later = totals[before], totals[after]

    step = first_true((times[before] == times[after]) & (earlier != later))
    if step is not None:
        raise _two_totals(counts, indices[before[step]], indices[after[step]])
    is_large = earlier - later > _LARGEST_CORRECTION * totals.max(initial=0)
    step = first_true((later < earlier / 2) & (earlier >= _SMALLEST_TOTAL) & is_large)
    if step is not None and not _has_people_with_one_dose(counts):
        raise counts.source.error(
            f"the running total falls from {earlier[step]:,.0f} to {later[step]:,.0f}, which is "
            "too much for a return. Correct the row, or check that these are running totals.",
            counts.row_number(indices[after[step]]),
        )
    _note_handovers(counts, indices, times, totals, before, after)
    added = totals.copy()
    added[after] -= earlier
    return added


def _note_handovers(
    counts: Counts,
    indices: Integers,
    times: Integers,
    totals: Floats,
    before: Integers,
    after: Integers,
) -> None:
    """Note series that begin as others stop, with as much: a label has probably changed.

    `before` and `after` are the positions of the totals that follow each other within a series.
    """
    moments, moment = np.unique(times, return_inverse=True)
    is_first, is_last = np.ones((2, len(totals)), bool)
    is_first[after] = False
    is_last[before] = False
    begun = np.bincount(moment, totals * is_first, len(moments))[1:]
    stopped = np.bincount(moment, totals * is_last, len(moments))[:-1]
    step = first_true((stopped >= _SMALLEST_TOTAL) & (begun >= stopped))
    if step is not None:
        row = counts.row_number(indices[np.flatnonzero(is_first & (moment == step + 1))[0]])
        counts.source.note(
            f"a running total begins in row {row}, just as another stops. If it carries that one "
            f"on under a new label, {stopped[step]:,.0f} are counted twice: keep one label."
        )


def _has_people_with_one_dose(counts: Counts) -> bool:
    """Beside a count of both doses, that of people with one alone falls as they have the next."""
    places = [column.place for column in counts.columns]
    meanings = counts.layout.labels.get("dose", {}).values()
    return len(set(places)) < len(places) or any(isinstance(each, tuple) for each in meanings)


def _two_totals(counts: Counts, one: int, other: int) -> Exception:
    """The refusal of two totals of one series and time. A column may tell them apart."""
    body, row = counts.body, counts.row_number(other)
    cells, other_cells = (body.grid.codes[body.rows[counts.row[index]]] for index in (one, other))
    places = [place for place in counts.unused_places() if cells[place] != other_cells[place]]
    problem = f"row {counts.row_number(one)} gives another running total for the same time."
    if not places:
        return counts.source.error(f"{problem} Keep one of them.", row)
    nearest = replace(counts.layout, series=(*counts.layout.series, OPEN))
    problem += " Name the column that tells them apart in series, or choose rows with keep."
    return counts.ask(problem, nearest, listing(map(body.name_of, places), most=8), row)
