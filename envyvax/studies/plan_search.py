"""Search for the optimal plans of a study, and hand them out as strategies.

It is apart from `best_plans.py` since it loads the epidemic's kernels, which a check must not.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from envyvax.model.line import Line
from envyvax.model.pick import Pick
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.strategies.optimum.booked import follower, with_fixed_batches
from envyvax.strategies.optimum.search import Optimiser
from envyvax.studies.best_plans import for_search


class OnFinerGroups(Strategy):
    """Carries out a plan that was made for the groups split at `ages`."""

    def __init__(self, plan: Strategy, ages: tuple[float, ...]) -> None:
        self._plan = plan
        self._ages = ages

    @property
    def age_boundaries(self) -> tuple[float, ...]:
        return self._ages

    def decide(self, line: Line) -> Pick:
        return self._plan.decide(line)


class PlanSearch:
    """Finds plans for the mean outcomes over `scenarios`, with their groups split at `ages`.

    The scenarios are variations of one. `on_search` is called after each search, for progress.
    """

    def __init__(
        self,
        scenarios: Sequence[Scenario],
        ages: tuple[float, ...],
        on_search: Callable[[], object] = lambda: None,
    ) -> None:
        split = [for_search(scenario, ages) for scenario in scenarios]
        self._scenario = split[0]
        self._ages = ages
        # Under capacity the batches can depend on the plan, and the search needs fixed ones.
        self._supply = with_fixed_batches(self._scenario).supply
        self._optimiser = Optimiser([replace(one, supply=self._supply) for one in split], on_search)

    def plan(self, goals: Mapping[str, float]) -> Strategy:
        """The strategy that follows the best plan found for these weights of the goals."""
        doses = self._optimiser.plan(goals)
        return OnFinerGroups(follower(self._scenario, self._supply, doses), self._ages)
