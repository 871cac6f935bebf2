"""The paper's division for two counselors: Sperner's labels on a grid of d steps."""

import functools

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel
from envyvax.model.line import Line
from envyvax.strategies.divisions.arrangements import (
    OWNERS,
    TIE,
    X,
    Y,
    most_balanced,
    trace_picks,
    value_cuts,
)


def divide_on_grid(line: Line, steps: int) -> tuple[Floats, Integers]:
    """The cut, and the owners of its two sides."""
    cuts = _points_and_midpoints(steps)
    cut, arrangement = most_balanced(*_find_candidates(cuts, _worth(line, cuts)))
    return np.array([cut]), OWNERS[arrangement]


def grid_preferences(line: Line, steps: int) -> Integers:
    """The arrangement that each point's owner prefers there. The first counselor owns point 0."""
    return _label_points(_worth(line, _points_and_midpoints(steps)))


@functools.lru_cache(maxsize=2)
def _points_and_midpoints(steps: int) -> Floats:
    return np.arange(2 * steps + 1) / (2 * steps)


def _worth(line: Line, cuts: Floats) -> Floats:
    return value_cuts(*trace_picks(line.rankings, line.edges, line.density, line.fraction), cuts)


@kernel
def _label_points(worth: Floats) -> Integers:
    steps = len(worth) // 2
    labels = np.empty(steps + 1, np.int64)
    for point in range(steps + 1):
        owner = point % 2
        labels[point] = X if worth[2 * point, X, owner] >= worth[2 * point, Y, owner] - TIE else Y
    # Nobody prefers an empty side, so Sperner's lemma holds under ties too.
    labels[0] = Y
    labels[steps] = Y if steps % 2 else X
    return labels


@kernel
def _find_candidates(cuts: Floats, worth: Floats) -> tuple[Floats, int]:
    """The midpoints of neighbours who prefer the same arrangement, and so opposite sides."""
    labels = _label_points(worth)
    candidates = np.empty((len(labels) - 1, 4))
    count = 0
    for point in range(len(labels) - 1):
        arrangement, midpoint = labels[point], 2 * point + 1
        if arrangement == labels[point + 1]:
            candidates[count, 0], candidates[count, 1] = cuts[midpoint], arrangement
            for c in range(2):
                candidates[count, 2 + c] = worth[midpoint, arrangement, c]
            count += 1
    return candidates, count
