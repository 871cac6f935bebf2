"""Everything that a campaign starts from, checked."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from envyvax.model.counselors import Counselors
from envyvax.model.population import Population
from envyvax.model.supply import Supply


@dataclass(frozen=True, eq=False)
class Scenario:
    """`grid` is the paper's d and `slope` its B. Either may be infinite."""

    population: Population
    counselors: Counselors
    supply: Supply
    grid: float
    slope: float
    seed: int

    def split_at(self, years: Iterable[float]) -> "Scenario":
        """The same scenario with its age groups cut at these ages. Each part keeps its scores."""
        population, parents = self.population.split_at(years)
        counselors = self.counselors
        if counselors.scores is not None:
            scores = np.ascontiguousarray(counselors.scores[:, parents])
            counselors = replace(counselors, scores=scores)
        return replace(self, population=population, counselors=counselors)
