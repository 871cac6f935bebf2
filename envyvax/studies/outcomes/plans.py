"""Every plan of study=outcomes in one epidemic, and the best trade-offs between its outcomes.

What a plan *attains* of an outcome is what it averts, as a share of the most that any plan averts.
A *trade-off* is the best plan for one weight on infections, with the rest on deaths: a weight
of 1 gives the best plan for infections, 0 the best for deaths, and a half the fairest to both.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.epidemic.replay import Replay
from envyvax.model.arrays import Floats
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.report.words import ROUNDING_NOISE
from envyvax.results.run import run_campaign
from envyvax.strategies.envy_free import EnvyFree
from envyvax.strategies.oldest_first import OldestFirst
from envyvax.strategies.optimum.search import Optimiser
from envyvax.studies.best_plans import FixedPlan, finest_ages, for_search
from envyvax.studies.epidemic_study import MAIN_OUTCOMES

EQUAL_WEIGHT = 0.5


class OutcomeTables(NamedTuple):
    """One epidemic's rows of results.csv and of trade_offs.csv."""

    results: pd.DataFrame
    curve: pd.DataFrame


class Contender(NamedTuple):
    """A plan to run, with the cells that name it in results.csv."""

    name: str
    strategy: Strategy
    ages: str = ""
    goals: str = ""


def compare_plans(
    priorities: Mapping[str, Strategy], points: int, scenario: Scenario
) -> OutcomeTables:
    """Run every plan in this scenario's epidemic.

    Args:
        priorities: the priority strategies, by the label of their ages.
        points: how many trade-offs to search for. With 0 there are no optimal plans, no curve,
            and no measure of what a plan attains.
    """
    assert scenario.mixing is not None
    contenders = [Contender("envy_free", EnvyFree())]
    for label, strategy in priorities.items():
        contenders.append(Contender("priority", strategy, ages=label))
    contenders.append(Contender("oldest_first", OldestFirst()))

    curve = pd.DataFrame()
    if points:
        ages = finest_ages(scenario, priorities.values())
        plans, curve = _trade_offs(for_search(scenario, ages), points)
        for weight in (1.0, 0.0, EQUAL_WEIGHT):
            goals = ", ".join(_goals(weight))
            contenders.append(Contender("optimal", FixedPlan(plans[weight], ages), goals=goals))

    results = pd.DataFrame([_result_row(scenario, contender) for contender in contenders])
    if points:
        results = results.join(_attained(results))
    for table in results, curve:
        table.insert(0, "R0", scenario.mixing.disease.reproduction_number)
    return OutcomeTables(results, curve)


def _result_row(scenario: Scenario, contender: Contender) -> dict[str, object]:
    campaign = run_campaign(scenario, contender.strategy)
    return {
        "strategy": contender.name,
        "ages": contender.ages,
        **_with_percents(campaign.metrics),
        "unused_doses": campaign.unused_doses,
        "goals": contender.goals,
    }


def _goals(infections_weight: float) -> dict[str, float]:
    """The weight of each outcome that has any."""
    weights = {"infections": infections_weight, "deaths": 1 - infections_weight}
    return {goal: weight for goal, weight in weights.items() if weight > 0}


def _trade_offs(scenario: Scenario, points: int) -> tuple[dict[float, Floats], pd.DataFrame]:
    """The plans `doses[batch, group]` by the weight of infections, and their outcomes."""
    optimiser = Optimiser([scenario])
    replay = Replay(scenario)
    weights = [step / (points - 1) for step in range(points)]
    # From the middle outwards, since a compromise may better the plans at the ends.
    search_order = sorted(weights, key=lambda weight: abs(weight - EQUAL_WEIGHT))
    found = [optimiser.plan(_goals(weight)) for weight in search_order]
    outcomes = pd.DataFrame([_with_percents(replay.metrics(doses)) for doses in found])

    # The searches are local, so each weight takes the best plan that any of them found.
    shortfalls = 1 - _attained(outcomes).to_numpy()
    chosen = {weight: _best_for_weight(shortfalls, weight) for weight in weights}
    curve = outcomes.iloc[list(chosen.values())].reset_index(drop=True)
    curve.insert(0, "infections_weight", weights)
    return {weight: found[index] for weight, index in chosen.items()}, curve


def _best_for_weight(shortfalls: Floats, infections_weight: float) -> int:
    """The row of `shortfalls[plan, outcome]` whose greater weighted shortfall is least.

    Among rows that tie, it is the one of least total shortfall.
    """
    weighted = shortfalls * [infections_weight, 1 - infections_weight]
    return int(np.lexsort((shortfalls.sum(axis=1), weighted.max(axis=1)))[0])


def _attained(plans: pd.DataFrame) -> pd.DataFrame:
    """What each row attains of each outcome. Where no plan averts anything, all attain 1."""
    shares = pd.DataFrame(index=plans.index)
    for outcome in MAIN_OUTCOMES:
        percent = plans[f"{outcome}_averted_percent"]
        if percent.max() > 100 * ROUNDING_NOISE:
            shares[f"{outcome}_attained"] = percent / percent.max()
        else:
            shares[f"{outcome}_attained"] = 1.0
    return shares


def _with_percents(metrics: Mapping[str, float]) -> dict[str, float]:
    """The metrics, after the percent of each main outcome that is averted."""
    percents = {}
    for outcome in MAIN_OUTCOMES:
        averted = metrics[f"{outcome}_averted"]
        without_plan = metrics[outcome] + averted
        percent = 100 * averted / without_plan if without_plan else 0.0
        percents[f"{outcome}_averted_percent"] = percent
    return {**percents, **metrics}
