"""A population table as a long one: counts by group, and by whatever else sets them apart."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from envyvax.inputs.tables.age_dimension import stacked_headings
from envyvax.inputs.tables.bands import given_bands
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import Split, cover_all_ages, split_ages
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, is_year
from envyvax.inputs.tables.cells.words import is_total, same_text, words
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.long import Long, header_rows
from envyvax.inputs.tables.people.columns import count_columns, groups_across, is_key, label_column
from envyvax.inputs.tables.table import Table
from envyvax.model.age_labels import parse_age
from envyvax.model.errors import InputError
from envyvax.text import suggestion

HEADER = "header"


@dataclass(frozen=True)
class Census:
    long: Long
    group: Dimension
    others: list[Dimension]  # these run down the rows
    header: Dimension  # whom each column counts
    parts: Mapping[str, tuple[str, ...]]  # the pieces of each label of `header`


def take_census(table: Table, ages: Sequence[str] | None, by: str | None) -> Census:
    """The counts that `where` and `column` choose. `by` names a column that holds no counts."""
    census = _as_labelled(table, by) if ages is None else _with_bands(table, ages, by)
    header = census.header
    pieces = zip_longest(*(census.parts.get(label, ()) for label in header.labels), fillvalue="")
    rows = [] if census.group.across else header_rows(census.long.table)
    across = [header, *(header.recoded(header.codes, each) for each in pieces), *rows]
    keys = [*census.others, *across]
    # Groups come last, or a place's code could be taken for an age.
    is_held = all(any(each.spellings(value).any() for each in keys) for value in table.choice.where)
    long = census.long.where(keys if is_held or census.group.is_numeric else [*keys, census.group])
    if census.group.across and table.choice.column is not None:
        long = _chosen_sets(census, long, table.choice.column)
    if not len(long):
        raise table.too_odd("the chosen rows hold no counts of people")
    return replace(census, long=long)


def _chosen_sets(census: Census, long: Long, typed: str) -> Long:
    """Where groups run across, `column` names whole sets of columns, or else a row."""
    table, parts = long.table, census.parts

    def called(name: str) -> list[str]:
        whole = [label for label in parts if same_text(label, name)]
        return whole or [label for label in parts if any(same_text(p, name) for p in parts[label])]

    names = [typed] if called(typed) else typed.split(",")
    if all(map(called, names)):
        return long.only(census.header, (label for name in names for label in called(name)))
    for each in census.others:
        if each.spellings(typed).any():
            return long.keep(each.spellings(typed)[long.codes(each)])
    name, known = min(names, key=called), census.header.distinct
    remedy = suggestion(name, known) if known else "The ages run across, so leave it out."
    raise table.error(f"{table.key}.column: no set of columns is called {name!r}. {remedy}")


def _as_labelled(table: Table, by: str | None) -> Census:
    places = table.named(by) if by else []
    across = groups_across(table, places, by == HEADER and not places)
    return _across(table, across) if across else _down(table, places)


def _across(table: Table, across: Mapping[Column, Split]) -> Census:
    start = min(column.position for column in across)
    rest = [each for each in table.columns if each not in across]
    others: list[Dimension] = [_unmerged(e) if e.position + 1 < start else e for e in rest]
    long = Long.of(table, list(across))
    is_counted = np.bincount(long.rows, long.holding(lambda e: is_number(e) or is_fault(e))) > 0
    # Rows such as "No. of observations" may stand above those of a time series.
    for each in rest[:1]:
        is_dated = each.passing(is_date) | each.passing(is_year) & (len(each.header) > 1)
        is_counted &= is_dated | (not is_dated[is_dated.argmax() :].all())
    group = Dimension.of_header({each: across[each].label for each in across}, "the groups")
    header = Dimension.of_header({each: " ".join(across[each].whose) for each in across})
    parts = {" ".join(split.whose): split.whose for split in across.values()}
    return Census(long.keep(is_counted[long.rows]), group, others, header, parts)


def _down(table: Table, places: Collection[Column]) -> Census:
    label = label_column(table, places)
    counts = count_columns(table, label, places)
    others: list[Dimension] = [
        _unmerged(each) if each.position < label.position else each
        for each in table.columns
        if each is not label and each not in counts
        if not each.is_numeric or each in places or is_key(each, label)
    ]
    # In a table with a row for each sex, the age may be the merged one.
    is_outer = any(each.says(vocabulary.SEX) for each in table.columns[label.position + 1 :])
    group: Dimension = _unmerged(label) if is_outer else label
    long = Long.of(table, counts)
    if splits := _ages_within(group):
        rest = [each for each in group.distinct if each not in splits and not is_total(each)]
        table.leave_out("what is not an age", rest)
        long = long.keep(~long.labelled(group, rest))
        both = [splits.get(text, Split((), text)) for text in group.labels]
        whose = group.recoded(group.codes, [" ".join(each.whose) for each in both])
        others.append(replace(whose, name=f"the words in {group.name}"))
        group = group.recoded(group.codes, [each.label for each in both])
    if headings := stacked_headings(table, group, others, counts[0]):
        others.append(headings)
        # In a pivot table each heading has its own total, and the grand total belongs to none.
        long = long.keep(~long.having(group, lambda e: is_total(e) and "grand" in words(e)))
        group = group.relabelled(lambda label: "Total" if label in headings.distinct else label)
    names = {column: table.unique_name(column) for column in counts}
    parts = {names[each]: (*filter(None, "!!".join(each.header).split("!!")),) for each in counts}
    return Census(long, group, others, Dimension.of_header(names), parts)


def _ages_within(group: Dimension) -> dict[str, Split]:
    """Labels such as PC_Y0_14 or "Males 0-4", but not groups such as "At risk 65+"."""
    splits = {} if group.is_titled(vocabulary.GROUP) else split_ages(group.distinct)
    whose = {" ".join(split.whose) for split in splits.values()}
    stems = {words(text) - vocabulary.SEXES - vocabulary.TOTAL for text in whose}
    ages = [age for split in splits.values() if (age := parse_age(split.label))]
    rest = [label for label in group.distinct if label not in splits and not is_total(label)]
    # Codes for all ages may stand among those of other indicators, such as the median age.
    is_whole = cover_all_ages(ages) and " " not in "".join(splits)
    return splits if len(stems) == 1 and any(whose) and (is_whole or not rest) else {}


def _unmerged(column: Column) -> Column:
    """Repeat the place or sex that is written only on the first of its rows."""
    is_written = column.passing(bool)
    repeats = (np.diff(column.codes) == 0) & is_written[1:]
    is_merged = not is_written.all() and not repeats.any() and not column.says(vocabulary.REMARK)
    return column.filled_down() if is_merged else column


def _with_bands(table: Table, ages: Sequence[str], by: str | None) -> Census:
    """The bands replace the table's own labels, or else label its rows or its columns."""
    bands = given_bands(table, ages)
    with suppress(InputError):
        census = _as_labelled(table, by)
        own = [e for e in census.long.counted().held(census.group) if e and not is_total(e)]
        if len(own) == len(bands) and not census.group.says(vocabulary.PLACE):
            named = dict(zip(own, bands, strict=True))
            return replace(census, group=census.group.relabelled(lambda own: named.get(own, own)))
    places = table.named(by) if by else []
    numeric = [each for each in table.columns if each.is_numeric and each not in places]
    counts = [each for each in numeric if not each.is_index] or numeric
    counts = [each for each in counts if not each.is_titled(vocabulary.CODE | vocabulary.TIME)]
    if len(counts) == len(bands):
        return _across(table, {each: Split((), bands[at]) for at, each in enumerate(counts)})
    is_counted = np.any([each.passing(is_number) for each in numeric], axis=0)
    is_sum = np.any([each.passing(is_total) for each in table.columns], axis=0)
    rows = np.flatnonzero(is_counted & ~is_sum).tolist()
    if len(rows) != len(bands):
        raise table.too_odd(
            f"{table.key}.ages gives {len(bands)} bands, but the counts fill {len(rows)} "
            f"rows and {len(counts)} columns"
        )
    cells = np.where(is_sum, "Total", "").astype(object)
    cells[rows] = bands
    return _down(table.with_columns([Column.made("age", cells.tolist()), *counts]), [])
