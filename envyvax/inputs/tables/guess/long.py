"""Any table as a long one: a list of counts, each with its label in every dimension.

    place   0-64   65+            North   0-64   900
    North    900   300     is     North   65+    300
    South    700   200            South   0-64   700 ...

So a rule need not know whether a dimension runs down or across. The guesser narrows a `Long` until
it holds each person or dose once, and `drafting` then writes that down as a layout. All work is on
arrays of codes, so millions of counts are quick.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import Test, combinations, count_combinations, first_true
from envyvax.inputs.tables.cells.decimals import NumberKind
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, parse_number
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.shifted import SHIFTED

_LABELS_JUDGED = 20


@dataclass(frozen=True)
class Long:
    """Counts, in the file's order. An *index* is a count's place in this list.

    Attributes:
        texts: the distinct cells of the columns of counts.
        cells: for each count, its place in `texts`.
        rows: for each count, its row.
        columns: for each count, its column's position.
        values: for each count, its number. NaN until it is parsed, or if it has none.
        listed: the dimensions of which the user's `where` lists several labels.
    """

    table: Table
    texts: Sequence[str]
    cells: Integers
    rows: Integers
    columns: Integers
    values: Floats
    listed: tuple[Dimension, ...] = ()

    @staticmethod
    def of(table: Table, counts: Sequence[Column]) -> "Long":
        """The cells of these columns, row by row."""
        places: dict[str, int] = {}
        cells = np.empty((len(table.lines), len(counts)), np.int64)
        for at, column in enumerate(counts):
            of_labels = [places.setdefault(label, len(places)) for label in column.labels]
            cells[:, at] = np.array(of_labels, np.int64)[column.codes]
        rows = np.repeat(np.arange(len(cells)), len(counts))
        columns = np.tile([column.position for column in counts], len(cells))
        unparsed = np.broadcast_to(np.nan, rows.shape)
        return Long(table, list(places), cells.ravel(), rows, columns, unparsed)

    def __len__(self) -> int:
        return len(self.rows)

    # Some of the counts.

    def keep(self, kept: Flags | Integers) -> "Long":
        """The counts that are flagged, or that have these indices."""
        if kept.dtype == bool and kept.all():
            return self
        return replace(
            self,
            cells=self.cells[kept],
            rows=self.rows[kept],
            columns=self.columns[kept],
            values=self.values[kept],
        )

    def only(self, dimension: Dimension, labels: Iterable[str]) -> "Long":
        return self.keep(self.labelled(dimension, labels))

    def without(self, dimension: Dimension, labels: Iterable[str]) -> "Long":
        return self.keep(~self.labelled(dimension, labels))

    def counted(self) -> "Long":
        """Only the cells that are numbers."""
        return self.keep(self.holding(is_number))

    # One count.

    def cell(self, index: int) -> str:
        return self.texts[int(self.cells[index])]

    def row(self, index: int) -> int:
        return int(self.rows[index])

    def column(self, index: int) -> Column:
        return self.table.columns[int(self.columns[index])]

    def label(self, dimension: Dimension, index: int) -> str:
        return dimension.cell(int(self.places(dimension)[index]))

    # Their cells.

    def sources(self) -> list[Column]:
        """The columns that the counts come from."""
        return [self.table.columns[position] for position in pd.unique(self.columns).tolist()]

    def written(self) -> list[str]:
        """The distinct cells."""
        return [self.texts[place] for place in pd.unique(self.cells).tolist()]

    def holding(self, test: Test) -> Flags:
        """For each count, whether its cell passes."""
        return self._for_each_text(lambda text: bool(test(text)), bool)

    def decimal_mark(self, kind: NumberKind) -> str:
        """The decimal mark of these cells. The reader will note any doubt about it."""
        with collecting_notes([]):
            return self.table.decimal_mark(self.written(), kind)

    def parsed(self, decimal: str) -> "Long":
        values = self._for_each_text(lambda text: parse_number(text, decimal), float)
        return replace(self, values=values)

    def _for_each_text(self, meaning: Callable[[str], object], kind: type) -> NDArray[Any]:
        """The meaning of each count's cell, worked out once for each distinct text."""
        meanings: NDArray[Any] = np.zeros(len(self.texts), kind)
        used = np.flatnonzero(np.bincount(self.cells))
        meanings[used] = [meaning(self.texts[place]) for place in used.tolist()]
        return meanings[self.cells]

    # Their labels.

    def places(self, dimension: Dimension) -> Integers:
        """For each count, its cell in a dimension."""
        return self.columns if dimension.across else self.rows

    def codes(self, dimension: Dimension) -> Integers:
        """For each count, the place of its label in `dimension.labels`."""
        if not dimension.across and self._has_each_row_once:
            return dimension.codes
        return dimension.codes[self.places(dimension)]

    @cached_property
    def _has_each_row_once(self) -> bool:
        """As most long tables do, whose codes then need no copying."""
        return np.array_equal(self.rows, np.arange(len(self.table.lines)))

    def held(self, dimension: Dimension) -> list[str]:
        """The distinct labels of these counts, in the file's order."""
        return [dimension.labels[code] for code in pd.unique(self.codes(dimension)).tolist()]

    def having(self, dimension: Dimension, test: Test) -> Flags:
        """For each count, whether its label passes."""
        flags = dimension.flags(test)
        if not flags.any():
            return np.zeros(len(self), bool)
        return flags[self.codes(dimension)]

    def labelled(self, dimension: Dimension, labels: Iterable[str]) -> Flags:
        """For each count, whether its label is one of these."""
        wanted = set(labels)
        return self.having(dimension, lambda label: label in wanted)

    def keys(self, dimensions: Iterable[Dimension]) -> Integers:
        """For each count, a number for its set of labels: from 0, in order of appearance."""
        return combinations(self._varied(dimensions), len(self))

    def count(self, dimensions: Iterable[Dimension]) -> int:
        """How many combinations of labels there are."""
        return count_combinations(self._varied(dimensions), len(self))

    def _varied(self, dimensions: Iterable[Dimension]) -> Iterable[Integers]:
        return (self.codes(each) for each in dimensions if len(each.labels) > 1)

    def sums(self, rows: Integers, columns: Integers) -> Floats:
        """The values added up in a matrix, given each count's row and column in it."""
        height, width = int(rows.max(initial=0)) + 1, int(columns.max(initial=0)) + 1
        sums = np.bincount(rows * width + columns, np.nan_to_num(self.values), height * width)
        return sums.astype(float, copy=False).reshape(height, width)

    def telling_apart(
        self, known: Sequence[Dimension], others: Sequence[Dimension], of_places: bool = False
    ) -> list[Dimension]:
        """The fewest of `others` that tell apart the counts that `known` leaves together.

            age   code   place   n
            65+   N01    North   9      beside the ages, "place" tells the counts apart
            65+   S01    South   7

        Names and years are preferred to codes. A column with no repeats only numbers the rows,
        unless these are known to be `of_places`, or nothing else labels them.
        """
        if not others:
            return []
        told_apart = self.count(known)
        if told_apart == len(self):
            return []
        rows = np.count_nonzero(np.bincount(self.rows))
        known_down = [dimension for dimension in known if not dimension.across]
        rows_have_labels = not of_places and self.count(known_down) > 1

        found: list[Dimension] = []
        for other in sorted(others, key=_likeness_to_codes):
            if told_apart == len(self):
                break
            never_repeats = not other.across and rows > 2 and self.count([other]) == rows
            if other.numbers_rows or (rows_have_labels and never_repeats):
                continue
            with_other = self.count([*known, *found, other])
            if with_other > told_apart:
                found.append(other)
                told_apart = with_other
        # A later one may have made an earlier one needless, as districts do their provinces.
        for other in found[:-1]:
            rest = [dimension for dimension in found if dimension is not other]
            is_plainer = _likeness_to_codes(other) < max(map(_likeness_to_codes, rest))
            if not is_plainer and self.count([*known, *rest]) == told_apart:
                found = rest
        return found

    # Refusals.

    def error(self, problem: str, index: int) -> InputError:
        return self.table.error(problem, self.row(index))

    def check_labels(self, dimensions: Iterable[Dimension]) -> None:
        """Refuse a count that has a spreadsheet's error for its date, its group or its place."""
        for dimension in dimensions:
            if dimension.across or not dimension.flags(is_fault).any():
                continue
            index = first_true(self.having(dimension, is_fault) & self.holding(bool))
            if index is not None:
                raise self.table.not_a_number(dimension, self.row(index))

    def check_numbers(self) -> None:
        """Refuse the first count that is no number, or is below zero."""
        if (index := first_true(np.isnan(self.values))) is not None:
            raise self.table.not_a_number(self.column(index), self.row(index))
        if (index := first_true(self.values < 0)) is not None:
            raise self.error(f"{self.column(index).name!r} is below zero. Use 0 or more.", index)

    def shifted_row(self) -> int | None:
        """The first of these rows whose cells may stand under the wrong titles."""
        if not len(self.table.shifted):
            return None
        index = first_true(np.isin(self.rows, self.table.shifted))
        return None if index is None else self.row(index)

    def check_not_shifted(self) -> None:
        """For the kinds of table that take no layout, which could say otherwise."""
        if (row := self.shifted_row()) is not None:
            raise self.table.error(f"{SHIFTED}, or leave it out with {self.table.key}.range.", row)


def _likeness_to_codes(dimension: Dimension) -> tuple[bool, ...]:
    """A key to sort by: names come first, then codes, and remarks last."""
    text = "" if dimension.is_time else "".join(dimension.sample[:_LABELS_JUDGED])
    return (
        dimension.says(vocabulary.REMARK),
        dimension.says(vocabulary.CODE),
        any(map(str.isdigit, text)),
        text.isupper(),
    )
