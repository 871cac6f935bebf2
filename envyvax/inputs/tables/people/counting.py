"""Count the people of each group in each place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.columns import Dimension
from envyvax.inputs.tables.long import Long, first, firsts
from envyvax.inputs.tables.people.groups import Count, find_groups, is_total_label
from envyvax.inputs.tables.totals import LARGEST_SLIP
from envyvax.model.age_labels import parse_age
from envyvax.model.arrays import Floats, Integers
from envyvax.text import listing


def count_people(
    long: Long, group: Dimension, places: Sequence[Dimension], in_full: bool
) -> pd.DataFrame:
    """People by place and group. The groups are found once, in the sum of all places.

    With `in_full`, a named group across the header keeps the whole name of its column.
    """
    table = long.table
    long.check_labels([group, *places])
    if (long.values < 0).any() and not (long.values > 0).any():
        table.warn("a column is negative throughout, as for a pyramid chart. The sign is dropped.")
        long = replace(long, values=-long.values)
    place = long.keys(places)
    # A label may come again within a place, and each time is a slot of its own.
    turn = pd.Series(0, range(len(long))).groupby(long.keys([*places, group])).cumcount().to_numpy()
    slot = pd.factorize(turn * len(group.labels) + long.codes(group))[0]
    shape = (int(place.max()) + 1, int(slot.max()) + 1)
    if shape[0] * shape[1] > 100 * len(long):
        raise table.too_odd(f"the places do not share the groups of {group.name!r}")
    indices = np.full(shape, -1)
    indices[place, slot] = np.arange(len(long))
    people = np.where(indices < 0, np.nan, long.values[indices])
    is_known = ~np.isnan(people)
    sums = np.where(is_known.any(axis=0), np.nansum(people, axis=0), np.nan)
    # Messages point to the fullest place, since it has any row that comes twice.
    is_present = indices >= 0
    fullest = (is_known * 2.0 + is_present) * (1 + is_present.mean(axis=1, keepdims=True) / 9)
    shown = indices[fullest.argmax(axis=0), range(shape[1])]
    entries = {
        Count(long.label(group, index), total, long.column(index), long.row(index)): at
        for at, (index, total) in enumerate(zip(shown.tolist(), sums.tolist(), strict=True))
    }
    totals = [at for count, at in entries.items() if is_total_label(count.label)]
    complete = [count for count, at in entries.items() if at not in totals or is_known[:, at].all()]
    groups = find_groups(table, complete, group)
    slots = {(count.column, count.row): at for count, at in entries.items()}
    used = [slots[count.column, count.row] for count in groups.values()]
    _check_cells(long, group, indices[:, used])
    if totals and len(people) > 1:
        unknown = [at for count, at in entries.items() if words(count.label) & vocabulary.UNKNOWN]
        added = np.nansum(people[:, [*{*used, *unknown}]], axis=1)
        _check_totals(long, added, people[:, totals], indices[:, totals])
    labels = list(groups)
    if in_full and group.across and not all(map(parse_age, labels)):
        labels = [count.column.name for count in groups.values()]
    names = [long.label(places[0], index) for index in firsts(place).tolist()] if places else [""]
    return pd.DataFrame(np.nan_to_num(people[:, used]), names, labels)


def _check_cells(long: Long, group: Dimension, indices: Integers) -> None:
    is_absent = indices < 0
    is_dash = long.holding(NIL.__contains__)[indices] & ~is_absent
    long.keep(indices[~is_absent & ~is_dash]).check_numbers()
    for found, what in ((is_dash, "a dash"), (is_absent, "a row that a region lacks")):
        if labels := [long.label(group, at) for at in indices.max(axis=0)[found.any(axis=0)]]:
            long.table.warn(f"{what} is read as nobody, for {listing(labels)}.")


def _check_totals(long: Long, added: Floats, totals: Floats, indices: Integers) -> None:
    """Each place against its own total. Small ones may be off by their rounding."""
    stated = np.column_stack([totals, totals.sum(axis=1)])
    is_off = abs(stated - added[:, None]) > np.maximum(LARGEST_SLIP * stated, 25)
    if (at := first((is_off | np.isnan(stated)).all(axis=1) & is_off[:, 0])) is not None:
        problem = f"the total is {totals[at, 0]:,.12g}, but the groups of its place add up to"
        raise long.error(f"{problem} {added[at]:,.12g}. Correct them.", indices[at, 0])
