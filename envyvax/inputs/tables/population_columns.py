"""Tell which columns of a population table hold groups, which hold counts, and which describe."""

from itertools import pairwise

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.dates import is_date
from envyvax.inputs.tables.layout import has_ages_across, is_written_age, split_age_header
from envyvax.inputs.tables.numbers import is_year
from envyvax.inputs.tables.table import Column, Table
from envyvax.inputs.tables.words import is_only, is_total, words
from envyvax.model.age_labels import parse_age

_COUNT_WORDS = vocabulary.PEOPLE | vocabulary.TOTAL | vocabulary.SEXES
_KEY_TITLES = vocabulary.SEX | vocabulary.TIME | vocabulary.DATE | vocabulary.GROUP
_FEWEST_UNNAMED_AGES = 15


def has_ages(table: Table) -> bool:
    return _age_level(table) is not None or _age_column(table.columns) is not None


def groups_across(table: Table) -> dict[int, tuple[str, str]]:
    """Where groups run across the header: by position, whom a column counts and its group."""
    numeric = [each for each in table.columns if each.header and each.is_numeric]
    counts = [column for column in numeric if not _is_titled_key(column) and not column.is_share]
    level = _age_level(table)
    if level is None:
        named = len(counts) > 1 and _has_names_across(table, counts)
        return {column.position: ("", column.name) for column in counts if named}
    split = {each: split_age_header(each.header[level]) for each in table.columns if each.header}
    ages = {each.position: age for each in split if (age := parse_age(split[each][1]))}
    is_whole = min(ages.values()).start == 0 and max(ages.values()).is_open
    return {
        column.position: (
            " ".join(filter(None, (*column.header[:level], whose, *column.header[level + 1 :]))),
            label,
        )
        for column, (whose, label) in split.items()
        if min(ages) <= column.position <= max(ages)
        or (column in counts and (is_total(label) or words(label) & vocabulary.UNKNOWN))
        or (column in counts and not is_whole)
    }


def _age_level(table: Table) -> int | None:
    """The row of the header that holds ages, if one does."""
    rows = zip(*(column.header for column in table.columns if column.header), strict=True)
    return next((level for level, row in enumerate(rows) if has_ages_across(row)), None)


def _has_names_across(table: Table, counts: list[Column]) -> bool:
    """Whether the rows are places or times, which leaves only the header to name the groups."""
    if table.choice.column or _age_column(table.columns):
        return False
    if all(each.says(_COUNT_WORDS) or is_year(each.name) or is_date(each.name) for each in counts):
        return False
    return not any(
        each.says(vocabulary.GROUP) for each in table.columns if each not in counts
    ) and all(
        len(column.distinct) == 1 or column.says(vocabulary.PLACE - {"name"})
        for column in _name_columns(table)
    )


def label_column(table: Table) -> Column:
    if chosen := [each for each in table.chosen_columns() if each.sample and not each.is_numeric]:
        return chosen[0]
    ages = _age_column(table.columns)
    names = max(_name_columns(table), key=_merit_as_names, default=None)
    if ages and not (names and _only_describes(ages, names)):
        for other in table.columns:
            if (
                other.name == ages.name
                and not set(other.sample) & set(ages.sample)
                and other.sample
            ):
                raise table.too_odd("the ages run down two columns, side by side")
        return ages
    numbered = (each for each in table.columns if is_only(each.name, vocabulary.GROUP))
    if (names := names or next(numbered, None)) is None:
        raise table.too_odd("found no ages and no names of groups")
    if (
        is_year(table.columns[-1].name)
        and len(table.columns) == 2
        and not names.says(vocabulary.GROUP)
    ):
        table.warn(f"{names.name}, {table.columns[-1].name} is read as the header, not as a group.")
    return names


def _name_columns(table: Table) -> list[Column]:
    return [
        column
        for column in table.columns
        if column.sample and not column.is_numeric and not is_date(column.sample[0])
        if not any(column.spellings(value) for value in table.choice.where)
    ]


def _merit_as_names(column: Column) -> tuple[bool, bool, int]:
    is_name = not column.says(vocabulary.CODE | vocabulary.REMARK)
    return is_name, column.says(vocabulary.GROUP) and len(column.distinct) > 1, len(column.distinct)


def _age_column(columns: list[Column]) -> Column | None:
    def merit(column: Column) -> tuple[bool, int, int]:
        ages = set(filter(None, map(parse_age, column.sample)))
        written = sum(map(is_written_age, column.sample))
        titled = column.says(vocabulary.AGE) and len(ages) > len(column.sample) / 2
        # Untitled numbers from 0 are ages, unless they only number rows that have names.
        counts_up = (
            column.position == 0
            and "0" in column.distinct
            and len(ages) >= max(_FEWEST_UNNAMED_AGES, 0.9 * len(column.sample))
            and all(each.is_numeric or len(each.distinct) < len(ages) for each in columns)
        )
        return titled or counts_up or written >= max(1, len(column.sample) / 4), written, len(ages)

    best = max(columns, key=merit)
    return best if merit(best)[0] else None


def _only_describes(ages: Column, names: Column) -> bool:
    """True of the ages in "Nurses, 18-64", which say something about a named group."""
    return (
        names.position < ages.position
        and is_only(names.name, vocabulary.GROUP, vocabulary.LINK | {"name"})
        and len(names.distinct) > len(set(filter(parse_age, ages.distinct)))
    )


def count_columns(table: Table, label: Column) -> list[Column]:
    """The columns that may count people, as opposed to years, codes and descriptions."""
    if chosen := [column for column in table.chosen_columns() if column is not label]:
        return chosen
    numeric = [
        column
        for column in table.columns
        if column is not label
        if column.is_numeric or (is_only(column.name, vocabulary.SEXES) and not column.sample)
    ]
    if values := [column for column in numeric if is_only(column.name, vocabulary.VALUE)]:
        return values
    counts = [column for column in numeric if not is_key(column, label)]
    if not counts:
        raise table.too_odd(f"found no counts of people beside {label.name!r}")
    return counts


def is_key(column: Column, label: Column) -> bool:
    """Whether a column of numbers describes its rows, as a year or a code does."""
    if _is_titled_key(column):
        return True
    if column.says(_COUNT_WORDS - {"no", "number"}) or is_year(column.name):
        return False
    repeats = len(column.distinct) * len(label.distinct) <= 1.2 * len(column.cells)
    if column.position > label.position:
        is_span = column.says(vocabulary.AGE) and all(len(cell) <= 3 for cell in column.sample)
        return is_span or (
            repeats and len(column.distinct) > 1 and all(map(is_year, column.sample))
        )
    numbers = [int(cell) for cell in column.distinct[:20] if cell.isdecimal() and len(cell) < 9]
    counts_rows = {abs(one - other) for one, other in pairwise(numbers)} == {1}
    return repeats or counts_rows or column.says(vocabulary.AGE | vocabulary.GROUP)


def _is_titled_key(column: Column) -> bool:
    is_dated = column.says(vocabulary.TIME | vocabulary.DATE) and not any(
        map(is_year, words(column.name))
    )
    return (
        (column.says(vocabulary.CODE) and len(words(column.name)) <= 3)
        or is_only(column.name, _KEY_TITLES | vocabulary.REMARK)
        or (is_dated and all(map(is_year, column.sample)))
    )
