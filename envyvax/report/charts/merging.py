"""Bring batches, days and groups down to as many as a chart or a table can show.

A *block* is a stretch of neighbouring rows, such as seven days, that are shown as one.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.report.words import shorten

MOST_POINTS = 400
MOST_BANDS = 21  # five-year ages up to 100+ stay apart
WEEK = 7


class Blocks(NamedTuple):
    """Consecutive rows taken `size` at a time. Block i is `edges[i]:edges[i + 1]`."""

    edges: Integers
    size: int

    @property
    def spans(self) -> list[tuple[int, int]]:
        """Each block's first and last row."""
        return [(start, stop - 1) for start, stop in itertools.pairwise(self.edges.tolist())]

    def sums(self, table: Floats | Integers) -> Floats:
        sums: Floats = np.add.reduceat(table, self.edges[:-1], axis=0, dtype=np.float64)
        return sums

    def means(self, table: Floats) -> Floats:
        means: Floats = self.sums(table) / np.diff(self.edges)[:, None]
        return means

    def sums_at(self, rows: Integers, table: Floats | Integers) -> Floats:
        """The sums of a table whose rows are numbered by `rows`, such as batches by their days."""
        sums = np.zeros((len(self.edges) - 1, *table.shape[1:]))
        np.add.at(sums, rows // self.size, table)
        return sums


def blocks_of(count: int, most: int = MOST_POINTS, step: int = 1) -> Blocks:
    """`count` rows in at most `most` equal blocks of whole `step`s. The last may be shorter."""
    size = step * math.ceil(count / step / most)
    return Blocks(np.append(np.arange(0, count, size), count), size)


def weeks_to(last_day: int, most: int) -> Blocks:
    """The days from 0 to `last_day`, in at most `most` blocks of whole weeks."""
    size = WEEK * math.ceil((last_day + 1) / WEEK / most)
    return Blocks(np.arange(0, last_day + 1 + size, size), size)


def merge_groups(groups: tuple[str, ...], table: Floats) -> tuple[list[str], Floats]:
    """Sum neighbouring columns of `table` until each can have a colour and a line of a legend.

    Returns the merged columns' labels, and the table of them.
    """
    bands = blocks_of(len(groups), MOST_BANDS)
    labels = []
    for first, last in bands.spans:
        if first == last:
            labels.append(groups[first])
        else:
            labels.append(f"{shorten(groups[first], 18)} to {shorten(groups[last], 18)}")
    return labels, bands.sums(table.T).T
