"""The cells of a file or sheet, with each distinct text held once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from envyvax.model.arrays import Integers
from envyvax.model.errors import InputError

Row = tuple[str, ...]

MAX_CELLS = 30_000_000
MAX_ROWS = 2_000_000
_SPARE_ROWS = 200  # titles, headers and notes do not count towards the limit
_ROWS_AT_ONCE = 500
_RANGE = re.compile(r"([A-Z]{1,3})?([1-9]\d{0,8})?:([A-Z]{1,3})?([1-9]\d{0,8})?")


@dataclass(frozen=True)
class Grid:
    written: Sequence[str]  # the distinct cells, with their indentation
    texts: Sequence[str]  # the same, trimmed
    codes: NDArray[np.int32]  # by row and column, a cell's place in `texts`; 0 if it is empty
    lengths: Integers  # how many cells each row has
    separator: str
    top: int = 0  # rows and columns of the file that lie above and to the left
    left: int = 0

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], source: str, separator: str = "") -> "Grid":
        places: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        cells, lengths = [np.zeros(0, np.int32)], list[int]()
        rows = iter(rows)
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            lengths += map(len, some)
            cells.append(np.fromiter(map(places.__getitem__, chain.from_iterable(some)), np.int32))
            check_height(len(lengths), source)
        width = max(lengths, default=0)
        if len(lengths) * width > 2 * MAX_CELLS:
            raise InputError(f"{source}: some rows are far too long. Save only the table.")
        written = list(places)
        texts = [text if (bare := text.strip()) == text else bare for text in written]
        kept = np.arange(len(texts), dtype=np.int32) * np.fromiter(map(bool, texts), bool)
        sizes = np.array(lengths, np.int64)
        codes = np.zeros((len(sizes), width), np.int32)
        codes[np.arange(width) < sizes[:, None]] = kept[np.concatenate(cells)]
        return cls(written, texts, codes, sizes, separator)

    def row(self, index: int) -> Row:
        cells = self.codes[index, : self.lengths[index]].tolist()
        return tuple(map(self.texts.__getitem__, cells)) or ("",)

    def sample(self, most: int) -> list[str]:
        """The distinct texts in evenly spaced rows that hold about `most` cells."""
        step = self.codes.size // most + 1
        return [self.texts[code] for code in np.unique(self.codes[::step]).tolist()]

    def filled_rows(self) -> Integers:
        return np.flatnonzero(self.codes.any(axis=1))

    def block(self, top: int, bottom: int | None, left: int, right: int | None) -> "Grid":
        codes = self.codes[top:bottom, left:right]
        lengths = np.clip(self.lengths[top:bottom] - left, 0, codes.shape[1])
        return replace(
            self, codes=codes, lengths=lengths, top=self.top + top, left=self.left + left
        )

    def within(self, cells: str, key: str) -> "Grid":
        """The block that a range such as B8:D29, B:D or B8:D names."""
        if match := _RANGE.fullmatch(re.sub(r"[$\s]", "", cells.upper())):
            left, top = column_number(match[1] or "A") - 1, int(match[2] or 1) - 1
            right = column_number(match[3]) if match[3] else None
            bottom = int(match[4]) if match[4] else None
            if (right is None or left < right) and (bottom is None or top < bottom):
                return self.block(top, bottom, left, right)
        raise InputError(
            f"{key}.range: {cells!r} is no block of cells. Give its top left and bottom right "
            "cells, as in B8:D29."
        )

    def address(self) -> str:
        """The range that its cells fill."""
        rows = self.top + self.filled_rows() + 1
        last = self.left + int(np.flatnonzero(self.codes.any(axis=0))[-1]) + 1
        return f"{column_letters(self.left + 1)}{rows[0]}:{column_letters(last)}{rows[-1]}"

    def first_rows(self) -> str:
        """How the cells begin, on one line, for a message."""
        shown = []
        for index in self.filled_rows()[:5].tolist():
            row = self.row(index)
            cells = [" ".join(cell.split()) for cell in row[: min(reach(row), 5)]]
            cells = [cell if len(cell) <= 20 else f"{cell[:19]}…" for cell in cells]
            text = " | ".join(cells + ["…"] * (reach(row) > 5))
            shown.append(f"{column_letters(self.left + 1)}{self.top + index + 1} [{text}]")
        return "".join(filter(str.isprintable, ", ".join(shown)))


def check_height(rows: int, source: str) -> None:
    if rows > MAX_ROWS + _SPARE_ROWS:
        raise InputError(
            f"{source}: has more rows than the limit of {MAX_ROWS:,}. Save only those that you "
            "need, or add them up by week."
        )


def reach(row: Row) -> int:
    """The width of a row without its empty end."""
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**place for place, letter in enumerate(letters[::-1]))


def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""
