"""The exact division for two counselors: the best balanced of all envy-free cuts."""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import SolverError
from envyvax.basics.jit import kernel
from envyvax.model.line import Line
from envyvax.strategies.divisions.arrangements import (
    OWNERS,
    TIE,
    most_balanced,
    trace_picks,
    value_cut,
)
from envyvax.strategies.divisions.dominance import undominated


def divide_exactly(line: Line, only_undominated: bool = False) -> tuple[Floats, Integers]:
    """The cut, and the owners of its two sides. Every cut is considered, with no grid."""
    knots, starts = trace_picks(line)
    cuts = np.sort(knots[: starts[-1], 0])
    # Half a tie leaves room for the check's own rounding. Envy is relative to the batch, so a
    # very small batch gets less.
    slack = min(TIE / 2, 1e-10 * line.fraction)
    candidates = np.empty((6 * len(cuts), 4))
    count = _find_candidates(cuts, value_cuts(knots, starts, cuts), slack, candidates)
    if not count:
        raise SolverError(f"No envy-free cut was found in batch {line.batch}. Use a finite d.")
    if only_undominated:
        candidates = candidates[:count]
        cut, arrangement = undominated(
            candidates[0::3], candidates[2::3], candidates, line.fraction
        )
    else:
        best = most_balanced(candidates, count)
        cut, arrangement = candidates[best, 0], int(candidates[best, 1])
    return np.array([cut]), OWNERS[arrangement]


def value_cuts(knots: Floats, starts: Integers, cuts: Floats) -> Floats:
    """`worth[cut, arrangement, counselor]`, for ascending cuts, from `trace_picks`' curves."""
    worth = np.empty((len(cuts), 2, 2))
    _value_each(knots, starts, np.zeros(4, np.int64), cuts, worth)
    return worth


@kernel
def _value_each(
    knots: Floats, starts: Integers, passed: Integers, cuts: Floats, worth: Floats
) -> None:
    for i in range(len(cuts)):
        x_first, x_second, y_first, y_second = value_cut(knots, starts, passed, cuts[i])
        worth[i, 0, 0], worth[i, 0, 1] = x_first, x_second
        worth[i, 1, 0], worth[i, 1, 1] = y_first, y_second


@kernel
def _find_candidates(cuts: Floats, worth: Floats, slack: float, candidates: Floats) -> int:
    """Fill `candidates` with rows (cut, arrangement, worth to each), and return their number.

    Between two knots all is linear. So each envy-free stretch gives three: its left end, its point
    of least gap, and its right end. `slack` is the envy that counts as none.
    """
    count = 0
    for knot in range(len(cuts) - 1):
        if cuts[knot] == cuts[knot + 1]:
            continue
        for arrangement in range(2):
            swapped = 1 - arrangement
            low, high = 0.0, 1.0  # the envy-free part, as shares of the way to the next knot
            for c in range(2):
                # What this counselor would lose by swapping, at either knot.
                before = worth[knot, arrangement, c] - worth[knot, swapped, c] + slack
                after = worth[knot + 1, arrangement, c] - worth[knot + 1, swapped, c] + slack
                if before < 0:
                    low = max(low, before / (before - after) if after >= 0 else np.inf)
                elif after < 0:
                    high = min(high, before / (before - after))
            if low > high:
                continue

            gap_before = worth[knot, arrangement, 0] - worth[knot, arrangement, 1]
            gap_after = worth[knot + 1, arrangement, 0] - worth[knot + 1, arrangement, 1]
            level = gap_before / (gap_before - gap_after) if gap_before != gap_after else low
            for along in (low, min(max(level, low), high), high):
                cut = cuts[knot] + along * (cuts[knot + 1] - cuts[knot])
                candidates[count, 0], candidates[count, 1] = min(cut, 1.0), arrangement
                for c in range(2):
                    start = worth[knot, arrangement, c]
                    rise = worth[knot + 1, arrangement, c] - start
                    candidates[count, 2 + c] = start + along * rise
                count += 1
    return count
