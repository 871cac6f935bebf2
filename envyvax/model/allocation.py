"""What a strategy did, batch by batch, and the paper's measures of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Floats, Integers

NEGLIGIBLE_ENVY = 1e-6


class Division(NamedTuple):
    """One batch's cuts and owners, left to right, and what the envy check made of them."""

    cuts: Floats
    owners: Integers
    envy: float
    envious: int
    envied: int


@dataclass(frozen=True, eq=False)
class Allocation:
    """`doses[batch, group]` and `benefits[batch, counselor]`, which is the paper's U.

    `divisions` is empty unless the strategy cut the line in every batch. `first_scores` are the
    counselors' scores at the first batch.
    """

    doses: Floats
    benefits: Floats
    divisions: tuple[Division, ...]
    first_scores: Floats

    @property
    def cumulative(self) -> Floats:
        return np.cumsum(self.benefits, axis=0)

    @property
    def mean_cumulative_benefit(self) -> float:
        return float(self.cumulative.mean())

    def metrics(self, least: float, most: float) -> dict[str, float]:
        """`least` and `most` are the mean cumulative benefits that bound the efficiency."""
        mean = self.mean_cumulative_benefit
        metrics = {
            "benefit_gap": float(np.ptp(self.benefits, axis=1).mean()),
            "cumulative_gap": float(np.ptp(self.cumulative, axis=1).mean()),
            "mean_cumulative_benefit": mean,
            "efficiency": (mean - least) / (most - least) if most - least > 1e-10 * most else 1.0,
        }
        if self.divisions:
            metrics["max_envy"] = max(division.envy for division in self.divisions)
        return metrics
