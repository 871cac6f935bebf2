"""What the two arrangements of any cut are worth to two counselors.

In arrangement X the first counselor holds the left side; in Y they hold the right. As the cut
moves, the worth of a best pick is piecewise linear, so one sweep finds it for every cut.
"""

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import lean_kernel
from envyvax.model.line import Line

X, Y = 0, 1
OWNERS = (np.array([0, 1]), np.array([1, 0]))
TIE = 1e-12


def trace_picks(line: Line) -> tuple[Floats, Integers]:
    """The knots (cut, worth to each counselor) of four curves, and where each curve starts.

    Curve 2 x picker + side is that counselor's best pick left (0) or right (1) of the cut.
    """
    starts, room = np.empty(5, np.int64), 8 * len(line.edges)
    scratch = np.empty(len(line.edges), np.int64), np.empty(len(line.edges))
    while True:  # the number of knots is not known beforehand
        knots = np.empty((room, 3))
        if _trace(line.rankings, line.edges, line.density, line.fraction, knots, starts, *scratch):
            return knots, starts
        room *= 4


@lean_kernel
def _trace(
    rankings: Integers,
    edges: Floats,
    density: Floats,
    fraction: float,
    knots: Floats,
    starts: Integers,
    place_of: Integers,
    inside: Floats,
) -> bool:
    """Fill in `knots` and `starts`, unless the knots do not fit.

    The piece grows from its end of the line. Its pick holds every cell ranked above a marginal
    one, and part of that; a knot falls wherever the margin or the cell at the cut changes.
    """
    cells = len(edges) - 1
    count = 0
    for curve in range(4):
        picker, side = curve // 2, curve % 2
        for place in range(cells):
            place_of[rankings[picker, place]] = place
            inside[place] = -1.0  # the length of each ranked cell in the piece; -1 for absent
        starts[curve] = count
        knots[count, 0], knots[count, 1], knots[count, 2] = side, 0.0, 0.0
        margin, held = place_of[side * (cells - 1)], 0.0
        first = second = 0.0
        last_regime = -1
        for passed in range(cells):
            cell = cells - 1 - passed if side else passed
            place, ahead = place_of[cell], edges[cell + 1] - edges[cell]
            inside[place] = 0.0
            while ahead > 0:
                marginal = rankings[picker, margin]
                displaces = place < margin  # the new cell is taken whole, and the margin gives way
                rate = fraction - 1 if displaces else fraction
                room = -held if displaces else inside[margin] - held
                crosses = place != margin and abs(room) < abs(rate) * ahead
                step = min(abs(room / rate), ahead) if crosses else ahead
                first += step * (rate * density[0, marginal] + displaces * density[0, cell])
                second += step * (rate * density[1, marginal] + displaces * density[1, cell])
                held += step * rate
                inside[place] += step
                ahead -= step

                regime = margin + cells * (place + 1) * displaces
                count += regime != last_regime
                last_regime = regime
                if count + 2 > len(knots):
                    return False
                knots[count, 0] = edges[cell] + ahead if side else edges[cell + 1] - ahead
                knots[count, 1], knots[count, 2] = first, second

                if crosses:
                    direction = -1 if displaces else 1
                    margin += direction
                    while inside[margin] < 0:
                        margin += direction
                    held = inside[margin] if displaces else 0.0
        count += 1
    starts[4] = count
    return True


def value_cuts(knots: Floats, starts: Integers, cuts: Floats) -> Floats:
    """b[cut, arrangement, counselor] for ascending cuts: the worth of both picks together."""
    worth = np.zeros((len(cuts), 2, 2))
    _interpolate(knots, starts, cuts, worth)
    return worth


@lean_kernel
def _interpolate(knots: Floats, starts: Integers, cuts: Floats, worth: Floats) -> None:
    for curve in range(4):
        picker, side = curve // 2, curve % 2
        arrangement = X if picker == side else Y
        # A right-hand curve was traced from 1 down to 0.
        direction = -1 if side else 1
        knot = starts[curve + 1] - 1 if side else starts[curve]
        final = starts[curve] + 1 if side else starts[curve + 1] - 2
        start, stop = 0.0, -1.0  # of the stretch between two knots that holds the cut
        first = second = first_slope = second_slope = 0.0
        for point in range(len(cuts)):
            if cuts[point] > stop:
                while knot != final and knots[knot + direction, 0] < cuts[point]:
                    knot += direction
                after = knot + direction
                start, stop = knots[knot, 0], knots[after, 0]
                first, second = knots[knot, 1], knots[knot, 2]
                scale = 1 / max(stop - start, 1e-300)
                first_slope = (knots[after, 1] - first) * scale
                second_slope = (knots[after, 2] - second) * scale
            worth[point, arrangement, 0] += first + first_slope * (cuts[point] - start)
            worth[point, arrangement, 1] += second + second_slope * (cuts[point] - start)


@lean_kernel
def most_balanced(candidates: Floats, count: int) -> tuple[float, int]:
    """Of rows (cut, arrangement, b, b): the least gap, then the greatest sum, then the leftmost."""
    least_gap, greatest_sum = np.inf, -np.inf
    for row in range(count):
        least_gap = min(least_gap, abs(candidates[row, 2] - candidates[row, 3]))
    for row in range(count):
        if abs(candidates[row, 2] - candidates[row, 3]) <= least_gap + TIE:
            greatest_sum = max(greatest_sum, candidates[row, 2] + candidates[row, 3])
    cut, arrangement = np.inf, X
    for row in range(count):
        first, second = candidates[row, 2], candidates[row, 3]
        is_best = abs(first - second) <= least_gap + TIE and first + second >= greatest_sum - TIE
        if is_best and candidates[row, 0] < cut:
            cut, arrangement = candidates[row, 0], int(candidates[row, 1])
    return cut, arrangement
