"""The one way from a Config to a Scenario. It loads no compiled code, so refusals are quick."""

import math
from collections.abc import Iterable
from dataclasses import replace

from envyvax.config.schema import Config
from envyvax.epidemic.timetable import check_timing
from envyvax.model.counselors import Counselors, appoint, check_valued
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes
from envyvax.model.scenario import Scenario
from envyvax.model.supply import NO_SUPPLY
from envyvax.scenario import people
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import DoseRecord, read_record
from envyvax.scenario.supply import with_supply


def build_scenario(config: Config, age_boundaries: Iterable[float] = ()) -> Scenario:
    """`age_boundaries` are a strategy's. Regions and history are fitted to them from the start."""
    notes: list[str] = []
    with collecting_notes(notes):
        reader = Reader(config)
        own_people, by_region = reader.people()
        scores = reader.scores() if config.scores else config.utility.scores
        groups = list(next(iter(scores.values()))) if scores else []
        population, mixing = people.population_of(config, reader, own_people, groups)
        guidelines = {} if config.scores else config.utility.guidelines
        if scores:
            counselors = appoint(scores, population, guidelines)
        else:
            counselors = Counselors(("A", "B"), None, guidelines)
        scenario = Scenario(
            population,
            counselors,
            NO_SUPPLY,
            config.d,
            config.B,
            config.seed,
            mixing,
            mode=config.mode,
        )
        if config.mode.decides_by_group:
            scenario = people.with_products(replace(scenario, slope=math.inf), reader.products)
        if by_region is not None or config.given or config.plan:
            scenario = scenario.split_at(age_boundaries)
        if by_region is not None:
            scenario = replace(scenario, regions=people.regions_of(by_region, scenario.population))
        record: DoseRecord | None = None
        if config.given:
            record = read_record(reader, "given", config.given, scenario)
            scenario = people.with_history(scenario, record.history(scenario))
        check_valued(scenario.counselors, scenario.population)
        scenario = with_supply(config, reader, scenario, record)
        _check_epidemic(scenario)
    return replace(scenario, notes=tuple(notes), inputs=tuple(reader.records))


def _check_epidemic(scenario: Scenario) -> None:
    if not scenario.mixing:
        return
    for product in scenario.vaccines:
        if not product.protection:
            raise InputError(
                f"vaccines.products.{product.name} does not say how each dose protects, and the "
                "epidemic needs that. Give `infection` for each, as in first: {infection: 0.5}."
            )
    check_timing(scenario)
