"""What a strategy did, batch by batch, and the paper's measures of it.

A counselor's *benefit* from a batch, the paper's U, is the batch's share of the worth of all the
campaign's willing people. Its running total is the *cumulative benefit*, Φ. A *gap* is how far
the best served counselor stands above the worst served.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.model.supply import Supply

NEGLIGIBLE_ENVY = 1e-6


class Division(NamedTuple):
    """One batch's cuts and their pieces' owners, left to right, and the greatest envy in it.

    `envious` and `envied` are the two counselors between whom it is greatest.
    """

    cuts: Floats
    owners: Integers
    envy: float
    envious: int
    envied: int


NO_DIVISION = Division(np.zeros(0), np.zeros(0, np.int64), 0.0, 0, 0)  # of a batch cut to 0


@dataclass(frozen=True, eq=False)
class Allocation:
    """A plan in exact doses, on the days of its decisions.

    Attributes:
        doses: first doses, `[batch, group]`.
        benefits: `[batch, counselor]`.
        divisions: each batch's, or empty unless the strategy cut the line in every batch.
        scores: each batch's, `[counselor, group]`.
        supply: the batches as they were decided, each cut to the people whom it found.
        opening: each counselor's benefit from the doses before the plan.
        weighted: whether a batch counts in a mean as much as its doses.
        next_in_line: the groups in the order in which the strategy would go on. It is known only
            where the stock is counted by region.
    """

    doses: Floats
    benefits: Floats
    divisions: tuple[Division, ...]
    scores: tuple[Floats, ...]
    supply: Supply
    opening: Floats
    weighted: bool
    next_in_line: tuple[int, ...] = ()

    @property
    def sizes(self) -> Floats:
        """The doses of each batch."""
        return self.supply.doses

    @property
    def first_scores(self) -> Floats:
        """The scores by which the first batch was judged."""
        return self.scores[0]

    @property
    def cumulative(self) -> Floats:
        """The cumulative benefit after each batch, `[batch, counselor]`."""
        return self.opening + np.cumsum(self.benefits, axis=0)

    @property
    def mean_cumulative_benefit(self) -> float:
        """How early the benefit comes: its mean over the batches and the counselors."""
        return self.mean(self.cumulative)

    def mean(self, by_batch: Floats) -> float:
        """The mean over the batches, weighted if need be, and over any counselors."""
        if self.weighted and self.sizes.any():
            by_batch = self.sizes @ by_batch / self.sizes.sum()
        return float(by_batch.mean())

    def metrics(self, bounds: tuple[float, float] | None) -> dict[str, float]:
        """The paper's measures, by their names in summary.json.

        `bounds` are the least and the greatest mean cumulative benefit that any plan could have.
        `efficiency` is this plan's place between them, and is left out without them.
        """
        mean = self.mean_cumulative_benefit
        metrics = {
            "benefit_gap": self.mean(np.ptp(self.benefits, axis=1)),
            "cumulative_gap": self.mean(np.ptp(self.cumulative, axis=1)),
            "mean_cumulative_benefit": mean,
        }
        if bounds:
            least, most = bounds
            spread = most - least
            metrics["efficiency"] = (mean - least) / spread if spread > 1e-10 * most else 1.0
        if self.divisions:
            metrics["max_envy"] = max(division.envy for division in self.divisions)
        return metrics
