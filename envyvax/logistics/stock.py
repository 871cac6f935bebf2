"""One product's stock: what there is and what will come, before any dose is claimed.

Deliveries reach the national *store*, and are *released* on the next shipping day. A *pack* is the
fewest doses that a region can be sent. Each shipment is the fewest packs that last the region until
the next one, so a region is sent at most `pack - 1` doses more than it uses. That many for each
region are *held back* from the plan.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from envyvax.logistics.products import Product
from envyvax.logistics.shipping import EVERY_DAY, Shipping
from envyvax.model.arrays import Floats, Integers, ReadOnly


@dataclass(frozen=True, eq=False)
class Stock(ReadOnly):
    """What arrives of one product, and the rules by which it reaches the clinics.

    Attributes:
        deliveries: the doses by day of the plan, as they come.
        opening: the doses in the store on the eve of the plan.
        regions: how many are sent shipments. A run without regions has one.
        reserve_days: a second dose claims its stock so many days before it is due.
    """

    product: Product
    deliveries: Mapping[int, float] = field(default_factory=dict)
    opening: float = 0.0
    regions: int = 1
    shipping: Shipping = EVERY_DAY
    reserve_days: float = 0

    @cached_property
    def arrivals(self) -> dict[int, float]:
        """The deliveries in order of days, with the opening stock on day 0."""
        arrivals = dict(self.deliveries)
        if self.opening:
            arrivals[0] = arrivals.get(0, 0.0) + self.opening
        return dict(sorted(arrivals.items()))

    @property
    def total(self) -> float:
        """All the doses that there are or will be."""
        return math.fsum(self.arrivals.values())

    @cached_property
    def releases(self) -> dict[int, float]:
        """The doses that the store can first ship on each shipping day, in order of days."""
        days = self.shipping.day_after(np.array(list(self.arrivals), np.int64))
        releases: dict[int, float] = {}
        for day, doses in zip(days.tolist(), self.arrivals.values(), strict=True):
            releases[day] = releases.get(day, 0.0) + doses
        return releases

    def released_by(self, days: Integers) -> Floats:
        """All that the store could have shipped by the end of each of these days."""
        totals = np.cumsum([0.0, *self.releases.values()])
        released: Floats = totals[np.searchsorted(list(self.releases), days, side="right")]
        return released

    @property
    def held_back(self) -> int:
        """The doses that cover the rounding to whole packs, however it falls."""
        return self.regions * (self.product.pack - 1)

    def packs_for(self, given: Floats | Integers) -> Integers:
        """The fewest packs that regions must be sent in all, to give so many doses in all."""
        return np.ceil(given / self.product.pack).astype(np.int64)
