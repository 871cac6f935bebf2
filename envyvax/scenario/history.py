"""From a record of the doses given so far to the history from which a plan starts."""

from dataclasses import replace

import numpy as np

from envyvax.logistics.doses import History
from envyvax.logistics.history import dated_history
from envyvax.model.arrays import Floats
from envyvax.model.notes import alert, note
from envyvax.model.scenario import Scenario
from envyvax.scenario.record import DoseRecord
from envyvax.text import listing

KEY = "given.file"


def with_history(scenario: Scenario, record: DoseRecord) -> Scenario:
    """The scenario after the record's doses, for a plan that starts on the day after its last."""
    if record.last is None:
        history = _completed_courses(record, scenario)
    else:
        history = _courses_under_way(record, record.last.toordinal() + 1, scenario)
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
    return history


def _with_the_dosed_as_willing(scenario: Scenario) -> Scenario:
    """Raise the willing to those who have had a dose, region by region."""
    population, regions, dosed = scenario.population, scenario.regions, scenario.dosed
    people = regions.people if regions else population.people[None]
    willing = regions.willing if regions else population.willing[None]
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
