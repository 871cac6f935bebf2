"""Pick the counts of the groups in every place, and check each place against its own total.

The counts are laid out by place and *slot*. A slot is a label together with its turn, since a
label such as "Subtotal" may come several times within one place.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats, Integers
from envyvax.inputs.tables import tolerances
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.numbers import NIL
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.entries import GroupEntry, is_total_label
from envyvax.inputs.tables.guess.people.groups import find_groups
from envyvax.text import listing

_ABSENT = -1
_MAX_CELLS_PER_COUNT = 100  # with more, the places have hardly a group in common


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
    indices = _by_place_and_slot(long, group, places)
    people = np.where(indices == _ABSENT, np.nan, long.values[indices])
    entries = _entries(long, group, indices, people)
    total_slots = [slot for slot, entry in enumerate(entries) if is_total_label(entry.label)]
    # A total that some places lack says nothing about the sum of them all.
    partial_totals = {slot for slot in total_slots if np.isnan(people[:, slot]).any()}
    usable = [entry for slot, entry in enumerate(entries) if slot not in partial_totals]
    groups, are_ages = find_groups(long, usable, group)

    slot_of = {(entry.column, entry.row): slot for slot, entry in enumerate(entries)}
    used = [slot_of[entry.column, entry.row] for entry in groups.values()]
    of_groups = indices[:, used]
    kept = long.keep(np.sort(of_groups[of_groups != _ABSENT]))
    kept.keep(~kept.holding(lambda cell: cell in NIL)).check_numbers()
    if any(place in long.listed for place in places):  # the reader adds these up unseen
        is_lacking = (of_groups == _ABSENT).any(axis=0)
        if lacking := listing(
            name for name, lacks in zip(groups, is_lacking, strict=True) if lacks
        ):
            long.table.note(f"a row that a region lacks is read as nobody, for {lacking}.")
    if total_slots and len(people) > 1:
        unknown = [
            at for at, entry in enumerate(entries) if words(entry.label) & vocabulary.UNKNOWN
        ]
        added = np.nansum(people[:, list({*used, *unknown})], axis=1)
        _check_totals(long, added, people[:, total_slots], indices[:, total_slots])
    names = {entry.label: name for name, entry in groups.items()}
    return Counted(kept, names, are_ages, {label for key in places for label in long.held(key)})


def _by_place_and_slot(long: Long, group: Dimension, places: Sequence[Dimension]) -> Integers:
    """A matrix of the counts' indices, with `_ABSENT` where a place lacks a slot."""
    place = long.keys(places)
    pairs = pd.Series(long.keys([*places, group]))
    turn = pairs.groupby(pairs).cumcount().to_numpy()
    slot = pd.factorize(turn * len(group.labels) + long.codes(group))[0]
    shape = (int(place.max()) + 1, int(slot.max()) + 1)
    if shape[0] * shape[1] > _MAX_CELLS_PER_COUNT * len(long):
        raise long.table.unreadable(f"the places do not share the groups of {group.name!r}")
    indices = np.full(shape, _ABSENT)
    indices[place, slot] = np.arange(len(long))
    return indices


def _entries(long: Long, group: Dimension, indices: Integers, people: Floats) -> list[GroupEntry]:
    """For each slot, its people in all places, and one of its cells to stand for it in messages."""
    has_number, is_present = ~np.isnan(people), indices != _ABSENT
    sums = np.where(has_number.any(axis=0), np.nansum(people, axis=0), np.nan)
    # A number is the best cell to show. Of equal ones, take the fullest place's, since that place
    # has any row that comes twice.
    fullness = is_present.mean(axis=1, keepdims=True)
    merit = np.where(is_present, 2.0 * has_number + 1 + fullness, 0)
    shown = indices[merit.argmax(axis=0), range(indices.shape[1])]
    return [
        GroupEntry(long.label(group, index), total, long.column(index), long.row(index))
        for index, total in zip(shown.tolist(), sums.tolist(), strict=True)
    ]


def _check_totals(long: Long, added: Floats, totals: Floats, indices: Integers) -> None:
    """Each place's groups must come to one of its totals, or to the sum of its subtotals."""
    stated = np.column_stack([totals, totals.sum(axis=1)])
    allowed = np.maximum(tolerances.SLIP * stated, tolerances.SMALL_MISS)
    is_off = abs(stated - added[:, None]) > allowed
    place = first_true((is_off | np.isnan(stated)).all(axis=1) & is_off[:, 0])
    if place is not None:
        raise long.table.error(
            f"the total is {totals[place, 0]:,.12g}, but the groups of its place add up to "
            f"{added[place]:,.12g}. Correct them.",
            long.row(indices[place, 0]),
        )
