"""Any table as a long one: a list of counts, each with its label in every dimension.

A dimension runs down a column or across the header, and readers need not know which. All work is
on arrays of codes, so millions of counts are quick.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.cells.numbers import is_fault, is_number, parse_number
from envyvax.inputs.tables.columns import Column, Dimension
from envyvax.inputs.tables.remedies import Undecided
from envyvax.inputs.tables.table import Table
from envyvax.model.arrays import Flags, Floats, Integers
from envyvax.model.errors import InputError
from envyvax.text import listing, suggestion


@dataclass(frozen=True)
class Long:
    table: Table
    texts: Sequence[str]  # the distinct cells of the columns of counts
    cells: Integers  # for each count: its place in `texts`,
    rows: Integers  # its row,
    columns: Integers  # its column's position,
    values: Floats  # and its number, which is NaN until it is parsed, or if it has none
    listed: tuple[Dimension, ...] = ()  # those of which `where` lists several labels

    @staticmethod
    def of(table: Table, counts: Sequence[Column]) -> "Long":
        """The cells of these columns, row by row."""
        places: dict[str, int] = {}
        cells = np.empty((len(table.lines), len(counts)), np.int64)
        for at, column in enumerate(counts):
            found = [places.setdefault(label, len(places)) for label in column.labels]
            cells[:, at] = np.array(found, np.int64)[column.codes]
        rows = np.repeat(np.arange(len(cells)), len(counts))
        columns = np.tile([column.position for column in counts], len(cells))
        unparsed = np.broadcast_to(np.nan, rows.shape)
        return Long(table, list(places), cells.ravel(), rows, columns, unparsed)

    def __len__(self) -> int:
        return len(self.rows)

    def keep(self, kept: Flags | Integers) -> "Long":
        if kept.dtype == bool and kept.all():
            return self
        names = ("cells", "rows", "columns", "values")
        return replace(self, **{name: getattr(self, name)[kept] for name in names})

    def only(self, dimension: Dimension, labels: Iterable[str]) -> "Long":
        return self.keep(self.labelled(dimension, labels))

    def counted(self) -> "Long":
        """Only the cells that are numbers."""
        return self.keep(self.holding(is_number))

    def cell(self, index: int) -> str:
        return self.texts[int(self.cells[index])]

    def row(self, index: int) -> int:
        return int(self.rows[index])

    def column(self, index: int) -> Column:
        return self.table.columns[int(self.columns[index])]

    def sources(self) -> list[Column]:
        """The columns that the counts come from."""
        return [self.table.columns[at] for at in pd.unique(self.columns).tolist()]

    def written(self) -> list[str]:
        """The distinct cells."""
        return [self.texts[at] for at in pd.unique(self.cells).tolist()]

    def holding(self, test: Callable[[str], object]) -> Flags:
        return self._by_text(lambda text: bool(test(text)), bool)

    def _by_text(self, meaning: Callable[[str], object], kind: type) -> NDArray[Any]:
        meanings: NDArray[Any] = np.zeros(len(self.texts), kind)
        used = pd.unique(self.cells)
        meanings[used] = [meaning(self.texts[at]) for at in used.tolist()]
        return meanings[self.cells]

    def parsed(self, decimal: str) -> "Long":
        return replace(self, values=self._by_text(lambda text: parse_number(text, decimal), float))

    def codes(self, dimension: Dimension) -> Integers:
        return dimension.codes[self.columns if dimension.across else self.rows]

    def label(self, dimension: Dimension, index: int) -> str:
        return dimension.cell(int((self.columns if dimension.across else self.rows)[index]))

    def held(self, dimension: Dimension) -> list[str]:
        """The labels of these counts, in the file's order."""
        return [dimension.labels[code] for code in pd.unique(self.codes(dimension)).tolist()]

    def having(self, dimension: Dimension, test: Callable[[str], object]) -> Flags:
        return dimension.flags(test)[self.codes(dimension)]

    def labelled(self, dimension: Dimension, labels: Iterable[str]) -> Flags:
        return self.having(dimension, set(labels).__contains__)

    def keys(self, dimensions: Iterable[Dimension]) -> Integers:
        """A number for each combination of labels, from 0 in order of appearance."""
        combinations, size = self._combinations(dimensions)
        first = np.full(size, len(self))
        np.minimum.at(first, combinations, np.arange(len(self)))
        numbers = np.zeros(len(self) + 1, np.int64)
        numbers[first] = 1
        ranks: Integers = numbers.cumsum()[first] - 1
        return ranks[combinations]

    def count(self, dimensions: Iterable[Dimension]) -> int:
        """How many combinations of labels there are."""
        return int(np.count_nonzero(np.bincount(self._combinations(dimensions)[0])))

    def _combinations(self, dimensions: Iterable[Dimension]) -> tuple[Integers, int]:
        """A number for each combination, and a bound on them that is small enough for a list."""
        numbers, size = np.zeros(len(self), np.int64), 1
        for dimension in dimensions:
            numbers = numbers * len(dimension.labels) + self.codes(dimension)
            size *= len(dimension.labels)
            if size > 4 * len(self):
                numbers, used = pd.factorize(numbers)
                size = len(used)
        return numbers, size

    def sums(self, rows: Integers, columns: Integers) -> Floats:
        """The values added up in a matrix, by two sets of keys."""
        height, width = int(rows.max(initial=0)) + 1, int(columns.max(initial=0)) + 1
        sums = np.bincount(rows * width + columns, np.nan_to_num(self.values), height * width)
        return sums.astype(float, copy=False).reshape(height, width)

    def telling_apart(
        self, known: Sequence[Dimension], others: Sequence[Dimension], of_places: bool = False
    ) -> list[Dimension]:
        """The fewest of `others` that tell apart the counts that `known` leaves together.

        Names and years are preferred to codes. A column with no repeats only numbers the rows,
        unless these are known to be `of_places`, or nothing else labels them.
        """
        found: list[Dimension] = []
        if not others:
            return found
        count, rows = self.count(known), len(pd.unique(self.rows))
        is_by_row = not of_places and self.count(each for each in known if not each.across) > 1
        for other in sorted(others, key=_likeness_to_codes):
            if count == len(self):
                break
            if is_by_row and not other.across and self.count([other]) == rows > 2:
                continue
            if not other.numbers_rows and (finer := self.count([*known, *found, other])) > count:
                found.append(other)
                count = finer
        for other in found[:-1]:
            rest = [each for each in found if each is not other]
            is_plainest = _likeness_to_codes(other) < max(map(_likeness_to_codes, rest))
            if not is_plainest and self.count([*known, *rest]) == count:
                found = rest
        return found

    def where(self, dimensions: Sequence[Dimension]) -> "Long":
        """The counts that have every value of `where`. Values of one dimension are alternatives."""
        choice = self.table.choice
        wanted: dict[Dimension, Flags] = {}
        kept = np.ones(len(self), bool)
        listed = []
        for value in choice.where:
            spellings = {e: found for e in dimensions if (found := e.spellings(value)).any()}
            hits = {each: (kept & spellings[each][self.codes(each)]).sum() for each in spellings}
            if not hits:
                raise self._not_held(value, dimensions)
            # One dimension answers for a value, or the year 2020 would also find a code 2020.
            fit = {e: (not e.across, n > 0, (e in wanted) != (n > 0), n) for e, n in hits.items()}
            best = max(fit, key=fit.__getitem__)
            if not hits[best] and best not in wanted:
                held = listing(filter(None, self.keep(kept).held(best)))
                raise self.table.error(
                    f"{choice.key}.where: no row holds all of {listing(choice.where)}. "
                    f"In place of {value!r}, choose from {held}."
                )
            listed += [best] * (best in wanted)
            wanted[best] = wanted.get(best, False) | spellings[best]
            kept = np.all([found[self.codes(each)] for each, found in wanted.items()], axis=0)
        return replace(self.keep(kept), listed=tuple(listed))

    def narrowed(self, labels: Mapping[Dimension, Sequence[str]]) -> tuple[str, ...]:
        """The user's `where`, with these labels as the choices in their dimensions."""
        listed = [each for each in labels if each in self.listed]
        typed = self.table.choice.where
        kept = (value for value in typed if not any(each.spellings(value).any() for each in listed))
        return (*kept, *(label for chosen in labels.values() for label in chosen))

    def _not_held(self, value: str, dimensions: Sequence[Dimension]) -> InputError:
        down = [each for each in dimensions if not each.across]
        alike = [each for each in dimensions if each.is_numeric == is_number(value)]
        if alike and is_number(value):
            alike = [min(alike, key=lambda each: (not each.is_time, len(each.distinct)))]
        labels = [label for each in alike or down for label in each.distinct[:20_000]]
        remedy = suggestion(value, labels) if labels else "Leave it out."
        return self.table.error(f"{self.table.key}.where: no row holds {value!r}. {remedy}")

    def error(self, problem: str, index: int) -> InputError:
        return self.table.error(problem, self.row(index))

    def ask(
        self, key: Dimension, problem: str, labels: Iterable[str], row: int | None = None
    ) -> Undecided:
        options = ({"where": self.narrowed({key: [label]})} for label in labels if label)
        return self.table.undecided(problem, {"To read just one, add": options}, row)

    def check_labels(self, dimensions: Iterable[Dimension]) -> None:
        """Refuse a count that has a spreadsheet's error for its date, its group or its place."""
        for each in (each for each in dimensions if not each.across and each.flags(is_fault).any()):
            if (at := first(self.having(each, is_fault) & self.holding(bool))) is not None:
                raise self.table.not_a_number(each, self.row(at))

    def check_numbers(self, may_be_negative: bool = False) -> None:
        """Refuse the first count that is no number, or may stand under the wrong name."""
        if (at := first(np.isnan(self.values))) is not None:
            raise self.table.not_a_number(self.column(at), self.row(at))
        if not may_be_negative and (at := first(self.values < 0)) is not None:
            raise self.error(f"{self.column(at).name!r} is below zero. Use 0 or more.", at)
        if (at := first(np.isin(self.rows, self.table.shifted))) is not None:
            raise self.error(
                "has fewer cells than the header, or cells of the wrong kind, so they may have "
                "shifted to other columns. Give it a cell for each column, empty if need be, or "
                f"leave it out with {self.table.key}.range.",
                at,
            )


def first(flags: Flags) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def firsts(keys: Integers) -> Integers:
    """Where each key first appears, for keys that are numbered in order of appearance."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(keys), prepend=-1))


def header_rows(table: Table) -> list[Dimension]:
    """Each row of the header, as a dimension that `where` can choose from."""
    rows = zip_longest(*(each.header for each in table.columns), fillvalue="")
    return [Dimension.of_cells("the header", row, across=True) for row in rows]


def _likeness_to_codes(dimension: Dimension) -> tuple[bool, ...]:
    text = "" if dimension.is_time else "".join(dimension.sample[:20])
    titled = map(dimension.says, (vocabulary.REMARK, vocabulary.CODE))
    return *titled, any(map(str.isdigit, text)), text.isupper()
