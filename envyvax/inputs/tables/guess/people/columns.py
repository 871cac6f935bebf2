"""Tell which columns of a population hold the groups, and which hold the counts.

age    people                  area    0-64   65+
0-64      900   groups down    North    900   300   groups across
65+       300                  South    700   200
"""

import re
from collections.abc import Collection, Iterable

from envyvax.basics.age_labels import parse_age
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import Split
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_year
from envyvax.inputs.tables.cells.words import is_only, is_total, words
from envyvax.inputs.tables.guess.age_columns import age_column, ages_across
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.keys import COUNT_WORDS, holds_places_or_years, is_key_of_people
from envyvax.inputs.tables.guess.table import Table

_PEOPLE = vocabulary.PEOPLE - {"no", "n", "number"}  # those three may number anything
_THINGS = words("area surface km sqkm ha hectares households dwellings")
_BESIDE_THINGS = words("2 sq square land in total number of")
_THRESHOLD = re.compile(r"(\D+)[1-9]\d\W?(plus|_?(and_)?over)?")


def groups_across(table: Table, places: Collection[Column], by_header: bool) -> dict[Column, Split]:
    """Where groups run across the header: whom each column counts, and its group. Else nothing.

    `places` are the columns that `by` names, and `by_header` says that regions run across.
    """
    free = [column for column in table.columns if column not in places]
    counts = list(filter(_may_count_a_group, free))
    if across := ages_across(free, counts):
        start = min(column.position for column in across if parse_age(across[column].label))
        keys = [column for column in counts if column.position < start and _is_key(table, column)]
        others = [column.name for column in counts if column not in across and column not in keys]
        table.leave_out("the columns that count no age", (n for n in others if not is_total(n)))
        return {column: split for column, split in across.items() if column not in keys}
    if by_header or len(counts) < 2 or not _has_names_across(table, free, counts):
        return {}
    things = [column for column in counts if column.is_titled(_THINGS, _BESIDE_THINGS)]
    table.leave_out("the columns that count no people", (c.name for c in things), is_harmless=True)
    return {column: Split((), column.name) for column in counts if column not in things}


def _may_count_a_group(column: Column) -> bool:
    if not column.header or not column.is_numeric or column.is_share:
        return False
    return not is_key_of_people(column) and not (column.numbers_rows and column.position < 2)


def _is_key(table: Table, column: Column) -> bool:
    """Of the numbers to the left of the ages, those that the user chooses by are keys too."""
    is_chosen_by = any(value in column.labels for value in table.choice.where)
    return is_chosen_by or holds_places_or_years(column)


def _has_names_across(table: Table, free: list[Column], counts: list[Column]) -> bool:
    """Whether the rows are places or times, which leaves only the header to name the groups."""
    are_whole_populations = all(
        column.says(COUNT_WORDS) or is_year(column.name) or is_date(column.name)
        for column in counts
    )
    if are_whole_populations and not thresholds(column.name for column in counts):
        return False
    if table.choice.column or age_column(free):
        return False
    if any(column.says(vocabulary.GROUP) for column in free if column not in counts):
        return False
    names = [column for column in _name_columns(table, free) if len(column.distinct) > 1]
    return all(column.says(vocabulary.SURE_PLACE) for column in names)


def thresholds(labels: Iterable[str]) -> list[str]:
    """Those such as "pop_18" and "pop_60", which count everyone above an age."""
    matches = filter(None, map(_THRESHOLD.fullmatch, labels))
    return [match[0] for match in matches if is_only(match[1], _PEOPLE, {"over", "age", "aged"})]


def group_column(table: Table, places: Collection[Column]) -> Column:
    """Where groups run down: the column that the user chose, or the ages, or the best names."""
    for column in table.chosen_columns():
        if column.is_text:
            return column
    free = [column for column in table.columns if column not in places]
    ages = age_column(free)
    names = max(_name_columns(table, free), key=_merit_as_names, default=None)
    if ages and not (names and _only_describes(ages, names)):
        return ages
    if names is None:
        names = next(
            (column for column in table.columns if column.is_titled(vocabulary.GROUP)), None
        )
    if names is None:
        raise table.unreadable("found no ages and no names of groups")
    last = table.columns[-1]
    if last.position == 1 and is_year(last.name) and not names.says(vocabulary.GROUP):
        table.note(f"{names.name}, {last.name} is read as the header, not as a group.")
    return names


def _name_columns(table: Table, free: list[Column]) -> list[Column]:
    """The columns of text that are no dates, and that `where` does not choose by."""
    texts = [column for column in free if column.is_text and not is_date(column.sample[0])]
    return [column for column in texts if not any(map(column.holds, table.choice.where))]


def _merit_as_names(column: Column) -> tuple[bool, bool, int]:
    holds_names = not column.says(vocabulary.CODE | vocabulary.REMARK)
    is_titled = column.says(vocabulary.GROUP) and len(column.distinct) > 1
    return holds_names, is_titled, len(column.distinct)


def _only_describes(ages: Column, names: Column) -> bool:
    """True of the ages in "Nurses, 18-64", which say something about a named group."""
    return (
        names.position < ages.position
        and names.is_titled(vocabulary.GROUP, vocabulary.LINK | {"name"})
        and len(names.distinct) > len(set(filter(parse_age, ages.distinct)))
    )


def count_columns(table: Table, groups: Column, places: Collection[Column]) -> list[Column]:
    """Where groups run down: the columns that may count people, as opposed to years and codes."""
    if chosen := [column for column in table.chosen_columns() if column is not groups]:
        return chosen
    numeric = []
    for column in table.columns:
        is_empty_sex = column.is_titled(vocabulary.SEXES) and not column.sample  # refused later
        if column is not groups and column not in places and (column.is_numeric or is_empty_sex):
            numeric.append(column)
    counts = [column for column in numeric if not is_key_of_people(column, groups)]
    # An office's long table has one "value" among many codes, unless people have their own column.
    if values := [column for column in numeric if column.is_titled(vocabulary.VALUE)]:
        of_people = [column for column in counts if column.is_titled(_PEOPLE, vocabulary.NEUTRAL)]
        return [column for column in numeric if column in values or column in of_people]
    if not counts:
        raise table.unreadable(f"found no counts of people beside {groups.name!r}")
    return counts
