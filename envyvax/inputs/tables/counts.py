"""Turn one series of a population table into people by group, checked against its totals."""

import math
from itertools import takewhile
from typing import NamedTuple

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.age_bands import agrees, check_contiguous, finest_bands, overlap
from envyvax.inputs.tables.age_column import read_ages
from envyvax.inputs.tables.numbers import NIL, is_missing, is_year, parse_number
from envyvax.inputs.tables.series import Entry, Series
from envyvax.inputs.tables.table import Table
from envyvax.inputs.tables.words import is_only, is_total, words
from envyvax.model.age_labels import fold, parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.errors import listing

_TOTAL_CODES = ("999", "-1")
_MOST_AGES_AMONG_NAMES = 15
_LARGEST_SLIP = 0.01  # of a total; a larger difference means that the table is misread or wrong


class Count(NamedTuple):
    entry: Entry
    people: float


def count_groups(table: Table, series: Series, decimal: str) -> dict[str, float]:
    entries = list(series.entries())
    counts = [
        Count(entry, people)
        for entry in entries
        if (people := parse_number(entry.cell, decimal)) is not None
    ]
    if any(count.people < 0 for count in counts) and all(count.people <= 0 for count in counts):
        table.warn("a column is negative throughout, as for a pyramid chart. The sign is dropped.")
        counts = [Count(entry, -people) for entry, people in counts]
    totals = [count for count in counts if _is_total(count.entry.label)]
    counts = [count for count in counts if not _is_total(count.entry.label)]
    ages = read_ages(
        table, (entry.label for entry in entries if entry.cell or parse_age(entry.label))
    )
    if ages and not _are_named_groups(ages, counts, totals):
        return _count_ages(table, entries, ages, counts, totals)
    return _count_names(table, entries, decimal, totals)


def _is_total(label: str) -> bool:
    return label in _TOTAL_CODES or is_total(label)


def _are_named_groups(ages: dict[str, AgeRange], counts: list[Count], totals: list[Count]) -> bool:
    """True of priority groups such as "Nurses", "80+" and "70-79"."""
    names = [
        entry.label
        for index, (entry, _) in enumerate(counts)
        if entry.label and entry.label not in ages and not _is_aside(entry.label)
        if len(ages) <= _MOST_AGES_AMONG_NAMES and not _sums_neighbours(counts, index, ages)
    ]
    aged = [people for entry, people in counts if entry.label in ages]
    if not names:
        return False
    if any(agrees(total.people, aged) for total in totals):
        return False
    is_misspelt_age = len(names) == 1 and len(ages) > 2 and names[0][0].isdigit()
    return not is_misspelt_age or finest_bands(list(ages.values())) is not None


def _sums_neighbours(counts: list[Count], index: int, ages: dict[str, AgeRange]) -> bool:
    """True of "Children" just above or below the bands that it adds up."""
    for side in (counts[index + 1 :], counts[:index][::-1]):
        run = [people for _, people in takewhile(lambda count: count.entry.label in ages, side)]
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


def _count_names(
    table: Table, entries: list[Entry], decimal: str, totals: list[Count]
) -> dict[str, float]:
    people: dict[str, float] = {}
    seen: dict[str, int] = {}
    headers = {column.name for column in table.columns}
    for entry in entries:
        label, column, row = entry
        is_header = entry.cell == column.name and label in headers
        if _is_total(label) or is_header or not (label or entry.cell):
            continue
        if not entry.cell:
            table.warn(f"{label!r} has no count, and is left out.", row)
            continue
        if people and words(" ".join(label.split()[:2])) & vocabulary.OF_WHICH:
            table.warn(f"{label!r} is part of the group above it, and is left out.", row)
            continue
        count = _checked(table, Count(entry, table.number(column, row, decimal)))
        if not label or words(label) & vocabulary.SUM:
            recent = list(people.values())
            if any(agrees(count, recent[start:]) for start in range(len(recent) - 1)):
                continue
        if not label:
            raise table.error("a count has no group. Name the group, or delete the row.", row)
        if (first := seen.setdefault(fold(label), row)) != row:
            raise _repeated(table, label, first, row)
        people[label] = count
    _check_totals(table, totals, list(people.values()))
    return people


def _count_ages(
    table: Table,
    entries: list[Entry],
    ages: dict[str, AgeRange],
    counts: list[Count],
    totals: list[Count],
) -> dict[str, float]:
    if dashes := [entry for entry in entries if entry.label in ages and entry.cell in NIL]:
        table.warn(f"a dash is read as nobody, for {listing(entry.label for entry in dashes)}.")
    by_age: dict[AgeRange, Count] = {}
    repeats = []
    for count in [*counts, *(Count(entry, 0.0) for entry in dashes)]:
        if age := ages.get(count.entry.label):
            first = by_age.setdefault(age, count)
            if first.people != _checked(table, count):
                raise _repeated(table, count.entry.label, first.entry.row, count.entry.row)
            if first is not count:
                repeats.append((first.entry.row, count.entry))
    strays = [count for count in counts if count.entry.label not in ages]
    bands = _bands(table, entries, ages, by_age, strays)
    parts = [by_age[band].people for band in bands]
    is_confirmed = any(agrees(total.people, parts) for total in totals)
    if repeats and not is_confirmed:
        first_row, entry = repeats[0]
        raise _repeated(table, entry.label, first_row, entry.row)
    for age in by_age.keys() - bands:
        _check_subtotal(table, by_age, age, bands, is_confirmed)
    if not is_confirmed:
        unknown = _leave_out(table, strays, bands, parts)
        _check_totals(table, totals, [*parts, *unknown])
    return {band.label: people for band, people in zip(bands, parts, strict=True)}


def _bands(
    table: Table,
    entries: list[Entry],
    ages: dict[str, AgeRange],
    by_age: dict[AgeRange, Count],
    strays: list[Count],
) -> list[AgeRange]:
    """The finest bands. An age with no count is refused, unless a wider band covers it."""
    bands = finest_bands(by_age) if by_age else None
    for entry in entries:
        age = ages.get(entry.label)
        if age and age not in by_age:
            is_covered = bands and AgeRange(bands[0].start, bands[-1].stop).contains(age)
            if not is_covered or not is_missing(entry.cell):
                raise table.not_a_number(entry.column, entry.row)
    if bands is None:
        unread = listing(repr(entry.label) for entry, _ in strays if not _is_aside(entry.label))
        narrowest = [age for age in by_age if sum(map(age.contains, by_age)) < 3]
        hint = f" Not read as ages: {unread}." if unread else ""
        check_contiguous(table, narrowest, hint)
        raise table.too_odd(f"the age bands do not fit together.{hint}".rstrip("."))
    return bands


def _check_subtotal(
    table: Table,
    by_age: dict[AgeRange, Count],
    age: AgeRange,
    bands: list[AgeRange],
    is_confirmed: bool,
) -> None:
    """A spare band must repeat the others: either it is their sum, or they make up the total."""
    touched = [band for band in bands if band.shared_years(age)]
    entry, people = by_age[age]
    if not all(map(age.contains, touched)):
        if not is_confirmed:
            raise overlap(table, *sorted((touched[0], age)))
    elif not agrees(people, parts := [by_age[band].people for band in touched]):
        problem = f"{entry.label!r} is {people:,.12g}, but its bands add up to {sum(parts):,.12g}."
        if not is_confirmed and abs(people - sum(parts)) > _LARGEST_SLIP * people:
            raise table.error(f"{problem} They overlap: correct or delete the row.", entry.row)
        table.warn(f"{problem} Read the bands.", entry.row)


def _leave_out(
    table: Table, strays: list[Count], bands: list[AgeRange], parts: list[float]
) -> list[float]:
    """Report the counts that are no age, and return those of people whose age is unknown."""
    strays = [
        Count(entry, people)
        for entry, people in strays
        if people and not _is_statistic(entry.label) and not agrees(people, parts)
        if not (is_year(entry.cell) and _is_aside(entry.label))
    ]
    for entry, _ in strays:
        if not _is_aside(entry.label) and (bands[0].start > 0 or not bands[-1].is_open):
            raise table.error(
                f"{entry.label!r} is not read as an age. Write it like 0-4, 37 or 85+.", entry.row
            )
    if strays:
        left_out = listing(f"{entry.label!r} ({people:,.12g})" for entry, people in strays)
        table.warn(f"left out what is not an age: {left_out}.")
    return [people for entry, people in strays if words(entry.label) & vocabulary.UNKNOWN]


def _check_totals(table: Table, totals: list[Count], parts: list[float]) -> None:
    stated = [total.people for total in totals]
    if not totals or any(agrees(total, parts) for total in (*stated, sum(stated))):
        return
    added = math.fsum(parts)
    entry, people = min(totals, key=lambda total: abs(total.people - added))
    problem = f"{entry.label!r} is {people:,.12g}, but the groups add up to {added:,.12g}."
    if abs(people - added) > _LARGEST_SLIP * people:
        raise table.error(f"{problem} Correct the groups, or delete the total.", entry.row)
    table.warn(f"{problem} Read the groups.", entry.row)


def _checked(table: Table, count: Count) -> float:
    if count.people < 0:
        raise table.error(f"{count.entry.cell} people is below zero. Correct it.", count.entry.row)
    return count.people


def _repeated(table: Table, label: str, first: int, row: int) -> Exception:
    return table.error(
        f"{label!r} is also on row {table.lines[first]}. Give each group once, or add a column "
        f"that tells the rows apart and choose with {table.choice.key}.where.",
        row,
    )
