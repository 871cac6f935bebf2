"""The batches of first doses, and the days on which they come.

A *delivery* is doses that reach the country. A *batch* is the first doses of one product that a
strategy shares out on one day. In the paper's model each delivery is a batch, and this module
makes those. `logistics/diary.py` makes the batches of a campaign that keeps a stock.
"""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from envyvax.basics.arrays import Floats, Integers, ReadOnly
from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_BATCHES
from envyvax.logistics.diary import Batch
from envyvax.logistics.products import Product

ROUNDING = 1e-12  # fewer people than this share are an error of rounding, and need no batch


@dataclass(frozen=True, eq=False)
class Supply(ReadOnly):
    """The batches of first doses that find someone.

    Attributes:
        doses, days, products: of each batch, in order of day and then of product.
        start: the date of day 0, if it is known.
        unused: the doses that nobody gets.
        reaches_everyone: whether the last batch is known to take all who are left.
        record: `[batch, group]`, whom each batch went to, where a table is replayed.
        is_forecast: whether they were drawn under clinics' capacity, for the oldest going first.
    """

    doses: Floats
    days: Integers
    products: Integers
    start: datetime.date | None = None
    unused: float = 0.0
    reaches_everyone: bool = False
    record: Floats | None = None
    is_forecast: bool = False

    @cached_property
    def dates(self) -> tuple[datetime.date, ...] | None:
        """The date of each batch, if day 0 has one."""
        if (start := self.start) is None:
            return None
        return tuple(start + datetime.timedelta(day) for day in self.days.tolist())

    def cut_to(self, sizes: Floats, products: Sequence[Product]) -> "Supply":
        """The first batches, at these sizes. What they leave, with its second doses, is unused."""
        if np.array_equal(sizes, self.doses):
            return self
        count = len(sizes)
        spare = self.doses - np.pad(sizes, (0, len(self.doses) - count))
        return replace(
            self,
            doses=sizes,
            days=self.days[:count],
            products=self.products[:count],
            unused=self.unused + float(spare @ _courses(products)[self.products]),
        )

    def with_batches(self, batches: Sequence[Batch], products: Sequence[Product]) -> "Supply":
        """The same deliveries, given in other batches, which no plan changes any more.

        A plan without first doses gets one batch, of nobody.
        """
        rows = batches or [Batch(0, 0, 0.0)]
        days, kinds, sizes = map(np.array, zip(*rows, strict=True))
        courses = _courses(products)
        freed = self.doses @ courses[self.products] - sizes @ courses[kinds]
        return replace(
            self,
            doses=sizes,
            days=days,
            products=kinds,
            unused=round(max(self.unused + float(freed), 0.0), 6),
            reaches_everyone=False,
            is_forecast=False,
        )


NO_SUPPLY = Supply(np.zeros(0), days=np.zeros(0, np.int64), products=np.zeros(0, np.int64))


def steady_supply(batch_size: float, interval: int, willing: float) -> Supply:
    """Equal batches, `interval` days apart, for as long as anyone is left."""
    needed = willing * (1 - ROUNDING) / batch_size
    if needed > MAX_BATCHES:
        raise InputError(
            f"V={batch_size:g} would take more than the limit of {MAX_BATCHES:,} batches to give "
            f"{willing:,.0f} doses. Give V={math.ceil(willing / MAX_BATCHES)} or more."
        )
    count = max(math.ceil(needed), 1)
    doses = np.full(count, batch_size)
    doses[-1] = _without_rounding(willing - batch_size * (count - 1), willing)
    days, products = np.arange(count) * interval, np.zeros(count, np.int64)
    return Supply(doses, days, products, reaches_everyone=True)


def delivered_supply(
    by_day: Mapping[int, float], start: datetime.date | None, willing: float
) -> Supply:
    """A batch for each delivery, of any size, up to the last willing person."""
    days = np.array(sorted(by_day))
    delivered = np.array([by_day[day] for day in days], np.float64)
    doses, reaches_everyone = cut_at_the_willing(delivered, willing)
    unused = _without_rounding(max(delivered.sum() - willing, 0.0), willing)
    products = np.zeros(len(doses), np.int64)
    return Supply(doses, days[: len(doses)], products, start, unused, reaches_everyone)


def cut_at_the_willing(batches: Floats, willing: float) -> tuple[Floats, bool]:
    """The batches up to the last willing person, and whether they get that far."""
    count = int(np.searchsorted(np.cumsum(batches), willing * (1 - ROUNDING))) + 1
    doses = batches[:count].copy()
    reaches_everyone = count <= len(batches)
    if reaches_everyone:
        doses[-1] = _without_rounding(willing - math.fsum(doses[:-1]), willing)
    return doses, reaches_everyone


def ending_with(supply: Supply, waiting: float, products: Sequence[Product]) -> Supply:
    """Cut the batches at the last of those who wait. Every batch must be open to them all."""
    sizes, reaches_everyone = cut_at_the_willing(supply.doses, waiting)
    return replace(supply.cut_to(sizes, products), reaches_everyone=reaches_everyone)


def check_batch_count(count: int) -> None:
    """Refuse more batches than the limit."""
    if count > MAX_BATCHES:
        raise InputError(
            f"The supply has {count:,} batches, and the limit is {MAX_BATCHES:,}. Merge some."
        )


def day_name(start: datetime.date | None, day: int) -> str:
    """A day of the plan for a message: its date, where day 0 has the date `start`."""
    return str(start + datetime.timedelta(day)) if start else f"day {day:,}"


def _courses(products: Sequence[Product]) -> Floats:
    return np.array([product.stock_per_course for product in products])


def _without_rounding(doses: float, willing: float) -> float:
    """Give 100 for 99.99999999999, which is what summing shares of a population leaves."""
    nearest = round(doses)
    return float(nearest if abs(doses - nearest) < 0.1 * ROUNDING * willing else doses)
