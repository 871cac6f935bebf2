"""A count of the doses on hand, set beside what the books would give."""

import datetime
import math
from typing import NamedTuple

import numpy as np

from envyvax.logistics.stock import Stock


class Books(NamedTuple):
    """One product's doses before the plan: those `delivered`, those `given`, and those that should
    be `left` after its stated wastage.
    """

    delivered: float
    given: float
    left: float

    @staticmethod
    def of(stock: Stock, given: float) -> "Books":
        """From a stock that still lists its deliveries before day 0."""
        delivered = math.fsum(doses for day, doses in stock.deliveries.items() if day < 0)
        taken = float(stock.product.taken(np.array(given)))
        return Books(delivered, float(given), left=round(delivered - taken, 6))

    def wastage_seen(self, counted: float) -> float | None:
        """The share of the doses gone from stock that reached nobody, if the figures allow one."""
        gone = self.delivered - counted
        return 1 - self.given / gone if gone >= self.given > 0 else None


class Count(NamedTuple):
    """What `stock.file` says. Each Stock has its doses, carried forward to the eve of the plan.

    Attributes:
        date: the day at whose end it was made, if it says.
        by_region: whether it names any region, and so says what each one holds.
        books: for each product, or None where no past delivery is listed or no record is dated.
    """

    date: datetime.date | None
    by_region: bool
    books: tuple[Books | None, ...]
