"""The plans of the other bundled strategies, which the search starts from and must match."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError, SolverError
from envyvax.basics.notes import collecting_notes
from envyvax.epidemic.follow import allocate
from envyvax.model.allocation import Allocation
from envyvax.model.rules import FIRST_RULES
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.strategies.balanced import Balanced
from envyvax.strategies.envy_free import EnvyFree
from envyvax.strategies.maximize_benefit import MaximizeBenefit
from envyvax.strategies.minimize_benefit import MinimizeBenefit
from envyvax.strategies.nash import Nash
from envyvax.strategies.oldest_first import OldestFirst
from envyvax.strategies.priority import Priority
from envyvax.strategies.random import Random

PRIORITIES = ("60+", "20+", "20-49", "0-19")  # those that Bubar et al. compare


def unscored(scenario: Scenario) -> Scenario:
    """For a strategy that ignores scores, since those from the epidemic are slow to work out."""
    flat = np.ones((len(scenario.counselors.names), len(scenario.population.groups)))
    return replace(scenario, counselors=replace(scenario.counselors, scores=flat))


def rivals(scenario: Scenario) -> Iterator[tuple[Strategy, Scenario]]:
    """Each strategy that can run on these groups, with the scenario as it would run it."""
    scoring = [EnvyFree(), MaximizeBenefit(), MinimizeBenefit(), Balanced()]
    if scenario.rules_version != FIRST_RULES:
        scoring.append(Nash())
    blind = [OldestFirst(), Random(), *map(Priority, PRIORITIES)]
    for strategies, basis in ((scoring, scenario), (blind, unscored(scenario))):
        for strategy in strategies:
            try:
                with collecting_notes([]):  # they concern a plan that nobody asked for
                    adapted = strategy.adapt_scenario(basis)
            except InputError:
                continue
            if adapted.population.groups == scenario.population.groups:
                yield strategy, adapted


def bundled_allocations(scenario: Scenario) -> list[Allocation]:
    """What each of the `rivals` does. One whose solver fails is left out."""
    allocations = []
    for strategy, adapted in rivals(scenario):
        with contextlib.suppress(InputError, SolverError), collecting_notes([]):
            strategy.prepare(adapted)
            allocations.append(allocate(adapted, strategy))
    return allocations


def bundled_plans(scenario: Scenario) -> list[Floats]:
    """Their doses, with a row for every batch, even one that comes after the last person."""
    plans = []
    for allocation in bundled_allocations(scenario):
        plan = np.zeros((len(scenario.supply.doses), len(scenario.population.groups)))
        plan[: len(allocation.doses)] = allocation.doses
        plans.append(plan)
    return plans
