"""The nation's diary under clinics' capacity: how many first doses each day can take.

A day's *room* is its capacity less all doses booked for it. A product's *spare* doses on a day are
those that have come by then, less all that are booked or owed by then. On every day, and for each
product in order, the batch is the most whole first doses that both allow, on that day and on the
day of their second doses. So no second dose of the plan is ever late.

A batch is cut to the people who still wait for its product, and the room that it leaves goes to
other products. So where products are open to different people, the batches depend on who has been
served, and the campaign loop takes them from `Bookings` one at a time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from envyvax.logistics.capacity import MAX_DAYS, Capacity
from envyvax.logistics.doses import Doses
from envyvax.logistics.products import Product
from envyvax.logistics.shipping import Deliveries
from envyvax.model.arrays import Flags, Floats, Integers, ReadOnly

LEEWAY = 1e-6  # of a dose, for rounding


class Batch(NamedTuple):
    """So many first doses of one product on one day."""

    day: int
    product: int
    doses: float


@dataclass(frozen=True, eq=False)
class Diary(ReadOnly):
    """The stock and the room before any first dose of the plan is booked.

    Attributes:
        spare: `[product, day]`.
        room: `[day]`.
        intervals: each product's days to the second dose, or 0 if it has none.
        reserved: whether a second dose is set aside on the day of its first.
    """

    spare: Floats
    room: Floats
    intervals: tuple[int, ...]
    reserved: bool

    @property
    def products_in_stock(self) -> Integers:
        """Those with enough doses, at some time, to start anyone."""
        doses_per_course = np.where(self.intervals, 2, 1)
        return np.flatnonzero(self.spare[:, -1] + LEEWAY >= doses_per_course)


def open_diary(
    deliveries: Deliveries,
    products: Sequence[Product],
    capacity: Capacity,
    owed: Doses,
    settled: Doses,
    reserved: bool,
) -> Diary:
    """The diary with only history's second doses in it.

    They claim the stock on the days on which they are `owed`, even if they must wait, and take up
    room on the days on which they are `settled`.
    """
    intervals = tuple(product.interval or 0 for product in products)
    length = MAX_DAYS + max(intervals)
    changes = np.zeros((len(products), length))
    for (day, product), doses in deliveries.items():
        if day < length:
            changes[product, day] += doses
    claimed_on = np.zeros_like(owed.day) if reserved else owed.day
    np.subtract.at(changes, (owed.product, claimed_on), owed.count)
    room = capacity.national(np.arange(length)).astype(np.float64)
    room -= np.rint(np.bincount(settled.day, settled.count, length))
    return Diary(np.cumsum(changes, axis=1), room, intervals, reserved)


class Bookings:
    """A diary that is being filled in, from day 0 on."""

    def __init__(self, diary: Diary) -> None:
        self._intervals = diary.intervals
        self._reserved = diary.reserved
        self._spare = diary.spare.copy()
        self.room = diary.room.copy()
        self._days = min(int(np.flatnonzero(diary.room).max(initial=-1)) + 1, MAX_DAYS)
        self._turn = 0  # counts through the products of each day

    def next_batch(self, is_wanted: Flags) -> Batch | None:
        """The next batch that stock and room allow, or None if no later day can have one.

        `is_wanted[product]` says whether anyone whom it is open to still waits.
        """
        possible = self.could_go_on(is_wanted).tolist()
        products = len(possible)
        while any(possible) and self._turn < self._days * products:
            day, product = divmod(self._turn, products)
            self._turn += 1
            if not possible[product]:
                continue
            room = min(self.room[day], self.room[day + self._intervals[product]])
            if room >= 1 and (stock := self.stock_allows(day, product)) >= 1:
                return Batch(day, product, float(min(room, stock)))
        return None

    def could_go_on(self, is_wanted: Flags) -> Flags:
        """Whether each product is wanted and, in the end, has the doses for one more course."""
        doses_per_course = np.where(self._intervals, 2, 1)
        return is_wanted & (self._spare[:, -1] + LEEWAY >= doses_per_course)

    def stock_allows(self, day: int, product: int) -> int:
        """The most first doses on that day that leave every second dose provided for."""
        spare = self._spare[product]
        most = spare[day:].min()
        if self._intervals[product]:
            most = min(most, spare[self._second_dose_claimed(day, product) :].min() / 2)
        return math.floor(float(most) + LEEWAY)

    def book(self, batch: Batch) -> None:
        """Enter a batch and its second doses. Part of a person may be rounded up to a dose."""
        day, product = batch.day, batch.product
        doses = math.ceil(batch.doses - LEEWAY)
        self._spare[product, day:] -= doses
        self.room[day] -= doses
        if interval := self._intervals[product]:
            self._spare[product, self._second_dose_claimed(day, product) :] -= doses
            self.room[day + interval] -= doses

    def _second_dose_claimed(self, day: int, product: int) -> int:
        """The day from which the second doses of that day's batch are no longer spare."""
        return day if self._reserved else day + self._intervals[product]


class Forecast(NamedTuple):
    """The `batches`, and by group the people `stranded`: stock was left for them, but no room."""

    batches: list[Batch]
    stranded: Floats


def forecast(diary: Diary, waiting: Floats, open_to: Flags, negligible: float) -> Forecast:
    """The batches if the oldest go first.

    Every strategy gets these same batches, unless products are open to different groups.

    Args:
        diary: the stock and the room.
        waiting: the willing people without a dose, by group.
        open_to: `[product, group]`.
        negligible: so few people are an error of rounding, and get no batch.
    """
    bookings = Bookings(diary)
    batches = []
    while batch := bookings.next_batch(open_to @ waiting > negligible):
        line = (waiting * open_to[batch.product])[::-1]
        ahead = np.cumsum(line) - line
        waiting = waiting - np.clip(batch.doses - ahead, 0, line)[::-1]
        batches.append(batch._replace(doses=min(batch.doses, math.fsum(line))))
        bookings.book(batches[-1])
    in_stock = bookings.could_go_on(open_to @ waiting > negligible)
    return Forecast(batches, waiting * open_to[in_stock].any(axis=0))
