"""Whole doses by region, in a form that has no row for what is not given.

A *lot* is the doses of one product for one group on one day, in all the regions.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Integers
from envyvax.logistics.doses import Doses


class Lots(NamedTuple):
    """The `day`, `product` and `group` of each lot, and its `doses[lot, region]`.

    No two lots have the same day, product and group. A run without regions has one region.
    """

    day: Integers
    product: Integers
    group: Integers
    doses: Integers

    @staticmethod
    def of(doses: Mapping[tuple[int, int, int], Integers], regions: int) -> "Lots":
        """From each region's doses by day, product and group."""
        day, product, group = np.array(list(doses), np.int64).reshape(-1, 3).T
        table = np.array(list(doses.values()), np.int64).reshape(-1, regions)
        return Lots(day, product, group, table)

    def where(self, chosen: Flags) -> "Lots":
        """The chosen lots."""
        return self if chosen.all() else Lots(*(column[chosen] for column in self))

    def national(self) -> Doses:
        """The same summed over the regions, in long form."""
        count = self.doses.sum(axis=1, dtype=np.float64)
        return Doses(self.day, self.product, np.zeros_like(self.day), self.group, count)

    def as_doses(self) -> Doses:
        """The same in long form, with a row for each lot and region that has any."""
        lot, region = np.nonzero(self.doses)
        count = self.doses[lot, region].astype(np.float64)
        return Doses(self.day[lot], self.product[lot], region, self.group[lot], count)
