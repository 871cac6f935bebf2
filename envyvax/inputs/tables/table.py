"""A table of text with named columns, and the user's choices within it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Literal

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.numbers import (
    StoredNumber,
    is_missing,
    is_number,
    parse_number,
    shown_decimal_mark,
)
from envyvax.inputs.tables.overrides import override
from envyvax.inputs.tables.words import REMARK, SHARE, words
from envyvax.inputs.tables.workbook import UNCALCULATED
from envyvax.model.age_labels import fold
from envyvax.model.errors import InputError, listing, suggestion, warn

_SAMPLE = 400
_SAMPLED_ROWS = 20_000


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    header: tuple[str, ...]  # from the top row of the header down
    cells: Sequence[str]

    @cached_property
    def name(self) -> str:
        return " ".join(dict.fromkeys(filter(None, self.header))) or f"column {self.position + 1}"

    @cached_property
    def distinct(self) -> list[str]:
        return [cell for cell in dict.fromkeys(self.cells) if cell]

    @cached_property
    def sample(self) -> list[str]:
        """Some distinct cells from the upper rows, without those that mark a gap."""
        cells = list(dict.fromkeys(islice(filter(None, self.cells), _SAMPLED_ROWS)))
        return [cell for cell in cells[:: len(cells) // _SAMPLE + 1] if not is_missing(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(is_number(cell) or cell == UNCALCULATED for cell in self.sample)
        return numbers > 0 and numbers >= len(self.sample) / 2

    @cached_property
    def is_share(self) -> bool:
        return self.says(SHARE) or sum("%" in cell for cell in self.sample) > len(self.sample) / 2

    def says(self, vocabulary: frozenset[str]) -> bool:
        return bool(words(self.name) & vocabulary)

    def spellings(self, value: str) -> set[str]:
        """The ways in which the column's cells write a value."""
        if self.is_numeric:
            return {value} if value in self.cells else set()
        return {cell for cell in self.distinct if same_text(cell, value)}


@dataclass(frozen=True)
class Table:
    choice: TableChoice
    source: str
    plain: str
    separator: str
    notes: list[str]  # the cells above the header, and the footnotes
    columns: list[Column]
    lines: Sequence[int]  # each row's number in the file

    def place(self, row: int | None = None) -> str:
        return self.source if row is None else f"{self.source}, row {self.lines[row]}"

    def error(self, problem: str, row: int | None = None) -> InputError:
        return InputError(f"{self.place(row)}: {problem}")

    def too_odd(self, problem: str, row: int | None = None) -> InputError:
        return self.error(f"{problem}. A plain table has {self.plain}.", row)

    def warn(self, assumption: str, row: int | None = None) -> None:
        warn(f"{self.place(row)}: {assumption}")

    def override(self, setting: str, *values: str) -> str:
        if setting == "where":
            values = (*self.choice.where, *values)
        return override(f"{self.choice.key}.{setting}", *values)

    def keep(self, rows: Sequence[int]) -> "Table":
        """The table with only these rows, which are in ascending order."""
        if len(rows) == len(self.lines):
            return self
        columns = [replace(each, cells=[each.cells[row] for row in rows]) for each in self.columns]
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])

    def with_cells(self, column: Column, cells: Sequence[str]) -> "Table":
        columns = [replace(each, cells=cells) if each is column else each for each in self.columns]
        return replace(self, columns=columns)

    def chosen_columns(self) -> list[Column]:
        """The columns that `column` names, by a whole name or by one row of the header."""
        typed = self.choice.column
        if typed is None:
            return []
        chosen = {}
        for name in [typed] if self._named(typed) else typed.split(","):
            if not (found := self._named(name.strip())):
                known = suggestion(name, [column.name for column in self.columns])
                raise self.error(f"{self.choice.key}.column: no column is called {name!r}. {known}")
            chosen.update({column.position: column for column in found})
        return [chosen[position] for position in sorted(chosen)]

    def unique_name(self, column: Column) -> str:
        is_shared = sum(each.name == column.name for each in self.columns) > 1
        return f"{column.name} (column {column.position + 1})" if is_shared else column.name

    def lists_columns(self, count: int) -> bool:
        """Whether `column` names this many columns one by one, so that they are to be added."""
        return 1 < count <= len((self.choice.column or "").split(","))

    def _named(self, name: str) -> list[Column]:
        return (
            [each for each in self.columns if each.name == name]
            or [each for each in self.columns if same_text(each.name, name)]
            or [each for each in self.columns if any(same_text(part, name) for part in each.header)]
            or [each for each in self.columns if name == self.unique_name(each)]
        )

    def select(self, values: Iterable[str], columns: Sequence[Column]) -> tuple["Table", list[str]]:
        """The rows that hold all the values in these columns, and the values that none holds."""
        rows: Sequence[int] = range(len(self.lines))
        absent, used = [], set()
        for value in values:
            spellings = {
                column.position: found for column in columns if (found := column.spellings(value))
            }
            if not spellings:
                absent.append(value)
                continue
            # One column answers for a value, or the year 2020 would also find a count of 2020.
            hits = {
                position: [row for row in rows if self.columns[position].cells[row] in found]
                for position, found in spellings.items()
            }
            best = max(hits, key=lambda at: (bool(hits[at]), at not in used, len(hits[at])))
            if not hits[best]:
                held = listing(dict.fromkeys(self.columns[best].cells[row] for row in rows))
                raise self.error(
                    f"{self.choice.key}.where: no row holds all of {listing(self.choice.where)}. "
                    f"In place of {value!r}, choose from {held}."
                )
            rows = hits[best]
            used.add(best)
        return self.keep(rows), absent

    def where(self) -> "Table":
        table, absent = self.select(self.choice.where, self.columns)
        if absent:
            raise self.not_held(absent[0])
        return table

    def not_held(self, value: str) -> InputError:
        texts = [each for each in self.columns if each.is_numeric == is_number(value)]
        known = min(texts, key=lambda each: len(each.distinct), default=None)
        columns = [known] if known and is_number(value) else texts or self.columns
        cells = [cell for column in columns for cell in column.distinct[:20_000]]
        return self.error(
            f"{self.choice.key}.where: no row holds {value!r}. {suggestion(value, cells)}"
        )

    def splitting(self, labels: Sequence[object], columns: Iterable[Column]) -> list[Column]:
        """The columns that tell apart the rows of one label. Names are preferred to codes."""
        keys: Sequence[object] = labels
        count = len(set(keys))
        is_one_label = count == 1
        found = []
        for column in sorted(columns, key=_likeness_to_codes):
            # Unless every row has the one label, a column with no repeats only numbers the rows.
            if count < len(labels) and (is_one_label or len(column.distinct) < len(labels)):
                numbered: dict[object, int] = {}
                pairs = zip(keys, column.cells, strict=True)
                finer = [numbered.setdefault(pair, len(numbered)) for pair in pairs]
                if len(numbered) > count:
                    keys, count = finer, len(numbered)
                    found.append(column)
        return found

    def decimal_mark(self, cells: Iterable[str], kind: Literal["whole", "scaled", "real"]) -> str:
        """The decimal mark of whole counts, of counts in thousands, or of real numbers."""
        texts = [cell for cell in dict.fromkeys(cells) if not isinstance(cell, StoredNumber)]
        if shown := shown_decimal_mark(texts):
            return shown
        marked = (cell for cell in texts if re.search("[.,]", cell) and is_number(cell))
        doubtful = next(marked, "")
        if not doubtful:
            return "."
        if rival := next((cell for cell in marked if ("." in cell) != ("." in doubtful)), ""):
            raise self.error(f"{doubtful} and {rival} use different marks. Write them alike.")
        mark, other = (".", ",") if "." in doubtful else (",", ".")
        elsewhere = shown_decimal_mark(cell for each in self.columns for cell in each.sample)
        usual = elsewhere or ("," if self.separator == ";" else ".")
        decimal = other if kind == "whole" else usual
        is_sure = elsewhere == decimal or (decimal == usual and kind != "scaled")
        if not is_sure and mark != self.separator:
            self.warn(
                f"{doubtful} is read as {parse_number(doubtful, decimal):.15g}. If that is wrong, "
                "save the numbers without thousands marks, or with other than three decimals."
            )
        return decimal

    def number(self, column: Column, row: int, decimal: str) -> float:
        cell = column.cells[row]
        value = parse_number(cell, decimal)
        if value is None:
            raise self.not_a_number(column, row)
        return value

    def not_a_number(self, column: Column, row: int) -> InputError:
        cell = column.cells[row]
        if cell == UNCALCULATED:
            problem = f"holds {cell}. Open the workbook in a spreadsheet program and save it."
        elif is_number(cell):
            problem = f"holds {cell!r}, but its other numbers use other marks. Write them alike."
        else:
            problem = f"{f'holds {cell[:60]!r}' if cell else 'is empty'}. Write a number there."
        return self.error(f"{column.name!r} {problem}", row)


def same_text(one: str, other: str) -> bool:
    """Equal but for case, accents and spacing, or a date that a workbook has turned round."""
    if fold(one) == fold(other):
        return True
    return re.fullmatch(r"\d{4}-\d\d-\d\d", one) is not None and one.split("-")[::-1] == re.split(
        "[./-]", other
    )


def filled_down(cells: Iterable[str]) -> list[str]:
    """Each empty cell takes the text before it, as merged cells are meant."""
    last = ""
    return [last := cell or last for cell in cells]


def _likeness_to_codes(column: Column) -> tuple[bool, bool, bool]:
    text = "".join(column.sample[:20])
    return column.says(REMARK), any(map(str.isdigit, text)), text.isupper()
