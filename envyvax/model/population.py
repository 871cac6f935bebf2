"""The people of a campaign, in the groups that the counselors score.

A *group* is what a counselor gives one score to: a range of ages, or a name such as "nurses".
The *willing* are those of its people who would accept a dose.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from envyvax.basics import checks
from envyvax.basics.age_labels import parse_age
from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats, ReadOnly
from envyvax.basics.errors import InputError
from envyvax.basics.labels import find_label, match_labels, ordered_ages
from envyvax.basics.limits import MAX_GROUPS
from envyvax.basics.notes import note
from envyvax.model.census import (
    Census,
    census_of,
    check_same_ages,
    checked_counts,
    people_aged,
    sum_bands,
)
from envyvax.text import listing

RESERVED_LABELS = ("batch", "date")  # they head the other columns of the plan


@dataclass(frozen=True, eq=False)
class Population(ReadOnly):
    """The groups, in their order on the line.

    Attributes:
        groups: their labels.
        people: each one's people.
        uptake: the share of each one's people who are willing.
        ages: each one's ages, or None if the groups have names.
        census: the same people in their table's own bands. Empty if the groups have names.
    """

    groups: tuple[str, ...]
    people: Floats
    uptake: Floats
    ages: tuple[AgeRange, ...] | None
    census: Census

    @property
    def willing(self) -> Floats:
        return self.people * self.uptake

    @property
    def total(self) -> float:
        return math.fsum(self.people)

    def left_after(self, dosed: Floats) -> Floats:
        """The willing who still wait, without what rounding leaves of a group that is done."""
        left = self.willing - dosed
        return np.where(left > 1e-12 * dosed, left, 0.0)

    def scaled_to(self, size: float) -> "Population":
        """The same shares of `size` people."""
        total = self.total
        census = {band: people * size / total for band, people in self.census.items()}
        return replace(self, people=self.people * size / total, census=census)

    def with_uptake(self, uptake: object) -> "Population":
        """`uptake` is one share for everyone, or a share for each group by label."""
        if hasattr(uptake, "items") or isinstance(uptake, list | tuple):
            table = checks.mapping("uptake", uptake, f"uptake='{{{self.groups[0]}:0.8, ...}}'")
            matched = match_labels("uptake", table, self.groups)
            shares = [checks.share(f"uptake.{group}", matched[group]) for group in self.groups]
        else:
            shares = [checks.share("uptake", uptake)] * len(self.groups)
        if not self.people @ shares > 0:
            raise InputError("uptake leaves nobody to vaccinate. Give a share above 0.")
        return replace(self, uptake=np.array(shares))

    def shares_of(self, key: str, labels: Sequence[str]) -> Floats:
        """How the rows of the table `key` fall into these groups, as `shares[label, group]`.

        A row sums to 1, or to 0 if its ages lie outside all the groups.
        """
        weights = np.zeros((len(labels), len(self.groups)))
        straddling = []
        for row, label in zip(weights, labels, strict=True):
            band = parse_age(label) if self.ages else None
            if band is None:
                row[find_label(key, label, self.groups)] = 1
                continue
            parts = self._parts_of(band)
            row[list(parts)] = self._weights_of(band, list(parts.values()))
            if len(parts) > 1:
                straddling.append(label)
        if straddling and key != "population":  # its own were noted as it was gathered
            note(key, f"{key}: the ages {listing(straddling)} straddle groups, and were split.")
        shares: Floats = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
        return shares

    def share_within(self, band: AgeRange) -> Floats:
        """The share of each group's people whose ages lie within `band`."""
        assert self.ages is not None
        shares = np.zeros(len(self.groups))
        for index, part in self._parts_of(band).items():
            whole = people_aged(self.census, self.ages[index])
            shares[index] = people_aged(self.census, part) / whole if whole else 0.0
        return shares

    def _parts_of(self, band: AgeRange) -> dict[int, AgeRange]:
        """The ages that `band` shares with each group that it meets, by the group's position."""
        return {
            index: AgeRange(max(band.start, group.start), min(band.stop, group.stop))
            for index, group in enumerate(self.ages or ())
            if band.shared_years(group)
        }

    def _weights_of(self, band: AgeRange, parts: Sequence[AgeRange]) -> Floats:
        """A band is split evenly by years. An open one has no last year, and goes by people."""
        if len(parts) < 2:
            return np.ones(len(parts))
        if band.is_open:
            return sum_bands(self.census, parts)
        return np.array([part.stop - part.start for part in parts], np.float64)

    def split_at(self, years: Iterable[float]) -> tuple["Population", list[int]]:
        """Cut the age groups at these ages. Also returns the group that each part came from."""
        assert self.ages is not None
        cuts = tuple(years)
        parts, parents, labels = [], [], []
        for parent, group in enumerate(self.ages):
            for part in group.split_at(cuts):
                parts.append(part)
                parents.append(parent)
                labels.append(self.groups[parent] if part == group else part.label)
        people = sum_bands(self.census, parts)
        split = Population(tuple(labels), people, self.uptake[parents], tuple(parts), self.census)
        return split, parents


def gather(table: Mapping[str, object], groups: Sequence[str]) -> Population:
    """Sum a table of people into `groups`: by age where both are ages, and else by label."""
    if len(groups) > MAX_GROUPS:
        raise InputError(
            f"The scores have {len(groups):,} groups, and the limit is {MAX_GROUPS}. Merge some."
        )
    for label in RESERVED_LABELS:
        if label in groups:
            raise InputError(
                f"The group '{label}' has the name of a column of the plan. Rename it."
            )
    group_ages = ordered_ages("scores", groups)
    census = census_of(table)
    everyone = np.ones(len(groups))
    if group_ages is None:
        matched = match_labels("population", checked_counts(table), groups)
        return Population(tuple(groups), np.array(list(matched.values())), everyone, None, {})
    if not census:
        raise InputError(
            "The scores' groups are ages, but these labels of the population are not: "
            f"{listing((label for label in table if not parse_age(label)), 4)}. "
            "Write ages in whole years, such as 0-4 or 85+, or give scores for these groups."
        )
    ages = tuple(group_ages.values())
    check_same_ages(census, ages)
    return Population(tuple(group_ages), sum_bands(census, ages), everyone, ages, census)
