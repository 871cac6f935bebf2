"""Read the daily contacts between age bands.

Each number is the contacts of one person *at risk* with the people of one band that they *meet*.
A *setting* is where they meet, such as at home or at work. The settings of one place add up.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from envyvax.basics.age_labels import parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.adding_up.sums import find_totals
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.bands import check_contiguous, given_bands, read_ages
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.words import is_total, words
from envyvax.inputs.tables.contacts.shapes import Shape, as_pairs, as_square
from envyvax.inputs.tables.guess.age_columns import has_ages
from envyvax.inputs.tables.guess.dimensions import Dimension
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.proposing import read_table
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.guess.where import ask_which, chosen_by_where
from envyvax.text import listing

Matrix = tuple[tuple[AgeRange, ...], Floats]

_EXPECTED = Expected(
    "the header age,0-19,20-64,65+ and a row for each band, such as 0-19,7.9,5.1,0.3", has_ages
)
_SETTINGS = words("""home household households work workplace school schools other others community
    leisure transport otherplace domicile travail école hogar trabajo escuela arbeit schule
    haushalt casa lavoro scuola trabalho escola thuis werk""")
_ALL_SETTINGS = vocabulary.TOTAL - {"t"}


def read_contacts(choice: TableChoice, ages: Sequence[str] | None = None) -> Matrix:
    """The bands, youngest first, and `contacts[at risk, met]`.

    `ages` are the bands of a table that has no labels, or that replace its own.
    """
    return read_table(choice, _EXPECTED, lambda table: _read(table, ages))


def _read(table: Table, ages: Sequence[str] | None) -> Matrix:
    given = given_bands(table.source, ages) if ages else []
    shape = as_pairs(table) or as_square(table, given)
    sides = [shape.at_risk, shape.met]
    long = _without_headings_and_totals(table, shape)
    long = long.parsed(table.decimal_mark(long.cells.held(), "real"))
    long, settings = _of_one_place(long, sides, shape.others)

    row_bands = _bands(long, shape.at_risk, given, "row")
    column_bands = _bands(long, shape.met, given, "column")
    if differing := listing(band.label for band in sorted({*row_bands} ^ {*column_bands})):
        problem = f"the rows and the columns must have the same bands, but differ in {differing}"
        raise table.unreadable(problem)
    check_contiguous(table.source, row_bands)
    _check_cells(long, sides, settings, len(row_bands))

    matrix = long.sums(long.keys([shape.at_risk]), long.keys([shape.met]))
    bands = sorted(row_bands)
    rows = [row_bands.index(band) for band in bands]
    columns = [column_bands.index(band) for band in bands]
    return tuple(bands), matrix[rows][:, columns]


def _without_headings_and_totals(table: Table, shape: Shape) -> Long:
    """The cells that `where` chooses and that should hold contacts."""
    long = chosen_by_where(Long.of(table, shape.counts), shape.others)
    # Headings, and the header again, stand between stacked matrices.
    no_data = {"", *(column.name for column in shape.counts if is_written_age(column.name))}
    data_in_row = np.bincount(long.rows, long.holding(lambda cell: cell not in no_data))
    is_kept = data_in_row[long.rows] > 0
    is_kept &= ~long.having(shape.at_risk, is_total) & ~long.having(shape.met, is_total)
    has_band = long.having(shape.at_risk, bool)
    for dimension in shape.others:  # a grand total may stand in any column
        is_kept &= has_band | ~long.having(dimension, is_total)
    return long.keep(is_kept)


def _of_one_place(
    long: Long, sides: list[Dimension], others: list[Dimension]
) -> tuple[Long, list[Dimension]]:
    """One place's contacts, and the dimensions of the settings that are to be added.

    Where a table holds several matrices, their total is read, or their settings are added, or else
    the user must choose.
    """
    table = long.table
    settings: list[Dimension] = []
    while keys := long.telling_apart([*sides, *settings], others):
        key = min(keys, key=lambda dimension: _are_settings(long.held(dimension)))  # places first
        labels = long.held(key)
        totals = _totals(long, key, sides)
        if len(totals) == 1:
            table.note(f"of {listing(labels)} in {key.name!r}, read {totals[0]!r}.")
            long = long.only(key, totals)
        elif _are_settings(labels) or (key in long.listed and _may_be_settings(key)):
            table.note(f"added up the settings {listing(labels)}.")
            settings.append(key)
        else:
            problem = f"holds several matrices, by {key.name!r}: {listing(labels)}."
            if _may_be_settings(key):
                problem += " To add settings up, list them in contacts.where."
            raise ask_which(long, key, problem, labels)
    return long, settings


def _totals(long: Long, key: Dimension, sides: list[Dimension]) -> list[str]:
    """The labels that are named as totals or, among settings, that are the sum of the others."""
    labels = long.held(key)
    named = [label for label in labels if words(label) & _ALL_SETTINGS]
    if named or not _are_settings(labels):
        return named
    matrices = long.sums(long.keys([key]), long.keys(sides))
    sums = [labels[index] for index in find_totals(matrices)]
    return [label for label in sums if not words(label) & _SETTINGS]


def _are_settings(labels: list[str]) -> bool:
    known = [label for label in labels if words(label) & _SETTINGS]
    return len(known) >= max(2, len(labels) / 2)


def _may_be_settings(key: Dimension) -> bool:
    return not (key.is_time or key.says(vocabulary.COUNTRY | vocabulary.SEX))


def _bands(long: Long, side: Dimension, given: Sequence[str], what: str) -> list[AgeRange]:
    """The band of each of a side's labels, in the file's order. `what` is "row" or "column"."""
    table, labels = long.table, long.held(side)
    if given:
        if len(given) != len(labels):
            raise table.unreadable(f"{len(given)} bands are given, but the table has {len(labels)}")
        labels = _replaced(labels, given)
    ages = read_ages(table.source, labels)
    for label in labels:
        if label not in ages:
            raise table.unreadable(f"the {what} label {label!r} is not an age band")
    if len(set(ages.values())) < len(ages):
        raise table.unreadable(f"more than one {what} has the same band")
    return [ages[label] for label in labels]


def _replaced(labels: list[str], given: Sequence[str]) -> list[str]:
    """The given bands in place of the table's: by age if those are ages, and else by position."""
    if not all(map(is_written_age, labels)):
        return list(given)
    if set(map(parse_age, labels)) == set(map(parse_age, given)):
        return labels
    youngest_first = sorted(labels, key=lambda label: parse_age(label) or ())
    return [given[youngest_first.index(label)] for label in labels]


def _check_cells(long: Long, sides: list[Dimension], settings: list[Dimension], bands: int) -> None:
    """Each pair of bands has at most one number in each setting, and not all are zero."""
    table = long.table
    long.check_numbers()
    long.check_not_shifted()
    repeat = first_true(pd.Index(long.keys([*sides, *settings])).duplicated())
    if repeat is not None:
        pair = " with ".join(long.label(side, repeat) for side in sides)
        raise table.unreadable(f"more than one row or column gives {pair}", long.row(repeat))
    if not long.values.any():
        raise table.error("every contact is zero, so nothing can spread. Give daily contacts.")
    if absent := bands**2 * long.count(settings) - len(long):
        table.note(f"{absent:,} pairs of bands have no row, and are read as having no contacts.")
