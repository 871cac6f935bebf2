"""Clinics' capacity: the most doses that can be given in a day, of all products and both doses."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers, ReadOnly
from envyvax.logistics.rounding import LEEWAY
from envyvax.logistics.weekdays import WEEK

UNLIMITED = 10**14  # doses: more than any population needs
MAX_DAYS = 3650  # with a capacity, no dose is booked from this day of the plan on


@dataclass(frozen=True, eq=False)
class Capacity(ReadOnly):
    """Whole doses a day, which change in steps. A run without regions has one region.

    Attributes:
        days: the day on which each step starts. The first is 0, and the last holds for ever.
        doses: `[step, region]`, before the weekday's factor.
        factors: those of days 0 to 6, which repeat each week.
    """

    days: Integers
    doses: Integers
    factors: Floats = field(default_factory=lambda: np.ones(WEEK))

    def by_region(self, days: Integers | int) -> Integers:
        """`[day, region]` for several days, or `[region]` for one."""
        return _scaled(self.doses[self._steps(days)], self.factors[days % WEEK, None])

    def national(self, days: Integers) -> Integers:
        """The sum of the regions' on each of these days."""
        totals = np.array([_scaled(self.doses, factor).sum(axis=1) for factor in self.factors])
        on_those_days: Integers = totals[days % WEEK, self._steps(days)]
        return on_those_days

    @cached_property
    def is_open(self) -> Flags:
        """`[step, region]`: whether it can give a dose on some weekday."""
        return _scaled(self.doses, self.factors.max()) > 0

    @property
    def always_closed(self) -> Flags:
        """Whether each region's capacity is 0 on every day."""
        return np.asarray(~self.is_open.any(axis=0))

    @property
    def closing_day(self) -> int:
        """The day from which no dose can be given any more."""
        return MAX_DAYS if self.is_open[-1].any() else min(int(self.days[-1]), MAX_DAYS)

    def _steps(self, days: Integers | int) -> Integers:
        return np.asarray(np.searchsorted(self.days, days, side="right") - 1)


def _scaled(doses: Integers, factor: Floats) -> Integers:
    """Rounded down, in each place."""
    return (doses * factor + LEEWAY).astype(np.int64)


class Room:
    """What is left of each place's capacity on each day, as doses are booked.

    The places are the regions, or the nation if there is one. With no capacity there is no limit.
    """

    def __init__(self, capacity: Capacity | None, places: int) -> None:
        self._capacity = capacity
        self._places = places
        self._left: dict[int, Integers] = {}

    def on(self, day: int) -> Integers:
        """The room of each place on that day."""
        if self._capacity is None:
            return np.full(self._places, UNLIMITED)
        if day not in self._left:
            doses = self._capacity.by_region(day)
            self._left[day] = doses if self._places > 1 else doses.sum(keepdims=True)
        return self._left[day]

    def book(self, day: int, doses: Integers) -> None:
        """Take up room for so many doses in each place."""
        if self._capacity:
            self._left[day] = self.on(day) - doses

    def has_ended(self, day: int, regions: Flags) -> bool:
        """Whether all these regions have no capacity from this day on."""
        capacity = self._capacity
        if capacity is None or day < capacity.days[-1]:
            return False
        return not capacity.is_open[-1, regions].any()
