"""Make each plan once, and run it unchanged through every draw."""

import functools
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats
from envyvax.epidemic.replay import Replay
from envyvax.logistics.doses import Doses
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.pool import run_on_all_cores
from envyvax.process.progress import stage
from envyvax.results.run import run_campaign
from envyvax.strategies.optimum.booked import best_booked_plan
from envyvax.strategies.optimum.starts import unscored
from envyvax.studies.best_plans import for_search
from envyvax.studies.plan_search import PlanSearch
from envyvax.studies.uncertainty.ranges import Draw
from envyvax.studies.variations import Variations


class Plan(NamedTuple):
    """First doses as they are given: `doses[batch, group]`, in the batches of `scenario`.

    Under clinics' capacity these are the days of the appointments, and not of the decisions. Where
    a grace lets second doses leave their due days, `second` has them as booked.
    """

    scenario: Scenario
    doses: Floats
    second: Doses | None = None

    @property
    def calendar(self) -> Hashable:
        """Plans with the same groups, days and products can share one set-up of the epidemic."""
        supply = self.scenario.supply
        batches = supply.days.tobytes(), supply.products.tobytes()
        return self.scenario.population.groups, batches, self.second

    def replay_in(self, drawn: Scenario) -> Replay:
        """Set up the epidemic of a draw, whose second doses may be due sooner or later."""
        scenario = replace(self.scenario, mixing=drawn.mixing, vaccines=drawn.vaccines)
        if (second := self.second) is None:
            return Replay(scenario)
        planned, varied = (
            np.array([product.interval or 0 for product in one.products])
            for one in (self.scenario, scenario)
        )
        moved = replace(second, day=second.day + (varied - planned)[second.product])
        return Replay(scenario, second_doses=moved)


def plan_of_strategy(scenario: Scenario, strategy: Strategy) -> Plan:
    """The plan that a strategy makes in this scenario."""
    campaign = run_campaign(scenario, strategy)
    given = campaign.given
    has_grace = any(product.grace_days for product in scenario.products)
    second = given.second if has_grace else None
    return Plan(replace(campaign.scenario, supply=given.supply), given.doses, second)


def best_plan(
    label: str, scenarios: Sequence[Scenario], ages: tuple[float, ...], goals: Mapping[str, float]
) -> Plan:
    """The optimal plan for the mean outcomes over `scenarios`. `label` names its progress bar."""
    searches = len(goals)
    if len(goals) > 1:
        searches += 1  # for the compromise between them
    with stage(label, searches) as advance:
        if len(scenarios) == 1 and scenarios[0].is_booked:
            # As strategy=optimal does, this weighs the search's plan against others, as booked.
            scenario = for_search(scenarios[0], ages)
            strategy = best_booked_plan(scenario, goals, advance).follows
        else:
            scenario = scenarios[0]
            strategy = PlanSearch(scenarios, ages, advance).plan(goals)
    return plan_of_strategy(unscored(scenario), strategy)


def replay_plans(
    plans: Mapping[str, Plan], variations: Variations, draws: Sequence[Draw]
) -> pd.DataFrame:
    """The table of results.csv: the outcomes of each plan, by name, in each draw."""
    tasks = [functools.partial(_outcomes_in, draw, plans, variations) for draw in draws]
    outcomes = run_on_all_cores(f"Running {len(plans)} plans through each draw", tasks)
    rows = []
    for number, (draw, by_plan) in enumerate(zip(draws, outcomes, strict=True), start=1):
        for name, metrics in by_plan.items():
            rows.append({"draw": number, **draw, "strategy": name, **metrics})
    return pd.DataFrame(rows)


def _outcomes_in(
    draw: Draw, plans: Mapping[str, Plan], variations: Variations
) -> dict[str, dict[str, float]]:
    """Each plan's metrics in one draw, by the plan's name."""
    drawn = variations.scenario(draw)
    replays: dict[Hashable, Replay] = {}
    metrics = {}
    for name, plan in plans.items():
        if plan.calendar not in replays:
            replays[plan.calendar] = plan.replay_in(drawn)
        metrics[name] = replays[plan.calendar].metrics(plan.doses)
    return metrics
