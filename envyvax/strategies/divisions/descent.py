"""Move the cuts until no envy is left, and then toward balance, by one linear programme a step.

Each programme trusts the slopes at the present cuts within some *reach* of them, which is in
proportion to a *radius*. The radius grows after a step that works and shrinks after one that does
not. The programme maximises the *progress*: the share by which the envy falls or, once there is
none, the gap. A step toward balance may raise some envy, and a few *repairs* try to remove it.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.basics.jit import kernel
from envyvax.strategies.divisions.pieces import (
    ENVY,
    ENVY_FREE,
    Grade,
    LineArrays,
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
    line: LineArrays, start: Floats, balancing_steps: int
) -> tuple[Floats, Integers, Grade]:
    """The best division that small steps reach from the cuts `start`. It may still leave envy.

    Once it is envy-free, at most `balancing_steps` more are taken. Returns the cuts, the owners
    and the grade.
    """
    k = len(start) + 1
    best_cuts, best_order, best_grade = start, 0, (np.inf, np.inf, 0.0)
    best_worth, best_gains = np.empty((k, k, k, k)), np.empty((k, k, k))
    cuts = start
    radius = 1.0 / GROWTH
    reach_used = 1.0  # the share of its reach that the last step used, repairs aside
    repairs = 0
    for _ in range(MAX_STEPS + (1 + REPAIRS) * balancing_steps):
        worth, gains = np.empty(best_worth.shape), np.empty(best_gains.shape)
        value_picks(line, cuts, worth)
        tabulate_gains(worth, gains)
        order, grade = assign_pieces(line.orders, worth, gains)

        raised_envy = best_grade[ENVY] <= ENVY_FREE < grade[ENVY]
        if raised_envy and repairs < REPAIRS:
            repairs += 1
        else:
            repairs = 0
        if outranks(grade, best_grade):
            best_cuts, best_order, best_grade = cuts, order, grade
            best_worth, best_gains = worth, gains
            radius = min(radius * GROWTH, WIDEST_RADIUS)
        elif repairs == 0:  # go back, and try a shorter step
            cuts, order, grade = best_cuts, best_order, best_grade
            worth, gains = best_worth, best_gains
            radius *= reach_used * SHRINKAGE
        if grade[ENVY] <= ENVY_FREE:
            if balancing_steps == 0:
                break
            balancing_steps -= 1

        reach = reach_of(line, cuts, radius)
        rows = _linearise(cuts, line.orders[order], worth, gains, grade)
        solution = maximize(tableau_of(rows, reach))
        if solution[0] < LEAST_PROGRESS and repairs == 0:
            break
        cuts, used = moved_cuts(cuts, reach, solution)
        if repairs == 0:
            reach_used = used
    return best_cuts, line.orders[best_order], best_grade


@kernel
def reach_of(line: LineArrays, cuts: Floats, radius: float) -> Floats:
    """How far each cut may move: less beside a group's boundary, where values change fastest."""
    boundaries, reach = line.boundaries, np.empty(len(cuts))
    for cut in range(len(cuts)):
        group = interval_at(boundaries, cuts[cut])
        clearance = min(cuts[cut] - boundaries[group], boundaries[group + 1] - cuts[cut])
        reach[cut] = radius * (clearance + line.fraction / (len(cuts) + 1))
    return reach


@kernel
def moved_cuts(cuts: Floats, reach: Floats, solution: Floats) -> tuple[Floats, float]:
    """The next cuts, and the greatest share of its reach that any of them used."""
    moved, used = np.empty(len(cuts)), 0.0
    previous = 0.0  # no cut may pass the one before it
    for cut in range(len(cuts)):
        rightward, leftward = solution[1 + cut], solution[1 + len(cuts) + cut]
        share = rightward - leftward
        used = max(used, abs(share))
        moved[cut] = min(max(cuts[cut] + share * reach[cut], previous), 1.0)
        previous = moved[cut]
    return moved, used


@kernel
def _linearise(
    cuts: Floats, owners: Integers, worth: Floats, gains: Floats, grade: Grade
) -> Floats:
    """One step's linear programme, as `tableau_of` takes it.

    It has a row for each piece, one for the envy of each ordered pair of counselors and, once
    there is no envy, one for the lead in worth of each such pair.
    """
    envy, gap, _ = grade
    counselors = len(owners)
    is_balancing = envy <= ENVY_FREE
    pairs = counselors * (counselors - 1)
    lead_rows = pairs if is_balancing else 0
    gap_scale = max(gap, LEAST_GAP)
    rows = np.zeros((counselors + pairs + lead_rows + 1, counselors + 1))

    for piece in range(counselors):  # its start less its stop: no piece may turn inside out
        if piece > 0:
            rows[piece, 0] = cuts[piece - 1]
            rows[piece, piece] = 1.0
        if piece < len(cuts):
            rows[piece, 0] -= cuts[piece]
            rows[piece, piece + 1] = -1.0
        else:
            rows[piece, 0] -= 1.0

    envy_row = counselors
    for held in range(counselors):
        owner = owners[held]
        for other in range(counselors):
            if other == held:
                continue
            for term in range(counselors):
                rows[envy_row, term] = gains[owner, other, term] - gains[owner, held, term]
            if is_balancing:
                lead_row = envy_row + pairs
                for term in range(counselors):
                    for piece in range(counselors):
                        benefit = worth[owners[piece], piece, owner, term]
                        others_benefit = worth[owners[piece], piece, owners[other], term]
                        rows[lead_row, term] += benefit - others_benefit
                        rows[-1, term] -= benefit * SUM_WEIGHT / gap_scale / len(cuts)
                rows[lead_row, 0] -= gap
                rows[lead_row, -1] = gap_scale
            else:
                rows[envy_row, 0] -= envy
                rows[envy_row, -1] = envy
            envy_row += 1
    rows[-1, 0], rows[-1, -1] = 0.0, -1.0
    return rows


@kernel
def tableau_of(rows: Floats, reach: Floats) -> Floats:
    """The simplex tableau of one step.

    Each of `rows` holds terms, and then a slope along the progress. The last is to be minimised,
    and the others must stay at or under 0. The variables are each cut's move right and its move
    left, as shares of its reach, and the progress. Each is at most 1.
    """
    cuts = len(reach)
    tableau = np.zeros((cuts + 1 + len(rows), 2 * cuts + 2))
    tableau[cuts, 0] = tableau[cuts, -1] = 1.0  # the limit on the progress
    for row in range(len(rows)):
        at = cuts + 1 + row
        tableau[at, 0] = max(-rows[row, 0], 0.0)
        tableau[at, -1] = rows[row, -1]
        for cut in range(cuts):
            tableau[at, 1 + cut] = rows[row, 1 + cut] * reach[cut]
            tableau[at, 1 + cuts + cut] = -tableau[at, 1 + cut]
    for cut in range(cuts):
        rightward, leftward = 1 + cut, 1 + cuts + cut
        tableau[cut, 0] = tableau[cut, rightward] = tableau[cut, leftward] = 1.0
        tableau[-1, rightward] += STEP_COST
        tableau[-1, leftward] += STEP_COST
    return tableau
