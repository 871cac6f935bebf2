"""A population table as a long one: counts by group, and by whatever else sets them apart."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from envyvax.basics.age_labels import parse_age
from envyvax.basics.errors import InputError
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import Split, cover_all_ages, split_ages
from envyvax.inputs.tables.cells.bands import given_bands
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, is_year
from envyvax.inputs.tables.cells.words import is_total, same_text, words
from envyvax.inputs.tables.guess.age_columns import stacked_headings
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.keys import is_key_of_people
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.merged_cells import unmerged
from envyvax.inputs.tables.guess.people.columns import count_columns, group_column, groups_across
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.guess.where import chosen_by_where
from envyvax.text import suggestion

HEADER = "header"  # the value of `by` for regions that run across


@dataclass(frozen=True)
class Census:
    """The counts of a population table, and their dimensions.

                2021   2021
        area    age    Men    Women      `group` is the age, and `others` has the area
        North   0-64   900    950        `header` has "2021 Men", whose pieces are 2021 and Men

    Attributes:
        others: the other dimensions that run down.
        header: whom each column counts, its group aside.
        pieces: the parts of each label of `header`.
    """

    long: Long
    group: Dimension
    others: list[Dimension]
    header: Dimension
    pieces: Mapping[str, tuple[str, ...]]


def take_census(table: Table, ages: Sequence[str] | None, by: str | None) -> Census:
    """The counts that `where` and `column` choose. `ages` and `by` are the user's keys."""
    census = _as_labelled(table, by) if ages is None else _with_bands(table, ages, by)
    header, group = census.header, census.group
    levels = zip_longest(*(census.pieces.get(label, ()) for label in header.labels), fillvalue="")
    keys = [*census.others, header, *(header.recoded(header.codes, level) for level in levels)]
    if not group.across:
        keys += census.long.table.header_rows()
    # `where` chooses among groups only if it must, or a place's code could be taken for an age.
    are_all_held = all(any(key.holds(value) for key in keys) for value in table.choice.where)
    if not are_all_held and not group.is_numeric:
        keys.append(group)
    long = chosen_by_where(census.long, keys)
    if group.across and table.choice.column is not None:
        long = _chosen_sets(census, long, table.choice.column)
    if not len(long):
        raise table.unreadable("the chosen rows hold no counts of people")
    return replace(census, long=long)


def _chosen_sets(census: Census, long: Long, typed: str) -> Long:
    """Where groups run across, `column` names whole sets of columns, or else a row."""

    def sets_called(name: str) -> list[str]:
        by_whole_name = [label for label in census.pieces if same_text(label, name)]
        return by_whole_name or [
            label
            for label, pieces in census.pieces.items()
            if any(same_text(piece, name) for piece in pieces)
        ]

    names = [typed] if sets_called(typed) else typed.split(",")
    unknown = [name for name in names if not sets_called(name)]
    if not unknown:
        return long.only(census.header, (label for name in names for label in sets_called(name)))
    for key in census.others:
        if key.holds(typed):
            return long.keep(key.spellings(typed)[long.codes(key)])
    table, known = long.table, census.header.distinct
    remedy = suggestion(unknown[0], known) if known else "The ages run across, so leave it out."
    raise table.error(f"{table.key}.column: no set of columns is called {unknown[0]!r}. {remedy}")


def _as_labelled(table: Table, by: str | None) -> Census:
    places = table.named(by) if by else []
    if across := groups_across(table, places, by_header=by == HEADER and not places):
        return _with_groups_across(table, across)
    return _with_groups_down(table, places)


def _with_groups_across(table: Table, across: Mapping[Column, Split]) -> Census:
    innermost_key = min(column.position for column in across) - 1
    rest = [column for column in table.columns if column not in across]
    others: list[Dimension] = [
        unmerged(column, is_outer=True) if column.position < innermost_key else column
        for column in rest
    ]
    long = Long.of(table, list(across))
    is_count = long.holding(lambda cell: is_number(cell) or is_fault(cell))
    is_data = np.bincount(long.rows, is_count) > 0
    if rest:
        # Rows such as "No. of observations" may stand above those of a time series.
        is_dated = rest[0].passing(is_date)
        if len(rest[0].header) > 1:
            is_dated |= rest[0].passing(is_year)
        if is_dated[is_dated.argmax() :].all():
            is_data &= is_dated
    group = Dimension.of_header({column: across[column].label for column in across}, "the groups")
    header = Dimension.of_header({column: " ".join(across[column].whose) for column in across})
    pieces = {" ".join(split.whose): split.whose for split in across.values()}
    return Census(long.keep(is_data[long.rows]), group, others, header, pieces)


def _with_groups_down(table: Table, places: Collection[Column]) -> Census:
    written = group_column(table, places)
    counts = count_columns(table, written, places)
    others: list[Dimension] = []
    for column in table.columns:
        if column is written or column in counts:
            continue
        if not column.is_numeric or column in places or is_key_of_people(column, written):
            is_outer = column.position < written.position
            others.append(unmerged(column, is_outer) if is_outer else column)
    group = written
    if any(column.says(vocabulary.SEX) for column in table.columns[written.position + 1 :]):
        group = unmerged(written, is_outer=True)  # each age has a row for each sex

    long = Long.of(table, counts)
    if splits := _ages_within(group):
        rest = [label for label in group.distinct if label not in splits and not is_total(label)]
        table.leave_out("what is not an age", rest)
        long = long.without(group, rest)
        halves = [splits.get(label, Split((), label)) for label in group.labels]
        whose = group.recoded(group.codes, [" ".join(split.whose) for split in halves])
        others.append(replace(whose, name=f"the words in {group.name}"))
        group = group.recoded(group.codes, [split.label for split in halves])
    if headings := stacked_headings(table, group, others, counts[0]):
        others.append(headings)
        # In a pivot table each heading has its own total, and the grand total belongs to none.
        is_grand = long.having(group, lambda label: is_total(label) and "grand" in words(label))
        long = long.keep(~is_grand)
        group = group.relabelled(lambda label: "Total" if label in headings.distinct else label)

    names = {column: table.unique_name(column) for column in counts}
    pieces = {names[column]: _pieces(column.header) for column in counts}
    return Census(long, group, others, Dimension.of_header(names), pieces)


def _pieces(header: tuple[str, ...]) -> tuple[str, ...]:
    """The cells of a column's header. The US Census Bureau packs several in one, with "!!"."""
    return tuple(piece for cell in header for piece in cell.split("!!") if piece)


def _ages_within(group: Dimension) -> dict[str, Split]:
    """The labels such as PC_Y0_14 or "Males 0-4", but not groups such as "At risk 65+"."""
    if group.is_titled(vocabulary.GROUP):
        return {}
    splits = split_ages(group.distinct)
    whose = {" ".join(split.whose) for split in splits.values()}
    stems = {words(text) - vocabulary.SEXES - vocabulary.TOTAL for text in whose}
    if len(stems) != 1 or not any(whose):
        return {}
    if all(label in splits or is_total(label) for label in group.distinct):
        return splits
    # Codes for all ages may stand among those of other indicators, such as the median age.
    ages = [age for split in splits.values() if (age := parse_age(split.label))]
    are_codes = not any(" " in label for label in splits)
    return splits if are_codes and cover_all_ages(ages) else {}


def _with_bands(table: Table, ages: Sequence[str], by: str | None) -> Census:
    """The user's bands replace the table's own labels, or else label its columns or its rows."""
    bands = given_bands(table.source, ages)
    with suppress(InputError):
        census = _as_labelled(table, by)
        labels = census.long.counted().held(census.group)
        labels = [label for label in labels if label and not is_total(label)]
        if len(labels) == len(bands) and not census.group.says(vocabulary.PLACE):
            group = census.group.renamed(dict(zip(labels, bands, strict=True)))
            return replace(census, group=group)

    places = table.named(by) if by else []
    numeric = [column for column in table.columns if column.is_numeric and column not in places]
    counts = [column for column in numeric if not column.is_index] or numeric
    counts = [each for each in counts if not each.is_titled(vocabulary.CODE | vocabulary.TIME)]
    if len(counts) == len(bands):
        splits = [Split((), band) for band in bands]
        return _with_groups_across(table, dict(zip(counts, splits, strict=True)))

    has_number = np.any([column.passing(is_number) for column in numeric], axis=0)
    is_total_row = np.any([column.passing(is_total) for column in table.columns], axis=0)
    rows = np.flatnonzero(has_number & ~is_total_row).tolist()
    if len(rows) != len(bands):
        raise table.unreadable(
            f"{table.key}.ages gives {len(bands)} bands, but the counts fill {len(rows)} "
            f"rows and {len(counts)} columns"
        )
    cells = np.where(is_total_row, "Total", "").astype(object)
    cells[rows] = bands
    return _with_groups_down(table.with_columns([Column.made("age", cells.tolist()), *counts]), [])
