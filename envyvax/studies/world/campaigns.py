"""The campaigns of the paper's Figure 8: every area, under each utility and strategy."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.config.components import bundled_strategy
from envyvax.config.compose import revised
from envyvax.config.schema import Config
from envyvax.inputs.presets import preset_names
from envyvax.process.pool import run_on_all_cores
from envyvax.results.run import run_campaign
from envyvax.scenario.build import build_scenario

UTILITIES = ("default", "symptomatology", "transmissibility", "concentrated")
# The first two bound every campaign's efficiency. All run before any is measured, so that
# those two are not run again.
STRATEGIES = ("minimize_benefit", "maximize_benefit", "oldest_first", "random", "envy_free")

Row = dict[str, object]


class WorldTables(NamedTuple):
    """`results` has a row a campaign, and `draws` one for each further run of `random`."""

    results: pd.DataFrame
    draws: pd.DataFrame


def run_world(codes: Sequence[str], config: Config, draws: int = 0) -> WorldTables:
    """Each row of the results is what a single run with this config gives."""
    campaigns = len(codes) * len(UTILITIES) * (len(STRATEGIES) + draws)
    areas = run_on_all_cores(
        f"Running {campaigns:,} campaigns, area by area",
        [functools.partial(_run_area, code, config, draws) for code in codes],
    )
    return WorldTables(
        pd.DataFrame([row for results, _ in areas for row in results]),
        pd.DataFrame([row for _, drawn in areas for row in drawn]),
    )


def _run_area(code: str, config: Config, draws: int) -> tuple[list[Row], list[Row]]:
    strategies = {name: bundled_strategy(name) for name in STRATEGIES}
    results: list[Row] = []
    drawn: list[Row] = []
    for position, utility in enumerate(UTILITIES):
        scenario = build_scenario(revised(config, country=code, utility=utility))
        case = {"country": code, "utility": utility}
        campaigns = {name: run_campaign(scenario, rule) for name, rule in strategies.items()}
        results += [{**case, "strategy": name, **one.metrics} for name, one in campaigns.items()]
        # Cases that shared their seeds would all be lucky or unlucky together.
        entropy = [config.seed, preset_names("country").index(code), position]
        seeds = np.random.SeedSequence(entropy).generate_state(draws).tolist()
        for draw, seed in enumerate(seeds, start=1):
            campaign = run_campaign(replace(scenario, seed=seed), strategies["random"])
            metrics = replace(campaign, basis=scenario).metrics  # whose bounds are known
            drawn.append({**case, "draw": draw, "seed": seed, **metrics})
    return results, drawn
