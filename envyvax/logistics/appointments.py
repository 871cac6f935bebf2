"""Book the plan's first doses into the regions' clinics, under their capacity.

The nation's diary has room for every batch on the day of its *decision*, but the people whom it
is for may live where the clinics are full. Each batch is booked in turn, oldest group first. A
group's doses are levelled among the regions that have room on the day, and on the day of the second
dose. What finds no room is booked in the same way on the next day, and so on. A dose's *wait* is
the days from its decision to its appointment.
"""

import math
from typing import NamedTuple

import numpy as np

from envyvax.logistics.capacity import MAX_DAYS
from envyvax.logistics.diary import Bookings, Diary
from envyvax.logistics.levelling import levelled_within
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import rounded_to
from envyvax.model.arrays import Floats, Integers


class Waits(NamedTuple):
    """The waits of the first doses, in days, and how many stay `unbooked` for want of any room."""

    mean: float
    longest: int
    unbooked: int
    mean_by_region: Floats
    longest_by_region: Integers


class Appointments(NamedTuple):
    """The first doses as booked, their waits, and the regions in which some found no room."""

    lots: Lots
    waits: Waits
    out_of_room: list[int]


class Clinics:
    """The regions' room and people, as the batches are booked.

    `willing` and `dosed` are people by region and group, and `planned` the first doses by group.
    """

    def __init__(self, diary: Diary, willing: Floats, dosed: Floats, planned: Integers) -> None:
        self._regions = regions = len(willing)
        self._bookings = Bookings(diary, by_region=True)
        # These three are `[group, region]`.
        self._willing = willing.T.copy()
        self._dosed = dosed.T.copy()
        self._waiting = _whole_people(np.maximum(self._willing - self._dosed, 0), planned)
        # Room and people only dwindle, so a day that could not take a lot never can later.
        self._first_open_day = np.zeros((len(diary.stocks), len(planned)), np.int64)

        self._lots: dict[tuple[int, int, int], Integers] = {}
        self._days_waited = np.zeros(regions)
        self._longest_wait = np.zeros(regions, np.int64)
        self._unbooked = 0
        self._out_of_room = np.zeros(regions, np.bool_)

    def book(self, decided: int, product: int, group: int, doses: int) -> None:
        """Book one group's doses of one batch, on the earliest days that have room."""
        day = max(decided, int(self._first_open_day[product, group]))
        while day < MAX_DAYS:
            most = np.minimum(self._waiting[group], self._bookings.room_allows(day, product))
            if most.any():
                shares = levelled_within(doses, self._dosed[group], self._willing[group], most)
                self._enter(decided, day, product, group, shares)
                doses -= int(shares.sum())
            if not doses or self._bookings.room.has_ended(day, self._waiting[group] > 0):
                break
            day += 1
        self._first_open_day[product, group] = day
        if doses:
            self._unbooked += doses
            self._out_of_room |= self._waiting[group] > 0

    def appointments(self) -> Appointments:
        """What has been booked."""
        lots = Lots.of(self._lots, self._regions)
        booked = lots.doses.sum(axis=0)
        waits = Waits(
            mean=float(self._days_waited.sum() / max(booked.sum(), 1)),
            longest=int(self._longest_wait.max()),
            unbooked=self._unbooked,
            mean_by_region=self._days_waited / np.maximum(booked, 1),
            longest_by_region=self._longest_wait,
        )
        return Appointments(lots, waits, np.flatnonzero(self._out_of_room).tolist())

    def _enter(self, decided: int, day: int, product: int, group: int, doses: Integers) -> None:
        self._bookings.book(day, product, doses)
        self._waiting[group] -= doses
        self._dosed[group] += doses
        self._lots[day, product, group] = self._lots.get((day, product, group), 0) + doses
        if wait := day - decided:
            self._days_waited += wait * doses
            np.maximum(self._longest_wait, wait * (doses > 0), out=self._longest_wait)


def _whole_people(waiting: Floats, planned: Integers) -> Integers:
    """Round `waiting[group, region]`, so that each group has a person for each `planned` dose.

    Rounding every region up would let those with room take doses that belong to those without.
    """
    rows = []
    for by_region, doses in zip(waiting, planned.tolist(), strict=True):
        rows.append(rounded_to(by_region, max(doses, math.floor(by_region.sum()))))
    return np.array(rows)
