"""Notes on what becomes of the doses that the regions hold when the plan starts."""

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Integers
from envyvax.basics.notes import Level, Note
from envyvax.model.scenario import Scenario
from envyvax.results.shipments import given_by_region
from envyvax.text import listing


def beyond_the_plan(scenario: Scenario, planned: Integers, given: Integers) -> list[Note]:
    """A note if more of some groups are `given` than `planned`. Both are `[batch, group]`."""
    more = given.sum(axis=0) - planned.sum(axis=0)
    packs = sum(stock.held_back + stock.regions for stock in scenario.stocks)
    if more[more > 0].sum() <= packs:  # such leftovers are there in every week
        return []
    groups = [f"{scenario.population.groups[at]} ({more[at]:,})" for at in np.flatnonzero(more > 0)]
    text = (
        "Doses cannot move between regions, so some regions use their own for people who come "
        f"next in line: {listing(groups, 4)}. schedule.csv has them. plan.csv, the benefits and "
        "the envy are of the nation's decisions, as if the doses could go anywhere."
    )
    return [Note(text, "stock.file")]


def lying_idle(scenario: Scenario, schedule: pd.DataFrame) -> list[Note]:
    """An alert for each product of which regions hold more than the plan can use there."""
    assert scenario.regions
    alerts = []
    for stock, given in zip(scenario.stocks, given_by_region(scenario, schedule), strict=True):
        product = stock.product
        idle = stock.holdings - product.taken(given)
        left_to_plan = stock.plannable(idle - (product.pack - 1), regions=1)
        regions = [
            at for at in np.argsort(-idle, kind="stable") if left_to_plan[at] >= product.course
        ]
        if regions:
            where = listing(
                (f"{scenario.regions.names[at]} ({idle[at]:,.0f})" for at in regions), 5
            )
            text = (
                f"The plan cannot use {idle[regions].sum():,.0f} doses of {product.name} where "
                f"they lie: {where}. Move them to the store or to another region, and say so in "
                "stock.file."
            )
            alerts.append(Note(text, "stock.file", Level.ALERT))
    return alerts
