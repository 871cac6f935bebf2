"""On which groups the studies search for optimal plans, and whether they can.

A study searches once, on the finest age groups that any of its strategies uses, so that no
strategy can beat the optimal plan merely by telling more ages apart.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.model.counselors import Counselors
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.strategies.optimal import Optimal


def finest_ages(scenario: Scenario, strategies: Iterable[Strategy]) -> tuple[float, ...]:
    """The ages at which a band of the epidemic starts, or one of the strategies splits a group."""
    assert scenario.mixing is not None
    ages: list[float] = [band.start for band in scenario.mixing.bands]
    for strategy in strategies:
        ages.extend(strategy.age_boundaries)
    return tuple(ages)


def for_search(scenario: Scenario, ages: tuple[float, ...]) -> Scenario:
    """The scenario to search on: split at `ages`, with counselors who score from the epidemic.

    The best plan is then the same under every utility. It also keeps `balanced` from the search's
    starting plans, since its solver cannot run in a worker process.
    """
    counselors = Counselors(("A", "B"), None, {})
    return replace(scenario, counselors=counselors).split_at(ages)


def can_search(
    scenarios: Iterable[Scenario], ages: tuple[float, ...], goals: Mapping[str, float]
) -> bool:
    """Whether the search is within its limits in all these scenarios. If not, a note says why."""
    try:
        for scenario in scenarios:
            Optimal(goals).adapt_scenario(for_search(scenario, ages))
    except InputError as refusal:
        note("study", f"The optimal plans are left out. {refusal}")
        return False
    return True
