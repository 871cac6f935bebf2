"""What the two arrangements of any cut are worth to two counselors.

In arrangement X the first counselor holds the left side; in Y they hold the right. As the cut
moves, the worth of a best pick is piecewise linear, so one sweep finds it for every cut.
"""

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel
from envyvax.model.line import Line

X, Y = 0, 1
OWNERS = (np.array([0, 1]), np.array([1, 0]))
TIE = 1e-12


def trace_picks(line: Line) -> tuple[Floats, Integers]:
    """The knots (cut, worth to each counselor) of four curves, and the rows where each one starts.

    Curve 2 x picker + side is that counselor's best pick left (0) or right (1) of the cut.
    """
    cells = len(line.cell_group)
    starts, place_of, inside = np.empty(5, np.int64), np.empty(cells, np.int64), np.empty(cells)
    rankings, edges, density, room = line.rankings, line.edges, line.density, 8 * cells + 16
    while True:  # the number of knots is not known beforehand
        knots = np.empty((room, 3))
        if _trace(rankings, edges, density, line.fraction, knots, starts, place_of, inside):
            return knots, starts
        room *= 4


@kernel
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
    one, and part of that. A cell that ranks lower only adds to the part `held`; one that ranks
    higher is taken whole, and the margin gives way. A knot falls wherever the slope changes.
    """
    cells = len(edges) - 1
    count = 0
    for curve in range(4):
        ranking, side = rankings[curve // 2], curve % 2
        for place in range(cells):
            place_of[ranking[place]] = place
            inside[place] = -1.0  # the length of each ranked cell in the piece; -1 for absent
        starts[curve] = count
        knots[count, 0], knots[count, 1], knots[count, 2] = side, 0.0, 0.0
        margin, held = place_of[side * (cells - 1)], 0.0
        margin_first, margin_second = density[0, ranking[margin]], density[1, ranking[margin]]
        first = second = 0.0
        bends = True
        for passed in range(cells):
            cell = cells - 1 - passed if side else passed
            place, width = place_of[cell], edges[cell + 1] - edges[cell]
            ahead, inside[place] = width, 0.0
            while ahead > 0:
                if count + 3 > len(knots):
                    return False
                displaces = place < margin
                if displaces:
                    crosses = fraction < 1 and held < (1 - fraction) * ahead
                    step = max(held / (1 - fraction), 0.0) if crosses else ahead
                    first += step * density[0, cell]
                    second += step * density[1, cell]
                    change = step * (fraction - 1)
                else:
                    room = inside[margin] - held
                    crosses = place != margin and room < fraction * ahead
                    step = max(room / fraction, 0.0) if crosses else ahead
                    change = step * fraction
                held += change
                first += change * margin_first
                second += change * margin_second
                ahead -= step
                inside[place] = width - ahead

                count += bends or displaces
                bends = crosses or displaces
                knots[count, 0] = edges[cell] + ahead if side else edges[cell + 1] - ahead
                knots[count, 1], knots[count, 2] = first, second
                if crosses:
                    direction = -1 if displaces else 1
                    margin += direction
                    while inside[margin] < 0:
                        margin += direction
                    held = inside[margin] if displaces else 0.0
                    margin_first = density[0, ranking[margin]]
                    margin_second = density[1, ranking[margin]]
        count += 1
    starts[4] = count
    return True


@kernel
def value_cut(
    knots: Floats, starts: Integers, passed: Integers, cut: float
) -> tuple[float, float, float, float]:
    """The first and the second counselor's b in arrangement X, and then in Y.

    `passed` counts the knots left behind on each curve, so the cuts must come in ascending order.
    """
    x_first = x_second = y_first = y_second = 0.0
    for curve in range(4):
        direction = -1 if curve % 2 else 1  # a right-hand curve was traced from 1 down to 0
        leftmost = starts[curve + 1] - 1 if curve % 2 else starts[curve]
        stretch, last = passed[curve], starts[curve + 1] - starts[curve] - 2
        while stretch < last and knots[leftmost + direction * (stretch + 1), 0] < cut:
            stretch += 1
        passed[curve] = stretch
        before = leftmost + direction * stretch
        after = before + direction
        along = (cut - knots[before, 0]) / max(knots[after, 0] - knots[before, 0], 1e-300)
        first = knots[before, 1] + along * (knots[after, 1] - knots[before, 1])
        second = knots[before, 2] + along * (knots[after, 2] - knots[before, 2])
        if curve == 0 or curve == 3:
            x_first, x_second = x_first + first, x_second + second
        else:
            y_first, y_second = y_first + first, y_second + second
    return x_first, x_second, y_first, y_second


@kernel
def most_balanced(candidates: Floats, count: int) -> int:
    """The best of the first `count` rows (cut, arrangement, worth to each counselor).

    That is the one of least gap, then of greatest sum, and then the leftmost.
    """
    least_gap = np.inf
    for row in range(count):
        least_gap = min(least_gap, abs(candidates[row, 2] - candidates[row, 3]))
    greatest_sum = -np.inf
    for row in range(count):
        if abs(candidates[row, 2] - candidates[row, 3]) <= least_gap + TIE:
            greatest_sum = max(greatest_sum, candidates[row, 2] + candidates[row, 3])
    best, leftmost = 0, np.inf
    for row in range(count):
        first, second = candidates[row, 2], candidates[row, 3]
        is_best = abs(first - second) <= least_gap + TIE and first + second >= greatest_sum - TIE
        if is_best and candidates[row, 0] < leftmost:
            best, leftmost = row, candidates[row, 0]
    return best
