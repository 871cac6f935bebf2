"""study=uncertainty: plans made once from the central values, run through many epidemics.

The *central* values are the run's own. Beside the strategies' plans there are two optimal ones:
`optimal` is the best for the central values, and `hedged` for the mean over a few further draws.
`ranges.py` defines a draw, and `summary.py` regret.
"""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.config.components import build_strategy
from envyvax.config.schema import Config
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.strategies.optimal import Optimal
from envyvax.strategies.priority import Priority
from envyvax.studies import arguments
from envyvax.studies.best_plans import can_search, finest_ages
from envyvax.studies.epidemic_study import MAIN_OUTCOMES, EpidemicStudy, standard_strategies
from envyvax.studies.uncertainty.ranges import (
    Ranges,
    check_ranges,
    default_ranges,
    read_ranges,
    sobol_draws,
)
from envyvax.studies.uncertainty.variance import ample_draws, degree_for
from envyvax.studies.variations import Variations
from envyvax.text import counted, listing

if TYPE_CHECKING:
    import pandas as pd

    from envyvax.studies.uncertainty.plans import Plan

MAX_DRAWS = 16_384
HEDGE_DRAWS = 8
FEW_DRAWS = 32


class Design(NamedTuple):
    """What `check` settles, and `run` needs.

    Attributes:
        variations: makes the scenario of each draw.
        ranges: of the keys that vary.
        strategies: those whose plans are compared, by the plan's name.
        ages: where the optimal plans split the groups.
        goals: the weights of the optimal plans' goals. Empty where those plans are left out.
    """

    variations: Variations
    ranges: Ranges
    strategies: Mapping[str, Strategy]
    ages: tuple[float, ...]
    goals: Mapping[str, float]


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
        self._own_ranges = None if vary is None else read_ranges(vary)
        self._draws = checks.whole("study.draws", draws, 2, MAX_DRAWS)

    def unused_keys(self, config: Config) -> frozenset[str]:
        unused = super().unused_keys(config)
        is_default = config.choice("strategy") == "envy_free" and not config.strategy.get("choice")
        if is_default:  # it adds no plan
            return unused | {"strategy"}
        return unused

    def check(self, config: Config, scenario: Scenario) -> Design:
        variations = Variations(config, scenario)
        ranges = self._own_ranges or _announced(default_ranges(variations))
        extremes = check_ranges(ranges, variations)
        _note_few_draws(self._draws, len(ranges))

        strategies = standard_strategies(scenario)
        for label, priority in self.priorities(config, scenario).items():
            strategies[f"priority {label}"] = priority
        own = build_strategy(config)
        own.adapt_scenario(scenario)
        if type(own) is Optimal:
            goals = own.weights
        else:
            goals = Optimal().weights
            strategies[_plan_name(config, own)] = own
        ages = finest_ages(scenario, strategies.values())
        if not can_search([scenario, *extremes], ages, goals):
            goals = {}
        return Design(variations, ranges, strategies, ages, goals)

    def run(
        self, config: Config, scenario: Scenario, folder: Path, design: Design | None = None
    ) -> dict[str, float]:
        """Without a `design`, it checks first."""
        from envyvax.studies.uncertainty.plans import replay_plans
        from envyvax.studies.uncertainty.summary import sensitivity_table, summary_table

        assert scenario.mixing is not None
        design = design or self.check(config, scenario)
        plans = _make_plans(design, config.seed)
        draws = sobol_draws(design.ranges, self._draws, config.seed)
        results = replay_plans(plans, design.variations, draws)
        outcomes = scenario.mixing.disease.outcomes
        sensitivity = sensitivity_table(results, outcomes, design.ranges)
        summary = summary_table(results, outcomes, sensitivity)
        write_csv(results, folder / "results.csv")
        write_csv(summary, folder / "summary.csv")
        write_csv(sensitivity, folder / "sensitivity.csv")

        shown = summary[summary["outcome"].isin([*MAIN_OUTCOMES, *design.goals])]
        if config.figures:
            from envyvax.studies.layout import Subject, write_figure
            from envyvax.studies.uncertainty.figure import draw_uncertainty

            details = [*Subject.of(config).details, f"{self._draws:,} draws"]
            if design.goals:
                details.append(f"optimal for {' and '.join(design.goals)}")
            details.append("not a forecast")
            write_figure(folder, "uncertainty", draw_uncertainty, shown, sensitivity, details)
        for outcome, rows in shown.groupby("outcome", sort=False):
            note("study", _verdict(rows.set_index("strategy"), str(outcome)))
        return _headlines(shown)


def _announced(ranges: Ranges) -> Ranges:
    """These ranges, after a note that gives them, since the user did not choose them."""
    spans = [f"{key} from {low:g} to {high:g}" for key, (low, high) in ranges.items()]
    note("study.vary", f"This varies {listing(spans)}. Give ranges of your own with study.vary.")
    return ranges


def _note_few_draws(draws: int, keys: int) -> None:
    """Say which results these draws are too few for. The more keys vary, the more are needed."""
    enough = max(ample_draws(keys), FEW_DRAWS)
    if draws >= enough:
        return
    if degree_for(draws, keys) == 0:
        harm = "the summary is rough, and the shares of variance are left empty"
    elif draws < FEW_DRAWS:
        harm = "the summary and the shares of variance are rough"
    else:
        harm = "the shares of variance are rough"
    varied = counted(keys, "key", "keys")
    note("study.draws", f"With {draws} draws for {varied}, {harm}. Give {enough} or more.")


def _plan_name(config: Config, own: Strategy) -> str:
    """The name under which the run's own strategy stands among the plans."""
    if type(own) is Priority:
        return f"priority {arguments.ages_label('strategy.ages', own.ages)}"
    name = config.choice("strategy")
    if name in ("optimal", "hedged"):
        raise InputError(f"strategy={name} has the name of the study's plan. Rename it.")
    return name


def _make_plans(design: Design, seed: int) -> dict[str, "Plan"]:
    """Each strategy's plan and the two optimal ones, by name."""
    from envyvax.studies.uncertainty.plans import best_plan, plan_of_strategy

    central = design.variations.central
    plans = {}
    with stage("Making the plans"):
        for name, strategy in design.strategies.items():
            plans[name] = plan_of_strategy(central, strategy)
    if design.goals:
        # A stream of its own, so that the hedged plan is not judged on draws that it has seen.
        hedge_draws = sobol_draws(design.ranges, HEDGE_DRAWS, seed, stream=1)
        hedges = [design.variations.scenario(draw) for draw in hedge_draws]
        for name, scenarios in ("optimal", [central]), ("hedged", hedges):
            label = f"Searching for the {name} plan"
            plans[name] = best_plan(label, scenarios, design.ages, design.goals)
    return plans


def _verdict(rows: "pd.DataFrame", outcome: str) -> str:
    """Name the plan of least mean regret, from one outcome's summary indexed by plan.

    It is a note, since a headline metric can only be a number.
    """
    plan = str(rows["mean_regret"].idxmin())
    verdict = (
        f"For {outcome}, the plan of least mean regret is {plan}, which is the best in "
        f"{rows['share_best'][plan]:.0%} of the draws."
    )
    if key := rows["matters_most"][plan]:
        verdict += f" Under it, {key} matters most."
    return verdict


def _headlines(summary: "pd.DataFrame") -> dict[str, float]:
    """The median and the mean regret of every plan but the priorities."""
    is_priority = summary["strategy"].str.startswith("priority ")
    rows = summary[~is_priority].to_dict("records")
    headlines = {}
    for column, prefix in ("median", "median"), ("mean_regret", "mean_regret_in"):
        for row in rows:
            name = f"{prefix}_{row['outcome']}_under_{row['strategy']}"
            headlines[re.sub(r"\W", "_", name)] = float(row[column])  # MLflow refuses most signs
    return headlines
