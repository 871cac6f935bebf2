"""study=outcomes: what each strategy averts at each R0, against the best that any plan can."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.config.epidemic import MAX_R0, MIN_R0
from envyvax.config.schema import Config
from envyvax.model.outcomes import OTHER_CONTACTS
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.pool import run_on_all_cores
from envyvax.report.tables import write_csv
from envyvax.results.fewest_deaths import fewest_deaths
from envyvax.studies import arguments
from envyvax.studies.best_plans import can_search, finest_ages
from envyvax.studies.epidemic_study import MAIN_OUTCOMES, EpidemicStudy
from envyvax.studies.variations import Variations

if TYPE_CHECKING:
    import pandas as pd

MAX_POINTS = 99


class Design(NamedTuple):
    """What `check` settles, and `run` needs.

    Attributes:
        scenarios: one for each R0, from the lowest.
        priorities: the priority strategies, by the label of their ages.
        points: the trade-offs to search for. 0 where the optimal plans are left out.
    """

    scenarios: list[Scenario]
    priorities: Mapping[str, Strategy]
    points: int


class Outcomes(EpidemicStudy):
    """Every plan is made anew for each R0, so each knows the epidemic that it is judged in."""

    decides = frozenset({"strategy", "V", "T", "seed"})

    def __init__(
        self,
        R0: object,
        priorities: object,
        daily_share: object,
        total_share: object,
        points: object = 5,  # older stored studies lack it
    ) -> None:
        super().__init__(priorities, daily_share, total_share)
        self._r0_values = {_checked_r0(value) for value in arguments.as_list("study.R0", R0)}
        self._points = _checked_points(points)

    def check(self, config: Config, scenario: Scenario) -> Design:
        r0_values = sorted({_r0_of(scenario), *self._r0_values})
        variations = Variations(config, scenario)
        variations.note_effect_on_fit("study.R0", ["epidemic.R0"])
        try:
            scenarios = [variations.scenario({"epidemic.R0": r0}) for r0 in r0_values]
        except InputError as refusal:
            raise InputError(f"study.R0: {refusal}") from None
        priorities = self.priorities(config, scenario)
        ages = finest_ages(scenario, priorities.values())
        # The fastest epidemic takes the most steps, so it is the first to pass the search's limit.
        is_searched = can_search([scenarios[-1]], ages, dict.fromkeys(MAIN_OUTCOMES, 1.0))
        return Design(scenarios, priorities, self._points if is_searched else 0)

    def run(
        self, config: Config, scenario: Scenario, folder: Path, design: Design | None = None
    ) -> dict[str, float]:
        """Without a `design`, it checks first."""
        import pandas as pd

        from envyvax.studies.outcomes.plans import compare_plans

        scenarios, priorities, points = design or self.check(config, scenario)
        tasks = [functools.partial(compare_plans, priorities, points, one) for one in scenarios]
        tables = run_on_all_cores("Comparing the plans at each R0", tasks)
        results = pd.concat([table.results for table in tables])
        curves = pd.concat([table.curve for table in tables])
        write_csv(results, folder / "results.csv")
        if points:
            write_csv(curves, folder / "trade_offs.csv")
        if config.figures:
            from envyvax.studies.layout import Subject, write_figure
            from envyvax.studies.outcomes.figures import draw_outcomes, draw_trade_offs

            subject = Subject.of(config)
            write_figure(folder, "outcomes", draw_outcomes, results, subject)
            if points:
                write_figure(folder, "trade_offs", draw_trade_offs, results, curves, subject)
        own_r0 = _r0_of(scenario)
        at_own_r0 = results[results["R0"] == own_r0]
        _note_fewest_deaths(at_own_r0)
        return {"at_R0": own_r0, **_headlines(at_own_r0)}


def _r0_of(scenario: Scenario) -> float:
    """The run's own R0, or the fitted one."""
    assert scenario.mixing is not None
    return scenario.mixing.disease.reproduction_number


def _checked_r0(value: object) -> float:
    wanted = f"numbers from {MIN_R0} to {MAX_R0}"
    return checks.number("study.R0", value, lambda r0: MIN_R0 <= r0 <= MAX_R0, wanted)


def _checked_points(value: object) -> int:
    wanted = f"an odd number from 3 to {MAX_POINTS}, so that the fairest plan is the middle one"
    allowed = range(3, MAX_POINTS + 1, 2)
    return int(checks.number("study.points", value, lambda points: points in allowed, wanted))


def _note_fewest_deaths(results: "pd.DataFrame") -> None:
    """The verdict on the rows of one R0, if the epidemic is fitted."""
    plans = {}
    for _, row in results.iterrows():
        goals = row["goals"] and f"for {row['goals'].replace(', ', ' and ')}"
        plans[f"{row['strategy']} {row['ages'] or goals}".strip()] = dict(row)
    if verdict := fewest_deaths(plans):
        note("study", verdict.sentence)


def _headlines(results: "pd.DataFrame") -> dict[str, float]:
    """The metrics that are printed and recorded, from the rows of one R0."""
    rows_of = {
        "envy_free": results[results["strategy"] == "envy_free"],
        "the_best_priority": results[results["strategy"] == "priority"],
        "oldest_first": results[results["strategy"] == "oldest_first"],
    }
    named = ["envy_free", "oldest_first"]
    if "nash" in set(results["strategy"]):
        rows_of["nash"] = results[results["strategy"] == "nash"]
        named.append("nash")
    has_optimal_plans = "deaths_attained" in results
    if has_optimal_plans:
        rows_of["the_fairest_plan"] = results[results["goals"] == ", ".join(MAIN_OUTCOMES)]
        rows_of["the_best_plan"] = results

    headlines = {}
    for outcome in MAIN_OUTCOMES:
        for name, rows in rows_of.items():
            column, headline = (
                f"{outcome}_averted_percent",
                f"percent_of_{outcome}_averted_by_{name}",
            )
            headlines[headline] = float(rows[column].max())
            for other in OTHER_CONTACTS:
                if other.name_of(column) in rows:  # of the same plan, unchanged
                    best = rows.iloc[rows[column].argmax()]
                    headlines[other.name_of(headline)] = float(best[other.name_of(column)])
    if has_optimal_plans:
        for name in (*named, "the_fairest_plan"):
            worse = min(rows_of[name][f"{outcome}_attained"].item() for outcome in MAIN_OUTCOMES)
            headlines[f"percent_of_the_best_that_{name}_attains_on_both"] = 100 * worse
    return headlines
