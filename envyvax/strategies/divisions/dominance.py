"""strategy.choice=undominated for two counselors.

One division *dominates* another if it is worth no less to either counselor, and more to one. Of
the envy-free divisions that no other dominates, this finds the one of least gap.

A *candidate* is a row (cut, arrangement, worth to the first, worth to the second). The envy-free
divisions come as *stretches*: all is linear between the candidates `starts[i]` and `ends[i]`. A
point of the grid is a stretch of no length.

Among undominated divisions one counselor's worth falls as the other's rises. So only two can have
the least gap: the nearest to equality at which the first is ahead, and at which the second is.
One of those two is the division that is best for whoever is worse off.
"""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.jit import kernel
from envyvax.strategies.divisions.arrangements import TIE, most_balanced

WORTH = slice(2, 4)  # a candidate's columns of worth
CLEAR_GAIN = 1e-7  # in average batches; a smaller gain may be rounding


def undominated(
    starts: Floats, ends: Floats, candidates: Floats, fraction: float
) -> tuple[float, int]:
    """The cut and the arrangement to take.

    Args:
        starts, ends: the envy-free stretches, from left to right.
        candidates: their ends, and the point of least gap on each.
        fraction: the share of the line that the batch covers.
    """
    clear_gain = max(CLEAR_GAIN * fraction, 100 * TIE)

    def best_above(floors: Floats, weights: tuple[float, float]) -> Floats | None:
        found = np.empty(4)
        return found if _best_above(starts, ends, floors, weights, found) else None

    def improved(candidate: Floats) -> Floats:
        """The division of greatest sum that dominates this one, or else this one."""
        best = best_above(candidate[WORTH] - TIE, (1.0, 1.0))
        if best is None or best[2] + best[3] <= candidate[2] + candidate[3] + clear_gain:
            return candidate
        return best

    least_gap = candidates[most_balanced(candidates, len(candidates))]
    chosen = improved(least_gap)
    if chosen is not least_gap:
        most_for_both = candidates[:, WORTH].min(axis=1).max()
        fairest = best_above(np.full(2, most_for_both - TIE), (1.0, 1.0))
        assert fairest is not None
        finalists = [fairest]
        # The other finalist gives clearly more to whoever is behind, and all it can to the other.
        behind = int(fairest[WORTH].argmin())
        floors = np.full(2, -1.0)
        floors[behind] = fairest[WORTH][behind] + 10 * clear_gain
        other = best_above(floors, (0.0, 1.0) if behind == 0 else (1.0, 0.0))
        if other is not None:
            finalists.append(improved(other))
        chosen = finalists[most_balanced(np.array(finalists), len(finalists))]
    return float(chosen[0]), int(chosen[1])


@kernel
def _best_above(
    starts: Floats, ends: Floats, floors: Floats, weights: tuple[float, float], found: Floats
) -> bool:
    """Whether some division gives each counselor their floor.

    If so, `found` becomes the one of greatest weighted worth, and the leftmost of those that tie.
    """
    greatest = -np.inf
    for stretch in range(len(starts)):
        low, high = 0.0, 1.0  # the part of the stretch that is above both floors
        for counselor in range(2):
            before = starts[stretch, 2 + counselor] - floors[counselor]
            after = ends[stretch, 2 + counselor] - floors[counselor]
            if before < 0:
                low = max(low, before / (before - after) if after >= 0 else np.inf)
            elif after < 0:
                high = min(high, before / (before - after))
        if low > high:
            continue
        at_start = weights[0] * starts[stretch, 2] + weights[1] * starts[stretch, 3]
        at_end = weights[0] * ends[stretch, 2] + weights[1] * ends[stretch, 3]
        for along in (low, high):
            weighted = at_start + along * (at_end - at_start)
            if weighted > greatest + TIE:
                greatest = weighted
                for column in range(4):
                    rise = ends[stretch, column] - starts[stretch, column]
                    found[column] = starts[stretch, column] + along * rise
    return greatest > -np.inf
