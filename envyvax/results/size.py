"""Refuse a campaign whose whole doses would take too long, or too much memory, to work out."""

import numpy as np

from envyvax.booking.whole import MAX_FLOW_CELLS
from envyvax.model.errors import InputError
from envyvax.model.scenario import Scenario

MAX_REGIONAL_CELLS = 30_000_000
FEWER_BATCHES = "fewer batches: a larger V, merged deliveries or an earlier supply.until."


def check_size(scenario: Scenario) -> None:
    batches, groups = len(scenario.supply.doses), len(scenario.population.groups)
    if batches * groups > MAX_FLOW_CELLS and np.any(scenario.open_to != scenario.open_to[0]):
        raise InputError(
            f"{batches:,} batches and {groups:,} groups make {batches * groups:,} cells to plan, "
            f"and the limit is {MAX_FLOW_CELLS:,} where the vaccines are open to different "
            f"people. Use fewer groups, or {FEWER_BATCHES}"
        )
    if scenario.regions:
        _check_regions(scenario, len(scenario.regions.names), groups, batches)


def _check_regions(scenario: Scenario, regions: int, groups: int, batches: int) -> None:
    what = f"{batches:,} batches"
    if scenario.history and len(settled := scenario.history.settled):
        days = len(np.unique(settled.day * len(scenario.products) + settled.product))
        batches += days
        what = f"{batches:,} batches ({days:,} of them of second doses owed)"
    if (cells := regions * groups * batches) > MAX_REGIONAL_CELLS:
        raise InputError(
            f"population.by gives {regions:,} regions. With {groups:,} groups and {what} that "
            f"makes {cells:,} cells to plan, and the limit is {MAX_REGIONAL_CELLS:,}. Use larger "
            f"regions, or {FEWER_BATCHES}"
        )
