"""What the two arrangements of any cut are worth to two counselors.

In arrangement X the first counselor holds the left side; in Y they hold the right. As the cut
moves, the worth of a best pick is piecewise linear, so one sweep finds it for every cut.

There are four such *curves*: curve 2 x picker + side is that counselor's best pick left (0) or
right (1) of the cut. A *knot* is a point of one: (cut, worth to the first, worth to the second).
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel
from envyvax.model.line import Line

X, Y = 0, 1
OWNERS = (np.array([0, 1]), np.array([1, 0]))  # of the left and the right side, by arrangement
TIE = 1e-12  # a smaller difference in worth is none
ABSENT = -1.0


def trace_picks(line: Line) -> tuple[Floats, Integers]:
    """The knots of the four curves, and the row at which each curve starts, then their number."""
    cells = len(line.cell_group)
    starts = np.empty(5, np.int64)
    place_of, inside = np.empty(cells, np.int64), np.empty(cells)
    room = 8 * cells + 16
    while True:  # the number of knots is not known beforehand
        knots = np.empty((room, 3))
        if _trace(
            line.rankings, line.edges, line.density, line.fraction, knots, starts, place_of, inside
        ):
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
    """Fill in `knots` and `starts`, and return whether the knots fitted.

    The piece grows from its end of the line, cell by cell. Its pick holds every cell ranked above
    a marginal one, and the length `held` of that. A new cell that ranks lower only adds to `held`;
    one that ranks higher is taken whole, and displaces some of it. When the marginal cell is full
    or empty, its neighbour in the ranking takes over. A knot falls wherever the slope changes.

    `place_of[cell]` is a cell's place in the ranking, and `inside[place]` its length in the piece.
    """
    cells = len(edges) - 1
    count = 0
    for curve in range(4):
        ranking, side = rankings[curve // 2], curve % 2
        from_right = side == 1
        for place in range(cells):
            place_of[ranking[place]] = place
            inside[place] = ABSENT
        starts[curve] = count
        knots[count, 0], knots[count, 1], knots[count, 2] = side, 0.0, 0.0
        margin = place_of[cells - 1 if from_right else 0]
        margin_first, margin_second = density[0, ranking[margin]], density[1, ranking[margin]]
        held = 0.0
        first = second = 0.0  # the pick's worth to each counselor
        bends = True  # whether the slope changes at the last knot
        for passed in range(cells):
            cell = cells - 1 - passed if from_right else passed
            place, width = place_of[cell], edges[cell + 1] - edges[cell]
            inside[place] = 0.0
            ahead = width  # the part of the cell that is still outside the piece
            while ahead > 0:
                if count + 3 > len(knots):
                    return False

                # Move the cut to the cell's end, or to where the margin passes to another cell.
                displaces = place < margin
                if displaces:
                    margin_moves = fraction < 1 and held < (1 - fraction) * ahead
                    step = max(held / (1 - fraction), 0.0) if margin_moves else ahead
                    first += step * density[0, cell]
                    second += step * density[1, cell]
                    change = step * (fraction - 1)
                else:
                    room = inside[margin] - held
                    margin_moves = place != margin and room < fraction * ahead
                    step = max(room / fraction, 0.0) if margin_moves else ahead
                    change = step * fraction
                held += change
                first += change * margin_first
                second += change * margin_second
                ahead -= step
                inside[place] = width - ahead

                if bends or displaces:  # otherwise the last knot moves along a straight line
                    count += 1
                bends = margin_moves or displaces
                knots[count, 0] = edges[cell] + ahead if from_right else edges[cell + 1] - ahead
                knots[count, 1], knots[count, 2] = first, second

                if margin_moves:
                    direction = -1 if displaces else 1
                    margin += direction
                    while inside[margin] == ABSENT:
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
    """A cut's worth to the first and the second counselor in arrangement X, and then in Y.

    `passed` counts the knots left behind on each curve, so the cuts must come in ascending order.
    """
    x_first = x_second = y_first = y_second = 0.0
    for curve in range(4):
        if curve % 2 == 0:
            leftmost, direction = starts[curve], 1
        else:  # a right-hand curve was traced from 1 down to 0
            leftmost, direction = starts[curve + 1] - 1, -1
        stretch = passed[curve]
        last_stretch = starts[curve + 1] - starts[curve] - 2
        while stretch < last_stretch and knots[leftmost + direction * (stretch + 1), 0] < cut:
            stretch += 1
        passed[curve] = stretch

        before = leftmost + direction * stretch
        after = before + direction
        along = (cut - knots[before, 0]) / max(knots[after, 0] - knots[before, 0], 1e-300)
        first = knots[before, 1] + along * (knots[after, 1] - knots[before, 1])
        second = knots[before, 2] + along * (knots[after, 2] - knots[before, 2])
        if curve == 0 or curve == 3:  # the first counselor's left, and the second's right
            x_first += first
            x_second += second
        else:
            y_first += first
            y_second += second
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
