"""What the pieces of a division are worth to any number of counselors, and who should hold them.

Every quantity is piecewise linear in the cuts. It comes as a row of terms: its value, in average
batches, then its slope along each cut.
"""

from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel

ENVY_FREE = 5e-7  # half of what is promised, to leave room for the check's own rounding
SAME_BENEFIT = 1e-9
LESSER_ENVIES = 1e-6  # their weight beside the greatest envy: enough to settle ties

Grade = tuple[float, float, float]
"""A division's envy and, if it has none, the gap and the sum of its benefits."""


class Terrain(NamedTuple):
    """The line, as the kernels read it.

    `places[c, cell]` inverts the rankings, `boundaries` are the groups' edges, and each row of
    `orders` is one way to hand out the pieces.
    """

    rankings: Integers
    places: Integers
    edges: Floats
    density: Floats
    fraction: float
    boundaries: Floats
    orders: Integers


@kernel
def interval_at(edges: Floats, position: float) -> int:
    """The last interval that starts at or before `position`."""
    low, high = 0, len(edges) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if edges[middle] <= position:
            low = middle
        else:
            high = middle
    return low


@kernel
def value_picks(terrain: Terrain, cuts: Floats, worth: Floats) -> None:
    """Fill `worth[picker, piece, judge]` with the terms of each counselor's best pick."""
    rankings, places, edges, density, fraction, _, _ = terrain
    counselors, cells = density.shape
    for piece in range(counselors):
        start = cuts[piece - 1] if piece else 0.0
        stop = cuts[piece] if piece < len(cuts) else 1.0
        first, last = interval_at(edges, start), interval_at(edges, stop)
        for picker in range(counselors):
            for judge in range(counselors):
                for term in range(counselors):
                    worth[picker, piece, judge, term] = 0.0
            top = cells
            for cell in range(np.uint64(first), np.uint64(last + 1)):  # unsigned, it vectorises
                top = min(top, places[picker, cell])
            wanted, margin = fraction * (stop - start), first
            while top < cells:
                ranked = rankings[picker, top]
                top += 1
                if first <= ranked <= last:
                    length = min(min(edges[ranked + 1], stop) - max(edges[ranked], start), wanted)
                    for judge in range(counselors):
                        worth[picker, piece, judge, 0] += density[judge, ranked] * length
                    wanted, margin = wanted - length, ranked
                    if wanted <= 0:
                        break
            # A growing piece takes more of its marginal cell, unless a better cell displaces it.
            at_start = first if places[picker, first] < places[picker, margin] else margin
            at_stop = last if places[picker, last] < places[picker, margin] else margin
            for judge in range(counselors):
                marginal = density[judge, margin]
                worth[picker, piece, judge, 0] /= fraction
                if piece:
                    displaced = (density[judge, at_start] - marginal) / fraction
                    worth[picker, piece, judge, piece] = -marginal - displaced
                if piece < len(cuts):
                    displaced = (density[judge, at_stop] - marginal) / fraction
                    worth[picker, piece, judge, piece + 1] = marginal + displaced


@kernel
def tabulate_gains(worth: Floats, gains: Floats) -> None:
    """Fill `gains[counselor, piece]`: their own pick's worth, less the mean of the others'."""
    counselors = len(worth)
    for judge in range(counselors):
        for piece in range(counselors):
            for term in range(counselors):
                gain = 0.0
                for picker in range(counselors):
                    gain += worth[judge, piece, judge, term] - worth[picker, piece, judge, term]
                gains[judge, piece, term] = gain / (counselors - 1)


@kernel
def outranks(grade: Grade, rival: Grade) -> bool:
    """Less envy until there is none, then the lesser gap, then the greater sum."""
    if max(grade[0], rival[0]) > ENVY_FREE:
        return grade[0] < rival[0]
    if abs(grade[1] - rival[1]) > SAME_BENEFIT:
        return grade[1] < rival[1]
    return grade[2] > rival[2] + SAME_BENEFIT


@kernel
def assign_pieces(orders: Integers, worth: Floats, gains: Floats) -> tuple[int, Grade]:
    """The best row of `orders` for these pieces, and its grade."""
    counselors = len(worth)
    favourite = np.empty(counselors)
    for c in range(counselors):
        favourite[c] = 0.0
        for piece in range(counselors):
            favourite[c] = max(favourite[c], gains[c, piece, 0])
    chosen, best = 0, (np.inf, np.inf, 0.0)
    for order in range(len(orders)):
        greatest = summed = 0.0
        for piece in range(counselors):
            shortfall = favourite[orders[order, piece]] - gains[orders[order, piece], piece, 0]
            greatest, summed = max(greatest, shortfall), summed + shortfall
        envy = greatest + LESSER_ENVIES * summed
        least, most, total = np.inf, 0.0, 0.0
        for judge in range(counselors if envy <= ENVY_FREE else 0):
            benefit = 0.0
            for piece in range(counselors):
                benefit += worth[orders[order, piece], piece, judge, 0]
            least, most, total = min(least, benefit), max(most, benefit), total + benefit
        grade = (envy, abs(most - least), total)
        if outranks(grade, best):
            chosen, best = order, grade
    return chosen, best


def favourite_pieces(terrain: Terrain, cuts: Floats) -> list[int]:
    """The piece that each counselor gains most from, and the leftmost of those that tie."""
    worth, gains = np.empty((len(cuts) + 1,) * 4), np.empty((len(cuts) + 1,) * 3)
    value_picks(terrain, cuts, worth)
    tabulate_gains(worth, gains)
    favourites: list[int] = gains[:, :, 0].round(10).argmax(axis=1).tolist()
    return favourites
