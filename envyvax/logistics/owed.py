"""The second doses *owed* to people who had their first before the plan, and when each is given.

They are *settled* before anything else, as stock and room allow. No batch starts while one of them
would be short, so the plan has no part in this. A *cohort* is those of one product that fall due on
one day. On each day the cohorts that are due take their turns, in the order of their last day on
time, and a cohort that cannot all be served shares in proportion.
"""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.logistics.capacity import MAX_DAYS, Capacity, Room
from envyvax.logistics.doses import Doses
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import (
    LEEWAY,
    rounded_to,
    rounding_error,
    whole_doses,
    whole_in_turn,
    whole_totals,
)
from envyvax.logistics.stock import Stock
from envyvax.logistics.weekdays import WEEK


def settles_whole_doses(stocks: Sequence[Stock], capacity: Capacity | None) -> bool:
    """Room, packs, waste and holdings are counted in whole doses, and in each region.

    With none of them the nation has one queue, which needs no rounding.
    """
    return bool(capacity) or any(
        stock.product.pack > 1 or stock.product.wastage or stock.holdings.any() for stock in stocks
    )


def queues(stocks: Sequence[Stock], capacity: Capacity | None) -> int:
    """In how many queues the doses owed wait."""
    return stocks[0].regions if settles_whole_doses(stocks, capacity) else 1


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


def settle(owed: Doses, stocks: Sequence[Stock], capacity: Capacity | None) -> Doses:
    """The days on which these doses can be given. Those that never can are left out.

    They must be whole if `settles_whole_doses` says so. Each day's doses of a product in a region
    are then whole too. In one queue they are shared exactly among the groups, as a plan's are.
    """
    if not len(owed):
        return owed
    places = queues(stocks, capacity)
    room = Room(capacity, places)
    is_whole = settles_whole_doses(stocks, capacity)
    shelves = [_Shelves(stock, places, is_whole) for stock in stocks]
    due_days = np.unique(np.maximum(owed.day, 0)).tolist()
    changes = sorted({*due_days, *(day for stock in stocks for day in stock.releases)})
    days: Iterable[int] = changes
    last_change = changes[-1]
    if capacity:
        days = range(MAX_DAYS)
        last_change = max(last_change, int(capacity.days[-1]))

    queue = [_Cohort(rows, places) for rows in _cohorts(owed, stocks)]
    still_owed = sum(cohort.wanted for cohort in queue)
    settled: list[Doses] = []
    for day in days:
        for cohort in (cohort for cohort in queue if cohort.due <= day):
            if not np.dot(still_owed, room.on(day)):
                break
            fitting = np.minimum(cohort.wanted, room.on(day))
            if not fitting.any():
                continue
            served = shelves[cohort.product].draw(day, fitting)
            if served.any():
                room.book(day, served.astype(np.int64))
                still_owed -= served
                settled.append(cohort.serve(day, served))
                last_change = max(last_change, day)
        queue = [cohort for cohort in queue if cohort.wanted.any()]
        is_stuck = day >= last_change + WEEK
        if not queue or is_stuck:
            break
    return Doses.joined(*settled).summed()


def _cohorts(owed: Doses, stocks: Sequence[Stock]) -> list[Doses]:
    """The doses of each due day and product: by their last day on time, and then by product."""
    grace = np.array([stock.product.grace_days for stock in stocks])
    owed = owed[np.lexsort((owed.product, owed.day + grace[owed.product]))]
    is_first = (np.diff(owed.day, prepend=0) != 0) | (np.diff(owed.product, prepend=-1) != 0)
    edges = [*np.flatnonzero(is_first), len(owed)]
    return [owed[np.arange(start, stop)] for start, stop in itertools.pairwise(edges)]


class _Cohort:
    """What is left of one cohort, and the doses that are still `wanted` in each place."""

    def __init__(self, rows: Doses, places: int) -> None:
        self.due = int(rows.day[0])
        self.product = int(rows.product[0])
        self.wanted: Floats = rows.by_day_and_place(rows.day[:1], places)[0]
        self._rows = rows

    def serve(self, day: int, doses: Floats) -> Doses:
        """Give so many doses in each place, in proportion among its rows, and return them."""
        rows = self._rows
        shares = doses / np.maximum(self.wanted, 1e-300)
        if len(doses) > 1:  # a region's doses are whole, and the nation's are rounded later
            count = whole_in_turn(rows.count * shares[rows.region]).astype(np.float64)
        else:
            count = rows.count * shares
        self.wanted = self.wanted - doses
        self._rows = replace(rows, count=rows.count - count)
        return replace(rows, day=np.full(len(rows), day), count=count)[count > 0]


class _Shelves:
    """One product's doses as they are shipped and given. Owed doses may use those held back."""

    def __init__(self, stock: Stock, places: int, is_whole: bool) -> None:
        self._stock = stock
        self._is_whole = is_whole
        self._given = np.zeros(places)
        self._packs_sent = np.zeros(places, np.int64)

    def draw(self, day: int, wanted: Floats) -> Floats:
        """Give as many of the doses `wanted` in each place as the stock allows by that day."""
        received = self._stock.released_by(np.array([day]))
        if self._is_whole:
            received = self._ship(wanted, int(received[0] + LEEWAY))
        at_hand = np.maximum(received - self._given, 0)
        served = np.where(wanted <= at_hand + LEEWAY, wanted, at_hand * (at_hand > LEEWAY))
        self._given += served
        return served

    def _ship(self, wanted: Floats, released: int) -> Floats:
        """Send the packs that are lacking or, if the store has fewer, a share of them to each.

        Returns the most whole doses that each place can give in all.
        """
        stock, pack = self._stock, self._stock.product.pack
        in_store = released // pack - int(self._packs_sent.sum())
        lacking = (
            np.maximum(stock.lacking(self._given + wanted) - self._packs_sent * pack, 0) / pack
        )
        packs = np.ceil(lacking).astype(np.int64)
        if packs.sum() > in_store:
            packs = rounded_to(lacking * min(in_store / lacking.sum(), 1.0), in_store)
        self._packs_sent += packs
        return np.floor(stock.product.givable(stock.holdings + self._packs_sent * pack) + LEEWAY)
