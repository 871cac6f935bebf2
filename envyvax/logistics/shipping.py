"""The *shipping days*, on which doses leave the national store for the clinics."""

from typing import NamedTuple

import numpy as np

from envyvax.model.arrays import Integers


class Shipping(NamedTuple):
    """Shipments leave on day 0, and `every` so many days after it."""

    every: int = 1

    def day_before(self, days: Integers) -> Integers:
        """The shipping day that supplies each day: the last one on or before it."""
        return days - days % self.every

    def day_after(self, days: Integers) -> Integers:
        """The first shipping day on or after each day."""
        return self.day_before(np.asarray(days + self.every - 1))


EVERY_DAY = Shipping()
