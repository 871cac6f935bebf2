"""CSV files that are safe to open in a spreadsheet."""

import csv
import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
CELLS_AT_ONCE = 200_000


def as_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def write_csv(frame: "pd.DataFrame", path: Path) -> None:
    """Write the columns, not the index, in UTF-8 at full precision. Missing values stay empty."""
    columns = [column.to_numpy() for _, column in frame.items()]
    step = max(CELLS_AT_ONCE // max(len(columns), 1), 1)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([as_text(str(name)) for name in frame.columns])
        for start in range(0, len(frame), step):
            cells = [_cells(column[start : start + step]) for column in columns]
            writer.writerows(zip(*cells, strict=True))


def _cells(column: "np.ndarray") -> Iterable[object]:
    values: list[object] = column.tolist()
    if column.dtype.kind in "iub" or (column.dtype.kind == "f" and not math.isnan(column.max())):
        return values
    return map(_cell, values)


def _cell(value: object) -> object:
    if isinstance(value, str):
        return as_text(value)
    return None if isinstance(value, float) and math.isnan(value) else value
