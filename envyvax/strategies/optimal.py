"""Choose all first doses at once, for the most that can be averted in the epidemic.

The plan is the best for the run's *groups*. The epidemic has age *bands* of its own, and where
those are finer a plan for them can avert much more. So that plan is searched for too, and the run
says what it averts; `strategy.by_band=true` makes it.
"""

import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import alert, collecting_notes, note, remark
from envyvax.model.outcomes import OUTCOMES, at_other_contacts
from envyvax.model.pick import Pick
from envyvax.model.strategy import Findings, Strategy
from envyvax.text import suggestion

if TYPE_CHECKING:
    from envyvax.model.line import Line
    from envyvax.model.scenario import Scenario
    from envyvax.strategies.optimum.best import BestPlan

MAX_CELL_STEPS = 10_000_000  # the reverse pass keeps 40 bytes for each
MAX_CHOICES = 200_000
CLEARLY_MORE = 0.01  # the share more that a plan by band must avert, to be worth a warning


class Optimal(Strategy):
    """`goals` is one outcome, a list of them, or a weight for each."""

    title = "Optimal"
    rule = (
        "All first doses are chosen at once, to avert the most in the epidemic. With several "
        "goals, the one that falls furthest short of its own best plan is raised as far as can be."
    )
    reads = frozenset({"d", "seed"})  # through the other strategies' plans, which it starts from

    def __init__(self, goals: object = ("infections", "deaths"), by_band: object = False) -> None:
        self.weights = _weights(goals)
        self.by_band = checks.flag("strategy.by_band", by_band)

    @property
    def aim(self) -> str:
        """Shown beside its title, since a plan is the best only for its own goals."""
        return " and ".join(self.weights).replace("_", " ")

    @property
    def splits_at_bands(self) -> bool:
        return self.by_band

    def adapt_scenario(self, scenario: "Scenario") -> "Scenario":
        if scenario.mixing is None:
            raise InputError("strategy=optimal needs an epidemic. Add epidemic=covid19.")
        for goal in self.weights:
            if goal not in scenario.mixing.disease.outcomes:
                raise InputError(
                    f"strategy.goals names {goal}, and this epidemic does not count it. "
                    f"Give epidemic.{OUTCOMES[goal].needs} by age, or choose another goal."
                )
        if self.by_band:
            scenario = _split_at_bands(scenario)
        _check_size(scenario)
        return scenario

    def expected_seconds(self, scenario: "Scenario") -> float:
        """Of the search by band and, where that is another, of the one by group."""
        from envyvax.strategies.optimum.starts import rivals

        searches = 1 if len(self.weights) == 1 else len(self.weights) + 2
        seconds = 0.0
        for searched in {scenario, _split_at_bands(scenario)}:
            cell_steps, choices = _size(searched)
            seconds += searches * (2e-5 * cell_steps + 3e-5 * choices)
            seconds += sum(rival.expected_seconds(adapted) for rival, adapted in rivals(searched))
        return seconds

    def prepare(self, scenario: "Scenario") -> None:
        from envyvax.process import progress

        # One search for each goal, and one for their compromise.
        searches = 1 if len(self.weights) == 1 else len(self.weights) + 1
        with progress.stage("Searching for the best plan", searches) as advance:
            self._best = self._search(scenario, advance)

        with collecting_notes([]):  # they concern a plan that nobody asked for
            by_band = _split_at_bands(scenario)
        if by_band is scenario:
            return
        try:
            _check_size(by_band)
        except InputError:
            note(
                "strategy.by_band",
                "This plan is the best for its groups. One for the epidemic's finer age bands may "
                "avert more, but is past the search's limits.",
            )
            return
        with progress.stage("Searching by the epidemic's age bands", searches) as advance:
            finer = self._search(by_band, advance)
        _tell_of_finer_plan(self._best, finer, scenario.history is not None)

    def decide(self, line: "Line") -> Pick:
        return self._best.follows.decide(line)

    def findings(self) -> Findings:
        attained = self._best.attained
        metrics = {f"{goal}_attained": min(share, 1.0) for goal, share in attained.items()}
        return Findings(metrics, self._best.dose_worth)

    def _search(self, scenario: "Scenario", on_search: Callable[[], object]) -> "BestPlan":
        from envyvax.strategies.optimum.best import best_plan
        from envyvax.strategies.optimum.booked import best_booked_plan

        if scenario.is_booked:
            return best_booked_plan(scenario, self.weights, on_search)
        return best_plan(scenario, self.weights, on_search)


def _weights(goals: object) -> dict[str, float]:
    """Each goal's weight. Text such as "[infections,deaths]" is read as a list."""
    named = re.findall(r"[^][,\s]+", goals) if isinstance(goals, str) else goals
    if isinstance(named, list | tuple) and all(isinstance(goal, str) for goal in named):
        named = dict.fromkeys(named, 1.0)
    if not isinstance(named, Mapping) or not named:
        raise InputError(
            f"strategy.goals={goals} is not allowed. Give one such as deaths, a list such as "
            '[infections,deaths], or weights, as in "strategy.goals={deaths:2,infections:1}".'
        )
    for goal in named:
        if goal not in OUTCOMES:
            raise InputError(
                f"strategy.goals: {goal} is not a goal. {suggestion(str(goal), OUTCOMES)}"
            )
    return {goal: checks.positive(f"strategy.goals.{goal}", named[goal]) for goal in named}


def _split_at_bands(scenario: "Scenario") -> "Scenario":
    """The very same scenario, if no group straddles two of the epidemic's bands."""
    assert scenario.mixing is not None
    return scenario.split_at(band.start for band in scenario.mixing.bands)


def _tell_of_finer_plan(best: "BestPlan", by_band: "BestPlan", has_history: bool) -> None:
    """A warning, if the plan by band is clearly better."""
    own, finer = best.metrics, by_band.metrics
    averted = {goal: f"{goal}_averted" for goal in best.attained}
    gains = [finer[name] / own[name] - 1 for name in averted.values() if own[name] > 0]
    figures = ", and ".join(
        f"{_amount(finer[name])} {OUTCOMES[goal].title.lower()} against {_amount(own[name])}"
        + at_other_contacts(name, [finer, own], _amount)
        for goal, name in averted.items()
    )
    tell = alert if max(gains, default=0.0) > CLEARLY_MORE else remark
    caveat = (
        " That also reads given.file by band, so its figures will differ." if has_history else ""
    )
    tell(
        "strategy.by_band",
        "This plan is the best only for its groups. One for the epidemic's finer age bands averts "
        f"{figures}. To make it, add strategy.by_band=true.{caveat}",
    )


def _amount(people: float) -> str:
    return f"{people:,.0f}" if abs(people) >= 100 else f"{people:.3g}"


def _check_size(scenario: "Scenario") -> None:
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


def _size(scenario: "Scenario") -> tuple[int, int]:
    """The cells times the steps of one epidemic, and the doses that the search chooses."""
    from envyvax.epidemic.setting import Setting
    from envyvax.epidemic.timetable import batches_that_count

    choices = batches_that_count(scenario) * len(scenario.population.groups)
    return Setting(scenario).cell_steps, choices
