"""The optimal plans as the studies use them: over the finest ages, and found once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from envyvax.model.arrays import Floats
from envyvax.model.counselors import Counselors
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.strategies.optimal import Optimal

if TYPE_CHECKING:
    from envyvax.model.line import Line


class Planned(Strategy):
    """Gives `doses[batch, group]`, to the groups split at `ages`."""

    def __init__(self, doses: Floats, ages: tuple[float, ...]) -> None:
        self._doses, self._ages = doses, ages

    @property
    def age_boundaries(self) -> tuple[float, ...]:
        return self._ages

    def decide(self, line: "Line") -> Pick:
        return line.pick_planned(self._doses[line.batch - 1])


def finest_ages(scenario: Scenario, rivals: Iterable[Strategy]) -> tuple[float, ...]:
    """The epidemic's bands and the rivals' own, so that the search can match any of them."""
    assert scenario.mixing is not None
    starts = [band.start for band in scenario.mixing.bands]
    return (*starts, *(age for rival in rivals for age in rival.age_boundaries))


def for_search(scenario: Scenario, ages: tuple[float, ...]) -> Scenario:
    """Scored from the epidemic, so that the best plan is the same under every utility.

    That also keeps `balanced` from the search's starts: its solver cannot run in the pool.
    """
    return replace(scenario, counselors=Counselors(("A", "B"), None, {})).split_at(ages)


def can_search(
    scenarios: Iterable[Scenario], ages: tuple[float, ...], goals: Mapping[str, float]
) -> bool:
    """Where the search is past its limits, the study goes on with a note."""
    try:
        for scenario in scenarios:
            Optimal(goals).adapt_scenario(for_search(scenario, ages))
    except InputError as refusal:
        warn(f"The optimal plans are left out. {refusal}")
        return False
    return True
