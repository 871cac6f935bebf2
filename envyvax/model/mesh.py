"""Cut the line into cells, each with the mean of every counselor's smoothed scores over it.

Between two groups the scores take a *step*, which a sigmoid of slope B smooths (the paper's
Eq. S2). What that adds to the scores on either side is the step's *tail*. Each group has one middle
cell and, toward each of its edges, *graded* cells that narrow as the sigmoid steepens:

    edge |.|..|....|        middle cell        |....|..|.| edge

At t = B x the distance from a step, its tail is z / (1 + z) of it, with z = exp(-t). That fraction
is a polynomial in z to ten digits. Each power of z, or *term*, has a closed mean over a cell and
decays by a fixed factor across a group. So the tails of all steps are carried along the line in
one pass, and the cost grows with the cells alone.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel

EMPTY_SHARE = 1e-12  # a group with less of the remaining people than this leaves the line
REACH = 40.0  # a tail is below double precision beyond this many 1/B
GRADED_CELLS = 22
WIDEST_STEEP_CELL = 1 / 2000  # keeps the mesh fine when B is small and the slopes are long
TERMS = 14
LEFT, RIGHT = 0, 1
GROUP = 2  # a row of `layout` holds a group's graded cells on the LEFT and RIGHT, and its index


def _tail_coefficients() -> Floats:
    """c[n] with z / (1 + z) = sum of c[n] z^(n + 1) on [0, 1], to a relative 4e-11."""
    # Scaled to be 1 at z = -1, a Chebyshev polynomial is tiny on [0, 1]. So 1 less it is nearly 1
    # there, and divides exactly by 1 + z.
    ripple = Chebyshev.basis(TERMS, domain=[0, 1]).convert(kind=Polynomial)
    nearly_one = 1 - ripple / ripple(-1)
    return np.asarray((nearly_one // Polynomial([1, 1])).coef, dtype=np.float64)


TAIL_COEFFICIENTS = _tail_coefficients()


class Mesh(NamedTuple):
    """The graded cells beside any one step.

    Attributes:
        slope: the key B.
        offsets: the distances of the cells' edges from the step, starting at 0.
        tails: `tails[cell, term]` is that term's mean over the cell, for a step of 1.
    """

    slope: float
    offsets: Floats
    tails: Floats


@functools.lru_cache(maxsize=16)
def graded_mesh(slope: float) -> Mesh:
    """Cells that widen away from a boundary, as the sigmoid flattens."""
    if math.isinf(slope):
        return Mesh(slope, np.zeros(1), np.zeros((0, TERMS)))
    # Distances in units of 1/B, cut off at the length of the line.
    graded = -3 * np.log1p(-np.arange(GRADED_CELLS) / GRADED_CELLS)
    steep = np.minimum(graded, slope) / slope
    parts = [
        np.linspace(near, far, math.ceil((far - near) / WIDEST_STEEP_CELL), endpoint=False)
        for near, far in itertools.pairwise(steep)
    ]
    flat = np.minimum([12, 18, REACH], slope) / slope
    offsets = np.unique(np.concatenate([*parts, steep[-1:], flat]))

    powers = np.arange(1, TERMS + 1)
    spans = np.maximum(slope * np.diff(offsets)[:, None] * powers, 1e-300)
    means = np.exp(-slope * offsets[:-1, None] * powers) * -np.expm1(-spans) / spans
    return Mesh(slope, offsets, TAIL_COEFFICIENTS * means)


def lay_cells(
    people: Floats, scores: Floats, mesh: Mesh
) -> tuple[Floats, Integers, Floats, Floats, float]:
    """Lay `people[group]` on [0, 1], with their `scores[counselor, group]`.

    Returns:
        The cells' edges; each cell's group; `density[counselor, cell]`, which integrates to 1;
        what each counselor's scores were divided by for that; and the number of people.
    """
    counselors, groups = scores.shape
    bounds = np.empty(groups + 1)
    layout = np.empty((groups, 3), np.int64)
    present, cells, people_left = _place_groups(people, mesh.offsets, bounds, layout)

    steps = np.empty((2, present, counselors, TERMS))
    edges = np.empty(cells + 1)
    cell_group = np.empty(cells, np.int64)
    density = np.empty((counselors, cells))
    divisor = np.empty(counselors)
    _fill_cells(scores, *mesh, bounds, layout, steps, edges, cell_group, density, divisor)
    return edges, cell_group, density, divisor, people_left


@kernel
def _place_groups(
    people: Floats, offsets: Floats, bounds: Floats, layout: Integers
) -> tuple[int, int, float]:
    """Fill in the `bounds` and the `layout` of the groups that are not empty.

    Returns the numbers of those groups, of their cells, and of people.
    """
    people_left = 0.0
    for group in range(len(people)):
        people_left += people[group]
    bounds[0] = 0.0
    present = 0
    for group in range(len(people)):
        if people[group] >= EMPTY_SHARE * people_left:
            bounds[present + 1] = min(bounds[present] + people[group] / people_left, 1.0)
            layout[present, GROUP] = group
            present += 1
    bounds[present] = 1.0

    cells = 0
    for i in range(present):
        width = bounds[i + 1] - bounds[i]
        fitting = 0  # the graded cells that fit in half of the group
        while fitting + 1 < len(offsets) and 2 * offsets[fitting + 1] < width:
            fitting += 1
        # If all fit, no tail crosses the group, so it needs none at an end of the line.
        all_fit = fitting + 1 == len(offsets)
        layout[i, LEFT] = 0 if all_fit and i == 0 else fitting
        layout[i, RIGHT] = 0 if all_fit and i == present - 1 else fitting
        cells += layout[i, LEFT] + 1 + layout[i, RIGHT]
    return present, cells, people_left


@kernel
def _carry_steps(
    scores: Floats, slope: float, bounds: Floats, layout: Integers, steps: Floats
) -> None:
    """Fill in `steps[side, i, counselor, term]`.

    That is the sum of all steps on that side of the i-th group, each as far as it has decayed by
    the group's edge.
    """
    _, present, counselors, terms = steps.shape
    for side in range(2):
        for passed in range(present):
            here = passed if side == LEFT else present - 1 - passed
            if passed == 0:
                before = here  # the line ends here, so its step is 0
            elif side == LEFT:
                before = here - 1
            else:
                before = here + 1
            distance = slope * (bounds[before + 1] - bounds[before])
            decay = math.exp(-distance) if distance < REACH else 0.0
            for c in range(counselors):
                step = scores[c, layout[before, GROUP]] - scores[c, layout[here, GROUP]]
                power = 1.0
                for n in range(terms):
                    power *= decay
                    carried = power * steps[side, before, c, n] if passed > 0 else 0.0
                    steps[side, here, c, n] = step + carried


@kernel
def _fill_cells(
    scores: Floats,
    slope: float,
    offsets: Floats,
    tails: Floats,
    bounds: Floats,
    layout: Integers,
    steps: Floats,
    edges: Floats,
    cell_group: Integers,
    density: Floats,
    divisor: Floats,
) -> None:
    """Fill in the last five arguments. It is one function, since every batch's time goes here."""
    _carry_steps(scores, slope, bounds, layout, steps)
    _, present, counselors, terms = steps.shape
    cell = 0
    for i in range(present):
        group = layout[i, GROUP]
        width = bounds[i + 1] - bounds[i]
        # Places count from the middle cell: below 0 to its left, above 0 to its right.
        for place in range(-layout[i, LEFT], layout[i, RIGHT] + 1):
            is_graded = place != 0
            # `j` counts the cells between this one and the group's edge on its `side`.
            if place > 0:
                side, j = RIGHT, layout[i, RIGHT] - place
                edges[cell] = bounds[i + 1] - offsets[j + 1]
            else:
                side, j = LEFT, layout[i, LEFT] + place
                edges[cell] = bounds[i] + offsets[j]
            cell_group[cell] = group

            # A tail from the group's other edge has decayed `across` times more than from this.
            farther = slope * (width - offsets[j] - offsets[j + 1]) if is_graded else 0.0
            across = math.exp(-farther) if farther < REACH else 0.0
            for c in range(counselors):
                tail = 0.0
                if is_graded and across == 0:  # only its own side's tails reach it
                    for n in range(terms):
                        tail += tails[j, n] * steps[side, i, c, n]
                elif is_graded or 2 * offsets[-1] >= width:  # those of both sides do
                    power = 1.0
                    for n in range(terms):
                        power *= across
                        mean = tails[j, n] if is_graded else _mean_tail(slope, offsets[j], width, n)
                        tail += mean * (steps[side, i, c, n] + power * steps[1 - side, i, c, n])
                density[c, cell] = max(scores[c, group] + tail, 0.0)
            cell += 1
    edges[cell] = 1.0
    _normalise(edges, density, divisor)


@kernel
def _mean_tail(slope: float, inset: float, width: float, n: int) -> float:
    """Term n's mean over a middle cell, which lies `inset` within each edge of its group."""
    span = (n + 1) * slope * (width - 2 * inset)
    mean = -math.expm1(-span) / span if span > 0 else 1.0
    term: float = TAIL_COEFFICIENTS[n] * math.exp(-(n + 1) * slope * inset) * mean
    return term


@kernel
def _normalise(edges: Floats, density: Floats, divisor: Floats) -> None:
    """Make each row integrate to 1. An indifferent counselor's stays 0."""
    for c in range(len(divisor)):
        integral = 0.0
        for cell in range(len(edges) - 1):
            integral += density[c, cell] * (edges[cell + 1] - edges[cell])
        divisor[c] = integral
        factor = 1 / integral if integral > 0 else 0.0
        for cell in range(len(edges) - 1):
            density[c, cell] *= factor
