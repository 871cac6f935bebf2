"""How far a campaign takes each group, and when.

A person is *started* with a first dose, and *finished* with the whole course. Everything here has
the day on which a dose is given, which under capacity may be later than that of its decision.
"""

import math
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.doses import Doses
from envyvax.logistics.rounding import rounding_error
from envyvax.model.scenario import Scenario
from envyvax.results.campaign import Campaign

NEARLY_ALL = 0.99  # a smoothed line leaves a few of a favoured group until the very end
BEFORE_THE_PLAN = 0


class GroupProgress(NamedTuple):
    """One group's progress. Batches are those of `Campaign.given`, and count from 1.

    Attributes:
        doses: its whole first doses in the plan.
        before, coverage, finished: the shares of all its people, willing or not, who are started
            before the plan, started by its end, and finished by its end.
        first: the batch of its first dose in the plan, or None.
        half, nearly_all, full: the batch by which so many of its willing people are started. It is
            BEFORE_THE_PLAN if they are already, and None if they never are.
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
    """The people `started` and `finished`, `[day, group]`, by the end of each day with a dose."""

    days: Integers
    started: Floats
    finished: Floats

    def on(self, days: Integers) -> tuple[Floats, Floats]:
        """`started` and `finished` at the end of any days."""
        rows = np.searchsorted(self.days, days, side="right") - 1
        begun = (rows >= 0)[:, None]
        return self.started[rows] * begun, self.finished[rows] * begun


def has_second_doses(scenario: Scenario) -> bool:
    """Whether any product takes two doses, so that started and finished can differ."""
    return any(product.interval is not None for product in scenario.products)


def reach_by_day(campaign: Campaign) -> Reach:
    """History and plan together, in exact doses. Undated history is finished on day -1."""
    scenario, given = campaign.scenario, campaign.given
    batch, group = np.nonzero(given.doses)
    day, product = given.supply.days[batch], given.supply.products[batch]
    first = [Doses(day, product, 0 * batch, group, given.doses[batch, group])]
    second = [given.second]
    history = scenario.history
    if history and history.dated:
        first.append(history.first)
        second += [history.second, history.settled]
    takes_one = np.array([product.interval is None for product in scenario.products])
    finishing = [*(doses[takes_one[doses.product]] for doses in first), *second]
    days = np.unique(np.concatenate([[-1], *(np.unique(part.day) for part in (*first, *second))]))

    def running_total(parts: list[Doses]) -> Floats:
        people = np.zeros((len(days), given.doses.shape[1]))
        for part in parts:
            np.add.at(people, (np.searchsorted(days, part.day), part.group), part.count)
        if history and not history.dated:
            people[0] += scenario.dosed.sum(axis=0)
        return np.cumsum(people, axis=0)

    # A record may hold more first doses than people, and more second doses than first.
    started = np.minimum(running_total(first), scenario.population.people)
    return Reach(days, started, np.minimum(running_total(finishing), started))


def group_progress(campaign: Campaign) -> list[GroupProgress]:
    """A row for each group. Its milestones follow the plan in whole doses."""
    population = campaign.scenario.population
    tolerance = rounding_error(population.total, len(population.groups))
    dosed = campaign.scenario.dosed.sum(axis=0).tolist()
    finished = reach_by_day(campaign).finished[-1].tolist()
    rows = []
    for index, group in enumerate(population.groups):
        people, willing = float(population.people[index]), float(population.willing[index])
        totals = np.cumsum(np.append(0, campaign.given.whole[:, index]))
        half, nearly_all, full = (
            _batch_reaching(totals, _doses_to_start(share, willing, dosed[index], tolerance))
            for share in (0.5, NEARLY_ALL, 1)
        )
        progress = GroupProgress(
            group=group,
            people=people,
            willing=willing,
            doses=int(totals[-1]),
            before=_share(dosed[index], people),
            coverage=campaign.coverage[group],
            finished=_share(finished[index], people),
            first=_batch_reaching(totals, 1),
            half=half,
            nearly_all=nearly_all,
            full=full,
        )
        rows.append(progress)
    return rows


def _doses_to_start(share: float, willing: float, dosed: float, tolerance: float) -> int:
    """The plan's whole doses with which this share of the willing is started; 0 or less if it is.

    The last fraction of a person needs no dose. A group that has had none needs at least one.
    """
    everyone = math.floor(willing - dosed + tolerance)
    needed = min(math.ceil(share * willing - dosed - tolerance), everyone)
    return needed if dosed else max(needed, 1)


def _batch_reaching(totals: Integers, doses: int) -> int | None:
    """The first batch after which `totals`, which starts with the 0 before the plan, has these."""
    batch = int(np.searchsorted(totals, doses))
    return batch if batch < len(totals) else None


def _share(count: float, people: float) -> float:
    return min(count / people, 1.0) if people else 0.0
