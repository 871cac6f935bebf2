"""The cells of a file or sheet, with each distinct text held once.

Rows and columns are indexed from 0 within a grid. A message numbers them as a spreadsheet does.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, count, islice

import numpy as np
from numpy.typing import NDArray

from envyvax.basics.arrays import Integers
from envyvax.basics.errors import InputError

Row = tuple[str, ...]
Codes = NDArray[np.int32]

MAX_CELLS = 30_000_000
MAX_ROWS = 2_000_000
_SPARE_ROWS = 200  # titles, headers and notes do not count towards the limit
_ROWS_AT_ONCE = 500
_RANGE = re.compile(r"([A-Z]{1,3})?([1-9]\d{0,8})?:([A-Z]{1,3})?([1-9]\d{0,8})?")
_ROWS_SHOWN = 5
_CELLS_SHOWN = 5
_LETTERS_SHOWN = 20


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells.

    Attributes:
        written: the distinct cells, with their indentation. The first is "".
        texts: the same, trimmed.
        codes: by row and column, a cell's index in `texts`. It is 0 for every empty cell.
        lengths: how many cells each row had in the file.
        separator: that of a text file, and "" for a sheet.
        top, left: how many of the file's rows lie above it, and of its columns to the left.
    """

    written: Sequence[str]
    texts: Sequence[str]
    codes: Codes
    lengths: Integers
    separator: str
    top: int = 0
    left: int = 0

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], source: str, separator: str = "") -> "Grid":
        """The grid of these rows. `source` names the file, should it be too large."""
        code_of = text_codes()
        pieces = [np.zeros(0, np.int32)]
        lengths: list[int] = []
        rows = iter(rows)
        while some_rows := list(islice(rows, _ROWS_AT_ONCE)):
            lengths += map(len, some_rows)
            cells = chain.from_iterable(some_rows)
            pieces.append(np.fromiter(map(code_of.__getitem__, cells), np.int32))
            check_height(len(lengths), source)
        width = max(lengths, default=0)
        if len(lengths) * width > 2 * MAX_CELLS:
            raise InputError(f"{source}: some rows are far too long. Save only the table.")
        sizes = np.array(lengths, np.int64)
        codes = np.zeros((len(sizes), width), np.int32)
        codes[np.arange(width) < sizes[:, None]] = np.concatenate(pieces)
        return cls.of_codes(list(code_of), codes, sizes, separator)

    @classmethod
    def of_codes(
        cls, written: list[str], codes: Codes, lengths: Integers, separator: str
    ) -> "Grid":
        """The grid whose cells are `written[code]`. A cell of spaces becomes an empty one."""
        # `strip` would turn a workbook's StoredNumber into ordinary text, even if it cut nothing.
        texts = [text if text.strip() == text else text.strip() for text in written]
        if texts.count("") > 1:
            is_filled = np.fromiter(map(bool, texts), bool)
            codes = codes * is_filled[codes]
        return cls(written, texts, codes, lengths, separator)

    def row(self, index: int) -> Row:
        """A row's cells. An empty line has one empty cell."""
        codes = self.codes[index, : self.lengths[index]].tolist()
        return tuple(self.texts[code] for code in codes) or ("",)

    def sample(self, most: int) -> list[str]:
        """The distinct texts in evenly spaced rows that hold about `most` cells."""
        step = self.codes.size // most + 1
        return [self.texts[code] for code in np.unique(self.codes[::step]).tolist()]

    def filled_rows(self) -> Integers:
        """The rows that hold anything."""
        return self._filled_rows

    @cached_property
    def _filled_rows(self) -> Integers:
        return np.flatnonzero(self.codes.any(axis=1))

    def block(self, top: int, bottom: int | None, left: int, right: int | None) -> "Grid":
        """The rows `top:bottom` and the columns `left:right`."""
        codes = self.codes[top:bottom, left:right]
        if codes.shape == self.codes.shape:
            return self
        lengths = np.clip(self.lengths[top:bottom] - left, 0, codes.shape[1])
        return replace(
            self, codes=codes, lengths=lengths, top=self.top + top, left=self.left + left
        )

    def within(self, cells: str, key: str) -> "Grid":
        """The block that a range such as B8:D29, B:D or B8:D names. `key` is the table's."""
        if match := _RANGE.fullmatch(re.sub(r"[$\s]", "", cells.upper())):
            left = column_number(match[1] or "A") - 1
            top = int(match[2] or 1) - 1
            right = column_number(match[3]) if match[3] else None
            bottom = int(match[4]) if match[4] else None
            if (right is None or left < right) and (bottom is None or top < bottom):
                return self.block(top, bottom, left, right)
        raise InputError(
            f"{key}.range: {cells!r} is no block of cells. Give its top left and bottom right "
            "cells, as in B8:D29."
        )

    def address(self) -> str:
        """The range that its cells fill, such as "B8:D29"."""
        rows = self.top + self.filled_rows() + 1
        last_column = self.left + int(np.flatnonzero(self.codes.any(axis=0))[-1]) + 1
        return f"{column_letters(self.left + 1)}{rows[0]}:{column_letters(last_column)}{rows[-1]}"

    def first_rows(self) -> str:
        """How the cells begin, on one line for a message: "A1 [age | n], A2 [0-4 | 12]"."""
        shown = []
        for index in self.filled_rows()[:_ROWS_SHOWN].tolist():
            row = self.row(index)
            cells = [_shortened(cell) for cell in row[: min(reach(row), _CELLS_SHOWN)]]
            if reach(row) > _CELLS_SHOWN:
                cells.append("…")
            address = f"{column_letters(self.left + 1)}{self.top + index + 1}"
            shown.append(f"{address} [{' | '.join(cells)}]")
        return "".join(filter(str.isprintable, ", ".join(shown)))


def text_codes() -> dict[str, int]:
    """A dictionary that gives each new text the next code. The empty text has 0."""
    return defaultdict(count(1).__next__, {"": 0})


def check_height(rows: int, source: str) -> None:
    if rows > MAX_ROWS + _SPARE_ROWS:
        raise InputError(
            f"{source}: has more rows than the limit of {MAX_ROWS:,}. Save only those that you "
            "need, or add them up by week."
        )


def reach(row: Row) -> int:
    """The width of a row without its empty end."""
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def filled_right(row: Iterable[str]) -> list[str]:
    """An upper row of a header, in which a title spans the empty cells to its right."""
    filled = accumulate(row, lambda before, cell: cell or before, initial="")
    return list(filled)[1:]


def column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def column_letters(number: int) -> str:
    """A for 1, and AA for 27."""
    letters = ""
    while number:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def _shortened(cell: str) -> str:
    text = " ".join(cell.split())
    return text if len(text) <= _LETTERS_SHOWN else f"{text[: _LETTERS_SHOWN - 1]}…"
