"""The linear programme behind `balanced` and the frontier: the best doses for a whole campaign.

It maximises the mean cumulative benefit, with plain steps. Its variables are each batch's doses
by group and, where some imbalance is allowed, each counselor's lead: how far their cumulative
benefit stands above a floor common to all, between 0 and the allowed imbalance.
"""

import math
from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats
from envyvax.model.errors import InputError, SolverError
from envyvax.model.scenario import Scenario

MAX_PROGRAMME_SIZE = 200_000  # batches x groups x counselors
MAGNIFICATION = 1e4  # HiGHS's tolerances are absolute, and it drops coefficients under 1e-9


class Schedule(NamedTuple):
    """`doses[batch, group]`, and the `cumulative[batch, counselor]` benefit that they give."""

    doses: Floats
    cumulative: Floats


def check_solvable(scenario: Scenario, subject: str) -> None:
    """Refuse, in the name of `subject`, what the programme cannot plan."""
    scores, batches = scenario.counselors.scores, len(scenario.supply.doses)
    if scores is None:
        raise InputError(
            f"{subject} plans the whole campaign ahead, and utility=epidemic changes the scores "
            "before each batch. Use a utility with fixed scores, or run strategy=envy_free."
        )
    counselors, groups = scores.shape
    if batches > (most := MAX_PROGRAMME_SIZE // scores.size):
        raise InputError(
            f"{subject} plans at most {most:,} batches for {groups} groups and {counselors} "
            f"counselors, and this campaign has {batches:,}. Raise V, or merge deliveries."
        )


def worth_of_doses(scenario: Scenario) -> Floats:
    """The benefit to each counselor of one dose in each group, on the campaign's scale."""
    scores = scenario.counselors.scores
    assert scores is not None
    worth: Floats = scores / (scores @ scenario.population.willing)[:, None]
    return worth


def best_schedule(scenario: Scenario, allowed_imbalance: float) -> Schedule:
    """The best doses whose cumulative gap never exceeds `allowed_imbalance`."""
    willing, batches = scenario.population.willing, scenario.supply.doses
    worth, supply = worth_of_doses(scenario), math.fsum(batches)
    # Count each group in the most it can get, so that the programme is the same for any N.
    present = np.flatnonzero(willing)
    reach = np.minimum(willing[present], supply)
    gains = worth[:, present] * reach
    unit = gains.max()
    # A batch that takes everyone left needs no plan, and its rows would only repeat the others'.
    planned = len(batches) - scenario.supply.reaches_everyone
    doses = np.zeros((len(batches), len(willing)))
    if planned:
        sizes = batches[:planned] / supply
        shares = _solve(sizes, reach / supply, gains / unit, allowed_imbalance / unit)
        doses[:planned, present] = np.maximum(shares, 0.0) * reach
    doses[planned:] = np.maximum(willing - doses.sum(axis=0), 0.0)
    return Schedule(doses, np.cumsum(doses @ worth.T, axis=0))


def _solve(batch_sizes: Floats, group_sizes: Floats, gains: Floats, allowed: float) -> Floats:
    """The share of each group that each batch serves."""
    from scipy import optimize, sparse

    batches, (counselors, groups) = len(batch_sizes), gains.shape
    leads = counselors if allowed else 0
    # A batch's first row uses up its doses. The others tie each counselor to the first.
    served = np.vstack([group_sizes, gains[1:] - gains[0]]) * MAGNIFICATION
    led = (np.eye(counselors) - np.eye(counselors)[0])[:, :leads]
    rows = sparse.kron(sparse.eye_array(batches), np.hstack([served, -led]), format="coo")
    if leads:
        carried = np.hstack([np.zeros(served.shape), led])
        rows += sparse.kron(sparse.eye_array(batches, k=-1), carried, format="coo")
    totals = np.outer(batch_sizes, np.eye(counselors)[0]) * MAGNIFICATION
    capacity = sparse.kron(np.ones((1, batches)), np.eye(groups, groups + leads), format="coo")
    # A dose counts once for every batch from its own to the last.
    objective = np.outer(np.arange(batches, 0, -1), np.append(gains.mean(axis=0), np.zeros(leads)))
    bounds = [(0.0, math.inf)] * groups + [(0.0, allowed * MAGNIFICATION)] * leads

    # The interior point is several times faster on a large campaign, and also ends on a vertex.
    for method in ("highs-ipm", "highs-ds"):
        result = optimize.linprog(
            -objective.ravel(),
            A_ub=capacity,
            b_ub=np.ones(groups),
            A_eq=rows,
            b_eq=totals.ravel(),
            bounds=np.tile(bounds, (batches, 1)),
            method=method,
            options={"presolve": False, "primal_feasibility_tolerance": 1e-10},
        )
        if result.success:
            return np.reshape(result.x, (batches, -1))[:, :groups]
    raise SolverError(
        f"HiGHS could not plan the campaign: {result.message} "
        "Merge the smallest groups or batches, or run strategy=envy_free."
    )
