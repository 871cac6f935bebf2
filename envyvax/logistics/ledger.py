"""The ledger of one product: what has been claimed of its stock, and what is left.

A first dose *claims* its stock on its own day. Its second claims it on its due day, or
`reserve_days` earlier. There is one rule:

    on no day may the claims so far pass what has been released by then, less the hold-back

Claims only grow, and stock comes only on the days of a release. So the rule need hold only at the
end of each *period*, which runs from one release to the next. With 21 days between doses:

    period from day       0     14     28
    released so far     100    150    400
    owed so far          10     30     30
    spare                90    120    370

Day 0 can start 60 people, since both their doses must come from the 120. Day 14 can then start
nobody, and day 28 can start 125.
"""

import math

import numpy as np

from envyvax.logistics.doses import Doses
from envyvax.logistics.rounding import LEEWAY
from envyvax.logistics.stock import Stock


class Ledger:
    """Opens with the claims of the second doses `owed`, even of those that must wait.

    Attributes:
        days: the first day of each period.
    """

    def __init__(self, stock: Stock, owed: Doses) -> None:
        self._stock = stock
        self.days = np.union1d([0], np.array(list(stock.releases), np.int64))
        claim_days = np.maximum(owed.day - stock.reserve_days, 0)
        periods = self.days.searchsorted(claim_days, side="right") - 1
        claimed = np.cumsum(np.bincount(periods, owed.count, len(self.days)))
        self._spare = np.maximum(stock.released_by(self.days) - stock.held_back, 0) - claimed

    def allows(self, day: int) -> int:
        """The most first doses on that day that leave every second dose provided for."""
        first, second = self._periods(day)
        most = self._spare[second:].min() / self._stock.product.course
        if second > first:
            most = min(most, self._spare[first:second].min())
        return _whole(most)

    def courses_left(self) -> int:
        """How many more people the stock could start, in the end."""
        return _whole(self._spare[-1] / self._stock.product.course)

    def claim(self, day: int, doses: int) -> None:
        """Claim the stock for so many first doses on that day, and for their second doses."""
        first, second = self._periods(day)
        self._spare[first:second] -= doses
        self._spare[second:] -= doses * self._stock.product.course

    def _periods(self, day: int) -> tuple[int, int]:
        """The periods in which a first dose on that day, and its second, make their claims."""
        second_day = day + max((self._stock.product.interval or 0) - self._stock.reserve_days, 0)
        first, second = self.days.searchsorted([day, second_day], side="right").tolist()
        return first - 1, second - 1


def _whole(doses: float) -> int:
    return max(math.floor(doses + LEEWAY), 0)
