"""The people of a campaign, in the groups that the counselors score."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from envyvax.model import checks
from envyvax.model.age_labels import parse_age
from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Floats, ReadOnly
from envyvax.model.errors import InputError
from envyvax.model.labels import find_label, match_labels, ordered_ages
from envyvax.model.limits import MAX_GROUPS
from envyvax.model.notes import warn
from envyvax.text import listing

Census = Mapping[AgeRange, float]

RESERVED_LABELS = ("batch", "date")  # they head the other columns of the plan
OLD_AGE = 90  # a table that stops below this age has probably lost its last rows


@dataclass(frozen=True, eq=False)
class Population(ReadOnly):
    """Groups in their order on the line. For age groups, `census` keeps the finer bands."""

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
        """`[label, group]`: how another table's rows fall into these groups.

        A band is split evenly by years or, if it is open, by people. Ages outside have no share.
        """
        shares, straddling = np.zeros((len(labels), len(self.groups))), []
        for row, label in zip(shares, labels, strict=True):
            if self.ages is None or (band := parse_age(label)) is None:
                row[find_label(key, label, self.groups)] = 1
                continue
            years = np.array([band.shared_years(group) for group in self.ages])
            row[years > 0] = 1
            if row.sum() > 1:
                straddling.append(label)
                parts = [
                    AgeRange(max(band.start, g.start), g.stop)
                    for g in self.ages
                    if band.shared_years(g)
                ]
                row[years > 0] = sum_bands(self.census, parts) if band.is_open else years[years > 0]
        if straddling and key != "population":  # its own were noted as it was gathered
            warn(f"{key}: the ages {listing(straddling)} straddle groups, and were split.")
        scaled: Floats = shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
        return scaled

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
    for label in set(groups) & set(RESERVED_LABELS):
        raise InputError(f"The group '{label}' has the name of a column of the plan. Rename it.")
    group_ages, census = ordered_ages("scores", groups), census_of(table)
    uptake = np.ones(len(groups))
    if group_ages and not census:
        raise InputError(
            "The scores' groups are ages, but these labels of the population are not: "
            f"{listing((label for label in table if not parse_age(label)), 4)}. "
            "Write ages in whole years, such as 0-4 or 85+, or give scores for these groups."
        )
    if group_ages is None:
        matched = match_labels("population", _counts(table), groups)
        return Population(tuple(groups), np.array(list(matched.values())), uptake, None, {})
    ages = tuple(group_ages.values())
    _check_same_ages(census, ages)
    return Population(tuple(group_ages), sum_bands(census, ages), uptake, ages, census)


def census_of(table: Mapping[str, object]) -> Census:
    """People by age band, youngest first. It is empty unless every label is an age."""
    people = _counts(table)
    return {
        band: people[label] for label, band in (ordered_ages("population", people) or {}).items()
    }


def _counts(table: Mapping[str, object]) -> dict[str, float]:
    people = {label: checks.non_negative(f"population.{label}", n) for label, n in table.items()}
    if not any(people.values()):
        raise InputError("The population holds nobody. Give at least one group some people.")
    return people


def sum_bands(census: Census, groups: Sequence[AgeRange]) -> Floats:
    """People in each group. A band that straddles two is split by years, with a warning."""
    people = np.zeros(len(groups))
    straddling = {}
    for band, count in census.items():
        for index, group in enumerate(groups):
            if group.contains(band):
                people[index] += count
                break
            if count and (years := group.shared_years(band)):
                if band.is_open:
                    raise InputError(
                        f"The population's last band, {band.label}, cannot be split to give "
                        f"{group.label}. Use a population with finer bands, or no boundary "
                        f"above age {band.start}."
                    )
                people[index] += count * years / (band.stop - band.start)
                straddling[band.label] = True
    if straddling:
        warn(
            f"The population's ages {listing(straddling)} straddle two groups, and were split "
            "evenly by years."
        )
    return people


def _check_same_ages(census: Census, groups: Sequence[AgeRange]) -> None:
    oldest = max(census)
    populated = [band for band, count in census.items() if count]
    if unscored := _first_gap(populated, groups):
        raise InputError(
            f"The scores have no group for ages {unscored.label}, and the population has people "
            "there. Add that group to the scores; an uptake of 0 keeps it out of the campaign."
        )
    # A table may close its last band ("95-99") where the scores leave theirs open ("65+").
    reached = [*census, AgeRange(oldest.start, math.inf)]
    closed_early = groups[-1].start >= oldest.stop or oldest.stop < groups[-1].stop < math.inf
    if absent := _first_gap(groups, list(census) if closed_early else reached):
        raise InputError(
            f"The population has no ages {absent.label}, so it is not the whole population that "
            "the scores describe. Add those ages, or give scores for its ages alone."
        )
    if oldest.stop < min(OLD_AGE, groups[-1].stop):
        warn(f"The population stops at age {oldest.stop - 1:.0f}: nobody older is counted.")


def _first_gap(needed: Iterable[AgeRange], offered: Iterable[AgeRange]) -> AgeRange | None:
    """The youngest ages of `needed` that no range of `offered` holds."""
    bands = sorted(offered)
    for need in needed:
        reached: float = need.start
        for band in bands:
            if band.start <= reached < band.stop:
                reached = band.stop
        if reached < need.stop:
            resumes = min((band.start for band in bands if band.start > reached), default=math.inf)
            return AgeRange(int(reached), min(resumes, need.stop))
    return None
