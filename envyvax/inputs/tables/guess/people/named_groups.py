"""Find the named groups that count everyone once, and account for every other row.

Phase 1           83      a heading that adds up the rows under it
Nurses            21
Carers            62
of which men      10      a part of the group above
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.age_labels import fold, parse_age
from envyvax.basics.arrays import Floats
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.adding_up.sums import is_sum_of_rest
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import cover_all_ages
from envyvax.inputs.tables.cells.words import is_only, words
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.doubts import Offer, Opening
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.age_groups import finest_bands
from envyvax.inputs.tables.guess.people.columns import thresholds
from envyvax.inputs.tables.guess.people.entries import (
    GroupEntry,
    check_totals,
    is_total_label,
    repeated,
)
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.where import where_with
from envyvax.inputs.tables.layout import Open
from envyvax.inputs.tables.request import Proposal
from envyvax.text import listing

_BESIDE_EVERYONE = vocabulary.LINK - vocabulary.REST | {"aantal", "number"}
_MAX_STEPS_OF_ROUND_NUMBERS = 50  # as 5,000 is 50 steps of 100


def named_groups(
    long: Long, entries: Sequence[GroupEntry], totals: list[GroupEntry], group: Dimension
) -> dict[str, GroupEntry]:
    """The entry of each group, in the file's order. `totals` are those labelled as such."""
    table = long.table
    groups = _listed_groups(table, entries)
    if nested := thresholds(groups):
        raise table.unreadable(
            f"{listing(nested)} may count everyone above an age, so these are not groups that "
            "count each person once"
        )
    if damaged := next((label for label in groups if "\ufffd" in label), None):
        table.note(f"a bad encoding has cost {damaged!r} a letter. It is read as a group's name.")

    if everyone := _name_for_everyone(groups, group):
        totals = [*totals, groups.pop(everyone)]
    else:
        sums = _sums_of_others(groups, group, has_totals=bool(totals))
        table.leave_out("what is the sum of other groups", map(repr, sums))
        groups = {label: entry for label, entry in groups.items() if label not in sums}
    check_totals(table, totals, [entry.people for entry in groups.values()])
    if not totals:
        _check_names_beside_all_ages(long, group, list(groups))
    return groups


def _listed_groups(table: Table, entries: Sequence[GroupEntry]) -> dict[str, GroupEntry]:
    """The entries that have a name and a count of their own."""
    groups: dict[str, GroupEntry] = {}
    by_folded_name: dict[str, GroupEntry] = {}
    titles = {column.name for column in table.columns}
    for entry in entries:
        label, _, column, row = entry
        repeats_header = entry.cell == column.name and label in titles  # if only in part
        if is_total_label(label) or repeats_header or not (label or entry.cell):
            continue
        if not entry.has_number and not entry.cell:
            table.note(f"{label!r} has no count, and is left out.", row)
            continue
        first_words = words(" ".join(label.split()[:2]))
        if groups and first_words & vocabulary.OF_WHICH:
            table.note(f"{label!r} is part of the group above it, and is left out.", row)
            continue
        if not entry.has_number:
            raise table.not_a_number(column, row)
        if (not label or words(label) & vocabulary.SUM) and _is_subtotal(entry, groups):
            continue
        if not label:
            raise table.ask("a count has no group. Name the group, or delete the row.", row=row)
        first = by_folded_name.setdefault(fold(label), entry)
        if first is not entry:
            raise repeated(table, first, entry)
        groups[label] = entry
    return groups


def _is_subtotal(entry: GroupEntry, groups_above: dict[str, GroupEntry]) -> bool:
    """Whether an entry is the sum of the last two or more groups."""
    sizes = [above.people for above in groups_above.values()]
    return any(agrees(entry.people, sizes[start:]) for start in range(len(sizes) - 1))


def _name_for_everyone(groups: dict[str, GroupEntry], group: Dimension) -> str | None:
    """The largest group, if its name says that it is the whole population."""
    if len(groups) < 2:
        return None
    largest = max(groups, key=lambda label: groups[label].people)
    everyone = vocabulary.POPULATION
    if group.across and any(map(parse_age, groups)):
        everyone |= vocabulary.PEOPLE
    if is_only(largest, everyone, _BESIDE_EVERYONE):
        return largest
    # "Census" counts those of "Census 65+", whatever the language.
    stem = words(largest)
    others = [words(label) for label in groups if label != largest]
    all_narrow_it = all(stem < said and any(map(str.isdecimal, said - stem)) for said in others)
    return largest if group.across and all_narrow_it else None


def _sums_of_others(groups: dict[str, GroupEntry], group: Dimension, has_totals: bool) -> list[str]:
    """The groups that head or close their own parts, or that add up all the others."""
    labels = list(groups)
    sizes = np.array([entry.people for entry in groups.values()])
    sums = [labels[at] for at in _headings(sizes)]
    sums = sums or [labels[-1 - at] for at in _headings(sizes[::-1])]
    # Round numbers add up by chance, so they are headings only if named alike, as Phase 1 and 2.
    if sums and sizes.max() <= _MAX_STEPS_OF_ROUND_NUMBERS * math.gcd(*map(int, sizes)):
        are_named_alike = bool(frozenset.intersection(*map(words, sums)))
        if not are_named_alike:
            sums = []
    if len(sizes) > 1 and not has_totals:
        largest = int(sizes.argmax())
        if is_sum_of_rest(sizes, largest, is_expected=group.says(vocabulary.SURE_PLACE)):
            sums.append(labels[largest])
    return sums


def _headings(sizes: Floats) -> list[int]:
    """The groups that are the sum of several under them, if two or more such blocks are all."""
    running = sizes.cumsum()
    found = []
    at = 0
    while at < len(sizes):
        at_end_of_block = running[at] + sizes[at]
        end = int(running.searchsorted(at_end_of_block))
        if not at + 1 < end < len(sizes) or running[end] != at_end_of_block:
            return []
        found.append(at)
        at = end + 1
    return found if len(found) > 1 else []


def _check_names_beside_all_ages(long: Long, group: Dimension, labels: list[str]) -> None:
    """Those in a named row may be counted among the ages as well.

        age        people
        0-64          900
        65+           300
        Pregnant       20      under the title "age" this is asked about, and otherwise noted

    A list of priority groups means each person to stand in one of them.
    """
    table = long.table
    aged = [label for label in labels if parse_age(label)]
    ages = list(filter(None, map(parse_age, aged)))
    names = [label for label in labels if label not in aged]
    if not names or not cover_all_ages(ages) or not finest_bands(ages):
        return
    problem = f"the ages cover everyone, so check that they leave out those in {listing(names)}."
    if group.says(vocabulary.AGE) and not group.across and group not in long.listed:
        which = Open("its own name, or null to leave it out")

        def with_names_open(proposal: Proposal) -> Proposal:
            layout = proposal.layout.with_labels("group", dict.fromkeys(names, which))
            return replace(proposal, layout=layout)

        offers = [
            Offer("If they do, add", [{"where": where_with(long, {group: labels})}]),
            Offer("If not,", [{"where": where_with(long, {group: aged})}]),
        ]
        raise table.doubt(problem, offers, opening=Opening(with_names_open))
