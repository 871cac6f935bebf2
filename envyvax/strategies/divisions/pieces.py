"""What the pieces of a division are worth to any number of counselors, and who should hold them.

Every quantity is piecewise linear in the cuts. It comes as a row of *terms*: its value, in average
batches, then its slope along each cut. With k counselors there are k pieces and k terms.

    worth[picker, piece, judge]   the terms of what the picker's best pick is worth to the judge
    gains[counselor, piece]       the terms of what they gain by holding it (see model/envy.py)
"""

from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel

ENVY_FREE = 5e-7  # half of what is promised, to leave room for the check's own rounding
SAME_BENEFIT = 1e-9
LESSER_ENVIES_WEIGHT = 1e-6  # their weight beside the greatest envy: enough to settle ties

Grade = tuple[float, float, float]
"""A division's envy and, if it has none, the gap and the sum of its worth to the counselors."""
ENVY = 0  # its place in a Grade


class LineArrays(NamedTuple):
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
def value_picks(line: LineArrays, cuts: Floats, worth: Floats) -> None:
    """Fill in `worth` for these cuts."""
    rankings, places, edges, density, fraction, _, _ = line
    counselors, cells = density.shape
    for piece in range(counselors):
        start = cuts[piece - 1] if piece > 0 else 0.0
        stop = cuts[piece] if piece < len(cuts) else 1.0
        first, last = interval_at(edges, start), interval_at(edges, stop)  # the piece's cells
        for picker in range(counselors):
            for judge in range(counselors):
                for term in range(counselors):
                    worth[picker, piece, judge, term] = 0.0

            # Follow the ranking from the piece's best cell. The last one taken is the margin.
            place = cells
            for cell in range(np.uint64(first), np.uint64(last + 1)):  # unsigned, it vectorises
                place = min(place, places[picker, cell])
            wanted, margin = fraction * (stop - start), first
            while place < cells:
                ranked = rankings[picker, place]
                place += 1
                if first <= ranked <= last:
                    inside = min(edges[ranked + 1], stop) - max(edges[ranked], start)
                    length = min(inside, wanted)
                    for judge in range(counselors):
                        worth[picker, piece, judge, 0] += density[judge, ranked] * length
                    wanted -= length
                    margin = ranked
                    if wanted <= 0:
                        break

            # A growing piece takes more of its marginal cell, unless a better cell displaces it.
            at_start = first if places[picker, first] < places[picker, margin] else margin
            at_stop = last if places[picker, last] < places[picker, margin] else margin
            for judge in range(counselors):
                marginal = density[judge, margin]
                worth[picker, piece, judge, 0] /= fraction
                if piece > 0:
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
    envy, gap, total = grade
    rival_envy, rival_gap, rival_total = rival
    if max(envy, rival_envy) > ENVY_FREE:
        return envy < rival_envy
    if abs(gap - rival_gap) > SAME_BENEFIT:
        return gap < rival_gap
    return total > rival_total + SAME_BENEFIT


@kernel
def assign_pieces(orders: Integers, worth: Floats, gains: Floats) -> tuple[int, Grade]:
    """The best row of `orders` for these pieces, and its grade."""
    counselors = len(worth)
    greatest_gain = np.empty(counselors)
    for c in range(counselors):
        greatest_gain[c] = 0.0
        for piece in range(counselors):
            greatest_gain[c] = max(greatest_gain[c], gains[c, piece, 0])

    chosen, best = 0, (np.inf, np.inf, 0.0)
    for order in range(len(orders)):
        greatest_envy = summed_envy = 0.0
        for piece in range(counselors):
            owner = orders[order, piece]
            shortfall = greatest_gain[owner] - gains[owner, piece, 0]
            greatest_envy = max(greatest_envy, shortfall)
            summed_envy += shortfall
        envy = greatest_envy + LESSER_ENVIES_WEIGHT * summed_envy

        least, most, total = np.inf, 0.0, 0.0
        if envy <= ENVY_FREE:
            for judge in range(counselors):
                benefit = 0.0
                for piece in range(counselors):
                    benefit += worth[orders[order, piece], piece, judge, 0]
                least, most = min(least, benefit), max(most, benefit)
                total += benefit
        grade = (envy, abs(most - least), total)
        if outranks(grade, best):
            chosen, best = order, grade
    return chosen, best


def worth_and_gains(line: LineArrays, cuts: Floats) -> tuple[Floats, Floats]:
    """The module's two tables, for these cuts."""
    counselors = len(cuts) + 1
    worth, gains = np.empty((counselors,) * 4), np.empty((counselors,) * 3)
    value_picks(line, cuts, worth)
    tabulate_gains(worth, gains)
    return worth, gains


def favourite_pieces(line: LineArrays, cuts: Floats) -> list[int]:
    """The piece that each counselor gains most from, and the leftmost of those that tie."""
    _, gains = worth_and_gains(line, cuts)
    favourites: list[int] = gains[:, :, 0].round(10).argmax(axis=1).tolist()
    return favourites
