"""A *census* is people by band of age, as finely as their table gives them.

The groups of a run are usually coarser, and are summed from it.
"""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from envyvax.basics import checks
from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.labels import ordered_ages
from envyvax.basics.notes import note
from envyvax.text import listing

Census = Mapping[AgeRange, float]

OLD_AGE = 90  # a table that stops below this age has probably lost its last rows


def census_of(table: Mapping[str, object]) -> Census:
    """People by age band, youngest first. It is empty unless every label is an age."""
    people = checked_counts(table)
    ages = ordered_ages("population", people) or {}
    return {band: people[label] for label, band in ages.items()}


def checked_counts(table: Mapping[str, object]) -> dict[str, float]:
    """A table of people by label as numbers, or InputError."""
    people = {label: checks.non_negative(f"population.{label}", n) for label, n in table.items()}
    if not any(people.values()):
        raise InputError("The population holds nobody. Give at least one group some people.")
    return people


def sum_bands(census: Census, groups: Sequence[AgeRange]) -> Floats:
    """People in each group. A band that straddles two is split by years, with a note."""
    people = np.zeros(len(groups))
    straddling = []
    for band, count in census.items():
        for index, group in enumerate(groups):
            if group.stop <= band.start:
                continue
            if group.contains(band):
                people[index] += count
                break
            years = group.shared_years(band)
            if not count or not years:
                continue
            if band.is_open:
                raise InputError(
                    f"The population's last band, {band.label}, cannot be split to give "
                    f"{group.label}. Use a population with finer bands, or no boundary "
                    f"above age {band.start}."
                )
            people[index] += count * years / (band.stop - band.start)
            if band.label not in straddling:
                straddling.append(band.label)
    if straddling:
        note(
            "population",
            f"The population's ages {listing(straddling)} straddle two groups, and were split "
            "evenly by years.",
        )
    return people


def people_aged(census: Census, ages: AgeRange) -> float:
    """About how many people have these ages: each band's people are spread evenly over its years.

    An open band is taken to last ten years. That is good enough for weights, and for no count.
    """
    people = 0.0
    for band, count in census.items():
        years = AgeRange(band.start, band.start + 10) if band.is_open else band
        people += count * years.shared_years(ages) / (years.stop - years.start)
    return people


def check_same_ages(census: Census, groups: Sequence[AgeRange]) -> None:
    """Refuse a census and groups of which one has ages that the other lacks."""
    populated = [band for band, count in census.items() if count]
    if unscored := _first_gap(populated, groups):
        raise InputError(
            f"The scores have no group for ages {unscored.label}, and the population has people "
            "there. Add that group to the scores; an uptake of 0 keeps it out of the campaign."
        )
    oldest_band, oldest_group = max(census), groups[-1]
    counted = list(census)
    # A table may close its last band ("95-99") where the scores leave theirs open ("65+").
    if oldest_group.is_open and oldest_group.start < oldest_band.stop:
        counted.append(AgeRange(oldest_band.start, math.inf))
    if absent := _first_gap(groups, counted):
        raise InputError(
            f"The population has no ages {absent.label}, so it is not the whole population that "
            "the scores describe. Add those ages, or give scores for its ages alone."
        )
    if oldest_band.stop < min(OLD_AGE, oldest_group.stop):
        note(
            "population",
            f"The population stops at age {oldest_band.stop - 1:.0f}: nobody older is counted.",
        )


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
