"""Warn when the plan keeps booking a group that has stopped coming."""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.notes import Level, Note
from envyvax.model.scenario import Scenario

RECENT_DAYS = 14
# These are shares of a group's people.
WELL_UNDER_WAY = 0.5
CLEARLY_SHORT = 0.05
HARDLY_RISEN = 0.01
OTHERS_RISE_FASTER = 3  # times


def stalled_groups(scenario: Scenario, doses: Floats) -> list[Note]:
    """An alert for each group that seems to have reached its true uptake.

    `doses[batch, group]` are the first doses of the scenario's batches.
    """
    history, population = scenario.history, scenario.population
    if not (history and history.dated and doses.any()) or scenario.replayed is not None:
        return []
    people = np.maximum(population.people, 1e-300)
    covered = scenario.dosed.sum(axis=0) / people
    recent = history.first[history.first.day >= -RECENT_DAYS]
    risen = np.bincount(recent.group, recent.count, len(people)) / people
    if risen.max() < HARDLY_RISEN:
        return []
    days = scenario.supply.days
    first_day = doses[days == days[doses.any(axis=1)][0]].sum(axis=0)
    even_share = first_day.sum() * scenario.waiting / scenario.waiting.sum()
    is_served_first = first_day >= np.maximum(np.floor(even_share), 1)
    has_stalled = risen < min(HARDLY_RISEN, risen.max() / OTHERS_RISE_FASTER)
    is_short = (covered > WELL_UNDER_WAY) & (population.uptake - covered > CLEARLY_SHORT)
    return [
        Note(
            f"The plan serves {population.groups[group]} first, but they have stayed near "
            f"{covered[group]:.0%} for two weeks while others rose. If they were offered doses and "
            f"no more will come, their uptake of {population.uptake[group]:.0%} is too high: set "
            f"it to {np.floor(100 * covered[group] + 1e-9) / 100:g} in uptake, which takes a share "
            "for every group.",
            "uptake",
            Level.ALERT,
        )
        for group in np.flatnonzero(is_served_first & is_short & has_stalled)
    ]
