"""Means over the people of age bands, of values that are given for other ranges of age."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.logistics.products import ByAge
from envyvax.model.census import Census


class PeopleByYear:
    """A census by single years of age, from which to take means over `bands`.

    Each of the census's bands is spread evenly over its years. An open one, such as 85+, stands
    wholly at its first year.
    """

    def __init__(self, census: Census, bands: Sequence[AgeRange]) -> None:
        oldest = max(census)
        self._people = np.zeros(oldest.start + 1 if oldest.is_open else int(oldest.stop))
        for ages, count in census.items():
            years = self._people[_years(ages)]
            years += count / len(years)
        self._band_years = [_years(band) for band in bands]
        in_band = self.aged(bands)
        self._divisors = np.where(in_band > 0, in_band, np.inf)

    def aged(self, ranges: Sequence[AgeRange]) -> Floats:
        """How many people are in each range."""
        return np.array([self._people[_years(ages)].sum() for ages in ranges])

    def means(self, *factors: ByAge) -> Floats:
        """For each band, the mean over its people of the product of `factors`.

        A factor is one number or a table by age. With a table, a band without people gets 0.
        """
        tables = [factor for factor in factors if isinstance(factor, Mapping)]
        constant = math.prod(factor for factor in factors if not isinstance(factor, Mapping))
        if not tables:
            return np.full(len(self._band_years), float(constant))
        weighted = self._people * constant
        for table in tables:
            for ages, value in table.items():
                weighted[_years(ages)] *= value
        sums = np.array([weighted[years].sum() for years in self._band_years])
        means: Floats = sums / self._divisors
        return means


def mean_of_everyone(census: Census, *factors: ByAge) -> float:
    """The mean, over people of all ages, of the product of `factors`."""
    return float(PeopleByYear(census, [AgeRange(0, math.inf)]).means(*factors)[0])


def _years(ages: AgeRange) -> slice:
    return slice(ages.start, None if ages.is_open else int(ages.stop))
