"""The simplex method for a few dozen constraints, in microseconds. HiGHS takes milliseconds."""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.jit import kernel

MAX_PIVOTS = 60
NEGLIGIBLE = 1e-11
NUDGE = 1e-14  # of the constraints that are already tight, it makes the steepest leave first


@kernel
def maximize(tableau: Floats) -> Floats:
    """The greatest c y with A y <= b and y >= 0, followed by that y.

    The tableau is [[b, A], [0, -c]], and is used up. With b >= 0 the origin is feasible, and so
    is the vertex reached if the pivots run out.
    """
    rows, columns = tableau.shape
    # The variable that each row and column stands for, counted from 1; any slack is 0.
    in_row, in_column = np.empty(rows, np.int64), np.empty(columns, np.int64)
    solution = np.empty(columns)
    for row in range(rows):
        in_row[row] = 0
    for column in range(columns):
        in_column[column], solution[column] = column, 0.0
    for _ in range(MAX_PIVOTS):
        entering, steepest = 0, -NEGLIGIBLE
        for column in range(1, columns):
            if tableau[-1, column] < steepest:
                entering, steepest = column, tableau[-1, column]
        if entering == 0:  # no variable can raise the objective
            break

        leaving, nearest = -1, np.inf
        for row in range(rows - 1):
            rate, room = tableau[row, entering], max(tableau[row, 0], 0.0) + NUDGE
            if rate > NEGLIGIBLE and room < nearest * rate:
                leaving, nearest = row, room / rate
        if leaving < 0:
            break

        inverse = 1 / tableau[leaving, entering]
        tableau[leaving, entering] = 1.0
        for column in range(columns):
            tableau[leaving, column] *= inverse
        for row in range(rows):
            factor = tableau[row, entering]
            if row != leaving and factor != 0:
                tableau[row, entering] = 0.0
                for column in range(columns):
                    tableau[row, column] -= factor * tableau[leaving, column]
        in_row[leaving], in_column[entering] = in_column[entering], in_row[leaving]
    for row in range(rows):
        solution[in_row[row]] = tableau[row, 0]  # the objective's row comes last, and fills 0
    return solution
