"""A table as the guesser has found it in a file: named columns of text, and what surrounds them."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.basics.errors import InputError
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.ages import is_written_age
from envyvax.inputs.tables.cells.bands import TAKING_AGES
from envyvax.inputs.tables.cells.decimals import NumberKind, decimal_mark
from envyvax.inputs.tables.cells.grid import Grid, column_letters
from envyvax.inputs.tables.cells.numbers import is_fault, is_number
from envyvax.inputs.tables.cells.source import Source
from envyvax.inputs.tables.cells.words import same_text
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.doubts import OLD_CONTACTS_KEY, Doubt, Offer, Opening
from envyvax.inputs.tables.layout import COUNT_ROLES, OPEN, WHICH_NUMBER, Layout, Open
from envyvax.inputs.tables.polish import polished
from envyvax.inputs.tables.question import ask
from envyvax.inputs.tables.request import Proposal
from envyvax.inputs.tables.values import what_is_wrong
from envyvax.text import listing, suggestion


@dataclass(frozen=True)
class Expected:
    """What one kind of table looks like.

    Attributes:
        plain: a plain table of this kind, in words, for messages.
        is_likely: whether a table looks like one. Among several, those that do come first.
        label_words: the words that title its labels, and so mark a row as the header.
        is_label: whether a cell is one of its labels, and so marks its row as data.
        roles: those that its layout needs. A kind that takes no layout has none.
    """

    plain: str
    is_likely: Callable[["Table"], bool]
    label_words: frozenset[str] = vocabulary.AGE | vocabulary.GROUP
    is_label: Callable[[str], bool] = is_written_age
    roles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """A *row* here is an index into the rows of data. A *line* is a row's number in the file.

    Attributes:
        choice: the user's keys. Its `range` is that of this table, if others stand beside it.
        sheet: empty for a text file.
        headings: the cells above the header.
        footnotes: the rows below the data, each as one text.
        header_lines: empty where there is no header.
        lines: the line of each row.
        shifted: the lines whose cells may stand under the wrong titles.
    """

    choice: TableChoice
    expected: Expected
    sheet: str
    grid: Grid
    headings: Sequence[str] = ()
    footnotes: Sequence[str] = ()
    columns: list[Column] = field(default_factory=list)
    header_lines: range = range(0)
    lines: Integers = field(default_factory=lambda: np.arange(0))
    shifted: Sequence[int] = ()

    @property
    def key(self) -> str:
        return self.choice.key

    @property
    def source(self) -> Source:
        return Source(self.choice, self.sheet)

    # Its columns.

    def with_columns(self, columns: Iterable[Column]) -> "Table":
        """The same with these columns. One that keeps its position stays the same object."""
        placed = [
            column if column.position == position else replace(column, position=position)
            for position, column in enumerate(columns)
        ]
        return replace(self, columns=placed)

    def named(self, name: str) -> list[Column]:
        """The columns that a user means by a name: a whole title, or else one row of it."""
        tests: list[Callable[[Column], bool]] = [
            lambda column: column.name == name,
            lambda column: same_text(column.name, name),
            lambda column: any(same_text(part, name) for part in column.header),
            lambda column: self.unique_name(column) == name,
        ]
        for test in tests:
            if found := list(filter(test, self.columns)):
                return found
        return []

    def unique_name(self, column: Column) -> str:
        """A name for `column=` that means this column alone."""
        if self._uses_of_names[column.name] > 1:
            return f"{column.name} (column {column.position + 1})"
        return column.name

    @cached_property
    def _uses_of_names(self) -> Counter[str]:
        return Counter(column.name for column in self.columns)

    def chosen_columns(self) -> list[Column]:
        """The columns that the user's `column` names, in the table's order."""
        typed = self.choice.column
        if typed is None:
            return []
        chosen = set()
        for name in [typed] if self.named(typed) else typed.split(","):
            found = self.named(name.strip())
            if not found:
                known = suggestion(name, [column.name for column in self.columns])
                raise self.error(f"{self.key}.column: no column is called {name!r}. {known}")
            chosen.update(found)
        return [column for column in self.columns if column in chosen]

    def lists_columns(self, count: int) -> bool:
        """Whether `column` names this many columns one by one, so that they are to be added."""
        return 1 < count <= len((self.choice.column or "").split(","))

    def header_rows(self) -> list[Dimension]:
        """Each row of the header, as a dimension that runs across."""
        rows = zip_longest(*(column.header for column in self.columns), fillvalue="")
        return [Dimension.of_cells("the header", row, across=True) for row in rows]

    def letters(self, column: Column) -> str:
        """The letters that a spreadsheet shows above a column."""
        return column_letters(self.grid.left + column.place + 1)

    def decimal_mark(self, cells: Iterable[str], kind: NumberKind) -> str:
        return decimal_mark(self.source, self.grid, cells, kind)

    # What to say about it. Each `row` is named by its line.

    def note(self, text: str, row: int | None = None) -> None:
        """State an assumption that could change a number."""
        self.source.note(text, self._line(row))

    def remark(self, text: str, row: int | None = None) -> None:
        """Say something that changes no number."""
        self.source.remark(text, self._line(row))

    def leave_out(self, what: str, names: Iterable[str], is_harmless: bool = False) -> None:
        """Say what is left out, if anything is."""
        if listed := listing(names):
            say = self.remark if is_harmless else self.note
            say(f"left out {what}: {listed}.")

    def error(self, problem: str, row: int | None = None) -> InputError:
        return self.source.error(problem, self._line(row))

    def doubt(
        self,
        problem: str,
        offers: Sequence[Offer],
        row: int | None = None,
        opening: Opening | None = None,
    ) -> Doubt:
        """A refusal that one of the user's keys would settle."""
        nearest = self.proposal(self.open_layout()) if self.expected.roles else None
        return Doubt(str(self.error(problem, row)), offers, opening, nearest)

    def ask(
        self, problem: str, nearest: Layout | Proposal | None = None, row: int | None = None
    ) -> InputError:
        """A refusal that a layout would settle. By default, it shows one with every role open."""
        if not self.expected.roles or not any(column.is_numeric for column in self.columns):
            return self.error(problem, row)
        if not problem.endswith(":"):
            problem += " Or say what the columns are:"
        if not isinstance(nearest, Proposal):
            nearest = self.proposal(nearest or self.open_layout())
        nearest = replace(nearest, layout=polished(self.grid, nearest.layout))
        return ask(self.source, problem, nearest, self._line(row))

    def unreadable(
        self, problem: str, row: int | None = None, nearest: Layout | None = None
    ) -> InputError:
        """Give up guessing, and show the ways in: a plain table, a range, or a layout."""
        key = self.key
        sentences = [f"{problem}."]
        if first_rows := self.grid.first_rows():
            sentences.append(f"The rows begin {first_rows}.")
        sentences.append(f"A plain table has {self.expected.plain}.")
        if key == OLD_CONTACTS_KEY:
            key = "contacts"
            sentences.append("Give the file as contacts.file.")
        ways_in = f"{key}.range reads just one block of cells (such as B8:D29)"
        if key in TAKING_AGES:
            ways_in += f", and {key}.ages gives the bands of one with no labels"
        sentences.append(f"{ways_in}.")
        return self.ask(" ".join(sentences), nearest, row)

    def not_a_number(self, column: Dimension, row: int) -> InputError:
        """The refusal of a cell that should hold a number or a label, and does not."""
        cell = column.cell(row)
        problem = what_is_wrong(column.name, cell)
        if is_fault(cell) or is_number(cell):
            return self.error(problem, row)
        return self.ask(problem, self.open_layout().with_labels("count", {cell: WHICH_NUMBER}), row)

    def _line(self, row: int | None) -> int | None:
        return None if row is None else int(self.lines[row])

    # The beginnings of its layout.

    def frame(self) -> Layout:
        """A layout that says only where the header and the data lie."""
        if not len(self.lines):
            return Layout()
        first, last = int(self.lines[0]), int(self.lines[-1])
        header = self.header_lines or range(first, first)
        skip = []
        if header.stop < first:  # a line drawn under the header
            skip.append(f"{header.stop}-{first - 1}")
        if self.grid.codes[last - self.grid.top :].any():
            skip.append(f"{last + 1}-")
        return Layout(header_row=header.start, header_rows=len(header), skip=tuple(skip))

    def open_layout(self, **known: "Dimension | str | None") -> Layout:
        """A layout with every role open, but for those whose column is known. None omits a role."""
        columns = {}
        for role, column in (dict.fromkeys(self.expected.roles, OPEN) | known).items():
            if isinstance(column, Column) and column.stands_alone:
                columns[role] = (f"column {self.letters(column)}",)
            elif column is not None:
                columns[role] = (self.which_column(role),)
        keep: dict[str, tuple[str, ...]] = {}  # a layout replaces `where`, and so must carry it
        for value in self.choice.where:
            holders = [each for each in self.columns if each.stands_alone and each.holds(value)]
            if holders:
                name = f"column {self.letters(min(holders, key=lambda each: each.is_numeric))}"
                keep[name] = (*keep.get(name, ()), value)
        return replace(self.frame(), columns=columns, keep=keep)

    def which_column(self, role: str) -> Open:
        """The open choice among the columns that could have a role."""
        fitting = [each for each in self.columns if each.is_numeric == (role in COUNT_ROLES)]
        return Open(self.layout_titles(fitting or self.columns))

    def proposal(self, layout: Layout) -> Proposal:
        return Proposal(layout, sheet=self.sheet or None, range=self.choice.range)

    def layout_titles(self, columns: Iterable[Column]) -> list[str]:
        """What a user can call these columns in a layout."""
        titles = []
        for column in columns:
            if column.is_made:
                continue
            has_own_title = any(column.header) and self.unique_name(column) == column.name
            titles.append(column.name if has_own_title else f"column {self.letters(column)}")
        return titles
