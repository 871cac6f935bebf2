"""Bring a population's age bands down to those that an epidemic tells apart."""

from collections.abc import Collection

from envyvax.basics.ages import AgeRange
from envyvax.basics.notes import note
from envyvax.model.census import Census
from envyvax.text import listing


def finer_census(census: Census, starts: Collection[int], reference: Census, source: str) -> Census:
    """The census with its bands split at the ages `starts`, and a note for each way of splitting.

    A closed band is split evenly by years. An open one, such as 65+, is split as the people of
    `reference` are, which is the census of the country named `source`.
    """
    finer: dict[AgeRange, float] = {}
    split_evenly = []
    for band, people in census.items():
        parts = band.split_at(starts)
        if band.is_open:
            weights = [_people_aged(part, reference) for part in parts]
            if len(parts) > 1 and any(weights):
                note(
                    "population",
                    f"The epidemic needs finer ages than {band.label}: it takes those of the "
                    f"run's country, {source}.",
                )
            else:
                parts, weights = [band], [1.0]
        else:
            weights = [part.stop - part.start for part in parts]
            if len(parts) > 1 and people:
                split_evenly.append(band.label)
        for part, weight in zip(parts, weights, strict=True):
            finer[part] = people * weight / sum(weights)
    if split_evenly:
        note(
            "population",
            f"The epidemic needs finer ages than {listing(split_evenly)}: it splits them by years.",
        )
    return finer


def _people_aged(ages: AgeRange, census: Census) -> float:
    """How many of a census are of these ages. Its open band stands wholly at its first year."""
    total = 0.0
    for band, people in census.items():
        if not band.is_open:
            total += people * band.shared_years(ages) / (band.stop - band.start)
        elif ages.start <= band.start < ages.stop:
            total += people
    return total
