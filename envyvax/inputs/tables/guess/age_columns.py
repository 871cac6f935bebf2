"""Find a table's ages: down a column, across the header, or again in each of stacked tables."""

from collections.abc import Collection

import numpy as np

from envyvax.basics.age_labels import find_age, parse_age
from envyvax.basics.ages import AgeRange
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import Split, fields, is_written_age, split_ages
from envyvax.inputs.tables.cells.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.cells.words import words
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.table import Table

_MIN_UNTITLED_AGES = 15  # fewer numbers from 0 may just count the rows
_MIN_SHARE_OF_UNTITLED_AGES = 0.9
_MIN_SHARE_OF_WRITTEN_AGES = 0.25  # named groups and totals may stand among them


def has_ages(table: Table) -> bool:
    return bool(ages_across(table.columns)) or age_column(table.columns) is not None


def ages_across(
    columns: Collection[Column], others: Collection[Column] = ()
) -> dict[Column, Split]:
    """Where ages run across the header: whom each column counts, and their age.

        T_00_04   T_05_09   F_00_04   F_05_09   T_TL      two sets of columns, T and F

    Each of `others` has no age, and joins the set that it is named like, as T_TL does T.
    """
    titled = [column for column in columns if column.header]
    rows = list(zip(*(column.header for column in titled), strict=False))
    level = next((at for at, row in enumerate(rows) if split_ages(row)), None)
    if level is None:
        return {}
    splits = split_ages(rows[level])
    aged = [column for column in titled if column.header[level] in splits]
    # A row of the header that differs in every column holds codes, and names no set.
    names_sets = [
        len({column.header[at] for column in aged}) < len(aged) for at in range(len(rows))
    ]
    stems = sorted({split.whose for split in splits.values()}, key=len, reverse=True)

    found = {}
    for column in titled:
        title = column.header[level]
        if title in splits or column in others:
            whose, label = splits.get(title) or _in_likeliest_set(title, stems)
            parts = [
                part if is_kept else ""
                for part, is_kept in zip(column.header, names_sets, strict=False)
            ]
            parts[level : level + 1] = whose
            found[column] = Split(tuple(filter(None, parts)), label)
    sets = {found[column].whose for column in aged}
    return {column: split for column, split in found.items() if split.whose in sets}


def _in_likeliest_set(title: str, stems: list[tuple[str, ...]]) -> Split:
    """A title with no age goes with the set whose words it has, or else with that of both sexes."""
    for stem in stems:
        said = words(" ".join(stem)) - vocabulary.AGE
        if stem and said <= words(title):
            rest = [word for field in fields(title) for word in field.split() if words(word) - said]
            return Split(stem, " ".join(rest) or "Total")
    of_both_sexes = (stem for stem in stems if not words(" ".join(stem)) & vocabulary.SEXES)
    return Split(next(of_both_sexes, ()), title)


def age_column(columns: list[Column]) -> Column | None:
    """The column that most looks like ages, if any does."""
    merits = {}
    for column in columns:
        is_bare = column.is_numeric and all(map(str.isdecimal, column.sample))
        if is_bare and column.position > 0 and not column.says(vocabulary.AGE):
            continue
        if column.is_numeric and _counts_one_band(column):
            continue
        ages = set(filter(None, map(parse_age, column.sample)))
        written = sum(map(is_written_age, column.sample))
        is_titled = column.says(vocabulary.AGE) and len(ages) > len(column.sample) / 2
        are_written = written >= max(1, _MIN_SHARE_OF_WRITTEN_AGES * len(column.sample))
        if is_titled or are_written or _counts_up_from_birth(column, ages, columns):
            merits[column] = (written, len(ages), is_titled)
    return max(merits, key=lambda column: merits[column], default=None)


def _counts_one_band(column: Column) -> bool:
    """True of "age 40-64", whose small counts would otherwise pass for ages."""
    found = find_age(column.name)
    return column.position > 0 and found is not None and is_written_age(found[1])


def _counts_up_from_birth(column: Column, ages: set[AgeRange], columns: list[Column]) -> bool:
    """Untitled numbers from 0 are ages, unless they only number rows that have names."""
    fewest = max(_MIN_UNTITLED_AGES, _MIN_SHARE_OF_UNTITLED_AGES * len(column.sample))
    return (
        column.position == 0
        and any(age.stop == 1 for age in ages)
        and len(ages) >= fewest
        and all(other.is_numeric or len(other.distinct) < len(ages) for other in columns)
    )


def stacked_headings(
    table: Table, group: Dimension, others: list[Dimension], count: Column
) -> Dimension | None:
    """The heading of each row, where tables of the same ages lie one under another.

        MALES               a heading
        0-64      900       a block begins wherever the first age comes again
        65+       300
        FEMALES
        0-64      950

    A block's heading is the nearest text above it that the other blocks do not have too.
    """
    aged_rows = np.flatnonzero(group.passing(parse_age))
    if not len(aged_rows):
        return None
    keys = Long.of(table, [count]).keys([group, *others])[aged_rows]
    beginnings = np.flatnonzero(keys == keys[0])
    if len(beginnings) < 2:
        return None
    starts = aged_rows[beginnings].tolist()
    ends_of_previous = [-1, *aged_rows[beginnings[1:] - 1].tolist()]

    grid = table.grid
    texts_above = []  # for each block, the nearest last
    for end, start in zip(ends_of_previous, starts, strict=True):
        for row in range(end + 1, start):
            if group.cell(row) == group.name and count.cell(row) not in count.header:
                raise table.unreadable("another table begins here, with other columns", row)
        first_line = (
            table.lines[end] + 1 if end >= 0 else min([*table.header_lines, table.lines[0]])
        )
        between = range(first_line - grid.top - 1, table.lines[start] - grid.top - 1)
        texts_above.append([cell for index in between for cell in grid.row(index)[::-1]])
    texts_above[0] = [*table.headings, *table.footnotes, *texts_above[0]]
    common = set.intersection(*map(set, texts_above))
    headings = [_nearest_heading(texts, common) for texts in texts_above]
    if len(set(headings)) < len(headings) or not all(headings[1:]):
        return None

    # A total belongs to the block that it touches: the one above, unless totals come first.
    totals_come_first = any(is_number(count.cell(row)) for row in range(starts[0]))
    edges = [end + 1 for end in ends_of_previous[1:]] if totals_come_first else starts[1:]
    blocks = np.searchsorted(edges, np.arange(len(table.lines)), side="right")
    return Dimension("the headings", headings, blocks, across=False)


def _nearest_heading(texts: list[str], common: set[str]) -> str:
    for text in reversed(texts):
        is_count = is_number(text) and not is_year(text)
        if text not in common and not is_missing(text) and not is_count:
            return text
    return ""
