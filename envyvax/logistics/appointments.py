"""Book the plan's first doses into the regions' clinics, as their room and their stock allow.

The nation's diary has room and stock for every batch on the day of its *decision*, but the people
whom it is for may live where the clinics are full, or where the doses do not lie. Each batch is
booked in turn, oldest group first. A group's doses are levelled among the regions that can start
them on the day, and give their second doses on time. What is left is booked in the same way on the
next day, and so on. A dose's *wait* is the days from its decision to its appointment.

Where the regions' stock is counted, a dose may also go *ahead* of its decision. A region that has
served the earlier batches then need not stand idle, with doses in hand, until the others have. It
delays none of those, since they are booked first.
"""

import bisect
import math
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.diary import Bookings, Diary
from envyvax.logistics.levelling import levelled_within
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import rounded_to


class Waits(NamedTuple):
    """The waits of the first doses, in days, and how many stay `unbooked` for want of any room."""

    mean: float
    longest: int
    unbooked: int
    mean_by_region: Floats
    longest_by_region: Integers


class Appointments(NamedTuple):
    """The doses as booked, the first doses' waits, and the regions in which some found no room."""

    first: Lots
    second: Lots
    waits: Waits
    out_of_room: list[int]


class Clinics:
    """The regions' room, stock and people, as the batches are booked.

    `willing` and `dosed` are people by region and group, and `planned` the first doses by group.
    """

    def __init__(
        self, diary: Diary, willing: Floats, dosed: Floats, planned: Integers, may_go_ahead: bool
    ) -> None:
        self._regions = regions = len(willing)
        self._bookings = Bookings(diary, by_region=True)
        self._may_go_ahead = may_go_ahead
        # These three are `[group, region]`.
        self._willing = willing.T.copy()
        self._dosed = dosed.T.copy()
        self._waiting: Integers = _whole_people(np.maximum(self._willing - self._dosed, 0), planned)
        # Room, stock and people only dwindle, so a day that could not take a lot never can later.
        self._first_open_day = np.zeros((len(diary.stocks), len(planned)), np.int64)
        self._spent: set[tuple[int, int]] = set()  # days and products that can start nobody

        self._first: dict[tuple[int, int, int], Integers] = {}
        self._second: dict[tuple[int, int, int], Integers] = {}
        self._days_waited = np.zeros(regions)
        self._longest_wait = np.zeros(regions, np.int64)
        self._unbooked = 0
        self._out_of_room = np.zeros(regions, np.bool_)

    def book(self, decided: int, product: int, group: int, doses: int) -> None:
        """Book one group's doses of one batch, on the earliest days that can take them."""
        earliest = 0 if self._may_go_ahead else decided
        for day, booked in self._book_from(earliest, product, group, doses):
            doses -= int(booked.sum())
            if (wait := day - decided) > 0:
                self._days_waited += wait * booked
                np.maximum(self._longest_wait, wait * (booked > 0), out=self._longest_wait)
        # Where stock is lacking instead, the doses lie in another region, which can go on.
        if doses and (out_of_room := self._want_and_have_stock(product, group)).any():
            self._unbooked += doses
            self._out_of_room |= out_of_room

    def go_on(self, product: int, group: int) -> None:
        """After the last batch, start all of a group whom the doses that are left still can."""
        self._book_from(0, product, group, int(self._waiting[group].sum()))

    def appointments(self) -> Appointments:
        """What has been booked."""
        first, second = (Lots.of(lots, self._regions) for lots in (self._first, self._second))
        booked = first.doses.sum(axis=0)
        waits = Waits(
            mean=float(self._days_waited.sum() / max(booked.sum(), 1)),
            longest=int(self._longest_wait.max()),
            unbooked=self._unbooked,
            mean_by_region=self._days_waited / np.maximum(booked, 1),
            longest_by_region=self._longest_wait,
        )
        return Appointments(first, second, waits, np.flatnonzero(self._out_of_room).tolist())

    def _book_from(
        self, earliest: int, product: int, group: int, doses: int
    ) -> list[tuple[int, Integers]]:
        """Book as many of the doses as ever can be. Returns each day's, by region."""
        booked: list[tuple[int, Integers]] = []
        if not self._want_and_have_stock(product, group).any():
            return booked
        earliest = max(earliest, int(self._first_open_day[product, group]))
        for day in self._bookings.starting_days(product, earliest):
            self._first_open_day[product, group] = day
            if (day, product) in self._spent:
                continue
            # When the store has given all that it can, the regions with doses of their own go on.
            while doses and (most := self._most(day, product, group)).any():
                shares = self._levelled(day, product, group, doses, most)
                self._enter(day, product, group, shares)
                booked.append((day, shares))
                doses -= int(shares.sum())
            if not doses:
                break
            regions = self._want_and_have_stock(product, group)
            if not regions.any() or self._bookings.room.has_ended(day, regions):
                break
        return booked

    def _want_and_have_stock(self, product: int, group: int) -> Flags:
        """The regions in which some of the group wait, and could have the product in the end."""
        has_stock = self._bookings.ledgers[product].courses_left() > 0
        regions: Flags = has_stock & (self._waiting[group] > 0)
        return regions

    def _most(self, day: int, product: int, group: int) -> Integers:
        """How many of the group each region could start on that day, if it alone did."""
        most = self._bookings.room_allows(day, product)
        if most.any():
            most = np.minimum(most, self._bookings.ledgers[product].allows(day))
        if not most.any():
            self._spent.add((day, product))
        return np.asarray(np.minimum(most, self._waiting[group]))

    def _levelled(self, day: int, product: int, group: int, doses: int, most: Integers) -> Integers:
        """As many of the doses as the stock covers, when they are levelled among the regions."""
        ledger = self._bookings.ledgers[product]

        def shares(total: int) -> Integers:
            return levelled_within(total, self._dosed[group], self._willing[group], most)

        surely = max(ledger.store_allows(day), 1)
        if doses <= surely:
            return shares(doses)
        at_most = min(doses, int(most.sum()), surely + int(ledger.in_hand(day)[most > 0].sum()))
        if ledger.covers(day, whole := shares(at_most)):
            return whole
        too_many = bisect.bisect(
            range(at_most), False, lo=surely + 1, key=lambda n: not ledger.covers(day, shares(n))
        )
        return shares(too_many - 1)

    def _enter(self, day: int, product: int, group: int, doses: Integers) -> None:
        second_doses = self._bookings.book(day, product, doses, group)
        self._waiting[group] -= doses
        self._dosed[group] += doses
        self._first[day, product, group] = self._first.get((day, product, group), 0) + doses
        for later, due in second_doses.items():
            self._second[later, product, group] = self._second.get((later, product, group), 0) + due


def _whole_people(waiting: Floats, planned: Integers) -> Integers:
    """Round `waiting[group, region]`, so that each group has a person for each `planned` dose.

    Rounding every region up would let those with room take doses that belong to those without.
    """
    rows = []
    for by_region, doses in zip(waiting, planned.tolist(), strict=True):
        rows.append(rounded_to(by_region, max(doses, math.floor(by_region.sum()))))
    return np.array(rows)
