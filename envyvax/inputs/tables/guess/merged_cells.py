"""Recognise labels that are written once for several rows, as merged cells are saved.

    North   0-64   900
            65+    300      this row is North's too
    South   0-64   700

An empty label may also mean "unknown" or "all", so a column needs some evidence to be filled.
"""

import numpy as np

from envyvax.inputs.tables.cells import words as vocabulary
from envyvax.inputs.tables.guess.dimensions import Column


def unmerged(column: Column, is_outer: bool) -> Column:
    """The column filled down if its cells look merged, and otherwise itself.

    A key that `is_outer`, as the place is to the ages above, is expected to be merged: it is enough
    that no label stands on two rows running. Of any other, most labels must head empty cells.
    """
    is_written = column.passing(bool)
    if is_written.all():
        return column
    if is_outer:
        repeats = (np.diff(column.codes) == 0) & is_written[1:]
        looks_merged = not repeats.any() and not column.says(vocabulary.REMARK)
    else:
        written = np.flatnonzero(is_written)
        is_sparse = 2 <= len(written) <= len(is_written) / 2 and written[0] == 0
        followed_by_a_label = (np.diff(written) == 1).sum()
        looks_merged = is_sparse and followed_by_a_label < len(written) / 2
    return column.filled_down() if looks_merged else column
