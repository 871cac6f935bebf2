"""When doses leave the national store for the clinics, and in what packs.

A *shipping day* is day 0, or a multiple of `ship_every` days after it. A *pack* is the fewest
doses of a product that a region can be sent. Rounding up to packs sends each region at most
`pack - 1` doses more than it uses, so that many for each region are *held back* from the plan.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from envyvax.model.arrays import Integers

Deliveries = Mapping[tuple[int, int], float]
"""Doses by day and product."""

Days = TypeVar("Days", int, Integers)


class Shipping(NamedTuple):
    """Shipments leave `every` so many days. `packs` are by product, or empty if none has any."""

    every: int = 1
    packs: tuple[int, ...] = ()

    def pack_of(self, product: int) -> int:
        """The doses in one pack: 1 for a product that is sent loose."""
        return self.packs[product] if self.packs else 1

    def held_back(self, product: int, regions: int) -> int:
        """The doses that cover the rounding to whole packs, however it falls."""
        return regions * (self.pack_of(product) - 1)

    def day_before(self, days: Days) -> Days:
        """The shipping day that supplies each day: the last one on or before it."""
        return days - days % self.every

    def ready_to_ship(self, deliveries: Deliveries) -> Deliveries:
        """Each delivery, moved to the first shipping day on or after it."""
        moved: dict[tuple[int, int], float] = {}
        for (day, product), doses in deliveries.items():
            key = self.day_before(day + self.every - 1), product
            moved[key] = moved.get(key, 0.0) + doses
        return moved

    def ready_to_plan(self, deliveries: Deliveries, regions: int) -> Deliveries:
        """What is ready to ship, less what is held back from each product's earliest deliveries."""
        ready = dict(self.ready_to_ship(deliveries))
        to_hold = [float(self.held_back(product, regions)) for product in range(len(self.packs))]
        if to_hold:
            for day, product in sorted(ready):
                held = min(to_hold[product], ready[day, product])
                ready[day, product] -= held
                to_hold[product] -= held
        return ready
