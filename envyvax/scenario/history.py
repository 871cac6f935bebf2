"""From a record of the doses given so far to the history from which a plan starts."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.notes import alert, note
from envyvax.logistics.doses import History
from envyvax.logistics.history import DAYS_TO_COME_BACK, dated_history, dropout_on_record
from envyvax.logistics.products import Product
from envyvax.model.scenario import Scenario
from envyvax.scenario.record import DoseRecord
from envyvax.text import listing

KEY = "given.file"
MOST_DROPOUT_ERROR = 0.05


def with_history(scenario: Scenario, record: DoseRecord, start: datetime.date | None) -> Scenario:
    """The scenario after the record's doses, for a plan whose day 0 has the date `start`."""
    if record.last is None or start is None:
        history = _completed_courses(record, scenario)
    else:
        history = _courses_under_way(record, start.toordinal(), scenario)
    if scenario.regions and not record.by_region:
        note(KEY, "given.file names no region, so its doses are spread in proportion to people.")
        history = replace(history, owed=history.owed.spread(scenario.regions.shares), national=True)
    return _with_the_dosed_as_willing(replace(scenario, history=history))


def _completed_courses(record: DoseRecord, scenario: Scenario) -> History:
    """Without dates nothing can fall due, so everyone has had their whole course."""
    products = scenario.products
    first = replace(record.first, day=np.full(len(record.first), -1))
    if record.names_products:
        first = replace(first, product=np.zeros(len(first), np.int64))
    used = [products[index] for index in np.unique(first.product)] or [products[0]]
    if len(products) > 1:
        note(
            KEY,
            "given.file has no dates, so its people count as having had the whole course of "
            f"{' or '.join(product.name for product in used)}.",
        )
    if record.by_product:
        note("given_by_vaccine.file", "given.file has no dates, so given_by_vaccine sets no stock.")
    if record.second is not None and any(product.interval for product in used):
        incomplete = first.count.sum() - record.second.count.sum()
        if incomplete >= 1:
            alert(
                KEY,
                f"given.file has {incomplete:,.0f} fewer second doses than first. Without dates "
                "all count as given, and none is planned. Add dates.",
            )
    return History(first.summed())


def _courses_under_way(record: DoseRecord, start: int, scenario: Scenario) -> History:
    """The history with its days counted from `start`, the ordinal of the plan's first day."""
    first = record.first.later_by(-start)
    if record.second is None:
        return dated_history(first, None, scenario.products)
    history = dated_history(first, record.second.later_by(-start), scenario.products)
    of_one_dose_products = record.second.count.sum() - history.second.count.sum()
    if of_one_dose_products >= 1:
        remedy = "" if scenario.vaccines else " To plan second doses, choose `vaccines`."
        note(
            KEY,
            f"given.file has {of_one_dose_products:,.0f} second doses of a vaccine that takes one "
            f"dose in this run. They count only against the stock.{remedy}",
        )
    if record.knows_products(scenario):
        return _with_dropout_on_record(history, scenario.products)
    return history


def _with_dropout_on_record(history: History, products: Sequence[Product]) -> History:
    """Add the drop-out that the record shows, with an alert where the plan assumes another."""
    on_record = {}
    for index, product in enumerate(products):
        first, second = (doses[doses.product == index] for doses in (history.first, history.second))
        seen = dropout_on_record(first, second, product)
        if seen is None:
            continue
        on_record[index] = seen
        if abs(seen - product.dropout) <= MOST_DROPOUT_ERROR:
            continue
        harm = "books second doses for people who may never come"
        if seen < product.dropout:
            harm = "keeps too few doses for those who will come"
        alert(
            "vaccines",
            f"By given.file, about {seen:.0%} of those whose second dose of {product.name} fell "
            f"due {DAYS_TO_COME_BACK} days ago or more have not had it. The plan assumes "
            f"{product.dropout:.0%}, so it {harm}. If the record is complete, set "
            f"vaccines.products.{product.name}.second.dropout to {min(seen, 0.99):.2f}.",
        )
    return replace(history, dropout_on_record=on_record)


def _with_the_dosed_as_willing(scenario: Scenario) -> Scenario:
    """Raise the willing to those who have had a dose, region by region."""
    population, regions, dosed = scenario.population, scenario.regions, scenario.dosed
    people = regions.people if regions else population.people[None]
    willing = scenario.willing
    if where := _where_more(scenario, dosed, people):
        note(
            KEY,
            "given.file and the population disagree: there are more first doses than people in "
            f"{where}. Nobody there is left to vaccinate.",
        )
    not_yet_noted = np.where(dosed > people + 1, 0, dosed)
    if where := _where_more(scenario, not_yet_noted, willing):
        note(
            KEY,
            f"given.file has more first doses than willing people in {where}. "
            "They count as willing.",
        )
    is_raised = (dosed > willing).any(axis=0) & (population.people > 0)
    willing = np.maximum(willing, dosed)
    uptake = population.uptake.copy()
    uptake[is_raised] = willing.sum(axis=0)[is_raised] / population.people[is_raised]
    if regions:
        regions = replace(regions, willing=willing)
    return replace(scenario, population=replace(population, uptake=uptake), regions=regions)


def _where_more(scenario: Scenario, dosed: Floats, limit: Floats) -> str:
    """The groups and regions in which `dosed` passes `limit`, the worst first, or "" if none.

    A plan in whole doses may pass a group by one, so one does not count.
    """
    excess = dosed - limit
    cells = sorted(np.argwhere(excess > 1).tolist(), key=lambda cell: -excess[*cell])
    places = []
    for region, group in cells:
        of_region = f" of {scenario.regions.names[region]}" if scenario.regions else ""
        label = scenario.population.groups[group]
        places.append(f"{label}{of_region} (by {excess[region, group]:,.0f})")
    return listing(places, 4)
