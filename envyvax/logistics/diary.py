"""The nation's diary: how many first doses each day can take.

A day's *room* is its capacity less all doses booked for it. For each product in order, a day's
*batch* is the most whole first doses that the ledger and the room allow, on that day and on the
days of their second doses. Those take the earliest room from their due day to the end of their
grace. So no second dose of the plan is ever late.

Without a capacity the room has no limit, and only day 0 and the days of a release have a batch.

With one, every day may have a batch. It is cut to the people who still wait for its product, and
the room that it leaves goes to other products. So where products are open to different people, the
batches depend on who has been served, and the campaign loop takes them one at a time.
"""

import heapq
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.capacity import Capacity, Room
from envyvax.logistics.doses import NO_DOSES, Doses
from envyvax.logistics.ledger import Ledger
from envyvax.logistics.rounding import LEEWAY
from envyvax.logistics.stock import Stock


class Batch(NamedTuple):
    """So many first doses of one product on one day."""

    day: int
    product: int
    doses: float


@dataclass(frozen=True, eq=False)
class Diary:
    """The stock and the room before any first dose of the plan is booked.

    History's second doses claim the stock as they are `owed`, and take up room as they are
    `settled`. `waiting[product, region]` are the people whom each product could start.
    """

    stocks: tuple[Stock, ...]
    waiting: Floats
    capacity: Capacity | None = None
    owed: Doses = NO_DOSES
    settled: Doses = NO_DOSES

    def ledgers(self, by_region: bool) -> list[Ledger]:
        """A new ledger for each product, for the regions or for the nation."""
        ledgers = []
        for index, stock in enumerate(self.stocks):
            owed, settled = (doses[doses.product == index] for doses in (self.owed, self.settled))
            ledgers.append(Ledger(stock, owed, settled, self.waiting[index], by_region))
        return ledgers

    def room(self, by_region: bool) -> Room:
        """A new record of the room that the settled doses leave, in each region or in all."""
        places = self.stocks[0].regions if by_region else 1
        room = Room(self.capacity, places)
        days = np.unique(self.settled.day)
        booked = np.rint(self.settled.by_day_and_place(days, places)).astype(np.int64)
        for day, doses in zip(days.tolist(), booked, strict=True):
            room.book(day, doses)
        return room

    @cached_property
    def courses(self) -> Floats:
        """How many people each product can start in all."""
        ledgers = self.ledgers(by_region=False)
        return np.array([ledger.courses_left()[0] for ledger in ledgers], np.float64)


class Bookings:
    """A diary that is being filled in, for each region or for the nation as one place."""

    def __init__(self, diary: Diary, by_region: bool) -> None:
        self.ledgers = diary.ledgers(by_region)
        self.room = diary.room(by_region)
        self._capacity = diary.capacity
        self._products = [stock.product for stock in diary.stocks]
        self._started: dict[tuple[int, int], Integers] = {}  # by product and group

    def starting_days(self, product: int, earliest: int = 0) -> Sequence[int]:
        """The days on which a product may start people, from the `earliest` on."""
        if self._capacity:
            return range(earliest, self._capacity.closing_day)
        return [day for day in self.ledgers[product].days if day >= earliest]

    def room_allows(self, day: int, product: int) -> Integers:
        """How many people each place can start on that day, with their second doses on time."""
        room = self.room.on(day)
        vaccine = self._products[product]
        if vaccine.interval is None or not self._capacity:
            return room
        for_second = sum(self.room.on(later) for later in vaccine.days_on_time(day))
        return np.minimum(room, for_second / (1 - vaccine.dropout) + LEEWAY / 2).astype(np.int64)

    def book(self, day: int, product: int, doses: Integers, group: int) -> dict[int, Integers]:
        """Enter so many first doses in each place. Returns their second doses, by day."""
        self.ledgers[product].claim(day, doses)
        self.room.book(day, doses)
        vaccine = self._products[product]
        before = self._started.get((product, group), 0 * doses)
        self._started[product, group] = before + doses
        due = vaccine.returning(doses, before)
        second_doses = {}
        for later in vaccine.days_on_time(day):
            booked = np.minimum(due, self.room.on(later))
            if booked.any():
                self.room.book(later, booked)
                second_doses[later] = booked
                due = due - booked
        return second_doses


class Batches:
    """The nation's batches, one after another from day 0 on."""

    def __init__(self, diary: Diary) -> None:
        self.bookings = Bookings(diary, by_region=False)
        self._has_capacity = diary.capacity is not None
        turns_by_product = [
            zip(self.bookings.starting_days(product), itertools.repeat(product))
            for product in range(len(diary.stocks))
        ]
        self._turns = heapq.merge(*turns_by_product)  # by day, and then by product

    def next_batch(self, is_wanted: Flags) -> Batch | None:
        """The next batch that stock and room allow, or None if no later day can have one.

        `is_wanted[product]` says whether anyone whom it is open to still waits.
        """
        # Under a capacity there are years of days to try, and none need be once the stock is out.
        possible = (self.could_go_on(is_wanted) if self._has_capacity else is_wanted).tolist()
        if not any(possible):
            return None
        for day, product in self._turns:
            if not possible[product]:
                continue
            room = int(self.bookings.room_allows(day, product)[0])
            if room >= 1 and (stock := self.bookings.ledgers[product].allows(day)[0]) >= 1:
                return Batch(day, product, float(min(room, stock)))
        return None

    def could_go_on(self, is_wanted: Flags) -> Flags:
        """Whether each product is wanted and, in the end, has the doses for one more course."""
        has_stock = [ledger.courses_left()[0] >= 1 for ledger in self.bookings.ledgers]
        return np.logical_and(is_wanted, has_stock, dtype=np.bool_)

    def book(self, batch: Batch) -> None:
        """Enter a batch and its second doses. Part of a person may be rounded up to a dose."""
        doses = np.array([math.ceil(batch.doses - LEEWAY)])
        if self._has_capacity:
            self.bookings.book(batch.day, batch.product, doses, group=0)
        else:
            self.bookings.ledgers[batch.product].claim(batch.day, doses)


class Forecast(NamedTuple):
    """The `batches`, and by group the people `stranded`: stock was left for them, but no room."""

    batches: list[Batch]
    stranded: Floats


def forecast(diary: Diary, waiting: Floats, open_to: Flags, negligible: float) -> Forecast:
    """The batches if the oldest go first or, without a capacity, if people never ran out.

    Every strategy gets these same batches, unless there is a capacity and products are open to
    different groups.

    Args:
        diary: the stock and the room.
        waiting: the willing people without a dose, by group.
        open_to: `[product, group]`.
        negligible: so few people are an error of rounding, and get no batch.
    """
    source = Batches(diary)
    is_wanted = open_to @ waiting > negligible if diary.capacity else np.ones(len(open_to), bool)
    batches = []
    while batch := source.next_batch(is_wanted):
        if diary.capacity:
            line = (waiting * open_to[batch.product])[::-1]
            ahead = np.cumsum(line) - line
            waiting = waiting - np.clip(batch.doses - ahead, 0, line)[::-1]
            is_wanted = open_to @ waiting > negligible
            batch = batch._replace(doses=min(batch.doses, math.fsum(line)))
        batches.append(batch)
        source.book(batch)
    in_stock = source.could_go_on(is_wanted)
    return Forecast(batches, waiting * open_to[in_stock].any(axis=0))
