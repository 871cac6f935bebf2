"""Serve one stretch of the line, placed at random."""

import numpy as np

from envyvax.model.line import Line
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy


class Random(Strategy):
    def prepare(self, scenario: Scenario) -> None:
        self._generator = np.random.default_rng(scenario.seed)

    def decide(self, line: Line) -> Pick:
        return line.pick_interval(self._generator.random() * (1 - line.fraction))
