"""How a disease spreads in the population of a run."""

from collections.abc import Mapping, Sequence

from envyvax.basics.ages import AgeRange
from envyvax.config.groups import Country
from envyvax.epidemic.finer_ages import finer_census
from envyvax.epidemic.mixing import epidemic_bands, mix
from envyvax.logistics.products import Product
from envyvax.model.census import Census, census_of
from envyvax.model.contacts import Contacts
from envyvax.model.disease import Disease, Mixing


def mixing_and_census(
    disease: Disease,
    contacts: Contacts,
    census: Census,
    country: Country,
    products: Sequence[Product],
) -> tuple[Mixing, Census]:
    """How the disease spreads among these people, and their census in the ages that it needs.

    The country lends the finer ages that the census lacks.
    """
    bands = (*epidemic_bands(contacts), *disease.fatality, *disease.susceptibility)
    starts = {band.start for band in bands}
    # The other tables are averaged by years within a closed band, but an open one has no width.
    tables = [disease.efficacy, disease.immune, disease.seed_exposed, disease.seed_infectious]
    tables += disease.tables.values()
    for product in products:
        for dose in product.protection:
            tables += [dose.infection, dose.severe, dose.transmission]
    oldest = max(census)
    for table in tables:
        if oldest.is_open and isinstance(table, Mapping):
            starts |= {band.start for band in table if band.start > oldest.start}
    census = finer_census(census, starts, census_of(country.table), country.title)
    return mix(disease, contacts, census), census


def bands_with_people(mixing: Mixing, census: Census) -> list[str]:
    """The labels of the bands that the census reaches: the groups of `utility=epidemic`."""
    youngest, oldest = min(census).start, max(census).stop
    return [
        AgeRange(max(band.start, youngest), band.stop).label
        for band in mixing.bands
        if band.stop > youngest and band.start < oldest
    ]
