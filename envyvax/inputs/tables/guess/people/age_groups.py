"""Find the age bands that count everyone once, and account for every other row.

0-14     300
15-64    900
65+      200      the *finest bands* run from the youngest age to the oldest
15+     1100      a *spare band*, which is left out because it is their sum
"""

from collections.abc import Collection, Sequence

from envyvax.basics.ages import AgeRange
from envyvax.basics.errors import InputError
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.bands import check_contiguous, overlap
from envyvax.inputs.tables.cells.numbers import NIL, is_missing, is_year
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.people.entries import (
    GroupEntry,
    check_totals,
    is_aside,
    is_statistic,
    repeated,
)
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.totals import weigh
from envyvax.text import listing


def age_groups(
    table: Table,
    entries: Sequence[GroupEntry],
    ages: dict[str, AgeRange],
    counts: list[GroupEntry],
    totals: list[GroupEntry],
) -> dict[str, GroupEntry]:
    """The entry of each of the finest bands, youngest first.

    `ages` are those of the labels. `counts` and `totals` are the `entries` that have numbers.
    """
    dashes = [e._replace(people=0.0) for e in entries if e.cell in NIL and not e.has_number]
    by_age, repeats = _by_age(table, [*counts, *dashes], ages)
    strays = [entry for entry in counts if entry.label not in ages]
    bands = finest_bands(by_age) if by_age else None
    for entry in entries:
        if entry.label in ages and ages[entry.label] not in by_age:
            _check_covered(table, entry, ages[entry.label], bands)
    if bands is None:
        raise _misfit(table, by_age, strays)

    parts = [by_age[band].people for band in bands]
    match_a_total = any(agrees(total.people, parts) for total in totals)
    are_percentages = any(part % 1 for part in parts) and agrees(100, parts)
    if repeats and not match_a_total:
        raise repeated(table, *repeats[0])
    for spare in sorted(by_age.keys() - bands):
        _check_spare_band(table, by_age, spare, bands, match_a_total or are_percentages)
    if not match_a_total:
        asides = _counted_asides(table, strays, bands, parts)
        table.leave_out("what is not an age", (f"{e.label!r} ({e.people:,.12g})" for e in asides))
        of_unknown_age = [each.people for each in asides if words(each.label) & vocabulary.UNKNOWN]
        check_totals(table, totals, [*parts, *of_unknown_age])
    return {band.label: by_age[band] for band in bands}


def _by_age(
    table: Table, entries: list[GroupEntry], ages: dict[str, AgeRange]
) -> tuple[dict[AgeRange, GroupEntry], list[tuple[GroupEntry, GroupEntry]]]:
    """The first entry of each age, and the pairs that give one age the same count twice."""
    by_age: dict[AgeRange, GroupEntry] = {}
    repeats = []
    for entry in entries:
        if entry.label not in ages:
            continue
        first = by_age.setdefault(ages[entry.label], entry)
        if first.people != entry.people:
            raise repeated(table, first, entry)
        if first is not entry:
            repeats.append((first, entry))
    return by_age, repeats


def finest_bands(ages: Collection[AgeRange]) -> list[AgeRange] | None:
    """The most bands that run from the youngest age to the oldest. Earlier rows win a tie."""
    rank = {age: index for index, age in enumerate(ages)}

    def merit(chain: list[AgeRange]) -> tuple[int, int]:
        return len(chain), -sum(rank[age] for age in chain)

    best_up_to: dict[float, list[AgeRange]] = {min(ages).start: []}
    for age in sorted(ages):
        if age.start in best_up_to:
            through_this = [*best_up_to[age.start], age]
            best_up_to[age.stop] = max(best_up_to.get(age.stop, []), through_this, key=merit)
    return best_up_to.get(max(age.stop for age in ages))


def _check_covered(
    table: Table, entry: GroupEntry, age: AgeRange, bands: list[AgeRange] | None
) -> None:
    """An age that is marked as having no count is refused, unless the other bands cover it."""
    is_covered = bands and AgeRange(bands[0].start, bands[-1].stop).contains(age)
    if not is_covered or not is_missing(entry.cell):
        raise table.not_a_number(entry.column, entry.row)


def _misfit(table: Table, ages: Collection[AgeRange], strays: list[GroupEntry]) -> InputError:
    """The refusal of bands with a gap or an overlap."""
    unread = listing(repr(entry.label) for entry in strays if not is_aside(entry.label))
    hint = f" Not read as ages: {unread}." if unread else ""
    # A band that holds two others is a subtotal, and not the cause.
    narrow = [age for age in ages if sum(map(age.contains, ages)) < 3]
    check_contiguous(table.source, narrow, hint)
    return table.unreadable(f"the age bands do not fit together.{hint}".rstrip("."))


def _check_spare_band(
    table: Table,
    by_age: dict[AgeRange, GroupEntry],
    spare: AgeRange,
    bands: list[AgeRange],
    are_bands_whole: bool,
) -> None:
    """A spare band must repeat the others: either it is their sum, or they make up the total."""
    touched = [band for band in bands if band.shared_years(spare)]
    if not all(map(spare.contains, touched)):
        if not are_bands_whole:
            raise table.ask(overlap(table.key, *sorted((touched[0], spare))))
        return
    label, people, _, row = by_age[spare]
    parts = [by_age[band].people for band in touched]
    weigh(table, label, people, parts, must_fit=not are_bands_whole, row=row)


def _counted_asides(
    table: Table, strays: list[GroupEntry], bands: list[AgeRange], parts: list[float]
) -> list[GroupEntry]:
    """Those of the counts without an age that hold some people. One that may be an age asks."""
    covers_all_ages = bands[0].start == 0 and bands[-1].is_open
    left_out = []
    for entry in strays:
        gives_the_year = is_year(entry.cell) and is_aside(entry.label)
        is_everyone = agrees(entry.people, parts)
        if not entry.people or is_statistic(entry.label) or is_everyone or gives_the_year:
            continue
        if not is_aside(entry.label) and not covers_all_ages:
            problem = f"{entry.label!r} is not read as an age. Write it like 0-4, 37 or 85+."
            raise table.ask(problem, row=entry.row)
        left_out.append(entry)
    return left_out
