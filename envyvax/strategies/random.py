"""Serve one stretch of the line, placed at random."""

import numpy as np

from envyvax.model.line import Line
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy


class Random(Strategy):
    def prepare(self, scenario: Scenario) -> Scenario:
        self._generator = np.random.default_rng(scenario.seed)
        return scenario

    def decide(self, line: Line) -> Pick:
        return line.pick_interval(self._generator.random() * (1 - line.fraction))
