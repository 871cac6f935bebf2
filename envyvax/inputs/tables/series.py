"""Break a population table into series: one count per group, for one place, year and sex."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.population_columns import (
    count_columns,
    groups_across,
    is_key,
    label_column,
)
from envyvax.inputs.tables.table import Column, Table, filled_down
from envyvax.inputs.tables.words import is_total
from envyvax.model.age_labels import parse_age


class Facet(NamedTuple):
    """One thing that sets a series apart: the setting that chooses by it, its name and its text."""

    setting: str
    name: str
    text: str


class Entry(NamedTuple):
    label: str
    column: Column
    row: int

    @property
    def cell(self) -> str:
        return self.column.cells[self.row]


@dataclass(frozen=True)
class Series:
    """Either several rows of one column, or several columns of one row, each with its label."""

    facets: tuple[Facet, ...]
    labels: Sequence[str]
    columns: Sequence[Column]
    rows: Sequence[int]

    def entries(self) -> Iterator[Entry]:
        cells = ((column, row) for column in self.columns for row in self.rows)
        return (Entry(label, *cell) for label, cell in zip(self.labels, cells, strict=True))


def find_series(table: Table) -> tuple[Table, list[Series], list[str]]:
    """The rows that `where` keeps, their series, and the values of `where` that no row holds."""
    across = groups_across(table)
    return _series_across(table, across) if across else _series_down(table)


def _series_across(
    table: Table, across: dict[int, tuple[str, str]]
) -> tuple[Table, list[Series], list[str]]:
    outer = [column for column in table.columns[: min(across)] if not column.is_numeric]
    table = _fill_merged(table, outer)
    described = [at for at in range(len(table.columns)) if at not in across]
    table, absent = table.select(table.choice.where, [table.columns[at] for at in described])
    counted = [table.columns[at].cells for at in across]
    rows = range(len(table.lines))
    table = table.keep([row for row in rows if any(is_number(cells[row]) for cells in counted)])
    keys = table.splitting([""] * len(table.lines), (table.columns[at] for at in described))
    blocks = defaultdict(list)
    for at, (whose, label) in across.items():
        blocks[whose].append((label, table.columns[at]))
    parts = [
        (Facet("column", "", whose), [label for label, _ in block], [each for _, each in block])
        for whose, block in blocks.items()
        if len(block) > 1
    ]
    series = [
        Series((*_row_facets(keys, row), facet), labels, columns, [row])
        for row in range(len(table.lines))
        for facet, labels, columns in parts
    ]
    return table, series, absent


def _series_down(table: Table) -> tuple[Table, list[Series], list[str]]:
    label = label_column(table)
    at = label.position
    table = _fill_merged(table, [each for each in table.columns if not each.is_numeric], label)
    others = [column for column in table.columns if column.position != at]
    counts = [column.position for column in count_columns(table, table.columns[at])]
    described = [
        column
        for column in others
        if column.position not in counts and (not column.is_numeric or is_key(column, label))
    ]
    table, absent = table.select(table.choice.where, described)
    label = table.columns[at]
    keys = table.splitting(label.cells, (table.columns[each.position] for each in described))
    keys = [key for key in keys if _splits_groups(key, label)]
    rows_by_key = defaultdict(list)
    for row, key in enumerate(zip(label.cells, *(column.cells for column in keys), strict=True)):
        rows_by_key[key[1:]].append(row)
    series = []
    for rows in rows_by_key.values():
        for heading, block in _stacked_blocks(table, label, counts[0], rows, len(rows_by_key) == 1):
            labels = [label.cells[row] for row in block]
            facets = (*_row_facets(keys, block[0]), *heading)
            series += [
                Series(
                    (*facets, Facet("column", "", table.unique_name(column))),
                    labels,
                    [column],
                    block,
                )
                for column in (table.columns[position] for position in counts)
            ]
    return table, series, absent


def _splits_groups(key: Column, label: Column) -> bool:
    """False of a column that differs only between rows that are no groups, such as subtotals."""
    seen: dict[str, str] = {}
    return any(
        seen.setdefault(name, cell) != cell
        for name, cell in zip(label.cells, key.cells, strict=True)
        if name and not is_total(name)
    )


def _row_facets(keys: list[Column], row: int) -> list[Facet]:
    return [Facet("where", key.name, key.cells[row]) for key in keys]


def _fill_merged(table: Table, columns: list[Column], label: Column | None = None) -> Table:
    """Repeat the place or sex that is written only on the first of its rows."""
    for column in columns:
        is_outer = label is None or column.position < label.position
        if column is label:  # in a table with a row per sex, the age may be the merged one
            is_outer = any(each.says(vocabulary.SEX) for each in columns[columns.index(label) :])
        if is_outer and "" in column.cells and not column.says(vocabulary.REMARK):
            table = table.with_cells(column, filled_down(column.cells))
    return table


def _stacked_blocks(
    table: Table, label: Column, count: int, rows: list[int], may_stack: bool
) -> list[tuple[list[Facet], list[int]]]:
    """Split tables that lie one under another, each under a heading that the others lack."""
    cells = table.columns[count].cells
    aged = [row for row in rows if may_stack and parse_age(label.cells[row])]
    firsts = [row for row in aged if label.cells[row] == label.cells[aged[0]]]
    if len(firsts) < 2:
        return [([], rows)]
    for row in rows:
        if label.cells[row] == label.name and cells[row] not in table.columns[count].header:
            raise table.too_odd("another table begins here, with other columns", row)
    lasts = [*(aged[aged.index(first) - 1] for first in firsts[1:]), rows[-1]]
    above = [
        [each.cells[row] for row in range(last + 1, first) for each in table.columns[::-1]]
        for last, first in zip([-1, *lasts], firsts, strict=False)
    ]
    above[0] = [*table.notes, *(part for each in table.columns for part in each.header), *above[0]]
    common = set.intersection(*map(set, above))
    headings = [
        next((text for text in texts[::-1] if text not in common and _is_heading(text)), "")
        for texts in above
    ]
    if len(set(headings)) < len(headings) or not all(headings[1:]):
        return [([], rows)]
    # A total belongs to the block that it touches: the one above, unless totals come first.
    leading = any(is_number(cells[row]) for row in range(firsts[0]))
    edges = [0, *([last + 1 for last in lasts[:-1]] if leading else firsts[1:]), len(rows)]
    return [
        ([Facet("where", "the headings", heading)], rows[start:stop])
        for heading, start, stop in zip(headings, edges, edges[1:], strict=False)
    ]


def _is_heading(text: str) -> bool:
    return not is_missing(text) and (is_year(text) or not is_number(text))
