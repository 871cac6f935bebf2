"""Split a long, regular text file with pandas, which is several times quicker than `csv`.

The grid is the same as `csv` gives. A file on which the two might differ is left to `csv`.
"""

import io

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from envyvax.basics.arrays import Integers
from envyvax.inputs.tables.cells.grid import MAX_CELLS, Grid, check_height, text_codes

_MOST_COLUMNS = 100  # pandas is slow to set up each one
_QUOTE, _NEWLINE = b'"\n'


def split_quickly(text: str, separator: str, source: str) -> Grid | None:
    """The cells of a text, or None if its quotation marks are irregular or its rows very long."""
    if not separator.isascii() or separator == '"':
        return None
    content = text.encode().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not content.endswith(b"\n"):
        content += b"\n"
    lengths = _row_lengths(np.frombuffer(content, np.uint8), ord(separator))
    if lengths is None:
        return None
    check_height(len(lengths), source)
    width = int(lengths.max())
    if not 0 < width <= _MOST_COLUMNS or len(lengths) * width > MAX_CELLS:
        return None
    # pandas takes the width from the first row, so a full one is put before the others.
    ruler = separator.join("x" * width).encode() + b"\n"
    frame = pd.read_csv(
        io.BytesIO(ruler + content),
        sep=separator,
        header=0,
        names=range(width),
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
    )
    if len(frame) != len(lengths):
        return None
    code_of = text_codes()
    codes = np.empty((len(lengths), width), np.int32, order="F")  # it is read by columns
    for place in range(width):
        numbers, texts = pd.factorize(frame[place].to_numpy())
        codes[:, place] = np.fromiter(map(code_of.__getitem__, texts), np.int32)[numbers]
    return Grid.of_codes(list(code_of), codes, lengths, separator)


def _row_lengths(content: NDArray[np.uint8], separator: int) -> Integers | None:
    """How many cells each row has, or None unless quotation marks only enclose whole cells."""
    ends = np.flatnonzero((content == separator) | (content == _NEWLINE))
    quotes = np.flatnonzero(content == _QUOTE)
    if len(quotes):
        # Before the first byte comes the last, which is a newline.
        neighbours = np.concatenate([content[quotes[::2] - 1], content[quotes[1::2] + 1]])
        if len(quotes) % 2 or not np.isin(neighbours, [separator, _NEWLINE, _QUOTE]).all():
            return None
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    last_cells = np.flatnonzero(content[ends] == _NEWLINE)
    lengths = np.diff(last_cells, prepend=-1)
    is_empty_line = np.diff(ends[last_cells], prepend=-1) == 1
    lengths[is_empty_line] = 0
    return lengths
