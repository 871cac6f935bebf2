"""The things that tell a table's counts apart, and what their titles and cells look like.

A *dimension* gives every count a label, such as its place or its age. It runs *down* the table,
with a label for each row, or *across* it, with a label for each column.

    place   0-64   65+      "place" is a dimension that runs down, and a `Column`
    North    900   300      the ages are a dimension that runs across
    South    700   200

Each distinct label is held once, and the cells are codes into those, so that a rule which looks at
labels costs the same for a million rows as for ten.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.dates import is_date
from envyvax.inputs.tables.cells.numbers import is_fault, is_missing, is_number, is_year
from envyvax.inputs.tables.cells.words import is_only, is_rate, same_text, words
from envyvax.model.arrays import Flags, Integers

_SAMPLE_SIZE = 200
_NOT_IN_THE_GRID = -1

Test = Callable[[str], object]


def renumbered(codes: Integers, labels: Sequence[str]) -> tuple[list[str], Integers]:
    """The distinct labels that `codes` stand for, in order of appearance, and codes into those."""
    dense_codes, used = pd.factorize(codes)
    places: dict[str, int] = {}
    merged = [places.setdefault(labels[code], len(places)) for code in used.tolist()]
    return list(places), np.array(merged, np.int64)[dense_codes]


def filled_forward(values: Integers, is_given: Flags) -> Integers:
    """The values, where each that is not given takes the last given one before it."""
    last_given = np.maximum.accumulate(np.where(is_given, np.arange(len(values)), 0))
    return values[last_given]


@dataclass(frozen=True, eq=False)
class Dimension:
    """Something that labels counts. Two dimensions are equal only if they are the same object."""

    name: str
    labels: Sequence[str]  # each once
    codes: Integers  # for each row, or for each column if `across`: its place in `labels`
    across: bool

    @staticmethod
    def of_cells(name: str, cells: Sequence[str], across: bool = False) -> "Dimension":
        labels, codes = renumbered(np.arange(len(cells)), cells)
        return Dimension(name, labels, codes, across)

    @staticmethod
    def of_header(labels: Mapping["Column", str], name: str = "the columns") -> "Dimension":
        """A dimension that runs across, with these labels for these columns."""
        by_position = {column.position: label for column, label in labels.items()}
        cells = [by_position.get(position, "") for position in range(max(by_position) + 1)]
        return Dimension.of_cells(name, cells, across=True)

    # Its cells.

    @cached_property
    def cells(self) -> list[str]:
        return [self.labels[code] for code in self.codes.tolist()]

    def cell(self, index: int) -> str:
        return self.labels[int(self.codes[index])]

    @cached_property
    def distinct(self) -> list[str]:
        """The labels that are not empty."""
        return list(filter(None, self.labels))

    @cached_property
    def sample(self) -> list[str]:
        """Some distinct labels, evenly spread, without those such as "n/a" that mark a gap."""
        stride = len(self.distinct) // _SAMPLE_SIZE + 1
        return [label for label in self.distinct[::stride] if not is_missing(label)]

    def mostly(self, test: Test) -> bool:
        """Whether at least half of the sample passes."""
        passed = sum(bool(test(label)) for label in self.sample)
        return passed > 0 and 2 * passed >= len(self.sample)

    def flags(self, test: Test) -> Flags:
        """For each label, whether it passes."""
        return np.array([bool(test(label)) for label in self.labels], bool)

    def passing(self, test: Test) -> Flags:
        """For each cell, whether it passes."""
        return self.flags(test)[self.codes]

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

    # Changed copies.

    def recoded(self, codes: Integers, labels: Sequence[str] | None = None) -> Self:
        """The same with other codes, into its own labels or into the given ones."""
        distinct, codes = renumbered(codes, self.labels if labels is None else labels)
        return replace(self, labels=distinct, codes=codes)

    def relabelled(self, new_label: Callable[[str], str]) -> Self:
        labels = [new_label(label) for label in self.labels]
        if labels == self.labels:
            return replace(self)
        return self.recoded(self.codes, labels)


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
    def of(place: int, header: Iterable[str], labels: list[str], codes: Integers) -> "Column":
        header = tuple(header)
        name = " ".join(dict.fromkeys(filter(None, header))) or f"column {place + 1}"
        return Column(name, labels, codes, False, place, place, header)

    @staticmethod
    def made(name: str, cells: Sequence[str]) -> "Column":
        """A column that the file does not have, such as one level of indented labels."""
        labels, codes = renumbered(np.arange(len(cells)), cells)
        return Column.of(_NOT_IN_THE_GRID, [name], labels, codes)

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

    def filled_down(self) -> "Column":
        """Each empty cell takes the text above it, as merged cells are meant."""
        filled = self.recoded(filled_forward(self.codes, self.passing(bool)))
        return replace(filled, is_filled=True)


@dataclass(frozen=True, eq=False)
class Joined(Dimension):
    """Several dimensions as one, with labels such as "Washington, Oregon"."""

    parts: tuple[Dimension, ...]


def joined(dimensions: Sequence[Dimension], mark: str = ", ") -> Dimension:
    """One dimension from several that run the same way. It takes the name of the first."""
    first, *others = dimensions
    if not others:
        return first
    labels, codes = first.labels, first.codes
    for other in others:
        codes, pairs = pd.factorize(codes * len(other.labels) + other.codes)
        halves = (divmod(pair, len(other.labels)) for pair in pairs.tolist())
        texts = [f"{labels[left]}{mark}{other.labels[right]}" for left, right in halves]
        labels, codes = renumbered(codes, texts)
    return Joined(first.name, labels, codes, first.across, tuple(dimensions))
