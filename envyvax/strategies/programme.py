"""The linear programme behind `balanced` and the frontier: the best doses for a whole campaign.

It maximises the mean cumulative benefit, with plain steps. Its variables are each batch's doses
by group and, where some imbalance is allowed, each counselor's lead: how far their cumulative
benefit stands above a floor common to all, between 0 and the allowed imbalance.
"""

import math
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from envyvax.model.arrays import Floats
from envyvax.model.errors import InputError, SolverError
from envyvax.model.scenario import Scenario

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

Method = Literal["highs-ipm", "highs-ds"]

MAX_PROGRAMME_SIZE = 200_000  # batches x groups x counselors; under 5 s of solving
MAGNIFICATION = 1e4  # HiGHS's tolerances are absolute, and it drops coefficients under 1e-9
TOLERANCE = 1e-10
# The interior point is several times faster on a large campaign, and also ends on a vertex.
# Where only the proportional plan is balanced, rounding can rule even that out. So the second
# attempt allows a trace more imbalance.
ATTEMPTS: tuple[tuple[Method, float], ...] = (
    ("highs-ipm", 0.0),
    ("highs-ipm", TOLERANCE),
    ("highs-ds", TOLERANCE),
)


class Schedule(NamedTuple):
    """`doses[batch, group]`, and the `cumulative[batch, counselor]` benefit that they give."""

    doses: Floats
    cumulative: Floats


class _Shares(NamedTuple):
    """The programme's data, scaled so that none of it is above 1."""

    batch_sizes: Floats
    group_sizes: Floats
    gains: Floats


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
        shares = _Shares(batches[:planned] / supply, reach / supply, gains / unit)
        doses[:planned, present] = _solve(shares, allowed_imbalance / unit) * reach
    doses[planned:] = np.maximum(willing - doses.sum(axis=0), 0.0)
    return Schedule(doses, np.cumsum(doses @ worth.T, axis=0))


def _solve(shares: _Shares, allowed: float) -> Floats:
    """The share of each group that each batch serves."""
    for method, leeway in ATTEMPTS:
        result = _run_highs(shares, allowed + leeway, method)
        if result.success:
            by_batch = np.reshape(result.x, (len(shares.batch_sizes), -1))
            return np.maximum(by_batch[:, : len(shares.group_sizes)], 0.0)
    raise SolverError(
        f"HiGHS could not plan the campaign: {result.message} "
        "Merge the smallest groups or batches, or run strategy=envy_free."
    )


def _run_highs(shares: _Shares, allowed: float, method: Method) -> "OptimizeResult":
    from scipy import optimize, sparse

    batch_sizes, group_sizes, gains = shares
    batches, (counselors, groups) = len(batch_sizes), gains.shape
    leads = counselors if allowed else 0
    # A batch's first row uses up its doses. The others tie each counselor to the first.
    served = np.vstack([group_sizes, gains[1:] - gains[0]]) * MAGNIFICATION
    led = (np.eye(counselors) - np.eye(counselors)[0])[:, :leads]
    rows: Any = sparse.kron(sparse.eye_array(batches), np.hstack([served, -led]), format="coo")
    if leads:
        carried = np.hstack([np.zeros(served.shape), led])
        rows = rows + sparse.kron(sparse.eye_array(batches, k=-1), carried, format="coo")
    totals = np.outer(batch_sizes, np.eye(counselors)[0]) * MAGNIFICATION
    each_batch = sparse.coo_array(np.ones((1, batches)))
    capacity = sparse.kron(each_batch, np.eye(groups, groups + leads), format="coo")
    # A dose counts once for every batch from its own to the last.
    objective = np.outer(np.arange(batches, 0, -1), np.append(gains.mean(axis=0), np.zeros(leads)))
    bounds = [(0.0, math.inf)] * groups + [(0.0, allowed * MAGNIFICATION)] * leads
    return optimize.linprog(  # type: ignore[call-overload, no-any-return]  # stubs lack sparse
        -objective.ravel(),
        A_ub=capacity,
        b_ub=np.ones(groups),
        A_eq=rows,
        b_eq=totals.ravel(),
        bounds=np.tile(bounds, (batches, 1)),
        method=method,
        options={"presolve": False, "primal_feasibility_tolerance": TOLERANCE},
    )
