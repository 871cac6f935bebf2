"""Choose all first doses at once, for the most that can be averted in the epidemic."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.strategy import Findings, Pick, Strategy
from envyvax.text import suggestion

if TYPE_CHECKING:
    from envyvax.model.line import Line
    from envyvax.model.scenario import Scenario

NEEDS = {"infections": "", "deaths": "", "admissions": "admissions", "years_lost": "remaining_life"}
MAX_CELL_STEPS = 10_000_000  # the reverse pass keeps 40 bytes for each
MAX_CHOICES = 200_000


class Optimal(Strategy):
    """`goals` is one outcome, a list of them, or a weight for each."""

    title = "Optimal"
    rule = (
        "All first doses are chosen at once, to avert the most in the epidemic. With several "
        "goals, the one that falls furthest short of its own best plan is raised as far as can be."
    )
    reads = frozenset({"d", "seed"})  # through the other strategies' plans, which it starts from

    def __init__(self, goals: object = ("infections", "deaths")) -> None:
        self.weights = _weights(goals)

    @property
    def aim(self) -> str:
        """Shown beside its title, since a plan is the best only for its own goals."""
        return " and ".join(self.weights).replace("_", " ")

    def adapt_scenario(self, scenario: "Scenario") -> "Scenario":
        if scenario.mixing is None:
            raise InputError("strategy=optimal needs an epidemic. Add epidemic=covid19.")
        for goal in self.weights:
            if goal not in scenario.mixing.disease.outcomes:
                raise InputError(
                    f"strategy.goals names {goal}, and this epidemic does not count it. "
                    f"Give epidemic.{NEEDS[goal]} by age, or choose another goal."
                )
        cell_steps, choices = _size(scenario)
        if cell_steps > MAX_CELL_STEPS:
            raise InputError(
                f"strategy=optimal would follow {cell_steps:,} steps of age bands and doses, and "
                f"the limit is {MAX_CELL_STEPS:,}. Lower epidemic.horizon_days, or use fewer "
                "groups or products."
            )
        if choices > MAX_CHOICES:
            raise InputError(
                f"strategy=optimal would choose {choices:,} numbers, one for each batch and "
                f"group, and the limit is {MAX_CHOICES:,}. Use fewer batches or groups."
            )
        return scenario

    def expected_seconds(self, scenario: "Scenario") -> float:
        from envyvax.strategies.optimum.starts import rivals

        cell_steps, choices = _size(scenario)
        searches = 1 if len(self.weights) == 1 else len(self.weights) + 2
        starts = sum(rival.expected_seconds(adapted) for rival, adapted in rivals(scenario))
        return starts + searches * (2e-5 * cell_steps + 3e-5 * choices)

    def prepare(self, scenario: "Scenario") -> None:
        from envyvax.epidemic.follow import allocate
        from envyvax.process import progress
        from envyvax.strategies.optimum.search import Optimiser
        from envyvax.strategies.optimum.starts import unscored

        goals = list(self.weights)
        with progress.stage("Searching for the best plan", len(goals) + (len(goals) > 1)) as done:
            optimiser = Optimiser([scenario], done)
            self._plan = optimiser.plan(self.weights)
            attained = optimiser.attained(self._plan, goals)
            batches = len(allocate(unscored(scenario), self).doses)  # people may run out first
            self._findings = Findings(
                {f"{goal}_attained": min(share, 1.0) for goal, share in attained.items()},
                {goal: optimiser.dose_worth(self._plan, goal)[:batches] for goal in goals},
            )

    def decide(self, line: "Line") -> Pick:
        return line.pick_planned(self._plan[line.batch - 1])

    def findings(self) -> Findings:
        return self._findings


def _weights(goals: object) -> dict[str, float]:
    named = re.findall(r"[^][,\s]+", goals) if isinstance(goals, str) else goals
    if isinstance(named, list | tuple) and all(isinstance(goal, str) for goal in named):
        named = dict.fromkeys(named, 1.0)
    if not isinstance(named, Mapping) or not named:
        raise InputError(
            f"strategy.goals={goals} is not allowed. Give one such as deaths, a list such as "
            '[infections,deaths], or weights, as in "strategy.goals={deaths:2,infections:1}".'
        )
    for goal in named:
        if goal not in NEEDS:
            raise InputError(
                f"strategy.goals: {goal} is not a goal. {suggestion(str(goal), NEEDS)}"
            )
    return {goal: checks.positive(f"strategy.goals.{goal}", named[goal]) for goal in named}


def _size(scenario: "Scenario") -> tuple[int, int]:
    """The cells times the steps of one epidemic, and the doses that the search chooses."""
    from envyvax.epidemic.setting import setting_of
    from envyvax.epidemic.timetable import batches_that_count

    setting = setting_of(scenario)
    choices = batches_that_count(scenario) * len(scenario.population.groups)
    return setting.steps * len(setting.system.survival), choices
