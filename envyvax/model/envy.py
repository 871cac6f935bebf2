"""The check of a division. It knows the definition of envy, and nothing of any search.

A *division* cuts the line into one piece for each counselor, who takes their best pick in it. What
a counselor *gains* by holding a piece is the worth to them of their own best pick there, less the
mean worth to them of the others' best picks there. Their *envy* is how much more they would gain
by holding another piece.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel
from envyvax.model.picks import take_best


def measure_envy(
    rankings: Integers,
    edges: Floats,
    density: Floats,
    cuts: Floats,
    owners: Integers,
    fraction: float,
) -> tuple[float, int, int]:
    """The greatest envy, in average batches, with the counselor who feels it and the one envied.

    `rankings`, `edges`, `density` and `fraction` are a Line's. `owners` hold the pieces between
    the `cuts`, from left to right.
    """
    gain = np.zeros((len(owners), len(owners)))
    lengths = np.zeros(len(edges) - 1)
    return _measure(rankings, edges, density, cuts, owners, fraction, gain, lengths)


@kernel
def _measure(
    rankings: Integers,
    edges: Floats,
    density: Floats,
    cuts: Floats,
    owners: Integers,
    fraction: float,
    gain: Floats,
    lengths: Floats,
) -> tuple[float, int, int]:
    """`gain[counselor, piece]` and `lengths` are room to work in, and come in as zeros."""
    counselors, cells = density.shape
    for piece in range(counselors):
        start = cuts[piece - 1] if piece > 0 else 0.0
        stop = cuts[piece] if piece < len(cuts) else 1.0
        for picker in range(counselors):
            take_best(rankings[picker], edges, start, stop, fraction, lengths)
            for cell in range(cells):
                if lengths[cell] > 0:
                    for judge in range(counselors):
                        weight = 1.0 if judge == picker else -1 / (counselors - 1)
                        gain[judge, piece] += weight * density[judge, cell] * lengths[cell]
                    lengths[cell] = 0.0

    envy = 0.0
    envious = envied = owners[0]
    for held in range(counselors):
        for piece in range(counselors):
            shortfall = gain[owners[held], piece] - gain[owners[held], held]
            if shortfall > envy:
                envy, envious, envied = shortfall, owners[held], owners[piece]
    return envy / fraction, envious, envied
