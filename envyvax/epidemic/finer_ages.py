"""Bring a population's age bands down to those that an epidemic tells apart."""

from collections.abc import Collection

from envyvax.model.ages import AgeRange
from envyvax.model.notes import warn
from envyvax.model.population import Census
from envyvax.text import listing


def finer_census(census: Census, starts: Collection[int], reference: Census, source: str) -> Census:
    """Split the bands at `starts`: evenly by years, or an open one as `reference` is split."""
    finer: dict[AgeRange, float] = {}
    evenly = []
    for band, people in census.items():
        parts = band.split_at(starts)
        is_split = len(parts) > 1
        if not band.is_open:
            weights = [part.stop - part.start for part in parts]
            evenly += [band.label] if is_split and people else []
        elif is_split and any(weights := [_people_aged(part, reference) for part in parts]):
            warn(
                f"The epidemic needs finer ages than {band.label}: it takes those of the run's "
                f"country, {source}."
            )
        else:
            parts, weights = [band], [1.0]
        finer |= {part: people * w / sum(weights) for part, w in zip(parts, weights, strict=True)}
    if evenly:
        warn(f"The epidemic needs finer ages than {listing(evenly)}: it splits them by years.")
    return finer


def _people_aged(ages: AgeRange, census: Census) -> float:
    """An open band counts whole for the ages at which it starts."""
    return sum(
        people * (ages.start <= band.start < ages.stop)
        if band.is_open
        else people * band.shared_years(ages) / (band.stop - band.start)
        for band, people in census.items()
    )
