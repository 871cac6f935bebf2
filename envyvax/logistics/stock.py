"""One product's stock: what there is and what will come, before any dose is claimed.

Deliveries reach the national *store*, and are *released* on the next shipping day. A region's
*holding* is what it has on the eve of the plan. A region gives only doses that it holds, the store
ships only doses that it holds, and nothing moves between regions.

A *pack* is the fewest doses that a region can be sent. Each shipment is the fewest packs that, with
what the region holds, last until the next one. So a region is sent at most `pack - 1` doses more
than it takes, and that many for each region are *held back* in the store.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from envyvax.basics.arrays import Floats, Integers, ReadOnly
from envyvax.logistics.products import Product
from envyvax.logistics.shipping import EVERY_DAY, Shipping


@dataclass(frozen=True, eq=False)
class Stock(ReadOnly):
    """What arrives of one product, and the rules by which it reaches the clinics.

    Attributes:
        deliveries: the doses by day of the plan, as they come.
        in_store: the doses in the store on the eve of the plan.
        holdings: whole doses by region. A run without regions has one, which holds none.
        reserve_days: a second dose claims its stock so many days before it is due.
        groups: how many the product is open to. Each rounds up those who return by itself.
    """

    product: Product
    deliveries: Mapping[int, float] = field(default_factory=dict)
    in_store: float = 0.0
    holdings: Floats = field(default_factory=lambda: np.zeros(1))
    shipping: Shipping = EVERY_DAY
    reserve_days: float = 0
    groups: int = 1

    @property
    def regions(self) -> int:
        return len(self.holdings)

    @property
    def opening(self) -> float:
        """The doses in hand on the eve of the plan, wherever they lie."""
        return self.in_store + float(self.holdings.sum())

    @property
    def arrivals(self) -> dict[int, float]:
        """The deliveries in order of days, with the opening stock on day 0."""
        return self._deliveries_with(self.opening)

    @property
    def total(self) -> float:
        """All the doses that there are or will be."""
        return math.fsum(self.arrivals.values())

    @cached_property
    def releases(self) -> dict[int, float]:
        """The doses that the store can first ship on each shipping day, in order of days."""
        to_store = self._deliveries_with(self.in_store)
        days = self.shipping.day_after(np.array(list(to_store), np.int64))
        releases: dict[int, float] = {}
        for day, doses in zip(days.tolist(), to_store.values(), strict=True):
            releases[day] = releases.get(day, 0.0) + doses
        return releases

    def released_by(self, days: Integers) -> Floats:
        """All that the store could have shipped by the end of each of these days."""
        totals = np.cumsum([0.0, *self.releases.values()])
        released: Floats = totals[np.searchsorted(list(self.releases), days, side="right")]
        return released

    @property
    def held_back(self) -> int:
        """The doses that cover the regions' rounding up, to whole packs and of their waste."""
        for_waste = self.regions - 1 if self.product.wastage else 0
        return self.regions * (self.product.pack - 1) + for_waste

    def plannable(self, doses: Floats, regions: int) -> Floats:
        """What a plan may claim of so many doses, which must serve so many regions.

        That leaves out their waste, and a margin for rounding up those who return: a dose for each
        region and group, but never more than if everyone returned.
        """
        givable = self.product.givable(np.maximum(doses, 0))
        margin = np.minimum(regions * self.groups, givable * self.product.dropout / 2)
        return np.asarray(givable - margin)

    def lacking(self, given: Floats) -> Floats:
        """What each region needs beside its holding, to give `given[..., region]` in all."""
        return np.maximum(self.product.taken(given) - self.holdings, 0)

    def packs_for(self, given: Floats) -> Integers:
        """The fewest packs that cover what is `lacking`."""
        return np.ceil(self.lacking(given) / self.product.pack).astype(np.int64)

    def _deliveries_with(self, on_day_0: float) -> dict[int, float]:
        deliveries = dict(self.deliveries)
        if on_day_0:
            deliveries[0] = deliveries.get(0, 0.0) + on_day_0
        return dict(sorted(deliveries.items()))
