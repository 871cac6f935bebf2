"""Divide each batch so that no counselor would rather hold another's part of the line."""

import functools
import math
from typing import TYPE_CHECKING

from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy

if TYPE_CHECKING:
    from envyvax.model.line import Line


class EnvyFree(Strategy):
    title = "Envy-free"
    rule = (
        "In each batch the guidelines divide the waiting people so that none would rather swap, "
        "and each gives doses to those it rates highest in its part."
    )
    reads = frozenset({"d"})

    def adapt_scenario(self, scenario: Scenario) -> Scenario:
        note_too_few_groups(scenario)
        return scenario

    def expected_seconds(self, scenario: Scenario) -> float:
        counselors, groups = len(scenario.counselors.names), len(scenario.population.groups)
        if counselors > 2:
            search = 1e-3 * 2.5 ** (counselors - 3) * max(groups / 9, 1)
        else:
            search = 2e-8 * scenario.grid if scenario.grid < math.inf else 0.0
        return super().expected_seconds(scenario) + search * len(scenario.supply.doses)

    def prepare(self, scenario: Scenario) -> None:
        from envyvax.strategies.divisions.exact import divide_exactly
        from envyvax.strategies.divisions.grid import divide_on_grid

        if (counselors := len(scenario.counselors.names)) > 2:
            from envyvax.strategies.divisions.search import DivisionSearch

            self._divide = DivisionSearch(counselors, scenario.grid).divide
        elif math.isinf(scenario.grid):
            self._divide = divide_exactly
        else:
            self._divide = functools.partial(divide_on_grid, steps=int(scenario.grid))

    def decide(self, line: "Line") -> Pick:
        return line.divide(*self._divide(line))


def note_too_few_groups(scenario: Scenario) -> None:
    counselors = len(scenario.counselors.names)
    if (scenario.population.willing > 0).sum() <= counselors:
        warn(
            f"With {counselors} counselors and no more groups than that, serving all equally "
            "generally forces doses in proportion to people. Use finer groups."
        )
