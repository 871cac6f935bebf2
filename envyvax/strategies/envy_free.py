"""Divide each batch so that no counselor would rather hold another's part of the line."""

import math

from envyvax.model.line import Line
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.strategies.divisions.exact import divide_exactly
from envyvax.strategies.divisions.grid import divide_on_grid


class EnvyFree(Strategy):
    def prepare(self, scenario: Scenario) -> Scenario:
        self._grid = scenario.grid
        return scenario

    def decide(self, line: Line) -> Pick:
        if math.isinf(self._grid):
            return line.divide(*divide_exactly(line))
        return line.divide(*divide_on_grid(line, int(self._grid)))
