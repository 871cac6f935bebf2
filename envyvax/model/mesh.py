"""Cut the line into cells, each with the mean of every counselor's smoothed scores over it.

A step in the scores adds a tail G(-t) = z / (1 + z), with z = exp(-t), at t = B x distance from
it. That fraction is a polynomial in z to ten digits. Each power of z has a closed mean over a
cell and decays by a fixed factor across a group, so the tails of all steps are carried along the
line in one pass, and the cost grows with the cells alone.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel

EMPTY_SHARE = 1e-12  # a group with less of the remaining people than this leaves the line
REACH = 40.0  # a tail is below double precision beyond this many 1/B
GRADED_CELLS = 28
WIDEST_STEEP_CELL = 1 / 400  # keeps the mesh fine when B is small and the slopes are long
TERMS = 14


def _tail_coefficients() -> Floats:
    """c[n] with z / (1 + z) = sum of c[n] z^(n + 1) on [0, 1], to a relative 4e-11."""
    ripple = Chebyshev.basis(TERMS, domain=[0, 1]).convert(kind=Polynomial)
    return np.asarray(((1 - ripple / ripple(-1)) // Polynomial([1, 1])).coef, dtype=np.float64)


TAIL_COEFFICIENTS = _tail_coefficients()


class Mesh(NamedTuple):
    """The cells beside one boundary: their edges' distances from it, and their mean tails."""

    slope: float
    offsets: Floats
    tails: Floats


@functools.lru_cache(maxsize=16)
def graded_mesh(slope: float) -> Mesh:
    """Cells that widen away from a boundary, as the sigmoid flattens."""
    if math.isinf(slope):
        return Mesh(slope, np.zeros(1), np.zeros((0, TERMS)))
    steep = np.minimum(-3 * np.log1p(-np.arange(GRADED_CELLS) / GRADED_CELLS), slope) / slope
    parts = [
        np.linspace(near, far, math.ceil((far - near) / WIDEST_STEEP_CELL), endpoint=False)
        for near, far in itertools.pairwise(steep)
    ]
    flat = np.minimum([13, 17, 24, REACH], slope) / slope
    offsets = np.unique(np.concatenate([*parts, steep[-1:], flat]))
    tails = np.empty((len(offsets) - 1, TERMS))
    for cell, row in enumerate(tails):
        _mean_tail(slope * offsets[cell], slope * offsets[cell + 1], row)
    return Mesh(slope, offsets, tails)


@kernel
def _mean_tail(near: float, far: float, terms: Floats) -> None:
    for n in range(TERMS):
        span = (n + 1) * (far - near)
        mean = -math.expm1(-span) / span if span > 0 else 1.0
        terms[n] = TAIL_COEFFICIENTS[n] * math.exp(-(n + 1) * near) * mean


@kernel
def _decay(distance: float) -> float:
    return math.exp(-distance) if distance < REACH else 0.0


@kernel
def lay_cells(
    people: Floats, scores: Floats, slope: float, offsets: Floats, tails: Floats
) -> tuple[Floats, Integers, Floats, Floats, float]:
    """The cells' edges and groups, each counselor's density and its divisor, and people left."""
    counselors = len(scores)
    left = 0.0
    for group in range(len(people)):
        left += people[group]
    present = np.empty(len(people), np.int64)
    bounds = np.empty(len(people) + 1)
    bounds[0] = 0.0
    count = 0
    for group in range(len(people)):
        if people[group] >= EMPTY_SHARE * left:
            present[count] = group
            bounds[count + 1] = min(bounds[count] + people[group] / left, 1.0)
            count += 1
    bounds[count] = 1.0

    # steps[side, i, c, n]: the steps to the left (0) or right (1) of group i, as seen at its edge.
    steps = np.empty((2, count, counselors, TERMS))
    for side in range(2):
        for passed in range(count):
            here = count - 1 - passed if side else passed
            before = here if passed == 0 else here + 2 * side - 1
            decay = _decay(slope * (bounds[before + 1] - bounds[before]))
            for c in range(counselors):
                step = scores[c, present[before]] - scores[c, present[here]]
                power = 1.0
                for n in range(TERMS):
                    power *= decay
                    carried = power * steps[side, before, c, n] if passed else 0.0
                    steps[side, here, c, n] = step + carried

    # Each group has graded cells on either side, and one cell between them.
    graded = np.empty((2, count), np.int64)
    cells = 0
    for i in range(count):
        fitting = 0
        while fitting < len(tails) and 2 * offsets[fitting + 1] < bounds[i + 1] - bounds[i]:
            fitting += 1
        has_plateau = fitting == len(tails)
        graded[0, i] = 0 if has_plateau and i == 0 else fitting
        graded[1, i] = 0 if has_plateau and i == count - 1 else fitting
        cells += graded[0, i] + 1 + graded[1, i]

    edges = np.empty(cells + 1)
    cell_group = np.empty(cells, np.int64)
    density = np.empty((counselors, cells))
    middle_tail = np.empty(TERMS)
    first = 0
    for i in range(count):
        group, width = present[i], bounds[i + 1] - bounds[i]
        middle = first + graded[0, i]
        last = middle + graded[1, i]
        for side in range(2):
            for j in range(graded[side, i]):
                cell = last - j if side else first + j
                edges[cell] = bounds[i + 1] - offsets[j + 1] if side else bounds[i] + offsets[j]
                across = _decay(slope * (width - offsets[j] - offsets[j + 1]))
                for c in range(counselors):
                    near, far = 0.0, 0.0
                    for n in range(TERMS):
                        near += tails[j, n] * steps[side, i, c, n]
                    if across > 0:
                        for n in range(TERMS - 1, -1, -1):
                            far = (far + tails[j, n] * steps[1 - side, i, c, n]) * across
                    density[c, cell] = max(scores[c, group] + near + far, 0.0)
        inset = offsets[graded[0, i]]
        edges[middle] = bounds[i] + inset
        has_plateau = 2 * offsets[-1] < width
        if not has_plateau:
            _mean_tail(slope * inset, slope * (width - inset), middle_tail)
        for c in range(counselors):
            value = scores[c, group]
            for n in range(0 if has_plateau else TERMS):
                value += middle_tail[n] * (steps[0, i, c, n] + steps[1, i, c, n])
            density[c, middle] = max(value, 0.0)
        for cell in range(first, last + 1):
            cell_group[cell] = group
        first = last + 1
    edges[cells] = 1.0

    divisor = np.empty(counselors)
    for c in range(counselors):
        integral = 0.0
        for cell in range(cells):
            integral += density[c, cell] * (edges[cell + 1] - edges[cell])
        divisor[c] = integral
        factor = 1 / integral if integral > 0 else 0.0
        for cell in range(cells):
            density[c, cell] *= factor
    return edges, cell_group, density, divisor, left
