"""The paper's division for two counselors: Sperner's labels on a grid of d steps.

The grid's points belong to the counselors in turn, and each is labelled with the arrangement that
its owner prefers there. Between two neighbours with the same label, both are nearly content.
"""

import numpy as np
from numpy.typing import NDArray

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel
from envyvax.model.line import Line
from envyvax.strategies.divisions.arrangements import (
    OWNERS,
    TIE,
    X,
    Y,
    most_balanced,
    trace_picks,
    value_cut,
)
from envyvax.strategies.divisions.dominance import undominated


def divide_on_grid(
    line: Line, steps: int, only_undominated: bool = False
) -> tuple[Floats, Integers]:
    """The cut, and the owners of its two sides."""
    candidates = _label_points(line, np.empty(steps + 1, np.int8))
    if only_undominated:
        cut, arrangement = undominated(candidates, candidates, candidates, line.fraction)
    else:
        best = most_balanced(candidates, len(candidates))
        cut, arrangement = candidates.item(best, 0), int(candidates.item(best, 1))
    return np.array([cut]), OWNERS[arrangement]


def grid_preferences(line: Line, steps: int) -> Integers:
    """The arrangement that each point's owner prefers there. The first counselor owns point 0."""
    labels = np.empty(steps + 1, np.int8)
    _label_points(line, labels)
    return labels.astype(np.int64)


def _label_points(line: Line, labels: NDArray[np.int8]) -> Floats:
    """Fill in `labels`, and return the candidates: rows (cut, arrangement, worth to each)."""
    knots, starts = trace_picks(line)
    candidates = np.empty((len(labels), 4))
    count = _sweep(knots, starts, np.zeros((2, 4), np.int64), labels, candidates)
    return candidates[:count]


@kernel
def _sweep(
    knots: Floats, starts: Integers, passed: Integers, labels: NDArray[np.int8], candidates: Floats
) -> int:
    """Fill in `labels` and `candidates`, and return the number of candidates.

    `passed` has a row for `value_cut` at the points, and one for it at the midpoints.
    """
    steps = len(labels) - 1
    # Nobody prefers an empty side, so Sperner's lemma holds under ties too.
    labels[0] = Y
    labels[steps] = X if steps % 2 == 0 else Y
    count = 0
    for point in range(1, steps + 1):
        if point < steps:
            x_first, x_second, y_first, y_second = value_cut(
                knots, starts, passed[0], point / steps
            )
            gain_from_y = y_first - x_first if point % 2 == 0 else y_second - x_second
            labels[point] = Y if gain_from_y > TIE else X
        if labels[point] == labels[point - 1]:
            midpoint = (2 * point - 1) / (2 * steps)
            x_first, x_second, y_first, y_second = value_cut(knots, starts, passed[1], midpoint)
            candidates[count, 0], candidates[count, 1] = midpoint, labels[point]
            candidates[count, 2] = x_first if labels[point] == X else y_first
            candidates[count, 3] = x_second if labels[point] == X else y_second
            count += 1
    return count
