"""The best plan where clinics' capacity limits each day's doses.

The search needs all batches beforehand, and counts every dose on the day of its decision. Under
capacity neither need hold: the batches may depend on the plan, and a region's doses may wait for
room. So the search runs on the batches of the best bundled strategy. Then its plans and those
strategies' are all scored as they are really booked, and the best of them is taken.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.follow import allocate, outbreak_of
from envyvax.epidemic.replay import Replay
from envyvax.model.allocation import Allocation
from envyvax.model.line import Line
from envyvax.model.pick import Pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.model.supply import Supply
from envyvax.strategies.oldest_first import OldestFirst
from envyvax.strategies.optimum.best import BestPlan, FollowByBatch
from envyvax.strategies.optimum.search import Optimiser
from envyvax.strategies.optimum.starts import bundled_allocations, unscored

NOTHING = 1e-9  # people: to avert fewer is to avert none


class FollowByDay(Strategy):
    """Follows `doses[batch, group]`, which were planned for `supply`, where the batches differ.

    A batch is shared out as the planned batch of its product that is nearest in time.
    """

    def __init__(self, supply: Supply, doses: Floats) -> None:
        self._supply, self._doses = supply, doses
        self._sizes = doses.sum(axis=1)

    def decide(self, line: Line) -> Pick:
        rows = np.flatnonzero((self._supply.products == line.product) & (self._sizes > 0))
        if not len(rows):
            return line.pick_planned(np.zeros(len(line.groups)))
        nearest = rows[np.abs(self._supply.days[rows] - line.day).argmin()]
        return line.pick_planned(self._doses[nearest] * (line.doses / self._sizes[nearest]))


def with_fixed_batches(scenario: Scenario, allocation: Allocation | None = None) -> Scenario:
    """One to search on: where batches depend on the plan, with this plan's, or oldest_first's."""
    if not scenario.batches_depend_on_plan:
        return scenario
    allocation = allocation or allocate(unscored(scenario), OldestFirst())
    return replace(scenario, supply=allocation.supply)


def follower(scenario: Scenario, supply: Supply, doses: Floats) -> Strategy:
    """The strategy that carries out, in this scenario, doses that were planned for `supply`."""
    if scenario.batches_depend_on_plan:
        return FollowByDay(supply, doses)
    return FollowByBatch(doses)


def best_booked_plan(
    scenario: Scenario, weights: Mapping[str, float], on_search: Callable[[], object]
) -> BestPlan:
    """The plan of least greatest weighted shortfall, with all figures as it is really booked."""
    goals = list(weights)

    def averted_by(allocation: Allocation) -> list[float]:
        metrics = outbreak_of(scenario, allocation).metrics
        return [metrics[f"{goal}_averted"] for goal in goals]

    candidates = bundled_allocations(scenario)
    averted = [averted_by(allocation) for allocation in candidates]
    best_start, _ = _fairest(np.array(averted), weights)
    searched = with_fixed_batches(scenario, candidates[best_start])

    optimiser = Optimiser([searched], on_search)
    plans = [optimiser.plan(weights)]
    if len(goals) > 1:  # each goal's own best, against which attainment is measured
        plans += [optimiser.plan({goal: 1.0}) for goal in goals]
    for doses in plans:
        candidates.append(allocate(unscored(scenario), follower(scenario, searched.supply, doses)))
        averted.append(averted_by(candidates[-1]))

    best, attained = _fairest(np.array(averted), weights)
    chosen = candidates[best]
    return BestPlan(
        follower(scenario, chosen.supply, chosen.doses),
        outbreak_of(scenario, chosen).metrics,
        dict(zip(goals, attained.tolist(), strict=True)),
        _dose_worth(replace(scenario, supply=chosen.supply), chosen.doses, goals),
    )


def _fairest(averted: Floats, weights: Mapping[str, float]) -> tuple[int, Floats]:
    """The best row of `averted[plan, goal]`, and its attainment of each goal."""
    most = averted.max(axis=0)
    shortfalls = (most - averted) / np.maximum(np.abs(most), NOTHING)
    best = int((shortfalls * list(weights.values())).max(axis=1).argmin())
    return best, 1 - shortfalls[best]


def _dose_worth(scenario: Scenario, doses: Floats, goals: list[str]) -> dict[str, Floats]:
    """What one more dose would avert, if it were given on the day of its batch."""
    replay = Replay(scenario, taped=True)
    replay.averted(doses)
    is_open = scenario.open_to[scenario.supply.products]
    return {
        goal: is_open * replay.gradient(np.array([float(name == goal) for name in replay.outcomes]))
        for goal in goals
    }
