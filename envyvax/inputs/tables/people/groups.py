"""Reduce labelled counts to the groups that count everyone once, and account for the rest."""

import math
from collections.abc import Collection, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from envyvax.inputs.tables.bands import check_contiguous, overlap, read_ages
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import cover_all_ages
from envyvax.inputs.tables.cells.numbers import NIL, is_missing, is_year
from envyvax.inputs.tables.cells.words import is_only, is_total, words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.people.columns import thresholds
from envyvax.inputs.tables.table import Table
from envyvax.inputs.tables.totals import LARGEST_SLIP, agrees, is_sum_of_rest
from envyvax.model.age_labels import fold, parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Floats
from envyvax.model.errors import InputError
from envyvax.text import listing

_TOTAL_CODES = ("999", "-1")
_MOST_AGES_AMONG_NAMES = 15
_BESIDE_EVERYONE = vocabulary.LINK - vocabulary.REST | {"aantal", "number"}


class Count(NamedTuple):
    """A label's people, NaN if there is no number, and a cell that stands for them in messages."""

    label: str
    people: float
    column: Column
    row: int

    @property
    def cell(self) -> str:
        return self.column.cell(self.row)


def find_groups(table: Table, entries: Sequence[Count], group: Dimension) -> dict[str, Count]:
    """Age bands, youngest first, or named groups in the file's order."""
    counts = [count for count in entries if not math.isnan(count.people)]
    totals = [count for count in counts if is_total_label(count.label)]
    counts = [count for count in counts if not is_total_label(count.label)]
    ages = read_ages(table, (each.label for each in entries if each.cell or parse_age(each.label)))
    # Beside columns for all ages, other columns are about something else.
    is_whole = group.across and cover_all_ages(ages.values())
    if ages and (is_whole or not _are_named_groups(ages, counts, totals)):
        return _count_ages(table, entries, ages, counts, totals)
    return _without_sums(table, _count_names(table, entries), totals, group)


def is_total_label(label: str) -> bool:
    return label in _TOTAL_CODES or is_total(label)


def _are_named_groups(ages: dict[str, AgeRange], counts: list[Count], totals: list[Count]) -> bool:
    """True of priority groups such as "Nurses", "80+" and "70-79"."""
    names = [
        count.label
        for index, count in enumerate(counts)
        if count.label and count.label not in ages and not _is_aside(count.label)
        if len(ages) <= _MOST_AGES_AMONG_NAMES and not _sums_neighbours(counts, index, ages)
    ]
    aged = [count.people for count in counts if count.label in ages]
    if not names or any(agrees(total.people, aged) for total in totals):
        return False
    is_misspelt_age = len(names) == 1 and len(ages) > 2 and names[0][0].isdigit()
    return not is_misspelt_age or _finest_bands(list(ages.values())) is not None


def _sums_neighbours(counts: list[Count], index: int, ages: dict[str, AgeRange]) -> bool:
    """True of "Children" just above or below the bands that it adds up."""
    for side in (counts[index + 1 :], counts[:index][::-1]):
        run = [each.people for each in takewhile(lambda count: count.label in ages, side)]
        if len(run) > 1 and agrees(counts[index].people, run):
            return True
    return False


def _is_aside(label: str) -> bool:
    """True of the rows that accompany ages without being a group, such as "Median age"."""
    said = words(label)
    if said & (vocabulary.UNKNOWN | vocabulary.SUM) or _is_statistic(label):
        return True
    return is_only(label, vocabulary.SEXES | vocabulary.TIME | vocabulary.AGE, vocabulary.PEOPLE)


def _is_statistic(label: str) -> bool:
    said = words(label)
    is_about_ages = said & (vocabulary.AGE | vocabulary.SEX) or any(map(str.isdigit, label))
    return bool(said & vocabulary.ASIDE and (is_about_ages or said <= vocabulary.ASIDE))


def _count_names(table: Table, entries: Sequence[Count]) -> dict[str, Count]:
    groups: dict[str, Count] = {}
    seen: dict[str, Count] = {}
    headers = {column.name for column in table.columns}
    for count in entries:
        label, people, column, row = count
        is_header = count.cell == column.name and label in headers
        if is_total_label(label) or is_header or not (label or count.cell):
            continue
        if math.isnan(people) and not count.cell:
            table.warn(f"{label!r} has no count, and is left out.", row)
            continue
        if groups and words(" ".join(label.split()[:2])) & vocabulary.OF_WHICH:
            table.warn(f"{label!r} is part of the group above it, and is left out.", row)
            continue
        if math.isnan(people):
            raise table.not_a_number(column, row)
        if not label or words(label) & vocabulary.SUM:
            recent = [each.people for each in groups.values()]
            if any(agrees(people, recent[start:]) for start in range(len(recent) - 1)):
                continue
        if not label:
            raise table.error("a count has no group. Name the group, or delete the row.", row)
        if (first := seen.setdefault(fold(label), count)) is not count:
            raise _repeated(table, first, count)
        groups[label] = count
    if nested := thresholds(groups):
        raise table.too_odd(
            f"{listing(nested)} may count everyone above an age, so these are not groups that "
            "count each person once"
        )
    if damaged := next((label for label in groups if "\ufffd" in label), None):
        table.warn(f"a bad encoding has cost {damaged!r} a letter. It is read as a group's name.")
    return groups


def _without_sums(
    table: Table, groups: dict[str, Count], totals: list[Count], group: Dimension
) -> dict[str, Count]:
    """Without the named groups that are everyone, or that head their own parts."""
    labels, sizes = [*groups], np.array([count.people for count in groups.values()])
    has_ages = group.across and any(map(parse_age, labels))
    everyone = vocabulary.POPULATION | (vocabulary.PEOPLE if has_ages else set())
    largest = int(sizes.argmax()) if len(sizes) > 1 else None
    sums = _headings(sizes) or [len(sizes) - 1 - at for at in _headings(sizes[::-1])]
    # Round numbers add up by chance, so they are headings only if named alike, as Phase 1 and 2.
    if sums and sizes.max() <= 50 * math.gcd(*map(int, sizes)):
        sums = sums if frozenset.intersection(*(words(labels[at]) for at in sums)) else []
    stem = words(labels[largest or 0]) if labels else frozenset()
    # "Census" counts those of "Census 65+", whatever the language.
    narrower = sum(stem < words(e) and any(map(str.isdecimal, words(e) - stem)) for e in labels)
    is_stem = group.across and narrower == len(labels) - 1
    if largest is not None and (is_stem or is_only(labels[largest], everyone, _BESIDE_EVERYONE)):
        totals, sums = [*totals, groups.pop(labels[largest])], []
    elif largest is not None and not totals:
        sums += [largest] * is_sum_of_rest(sizes, largest, group.says(vocabulary.SURE_PLACE))
    table.leave_out("what is the sum of other groups", (repr(labels[at]) for at in sums))
    for at in {*sums}:
        del groups[labels[at]]
    _check_totals(table, totals, [count.people for count in groups.values()])
    ages = [*filter(None, map(parse_age, groups))]
    if not totals and cover_all_ages(ages) and _finest_bands(ages):
        names = listing(label for label in groups if not parse_age(label))
        table.warn(f"the ages cover everyone, so check that they leave out those in {names}.")
    return groups


def _headings(sizes: Floats) -> list[int]:
    """The groups that are the sum of several under them, if two or more such blocks are all."""
    running, found, at = sizes.cumsum(), [], 0
    while at < len(sizes):
        end = int(running.searchsorted(running[at] + sizes[at]))
        if not at + 1 < end < len(sizes) or running[end] != running[at] + sizes[at]:
            return []
        found.append(at)
        at = end + 1
    return found if len(found) > 1 else []


def _count_ages(
    table: Table,
    entries: Sequence[Count],
    ages: dict[str, AgeRange],
    counts: list[Count],
    totals: list[Count],
) -> dict[str, Count]:
    dashes = [e._replace(people=0.0) for e in entries if e.cell in NIL and math.isnan(e.people)]
    by_age: dict[AgeRange, Count] = {}
    repeats = []
    for count in [*counts, *dashes]:
        if (age := ages.get(count.label)) and (first := by_age.setdefault(age, count)) is not count:
            if first.people != count.people:
                raise _repeated(table, first, count)
            repeats.append((first, count))
    strays = [count for count in counts if count.label not in ages]
    bands = _finest_bands(by_age) if by_age else None
    # An age with no count is refused, unless a wider band covers it.
    for entry in entries:
        if (age := ages.get(entry.label)) and age not in by_age:
            is_covered = bands and AgeRange(bands[0].start, bands[-1].stop).contains(age)
            if not is_covered or not is_missing(entry.cell):
                raise table.not_a_number(entry.column, entry.row)
    if bands is None:
        raise _misfit(table, by_age, strays)
    parts = [by_age[band].people for band in bands]
    is_confirmed = any(agrees(total.people, parts) for total in totals)
    are_percentages = any(part % 1 for part in parts) and agrees(100, parts)
    if repeats and not is_confirmed:
        raise _repeated(table, *repeats[0])
    for age in by_age.keys() - bands:
        _check_subtotal(table, by_age, age, bands, is_confirmed or are_percentages)
    if not is_confirmed:
        unknown = _leave_out(table, strays, bands, parts)
        _check_totals(table, totals, [*parts, *unknown])
    return {band.label: by_age[band] for band in bands}


def _finest_bands(ages: Collection[AgeRange]) -> list[AgeRange] | None:
    """The most bands that run from the youngest age to the oldest. Earlier rows win a tie."""
    rank = {age: index for index, age in enumerate(ages)}
    chains: dict[float, list[AgeRange]] = {min(ages).start: []}
    for age in sorted(ages):
        if age.start in chains:
            rivals = [chains.get(age.stop, []), [*chains[age.start], age]]
            chains[age.stop] = max(
                rivals, key=lambda chain: (len(chain), -sum(map(rank.__getitem__, chain)))
            )
    return chains.get(max(age.stop for age in ages))


def _misfit(table: Table, ages: Collection[AgeRange], strays: list[Count]) -> InputError:
    unread = listing(repr(each.label) for each in strays if not _is_aside(each.label))
    hint = f" Not read as ages: {unread}." if unread else ""
    check_contiguous(table, [age for age in ages if sum(map(age.contains, ages)) < 3], hint)
    return table.too_odd(f"the age bands do not fit together.{hint}".rstrip("."))


def _check_subtotal(
    table: Table,
    by_age: dict[AgeRange, Count],
    age: AgeRange,
    bands: list[AgeRange],
    is_confirmed: bool,
) -> None:
    """A spare band must repeat the others: either it is their sum, or they make up the total."""
    touched = [band for band in bands if band.shared_years(age)]
    label, people, _, row = by_age[age]
    if not all(map(age.contains, touched)):
        if not is_confirmed:
            raise overlap(table, *sorted((touched[0], age)))
    elif not agrees(people, parts := [by_age[band].people for band in touched]):
        problem = f"{label!r} is {people:,.12g}, but its bands add up to {sum(parts):,.12g}."
        if not is_confirmed and abs(people - sum(parts)) > LARGEST_SLIP * people:
            raise table.error(f"{problem} They overlap: correct or delete the row.", row)
        table.warn(f"{problem} Read the bands.", row)


def _leave_out(
    table: Table, strays: list[Count], bands: list[AgeRange], parts: list[float]
) -> list[float]:
    """Report the counts that are no age, and return those of people whose age is unknown."""
    strays = [
        each
        for each in strays
        if each.people and not _is_statistic(each.label) and not agrees(each.people, parts)
        if not (is_year(each.cell) and _is_aside(each.label))
    ]
    for each in strays:
        if not _is_aside(each.label) and (bands[0].start > 0 or not bands[-1].is_open):
            problem = f"{each.label!r} is not read as an age."
            raise table.error(f"{problem} Write it like 0-4, 37 or 85+.", each.row)
    table.leave_out("what is not an age", (f"{e.label!r} ({e.people:,.12g})" for e in strays))
    return [each.people for each in strays if words(each.label) & vocabulary.UNKNOWN]


def _check_totals(table: Table, totals: list[Count], parts: list[float]) -> None:
    stated = [total.people for total in totals]
    if not totals or any(agrees(total, parts) for total in (*stated, sum(stated))):
        return
    added = math.fsum(parts)
    label, people, _, row = min(totals, key=lambda total: abs(total.people - added))
    problem = f"{label!r} is {people:,.12g}, but the groups add up to {added:,.12g}."
    if abs(people - added) > LARGEST_SLIP * people:
        raise table.error(f"{problem} Give groups that count each of these people once.", row)
    table.warn(f"{problem} Read the groups.", row)


def _repeated(table: Table, first: Count, count: Count) -> Exception:
    if first.row == count.row:
        names = " and ".join(table.unique_name(each.column) for each in (first, count))
        return table.too_odd(f"the columns {names} both count {count.label!r}")
    return table.error(
        f"{count.label!r} is also on row {table.lines[first.row]}. Give each group once, add a "
        f"column that tells the rows apart, or read just some with {table.key}.range.",
        count.row,
    )
