"""The second doses owed to people who had their first before the plan, in whole doses.

Under clinics' capacity or packs they are booked before anything else, as stock and room allow. A
*cohort* is those of one product that fall due on one day. On each day the cohorts that are due
take their turns, longest due first, and a cohort that cannot all be served shares in proportion.
"""

from dataclasses import replace

import numpy as np

from envyvax.logistics.batches import cohorts, deliveries_of
from envyvax.logistics.capacity import MAX_DAYS, Capacity, Room
from envyvax.logistics.diary import LEEWAY
from envyvax.logistics.doses import Doses
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import (
    rounded_to,
    rounding_error,
    whole_doses,
    whole_in_turn,
    whole_totals,
)
from envyvax.logistics.shipping import Deliveries, Shipping
from envyvax.model.arrays import Floats, Integers


def whole_second_doses(doses: Doses, regions: int, groups: int) -> list[Lots]:
    """Round each product's. Its running total is rounded down, so that the stock covers it."""
    products = np.unique(doses.product).tolist()
    return [_rounded_down(doses[doses.product == one], regions, groups) for one in products]


def _rounded_down(doses: Doses, regions: int, groups: int) -> Lots:
    """One product's: first by day and group for the nation, and then each group's by region."""
    days, day_of_row = np.unique(doses.day, return_inverse=True)
    exact = np.zeros((len(days), groups, regions))
    np.add.at(exact, (day_of_row, doses.group, doses.region), doses.count)
    slack = LEEWAY + rounding_error(float(exact.sum()), 1)
    totals = whole_totals(exact.sum(axis=(1, 2)), up_from=1 - slack)
    national = whole_doses(exact.sum(axis=2), totals)
    whole = np.empty(exact.shape, np.int64)
    for group in range(groups):
        whole[:, group] = whole_doses(exact[:, group], np.cumsum(national[:, group]))
    day, group_of_lot = np.nonzero(national)
    product = np.full(len(day), doses.product[0])
    return Lots(days[day], product, group_of_lot, whole[day, group_of_lot])


def book_owed(
    owed: Doses, deliveries: Deliveries, shipping: Shipping, capacity: Capacity | None, regions: int
) -> Doses:
    """The days on which these whole doses can be given. Those that never can are left out.

    Each day's doses of a product in a region are whole. Without regions they are shared exactly
    among the groups, as a plan's are.
    """
    if not len(owed):
        return owed
    if capacity is None:  # packs alone: room for all of them on any day
        capacity = Capacity(np.zeros(1, np.int64), np.full((1, regions), int(owed.count.sum())))
    room = Room(capacity)
    ready = shipping.ready_to_ship(deliveries)
    stores = {
        product: _Store(*deliveries_of(ready, product), shipping.pack_of(product), regions)
        for product in np.unique(owed.product).tolist()
    }
    last_change = max([capacity.days[-1], owed.day.max(), *(day for day, _ in ready)])

    queue = [_Cohort(rows, regions) for rows in cohorts(owed)]
    still_owed = np.bincount(owed.region, owed.count, regions)
    booked: list[Doses] = []
    for day in range(MAX_DAYS):
        booked_before = len(booked)
        for cohort in queue:
            if cohort.due > day or not still_owed @ room.on(day):
                break
            fitting = np.minimum(cohort.wanted, room.on(day))
            if not fitting.any():
                continue
            served = stores[cohort.product].draw(day, fitting)
            if served.any():
                room.book(day, served)
                still_owed -= served
                booked.append(cohort.serve(day, served))
        queue = [cohort for cohort in queue if not cohort.is_served]
        is_stuck = day >= last_change and len(booked) == booked_before
        if not queue or is_stuck:
            break
    return Doses.joined(*booked).summed()


class _Cohort:
    """What is left of one cohort, and the whole doses that are still `wanted` in each region."""

    def __init__(self, rows: Doses, regions: int) -> None:
        self.due = int(rows.day[0])
        self.product = int(rows.product[0])
        self.wanted = np.bincount(rows.region, rows.count, regions).astype(np.int64)
        self.is_served = False
        self._rows = rows

    def serve(self, day: int, doses: Integers) -> Doses:
        """Give so many doses in each region, in proportion among its groups, and return them."""
        rows = self._rows
        count = rows.count * (doses / np.maximum(self.wanted, 1))[rows.region]
        if len(doses) > 1:
            count = whole_in_turn(count).astype(np.float64)
        self.wanted -= doses
        self.is_served = not self.wanted.any()
        self._rows = replace(rows, count=rows.count - count)
        return replace(rows, day=np.full(len(rows), day), count=count)[count > 0]


class _Store:
    """One product's doses in the national store, and those that regions have left from packs."""

    def __init__(self, days: Integers, doses: Floats, pack: int, regions: int) -> None:
        self._days = days
        self._delivered = np.append(0, np.floor(np.cumsum(doses) + LEEWAY))
        self._pack = pack
        self._shipped = 0
        self._in_regions = np.zeros(regions, np.int64)

    def draw(self, day: int, wanted: Integers) -> Integers:
        """Use up as many of the doses `wanted` in each region as whole packs allow by that day."""
        delivered = int(self._delivered[np.searchsorted(self._days, day, side="right")])
        packs_in_store = (delivered - self._shipped) // self._pack
        packs_lacking = np.maximum(wanted - self._in_regions, 0) / self._pack
        packs = np.ceil(packs_lacking).astype(np.int64)
        if packs.sum() > packs_in_store:
            share = min(packs_in_store / packs_lacking.sum(), 1.0)
            packs = rounded_to(packs_lacking * share, packs_in_store)
        self._shipped += self._pack * int(packs.sum())
        self._in_regions += self._pack * packs
        used = np.minimum(wanted, self._in_regions)
        self._in_regions -= used
        return used
