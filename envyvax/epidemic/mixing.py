"""Fit a disease and a contact matrix to a population."""

import math

import numpy as np

from envyvax.epidemic.by_year import PeopleByYear
from envyvax.model.ages import AgeRange
from envyvax.model.arrays import Floats
from envyvax.model.contacts import Contacts
from envyvax.model.disease import Disease, Mixing
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.population import Census, sum_bands

OLDEST = 80  # synthetic matrices end at 75+, but fatality climbs steeply after that


def epidemic_bands(contacts: Contacts) -> tuple[AgeRange, ...]:
    if not contacts.synthetic:
        return contacts.bands
    *younger, last = contacts.bands
    return (*younger, AgeRange(last.start, OLDEST), AgeRange(OLDEST, math.inf))


def mix(disease: Disease, contacts: Contacts, census: Census) -> Mixing:
    """Scale susceptibility so that the next-generation matrix has the spectral radius R0."""
    bands = epidemic_bands(contacts)
    span = AgeRange(bands[0].start, bands[-1].stop)
    for band, count in census.items():
        if count and not span.contains(band):
            raise InputError(
                f"epidemic.contacts covers ages {span.label}, and the population has people aged "
                f"{band.label}. Start the first band at 0 and leave the last open, as in 80+."
            )
    if (youngest := min(census).start) > span.start:
        warn(f"The population has nobody under {youngest}, so the epidemic runs without them.")
    people = sum_bands(census, bands)
    matrix = (
        reciprocal_to_oldest(contacts.matrix, people) if contacts.synthetic else contacts.matrix
    )
    if _lopsidedness(matrix.T, people) < _lopsidedness(matrix, people) / 2 - 0.01:
        warn(
            "epidemic.contacts fits this population much better with its rows and columns swapped. "
            "It is used as given: check that each row holds the contacts of one person at risk."
        )
    by_year = PeopleByYear(census)
    exposure = by_year.means(bands, disease.susceptibility)[:, None] * matrix * (people > 0)
    radius = np.abs(np.linalg.eigvals(exposure)).max() * disease.infectious_days
    if not radius > 0:
        raise InputError(
            "The disease cannot spread with these contacts and this susceptibility. "
            "Give values above 0 for ages that the population has."
        )
    transmission = exposure * disease.reproduction_number / radius
    return Mixing(disease, bands, transmission, by_year.means(bands, disease.fatality))


def reciprocal_to_oldest(matrix: Floats, people: Floats) -> Floats:
    """Split the matrix's last band in two, and make the contacts from i to j equal those back.

    Both halves keep that band's habits, and are met in proportion to their sizes.
    """
    parent = np.minimum(np.arange(len(people)), len(matrix) - 1)
    share = people / np.maximum(np.bincount(parent, people)[parent], 1e-300)
    meetings = people[:, None] * matrix[np.ix_(parent, parent)] * share
    meetings = (meetings + meetings.T) / 2
    per_person: Floats = meetings / np.where(people > 0, people, np.inf)[:, None]
    return per_person


def _lopsidedness(matrix: Floats, people: Floats) -> float:
    """How far the contacts from i to j are from equalling those back, from 0 to 2."""
    meetings = people[:, None] * matrix
    return float(np.abs(meetings - meetings.T).sum() / max(meetings.sum(), 1e-300))
