"""A column of text, with each distinct text held once, so that millions of rows are quick."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd

from envyvax.basics.age_labels import fold
from envyvax.basics.arrays import Flags, Integers
from envyvax.inputs.tables.cells.numbers import is_missing

Test = Callable[[str], object]
Key = TypeVar("Key")

_SAMPLE_SIZE = 200
_MOST_KEYS = 100_000
_MOST_LABELS_PER_ROW_OF_A_KEY = 0.8
_MOST_SLOTS_PER_CELL = 4  # sparser combinations are renumbered, to bound the memory
_FINAL_STOP = re.compile(r"(?<=[^\W\d])\.$")


@dataclass(frozen=True, eq=False)
class CodedColumn:
    """The cells "a", "b", "a" have the `labels` ["a", "b"] and the `codes` [0, 1, 0].

    After `take`, some labels may belong to no cell.
    """

    name: str
    labels: Sequence[str]
    codes: Integers

    @staticmethod
    def of_codes(name: str, codes: Integers, texts: Sequence[str]) -> "CodedColumn":
        """The column whose cells are `texts[code]`. Its labels are in order of appearance."""
        return CodedColumn(name, texts, codes).recoded(codes)

    @staticmethod
    def of_cells(name: str, cells: Sequence[str]) -> "CodedColumn":
        return CodedColumn(name, [], np.arange(len(cells))).with_labels(cells)

    @staticmethod
    def of_categories(categories: "pd.Series[Any]") -> "CodedColumn":
        codes = np.asarray(categories.cat.codes, np.int64)
        return CodedColumn(str(categories.name), list(categories.cat.categories), codes)

    def as_categories(self) -> Any:
        """A pandas Categorical, which also holds each text once."""
        labels = pd.Index([str(label) for label in self.labels])
        return pd.Categorical.from_codes(self.codes, labels, validate=False)

    def cell(self, index: int) -> str:
        return self.labels[int(self.codes[index])]

    def held(self) -> list[str]:
        """The labels that some cell has, in order of appearance."""
        return [self.labels[code] for code in pd.unique(self.codes).tolist()]

    def take(self, indices: Flags | Integers) -> Self:
        return replace(self, codes=self.codes[indices])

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
        return 0 < len(self.sample) <= 2 * sum(bool(test(label)) for label in self.sample)

    def flags(self, test: Test) -> Flags:
        """For each label, whether it passes the test."""
        return np.array([bool(test(label)) for label in self.labels], bool)

    def passing(self, test: Test) -> Flags:
        """For each cell, whether it passes the test."""
        return self.flags(test)[self.codes]

    def among(self, labels: Iterable[str]) -> Flags:
        """For each cell, whether it is one of these."""
        return self.passing(set(labels).__contains__)

    def with_labels(self, labels: Iterable[str]) -> Self:
        """The column with a new label in place of each old one. Equal ones become one."""
        places: dict[str, int] = {}
        new_codes = [places.setdefault(label, len(places)) for label in labels]
        if len(places) == len(new_codes):
            return replace(self, labels=list(places))
        return replace(self, labels=list(places), codes=np.array(new_codes, np.int64)[self.codes])

    def renamed(self, names: Mapping[str, str]) -> Self:
        """The column with these names in place of some of its labels."""
        return self.with_labels(names.get(label, label) for label in self.labels)

    def recoded(self, codes: Integers, texts: Sequence[str] | None = None) -> Self:
        """The column with other codes, into its labels or into `texts`, and no unused label."""
        numbers, used = pd.factorize(codes)
        texts = self.labels if texts is None else texts
        return replace(self, codes=numbers).with_labels(texts[code] for code in used.tolist())

    def filled_down(self) -> Self:
        """Each empty cell takes the text above it, as merged cells are meant."""
        return self.recoded(filled_forward(self.codes, self.passing(bool)))

    def spelt_alike(self) -> Self:
        """A key that is typed on many rows takes its first spelling: "north." is "North"."""
        if len(self.labels) > min(_MOST_LABELS_PER_ROW_OF_A_KEY * len(self.codes), _MOST_KEYS):
            return self
        first_spellings: dict[str, str] = {}
        labels = []
        for label in self.labels:
            plain = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
            labels.append(first_spellings.setdefault(_FINAL_STOP.sub("", plain), label))
        return self.with_labels(labels)


def spellings(typed: Iterable[str], labels: Sequence[str]) -> dict[str, list[str]]:
    """The labels that each typed text stands for, which may be none.

    That is the label which equals it or, if there is none, all those that differ from it only in
    case, accents, spacing, a final full stop or the ".0" of a whole number.
    """
    exact = set(labels)
    found = {text: [text] if text in exact else [] for text in typed}
    if not all(found.values()):
        by_plain_form: dict[str, list[str]] = {}
        for label in labels:
            by_plain_form.setdefault(_plain(label), []).append(label)
        for text, matches in found.items():
            found[text] = matches or by_plain_form.get(_plain(text), [])
    return found


def _plain(text: str) -> str:
    return _FINAL_STOP.sub("", fold(text)).removesuffix(".0")


def joined(columns: Sequence[CodedColumn], mark: str) -> CodedColumn:
    """One column from several: 15 and 19 give "15-19", and 80 beside an empty cell gives "80-"."""
    if len(columns) == 1:
        return columns[0]
    codes = combinations((column.codes for column in columns), len(columns[0].codes))
    cells = ([column.cell(index) for column in columns] for index in first_appearances(codes))
    name = " and ".join(column.name for column in columns)
    return CodedColumn(name, [], codes).with_labels(mark.join(e) if any(e) else "" for e in cells)


def filled_forward(values: Integers, is_given: Flags) -> Integers:
    """The values, where each that is not given takes the last given one before it."""
    return values[np.maximum.accumulate(np.arange(len(values)) * is_given)]


def _numbered(all_codes: Iterable[Integers], length: int) -> tuple[Integers, int]:
    """A number for each combination, and a bound on them that is small enough for a list."""
    numbers = np.zeros(length, np.int64)
    bound = 1
    for codes in all_codes if length else ():
        least = int(codes.min())
        size = int(codes.max()) - least + 1
        if size == 1:
            continue
        if bound > 1:
            numbers *= size
        numbers += codes
        if least:
            numbers -= least
        bound *= size
        if bound > _MOST_SLOTS_PER_CELL * length:
            numbers, used = pd.factorize(numbers)
            bound = len(used)
    return numbers, bound


def count_combinations(all_codes: Iterable[Integers], length: int) -> int:
    """How many different combinations of codes there are. Each array has this `length`."""
    return int(np.count_nonzero(np.bincount(_numbered(all_codes, length)[0])))


def telling_apart(
    known: Sequence[Integers], candidates: Iterable[tuple[Key, Integers]], length: int
) -> list[Key]:
    """Those of the candidates whose codes, taken in turn, tell apart more than the `known` do."""
    found: dict[Key, Integers] = {}
    told_apart = count_combinations(known, length)
    for key, codes in candidates if told_apart < length else ():
        with_this = count_combinations([*known, *found.values(), codes], length)
        if with_this > told_apart:
            found[key], told_apart = codes, with_this
        if told_apart == length:
            break
    return list(found)


def combinations(all_codes: Iterable[Integers], length: int) -> Integers:
    """A number for each combination of codes, from 0 in order of appearance.

    The codes [0, 0, 1, 0] and [5, 7, 5, 5] give [0, 1, 2, 0]. Each array has this `length`.
    """
    numbers, bound = _numbered(all_codes, length)
    # A list with room for every combination is much quicker than a hash table.
    first_seen = np.full(bound, length)
    np.minimum.at(first_seen, numbers, np.arange(length))
    is_first = np.zeros(length + 1, bool)
    is_first[first_seen] = True
    ranks: Integers = is_first.cumsum()[first_seen] - 1
    return ranks[numbers]


def first_appearances(numbers: Integers) -> Integers:
    """Where each number first appears, for numbers such as `combinations` gives."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def first_true(flags: Flags) -> int | None:
    return int(flags.argmax()) if flags.any() else None
