"""Which file to read, and which part of it."""

import csv
import math
import re
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.inputs.snapshots import path_to_read
from envyvax.text import printable

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class TableChoice:
    """A user's table. `key` is its config key, such as "population", for use in messages."""

    key: str
    file: "Path | DataFrame"
    sheet: str | None = None
    column: str | None = None
    where: tuple[str, ...] = ()
    range: str | None = None

    @property
    def name(self) -> str:
        """The name of its copy in a run's folder."""
        return printable(self.file.name) if isinstance(self.file, Path) else "table.csv"

    @property
    def source(self) -> str:
        """How an error names the table."""
        place = printable(str(self.file)) if isinstance(self.file, Path) else "DataFrame"
        return f"{self.key} ({place})"

    @property
    def title(self) -> str:
        """How a note names it: without its folders, since reports are passed on."""
        return f"{self.key} ({self.name if isinstance(self.file, Path) else 'DataFrame'})"

    def content(self, most_bytes: int = -1) -> bytes:
        """The file's bytes. A DataFrame is read from these too, so its copy reads the same."""
        if not isinstance(self.file, Path):
            return self._frame_as_csv
        with path_to_read(self.file).open("rb") as file:
            return file.read(most_bytes)

    @cached_property
    def _frame_as_csv(self) -> bytes:
        """Without an index or a header that only numbers the rows or the columns."""
        frame = self.file
        assert not isinstance(frame, Path)
        has_index = any(frame.index.names) or frame.index.dtype.kind not in "iu"
        has_header = any(name != place for place, name in enumerate(frame.axes[1]))
        if any(dtype.kind == "O" for dtype in frame.dtypes):  # floats may lie among text
            frame = frame.apply(lambda cells: cells.map(_cell) if cells.dtype == object else cells)
        text = frame.to_csv(
            index=has_index,
            header=has_header,
            float_format=lambda value: str(_cell(value)),
            quoting=csv.QUOTE_ALL,
            lineterminator="\n",
        )
        return text.encode("utf-8", "replace")


def plain_number(value: float) -> str:
    """A number's text, with a fourth decimal where three could be taken for thousands."""
    text = f"{value:.15g}"
    return text + "0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text


def _cell(value: object) -> object:
    if isinstance(value, Integral) or not isinstance(value, Real) or math.isnan(value):
        return value
    return plain_number(float(str(value)))
