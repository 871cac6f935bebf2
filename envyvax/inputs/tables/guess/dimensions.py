"""The things that tell a table's counts apart, and what their titles and cells look like.

A *dimension* gives every count a label, such as its place or its age. It runs *down* the table,
with a label for each row, or *across* it, with a label for each column.

    place   0-64   65+      "place" is a dimension that runs down, and a `Column`
    North    900   300      the ages are a dimension that runs across
    South    700   200
"""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from envyvax.basics.arrays import Flags, Integers
from envyvax.inputs.tables.cells import column as cell_column
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import CodedColumn
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, is_year
from envyvax.inputs.tables.cells.words import is_only, is_rate, same_text, words

_NOT_IN_THE_GRID = -1


@dataclass(frozen=True, eq=False)
class Dimension(CodedColumn):
    """Something that labels counts: it has a code for each row or, if `across`, for each column.

    Two dimensions are equal only if they are the same object.
    """

    across: bool
    joined_from: tuple["Dimension", ...] = field(default=(), kw_only=True)

    @staticmethod
    def of_cells(name: str, cells: Sequence[str], across: bool = False) -> "Dimension":
        return Dimension(name, [], np.arange(len(cells)), across).with_labels(cells)

    @staticmethod
    def of_header(labels: Mapping["Column", str], name: str = "the columns") -> "Dimension":
        """A dimension that runs across, with these labels for these columns."""
        by_position = {column.position: label for column, label in labels.items()}
        cells = [by_position.get(position, "") for position in range(max(by_position) + 1)]
        return Dimension.of_cells(name, cells, across=True)

    @property
    def parts(self) -> tuple["Dimension", ...]:
        """The dimensions that were joined to make it, or else itself."""
        return self.joined_from or (self,)

    # Its cells.

    @cached_property
    def cells(self) -> list[str]:
        return [self.labels[code] for code in self.codes.tolist()]

    def spellings(self, value: str) -> Flags:
        """For each label, whether it writes a value that the user typed."""
        if self.is_numeric:
            return self.flags(lambda label: value in (label, label.removesuffix(".0")))
        return self.flags(lambda label: same_text(label, value))

    def holds(self, value: str) -> bool:
        """Whether any label writes a value that the user typed."""
        return bool(self.spellings(value).any())

    # Its title.

    def says(self, wanted: Set[str]) -> bool:
        """Whether the title has any of these words."""
        return bool(words(self.name) & wanted)

    def is_titled(self, wanted: frozenset[str], besides: Set[str] = vocabulary.LINK) -> bool:
        """Whether the title has any of these words, and no others but those of `besides`."""
        return is_only(self.name, wanted, besides)

    # What it seems to hold.

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(lambda cell: cell.isdecimal() or is_number(cell) or is_fault(cell))

    @property
    def is_text(self) -> bool:
        return bool(self.sample) and not self.is_numeric

    @cached_property
    def is_share(self) -> bool:
        """Whether it holds percentages or rates."""
        percentages = sum("%" in cell for cell in self.sample)
        return is_rate(self.name) or percentages > len(self.sample) / 2

    @cached_property
    def is_time(self) -> bool:
        if self.is_titled(vocabulary.TIME | vocabulary.DATE):
            return True
        return self.mostly(lambda cell: is_year(cell) or is_date(cell))

    @cached_property
    def numbers_rows(self) -> bool:
        """True of 0, 1, 2 and so on, or of the same from 1, unless they are titled as places."""
        if self.across or self.says(vocabulary.PLACE):
            return False
        if len(self.distinct) < 3 or len(self.labels) != len(self.codes):
            return False
        if self.distinct[0] not in ("0", "1"):
            return False
        start = int(self.distinct[0])
        return all(cell == str(number) for number, cell in enumerate(self.distinct, start))

    def relabelled(self, new_label: Callable[[str], str]) -> Self:
        return self.with_labels(map(new_label, self.labels))


@dataclass(frozen=True, eq=False)
class Column(Dimension):
    """A column of a table. A changed copy of one remembers where its cells came from.

    Attributes:
        position: its index among the table's columns.
        place: its index in the grid. The keys that were packed in one column share a place.
        header: its cells in the header, from the top row down.
        packing: for a key that was packed with others, their template, as in "{sex},{age}".
        is_filled: whether its empty cells have taken the text above them.
    """

    position: int
    place: int
    header: tuple[str, ...]
    packing: str = ""
    is_filled: bool = False

    @staticmethod
    def of(place: int, header: Iterable[str], codes: Integers, texts: Sequence[str]) -> "Column":
        """The column whose cells are `texts[code]`."""
        header = tuple(header)
        name = " ".join(dict.fromkeys(filter(None, header))) or f"column {place + 1}"
        return Column(name, texts, codes, False, place, place, header).recoded(codes)

    @staticmethod
    def made(name: str, cells: Sequence[str]) -> "Column":
        """A column that the file does not have, such as one level of indented labels."""
        return Column.of(_NOT_IN_THE_GRID, [name], np.arange(len(cells)), cells)

    @property
    def is_made(self) -> bool:
        return self.place == _NOT_IN_THE_GRID

    @property
    def stands_alone(self) -> bool:
        """Whether it is one whole column of the file."""
        return not self.is_made and not self.packing

    @property
    def is_index(self) -> bool:
        """Whether it is a first column that only numbers the rows, as pandas and R write one."""
        is_short_index = self.header == ("",) and self.labels in (["0"], ["0", "1"], ["1", "2"])
        return self.position == 0 and (self.numbers_rows or is_short_index)

    def filled_down(self) -> Self:
        return replace(super().filled_down(), is_filled=True)


def joined(dimensions: Sequence[Dimension], mark: str = ", ") -> Dimension:
    """One dimension from several that run alike, as in "Lake, Ohio". It has the first's name."""
    first = dimensions[0]
    if len(dimensions) == 1:
        return first
    both = cell_column.joined(dimensions, mark)
    return Dimension(
        first.name, both.labels, both.codes, first.across, joined_from=tuple(dimensions)
    )
