"""The products of a campaign: whom each is open to, its doses, and what they protect against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Flags
from envyvax.model.population import Population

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
    """

    name: str
    spellings: tuple[str, ...] = ()
    ages: AgeRange | None = None
    groups: tuple[str, ...] | None = None
    interval: int | None = None
    protection: tuple[Protection, ...] = ()
    waning_days: float | None = None
    pack: int = 1

    @property
    def course(self) -> int:
        """The doses that one person takes."""
        return 1 if self.interval is None else 2

    def for_parts(self, parent_of: Mapping[str, str]) -> "Product":
        """The same product once groups are split: a part is open if its parent group was."""
        if not self.groups:
            return self
        parts = tuple(part for part, parent in parent_of.items() if parent in self.groups)
        return replace(self, groups=parts or None)


UNNAMED = Product("vaccine")  # the one dose, open to all, of a run without `vaccines`


def open_groups(products: Sequence[Product], population: Population) -> Flags:
    """Whether each product is open to each group. Groups must be split where products' ages end."""
    flags = np.ones((len(products), len(population.groups)), np.bool_)
    for row, product in zip(flags, products, strict=True):
        if product.ages and population.ages:
            row[:] = [product.ages.contains(band) for band in population.ages]
        elif product.groups:
            row[:] = [group in product.groups for group in population.groups]
    return flags
