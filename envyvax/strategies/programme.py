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

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError, SolverError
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
    """The programme's data, scaled so that none of it is above 1.

    Attributes:
        batch_sizes, group_sizes: as shares of the whole supply.
        gains: `gains[counselor, group]` is the benefit from serving all of a group.
        opening: each counselor's benefit from the doses before the plan.
        weights: each batch's weight in a mean over the batches.
    """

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
    """A rough cost of solving. After a history it takes two solutions, of a larger programme."""
    groups, counselors = len(scenario.population.groups), len(scenario.counselors.names)
    size = len(scenario.supply.doses) * groups * counselors / MAX_PROGRAMME_SIZE
    if size > 1:
        return 0.0  # it is refused at once
    return size * (30 if scenario.history else 3)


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
    worth, opening = worth_of_doses(scenario), _opening(scenario)
    supply = math.fsum(batches)
    # A batch that takes everyone left needs no plan, and its rows would only repeat the others'.
    planned = len(batches) - 1 if reaches_everyone else len(batches)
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
    """Each counselor's benefit from the doses that were given before the plan."""
    return worth_of_doses(scenario) @ (scenario.population.willing - scenario.waiting)


def _solve(shares: _Shares, allowed: float | None) -> Floats:
    """The share of each group that each batch serves."""
    for method, leeway in ATTEMPTS:
        result = _Programme(shares, None if allowed is None else allowed + leeway).solve(method)
        if result.success:
            batches, groups = len(shares.batch_sizes), len(shares.group_sizes)
            by_batch = np.reshape(result.x, (batches, -1))
            return np.maximum(by_batch[:, :groups], 0.0)
    raise SolverError(
        f"HiGHS could not plan the campaign: {result.message} "
        "Merge the smallest groups or batches, or run strategy=envy_free."
    )


class _Programme:
    """The matrices that HiGHS is given.

    Every batch has the same variables: the share of each group that it serves, then each
    counselor's lead unless no imbalance is `allowed`, and then its gap if `allowed` is None.
    """

    def __init__(self, shares: _Shares, allowed: float | None) -> None:
        self.shares, self.allowed = shares, allowed
        self.batches = len(shares.batch_sizes)
        self.counselors, self.groups = shares.gains.shape
        self.leads = 0 if allowed == 0 else self.counselors
        self.gaps = 1 if allowed is None else 0
        self.width = self.groups + self.leads + self.gaps

    def solve(self, method: Method) -> "OptimizeResult":
        """The variables of greatest mean cumulative benefit, batch after batch."""
        from scipy import sparse

        weights = self.shares.weights
        all_batches = sparse.coo_array(np.ones((1, self.batches)))
        served_in_all = sparse.kron(all_batches, np.eye(self.groups, self.width))
        limits: list[tuple[Any, Floats]] = [(served_in_all, np.ones(self.groups))]
        if self.gaps:
            gap = np.eye(self.width)[-1]
            lead_less_gap = np.eye(self.leads, self.width, self.groups) - gap
            limits.append((self._in_each_batch(lead_less_gap), np.zeros(self.batches * self.leads)))
            total_gap = np.outer(weights, gap).ravel()
            levelled = self._minimise(total_gap, limits, method)
            if not levelled.success:
                return levelled
            least = float(total_gap @ levelled.x) * (1 + 1e-9) + 1e-7  # with room for rounding
            limits.append((sparse.coo_array(total_gap[None]), np.array([least])))
        # A dose counts in every batch from its own to the last.
        lasting = np.cumsum(weights[::-1])[::-1]
        mean_gains = np.pad(self.shares.gains.mean(axis=0), (0, self.leads + self.gaps))
        return self._minimise(-np.outer(lasting, mean_gains).ravel(), limits, method)

    def _equations(self) -> tuple[Any, Floats]:
        """The left and the right sides, with a row for each batch and counselor.

        A batch's first row uses up its doses. Each other row says that what a counselor gains
        beyond the first counselor is the growth of their lead beyond the first's.
        """
        gains, opening = self.shares.gains, self.shares.opening
        identity = np.eye(self.counselors)
        served = np.zeros((self.counselors, self.width))
        served[0, : self.groups] = self.shares.group_sizes * MAGNIFICATION
        served[1:, : self.groups] = (gains[1:] - gains[0]) * MAGNIFICATION
        totals = np.outer(self.shares.batch_sizes, identity[0]) * MAGNIFICATION
        if not self.leads:
            return self._in_each_batch(served), totals.ravel()
        leads = np.zeros((self.counselors, self.width))
        leads[:, self.groups : self.groups + self.leads] = identity - identity[0]
        totals[0] += (opening[0] - opening) * MAGNIFICATION
        rows = self._in_each_batch(served - leads) + self._in_each_batch(leads, lag=1)
        return rows, totals.ravel()

    def _in_each_batch(self, block: Floats, lag: int = 0) -> Any:
        """These rows once for each batch, over the variables of the batch `lag` before it."""
        from scipy import sparse

        return sparse.kron(sparse.eye_array(self.batches, k=-lag), block, format="coo")

    def _minimise(
        self, objective: Floats, limits: list[tuple[Any, Floats]], method: Method
    ) -> "OptimizeResult":
        """Each of `limits` is some rows, and the most that they may come to."""
        from scipy import optimize, sparse

        rows, totals = self._equations()
        most = math.inf if self.allowed is None else self.allowed * MAGNIFICATION
        bounds = [(0.0, math.inf)] * self.groups + [(0.0, most)] * (self.leads + self.gaps)
        return optimize.linprog(  # type: ignore[call-overload, no-any-return]  # stubs lack sparse
            objective,
            A_ub=sparse.vstack([left for left, _ in limits]),
            b_ub=np.concatenate([right for _, right in limits]),
            A_eq=rows,
            b_eq=totals,
            bounds=np.tile(bounds, (self.batches, 1)),
            method=method,
            options={"presolve": False, "primal_feasibility_tolerance": TOLERANCE},
        )
