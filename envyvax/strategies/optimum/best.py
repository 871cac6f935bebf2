"""The plan of strategy=optimal, with what there is to tell about it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from envyvax.basics.arrays import Floats
from envyvax.epidemic.follow import allocate
from envyvax.epidemic.replay import Replay
from envyvax.model.line import Line
from envyvax.model.pick import Pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.strategies.optimum.search import Optimiser
from envyvax.strategies.optimum.starts import unscored


class BestPlan(NamedTuple):
    """A strategy that `follows` the plan, its epidemic's `metrics`, and what it attains by goal.

    `dose_worth[goal][batch, group]` is what one more dose there would avert.
    """

    follows: Strategy
    metrics: Mapping[str, float]
    attained: Mapping[str, float]
    dose_worth: Mapping[str, Floats]


class FollowByBatch(Strategy):
    """Gives `doses[batch, group]`."""

    def __init__(self, doses: Floats) -> None:
        self._doses = doses

    def decide(self, line: Line) -> Pick:
        return line.pick_planned(self._doses[line.batch - 1])


def best_plan(
    scenario: Scenario, weights: Mapping[str, float], on_search: Callable[[], object]
) -> BestPlan:
    """The best plan for these goals, over the scenario's own batches."""
    optimiser = Optimiser([scenario], on_search)
    doses = optimiser.plan(weights)
    follows = FollowByBatch(doses)
    metrics = Replay(scenario).metrics(doses)
    batches = len(allocate(unscored(scenario), follows).doses)  # people may run out first
    return BestPlan(
        follows,
        metrics,
        optimiser.attained(doses, list(weights)),
        {goal: optimiser.dose_worth(doses, goal)[:batches] for goal in weights},
    )
