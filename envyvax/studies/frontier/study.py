"""study=frontier: what balance costs, and how far each strategy is from the best."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from envyvax.config.components import bundled_strategy
from envyvax.config.schema import Config
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.tables import write_csv
from envyvax.report.words import ROUNDING_NOISE
from envyvax.studies import arguments
from envyvax.studies.frontier.curve import (
    BENEFIT,
    MAX_POINTS,
    best_benefit,
    check_traceable,
    trace_frontier,
)
from envyvax.studies.study import Study

RIVALS = ("balanced", "maximize_benefit", "minimize_benefit", "oldest_first", "random")

Row = dict[str, Any]


class Frontier(Study):
    """Runs in one process: its time goes to HiGHS, which the pool cannot run."""

    decides = frozenset({"strategy", "B"})

    def __init__(self, points: object, ages: object) -> None:
        self._points = checks.whole("study.points", points, 2, MAX_POINTS)
        self._ages, self._priority = arguments.priority("study.ages", ages)

    def scenario_of(self, config: Config) -> Scenario:
        if config.vaccines or config.given:
            raise InputError(
                "study=frontier is for one dose of one vaccine, of which nobody has had any, so it "
                "takes neither vaccines nor given.file. Leave them out, or use study=outcomes."
            )
        return replace(super().scenario_of(config), slope=math.inf)

    def check(self, config: Config, scenario: Scenario) -> None:
        check_traceable(scenario)

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        import pandas as pd

        from envyvax.results.run import run_campaign

        entrants, rows = self._entrants(scenario), []
        batches = len(entrants) * len(scenario.supply.doses)
        with stage("Running the strategies", batches) as advance:
            for row, strategy in entrants:
                gridded = replace(scenario, grid=row["d"]) if "d" in row else scenario
                campaign = run_campaign(gridded, strategy, on_batch=advance)
                imbalance = float(np.ptp(campaign.allocation.cumulative, axis=1).max())
                rows.append(row | {"imbalance": imbalance} | campaign.metrics)
        results = pd.DataFrame(rows)
        results.insert(2, "ages", results.pop("ages") if "ages" in results else None)

        with stage("Tracing the frontier"):
            steps = trace_frontier(scenario, self._points)
            best = [best_benefit(scenario, imbalance) for imbalance in results["imbalance"]]
        shortfall = best - results[BENEFIT]
        results["shortfall"] = shortfall.mask(shortfall.abs() < ROUNDING_NOISE, 0.0)
        # Straight lines between even steps pass under the true curve, and so under a strategy.
        above = pd.DataFrame({"allowed_imbalance": results["imbalance"], BENEFIT: best})
        curve = pd.concat([steps, above]).sort_values("allowed_imbalance", ignore_index=True)
        curve = curve[~(curve["allowed_imbalance"].diff() < ROUNDING_NOISE)]
        write_csv(results, folder / "results.csv")
        write_csv(curve, folder / "frontier.csv")
        if config.figures:
            from envyvax.studies.frontier.figure import draw_frontier
            from envyvax.studies.layout import Subject, write_figure

            write_figure(folder, "frontier", draw_frontier, curve, results, Subject.of(config))
        return {
            "best_benefit_with_perfect_balance": float(curve[BENEFIT].iloc[0]),
            "best_benefit_with_any_imbalance": float(curve[BENEFIT].iloc[-1]),
            "benefit_of_envy_free": rows[0][BENEFIT],
            "imbalance_of_envy_free": rows[0]["imbalance"],
            "shortfall_of_envy_free": float(results["shortfall"].iloc[0]),
        }

    def _entrants(self, scenario: Scenario) -> list[tuple[Row, Strategy]]:
        rows: list[Row] = [
            {"strategy": "envy_free", "d": grid} for grid in sorted({scenario.grid, math.inf})
        ]
        rows += [{"strategy": name} for name in RIVALS]
        entrants = [(row, bundled_strategy(row["strategy"])) for row in rows]
        try:
            self._priority.adapt_scenario(scenario)
        except InputError:
            warn(f"The priority strategy is left out: these groups cannot give ages {self._ages}.")
            return entrants
        return [*entrants, ({"strategy": "priority", "ages": self._ages}, self._priority)]
