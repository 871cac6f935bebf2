"""study=frontier: what balance costs, and how far each strategy is from the best.

A strategy's *shortfall* is how far its benefit lies under the frontier, at its own imbalance.
`curve.py` defines the other terms.
"""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import remark
from envyvax.config.components import bundled_strategy
from envyvax.config.schema import Config
from envyvax.model.rules import FIRST_RULES
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.report.words import ROUNDING_NOISE
from envyvax.strategies.priority import Priority
from envyvax.studies import arguments
from envyvax.studies.frontier.curve import (
    BENEFIT,
    MAX_POINTS,
    best_benefit,
    check_traceable,
    imbalance_of,
    trace_frontier,
)
from envyvax.studies.study import Study

if TYPE_CHECKING:
    import pandas as pd

OTHER_STRATEGIES = ("balanced", "maximize_benefit", "minimize_benefit", "oldest_first", "random")


class Placing(NamedTuple):
    """A campaign to place against the frontier. `labels` are the first cells of its row."""

    labels: dict[str, Any]
    scenario: Scenario
    strategy: Strategy


class Frontier(Study):
    """Runs in one process: its time goes to HiGHS, which cannot run in a worker."""

    decides = frozenset({"strategy", "B"})

    def __init__(self, points: object, ages: object) -> None:
        self._points = checks.whole("study.points", points, 2, MAX_POINTS)
        self._ages = arguments.ages_label("study.ages", ages)
        self._priority = Priority.for_key("study.ages", ages)

    def scenario_of(self, config: Config) -> Scenario:
        if config.vaccines or config.given:
            raise InputError(
                "study=frontier is for one dose of one vaccine, of which nobody has had any, so it "
                "takes neither vaccines nor given.file. Leave them out, or use study=outcomes."
            )
        if config.capacity or config.capacity.daily is not None or config.stock:
            raise InputError(
                "study=frontier gives each delivery on the day that it comes, so it takes no "
                "capacity and no stock.file. Leave them out, or use study=outcomes."
            )
        return replace(super().scenario_of(config), slope=math.inf)

    def check(self, config: Config, scenario: Scenario) -> None:
        check_traceable(scenario)

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        results = _run_campaigns(self._placings(scenario))
        with stage("Tracing the frontier"):
            even_steps = trace_frontier(scenario, self._points)
            best = [best_benefit(scenario, imbalance) for imbalance in results["imbalance"]]
        shortfall = best - results[BENEFIT]
        results["shortfall"] = shortfall.mask(shortfall.abs() < ROUNDING_NOISE, 0.0)
        curve = _with_points(even_steps, results["imbalance"].tolist(), best)

        write_csv(results, folder / "results.csv")
        write_csv(curve, folder / "frontier.csv")
        if config.figures:
            from envyvax.studies.frontier.figure import draw_frontier
            from envyvax.studies.layout import Subject, write_figure

            write_figure(folder, "frontier", draw_frontier, curve, results, Subject.of(config))
        envy_free = results.iloc[0]  # at the run's own d
        return {
            "best_benefit_with_perfect_balance": float(curve[BENEFIT].iloc[0]),
            "best_benefit_with_any_imbalance": float(curve[BENEFIT].iloc[-1]),
            "benefit_of_envy_free": float(envy_free[BENEFIT]),
            "imbalance_of_envy_free": float(envy_free["imbalance"]),
            "shortfall_of_envy_free": float(envy_free["shortfall"]),
        }

    def _placings(self, scenario: Scenario) -> list[Placing]:
        """envy_free at the run's d and at inf, and then the other strategies."""
        placings = []
        for grid in sorted({scenario.grid, math.inf}):
            labels = {"strategy": "envy_free", "d": grid}
            on_grid = replace(scenario, grid=grid)
            placings.append(Placing(labels, on_grid, bundled_strategy("envy_free")))
        names = list(OTHER_STRATEGIES)
        if scenario.rules_version != FIRST_RULES:  # a study stored without nash repeats without it
            names.append("nash")
        for name in names:
            placings.append(Placing({"strategy": name}, scenario, bundled_strategy(name)))
        try:
            self._priority.adapt_scenario(scenario)
        except InputError:
            remark(
                "study.ages",
                f"The priority strategy is left out: these groups cannot give ages {self._ages}.",
            )
        else:
            labels = {"strategy": "priority", "ages": self._ages}
            placings.append(Placing(labels, scenario, self._priority))
        return placings


def _run_campaigns(placings: list[Placing]) -> "pd.DataFrame":
    """A row for each: `strategy`, `d`, `ages`, `imbalance` and the campaign's metrics."""
    import pandas as pd

    from envyvax.results.run import run_campaign
    from envyvax.results.yardstick import Yardstick

    rows = []
    yardstick = Yardstick(placings[-1].scenario)  # the run's own, which all but envy_free have
    batches = sum(len(placing.scenario.supply.doses) for placing in placings)
    with stage("Running the strategies", batches) as advance:
        for labels, scenario, strategy in placings:
            campaign = run_campaign(scenario, strategy, on_batch=advance, yardstick=yardstick)
            imbalance = imbalance_of(campaign.allocation.cumulative)
            row = {"strategy": None, "d": math.nan, "ages": None, **labels}
            rows.append({**row, "imbalance": imbalance, **campaign.metrics})
    return pd.DataFrame(rows)


def _with_points(
    curve: "pd.DataFrame", imbalances: list[float], benefits: list[float]
) -> "pd.DataFrame":
    """The curve with these further points, in order and without repeats.

    Straight lines between even steps alone would pass under the true curve, and so could pass
    under a strategy.
    """
    import pandas as pd

    further = pd.DataFrame({"allowed_imbalance": imbalances, BENEFIT: benefits})
    joined = pd.concat([curve, further]).sort_values("allowed_imbalance", ignore_index=True)
    is_repeat = joined["allowed_imbalance"].diff() < ROUNDING_NOISE
    return joined[~is_repeat]
