"""Give every counselor the same benefit in every batch, and as much of it as early as can be."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.model.arrays import Floats
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Pick, Strategy
from envyvax.model.supply import ROUNDING
from envyvax.strategies.programme import best_schedule, check_solvable

if TYPE_CHECKING:
    from envyvax.model.line import Line


class Balanced(Strategy):
    """Plans the whole campaign by group, so it runs with plain steps whatever B says."""

    def prepare(self, scenario: Scenario) -> Scenario:
        check_solvable(scenario, "strategy=balanced")
        self._scenario = replace(scenario, slope=math.inf)
        self._plan: Floats | None = None
        return self._scenario

    def decide(self, line: "Line") -> Pick:
        if self._plan is None:
            self._plan = best_schedule(self._scenario, 0.0).doses
        doses = _fit_to_batch(self._plan[line.batch - 1], line.people, line.doses)
        return line.pick_groups(dict(zip(line.groups, doses.tolist(), strict=True)))


def _fit_to_batch(planned: Floats, waiting: Floats, size: float) -> Floats:
    """Take out the solver's rounding: use up the batch, and overdraw no group."""
    doses = np.minimum(planned, waiting)
    total = float(doses.sum())
    if total >= size * (1 - ROUNDING):
        return doses * min(size / total, 1.0)
    room = waiting - doses
    return doses + room * ((size - total) / max(float(room.sum()), size - total))
