"""Make each plan once, and run it unchanged through every draw."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from envyvax.epidemic.replay import Replay
from envyvax.model.arrays import Floats
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.pool import run_on_all_cores
from envyvax.process.progress import stage
from envyvax.results.run import run_campaign
from envyvax.strategies.optimum.search import Optimiser
from envyvax.studies.best_plans import for_search
from envyvax.studies.uncertainty.ranges import Draw
from envyvax.studies.variations import Variations


class Plan(NamedTuple):
    """First doses by batch and group, where the run's groups are split at `ages`."""

    doses: Floats
    ages: frozenset[float]


def plan_of_strategy(scenario: Scenario, strategy: Strategy) -> Plan:
    """The plan that a strategy makes in this scenario."""
    campaign = run_campaign(scenario, strategy)
    return Plan(campaign.allocation.doses, _group_starts(campaign.scenario))


def best_plan(
    label: str, scenarios: Sequence[Scenario], ages: tuple[float, ...], goals: Mapping[str, float]
) -> Plan:
    """The optimal plan for the mean outcomes over `scenarios`. `label` names its progress bar."""
    split_scenarios = [for_search(scenario, ages) for scenario in scenarios]
    searches = len(goals)
    if len(goals) > 1:
        searches += 1  # for the compromise between them
    with stage(label, searches) as advance:
        doses = Optimiser(split_scenarios, advance).plan(goals)
    return Plan(doses, _group_starts(split_scenarios[0]))


def replay_plans(
    plans: Mapping[str, Plan], variations: Variations, draws: Sequence[Draw]
) -> pd.DataFrame:
    """The table of results.csv: the outcomes of each plan, by name, in each draw."""
    splits = {plan.ages: variations.central.split_at(plan.ages) for plan in plans.values()}
    tasks = [functools.partial(_outcomes_in, draw, plans, splits, variations) for draw in draws]
    outcomes = run_on_all_cores(f"Running {len(plans)} plans through each draw", tasks)
    rows = []
    for number, (draw, by_plan) in enumerate(zip(draws, outcomes, strict=True), start=1):
        for name, metrics in by_plan.items():
            rows.append({"draw": number, **draw, "strategy": name, **metrics})
    return pd.DataFrame(rows)


def _outcomes_in(
    draw: Draw,
    plans: Mapping[str, Plan],
    splits: Mapping[frozenset[float], Scenario],
    variations: Variations,
) -> dict[str, dict[str, float]]:
    """Each plan's metrics in one draw. `splits` has the central scenario for each plan's ages."""
    drawn = variations.scenario(draw)
    replays = {
        ages: Replay(replace(split, mixing=drawn.mixing, vaccines=drawn.vaccines))
        for ages, split in splits.items()
    }
    return {name: replays[plan.ages].metrics(plan.doses) for name, plan in plans.items()}


def _group_starts(scenario: Scenario) -> frozenset[float]:
    return frozenset(group.start for group in scenario.population.ages or ())
