"""The ledger of one product: what has been claimed of its stock in each place, and what is left.

A first dose *claims* its stock on its own day. Its second claims it on its due day, or
`reserve_days` earlier, as far as people return. A place meets its claims from its own holding, and
*draws* the rest from the store. There is one rule:

    on no day may the places' draws so far pass what the store has released, less the hold-back

Claims only grow, and stock comes only on the days of a release. So the rule need hold only at the
end of each *period*, which runs from one release to the next. With 21 days between doses:

    period from day       0     14     28
    released so far     100    150    400
    owed so far          10     30     30
    spare                90    120    370

Day 0 can start 60 people, since both their doses must come from the 120. Day 14 can then start
nobody, and day 28 can start 125.

All is counted in doses that can be given, so wastage only shrinks the stock at the outset. Before
the first shipping day the store can still cover a later second dose, but can send nothing.
"""

import bisect

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.capacity import UNLIMITED
from envyvax.logistics.doses import Doses
from envyvax.logistics.rounding import LEEWAY
from envyvax.logistics.stock import Stock


class Ledger:
    """The places are the regions or, if not `by_region`, the nation alone.

    It opens with the claims of the second doses `owed`, even of those that are `settled` late. The
    nation counts a region's holding only as far as its `waiting` people could use it.

    Attributes:
        days: the first day of each period.
    """

    def __init__(
        self, stock: Stock, owed: Doses, settled: Doses, waiting: Floats, by_region: bool
    ) -> None:
        self._stock = stock
        product = stock.product
        self._course = product.course
        self._days_to_second_claim = max((product.interval or 0) - stock.reserve_days, 0)
        self._first_shipping_day = stock.shipping.first_day
        self.days = sorted({0, self._first_shipping_day, *stock.releases})

        in_store = np.maximum(stock.released_by(np.array(self.days)), stock.in_store)
        own = stock.plannable(stock.holdings, regions=1)
        early = settled[settled.day < self._first_shipping_day]
        until_shipping = product.givable(stock.holdings) - early.by_region(stock.regions)
        if not by_region:
            usable = owed.by_region(stock.regions) + product.course * waiting
            own = np.minimum(own, usable).sum(keepdims=True)
            until_shipping = until_shipping.sum(keepdims=True)

        # What is unclaimed in the store, `[period]`.
        self._spare = stock.plannable(in_store - stock.held_back, stock.regions)
        # What is unclaimed of the holdings, `[period, column]`. Only `_holders` get a column.
        self._holders = np.flatnonzero(own)
        self._held = np.tile(own[self._holders], (len(self.days), 1))
        # What each place can still give before it is first sent any, `[place]`.
        self._until_shipping = until_shipping
        self._claim_owed(owed, len(own))

    def allows(self, day: int) -> Integers:
        """The most first doses that each place could start on that day, if it alone did."""
        most = np.full(len(self._until_shipping), self.store_allows(day))
        period, columns = self._still_held(day)
        if len(columns):
            free = self._held[period:, columns] + np.maximum(self._spare[period:, None], 0)
            most[self._holders[columns]] = _whole((free / self._costs(day)[:, None]).min(axis=0))
        if day < self._first_shipping_day:
            most = np.minimum(most, _whole(self._until_shipping / self._cost_until_shipping(day)))
        return most

    def store_allows(self, day: int) -> int:
        """The most first doses on that day that the store covers by itself, wherever they are."""
        first, second = self._periods(day)
        most = self._spare[second:].min() / self._course
        if first < second:
            most = min(most, self._spare[first:second].min())
        return int(min(max(most, 0) + LEEWAY, UNLIMITED))

    def in_hand(self, day: int) -> Integers:
        """What is unclaimed of each place's own holding, in the period of that day."""
        own = np.zeros(len(self._until_shipping))
        own[self._holders] = self._held[self._periods(day)[0]]
        return _whole(own)

    def courses_left(self) -> Floats:
        """How many more people each place could start in the end, if it alone did."""
        free = np.full(len(self._until_shipping), max(self._spare[-1], 0.0))
        free[self._holders] += self._held[-1]
        return np.asarray(np.floor(free / self._course + LEEWAY))

    def covers(self, day: int, doses: Integers) -> bool:
        """Whether the places can start these first doses together, each within what it `allows`."""
        period, columns = self._still_held(day)
        from_own = self._from_own(day, doses, period, columns)
        drawn = self._costs(day) * doses.sum() - from_own.sum(axis=1)
        return bool((drawn <= np.maximum(self._spare[period:], 0) + 2 * LEEWAY).all())

    def claim(self, day: int, doses: Integers) -> None:
        """Claim the stock for so many first doses in each place, and for their second doses."""
        first, second = self._periods(day)
        total = int(doses.sum())
        self._spare[first:second] -= total
        self._spare[second:] -= total * self._course
        period, columns = self._still_held(day)
        if len(columns):  # what the places have of their own is not drawn from the store after all
            from_own = self._from_own(day, doses, period, columns)
            self._held[period:, columns] -= from_own
            self._spare[period:] += from_own.sum(axis=1)
        if day < self._first_shipping_day:
            self._until_shipping -= doses * self._cost_until_shipping(day)

    def _claim_owed(self, owed: Doses, places: int) -> None:
        claim_days = np.maximum(owed.day - self._stock.reserve_days, 0)
        periods = np.searchsorted(self.days, claim_days, side="right") - 1
        self._spare -= np.cumsum(np.bincount(periods, owed.count, len(self.days)))
        if len(self._holders):
            claims = np.zeros((len(self.days), places))
            place = owed.region if places > 1 else np.zeros_like(owed.region)
            np.add.at(claims, (periods, place), owed.count)
            from_own = np.minimum(np.cumsum(claims[:, self._holders], axis=0), self._held)
            self._held -= from_own
            self._spare += from_own.sum(axis=1)

    def _still_held(self, day: int) -> tuple[int, Integers]:
        """That day's period, and the columns of the holdings that are not used up in it."""
        period, _ = self._periods(day)
        return period, self._held[period].nonzero()[0]

    def _from_own(self, day: int, doses: Integers, period: int, columns: Integers) -> Floats:
        """What these first doses would take from the holdings `[period, column]`, from that on."""
        claims = np.outer(self._costs(day), doses[self._holders[columns]])
        from_own: Floats = np.minimum(claims, self._held[period:, columns])
        return from_own

    def _costs(self, day: int) -> Floats:
        """What one start on that day has claimed, by the end of its period and each later one."""
        first, second = self._periods(day)
        costs = np.full(len(self.days) - first, self._course, np.float64)
        costs[: second - first] = 1
        return costs

    def _cost_until_shipping(self, day: int) -> int:
        interval = self._stock.product.interval
        return 2 if interval and day + interval < self._first_shipping_day else 1

    def _periods(self, day: int) -> tuple[int, int]:
        """The periods in which a first dose on that day, and its second, make their claims."""
        second_day = day + self._days_to_second_claim
        return bisect.bisect(self.days, day) - 1, bisect.bisect(self.days, second_day) - 1


def _whole(doses: Floats) -> Integers:
    return np.minimum(np.maximum(doses, 0) + LEEWAY, UNLIMITED).astype(np.int64)
