"""Refuse a campaign whose whole doses would take too long, or too much memory, to work out."""

import numpy as np

from envyvax.basics.errors import InputError
from envyvax.model.carrying_out import MAX_FLOW_CELLS
from envyvax.model.scenario import Scenario

MAX_REGIONAL_CELLS = 30_000_000


def check_size(scenario: Scenario) -> None:
    """Raise InputError past either limit. A *cell* is one group in one batch, and in one region."""
    batches, groups = len(scenario.supply.doses), len(scenario.population.groups)
    products_differ = np.any(scenario.open_to != scenario.open_to[0])
    if products_differ and batches * groups > MAX_FLOW_CELLS:
        raise InputError(
            f"{batches:,} batches and {groups:,} groups make {batches * groups:,} cells to plan, "
            f"and the limit is {MAX_FLOW_CELLS:,} where the vaccines are open to different "
            f"people. Use fewer groups, or {_fewer_batches(scenario)}"
        )
    if scenario.regions:
        _check_regions(scenario, len(scenario.regions.names), groups, batches)


def _check_regions(scenario: Scenario, regions: int, groups: int, batches: int) -> None:
    """Each day and product with second doses from history costs as much as a batch."""
    what = f"{batches:,} batches"
    if scenario.history and len(settled := scenario.history.settled):
        rounds = len(np.unique(settled.day * len(scenario.products) + settled.product))
        batches += rounds
        what = f"{batches:,} batches ({rounds:,} of them of second doses owed)"
    cells = regions * groups * batches
    if cells > MAX_REGIONAL_CELLS:
        raise InputError(
            f"population.by gives {regions:,} regions. With {groups:,} groups and {what} that "
            f"makes {cells:,} cells to plan, and the limit is {MAX_REGIONAL_CELLS:,}. Use larger "
            f"regions, or {_fewer_batches(scenario)}"
        )


def _fewer_batches(scenario: Scenario) -> str:
    """The remedy. Under capacity every day can have a batch, however the deliveries come."""
    if scenario.supply.is_forecast:
        return "fewer days: more capacity or an earlier supply.until."
    return "fewer batches: a larger V, merged deliveries or an earlier supply.until."
