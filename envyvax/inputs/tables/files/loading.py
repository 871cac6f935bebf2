"""Open a user's file, and pick its sheet and its table."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.text import read_text
from envyvax.inputs.tables.cells.words import same_text, stated_unit, words
from envyvax.inputs.tables.cells.workbook import WORKBOOK_MARKS, Workbook
from envyvax.inputs.tables.files.beside import side_by_side
from envyvax.inputs.tables.files.cutting import cut
from envyvax.inputs.tables.files.header import TOP_ROWS
from envyvax.inputs.tables.remedies import Settings, Undecided, with_remedies
from envyvax.inputs.tables.table import Layout, Table
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.text import listing, suggestion

Result = TypeVar("Result")

MAX_BYTES = 64_000_000
_OWN_SHEETS = ["Plan", "Groups", "About"]  # a run's plan.xlsx


def read_table(
    choice: TableChoice, layout: Layout, read: Callable[..., Result], **options: Any
) -> Result:
    """`read(table, **options)` for the chosen table. A refusal offers only what it has tried."""
    file = _File(choice, layout)

    def attempt(settings: Settings) -> tuple[Result, list[str]]:
        chosen = {name: value for name, value in settings.items() if name not in options}
        table = file.table(replace(choice, **chosen))
        given = {name: settings.get(name, value) for name, value in options.items()}
        return read(table, **given), table.assumptions

    try:
        result, assumptions = attempt({})
    except Undecided as problem:
        raise InputError(with_remedies(problem, choice, attempt)) from None
    for assumption in dict.fromkeys(assumptions):
        warn(assumption)
    return result


class _File:
    """Reads and cuts each sheet once, however many choices are tried."""

    def __init__(self, choice: TableChoice, layout: Layout) -> None:
        content = _content(choice)
        self._book = None
        if content.startswith(WORKBOOK_MARKS):
            self._book = Workbook(content, choice.source, MAX_BYTES)
        elif choice.sheet is not None:
            problem = f"a text file has no sheets. Leave out {choice.key}.sheet."
            raise InputError(f"{choice.source}: {problem}")
        self._grid = cache(self._book.grid if self._book else lambda _: read_text(content, choice))

        @cache
        def cut_out(sheet: str, cells: str | None) -> Table:
            grid = self._grid(sheet)
            grid = grid if cells is None else grid.within(cells, choice.key)
            return cut(Table(choice, layout, sheet, grid))

        self._cut = cut_out

    def table(self, choice: TableChoice) -> Table:
        sheet = self._sheet(choice, self._book) if self._book else ""
        table = replace(self._cut(sheet, choice.range), choice=choice, assumptions=[])
        if not _has_numbers(table):
            raise table.too_odd("found no rows of numbers")
        if choice.range is None:
            return self._one_of_several(table)
        above = self._grid(sheet).block(0, min(table.grid.top, TOP_ROWS), 0, None)
        if stated := stated_unit([cell for at in above.filled_rows() for cell in above.row(at)]):
            table.warn(f"{stated[1]!r} lies outside the range, so its unit is not applied.")
        return table

    def _sheet(self, choice: TableChoice, book: Workbook) -> str:
        if choice.sheet is not None:
            if names := [name for name in book.names if same_text(name, choice.sheet)]:
                return names[0]
            known = suggestion(choice.sheet, book.names)
            raise InputError(f"{choice.source}: no sheet is called {choice.sheet!r}. {known}")
        if choice.key in ("given", "strategy") and {*_OWN_SHEETS} <= {*book.names}:
            return _OWN_SHEETS[0]
        if not (names := book.visible or book.names):
            raise InputError(f"{choice.source}: has no sheets of cells. Save the table in one.")
        tables = [self._cut(name, choice.range) for name in names]
        for test in (_has_numbers, tables[0].layout.is_likely, _is_no_front_matter):
            tables = [*filter(test, tables)] or tables
        names = [table.sheet for table in tables]
        if len(names) == 1 or not _has_numbers(tables[0]):
            return names[0]
        ranked = sorted(names, key=lambda name: bool(words(name) & vocabulary.SEXES))
        raise Undecided(
            f"{choice.source}: several sheets hold tables: {listing(names)}.",
            {"Choose one, such as": ({"sheet": name} for name in ranked)},
        )

    def _one_of_several(self, table: Table) -> Table:
        """Of tables that stand side by side, the only one that the user's choices fit."""
        if not (ranges := side_by_side(table)):
            return table
        tables = {cells: self._cut(table.sheet, cells) for cells in ranges}
        fitting = [cells for cells in ranges if _fits(tables[cells], table.choice)]
        likely = [cells for cells in fitting if table.layout.is_likely(tables[cells])] or fitting
        if len(likely) != 1:
            raise table.undecided(
                f"tables stand side by side, in {listing(ranges)}. If they are one table, put its "
                "parts one under another.",
                {"To read just one, add": ({"range": cells} for cells in likely or ranges)},
            )
        table = replace(tables[likely[0]], choice=table.choice, notes=table.notes, assumptions=[])
        table.warn(f"of the tables side by side in {listing(ranges)}, read {likely[0]}.")
        return table


def _content(choice: TableChoice) -> bytes:
    try:
        if isinstance(choice.file, Path):
            with choice.file.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        else:
            content = choice.content()
    except OSError as error:
        raise InputError(f"{choice.source}: {error.strerror}. Give the path of a table.") from error
    if len(content) > MAX_BYTES:
        problem = f"larger than the limit of {MAX_BYTES / 1e6:.0f} MB"
        raise InputError(f"{choice.source}: {problem}. Save only the rows that you need.")
    return content


def _has_numbers(table: Table) -> bool:
    return any(column.is_numeric for column in table.columns)


def _is_no_front_matter(table: Table) -> bool:
    return not words(table.sheet) & vocabulary.FRONT_MATTER


def _fits(table: Table, choice: TableChoice) -> bool:
    def holds(value: str) -> bool:
        return any(each.spellings(value).any() for each in table.columns)

    names = [choice.column, *choice.column.split(",")] if choice.column else []
    is_named = not names or any(map(table.named, names))
    return is_named and all(table.named(value) or holds(value) for value in choice.where)
