"""Any table as a long one: a list of counts, each with its label in every dimension.

    place   0-64   65+            North   0-64   900
    North    900   300     is     North   65+    300
    South    700   200            South   0-64   700 ...

So a rule need not know whether a dimension runs down or across. The guesser narrows a `Long` until
it holds each person or dose once, and `drafting` then writes that down as a layout. All work is on
arrays of codes, so millions of counts are quick.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.column import (
    CodedColumn,
    Test,
    combinations,
    count_combinations,
    first_true,
    telling_apart,
)
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, parse_number
from envyvax.inputs.tables.guess.dimensions import Column, Dimension
from envyvax.inputs.tables.guess.table import Table
from envyvax.inputs.tables.request import Proposal
from envyvax.inputs.tables.shifted import SHIFTED

_LABELS_JUDGED = 20


@dataclass(frozen=True)
class Long:
    """Counts, in the file's order. An *index* is a count's place in this list.

    Attributes:
        cells: each count's text.
        rows: for each count, its row.
        columns: for each count, its column's position.
        values: for each count, its number. NaN until it is parsed, or if it has none.
        listed: the dimensions of which the user's `where` lists several labels.
    """

    table: Table
    cells: CodedColumn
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
        return Long(
            table, CodedColumn("count", list(places), cells.ravel()), rows, columns, unparsed
        )

    def __len__(self) -> int:
        return len(self.rows)

    # Some of the counts.

    def keep(self, kept: Flags | Integers) -> "Long":
        """The counts that are flagged, or that have these indices."""
        if kept.dtype == bool and kept.all():
            return self
        return replace(
            self,
            cells=self.cells.take(kept),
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

    def holding(self, test: Test) -> Flags:
        """For each count, whether its cell passes."""
        return self.cells.passing(test)

    def parsed(self, decimal: str) -> "Long":
        numbers = np.array([parse_number(text, decimal) for text in self.cells.labels], float)
        return replace(self, values=numbers[self.cells.codes])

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

    def _varied(self, dimensions: Iterable[Dimension]) -> list[Integers]:
        return [self.codes(each) for each in dimensions if len(each.labels) > 1]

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
        candidates = self._candidate_keys(known, others, of_places)
        found = telling_apart(self._varied(known), candidates, len(self))
        # A later one may have made an earlier one needless, as districts do their provinces.
        for other in found[:-1]:
            rest = [dimension for dimension in found if dimension is not other]
            is_plainer = _likeness_to_codes(other) < max(map(_likeness_to_codes, rest))
            if not is_plainer and self.count([*known, *rest]) == self.count([*known, *found]):
                found = rest
        return found

    def _candidate_keys(
        self, known: Sequence[Dimension], others: Sequence[Dimension], of_places: bool
    ) -> Iterator[tuple[Dimension, Integers]]:
        rows = np.count_nonzero(np.bincount(self.rows))
        known_down = [dimension for dimension in known if not dimension.across]
        rows_have_labels = not of_places and self.count(known_down) > 1
        for other in sorted(others, key=_likeness_to_codes):
            never_repeats = not other.across and rows > 2 and self.count([other]) == rows
            if not other.numbers_rows and not (rows_have_labels and never_repeats):
                yield other, self.codes(other)

    # Refusals.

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
            problem = f"{self.column(index).name!r} is below zero. Use 0 or more."
            raise self.table.error(problem, self.row(index))

    def check_not_shifted(self, proposal: Proposal | None = None) -> None:
        """Refuse a row whose cells may have shifted. A `proposal` reads them where they stand."""
        table = self.table
        index = first_true(np.isin(table.lines, table.shifted)[self.rows])
        if index is None:
            return
        if proposal is None:
            problem = f"{SHIFTED}, or leave it out with {table.key}.range."
            raise table.error(problem, self.row(index))
        problem = f"{SHIFTED}. If each cell is under its own title, use this layout:"
        raise table.ask(problem, proposal, self.row(index))


def with_numbers(longs: Sequence[Long], unit: float | None) -> list[Long]:
    """The same counts of people or doses, parsed by one decimal mark. The unit is not applied."""
    cells = [cell for long in longs for cell in long.cells.held()]
    with collecting_notes([]):  # the reader will note any doubt about it
        decimal = longs[0].table.decimal_mark(cells, "whole" if unit in (None, 1) else "scaled")
    return [long.parsed(decimal) for long in longs]


def _likeness_to_codes(dimension: Dimension) -> tuple[bool, ...]:
    """A key to sort by: names come first, then codes, and remarks last."""
    text = "" if dimension.is_time else "".join(dimension.sample[:_LABELS_JUDGED])
    return (
        dimension.says(vocabulary.REMARK),
        dimension.says(vocabulary.CODE),
        any(map(str.isdigit, text)),
        text.isupper(),
    )
