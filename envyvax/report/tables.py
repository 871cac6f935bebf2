"""CSV files that are safe to open in a spreadsheet.

They are what the `csv` module would write, except that a formula gets an apostrophe, a missing
value is empty, and dates have no time of day. They are put together by column, which is several
times faster on a schedule of millions of rows.
"""

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
NEEDS_QUOTES = re.compile(r'[",\r\n]')
CELLS_AT_ONCE = 1_000_000
LINE_END = "\r\n"


def as_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def write_csv(frame: "pd.DataFrame", path: Path) -> None:
    """Write the columns, not the index, in UTF-8 at full precision. Missing values stay empty."""
    import numpy as np

    separators = [","] * (frame.shape[1] - 1) + [LINE_END]  # what follows each column's cell
    rows_at_once = max(CELLS_AT_ONCE // len(separators), 1)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(_cell(str(name)) for name in frame.columns) + LINE_END)
        for start in range(0, len(frame), rows_at_once):
            rows = frame.iloc[start : start + rows_at_once]
            cells = np.empty(rows.shape, object)
            for index, (_, column) in enumerate(rows.items()):
                cells[:, index] = _cells(column, separators[index])
            file.write("".join(cells.ravel().tolist()))


def _cells(column: "pd.Series", end: str) -> "np.ndarray | list[str]":
    """A column's cells as text, each followed by `end`.

    Each distinct value is spelt once, since a schedule repeats a few over millions of rows.
    """
    import numpy as np
    import pandas as pd

    kind = pd.api.types.infer_dtype(column)
    if kind == "floating" or kind.startswith("mixed"):  # 0.0, -0.0 and False would count as one
        return [end if value is pd.NA else _cell(value) + end for value in column.tolist()]
    codes, values = pd.factorize(column)
    distinct = values.date if isinstance(values, pd.DatetimeIndex) else values
    spelt = [_cell(value) + end for value in distinct.tolist()]
    return np.array([*spelt, end], object)[codes]  # a missing value has the code -1


def _cell(value: object) -> str:
    """One value as CSV text, in quotes where it needs them."""
    if isinstance(value, float):
        return "" if math.isnan(value) else str(value)
    if value is None:
        return ""
    text = as_text(value) if isinstance(value, str) else str(value)
    return '"' + text.replace('"', '""') + '"' if NEEDS_QUOTES.search(text) else text
