"""Break a population table into series: one count per group, for one place, year and sex."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from envyvax.inputs.tables import words as vocabulary
from envyvax.inputs.tables.dates import is_date
from envyvax.inputs.tables.layout import has_ages_across, is_written_age, split_age_header
from envyvax.inputs.tables.numbers import is_missing, is_number, is_year
from envyvax.inputs.tables.table import Column, Table, filled_down
from envyvax.inputs.tables.words import is_only, is_total, words
from envyvax.model.age_labels import parse_age

_KEY_WORDS = vocabulary.CODE | vocabulary.REMARK
_COUNT_WORDS = vocabulary.PEOPLE | vocabulary.TOTAL | vocabulary.MALE | vocabulary.FEMALE
_FEWEST_UNNAMED_AGES = 15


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


def has_ages(table: Table) -> bool:
    return _age_level(table) is not None or _age_column(table.columns) is not None


def find_series(table: Table) -> tuple[Table, list[Series], list[str]]:
    """The rows that `where` keeps, their series, and the values of `where` that no row holds."""
    level = _age_level(table)
    return _series_down(table) if level is None else _series_across(table, level)


def _age_level(table: Table) -> int | None:
    """The row of the header that holds ages, if one does."""
    headers = [column.header for column in table.columns if column.header]
    return next(
        (at for at, row in enumerate(zip(*headers, strict=True)) if has_ages_across(row)), None
    )


def _series_across(table: Table, level: int) -> tuple[Table, list[Series], list[str]]:
    headed = [column for column in table.columns if column.header]
    split = {column.position: split_age_header(column.header[level]) for column in headed}
    aged = [at for at, (_, label) in split.items() if parse_age(label)]
    counted = [
        at
        for at, (_, label) in split.items()
        if aged[0] <= at <= aged[-1]
        or is_total(label)
        or (at > aged[-1] and table.columns[at].is_numeric and any(map(str.isdigit, label)))
        or words(label) & {"open"}
    ]
    table = _fill_merged(table, [each for each in table.columns[: aged[0]] if not each.is_numeric])
    described = [column for column in table.columns if column.position not in counted]
    table, absent = table.select(table.choice.where, described)
    blocks = defaultdict(list)
    for at in counted:
        header = table.columns[at].header
        text = " ".join(filter(None, (*header[:level], split[at][0], *header[level + 1 :])))
        blocks[text].append(table.columns[at])
    blocks_with_ages = {
        text: block
        for text, block in blocks.items()
        if any(each.position in aged for each in block)
    }
    rows = [
        row
        for row in range(len(table.lines))
        if any(is_number(table.columns[at].cells[row]) for at in aged)
    ]
    table = table.keep(rows)
    described = [table.columns[column.position] for column in described]
    keys = table.splitting([""] * len(rows), described)
    labels = {text: [split[each.position][1] for each in block] for text, block in blocks.items()}
    columns = {text: [table.columns[each.position] for each in blocks[text]] for text in blocks}
    series = [
        Series(
            (*_row_facets(keys, row), Facet("column", "", text)), labels[text], columns[text], [row]
        )
        for row in range(len(rows))
        for text in blocks_with_ages
    ]
    return table, series, absent


def _series_down(table: Table) -> tuple[Table, list[Series], list[str]]:
    label = _label_column(table)
    at = label.position
    table = _fill_merged(table, [each for each in table.columns if not each.is_numeric], label)
    others = [column for column in table.columns if column.position != at]
    counts = [column.position for column in _count_columns(table, table.columns[at], others)]
    described = [
        column
        for column in others
        if column.position not in counts and (not column.is_numeric or _is_key(column, label))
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
                Series((*facets, Facet("column", "", column.name)), labels, [column], block)
                for column in (table.columns[position] for position in counts)
                if any(is_number(column.cells[row]) for row in block) or len(rows_by_key) == 1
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


def _age_column(columns: list[Column]) -> Column | None:
    def merit(column: Column) -> tuple[bool, int, int]:
        ages = {age for cell in column.sample if (age := parse_age(cell))}
        written = sum(map(is_written_age, column.sample))
        counts_up = len(ages) >= max(_FEWEST_UNNAMED_AGES, 0.9 * len(column.sample))
        named = column.says(vocabulary.AGE) and len(ages) > len(column.sample) / 2
        unnamed = counts_up and "0" in column.distinct and columns.index(column) == 0
        if unnamed and any(
            not each.is_numeric and len(each.distinct) >= len(ages) for each in columns
        ):
            unnamed = False  # these are row numbers beside names
        return written >= max(1, len(column.sample) / 4) or named or unnamed, written, len(ages)

    best = max(columns, key=merit)
    return best if merit(best)[0] else None


def _label_column(table: Table) -> Column:
    chosen = [each for each in table.chosen_columns() if not each.is_numeric and each.sample]
    ages = _age_column(table.columns)
    if chosen:
        return chosen[0]
    if ages:
        for other in table.columns:
            written = {parse_age(cell) for cell in other.sample if is_written_age(cell)}
            if (
                written
                and other.name == ages.name
                and not written & set(map(parse_age, ages.sample))
            ):
                raise table.too_odd("the ages run down two columns, side by side")
    texts = [
        column
        for column in table.columns
        if column.sample and not column.is_numeric and not is_date(column.sample[0])
        if not any(column.spellings(value) for value in table.choice.where)
    ]
    if not texts and not ages:
        raise table.too_odd("found no ages and no names of groups")
    named = max(texts, key=_merit_as_names, default=None)
    if ages is None or (named and _names_beside_ages(named, ages)):
        return named or texts[0]
    return ages


def _merit_as_names(column: Column) -> tuple[bool, bool, int]:
    is_name = not column.says(_KEY_WORDS)
    return is_name, column.says(vocabulary.GROUP) and len(column.distinct) > 1, len(column.distinct)


def _names_beside_ages(names: Column, ages: Column) -> bool:
    """True of "Nurses, 18-64", where the ages only describe a named group."""
    return (
        names.position < ages.position
        and is_only(names.name, vocabulary.GROUP, vocabulary.LINK | {"name"})
        and len(names.distinct) > len(set(filter(parse_age, ages.distinct)))
    )


def _count_columns(table: Table, label: Column, others: list[Column]) -> list[Column]:
    """The columns that may count people, as opposed to years, codes and descriptions."""
    chosen = table.chosen_columns()
    if named := [each for each in others if each.position in {one.position for one in chosen}]:
        return named
    numeric = [column for column in others if column.is_numeric]
    if values := [column for column in numeric if is_only(column.name, vocabulary.VALUE)]:
        return values
    counts = [column for column in numeric if not _is_key(column, label)]
    if not counts:
        raise table.too_odd(f"found no counts of people beside {label.name!r}")
    return counts


def _is_key(column: Column, label: Column) -> bool:
    if column.says(vocabulary.CODE) or is_only(column.name, vocabulary.SEX | vocabulary.TIME):
        return True
    if column.says(_COUNT_WORDS - {"no", "number"}) or is_year(column.name):
        return False
    if column.says(vocabulary.AGE | vocabulary.REMARK) or all(map(is_year, column.sample)):
        return True
    numbers = [cell for cell in column.distinct if cell.isdecimal()]
    if len(numbers) > 2 and numbers == [str(int(numbers[0]) + n) for n in range(len(numbers))]:
        return int(numbers[0]) <= 1
    comes_with_every_group = len(column.distinct) * len(label.distinct) <= 1.2 * len(column.cells)
    return comes_with_every_group and column.position < label.position


def _stacked_blocks(
    table: Table, label: Column, count: int, rows: list[int], may_stack: bool
) -> list[tuple[list[Facet], list[int]]]:
    """Split tables that lie one under another, each under a heading that the others lack."""
    cells = table.columns[count].cells
    aged = [row for row in rows if may_stack and parse_age(label.cells[row])]
    firsts = [row for row in aged if label.cells[row] == label.cells[aged[0]]]
    if len(firsts) < 2:
        return [([], rows)]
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
    if len(set(headings)) < len(headings):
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
