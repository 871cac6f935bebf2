"""The linear programme behind `balanced` and the frontier: the best doses for a whole campaign.

It maximises the mean cumulative benefit, with plain steps. Its variables are each batch's doses
by group and, where some imbalance is allowed, each counselor's lead: how far their cumulative
benefit stands above a floor common to all, between 0 and the allowed imbalance.

After a history the counselors start apart. Then each batch's gap, its greatest lead, is a variable
too: a first solution finds the least mean gap, and a second the greatest benefit with that gap.
"""

import math
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from envyvax.model.arrays import Floats
from envyvax.model.errors import InputError, SolverError
from envyvax.model.scenario import Scenario
from envyvax.model.supply import cut_at_the_willing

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
    opening: Floats
    weights: Floats


def check_solvable(scenario: Scenario, subject: str) -> None:
    """Refuse, in the name of `subject`, what the programme cannot plan."""
    scores, batches = scenario.counselors.scores, len(scenario.supply.doses)
    if scores is None:
        raise InputError(
            f"{subject} plans the whole campaign ahead, and utility=epidemic changes the scores "
            "before each batch. Use a utility with fixed scores, or run strategy=envy_free."
        )
    if scenario.reachable is None:
        raise InputError(
            f"{subject} needs products that are open to the same people, and these are not. "
            "Give them the same ages, or choose another strategy."
        )
    counselors, groups = scores.shape
    if batches > (most := MAX_PROGRAMME_SIZE // scores.size):
        raise InputError(
            f"{subject} plans at most {most:,} batches for {groups} groups and {counselors} "
            f"counselors, and this campaign has {batches:,}. Raise V, or merge deliveries."
        )


def expected_seconds(scenario: Scenario) -> float:
    groups, counselors = len(scenario.population.groups), len(scenario.counselors.names)
    size = len(scenario.supply.doses) * groups * counselors / MAX_PROGRAMME_SIZE
    return size * (30 if scenario.history else 3) if size <= 1 else 0.0  # or it is refused at once


def worth_of_doses(scenario: Scenario) -> Floats:
    """The benefit to each counselor of one dose in each group, on the campaign's scale."""
    scores = scenario.counselors.scores
    assert scores is not None
    worth: Floats = scores / (scores @ scenario.population.willing)[:, None]
    return worth


def most_balanced_doses(scenario: Scenario) -> Floats:
    """The doses of least mean cumulative gap and, among those, of greatest benefit."""
    is_level = np.ptp(_opening(scenario)) < TOLERANCE
    return best_schedule(scenario, 0.0 if is_level else None).doses


def best_schedule(scenario: Scenario, allowed_imbalance: float | None) -> Schedule:
    """The best doses whose cumulative gap never exceeds this or, for None, has the least mean."""
    waiting = scenario.reachable
    assert waiting is not None
    batches, reaches_everyone = scenario.supply.doses, scenario.supply.reaches_everyone
    if scenario.is_restricted:  # its batches run on, though they find nobody
        batches, reaches_everyone = cut_at_the_willing(batches, math.fsum(waiting))
    worth, opening, supply = worth_of_doses(scenario), _opening(scenario), math.fsum(batches)
    # A batch that takes everyone left needs no plan, and its rows would only repeat the others'.
    planned = len(batches) - reaches_everyone
    doses = np.zeros((len(batches), len(waiting)))
    if planned and supply:
        # Count each group in the most it can get, so that the programme is the same for any N.
        present = np.flatnonzero(waiting)
        reach = np.minimum(waiting[present], supply)
        gains = worth[:, present] * reach
        unit = gains.max() or 1.0
        weights = (
            batches / batches.mean() if scenario.mode.weighs_batches else np.ones(len(batches))
        )
        shares = _Shares(
            batches[:planned] / supply,
            reach / supply,
            gains / unit,
            opening / unit,
            weights[:planned],
        )
        allowed = None if allowed_imbalance is None else allowed_imbalance / unit
        doses[:planned, present] = _solve(shares, allowed) * reach
    doses[planned:] = np.maximum(waiting - doses.sum(axis=0), 0.0)
    return Schedule(doses, opening + np.cumsum(doses @ worth.T, axis=0))


def _opening(scenario: Scenario) -> Floats:
    return worth_of_doses(scenario) @ (scenario.population.willing - scenario.waiting)


def _solve(shares: _Shares, allowed: float | None) -> Floats:
    """The share of each group that each batch serves."""
    for method, leeway in ATTEMPTS:
        result = _run_highs(shares, None if allowed is None else allowed + leeway, method)
        if result.success:
            batches, groups = len(shares.batch_sizes), len(shares.group_sizes)
            by_batch = np.reshape(result.x, (batches, -1))
            return np.maximum(by_batch[:, :groups], 0.0)
    raise SolverError(
        f"HiGHS could not plan the campaign: {result.message} "
        "Merge the smallest groups or batches, or run strategy=envy_free."
    )


def _run_highs(shares: _Shares, allowed: float | None, method: Method) -> "OptimizeResult":
    """A batch's variables are its groups, then any leads, and then any gap."""
    from scipy import optimize, sparse

    batch_sizes, group_sizes, gains, opening, weights = shares
    batches, (counselors, groups) = len(batch_sizes), gains.shape
    leads, gaps = (counselors if allowed != 0 else 0), int(allowed is None)
    width = groups + leads + gaps

    def each_batch(block: Floats, lag: int = 0) -> Any:
        return sparse.kron(sparse.eye_array(batches, k=-lag), block, format="coo")

    # A batch's first row uses up its doses. The others tie each counselor to the first.
    served, led = np.zeros((2, counselors, width))
    served[:, :groups] = np.vstack([group_sizes, gains[1:] - gains[0]]) * MAGNIFICATION
    led[:, groups : groups + leads] = (np.eye(counselors) - np.eye(counselors)[0])[:, :leads]
    rows = each_batch(served - led) + each_batch(led, lag=1) if leads else each_batch(served)
    totals = np.outer(batch_sizes, np.eye(counselors)[0]) * MAGNIFICATION
    totals[0] += (opening[0] - opening) * MAGNIFICATION * bool(leads)
    capacity = sparse.kron(sparse.coo_array(np.ones((1, batches))), np.eye(groups, width))
    limits: list[tuple[Any, Floats]] = [(capacity, np.ones(groups))]
    most = math.inf if allowed is None else allowed * MAGNIFICATION
    bounds = [(0.0, math.inf)] * groups + [(0.0, most)] * (leads + gaps)

    def minimise(objective: Floats) -> "OptimizeResult":
        return optimize.linprog(  # type: ignore[call-overload, no-any-return]  # stubs lack sparse
            objective,
            A_ub=sparse.vstack([left for left, _ in limits]),
            b_ub=np.concatenate([right for _, right in limits]),
            A_eq=rows,
            b_eq=totals.ravel(),
            bounds=np.tile(bounds, (batches, 1)),
            method=method,
            options={"presolve": False, "primal_feasibility_tolerance": TOLERANCE},
        )

    if gaps:
        gap = np.eye(width)[-1]
        limits.append((each_batch(np.eye(leads, width, groups) - gap), np.zeros(batches * leads)))
        total_gap = np.outer(weights, gap).ravel()
        if not (levelled := minimise(total_gap)).success:
            return levelled
        least = float(total_gap @ levelled.x) * (1 + 1e-9) + 1e-7
        limits.append((sparse.coo_array(total_gap[None]), np.array([least])))
    # A dose counts in every batch from its own to the last.
    lasting = np.cumsum(weights[::-1])[::-1]
    return minimise(-np.outer(lasting, np.pad(gains.mean(axis=0), (0, leads + gaps))).ravel())
