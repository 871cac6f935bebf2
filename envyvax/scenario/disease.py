"""How a disease spreads in the population of a run."""

from collections.abc import Mapping, Sequence

from envyvax.config.groups import Country
from envyvax.epidemic.finer_ages import finer_census
from envyvax.epidemic.mixing import epidemic_bands, mix
from envyvax.model.ages import AgeRange
from envyvax.model.contacts import Contacts
from envyvax.model.disease import Disease, Mixing
from envyvax.model.population import Census, census_of
from envyvax.model.vaccines import Product


def mixing_and_census(
    disease: Disease,
    contacts: Contacts,
    census: Census,
    country: Country,
    products: Sequence[Product],
) -> tuple[Mixing, Census]:
    """The country lends the finer ages that the census lacks."""
    bands = (*epidemic_bands(contacts), *disease.fatality, *disease.susceptibility)
    starts = {band.start for band in bands}
    # The other tables are averaged by years within a closed band, but an open one has no width.
    tables = [disease.efficacy, disease.immune, disease.admissions, disease.remaining_life]
    for dose in (dose for product in products for dose in product.protection):
        tables += [dose.infection, dose.severe, dose.transmission]
    if (oldest := max(census)).is_open:
        ages = (band for table in tables if isinstance(table, Mapping) for band in table)
        starts |= {band.start for band in ages if band.start > oldest.start}
    census = finer_census(census, starts, census_of(country.table), country.title)
    return mix(disease, contacts, census), census


def bands_with_people(mixing: Mixing, census: Census) -> list[str]:
    """The groups of counselors who score from the epidemic."""
    youngest, oldest = min(census).start, max(census).stop
    return [
        AgeRange(max(band.start, youngest), band.stop).label
        for band in mixing.bands
        if band.stop > youngest and band.start < oldest
    ]
