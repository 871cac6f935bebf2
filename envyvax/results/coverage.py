"""How far a campaign takes each group, and when."""

import math
from typing import NamedTuple

import numpy as np

from envyvax.booking.rounding import rounding_error
from envyvax.model.arrays import Floats, Integers
from envyvax.model.scenario import Scenario
from envyvax.results.campaign import Campaign

NEARLY_ALL = 0.99  # a smoothed line leaves a few of a favoured group until the very end
BEFORE_THE_PLAN = 0


class GroupProgress(NamedTuple):
    """`before`, `coverage` and `finished` are shares of all the group's people: those with a dose
    before the plan and after it, and those with the whole course at its end.

    `first` is the batch of the plan's first dose. `half`, `nearly_all` and `full` are the batches
    by which so many of the willing have one: BEFORE_THE_PLAN, or None if they never do.
    """

    group: str
    people: float
    willing: float
    doses: int
    before: float
    coverage: float
    finished: float
    first: int | None
    half: int | None
    nearly_all: int | None
    full: int | None


class Reach(NamedTuple):
    """The people of each group with a dose, and with the whole course, on each day with a dose."""

    days: Integers
    started: Floats
    finished: Floats

    def on(self, days: Integers) -> tuple[Floats, Floats]:
        """`started` and `finished` at the end of any days."""
        rows = np.searchsorted(self.days, days, side="right") - 1
        begun = (rows >= 0)[:, None]
        return self.started[rows] * begun, self.finished[rows] * begun


def has_second_doses(scenario: Scenario) -> bool:
    return any(product.interval is not None for product in scenario.products)


def reach_by_day(campaign: Campaign) -> Reach:
    """In exact doses. Undated history is complete on the day before the plan."""
    scenario, supply, doses = campaign.scenario, campaign.given.supply, campaign.given.doses
    waits = np.array([product.interval or 0 for product in scenario.products])
    last_doses = supply.days + waits[supply.products]
    history = scenario.history
    firsts, lasts = [], []
    if history and history.dated:
        single = np.array([product.interval is None for product in scenario.products])
        firsts = [history.first]
        lasts = [history.first[single[history.first.product]], history.second, history.settled]
    earlier = [np.unique(part.day) for part in (*firsts, *lasts)]
    days = np.unique(np.concatenate([[-1], supply.days, last_doses, *earlier]))
    started, finished = np.zeros((2, len(days), doses.shape[1]))
    for table, planned, parts in (started, supply.days, firsts), (finished, last_doses, lasts):
        np.add.at(table, np.searchsorted(days, planned), doses)
        for part in parts:
            np.add.at(table, (np.searchsorted(days, part.day), part.group), part.count)
        if history and not history.dated:
            table[0] += scenario.dosed.sum(axis=0)
    started = np.minimum(np.cumsum(started, axis=0), scenario.population.people)
    return Reach(days, started, np.minimum(np.cumsum(finished, axis=0), started))


def group_progress(campaign: Campaign) -> list[GroupProgress]:
    """Batches count from 1, and follow the whole-dose plan."""
    scenario, population = campaign.scenario, campaign.scenario.population
    tolerance = rounding_error(population.total, len(population.groups))
    dosed, finished = scenario.dosed.sum(axis=0), reach_by_day(campaign).finished[-1]
    rows = []
    for index, group in enumerate(population.groups):
        people, willing = float(population.people[index]), float(population.willing[index])
        totals = np.cumsum(np.append(0, campaign.given.whole[:, index]))
        everyone = math.floor(willing - dosed[index] + tolerance)
        needed = [
            min(math.ceil(share * willing - dosed[index] - tolerance), everyone)
            for share in (0.5, NEARLY_ALL, 1)
        ]
        goals = [1, *(goal if dosed[index] else max(goal, 1) for goal in needed)]
        batches = [int(at) if at < len(totals) else None for at in np.searchsorted(totals, goals)]
        before, done = (
            min(float(n[index]) / people, 1.0) if people else 0.0 for n in (dosed, finished)
        )
        shares = before, campaign.coverage[group], done
        rows.append(GroupProgress(group, people, willing, int(totals[-1]), *shares, *batches))
    return rows
