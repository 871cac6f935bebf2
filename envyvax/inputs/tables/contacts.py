"""Read the daily contacts between age bands: a matrix, or a row for each pair of bands."""

import re
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.bands import check_contiguous, given_bands, read_ages
from envyvax.inputs.tables.cells.column import first_true
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import is_total, words
from envyvax.inputs.tables.guess.age_columns import ages_across, has_ages, stacked_headings
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.keys import is_key
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.proposing import read_table
from envyvax.inputs.tables.guess.sums import find_totals
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.guess.where import ask_which, chosen_by_where
from envyvax.model.age_labels import parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Floats
from envyvax.text import listing

Matrix = tuple[tuple[AgeRange, ...], Floats]

_EXPECTED = Expected(
    "the header age,0-19,20-64,65+ and a row for each band, such as 0-19,7.9,5.1,0.3", has_ages
)
_CONVENTIONS = {  # those of Prem et al. (2017) and of Mistry et al. (2021)
    16: [*(f"{age}-{age + 4}" for age in range(0, 75, 5)), "75+"],
    85: [*map(str, range(84)), "84+"],
}
_SETTINGS = words("""home household households work workplace school schools other others community
    leisure transport otherplace domicile travail école hogar trabajo escuela arbeit schule
    haushalt casa lavoro scuola trabalho escola thuis werk""")
_PARTICIPANT = words("participant contactor respondent répondant participante teilnehmer ego")
_AT_RISK = _PARTICIPANT | words("part individual from row i")
_MET = words("contact contacts contactee cotactee contacted contacto kontakt cnt alter to column j")
_SUMMARIES = words("lower upper low high sd se ci var variance n participants population")


class _Pairs(NamedTuple):
    counts: list[Column]
    at_risk: Dimension
    met: Dimension
    others: list[Dimension]


def read_contacts(choice: TableChoice, ages: Sequence[str] | None = None) -> Matrix:
    """The bands, youngest first, and the contacts of a person in each row with each column.

    `ages` are the bands of a table that has no labels.
    """
    return read_table(choice, _EXPECTED, lambda table: _read(table, ages or None))


def _read(table: Table, ages: Sequence[str] | None) -> Matrix:
    given = ages and given_bands(table.source, ages)
    counts, at_risk, met, others = _long(table) or _square(table, given)
    long = chosen_by_where(Long.of(table, counts), others)
    # Headings, and the header again, stand between stacked matrices.
    unfilled = {"", *filter(is_written_age, (each.name for each in counts))}
    is_kept = (np.bincount(long.rows, ~long.holding(unfilled.__contains__)) > 0)[long.rows]
    is_kept &= ~long.having(at_risk, is_total) & ~long.having(met, is_total)
    for each in others:  # a grand total may stand in any column
        is_kept &= ~long.having(each, is_total) | long.having(at_risk, bool)
    long = long.keep(is_kept)
    long = long.parsed(table.decimal_mark(long.written(), "real"))
    long, added = _one_place(long, [at_risk, met], others)
    rows, columns = _bands(long, at_risk, given, "row"), _bands(long, met, given, "column")
    if differing := listing(age.label for age in sorted({*rows} ^ {*columns})):
        problem = f"the rows and the columns must have the same bands, but differ in {differing}"
        raise table.unreadable(problem)
    check_contiguous(table.source, rows)
    _check_cells(long, [at_risk, met], added, len(rows))
    matrix = long.sums(long.keys([at_risk]), long.keys([met]))
    order = [sorted(range(len(side)), key=side.__getitem__) for side in (rows, columns)]
    return tuple(sorted(rows)), matrix[np.ix_(*order)]


def _long(table: Table) -> _Pairs | None:
    """A table with two columns of ages."""
    sides = [each for each in table.columns if len(each.distinct) > 1 and _holds_ages(each)]
    if len(sides) != 2 or ages_across(table.columns):
        return None
    merits = [each.says(_AT_RISK) - each.says(_MET) for each in sides]
    at_risk, met = sides[::-1] if merits[1] > merits[0] else sides
    if merits[0] == merits[1]:
        table.note(f"{at_risk.name!r} is read as the age of the person who has the contacts.")
    rest = [each for each in table.columns if each not in sides]
    counts = [each for each in rest if each.is_numeric and not (each.is_time or is_key(each))]
    matrices = len(table.lines) / len(at_risk.distinct) ** 2  # a key, such as a wave, has no more
    counts = [each for each in counts if not 1 < len(each.distinct) <= matrices] or counts
    likely = [each for each in table.chosen_columns() if each in rest]
    likely = likely or [e for e in counts if not e.says(_SUMMARIES) or e.says(_MET)] or counts
    if not likely:
        raise table.unreadable("found no column of contacts")
    if left_out := [each.name for each in counts if each not in likely]:
        table.note(f"left out the columns {listing(left_out)}.")
    header = Dimension.of_header({each: each.name for each in likely})
    return _Pairs(likely, at_risk, met, [*(e for e in rest if e not in (*counts, *likely)), header])


def _holds_ages(column: Column) -> bool:
    is_titled = column.says(vocabulary.AGE | _AT_RISK | _MET) and all(map(parse_age, column.sample))
    repeats = len(column.distinct) ** 2 <= len(column.codes)
    return column.mostly(is_written_age) or (is_titled and repeats)


def _square(table: Table, bands: Sequence[str] | None) -> _Pairs:
    """A matrix, or several. A side with no labels takes the other's, or the given or usual ones."""
    if table.choice.column is not None:
        raise table.error("a matrix is read whole. Leave out contacts.column.")
    across = ages_across(table.columns)
    rest = [each for each in table.columns if each not in across]
    counts = [*across] or [each for each in rest if each.is_numeric and not each.is_index]
    rest = [each for each in rest if each not in counts]
    label = next((e for test in (is_written_age, parse_age) for e in rest if e.mostly(test)), None)
    rest = [each for each in rest if each is not label]
    spare = [each.name for each in rest if each.is_numeric and each.position > counts[0].position]
    table.leave_out("the columns that name no band", (e for e in spare if not is_total(e)))
    others: list[Dimension] = [each.filled_down() for each in rest]
    titles = [split.label for split in across.values()]
    # Numbers that only count the rows or the columns are no ages.
    if label and label.numbers_rows and (not titles or len(titles) in _CONVENTIONS):
        label = None
    if not label and titles == [*map(str, range(len(titles)))] and len(titles) in _CONVENTIONS:
        titles = []
    down = [each for each in label.distinct if parse_age(each)] if label else []
    titles = titles or down or [*(bands or _conventional(table, len(counts)))]
    if len(titles) != len(counts):
        raise table.unreadable(f"has {len(titles)} bands, but {len(counts)} columns of numbers")
    at_risk = label or _like_header(table, counts, [*dict.fromkeys(titles)])
    if headings := stacked_headings(table, at_risk, others, counts[0]):
        others.append(headings)
    met = Dimension.of_header(dict(zip(counts, titles, strict=True)))
    whose = {each: " ".join(across[each].whose) if across else "" for each in counts}
    if _is_turned(label.name if label else "", counts[0].name):
        table.note("the titles put the participants across the top, so the matrix is transposed.")
        at_risk, met = met, at_risk
    return _Pairs(counts, at_risk, met, [*others, Dimension.of_header(whose, "the header")])


def _is_turned(corner: str, title: str) -> bool:
    """A corner such as "contact \\ participant" names the side and then the top."""
    side, *top = re.split(r"[\\/]", corner)
    is_said = words(" ".join([*top, title])) & _PARTICIPANT and words(side) & _MET
    return bool(is_said) and not words(side) & _PARTICIPANT


def _conventional(table: Table, width: int) -> list[str]:
    if not (bands := _CONVENTIONS.get(width)):
        raise table.unreadable(f"the first of {width} columns is not an age band, nor is any title")
    table.note(
        f"has no labels, so it is read with the conventional bands {listing(bands[:2])}, ..., "
        f"{listing(bands[-2:])}. contacts.ages gives others."
    )
    return bands


def _like_header(table: Table, counts: list[Column], titles: list[str]) -> Dimension:
    """Label the rows of numbers as the columns are. A first row of 1, 2, 3 is a header."""
    rows = np.flatnonzero(counts[0].passing(is_number)).tolist()
    if [each.cell(0) for each in counts] == [str(at + 1) for at in range(len(counts))]:
        rows = rows[len(rows) % len(titles) == 1 :]
    if len(rows) % len(titles):
        raise table.unreadable(f"has {len(titles)} bands, but {len(rows)} rows of numbers")
    cells = dict(zip(rows, cycle(titles), strict=False))
    return Dimension.of_cells("age", [cells.get(row, "Total") for row in range(len(table.lines))])


def _one_place(
    long: Long, sides: list[Dimension], others: list[Dimension]
) -> tuple[Long, list[Dimension]]:
    """One place's contacts, and the dimensions of the settings that are to be added."""
    table = long.table
    added: list[Dimension] = []
    while keys := long.telling_apart([*sides, *added], others):
        key = min(keys, key=lambda each: _are_settings(long.held(each)))
        labels = long.held(key)
        totals = [label for label in labels if words(label) & vocabulary.TOTAL - {"t"}]
        if not totals and _are_settings(labels):
            sums = long.sums(long.keys([key]), long.keys(sides))
            totals = [labels[at] for at in find_totals(sums) if not words(labels[at]) & _SETTINGS]
        if len(totals) == 1:
            table.note(f"of {listing(labels)} in {key.name!r}, read {totals[0]!r}.")
            long = long.only(key, totals)
        elif _are_settings(labels) or (key in long.listed and _may_be_settings(key)):
            table.note(f"added up the settings {listing(labels)}.")
            added.append(key)
        else:
            problem = f"holds several matrices, by {key.name!r}: {listing(labels)}."
            problem += " To add settings up, list them in contacts.where." * _may_be_settings(key)
            raise ask_which(long, key, problem, labels)
    return long, added


def _are_settings(labels: list[str]) -> bool:
    return sum(bool(words(label) & _SETTINGS) for label in labels) >= max(2, len(labels) / 2)


def _may_be_settings(key: Dimension) -> bool:
    return not (key.is_time or key.says(vocabulary.COUNTRY | vocabulary.SEX))


def _bands(long: Long, side: Dimension, given: Sequence[str] | None, kind: str) -> list[AgeRange]:
    """The band of each label, in the file's order."""
    table, labels = long.table, long.held(side)
    if given and len(given) != len(labels):
        raise table.unreadable(f"{len(given)} bands are given, but the table has {len(labels)}")
    if given and not all(map(is_written_age, labels)):
        labels = [*given]
    elif given and {*map(parse_age, labels)} != {*map(parse_age, given)}:
        by_age = sorted(labels, key=lambda label: parse_age(label) or ())
        labels = [given[by_age.index(label)] for label in labels]
    ages = read_ages(table.source, labels)
    if unread := [label for label in labels if label not in ages]:
        raise table.unreadable(f"the {kind} label {unread[0]!r} is not an age band")
    if len(set(ages.values())) < len(ages):
        raise table.unreadable(f"more than one {kind} has the same band")
    return [ages[label] for label in labels]


def _check_cells(long: Long, sides: list[Dimension], added: list[Dimension], bands: int) -> None:
    table = long.table
    long.check_numbers()
    long.check_not_shifted()
    if (at := first_true(pd.Index(long.keys([*sides, *added])).duplicated())) is not None:
        pair = " with ".join(long.label(side, at) for side in sides)
        raise table.unreadable(f"more than one row or column gives {pair}", long.row(at))
    if not long.values.any():
        raise table.error("every contact is zero, so nothing can spread. Give daily contacts.")
    if absent := bands**2 * long.count(added) - len(long):
        table.note(f"{absent:,} pairs of bands have no row, and are read as having no contacts.")
