"""The two campaigns between which every other's efficiency is measured."""

from envyvax.epidemic.follow import allocate
from envyvax.model.allocation import Allocation
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.strategies.maximize_benefit import MaximizeBenefit
from envyvax.strategies.minimize_benefit import MinimizeBenefit

BOUNDS = (MinimizeBenefit, MaximizeBenefit)


class Yardstick:
    """The bounds of efficiency for one scenario, each worked out when it is first needed.

    Campaigns on the same scenario can share one, so that the two are run only once.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._means: dict[type[Strategy], float] = {}

    def bounds(self) -> tuple[float, float] | None:
        """The least and the greatest mean cumulative benefit.

        None where products are open to different people: the two then bound nothing.
        """
        if self.scenario.reachable is None:
            return None
        for bound in BOUNDS:
            if bound not in self._means:
                self._means[bound] = allocate(self.scenario, bound()).mean_cumulative_benefit
        return self._means[MinimizeBenefit], self._means[MaximizeBenefit]

    def take_note_of(self, strategy: Strategy, allocation: Allocation) -> None:
        """A bound that has been run for its own sake need not be run again."""
        if type(strategy) in BOUNDS:
            self._means[type(strategy)] = allocation.mean_cumulative_benefit
