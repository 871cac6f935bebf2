"""The *shipping days*, on which doses leave the national store for the clinics."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.logistics.weekdays import WEEK, day_in_first_week


class Shipping(NamedTuple):
    """Shipments leave in a cycle of `every` so many days, on its days `offsets`, in order.

    With `on_day_0` they leave on the plan's first day too, whatever the cycle says.
    """

    every: int = 1
    offsets: tuple[int, ...] = (0,)
    on_day_0: bool = False

    @staticmethod
    def on_weekdays(weekdays: Iterable[str], start: datetime.date, on_day_0: bool) -> "Shipping":
        """A weekly cycle, for a plan whose day 0 is `start`."""
        offsets = sorted(day_in_first_week(weekday, start) for weekday in weekdays)
        return Shipping(WEEK, tuple(offsets), on_day_0)

    @property
    def first_day(self) -> int:
        """The plan's first shipping day."""
        return 0 if self.on_day_0 else self.offsets[0]

    def day_before(self, days: Integers) -> Integers:
        """The shipping day that supplies each day: the last on or before it, perhaps before 0."""
        in_cycle = np.max([days - (days - offset) % self.every for offset in self.offsets], axis=0)
        return np.where(self.on_day_0 & (days >= 0) & (in_cycle < 0), 0, in_cycle)

    def day_after(self, days: Integers) -> Integers:
        """The first shipping day on or after each day."""
        in_cycle = np.min([days + (offset - days) % self.every for offset in self.offsets], axis=0)
        return np.where(self.on_day_0 & (days == 0), 0, in_cycle)


EVERY_DAY = Shipping()
