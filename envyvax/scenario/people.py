"""Who takes part: the groups, those whom a product is open to, their regions and their history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.config.schema import Config
from envyvax.model.arrays import Floats
from envyvax.model.disease import Mixing
from envyvax.model.doses import History
from envyvax.model.errors import InputError
from envyvax.model.labels import find_label, ordered_ages
from envyvax.model.limits import MAX_PEOPLE
from envyvax.model.notes import warn
from envyvax.model.population import Population, census_of, gather
from envyvax.model.regions import Regions
from envyvax.model.scenario import Scenario
from envyvax.model.vaccines import Product
from envyvax.scenario.disease import bands_with_people, mixing_and_census
from envyvax.scenario.reading import Reader
from envyvax.text import listing

if TYPE_CHECKING:
    from pandas import DataFrame


def population_of(
    config: Config, reader: Reader, own_people: Mapping[str, object] | None, groups: list[str]
) -> tuple[Population, Mixing | None]:
    """With `own_people`, the country lends only what an epidemic needs and they lack."""
    country, mixing = config.country, None
    table = country.table if own_people is None else own_people
    lacks_total = own_people is None and country.percent
    if config.epidemic:
        if lacks_total:
            raise InputError(
                f"An epidemic needs five-year age bands, and {country.title} has only four broad "
                "groups. Give finer ones with population.file."
            )
        if not (census := census_of(table)) or (groups and not ordered_ages("scores", groups)):
            raise InputError(
                "An epidemic runs on ages, and these groups are not ages. "
                "Label the population and the scores by age, or leave the epidemic out."
            )
        disease, products = (
            config.epidemic.disease,
            config.vaccines.as_products if config.vaccines else (),
        )
        mixing, census = mixing_and_census(disease, reader.contacts(), census, country, products)
        table = {band.label: people for band, people in census.items()}
        groups = groups or bands_with_people(mixing, census)
    elif not groups:
        raise InputError("utility=epidemic scores from an epidemic. Add epidemic=covid19.")

    population = gather(table, groups)
    if config.N != "all":
        population = population.scaled_to(config.N)
    elif lacks_total:
        raise InputError(f"The total of {country.title} is not known. Give N, as in N=10000.")
    elif population.total > MAX_PEOPLE:
        raise InputError(f"The population is over the limit of {MAX_PEOPLE:.0e}. Check its unit.")
    return population.with_uptake(config.uptake), mixing


def with_products(scenario: Scenario, products: Sequence[Product]) -> Scenario:
    """Split the groups where a product's ages end, and leave out those whom none is open to."""
    for product in products:
        if product.ages and scenario.population.ages is None:
            raise InputError(
                f"vaccines.products.{product.name} is open to ages, and these groups are not "
                "ages. List its `groups` instead, in a vaccines file of your own."
            )
    groups = scenario.population.groups
    if products and "vaccine" in groups:
        raise InputError("The group 'vaccine' has the name of a column of the plan. Rename it.")

    def with_own_labels(product: Product) -> Product:
        key = f"vaccines.products.{product.name}.groups"
        labels = tuple(groups[find_label(key, label, groups)] for label in product.groups or ())
        return replace(product, groups=labels or None)

    scenario = replace(scenario, vaccines=tuple(map(with_own_labels, products)))
    scenario = scenario.split_at(edge for product in products for edge in product.ages or ())
    population, groups = scenario.population, scenario.population.groups
    closed = ~scenario.open_to.any(axis=0) & (population.willing > 0)
    if not (population.willing * ~closed).any():
        raise InputError("No product of vaccines is open to any willing person. Check its ages.")
    if closed.any():
        warn(f"No product is open to {listing(np.compress(closed, groups))}, who get no doses.")
    return replace(scenario, population=replace(population, uptake=population.uptake * ~closed))


def regions_of(table: "DataFrame", population: Population) -> Regions:
    """Each region's people in the run's groups, on the scale of N."""
    shares = population.shares_of("population", [str(label) for label in table.columns])
    people = table.to_numpy(np.float64) @ shares
    people *= population.people / np.maximum(people.sum(axis=0), 1e-300)
    return Regions(tuple(map(str, table.index)), people, people * population.uptake)


def with_history(scenario: Scenario, history: History) -> Scenario:
    """Whoever has had a dose was willing, region by region."""
    scenario = replace(scenario, history=history)
    population, regions, dosed = scenario.population, scenario.regions, scenario.dosed
    people = regions.people if regions else population.people[None]
    willing = regions.willing if regions else population.willing[None]
    if over := _excess(scenario, dosed, people):
        warn(
            "given.file and the population disagree: there are more first doses than people in "
            f"{over}. Nobody there is left to vaccinate."
        )
    if over := _excess(scenario, np.where(dosed > people + 1, 0, dosed), willing):
        warn(
            f"given.file has more first doses than willing people in {over}. They count as willing."
        )
    raised = (dosed > willing).any(axis=0) & (population.people > 0)
    willing = np.maximum(willing, dosed)
    uptake = population.uptake.copy()
    uptake[raised] = willing.sum(axis=0)[raised] / population.people[raised]
    population = replace(population, uptake=uptake)
    return replace(
        scenario, population=population, regions=regions and replace(regions, willing=willing)
    )


def _excess(scenario: Scenario, dosed: Floats, limit: Floats) -> str:
    """The worst first. A plan in whole doses may pass a group by one."""
    excess, groups = dosed - limit, scenario.population.groups
    cells = sorted(np.argwhere(excess > 1).tolist(), key=lambda cell: -excess[*cell])
    places = [f" of {name}" for name in scenario.regions.names] if scenario.regions else [""]
    return listing((f"{groups[g]}{places[r]} (by {excess[r, g]:,.0f})" for r, g in cells), 4)
