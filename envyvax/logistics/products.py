"""The products of a campaign: whom each is open to, its doses, and what they protect against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.rounding import LEEWAY

ByAge = float | Mapping[AgeRange, float]


@dataclass(frozen=True)
class Protection:
    """One dose's three efficacies, and the days until they hold."""

    infection: ByAge
    severe: ByAge
    transmission: ByAge
    delay_days: int


@dataclass(frozen=True)
class Product:
    """One vaccine, such as Pfizer's.

    Attributes:
        spellings: its other names in users' tables.
        ages, groups: whom it is open to. With neither, it is open to all.
        interval: the days to the second dose, or None where one dose is the whole course.
        protection: an entry for each dose, or none. Only an epidemic needs it.
        waning_days: the mean days for which the last dose protects, or None for ever.
        pack: regions are sent it in whole packs of so many doses.
        wastage: the share of the doses taken from stock that reach nobody.
        grace_days: so many days after its due day, a second dose is still on time.
        dropout: the share of the people with a first dose who never come for the second.
    """

    name: str
    spellings: tuple[str, ...] = ()
    ages: AgeRange | None = None
    groups: tuple[str, ...] | None = None
    interval: int | None = None
    protection: tuple[Protection, ...] = ()
    waning_days: float | None = None
    pack: int = 1
    wastage: float = 0.0
    grace_days: int = 0
    dropout: float = 0.0

    @property
    def course(self) -> float:
        """The doses that a person who is started is given, on average."""
        return 1 if self.interval is None else 2 - self.dropout

    @property
    def stock_per_course(self) -> float:
        """The doses that a course takes from stock, with those that are wasted."""
        return self.course / (1 - self.wastage)

    def days_on_time(self, started: int) -> range:
        """The days on which the second dose may be given, after a first on the day `started`."""
        if self.interval is None:
            return range(0)
        return range(started + self.interval, started + self.interval + self.grace_days + 1)

    def taken(self, given: Floats) -> Floats:
        """The doses that a place takes from stock to give so many in all. Waste is rounded up."""
        return np.ceil(given / (1 - self.wastage) - LEEWAY) if self.wastage else given

    def givable(self, stock: Floats) -> Floats:
        """The most doses that can be given from so many: the inverse of `taken`."""
        return np.floor(stock + LEEWAY) * (1 - self.wastage) if self.wastage else stock

    def returning(self, started: Integers, before: Integers) -> Integers:
        """How many come back of those `started` after so many others. The total is rounded up."""
        if not self.dropout:
            return started
        totals = np.ceil(np.array([before, before + started]) * (1 - self.dropout) - LEEWAY)
        return np.asarray(totals[1] - totals[0], np.int64)

    def for_parts(self, parent_of: Mapping[str, str]) -> "Product":
        """The same product once groups are split: a part is open if its parent group was."""
        if not self.groups:
            return self
        parts = tuple(part for part, parent in parent_of.items() if parent in self.groups)
        return replace(self, groups=parts or None)


UNNAMED = Product("vaccine")  # the one dose, open to all, of a run without `vaccines`


def open_groups(
    products: Sequence[Product], groups: Sequence[str], ages: Sequence[AgeRange] | None
) -> Flags:
    """Whether each product is open to each group. Groups must be split where products' ages end."""
    flags = np.ones((len(products), len(groups)), np.bool_)
    for row, product in zip(flags, products, strict=True):
        if product.ages and ages:
            row[:] = [product.ages.contains(band) for band in ages]
        elif product.groups:
            row[:] = [group in product.groups for group in groups]
    return flags
