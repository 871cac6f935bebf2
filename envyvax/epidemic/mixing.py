"""Bring a disease, a contact matrix and a population together.

A matrix is *reciprocal* for a population if all the contacts that band i has with band j are as
many as those that j has with i, as they must be in reality.
"""

import math

import numpy as np

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.epidemic.by_year import PeopleByYear
from envyvax.model.census import Census, sum_bands
from envyvax.model.contacts import Contacts
from envyvax.model.disease import Disease, Mixing

OLDEST = 80  # synthetic matrices end at 75+, but fatality climbs steeply after that


def epidemic_bands(contacts: Contacts) -> tuple[AgeRange, ...]:
    """The matrix's bands. The last of a synthetic one is split in two."""
    if not contacts.synthetic:
        return contacts.bands
    *younger, last = contacts.bands
    return (*younger, AgeRange(last.start, OLDEST), AgeRange(OLDEST, math.inf))


def mix(disease: Disease, contacts: Contacts, census: Census) -> Mixing:
    """How the disease spreads among these people, scaled so that it has its R0."""
    bands = epidemic_bands(contacts)
    _check_same_ages(bands, census)
    people = sum_bands(census, bands)
    matrix = contacts.matrix
    if contacts.synthetic:
        matrix = reciprocal_to_oldest(matrix, people)
    if _asymmetry(matrix.T, people) < _asymmetry(matrix, people) / 2 - 0.01:
        note(
            "epidemic.contacts",
            "epidemic.contacts fits this population much better with its rows and columns swapped. "
            "It is used as given: check that each row holds the contacts of one person at risk.",
        )
    by_year = PeopleByYear(census, bands)
    exposure = by_year.means(disease.susceptibility)[:, None] * matrix * (people > 0)
    unscaled_r0 = float(np.abs(np.linalg.eigvals(exposure)).max() * disease.infectious_days)
    if not unscaled_r0 > 0:
        raise InputError(
            "The disease cannot spread with these contacts and this susceptibility. "
            "Give values above 0 for ages that the population has."
        )
    return Mixing(disease, bands, exposure, unscaled_r0, by_year.means(disease.fatality))


def _check_same_ages(bands: tuple[AgeRange, ...], census: Census) -> None:
    """Refuse people whom the matrix lacks, and note children whom the census lacks."""
    span = AgeRange(bands[0].start, bands[-1].stop)
    for ages, count in census.items():
        if count and not span.contains(ages):
            raise InputError(
                f"epidemic.contacts covers ages {span.label}, and the population has people aged "
                f"{ages.label}. Start the first band at 0 and leave the last open, as in 80+."
            )
    youngest = min(census).start
    if youngest > span.start:
        note(
            "population",
            f"The population has nobody under {youngest}, so the epidemic runs without them.",
        )


def reciprocal_to_oldest(matrix: Floats, people: Floats) -> Floats:
    """Split the matrix's last band in two, and make it reciprocal for `people[band]`.

    Both halves keep that band's habits, and are met in proportion to their sizes.
    """
    original_band = np.minimum(np.arange(len(people)), len(matrix) - 1)
    in_original_band = np.bincount(original_band, people)[original_band]
    share = people / np.maximum(in_original_band, 1e-300)
    meetings = people[:, None] * matrix[np.ix_(original_band, original_band)] * share
    meetings = (meetings + meetings.T) / 2
    per_person: Floats = meetings / np.where(people > 0, people, np.inf)[:, None]
    return per_person


def _asymmetry(matrix: Floats, people: Floats) -> float:
    """How far a matrix is from being reciprocal, from 0 to 2."""
    meetings = people[:, None] * matrix
    return float(np.abs(meetings - meetings.T).sum() / max(meetings.sum(), 1e-300))
