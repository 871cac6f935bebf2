"""Who takes part: the groups, those whom a product is open to, and their regions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.errors import InputError
from envyvax.basics.labels import find_label, ordered_ages
from envyvax.basics.limits import MAX_PEOPLE
from envyvax.basics.notes import remark
from envyvax.config.schema import Config
from envyvax.logistics.products import Product
from envyvax.logistics.regions import Regions
from envyvax.model.census import Census, census_of
from envyvax.model.disease import Mixing
from envyvax.model.population import Population, gather
from envyvax.model.scenario import Scenario
from envyvax.scenario.disease import bands_with_people, mixing_and_census
from envyvax.scenario.reading import Reader
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame


def population_of(
    config: Config, reader: Reader, own_people: Mapping[str, object] | None, groups: list[str]
) -> tuple[Population, Mixing | None]:
    """The run's people in its groups and, with an epidemic, how the disease spreads among them.

    Args:
        config, reader: the run's.
        own_people: the user's people by label, or None for the country's. With them, the country
            lends only what an epidemic needs and they lack.
        groups: the scores' labels. Counselors who score from the epidemic have none, and the
            groups are then its bands.
    """
    country = config.country
    people = country.table if own_people is None else own_people
    has_only_percentages = own_people is None and bool(country.percent)
    mixing = None
    if config.epidemic:
        if has_only_percentages:
            raise InputError(
                f"An epidemic needs five-year age bands, and {country.title} has only four broad "
                "groups. Give finer ones with population.file."
            )
        census = _census_for_an_epidemic(people, groups)
        mixing, census = mixing_and_census(
            config.epidemic.disease, reader.contacts(), census, country, reader.products
        )
        people = {band.label: count for band, count in census.items()}
        groups = groups or bands_with_people(mixing, census)
    elif not groups:
        raise InputError("utility=epidemic scores from an epidemic. Add epidemic=covid19.")

    population = gather(people, groups)
    if config.N != "all":
        population = population.scaled_to(config.N)
    elif has_only_percentages:
        raise InputError(f"The total of {country.title} is not known. Give N, as in N=10000.")
    elif population.total > MAX_PEOPLE:
        raise InputError(f"The population is over the limit of {MAX_PEOPLE:.0e}. Check its unit.")
    return population.with_uptake(config.uptake), mixing


def _census_for_an_epidemic(people: Mapping[str, object], groups: Sequence[str]) -> Census:
    census = census_of(people)
    if not census or (groups and not ordered_ages("scores", groups)):
        raise InputError(
            "An epidemic runs on ages, and these groups are not ages. "
            "Label the population and the scores by age, or leave the epidemic out."
        )
    return census


def with_products(scenario: Scenario, products: Sequence[Product]) -> Scenario:
    """Split the groups where a product's ages end, and leave out those whom none is open to."""
    population = scenario.population
    for product in products:
        if product.ages and population.ages is None:
            raise InputError(
                f"vaccines.products.{product.name} is open to ages, and these groups are not "
                "ages. List its `groups` instead, in a vaccines file of your own."
            )
    if products and "vaccine" in population.groups:
        raise InputError("The group 'vaccine' has the name of a column of the plan. Rename it.")
    vaccines = tuple(_with_groups_spelt_as(population.groups, product) for product in products)
    age_limits = [age for product in products for age in product.ages or ()]
    return _without_the_ineligible(replace(scenario, vaccines=vaccines).split_at(age_limits))


def _with_groups_spelt_as(groups: Sequence[str], product: Product) -> Product:
    key = f"vaccines.products.{product.name}.groups"
    labels = tuple(groups[find_label(key, label, groups)] for label in product.groups or ())
    return replace(product, groups=labels or None)


def _without_the_ineligible(scenario: Scenario) -> Scenario:
    """Those whom no product is open to are outside the campaign, like those who refuse."""
    population = scenario.population
    is_closed = ~scenario.open_to.any(axis=0) & (population.willing > 0)
    if not population.willing[~is_closed].any():
        raise InputError("No product of vaccines is open to any willing person. Check its ages.")
    if is_closed.any():
        closed = listing(np.compress(is_closed, population.groups))
        remark("vaccines", f"No product is open to {closed}, who get no doses.")
    uptake = np.where(is_closed, 0.0, population.uptake)
    return replace(scenario, population=replace(population, uptake=uptake))


def regions_of(table: "DataFrame", population: Population) -> Regions:
    """Each region's people in the run's groups, on the scale of N.

    `table` has a row for each region, and a column for each label of the population's file.
    """
    shares = population.shares_of("population", [str(label) for label in table.columns])
    people = table.to_numpy(np.float64) @ shares
    people *= population.people / np.maximum(people.sum(axis=0), 1e-300)
    return Regions(tuple(map(str, table.index)), people, people * population.uptake)
