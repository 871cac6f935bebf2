"""Divide each batch so that no counselor would rather hold another's part of the line.

A batch usually has many envy-free divisions, and `strategy.choice` says which is taken:

    least_gap     the one whose worth to the counselors differs least: the paper's rule
    undominated   the same, among those that no other betters for one counselor and harms for none

Where the counselors agree, the first levels them down by giving doses to people whom none wants.
"""

import functools
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from envyvax.basics.errors import InputError
from envyvax.basics.notes import note, remark
from envyvax.model.pick import Pick
from envyvax.model.rules import FIRST_RULES
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.text import suggestion

if TYPE_CHECKING:
    from envyvax.model.line import Line

LEAST_GAP = "least_gap"
UNDOMINATED = "undominated"
CHOICES = (LEAST_GAP, UNDOMINATED)
HALF_A_PERSON = 0.5


class EnvyFree(Strategy):
    """`choice` is one of CHOICES, or None for the one that suits the scenario."""

    title = "Envy-free"
    rule = (
        "In each batch the guidelines divide the waiting people so that none would rather swap, "
        "and each gives doses to those it rates highest in its part."
    )
    reads = frozenset({"d"})
    choice: str | None = None  # for a subclass with a constructor of its own

    def __init__(self, choice: object = None) -> None:
        if choice is not None and choice not in CHOICES:
            raise InputError(
                f"strategy.choice={choice} is not known. {suggestion(str(choice), CHOICES)}"
            )
        self.choice = None if choice is None else str(choice)

    def adapt_scenario(self, scenario: Scenario) -> Scenario:
        note_too_few_groups(scenario)
        if self.choice is None and self._choice_in(scenario) != _default_choice(scenario):
            note(
                "strategy.choice",
                "This stored run repeats with strategy.choice=least_gap, which can waste doses "
                "where the guidelines agree. For a new plan, add strategy.choice=undominated.",
            )
        return scenario

    def settled_keys(self, scenario: Scenario) -> Mapping[str, object]:
        return {"choice": self._choice_in(scenario)}

    def expected_seconds(self, scenario: Scenario) -> float:
        counselors, groups = len(scenario.counselors.names), len(scenario.population.groups)
        if counselors > 2:
            search = 1e-3 * 2.5 ** (counselors - 3) * max(groups / 9, 1)
        elif math.isinf(scenario.grid):
            search = 0.0
        else:
            search = 2e-8 * scenario.grid
        return super().expected_seconds(scenario) + search * len(scenario.supply.doses)

    def prepare(self, scenario: Scenario) -> None:
        from envyvax.strategies.divisions.exact import divide_exactly
        from envyvax.strategies.divisions.grid import divide_on_grid

        counselors = len(scenario.counselors.names)
        only_undominated = self._choice_in(scenario) == UNDOMINATED
        if counselors > 2:
            from envyvax.strategies.divisions.search import DivisionSearch

            self._divide = DivisionSearch(counselors, scenario.grid, only_undominated).divide
        elif math.isinf(scenario.grid):
            self._divide = functools.partial(divide_exactly, only_undominated=only_undominated)
        else:
            self._divide = functools.partial(
                divide_on_grid, steps=int(scenario.grid), only_undominated=only_undominated
            )
        # However small, a group that the counselors rank differently can end their agreement.
        counts_whole_people = only_undominated and scenario.mode.decides_by_group
        self._least_people = HALF_A_PERSON if counts_whole_people else 0.0

    def decide(self, line: "Line") -> Pick:
        if not self._least_people:
            return line.divide(*self._divide(line))
        line = line.ignoring_groups_under(self._least_people)
        return line.divide(*self._divide(line))._replace(least_people=self._least_people)

    def _choice_in(self, scenario: Scenario) -> str:
        if self.choice in CHOICES:
            return self.choice
        return LEAST_GAP if scenario.rules_version == FIRST_RULES else _default_choice(scenario)


def _default_choice(scenario: Scenario) -> str:
    """The paper's grid keeps the paper's rule."""
    is_papers_grid = len(scenario.counselors.names) == 2 and math.isfinite(scenario.grid)
    return LEAST_GAP if is_papers_grid else UNDOMINATED


def note_too_few_groups(scenario: Scenario) -> None:
    """Say so where a strategy that serves the counselors equally has no room to choose."""
    counselors = len(scenario.counselors.names)
    if (scenario.population.willing > 0).sum() <= counselors:
        remark(
            "utility",
            f"With {counselors} counselors and no more groups than that, serving all equally "
            "generally forces doses in proportion to people. Use finer groups.",
        )
