"""The frontier: the greatest mean cumulative benefit for each allowed imbalance.

A campaign's *imbalance* is the greatest gap between the counselors' cumulative benefits after any
batch. Each point of the frontier is one linear programme, at B=inf.
"""

from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics import checks
from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.model.scenario import Scenario
from envyvax.strategies.programme import best_schedule, check_solvable, worth_of_doses

if TYPE_CHECKING:
    import pandas as pd

BENEFIT = "mean_cumulative_benefit"
MAX_POINTS = 1000
MAX_FRONTIER_BATCHES = 2000  # imbalance chains the batches: one point of 25,000 takes a minute
MAX_IMBALANCE = 1.0  # cumulative benefits lie from 0 to 1
RELATIVE_TOLERANCE = 1e-11  # within which two benefits are the same
BISECTIONS = 20


def imbalance_of(cumulative: Floats) -> float:
    """The imbalance of a campaign with the benefits `cumulative[batch, counselor]`."""
    return float(np.ptp(cumulative, axis=1).max())


def check_traceable(scenario: Scenario) -> None:
    """Refuse at once a scenario whose frontier cannot be traced."""
    check_solvable(scenario, "The frontier")
    batches = len(scenario.supply.doses)
    if batches > MAX_FRONTIER_BATCHES:
        raise InputError(
            f"The frontier takes at most {MAX_FRONTIER_BATCHES:,} batches, and this campaign has "
            f"{batches:,}. Raise V, or merge deliveries."
        )


def best_benefit(scenario: Scenario, allowed_imbalance: float) -> float:
    """The greatest mean cumulative benefit of any plan whose imbalance is at most this."""
    allowed = checks.number("allowed_imbalance", allowed_imbalance, lambda x: x >= 0, "0 or more")
    check_traceable(scenario)
    return float(best_schedule(scenario, min(allowed, MAX_IMBALANCE)).cumulative.mean())


def trace_frontier(scenario: Scenario, points: int) -> "pd.DataFrame":
    """`best_benefit` at even steps of imbalance, from 0 to where more of it gains nothing.

    Where balance costs nothing, every row has an imbalance of 0.
    """
    import pandas as pd

    count = checks.whole("points", points, 2, MAX_POINTS)
    check_traceable(scenario)
    imbalances = np.linspace(0.0, _greatest_useful_imbalance(scenario), count).tolist()
    benefits = {allowed: best_benefit(scenario, allowed) for allowed in set(imbalances)}
    return pd.DataFrame(
        {
            "allowed_imbalance": imbalances,
            BENEFIT: [benefits[allowed] for allowed in imbalances],
        }
    )


def _greatest_useful_imbalance(scenario: Scenario) -> float:
    """The least imbalance at which the frontier reaches its top."""
    unconstrained = best_schedule(scenario, MAX_IMBALANCE).cumulative
    enough = imbalance_of(unconstrained)
    if not _has_tied_groups(scenario):
        return enough

    # Tied groups can go in any order for the same benefit, and another may be better balanced.
    top = unconstrained.mean() * (1 - RELATIVE_TOLERANCE)
    if best_benefit(scenario, 0.0) >= top:
        return 0.0
    # Usually none is, and one programme just below `enough` shows it.
    just_below = enough * (1 - 2.0**-BISECTIONS)
    if best_benefit(scenario, just_below) < top:
        return enough
    too_little, enough = 0.0, just_below
    for _ in range(BISECTIONS - 1):
        middle = (too_little + enough) / 2
        if best_benefit(scenario, middle) >= top:
            enough = middle
        else:
            too_little = middle
    return enough


def _has_tied_groups(scenario: Scenario) -> bool:
    """Whether a dose is worth the same in two groups, summed over the counselors."""
    worth = np.sort(worth_of_doses(scenario).sum(axis=0))
    return bool(np.any(np.diff(worth) <= RELATIVE_TOLERANCE * worth[1:]))
