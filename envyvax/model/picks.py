"""Kernels that rank the line's cells and take the best of them.

A counselor's *ranking* lists the cells from the most to the least wanted. Their *best pick* in a
piece of the line follows it until a given fraction of the piece is taken.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel, subroutine

EQUAL = 1e-13  # densities this close, relatively, differ by rounding alone


@kernel
def _beats(value: float, rival: float, tiebreak: float, rival_tiebreak: float) -> bool:
    """Whether a cell ranks above a younger rival."""
    if abs(value - rival) > EQUAL * abs(value):
        return value > rival
    if abs(tiebreak - rival_tiebreak) > EQUAL * abs(tiebreak):
        return tiebreak > rival_tiebreak
    return True


def rank_cells(values: Floats) -> Integers:
    """For each row, the cells from its highest value down.

    Ties go to the cell with the greater sum over the other rows, and then to the older.
    """
    cells = values.shape[1]
    rankings = np.empty(values.shape, np.int64)
    _rank_rows(values, rankings, np.empty(cells), np.empty((2, cells + 1), np.int64))
    return rankings


@kernel
def _rank_rows(values: Floats, rankings: Integers, others: Floats, scratch: Integers) -> None:
    """Fill in `rankings`. A density rises and falls only a few times, so a merge sort is quick."""
    rows, cells = values.shape
    for row in range(rows):
        for cell in range(cells):
            total = 0.0
            for other in range(rows):
                if other != row:
                    total += values[other, cell]
            others[cell] = total
        starts, merged = scratch[0], scratch[1]
        runs = _find_runs(values[row], others, rankings[row], starts)
        _merge_runs(values[row], others, rankings[row], starts, runs, merged)


@subroutine
def _find_runs(value: Floats, tiebreak: Floats, order: Integers, starts: Integers) -> int:
    """Split the cells into runs that only rise or only fall, and return how many there are.

    Run i lies at `order[starts[i]:starts[i + 1]]`, with its best cell first.
    """
    cells = len(value)
    runs = start = 0
    while start < cells:
        stop, rising = start + 1, False
        while stop < cells:
            rises = _beats(value[stop], value[stop - 1], tiebreak[stop], tiebreak[stop - 1])
            if stop > start + 1 and rises != rising:
                break
            rising = rises
            stop += 1
        for place in range(start, stop):
            order[place] = start + stop - 1 - place if rising else place
        starts[runs] = start
        runs += 1
        start = stop
    starts[runs] = cells
    return runs


@subroutine
def _merge_runs(
    value: Floats, tiebreak: Floats, order: Integers, starts: Integers, runs: int, merged: Integers
) -> None:
    """Merge neighbouring runs in pairs, until `order` is one ranking."""
    cells = len(value)
    while runs > 1:
        for run in range(0, runs, 2):
            middle, stop = starts[run + 1], starts[min(run + 2, runs)]
            younger, older = starts[run], middle  # the next place in each of the two runs
            for place in range(starts[run], stop):
                take_older = younger == middle
                if not take_older and older < stop:
                    cell, rival = order[older], order[younger]
                    take_older = _beats(value[cell], value[rival], tiebreak[cell], tiebreak[rival])
                if take_older:
                    merged[place] = order[older]
                    older += 1
                else:
                    merged[place] = order[younger]
                    younger += 1
            starts[run // 2] = starts[run]
        runs = (runs + 1) // 2
        starts[runs] = cells
        for place in range(cells):
            order[place] = merged[place]


@kernel
def take_best(
    ranking: Integers, edges: Floats, start: float, stop: float, fraction: float, lengths: Floats
) -> None:
    """Add to `lengths` the best `fraction` of the piece from `start` to `stop`, cell by cell."""
    wanted = fraction * (stop - start)
    for cell in ranking:
        if wanted <= 0:
            break
        inside = min(edges[cell + 1], stop) - max(edges[cell], start)
        length = min(inside, wanted)
        if length > 0:
            lengths[cell] += length
            wanted -= length


@kernel
def take_pieces(
    rankings: Integers,
    edges: Floats,
    cuts: Floats,
    owners: Integers,
    fraction: float,
    lengths: Floats,
) -> None:
    """Add to `lengths` what each piece's owner takes as their best pick in it."""
    for piece in range(len(owners)):
        start = cuts[piece - 1] if piece > 0 else 0.0
        stop = cuts[piece] if piece < len(cuts) else 1.0
        take_best(rankings[owners[piece]], edges, start, stop, fraction, lengths)
