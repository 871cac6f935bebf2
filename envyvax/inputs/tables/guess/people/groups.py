"""Decide whether a population's groups are ages or names, and find those that count everyone once.

0-64          900                  Nurses    80
65+           300                  80+      100
Median age     41   ages           70-79    200   names, some of which look like ages
"""

from collections.abc import Sequence
from itertools import takewhile

from envyvax.basics.age_labels import parse_age
from envyvax.basics.ages import AgeRange
from envyvax.inputs.tables.adding_up.agreement import agrees
from envyvax.inputs.tables.cells.ages import cover_all_ages
from envyvax.inputs.tables.cells.bands import ages_of
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.people.age_groups import age_groups, finest_bands
from envyvax.inputs.tables.guess.people.entries import GroupEntry, is_aside, is_total_label
from envyvax.inputs.tables.guess.people.named_groups import named_groups

_MAX_AGES_AMONG_NAMES = 15  # a list of priority groups has no more


def find_groups(
    long: Long, entries: Sequence[GroupEntry], group: Dimension
) -> tuple[dict[str, GroupEntry], bool]:
    """The entry of each band, youngest first, or of each name; and whether they are bands."""
    table = long.table
    numbered = [entry for entry in entries if entry.has_number]
    totals = [entry for entry in numbered if is_total_label(entry.label)]
    counts = [entry for entry in numbered if not is_total_label(entry.label)]
    ages = ages_of(
        table.source, (entry.label for entry in entries if entry.cell or parse_age(entry.label))
    )
    # Beside columns for all ages, other columns are about something else.
    are_whole_across = group.across and cover_all_ages(ages.values())
    if ages and (are_whole_across or not _has_named_groups(ages, counts, totals)):
        return age_groups(table, entries, ages, counts, totals), True
    return named_groups(long, entries, totals, group), False


def _has_named_groups(
    ages: dict[str, AgeRange], counts: list[GroupEntry], totals: list[GroupEntry]
) -> bool:
    """Whether any label beside the ages is a group of its own."""
    if len(ages) > _MAX_AGES_AMONG_NAMES:
        return False
    of_ages = [entry.people for entry in counts if entry.label in ages]
    if any(agrees(total.people, of_ages) for total in totals):
        return False
    names = [
        entry.label
        for index, entry in enumerate(counts)
        if entry.label and entry.label not in ages and not is_aside(entry.label)
        if not _sums_neighbours(counts, index, ages)
    ]
    may_be_misspelt_age = len(names) == 1 and len(ages) > 2 and names[0][0].isdigit()
    if may_be_misspelt_age:  # it is one if the others leave a gap for it
        return finest_bands(list(ages.values())) is not None
    return bool(names)


def _sums_neighbours(counts: list[GroupEntry], index: int, ages: dict[str, AgeRange]) -> bool:
    """True of "Children" just above or below the bands that it adds up."""
    for side in (counts[index + 1 :], counts[:index][::-1]):
        run = [entry.people for entry in takewhile(lambda entry: entry.label in ages, side)]
        if len(run) > 1 and agrees(counts[index].people, run):
            return True
    return False
