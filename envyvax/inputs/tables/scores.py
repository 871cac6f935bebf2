"""Read each counselor's score for each group: a row for each group, a column for each counselor."""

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

Scores = dict[str, float]  # by group

_EXPECTED = Expected(
    "the header group,first counselor,second counselor and rows such as 65+,10,2",
    lambda table: len(table.columns) > 2,
)
_TITLES_OF_GROUPS = vocabulary.AGE | vocabulary.GROUP | {"name"}
_TITLES_OF_SUMMARIES = vocabulary.SUM | vocabulary.MEAN
_ROUNDING_IN_PRINT = 0.05  # of the largest sum


def read_scores(choice: TableChoice) -> dict[str, Scores]:
    """Scores by counselor and then by group, both in the file's order."""
    return read_table(choice, _EXPECTED, _read)


def _read(table: Table) -> dict[str, Scores]:
    table = _with_chosen_rows(table)
    groups = _column_of_groups(table)
    counselors = _columns_of_scores(table, groups)
    row_of_group = _row_of_each_group(table, groups, _scored_rows(table, groups, counselors))

    long = Long.of(table, counselors)
    long = long.keep(np.isin(long.rows, list(row_of_group.values())))
    long = long.parsed(table.decimal_mark(long.cells.held(), "real"))
    long.check_numbers()
    long.check_not_shifted()
    is_percentage = long.holding(lambda cell: cell.endswith("%"))
    values = np.where(is_percentage, long.values / 100, long.values)

    scores = {}
    by_counselor = values.reshape(len(row_of_group), len(counselors)).T.tolist()
    for name, numbers in zip(_names(counselors), by_counselor, strict=True):
        scores[name] = dict(zip(row_of_group, numbers, strict=True))
    return _without_summaries(table, scores)


def _with_chosen_rows(table: Table) -> Table:
    """Only the rows that `where` chooses."""
    rows = chosen_by_where(Long.of(table, table.columns[:1]), table.columns).rows
    return replace(
        table,
        columns=[column.recoded(column.codes[rows]) for column in table.columns],
        lines=table.lines[rows],
    )


def _column_of_groups(table: Table) -> Column:
    """The first column of the likeliest sort that the table has."""
    texts = [column for column in table.columns if column.is_text]
    titled = [column for column in table.columns if column.is_titled(_TITLES_OF_GROUPS)]
    likeliest_first = [
        *(column for column in table.chosen_columns() if column in texts),
        *(column for column in titled if column in texts),
        *(column for column in titled if column.says(vocabulary.AGE)),
        *(column for column in texts if len(set(column.cells)) == len(column.cells)),
        *texts,
        *table.columns,
    ]
    return likeliest_first[0]


def _columns_of_scores(table: Table, groups: Column) -> list[Column]:
    """Those that `column` names, or else all that hold numbers. Each needs a title of its own."""
    counselors = [column for column in table.chosen_columns() if column is not groups]
    if not counselors:
        left_out = []
        for column in table.columns:
            if column is groups:
                continue
            is_chosen_by_where = bool(table.choice.where) and len(column.distinct) == 1
            if _holds_scores(column, groups):
                counselors.append(column)
            elif not is_chosen_by_where:
                left_out.append(column.name)
        table.leave_out("the columns that hold no scores", left_out)
    if not counselors or not all(any(column.header) for column in counselors):
        raise table.unreadable("every column of scores needs a counselor's name above it")
    names = [column.name for column in counselors]
    for name in names:
        if names.count(name) > 1:
            raise table.error(f"two columns are called {name!r}. Give each counselor its own name.")
    return counselors


def _holds_scores(column: Column, groups: Column) -> bool:
    """Any numbers do, but for the row numbers, codes and years that stand before the groups."""
    if not column.is_numeric and not any(map(is_number, column.sample)):
        return False
    if column.position > groups.position:
        return True
    cells = [cell for cell in column.cells if cell]
    from_zero = [str(number) for number in range(len(cells) + 1)]
    numbers_rows = cells in (from_zero[:-1], from_zero[1:])
    return not numbers_rows and not column.says(vocabulary.CODE | vocabulary.TIME)


def _names(counselors: list[Column]) -> list[str]:
    """The last row of the header, unless it takes the rows above to tell counselors apart."""
    lowest = [column.header[-1] for column in counselors]
    if all(lowest) and len(set(lowest)) == len(lowest):
        return lowest
    return [column.name for column in counselors]


def _scored_rows(table: Table, groups: Column, counselors: list[Column]) -> list[int]:
    """The rows of groups: not headings, totals or the header again. An age must have its scores."""
    rows = []
    for row, name in enumerate(groups.cells):
        has_scores = any(column.cells[row] for column in counselors)
        is_header = all(column.cells[row] == column.name for column in (groups, *counselors))
        if is_header or not (name or has_scores):
            continue
        if not name:
            raise table.error("these scores have no group. Name it, or delete the row.", row)
        if not has_scores and not is_written_age(name):
            table.note(f"{name!r} has no scores, and is left out.", row)
        elif is_total(name) and len(groups.cells) > 1:
            table.remark(f"{name!r} is a total, not a group, and is left out.", row)
        else:
            rows.append(row)
    if not rows:
        raise table.unreadable("found no groups")
    return rows


def _row_of_each_group(table: Table, groups: Column, rows: list[int]) -> dict[str, int]:
    """Ages get their usual labels, unless names stand among them. Bare numbers need a title."""
    names = [groups.cell(row) for row in rows]
    if not groups.is_numeric or groups.says(vocabulary.AGE):
        ages = read_ages(table.source, names)
        if all(name in ages for name in names):
            names = [ages[name].label for name in names]
    row_of_group: dict[str, int] = {}
    for name, row in zip(names, rows, strict=True):
        if name in row_of_group:
            raise table.error(
                f"{name!r} is also on row {table.lines[row_of_group[name]]}. Give each group one "
                f"row, or choose rows with {table.key}.where.",
                row,
            )
        row_of_group[name] = row
    return row_of_group


def _without_summaries(table: Table, scores: dict[str, Scores]) -> dict[str, Scores]:
    """Leave out a total or mean of the other columns, and note those that may be no scores."""
    groups = next(iter(scores.values()))
    if all(map(is_written_age, scores)) and not any(map(is_written_age, groups)):
        raise table.unreadable("the ages run across the header, so swap the rows and the columns")
    for name in list(scores):
        others = [scores[other] for other in scores if other != name]
        if words(name) & vocabulary.RANK:
            table.note(f"{name!r} is read as scores: higher comes first. Reverse it if 1 is first.")
        elif table.choice.column or len(others) < 2:
            continue
        elif is_only(name, _TITLES_OF_SUMMARIES) and _sums_up(scores[name], others):
            table.note(f"{name!r} only sums up the other columns, and is left out.")
            del scores[name]
        elif is_only(name, _TITLES_OF_SUMMARIES | vocabulary.PEOPLE):
            remedy = f"If it is none, list the others in {table.key}.column."
            table.note(f"{name!r} is read as a guideline. {remedy}")
    return scores


def _sums_up(summary: Scores, others: list[Scores]) -> bool:
    """Whether a column is the sum or the mean of the others, as rounded for print."""
    sums = np.sum([list(scores.values()) for scores in others], axis=0)
    stated = np.array(list(summary.values()))
    allowed = _ROUNDING_IN_PRINT * sums.max()
    is_sum = (abs(stated - sums) <= allowed).all()
    is_mean = (abs(stated * len(others) - sums) <= allowed).all()
    return bool(is_sum or is_mean)
