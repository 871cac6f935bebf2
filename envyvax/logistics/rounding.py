"""Round a table of doses, so that no column drifts from its exact running total.

A column's k-th dose is a task of unit length: it may be given once the exact total passes k - 1,
and is due when that reaches k. No stretch of rows has more tasks wholly inside it than it has
doses, so giving the earliest deadline first meets every deadline.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers

LEEWAY = 1e-6  # of a dose, for rounding
ROUNDS_UP_FROM = 0.5001  # off the half, where the last digit of a sum would decide
CELLS_AT_ONCE = 100_000


def rounding_error(people: float, groups: int) -> float:
    """How far from a whole number a total may lie and still be it. Far below a dose in all."""
    return min(1e-9 + 1e-12 * people, 0.1 / groups)


def whole_totals(doses: Floats, up_from: float = ROUNDS_UP_FROM) -> Integers:
    """The running total, rounded up from this fraction and down below it."""
    whole, fraction = _running_total(doses)
    return whole + (fraction >= up_from)


def whole_doses(exact: Floats, supplied: Integers) -> Integers:
    """Round `exact[row, column]` so that the rows' running total is `supplied`.

    That must be their exact running total, rounded. Where it was not rounded by one rule
    throughout, a column may have to wait for a dose. None ever gets one early.
    """
    rows, columns = exact.shape
    tolerance = rounding_error(float(exact.sum()), columns)
    totals = np.empty(exact.shape, np.int64)
    deadlines = np.empty(exact.shape, np.float32)
    step = max(CELLS_AT_ONCE // rows, 1)
    for start in range(0, columns, step):
        block = np.s_[:, start : start + step]
        totals[block], deadlines[block] = _floors_and_deadlines(exact[block], tolerance)

    given = np.zeros(columns, np.int64)
    for row, deadline, available in zip(totals, deadlines, supplied.tolist(), strict=True):
        # `row` starts as the exact running totals rounded down, and becomes the whole ones.
        deadline[given > row] = np.inf  # already at its ceiling
        np.maximum(given, row, out=row)
        spare = available - int(row.sum())
        if spare > 0:
            row[deadline.argsort(kind="stable")[:spare]] += 1
        for _ in range(-spare):  # too few were supplied, so some column waits
            row[(row - given).argmax()] -= 1
        given = row
    totals[1:] -= totals[:-1].copy()
    return totals


def whole_in_turn(exact: Floats) -> Integers:
    """Round each entry down or up, so that a run of entries with a whole sum keeps that sum.

    The run must start where the running total is whole, as the first does.
    """
    return np.diff(whole_totals(exact), prepend=0)


def rounded_to(exact: Floats, total: int) -> Integers:
    """Round each entry down or up so that they sum to `total`: the largest remainders go up.

    `total` must be their sum, rounded down or up. Of entries that tie, the first goes up.
    """
    fractions, wholes = np.modf(exact)
    rounded = wholes.astype(np.int64)
    short = total - int(rounded.sum())
    if short > 0:
        rounded[np.argsort(-fractions, kind="stable")[:short]] += 1
    return rounded


def _running_total(doses: Floats) -> tuple[Integers, Floats]:
    """Whole parts and fractions are summed apart, so that billions lose no digit."""
    fractions, wholes = np.modf(np.maximum(doses, 0))
    fraction, carried = np.modf(np.cumsum(fractions, axis=0))
    return (np.cumsum(wholes, axis=0) + carried).astype(np.int64), fraction


def _floors_and_deadlines(doses: Floats, tolerance: float) -> tuple[Integers, Floats]:
    """Each column's running total rounded down, and the row at which its next dose falls due."""
    whole, fraction = _running_total(doses)
    floors = whole + (fraction > 1 - tolerance)
    never = len(doses)
    rises = np.diff(floors, axis=0, append=floors[-1:]) > 0
    due = np.where(rises, np.arange(1, never + 1)[:, None], never)
    due = np.minimum.accumulate(due[::-1], axis=0)[::-1]
    # Of the doses that never fall due, the one that comes nearest goes first.
    deadlines = due + (due == never) * (1 - fraction[-1])
    deadlines[(fraction < tolerance) | (fraction > 1 - tolerance)] = np.inf
    return floors, deadlines
