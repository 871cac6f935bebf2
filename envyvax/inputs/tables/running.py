"""Turn running totals into the counts of each time.

A *series* is the counts of one running total, such as one place's first doses at one age.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.cells.column import CodedColumn, combinations, first_true
from envyvax.inputs.tables.counts import Counts
from envyvax.inputs.tables.layout import TIME_ROLES, Open
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import TRUE_OR_FALSE, Proposal


class Series(NamedTuple):
    """Each count's series as a number, and what that is made of: its group, and other codes."""

    numbers: Integers
    groups: CodedColumn
    apart_from_groups: list[Integers]


def find_series(
    counts: Counts,
    indices: Integers,
    times: Integers,
    written: Mapping[str, CodedColumn],
    meant: Mapping[str, CodedColumn],
) -> Series:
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
    numbers = combinations([*fixed, *keys.values()], len(indices))
    groups = meant.get("group", CodedColumn("group", [""], np.zeros_like(numbers)))
    if any(name in counts.across for name in counts.names_of("group")):
        fixed = fixed[: len(set(names))]  # each band has a column of its own
    return Series(numbers, groups, [*fixed, *(keys[role] for role in keys if role != "group")])


def steps(series: Integers, times: Integers) -> tuple[Integers, Integers]:
    """The counts that follow each other within a series: the earlier of each two, and the later."""
    order = np.argsort(series * (times.max(initial=0) + 1) + times, kind="stable")
    goes_on = np.diff(series[order]) == 0
    return order[:-1][goes_on], order[1:][goes_on]


def count_rises(series: Integers, times: Integers, values: Floats) -> int:
    """How many steps go up, or 0 if the others fall too far for running totals."""
    before, after = steps(series, times)
    changes = values[after] - values[before]
    rises, falls = changes[changes > 0], -changes[changes < 0]
    are_small = falls.sum() <= tolerances.FALLS * rises.sum()
    are_rare = len(rises) > tolerances.RISES_PER_LONE_FALL * len(falls)
    are_slips = are_rare and falls.sum() <= tolerances.LONE_FALLS * values[after].sum()
    return len(rises) if are_small or are_slips else 0


def may_be_running(key: str) -> str:
    return f"the counts keep rising. If they are running totals, add {key}.cumulative=true"


def differences(
    counts: Counts,
    indices: Integers,
    times: Integers,
    series: Series,
    totals: Floats,
    may_fall: Flags,
) -> Floats:
    """What each running total adds to the one before it in its series. The first counts whole."""
    before, after = steps(series.numbers, times)
    earlier, later = totals[before], totals[after]

    step = first_true((times[before] == times[after]) & (earlier != later))
    if step is not None:
        raise _two_totals(counts, indices[before[step]], indices[after[step]])
    is_large = earlier - later > tolerances.LARGEST_CORRECTION * totals.max(initial=0)
    is_halved = (later < earlier / 2) & (earlier >= tolerances.SMALLEST_TOTAL)
    step = first_true(is_halved & is_large & ~may_fall[after])
    if step is not None and not _has_people_with_one_dose(counts):
        raise ask(
            counts.source,
            f"the running total falls from {earlier[step]:,.0f} to {later[step]:,.0f}, which is "
            "too much for a return. Correct the row, or check that these are running totals.",
            Proposal(counts.layout, cumulative=TRUE_OR_FALSE),
            counts.row_number(indices[after[step]]),
        )
    added = totals.copy()
    added[after] -= earlier
    begins, ends = np.ones((2, len(totals)), bool)
    begins[after] = False
    ends[before] = False
    for old, new in _recut_bands(series, times, ends, begins):
        # What the old bands had reached is in the new ones too. A shortfall is a return.
        carried = min(totals[old].sum(), totals[new].sum())
        added[new] -= totals[new] * carried / max(totals[new].sum(), tolerances.EXACT)
        added[old] -= totals[old] * (1 - carried / max(totals[old].sum(), tolerances.EXACT))
        ends[old] = begins[new] = False
        counts.source.note("the bands change, and the new ones carry on the old running totals.")
    _note_handovers(counts, indices, times, totals * ends, totals * begins)
    return added


def _recut_bands(
    series: Series, times: Integers, ends: Flags, begins: Flags
) -> Iterator[tuple[list[int], list[int]]]:
    """The last totals of some bands, with the first totals of those that take over their ages.

    25-44 and 45-64 end on one date, and 25-34, 35-54 and 55-64 begin on the next.
    """
    ages = [parse_age(label) for label in series.groups.labels]
    bands = sorted(set(filter(None, ages)))
    if not any(younger.shared_years(older) for younger, older in pairwise(bands)):
        return
    family = combinations(series.apart_from_groups, len(times))
    _, moment = np.unique(family * (times.max() + 1) + times, return_inverse=True)
    changes = defaultdict(list)  # by family and the moment before the change
    for index in np.flatnonzero(ends | begins).tolist():
        if age := ages[series.groups.codes[index]]:
            if ends[index]:
                changes[family[index], moment[index]].append((age, index, False))
            if begins[index]:
                changes[family[index], moment[index] - 1].append((age, index, True))
    for changed in changes.values():
        runs: list[tuple[list[int], list[int]]] = []  # of bands that overlap one another
        reach = 0.0
        for age, index, is_new in sorted(changed):
            if age.start >= reach:
                runs.append(([], []))
            runs[-1][is_new].append(index)
            reach = max(reach, age.stop)
        yield from filter(all, runs)


def _note_handovers(
    counts: Counts, indices: Integers, times: Integers, last: Floats, first: Floats
) -> None:
    """Note series that begin as others stop, with as much: a label has probably changed.

    `last` and `first` are 0 for all but the last and the first total of each series.
    """
    moments, moment = np.unique(times, return_inverse=True)
    begun = np.bincount(moment, first, len(moments))[1:]
    stopped = np.bincount(moment, last, len(moments))[:-1]
    step = first_true((stopped >= tolerances.SMALLEST_TOTAL) & (begun >= stopped))
    if step is not None:
        row = counts.row_number(indices[np.flatnonzero((first > 0) & (moment == step + 1))[0]])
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
    nearest = replace(
        counts.layout, series=(*counts.layout.series, Open(map(body.name_of, places)))
    )
    problem += " Name the column that tells them apart in series, or choose rows with keep."
    return ask(counts.source, problem, nearest, row)
