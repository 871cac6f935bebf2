"""Read each counselor's score for each group."""

from dataclasses import replace

import numpy as np

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.bands import read_ages
from envyvax.inputs.tables.cells.numbers import is_number
from envyvax.inputs.tables.cells.words import is_only, is_total, words
from envyvax.inputs.tables.guess.dimensions import Column
from envyvax.inputs.tables.guess.long import Long
from envyvax.inputs.tables.guess.proposing import read_table
from envyvax.inputs.tables.guess.table import Expected, Table
from envyvax.inputs.tables.guess.where import chosen_by_where

_EXPECTED = Expected(
    "the header group,first counselor,second counselor and rows such as 65+,10,2",
    lambda table: len(table.columns) > 2,
)
_LABEL_WORDS = vocabulary.AGE | vocabulary.GROUP | {"name"}
_SUMMARY_WORDS = vocabulary.SUM | vocabulary.MEAN

Scores = dict[str, float]


def read_scores(choice: TableChoice) -> dict[str, Scores]:
    """Scores by counselor and then by group, both in the file's order."""
    return read_table(choice, _EXPECTED, _read)


def _read(table: Table) -> dict[str, Scores]:
    rows = chosen_by_where(Long.of(table, table.columns[:1]), table.columns).rows
    columns = [each.recoded(each.codes[rows]) for each in table.columns]
    shifted = np.flatnonzero(np.isin(rows, table.shifted)).tolist()
    table = replace(table, columns=columns, lines=table.lines[rows], shifted=shifted)
    label = _label_column(table)
    counselors = _counselors(table, label)
    groups = _groups(table, label, _group_rows(table, label, counselors))
    long = Long.of(table, counselors)
    long = long.keep(np.isin(long.rows, [*groups.values()]))
    long = long.parsed(table.decimal_mark(long.written(), "real"))
    long.check_numbers()
    long.check_not_shifted()
    values = long.values / np.where(long.holding(lambda cell: cell.endswith("%")), 100, 1)
    scores = {
        _name(each, counselors): dict(zip(groups, column, strict=True))
        for each, column in zip(counselors, values.reshape(len(groups), -1).T.tolist(), strict=True)
    }
    return _guidelines_alone(table, scores)


def _groups(table: Table, label: Column, rows: list[int]) -> dict[str, int]:
    """Each group's row. Ages get their usual labels, unless names stand among them."""
    names = [*map(label.cell, rows)]
    ages = (
        read_ages(table.source, names) if not label.is_numeric or label.says(vocabulary.AGE) else {}
    )
    if ages.keys() >= {*names}:
        names = [ages[name].label for name in names]
    groups: dict[str, int] = {}
    for name, row in zip(names, rows, strict=True):
        if (earlier := groups.setdefault(name, row)) != row:
            problem = f"{name!r} is also on row {table.lines[earlier]}. Give each group one row"
            raise table.error(f"{problem}, or choose rows with {table.key}.where.", row)
    return groups


def _guidelines_alone(table: Table, scores: dict[str, Scores]) -> dict[str, Scores]:
    """Catch the columns that are numbers, and yet no guideline's scores."""
    groups = next(iter(scores.values()))
    if all(map(is_written_age, scores)) and not any(map(is_written_age, groups)):
        raise table.unreadable("the ages run across the header, so swap the rows and the columns")
    for name in list(scores):
        others = [other for other in scores if other != name]
        if words(name) & vocabulary.RANK:
            table.note(f"{name!r} is read as scores: higher comes first. Reverse it if 1 is first.")
        elif table.choice.column or len(others) < 2:
            continue
        elif is_only(name, _SUMMARY_WORDS) and _sums_up(scores[name], [scores[o] for o in others]):
            table.note(f"{name!r} only sums up the other columns, and is left out.")
            del scores[name]
        elif is_only(name, _SUMMARY_WORDS | vocabulary.PEOPLE):
            remedy = f"If it is none, list the others in {table.key}.column."
            table.note(f"{name!r} is read as a guideline. {remedy}")
    return scores


def _sums_up(summary: Scores, others: list[Scores]) -> bool:
    """Whether a column is the sum or the mean of the others, as rounded for print."""
    sums = np.sum([[*each.values()] for each in others], axis=0)
    stated = np.array([*summary.values()])
    return any((abs(stated * n - sums) <= 0.05 * sums.max()).all() for n in (1, len(others)))


def _name(column: Column, counselors: list[Column]) -> str:
    """The last row of the header, unless it takes the rows above to tell counselors apart."""
    last = [each.header[-1] for each in counselors]
    return column.header[-1] if all(last) and len(set(last)) == len(last) else column.name


def _label_column(table: Table) -> Column:
    texts = [column for column in table.columns if column.is_text]
    chosen = [column for column in table.chosen_columns() if column in texts]
    titled = [each for each in table.columns if each.is_titled(_LABEL_WORDS)]
    varied = [column for column in texts if len(set(column.cells)) == len(column.cells)]
    titled_texts = [column for column in titled if column in texts]
    titled_ages = [column for column in titled if column.says(vocabulary.AGE)]
    return (chosen or titled_texts or titled_ages or varied or texts or table.columns)[0]


def _counselors(table: Table, label: Column) -> list[Column]:
    counselors = [column for column in table.chosen_columns() if column is not label]
    if not counselors:
        others = [column for column in table.columns if column is not label]
        counselors = [
            column
            for column in others
            if any(map(is_number, column.sample)) or column.is_numeric
            if column.position > label.position or not _describes_rows(column)
        ]
        unused = [each for each in others if each not in counselors]
        varied = (each.name for each in unused if len(each.distinct) != 1 or not table.choice.where)
        table.leave_out("the columns that hold no scores", varied)
    if not counselors or not all(any(column.header) for column in counselors):
        raise table.unreadable("every column of scores needs a counselor's name above it")
    names = [column.name for column in counselors]
    if twice := [name for name in names if names.count(name) > 1]:
        raise table.error(f"two columns are called {twice[0]!r}. Give each counselor its own name.")
    return counselors


def _describes_rows(column: Column) -> bool:
    """True of the row numbers and years that stand before the groups' names."""
    numbers = [cell for cell in column.cells if cell]
    counted = [[str(first + index) for index in range(len(numbers))] for first in (0, 1)]
    return numbers in counted or column.says(vocabulary.CODE | vocabulary.TIME)


def _group_rows(table: Table, label: Column, counselors: list[Column]) -> list[int]:
    rows = []
    for row, name in enumerate(label.cells):
        cells = [column.cells[row] for column in counselors]
        is_header = all(each.cells[row] == each.name for each in (label, *counselors))
        if is_header or not (name or any(cells)):
            continue
        if not any(cells) and not is_written_age(name):
            table.note(f"{name!r} has no scores, and is left out.", row)
        elif is_total(name) and len(label.cells) > 1:
            table.note(f"{name!r} is a total, not a group, and is left out.", row)
        elif name:
            rows.append(row)
        else:
            raise table.error("these scores have no group. Name it, or delete the row.", row)
    if not rows:
        raise table.unreadable("found no groups")
    return rows
