"""Divide each batch so that no counselor would rather hold another's part of the line."""

import functools
import math

from envyvax.model.line import Line
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.strategies.divisions.exact import divide_exactly
from envyvax.strategies.divisions.grid import divide_on_grid


class EnvyFree(Strategy):
    def prepare(self, scenario: Scenario) -> None:
        if (counselors := len(scenario.counselors.names)) > 2:
            from envyvax.strategies.divisions.search import DivisionSearch

            self._divide = DivisionSearch(counselors, scenario.grid).divide
        elif math.isinf(scenario.grid):
            self._divide = divide_exactly
        else:
            self._divide = functools.partial(divide_on_grid, steps=int(scenario.grid))

    def decide(self, line: Line) -> Pick:
        return line.divide(*self._divide(line))
