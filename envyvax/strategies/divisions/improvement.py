"""strategy.choice=undominated for three or more counselors.

One division *dominates* another if it is worth no less to any counselor, and more to some. The
descents seek balance, which they may reach by giving everyone less. So two more kinds of division
join those that were found: the whole line held by one counselor, wherever that is envy-free, and
what a *climb* reaches from the best balanced one. A climb moves the cuts so that nobody loses and
no envy arises.
"""

import functools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.model.envy import measure_envy
from envyvax.model.picks import take_pieces
from envyvax.strategies.divisions import descent
from envyvax.strategies.divisions.pieces import ENVY_FREE, LineArrays, worth_and_gains
from envyvax.strategies.divisions.simplex import maximize
from envyvax.strategies.divisions.starts import Found, better, descend_from

# In average batches. The search leaves an envy of this order, so less is rounding.
NO_LOSS = 1e-6
CLEAR_GAIN = 1e-5
CLIMBING_STEPS = 16
NUDGE = 1e-8
SUM_WEIGHT = 0.1  # in a climb's step, of the sum of the gains beside the least of them


class Valued(NamedTuple):
    """An envy-free division, and its `worth` to each counselor in average batches."""

    division: Found
    worth: Floats


def undominated_among(line: LineArrays, found: Iterable[Found]) -> Found:
    """The best balanced division that no other dominates, and that no climb betters.

    At least one of `found` must be envy-free. Between equals, the earlier is taken.
    """
    known = [_valued(line, division) for division in found if division.is_envy_free]
    known += _whole_lines(line)
    summits: list[Valued] = []
    while True:
        chosen = _best_undominated(known)
        if any(chosen is summit for summit in summits):
            return chosen.division
        summit = _climb(line, chosen)
        if summit is chosen:
            return chosen.division
        summits.append(summit)
        known = [summit, *(other for other in known if other is not chosen)]


def _dominates(worth: Floats, rival: Floats) -> Flags:
    """Whether `worth` dominates `rival`. Counselors run along the last axis of each."""
    gains = worth - rival
    return np.asarray((gains.min(axis=-1) >= -NO_LOSS) & (gains.sum(axis=-1) > CLEAR_GAIN))


def _best_undominated(known: list[Valued]) -> Valued:
    worth = np.array([one.worth for one in known])
    dominates = _dominates(worth[:, None], worth[None, :])
    undominated = [known[i] for i in np.flatnonzero(~dominates.any(axis=0))]
    best = functools.reduce(better, (one.division for one in undominated))
    return next(one for one in undominated if one.division is best)


def _valued(line: LineArrays, division: Found) -> Valued:
    return Valued(division, _worth_of(line, division.cuts, division.owners))


def _worth_of(line: LineArrays, cuts: Floats, owners: Integers) -> Floats:
    lengths = np.zeros(len(line.edges) - 1)
    take_pieces(line.rankings, line.edges, cuts, owners, line.fraction, lengths)
    return line.density @ lengths / line.fraction


def _whole_lines(line: LineArrays) -> Iterator[Valued]:
    """The envy-free divisions in which one counselor holds everything."""
    counselors = len(line.density)
    cuts = np.zeros(counselors - 1)
    for turn in range(counselors):
        owners = (np.arange(counselors) + turn) % counselors
        envy, _, _ = measure_envy(
            line.rankings, line.edges, line.density, cuts, owners, line.fraction
        )
        if envy <= ENVY_FREE:
            worth = _worth_of(line, cuts, owners)
            grade = (envy, float(np.ptp(worth)), float(worth.sum()))
            yield Valued(Found(cuts, owners, grade), worth)


def _climb(line: LineArrays, start: Valued) -> Valued:
    """The last of a chain of envy-free divisions, each of which dominates the one before."""
    current, radius = start, 1.0
    for _ in range(CLIMBING_STEPS):
        step = _climbing_step(line, current.division, radius)
        if step is None:
            break
        moved, reach_used = step
        # A step across a cell's edge can raise some envy, which a descent removes.
        tried = _valued(line, descend_from(line, moved, 0))
        if tried.division.is_envy_free and _dominates(tried.worth, current.worth):
            current = tried
            radius = min(radius * descent.GROWTH, descent.WIDEST_RADIUS)
        else:
            radius *= reach_used * descent.SHRINKAGE
    return current


def _climbing_step(line: LineArrays, division: Found, radius: float) -> tuple[Floats, float] | None:
    """The cuts to try and the share of their reach that they use, or None if no move gains."""
    reach = descent.reach_of(line, division.cuts, radius)
    # A descent often ends where the slopes change, so those on either side are tried.
    for nudge in (NUDGE, -NUDGE):
        cuts = np.clip(division.cuts + nudge * line.fraction, 0.0, 1.0)
        rows = _climbing_rows(line, cuts, division.owners)
        solution = maximize(descent.tableau_of(rows, reach))
        if solution[0] > SUM_WEIGHT * CLEAR_GAIN:
            return descent.moved_cuts(cuts, reach, solution)
    return None


def _climbing_rows(line: LineArrays, cuts: Floats, owners: Integers) -> Floats:
    """The linear programme of one step, as `descent.tableau_of` takes it.

    No piece turns inside out, nobody comes to envy, and each counselor gains at least the progress.
    """
    counselors = len(owners)
    pieces = np.arange(counselors)
    picks, gains = worth_and_gains(line, cuts)

    ends = np.zeros((counselors + 1, counselors))  # the terms of 0, of each cut, and of 1
    ends[1:, 0] = [*cuts, 1.0]
    ends[1:-1, 1:] = np.eye(counselors - 1)
    envies = (gains[owners] - gains[owners, pieces][:, None]).reshape(-1, counselors)
    losses = -picks[owners, pieces].sum(axis=0)
    losses[:, 0] = 0.0
    objective = SUM_WEIGHT * losses.sum(axis=0)

    terms = np.vstack([ends[:-1] - ends[1:], envies, losses, objective])
    along_progress = np.zeros(len(terms))
    along_progress[-1 - counselors :] = 1.0
    along_progress[-1] = -1.0
    return np.column_stack([terms, along_progress])
