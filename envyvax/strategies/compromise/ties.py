"""Among the plans that are worth the same to every counselor, the one that serves the older first.

It gives the oldest cell as much as it can, then the next oldest, and so on. That is a linear
programme with a lexicographic objective, solved here by the simplex method. Its equations keep the
batch's size and each counselor's worth. A *basic* cell makes up for what the others change:
`tableau[row, cell]` is what that row's basic cell gives up when `cell` takes one more.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers

NEGLIGIBLE = 1e-9  # a coefficient this small is rounding


def older_first(density: Floats, widths: Floats, lengths: Floats) -> Floats:
    """The lengths, each from 0 to its width, with the same sum and worth as these `lengths`."""
    tableau, basic = _first_tableau(density)
    lengths = lengths.copy()
    cells = np.arange(len(lengths))
    while True:
        # A move helps if the oldest cell that it changes gains.
        changed = np.where(tableau != 0, basic[:, None], -1)
        oldest_row = changed.argmax(axis=0)
        should_grow = (changed.max(axis=0) < cells) | (tableau[oldest_row, cells] < 0)
        can_move = np.where(should_grow, lengths < widths, lengths > 0)
        can_move[basic] = False
        if not can_move.any():
            return lengths

        # The oldest cell moves, and the oldest stops it: Bland's rule, which cannot cycle.
        entering = int(np.flatnonzero(can_move)[-1])
        moving = np.append(basic, entering)
        rates = np.append(-tableau[:, entering], 1.0) * (1 if should_grow[entering] else -1)
        ends = np.where(rates > 0, widths[moving], 0.0)
        steps = np.full(len(moving), np.inf)
        np.divide(ends - lengths[moving], rates, out=steps, where=rates != 0)
        blocking = int(np.lexsort((-moving, steps))[0])
        lengths[moving] = np.clip(lengths[moving] + steps[blocking] * rates, 0.0, widths[moving])
        lengths[moving[blocking]] = ends[blocking]
        if blocking < len(basic):
            _pivot(tableau, blocking, entering)
            basic[blocking] = entering


def _first_tableau(density: Floats) -> tuple[Floats, Integers]:
    """The independent equations, each solved for one cell, and those basic cells."""
    scales = np.maximum(density.max(axis=1, keepdims=True), 1e-300)
    tableau = np.vstack([np.ones(density.shape[1]), density / scales])
    basic: list[int] = []
    for row in range(len(tableau)):
        unsolved = np.abs(tableau[row:])
        if not unsolved.any():
            break
        offset, cell = divmod(int(unsolved.argmax()), unsolved.shape[1])
        tableau[[row, row + offset]] = tableau[[row + offset, row]]
        _pivot(tableau, row, cell)
        basic.append(cell)
    return tableau[: len(basic)], np.array(basic)


def _pivot(tableau: Floats, row: int, cell: int) -> None:
    """Solve this row for this cell, and take the cell out of the other rows."""
    solved = tableau[row] / tableau[row, cell]
    tableau -= np.outer(tableau[:, cell], solved)
    tableau[row] = solved
    tableau[np.abs(tableau) < NEGLIGIBLE] = 0.0
