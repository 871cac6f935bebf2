"""Pick the counts of the groups in every place, and check each place against its own total.

Each count has a place and a *slot*. A slot is a label together with its turn, since a
label such as "Subtotal" may come several times within one place.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.adding_up.agreement import misses
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import combinations, first_true
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.entries import GroupEntry, is_total_label
from envyvax.inputs.tables.guess.people.groups import find_groups
from envyvax.inputs.tables.kinds.population import MOST_CELLS_PER_COUNT
from envyvax.text import listing


@dataclass(frozen=True)
class Counted:
    """The counts that hold everyone once.

    Attributes:
        groups: each label that is kept, and its band or its name.
        places: the labels of the places.
    """

    kept: Long
    groups: dict[str, str]
    are_ages: bool
    places: set[str]


def count_people(long: Long, group: Dimension, places: Sequence[Dimension]) -> Counted:
    """The groups are found once, in the sum of all places."""
    long.check_labels([group, *places])
    if not (long.values > 0).any():  # one sex of a pyramid chart; the reader notes it
        long = replace(long, values=abs(long.values))
    place, slot = long.keys(places), _slots(long, group, places)
    place_count = int(place.max()) + 1
    entries = _entries(long, group, place, slot)
    # A total that some places lack says nothing about the sum of them all.
    is_everywhere = np.bincount(slot, ~np.isnan(long.values)) == place_count
    usable = [e for at, e in enumerate(entries) if is_everywhere[at] or not is_total_label(e.label)]
    groups, are_ages = find_groups(long, usable, group)

    slot_of = {(entry.column, entry.row): at for at, entry in enumerate(entries)}
    used = {name: slot_of[entry.column, entry.row] for name, entry in groups.items()}
    is_kept = np.isin(slot, list(used.values()))
    long.keep(is_kept & ~long.holding(lambda cell: cell in NIL)).check_numbers()
    if any(key in long.listed for key in places):  # the reader adds these up unseen
        is_lacking = np.bincount(slot) < place_count
        if lacking := listing(name for name, at in used.items() if is_lacking[at]):
            long.table.note(f"a row that a region lacks is read as nobody, for {lacking}.")
    if place_count > 1:
        _check_totals(long, group, place, is_kept)
    names = {entry.label: name for name, entry in groups.items()}
    labels = {label for key in places for label in long.held(key)}
    return Counted(long.keep(is_kept), names, are_ages, labels)


def _slots(long: Long, group: Dimension, places: Sequence[Dimension]) -> Integers:
    pairs = pd.Series(long.keys([*places, group]))
    turn = np.asarray(pairs.groupby(pairs).cumcount(), np.int64)
    slot = combinations([turn, long.codes(group)], len(long))
    if long.count(places) * (slot.max() + 1) > MOST_CELLS_PER_COUNT * len(long):
        raise long.table.unreadable(f"the places do not share the groups of {group.name!r}")
    return slot


def _entries(long: Long, group: Dimension, place: Integers, slot: Integers) -> list[GroupEntry]:
    """For each slot, its people in all places, and one of its cells to stand for it in messages."""
    sums = pd.Series(long.values).groupby(slot).sum(min_count=1)
    # A number is the best cell to show. Of equal ones, take the fullest place's, since that place
    # has any row that comes twice.
    merit = len(long) * ~np.isnan(long.values) + np.bincount(place)[place]
    shown = pd.Series(merit).groupby(slot).idxmax()
    return [
        GroupEntry(long.label(group, index), total, long.column(index), long.row(index))
        for index, total in zip(shown.tolist(), sums.tolist(), strict=True)
    ]


def _check_totals(long: Long, group: Dimension, place: Integers, is_kept: Flags) -> None:
    """Each place's groups, with its people of unknown age, must come to one of its totals."""
    is_stated = long.having(group, is_total_label) & ~np.isnan(long.values)
    is_unknown = long.having(group, lambda label: words(label) & vocabulary.UNKNOWN)
    people = np.nan_to_num(long.values)
    added, miss = misses(people, is_stated, is_kept | is_unknown, place)
    fits = is_stated & (miss <= np.maximum(tolerances.SLIP * people, tolerances.SMALL_MISS))
    index = first_true(is_stated & (np.bincount(place, fits) == 0)[place])
    if index is not None:
        raise long.table.error(
            f"the total is {people[index]:,.12g}, but the groups of its place add up to "
            f"{added[index]:,.12g}. Correct them.",
            long.row(index),
        )
