"""A table of text with named columns, and what to say about it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.numbers import (
    UNCALCULATED,
    has_mark,
    is_fault,
    is_number,
    parse_number,
    shown_decimal_mark,
)
from envyvax.inputs.tables.cells.words import same_text
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.files.grid import Grid
from envyvax.inputs.tables.remedies import OLD_CONTACTS_KEY, Offers, Undecided
from envyvax.model.arrays import Integers
from envyvax.model.errors import InputError
from envyvax.text import listing, suggestion

TAKING_AGES = ("population", "contacts")


@dataclass(frozen=True)
class Layout:
    """What one kind of table looks like."""

    plain: str  # a plain table of this kind, for messages
    is_likely: Callable[["Table"], bool]  # among several tables, these come first
    label_words: frozenset[str] = vocabulary.AGE | vocabulary.GROUP  # these head the rows' labels
    is_label: Callable[[str], bool] = is_written_age  # a row with such a cell is data


@dataclass(frozen=True)
class Table:
    choice: TableChoice
    layout: Layout
    sheet: str  # empty for a text file
    grid: Grid
    notes: Sequence[str] = ()  # the cells above the header, and the footnotes
    columns: list[Column] = field(default_factory=list)
    lines: Integers = field(default_factory=lambda: np.arange(0))  # each row's number in the file
    shifted: Sequence[int] = ()  # the rows that are too short to tell which cell is which
    assumptions: list[str] = field(default_factory=list)  # notes, if the reading succeeds

    @property
    def key(self) -> str:
        return self.choice.key

    def _placed(self, text: str, row: int | None) -> str:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        return f"{sheet}: {text}" if row is None else f"{sheet}, row {self.lines[row]}: {text}"

    def error(self, problem: str, row: int | None = None) -> InputError:
        return InputError(self.choice.source + self._placed(problem, row))

    def undecided(self, problem: str, offers: Offers, row: int | None = None) -> Undecided:
        return Undecided(str(self.error(problem, row)), offers)

    def too_odd(self, problem: str, row: int | None = None) -> InputError:
        """Give up, and show the ways in."""
        key, rows = self.key, self.grid.first_rows()
        advice = f"{f' The rows begin {rows}.' * bool(rows)} A plain table has {self.layout.plain}."
        if key == OLD_CONTACTS_KEY:
            key, advice = "contacts", f"{advice} Give the file as contacts.file."
        advice += f" {key}.range reads just one block of cells (such as B8:D29)"
        advice += f", and {key}.ages gives the bands of one with no labels" * (key in TAKING_AGES)
        return self.error(f"{problem}.{advice}.", row)

    def warn(self, assumption: str, row: int | None = None) -> None:
        self.assumptions.append(self.choice.title + self._placed(assumption, row))

    def leave_out(self, what: str, names: Iterable[str]) -> None:
        if listed := listing(names):
            self.warn(f"left out {what}: {listed}.")

    def with_columns(self, columns: Iterable[Column]) -> "Table":
        """A column that keeps its position also keeps what is known about it."""
        placed = (e if e.position == n else replace(e, position=n) for n, e in enumerate(columns))
        return replace(self, columns=[*placed])

    def chosen_columns(self) -> list[Column]:
        """The columns that `column` names, by a whole name or by one row of the header."""
        typed = self.choice.column
        if typed is None:
            return []
        chosen = {}
        for name in [typed] if self.named(typed) else typed.split(","):
            if not (found := self.named(name.strip())):
                known = suggestion(name, [column.name for column in self.columns])
                raise self.error(f"{self.key}.column: no column is called {name!r}. {known}")
            chosen.update({column.position: column for column in found})
        return [chosen[position] for position in sorted(chosen)]

    def unique_name(self, column: Column) -> str:
        is_shared = self._names[column.name] > 1
        return f"{column.name} (column {column.position + 1})" if is_shared else column.name

    @cached_property
    def _names(self) -> Counter[str]:
        return Counter(each.name for each in self.columns)

    def lists_columns(self, count: int) -> bool:
        """Whether `column` names this many columns one by one, so that they are to be added."""
        return 1 < count <= len((self.choice.column or "").split(","))

    def named(self, name: str) -> list[Column]:
        return (
            [each for each in self.columns if each.name == name]
            or [each for each in self.columns if same_text(each.name, name)]
            or [each for each in self.columns if any(same_text(part, name) for part in each.header)]
            or [each for each in self.columns if name == self.unique_name(each)]
        )

    def decimal_mark(self, cells: Iterable[str], kind: Literal["whole", "scaled", "real"]) -> str:
        """The decimal mark of whole counts, of counts in thousands, or of real numbers."""
        texts = [*filter(has_mark, dict.fromkeys(cells))]
        if shown := shown_decimal_mark(texts[:: len(texts) // 5000 + 1]):
            return shown
        marked = (cell for cell in texts if is_number(cell))
        doubtful = next(marked, "")
        if not doubtful:
            return "."
        if rival := next((cell for cell in marked if ("." in cell) != ("." in doubtful)), ""):
            raise self.error(f"{doubtful} and {rival} use different marks. Write them alike.")
        mark, other = (".", ",") if "." in doubtful else (",", ".")
        elsewhere = shown_decimal_mark(cell for each in self.columns for cell in each.sample)
        usual = elsewhere or ("," if self.grid.separator == ";" else ".")
        is_fixed = f"0{mark}000" in self.columns[0].labels  # even the ages have three decimals
        decimal = other if kind == "whole" and not is_fixed else usual
        is_sure = elsewhere == decimal or (decimal == usual and kind != "scaled")
        if not is_sure and mark != self.grid.separator:
            self.warn(
                f"{doubtful} is read as {parse_number(doubtful, decimal):.15g}. If that is wrong, "
                "save the numbers without thousands marks, or with other than three decimals."
            )
        return decimal

    def not_a_number(self, column: Dimension, row: int) -> InputError:
        cell = column.cell(row)
        if cell == UNCALCULATED:
            problem = f"holds {cell}. Open the workbook in a spreadsheet program and save it."
        elif cell and isinstance(column, Column) and cell in column.header:
            problem = f"stands here again. Read one table at a time with {self.key}.range."
        elif is_fault(cell):
            problem = f"holds the error {cell}. Mend its formula, or write its value there."
        elif is_number(cell):
            problem = f"holds {cell!r}, but its other numbers use other marks. Write them alike."
        else:
            problem = f"{f'holds {cell[:60]!r}' if cell else 'is empty'}. Write a number there."
        return self.error(f"{column.name!r} {problem}", row)
