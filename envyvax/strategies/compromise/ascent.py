"""Maximise the sum over counselors of weight x log(worth) for one batch, by an active-set method.

The line has plain steps, so a cell is a group, and a plan is the length taken from each cell.

    worth        what the plan is worth to a counselor: their density times those lengths
    value        of a cell: the objective's slope along it, the sum of weight x density / worth
    free cells   the few cells whose lengths are being moved; the others stand still
    margin       the value of the first free cell

A plan is the best when every cell valued above the margin is taken whole, and none below it is
taken at all. So Newton's method moves doses among the free cells until their values are equal, and
then the cell that breaks the rule by most is freed too. A cell that fills or empties stands still
again.
"""

import math

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.errors import SolverError
from envyvax.basics.jit import kernel, subroutine
from envyvax.model.line import Line
from envyvax.model.picks import take_best
from envyvax.strategies.compromise.ties import older_first

# Relative differences in value. The first counts as none among the free cells, and the second as
# none between another cell and the margin.
SETTLED = 1e-12
TIED = 1e-10
GREATEST_FALL = 0.5  # a step that lowers no worth by more than this share always gains
STEPS_PER_CELL = 200


def nash_lengths(line: Line, weights: Floats) -> Floats:
    """The length that the Nash compromise takes from each cell. `weights` are by counselor."""
    density = line.density
    widths = line.edges[1:] - line.edges[:-1]
    if line.fraction == 1:
        return widths
    takes_part = density.any(axis=1)
    if not takes_part.any():
        return line.pick_interval(1 - line.fraction).lengths
    density = density[takes_part]
    weights = weights[takes_part]

    # Each counselor spends their share of the batch, so that every worth starts above 0.
    lengths = np.zeros(len(widths))
    for ranking, share in zip(line.rankings[takes_part], weights / weights.sum(), strict=True):
        best_pick = np.zeros(len(widths))
        take_best(ranking, line.edges, 0.0, 1.0, line.fraction, best_pick)
        lengths += share * best_pick
    np.minimum(lengths, widths, out=lengths)

    values = np.empty(len(widths))
    room = len(weights) + 2  # one more free cell than counselors is the most that can be needed
    free = np.empty(room, np.int64)
    free_count = _ascend(density, weights, widths, lengths, values, free, np.empty((3, room, room)))
    if not free_count:
        raise SolverError(
            f"The Nash compromise was not found in batch {line.batch}. "
            "Merge the smallest groups, or bring strategy.weights closer."
        )
    margin = values[free[0]]
    tied = np.flatnonzero(np.abs(values - margin) <= TIED * margin)
    if len(tied) > free_count:  # only then can another plan have the same worth
        lengths[tied] = older_first(density[:, tied], widths[tied], lengths[tied])
    return lengths


@kernel
def _ascend(
    density: Floats,
    weights: Floats,
    widths: Floats,
    lengths: Floats,
    values: Floats,
    free: Integers,
    scratch: Floats,
) -> int:
    """Move `lengths` to the best plan, and fill in its `values` and its `free` cells.

    Returns the number of free cells, or 0 if it failed.
    """
    worth, moves = scratch[0, 0], scratch[0, 1]
    basis, triangle = scratch[1], scratch[2]
    free[0] = 0
    count = int(np.int64(1))  # a literal 1 would compile the callees twice
    for _ in range(STEPS_PER_CELL * len(widths)):
        _value_cells(density, weights, lengths, worth, values)

        # `moves` first holds how far each free cell's value is above the margin.
        margin = values[free[0]]
        is_settled = True
        for i in range(1, count):
            moves[i] = values[free[i]] - margin
            if abs(moves[i]) <= SETTLED * margin:
                moves[i] = 0.0
            else:
                is_settled = False
        if is_settled:
            entering = _most_misplaced(values, margin, lengths, widths)
            if entering < 0:
                return count
            if count == len(free):
                break
            free[count] = entering
            moves[count] = values[entering] - margin
            count += 1

        _newton_direction(density, weights, worth, free, count, moves, basis, triangle)
        count = _take_step(density, worth, widths, lengths, free, count, moves)
    return 0


@subroutine
def _value_cells(
    density: Floats, weights: Floats, lengths: Floats, worth: Floats, values: Floats
) -> None:
    """Fill in the plan's `worth` to each counselor, and the `values` of the cells."""
    for cell in range(len(values)):
        values[cell] = 0.0
    for counselor in range(len(weights)):
        total = 0.0
        for cell in range(len(values)):
            total += density[counselor, cell] * lengths[cell]
        worth[counselor] = total
        price = weights[counselor] / total
        for cell in range(len(values)):
            values[cell] += price * density[counselor, cell]


@subroutine
def _most_misplaced(values: Floats, margin: float, lengths: Floats, widths: Floats) -> int:
    """The cell furthest above the margin that has room, or below it that has doses; else -1."""
    found, furthest = -1, TIED * margin
    for cell in range(len(values)):
        excess = values[cell] - margin
        can_move = lengths[cell] < widths[cell] if excess > 0 else lengths[cell] > 0
        if can_move and abs(excess) > furthest:
            found, furthest = cell, abs(excess)
    return found


@subroutine
def _newton_direction(
    density: Floats,
    weights: Floats,
    worth: Floats,
    free: Integers,
    count: int,
    moves: Floats,
    basis: Floats,
    triangle: Floats,
) -> None:
    """Turn the slopes in `moves[1:count]` into Newton's change of each free cell's length.

    The first free cell gives what the others take. The curvature is -D'D, where column i of D is
    what moving a dose to free cell i does to each worth. Guidelines that nearly agree make D'D
    singular in rounding, so D itself is factored, by Gram-Schmidt, into `basis` and `triangle`.
    """
    counselors = len(weights)
    for i in range(1, count):
        for c in range(counselors):
            difference = density[c, free[i]] - density[c, free[0]]
            basis[i, c] = difference * math.sqrt(weights[c]) / worth[c]
        for earlier in range(1, i):
            overlap = 0.0
            for c in range(counselors):
                overlap += basis[earlier, c] * basis[i, c]
            for c in range(counselors):
                basis[i, c] -= overlap * basis[earlier, c]
            triangle[earlier, i] = overlap
            moves[i] -= overlap * moves[earlier]
        square = 1e-200  # where nothing curves, the step is long and a cell's end stops it
        for c in range(counselors):
            square += basis[i, c] * basis[i, c]
        triangle[i, i] = math.sqrt(square)
        for c in range(counselors):
            basis[i, c] /= triangle[i, i]
        moves[i] /= triangle[i, i]

    moves[0] = 0.0
    for i in range(count - 1, 0, -1):
        for later in range(i + 1, count):
            moves[i] -= triangle[i, later] * moves[later]
        moves[i] /= triangle[i, i]
        moves[0] -= moves[i]


@subroutine
def _take_step(
    density: Floats,
    worth: Floats,
    widths: Floats,
    lengths: Floats,
    free: Integers,
    count: int,
    moves: Floats,
) -> int:
    """Go as far along `moves` as is safe. Returns how many cells are still free: at least one."""
    step = 1.0
    for c in range(len(density)):
        fall = 0.0
        for i in range(1, count):
            fall += moves[i] * (density[c, free[0]] - density[c, free[i]])
        if step * fall > GREATEST_FALL * worth[c]:
            step = GREATEST_FALL * worth[c] / fall

    blocking = -1  # the free cell that fills or empties first
    for i in range(count):
        room = widths[free[i]] - lengths[free[i]] if moves[i] > 0 else lengths[free[i]]
        if step * abs(moves[i]) > room:
            blocking, step = i, room / abs(moves[i])

    for i in range(count):
        cell = free[i]
        lengths[cell] = min(max(lengths[cell] + step * moves[i], 0.0), widths[cell])
    if blocking < 0:
        return count
    cell = free[blocking]
    lengths[cell] = widths[cell] if moves[blocking] > 0 else 0.0
    free[blocking] = free[count - 1]
    return count - 1
