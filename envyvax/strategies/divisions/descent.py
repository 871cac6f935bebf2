"""Move the cuts until no envy is left, and then toward balance, by one linear programme a step.

Each programme trusts the slopes at the present cuts within some reach of them. The reach grows
after a step that works and shrinks after one that does not.
"""

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel
from envyvax.strategies.divisions.pieces import (
    ENVY_FREE,
    Grade,
    Terrain,
    assign_pieces,
    interval_at,
    outranks,
    tabulate_gains,
    value_picks,
)
from envyvax.strategies.divisions.simplex import maximize

MAX_STEPS = 40
REPAIRS = 2  # steps that remove the envy left by a step toward balance
GROWTH, SHRINKAGE, WIDEST_RADIUS = 2.0, 0.3, 4.0
LEAST_PROGRESS = 1e-4  # as a share of the envy or the gap
LEAST_GAP = 1e-3  # progress on a smaller gap is measured against this, so that the descent ends
STEP_COST = 1e-7  # keeps a cut still unless moving it helps
SUM_WEIGHT = 1e-5  # of the benefits' sum, beside their gap


@kernel
def descend(
    terrain: Terrain, start: Floats, balancing_steps: int
) -> tuple[Floats, Integers, Grade]:
    """The best division that small steps reach from the cuts `start`. It may still leave envy."""
    count = len(start) + 1
    kept_worth, kept_gains = np.empty((count, count, count, count)), np.empty((count, count, count))
    kept_cuts, kept_order, kept = start, 0, (np.inf, np.inf, 0.0)
    cuts, radius, stretch, repairs = start, 1.0 / GROWTH, 1.0, 0
    for _ in range(MAX_STEPS + (1 + REPAIRS) * balancing_steps):
        worth, gains = np.empty(kept_worth.shape), np.empty(kept_gains.shape)
        value_picks(terrain, cuts, worth)
        tabulate_gains(worth, gains)
        order, grade = assign_pieces(terrain.orders, worth, gains)
        repairs = repairs + 1 if kept[0] <= ENVY_FREE < grade[0] and repairs < REPAIRS else 0
        if outranks(grade, kept):
            kept_cuts, kept_order, kept_worth, kept_gains, kept = cuts, order, worth, gains, grade
            radius = min(radius * GROWTH, WIDEST_RADIUS)
        elif not repairs:
            cuts, order, worth, gains, grade = kept_cuts, kept_order, kept_worth, kept_gains, kept
            radius *= stretch * SHRINKAGE
        if grade[0] <= ENVY_FREE:
            if not balancing_steps:
                break
            balancing_steps -= 1
        reach = reach_of(terrain, cuts, radius)
        rows = linearise(cuts, terrain.orders[order], worth, gains, grade)
        solution = maximize(tableau_of(rows, reach))
        if solution[0] < LEAST_PROGRESS and not repairs:
            break
        cuts, used = moved_cuts(cuts, reach, solution)
        stretch = stretch if repairs else used
    return kept_cuts, terrain.orders[kept_order], kept


@kernel
def reach_of(terrain: Terrain, cuts: Floats, radius: float) -> Floats:
    """How far each cut may move: less beside a group's boundary, where values change fastest."""
    boundaries, reach = terrain.boundaries, np.empty(len(cuts))
    for cut in range(len(cuts)):
        group = interval_at(boundaries, cuts[cut])
        clearance = min(cuts[cut] - boundaries[group], boundaries[group + 1] - cuts[cut])
        reach[cut] = radius * (clearance + terrain.fraction / (len(cuts) + 1))
    return reach


@kernel
def moved_cuts(cuts: Floats, reach: Floats, solution: Floats) -> tuple[Floats, float]:
    """The next cuts, and the greatest share of its reach that any of them used."""
    moved, used = np.empty(len(cuts)), 0.0
    for cut in range(len(cuts)):
        share = solution[1 + cut] - solution[1 + len(cuts) + cut]
        used = max(used, abs(share))
        moved[cut] = min(max(cuts[cut] + share * reach[cut], moved[cut - 1] if cut else 0.0), 1.0)
    return moved, used


@kernel
def linearise(cuts: Floats, owners: Integers, worth: Floats, gains: Floats, grade: Grade) -> Floats:
    """Rows of terms that must stay at or under 0, and last a row to minimise.

    One more term is the slope along the progress: the share by which the envy falls or, once there
    is none, the gap.
    """
    envy, gap, _ = grade
    counselors, balancing = len(owners), envy <= ENVY_FREE
    pairs, gap_scale = counselors * (counselors - 1), max(gap, LEAST_GAP)
    rows = np.zeros((counselors + pairs * (1 + balancing) + 1, counselors + 1))
    for piece in range(counselors):  # no piece may turn inside out
        if piece:
            rows[piece, 0], rows[piece, piece] = cuts[piece - 1], 1.0
        if piece < len(cuts):
            rows[piece, piece + 1] = -1.0
        rows[piece, 0] -= cuts[piece] if piece < len(cuts) else 1.0
    row = counselors
    for held in range(counselors):
        owner = owners[held]
        for other in range(counselors):
            if other == held:
                continue
            for term in range(counselors):
                rows[row, term] = gains[owner, other, term] - gains[owner, held, term]
                for piece in range(counselors if balancing else 0):
                    benefit = worth[owners[piece], piece, owner, term]
                    lead = benefit - worth[owners[piece], piece, owners[other], term]
                    rows[row + pairs, term] += lead
                    rows[-1, term] -= benefit * SUM_WEIGHT / gap_scale / len(cuts)
            lowered = row + pairs if balancing else row
            rows[lowered, 0] -= gap if balancing else envy
            rows[lowered, -1] = gap_scale if balancing else envy
            row += 1
    rows[-1, 0], rows[-1, -1] = 0.0, -1.0
    return rows


@kernel
def tableau_of(rows: Floats, reach: Floats) -> Floats:
    """The variables are each cut's move right, its move left, and the progress, each up to 1."""
    count = len(reach)
    tableau = np.zeros((count + 1 + len(rows), 2 * count + 2))
    tableau[count, 0] = tableau[count, -1] = 1.0
    for row in range(len(rows)):
        at = count + 1 + row
        tableau[at, 0], tableau[at, -1] = max(-rows[row, 0], 0.0), rows[row, -1]
        for cut in range(count):
            tableau[at, 1 + cut] = rows[row, 1 + cut] * reach[cut]
            tableau[at, 1 + count + cut] = -tableau[at, 1 + cut]
    for cut in range(count):
        tableau[cut, 0] = tableau[cut, 1 + cut] = tableau[cut, 1 + count + cut] = 1.0
        tableau[-1, 1 + cut] += STEP_COST
        tableau[-1, 1 + count + cut] += STEP_COST
    return tableau
