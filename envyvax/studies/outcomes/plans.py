"""Every plan of study=outcomes in one epidemic, and the best trade-offs between its outcomes.

What a plan *attains* of an outcome is what it averts, as a share of the most that any plan averts.
A *trade-off* is the best plan for one weight on infections, with the rest on deaths: a weight
of 1 gives the best plan for infections, 0 the best for deaths, and a half the fairest to both.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats
from envyvax.model.outcomes import DEATHS_AVERTED
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.report.words import ROUNDING_NOISE
from envyvax.results.campaign import Campaign
from envyvax.results.run import run_campaign
from envyvax.results.yardstick import Yardstick
from envyvax.strategies.optimum.starts import unscored
from envyvax.studies.best_plans import finest_ages
from envyvax.studies.epidemic_study import MAIN_OUTCOMES, standard_strategies
from envyvax.studies.plan_search import PlanSearch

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


class Candidate(NamedTuple):
    """A plan that may be the best for some weight, with the outcomes of its doses as booked."""

    strategy: Strategy
    outcomes: dict[str, float]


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
    standard = standard_strategies(scenario)
    contenders = [Contender("envy_free", standard.pop("envy_free"))]
    for label, strategy in priorities.items():
        contenders.append(Contender("priority", strategy, ages=label))
    for name, strategy in standard.items():
        contenders.append(Contender(name, strategy))

    yardstick = Yardstick(scenario)
    campaigns = [run_campaign(scenario, one.strategy, yardstick=yardstick) for one in contenders]

    curve = pd.DataFrame()
    if points:
        weights = [step / (points - 1) for step in range(points)]
        candidates = _search(scenario, finest_ages(scenario, priorities.values()), weights)
        if scenario.is_booked:  # the search cannot foresee waits, so another plan may win
            for contender, campaign in zip(contenders, campaigns, strict=True):
                candidates.append(_candidate(contender.strategy, campaign))
        best, curve = _trade_offs(candidates, weights)
        for weight in (1.0, 0.0, EQUAL_WEIGHT):
            contenders.append(Contender("optimal", best[weight], goals=", ".join(_goals(weight))))
            campaigns.append(run_campaign(scenario, best[weight], yardstick=yardstick))

    results = pd.DataFrame(list(map(_result_row, contenders, campaigns)))
    if points:
        results = results.join(_attained(results))
    for table in results, curve:
        table.insert(0, "R0", scenario.mixing.disease.reproduction_number)
    return OutcomeTables(results, curve)


def _result_row(contender: Contender, campaign: Campaign) -> dict[str, object]:
    return {
        "strategy": contender.name,
        "ages": contender.ages,
        **_percents(campaign),
        **campaign.metrics,
        "unused_doses": campaign.unused_doses,
        "goals": contender.goals,
    }


def _goals(infections_weight: float) -> dict[str, float]:
    """The weight of each outcome that has any."""
    weights = {"infections": infections_weight, "deaths": 1 - infections_weight}
    return {goal: weight for goal, weight in weights.items() if weight > 0}


def _search(scenario: Scenario, ages: tuple[float, ...], weights: list[float]) -> list[Candidate]:
    """A plan for each weight on infections, with the groups split at `ages`."""
    search = PlanSearch([scenario], ages)
    candidates = []
    # From the middle outwards, since a compromise may better the plans at the ends.
    for weight in sorted(weights, key=lambda weight: abs(weight - EQUAL_WEIGHT)):
        plan = search.plan(_goals(weight))
        candidates.append(_candidate(plan, run_campaign(unscored(scenario), plan)))
    return candidates


def _candidate(strategy: Strategy, campaign: Campaign) -> Candidate:
    assert campaign.outbreak is not None
    return Candidate(strategy, _percents(campaign) | campaign.outbreak.metrics)


def _trade_offs(
    candidates: list[Candidate], weights: list[float]
) -> tuple[dict[float, Strategy], pd.DataFrame]:
    """The best candidate for each weight on infections, and the table of their outcomes.

    The searches are local, so a weight's best plan may be one that was found for another weight.
    """
    outcomes = pd.DataFrame([candidate.outcomes for candidate in candidates])
    shortfalls = 1 - _attained(outcomes).to_numpy()
    chosen = {weight: _best_for_weight(shortfalls, weight) for weight in weights}
    curve = outcomes.iloc[list(chosen.values())].reset_index(drop=True)
    curve.insert(0, "infections_weight", weights)
    return {weight: candidates[index].strategy for weight, index in chosen.items()}, curve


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


def _percents(campaign: Campaign) -> dict[str, float]:
    """The percent of each main outcome that is averted, and of the deaths at other contacts."""
    assert campaign.outbreak is not None
    metrics, without_plan = campaign.outbreak.metrics, campaign.outbreak.unvaccinated.outcomes
    percents = {
        f"{outcome}_averted_percent": _percent(metrics[f"{outcome}_averted"], without_plan[outcome])
        for outcome in MAIN_OUTCOMES
    }
    for other, deaths in campaign.outbreak.other_contacts.items():
        name = other.name_of(f"{DEATHS_AVERTED}_percent")
        percents[name] = _percent(deaths.averted, deaths.without_plan)
    return percents


def _percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0
