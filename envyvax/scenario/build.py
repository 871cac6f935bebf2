"""The one way from a Config to a Scenario.

Each step needs the ones before it:

    people and counselors ─► products ─► regions ─► history ─► supply ─► the epidemic's fit
"""

import math
from collections.abc import Iterable
from dataclasses import replace

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.config.schema import Config
from envyvax.epidemic.timetable import check_timing
from envyvax.model.counselors import Counselors, check_someone_is_valued, counselors_of
from envyvax.model.scenario import Scenario
from envyvax.model.supply import NO_SUPPLY
from envyvax.scenario import people
from envyvax.scenario.count import StockTable
from envyvax.scenario.fitting import with_fit
from envyvax.scenario.history import with_history
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import read_record
from envyvax.scenario.supply import day_after, with_supply


def build_scenario(
    config: Config, age_boundaries: Iterable[float] = (), at_bands: bool = False
) -> Scenario:
    """Read the config's tables and check them against each other, or raise InputError.

    `age_boundaries` are the ages at which a strategy will split the groups, and `at_bands` adds
    those of the epidemic's bands. What is known by region or from a record is fitted to those from
    the start, so that it loses no detail. So is a drop-out, which each group rounds by itself.
    """
    notes: list[str] = []
    with collecting_notes(notes):
        reader = Reader(config)
        scenario = _people_and_products(config, reader, age_boundaries, at_bands)
        record = read_record(reader, "given", config.given, scenario) if config.given else None
        count = StockTable(reader, scenario) if config.stock else None
        if config.plan:  # it is read only so that the run keeps a copy
            count = None
        start = day_after(record.last if record else None, count.date if count else None)
        if record:
            scenario = with_history(scenario, record, start)
        check_someone_is_valued(scenario.counselors, scenario.population)
        scenario = with_supply(config, reader, scenario, record, count, start)
        _check_protection(scenario)
        if config.observed:
            scenario = with_fit(config, scenario, reader.observed())
            assert scenario.fit is not None
            reader.describe_fit(scenario.fit)
        if scenario.mixing:
            check_timing(scenario)
    return replace(scenario, notes=tuple(notes), inputs=tuple(reader.records))


def _people_and_products(
    config: Config, reader: Reader, age_boundaries: Iterable[float], at_bands: bool
) -> Scenario:
    """A scenario with its final groups and its regions, and as yet no doses."""
    own_people, by_region = reader.people()
    scores = reader.scores() if config.scores else config.utility.scores
    groups = list(next(iter(scores.values()))) if scores else []
    with reader.matching_groups("population", groups):
        population, mixing = people.population_of(config, reader, own_people, groups)
    guidelines = {} if config.scores else config.utility.guidelines
    if scores:
        counselors = counselors_of(scores, population, guidelines)
    else:  # they score from the epidemic
        counselors = Counselors(("A", "B"), None, guidelines)
    slope = math.inf if config.mode.decides_by_group else config.B
    scenario = Scenario(
        population,
        counselors,
        NO_SUPPLY,
        config.d,
        slope,
        config.seed,
        mixing,
        mode=config.mode,
        rules_version=config.rules_version,
    )
    if config.mode.decides_by_group:
        products = reader.products
        if config.plan:  # a plan that is only scored has no stock to ship or to lose
            products = tuple(replace(one, pack=1, wastage=0.0, grace_days=0) for one in products)
        scenario = people.with_products(scenario, products)
    if at_bands and mixing:
        age_boundaries = [*age_boundaries, *(band.start for band in mixing.bands)]
    has_dropout = any(product.dropout for product in scenario.products)
    if by_region is not None or config.given or config.plan or has_dropout:
        scenario = scenario.split_at(age_boundaries)
    if by_region is not None:
        scenario = replace(scenario, regions=people.regions_of(by_region, scenario.population))
    return scenario


def _check_protection(scenario: Scenario) -> None:
    if not scenario.mixing:
        return
    for product in scenario.vaccines:
        if not product.protection:
            raise InputError(
                f"vaccines.products.{product.name} does not say how each dose protects, and the "
                "epidemic needs that. Give `infection` for each, as in first: {infection: 0.5}."
            )
