"""Ranges of age, in completed years."""

import itertools
import math
from collections.abc import Iterable
from typing import NamedTuple


class AgeRange(NamedTuple):
    """Ages from `start` up to but not including `stop`, which is infinite for "65+"."""

    start: int
    stop: float

    @property
    def is_open(self) -> bool:
        return math.isinf(self.stop)

    @property
    def label(self) -> str:
        """Such as "18-39", "65+" or, for one year, "17"."""
        if self.is_open:
            return f"{self.start}+"
        last = int(self.stop) - 1
        return str(last) if last == self.start else f"{self.start}-{last}"

    def contains(self, other: "AgeRange") -> bool:
        return self.start <= other.start and other.stop <= self.stop

    def split_at(self, years: Iterable[float]) -> list["AgeRange"]:
        """Its parts, youngest first, between those of `years` that lie inside it."""
        inner = sorted({year for year in years if self.start < year < self.stop})
        edges = itertools.pairwise([self.start, *inner, self.stop])
        return [AgeRange(int(start), stop) for start, stop in edges]

    def shared_years(self, other: "AgeRange") -> float:
        """How many years of age lie in both: infinite for two open ranges."""
        return max(0, min(self.stop, other.stop) - max(self.start, other.start))
