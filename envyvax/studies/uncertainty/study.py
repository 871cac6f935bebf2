"""study=uncertainty: plans made once from the central values, run through many epidemics."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.config.components import build_strategy
from envyvax.config.schema import Config
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.strategies.envy_free import EnvyFree
from envyvax.strategies.oldest_first import OldestFirst
from envyvax.strategies.optimal import Optimal
from envyvax.strategies.priority import Priority
from envyvax.studies import arguments
from envyvax.studies.best_plans import can_search, finest_ages
from envyvax.studies.epidemic_study import MAIN_OUTCOMES, EpidemicStudy
from envyvax.studies.uncertainty.ranges import check_ranges, read_ranges, sobol_draws, usual_ranges
from envyvax.studies.variations import Variations
from envyvax.text import listing

if TYPE_CHECKING:
    import pandas as pd

MAX_DRAWS = 16_384
HEDGE_DRAWS = 8
FEW_DRAWS = 32


class Uncertainty(EpidemicStudy):
    """The run's own strategy joins the plans. If it is `optimal`, its goals are the search's."""

    decides = frozenset[str]()

    def __init__(
        self,
        vary: object,
        draws: object,
        priorities: object,
        daily_share: object,
        total_share: object,
    ) -> None:
        super().__init__(priorities, daily_share, total_share)
        self._ranges = {} if vary is None else read_ranges(vary)
        self._draws = checks.whole("study.draws", draws, 2, MAX_DRAWS)

    def unused_keys(self, config: Config) -> frozenset[str]:
        is_usual = config.choice("strategy") == "envy_free"
        return super().unused_keys(config).union(["strategy"] * is_usual)

    def check(self, config: Config, scenario: Scenario) -> None:
        """Also settles the ranges, the rules and the goals, which `run` then uses."""
        self._variations = Variations(config, scenario)
        if not self._ranges:
            self._ranges = usual_ranges(self._variations)
            spans = (f"{key} from {low:g} to {high:g}" for key, (low, high) in self._ranges.items())
            warn(f"This varies {listing(spans)}. Give ranges of your own with study.vary.")
        extremes = check_ranges(self._ranges, self._variations)
        if self._draws < FEW_DRAWS:
            warn(f"With {self._draws} draws the summary is rough. Give {FEW_DRAWS} or more.")

        self._rules: dict[str, Strategy] = {"envy_free": EnvyFree(), "oldest_first": OldestFirst()}
        for ages, priority in self.priorities(config, scenario).items():
            self._rules[f"priority {ages}"] = priority
        own, name = build_strategy(config), config.choice("strategy")
        own.adapt_scenario(scenario)
        if type(own) is Priority:
            name = f"priority {arguments.priority('strategy.ages', own.ages)[0]}"
        if type(own) is not Optimal:
            if name in ("optimal", "hedged"):
                raise InputError(f"strategy={name} has the name of the study's plan. Rename it.")
            self._rules[name], own = own, Optimal()
        self._ages = finest_ages(scenario, self._rules.values())
        searches = can_search([scenario, *extremes], self._ages, own.weights)
        self._goals = own.weights if searches else {}

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        from envyvax.studies.uncertainty.plans import best_plan, plan_by_rule, replay_plans
        from envyvax.studies.uncertainty.summary import sensitivity_table, summary_table

        assert scenario.mixing is not None
        with stage("Making the plans"):
            plans = {name: plan_by_rule(scenario, rule) for name, rule in self._rules.items()}
        if self._goals:
            further = sobol_draws(self._ranges, HEDGE_DRAWS, config.seed, stream=1)
            beliefs = {"optimal": [scenario], "hedged": [*map(self._variations.scenario, further)]}
            for name, scenarios in beliefs.items():
                label = f"Searching for the {name} plan"
                plans[name] = best_plan(label, scenarios, self._ages, self._goals)
        draws = sobol_draws(self._ranges, self._draws, config.seed)
        results = replay_plans(plans, self._variations, draws)
        outcomes = scenario.mixing.disease.outcomes
        sensitivity = sensitivity_table(results, outcomes, self._ranges)
        summary = summary_table(results, outcomes, sensitivity)
        tables = {"results": results, "summary": summary, "sensitivity": sensitivity}
        for name, table in tables.items():
            write_csv(table, folder / f"{name}.csv")

        shown = summary[summary["outcome"].isin([*MAIN_OUTCOMES, *self._goals])]
        if config.figures:
            from envyvax.studies.layout import Subject, write_figure
            from envyvax.studies.uncertainty.figure import draw_uncertainty

            aim = [f"optimal for {' and '.join(self._goals)}"] if self._goals else []
            details = *Subject.of(config).details, f"{self._draws:,} draws", *aim, "not a forecast"
            write_figure(folder, "uncertainty", draw_uncertainty, shown, sensitivity, details)
        for outcome, rows in shown.groupby("outcome", sort=False):
            warn(_verdict(rows.set_index("strategy"), str(outcome)))
        return _headlines(shown)


def _verdict(rows: "pd.DataFrame", outcome: str) -> str:
    """In words, since a headline can only be a number."""
    plan = str(rows["mean_regret"].idxmin())
    share, key = rows["share_best"][plan], rows["matters_most"][plan]
    cause = f" Under it, {key} matters most." if key else ""
    return (
        f"For {outcome}, the plan of least mean regret is {plan}, which is the best in "
        f"{share:.0%} of the draws.{cause}"
    )


def _headlines(summary: "pd.DataFrame") -> dict[str, float]:
    """Of every plan but the priorities, under names that MLflow takes."""
    rows = summary[~summary["strategy"].str.startswith("priority ")].to_dict("records")
    return {
        re.sub(r"\W", "_", f"{words}_{row['outcome']}_under_{row['strategy']}"): float(row[column])
        for column, words in (("median", "median"), ("mean_regret", "mean_regret_in"))
        for row in rows
    }
