"""The paper's division for two counselors: Sperner's labels on a grid of d steps."""

import functools

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import lean_kernel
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
    cuts, candidates = _points_and_midpoints(steps), np.empty((steps, 4))
    worth = value_cuts(*trace_picks(line), cuts)
    count = _find_candidates(cuts, worth, np.empty(steps + 1, np.int64), candidates)
    cut, arrangement = most_balanced(candidates, count)
    return np.array([cut]), OWNERS[arrangement]


def grid_preferences(line: Line, steps: int) -> Integers:
    """The arrangement that each point's owner prefers there. The first counselor owns point 0."""
    cuts, labels = _points_and_midpoints(steps), np.empty(steps + 1, np.int64)
    _find_candidates(cuts, value_cuts(*trace_picks(line), cuts), labels, np.empty((steps, 4)))
    return labels


@functools.lru_cache(maxsize=2)
def _points_and_midpoints(steps: int) -> Floats:
    return np.arange(2 * steps + 1) / (2 * steps)


@lean_kernel
def _find_candidates(cuts: Floats, worth: Floats, labels: Integers, candidates: Floats) -> int:
    """Label the points, and list the midpoints of neighbours who prefer the same arrangement."""
    steps = len(labels) - 1
    for point in range(steps + 1):
        owner = point % 2
        labels[point] = X if worth[2 * point, X, owner] >= worth[2 * point, Y, owner] - TIE else Y
    # Nobody prefers an empty side, so Sperner's lemma holds under ties too.
    labels[0] = Y
    labels[steps] = Y if steps % 2 else X
    count = 0
    for point in range(steps):
        arrangement, midpoint = labels[point], 2 * point + 1
        if arrangement == labels[point + 1]:
            candidates[count, 0], candidates[count, 1] = cuts[midpoint], arrangement
            for c in range(2):
                candidates[count, 2 + c] = worth[midpoint, arrangement, c]
            count += 1
    return count
