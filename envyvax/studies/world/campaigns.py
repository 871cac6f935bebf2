"""The campaigns of the paper's Figure 8: every area, under each utility and strategy.

An *area* is a country or territory with a file in conf/country/. A *case* is one area under one
utility. A *draw* is one further run of the strategy `random`, with a seed of its own.
"""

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
from envyvax.model.strategy import Strategy
from envyvax.process.pool import run_on_all_cores
from envyvax.results.run import run_campaign
from envyvax.results.yardstick import Yardstick
from envyvax.scenario.build import build_scenario
from envyvax.strategies.envy_free import LEAST_GAP, EnvyFree

UTILITIES = ("default", "symptomatology", "transmissibility", "concentrated")
STRATEGIES = ("minimize_benefit", "maximize_benefit", "oldest_first", "random", "envy_free")

Row = dict[str, object]


class WorldTables(NamedTuple):
    """`results` has a row for each case and strategy, and `draws` one for each case and draw."""

    results: pd.DataFrame
    draws: pd.DataFrame


def run_world(codes: Sequence[str], config: Config, draws: int = 0) -> WorldTables:
    """Run the areas with these codes, with so many `draws` in each case.

    Each row of the results is what a single run with this config and the paper's rule gives.
    """
    campaigns = len(codes) * len(UTILITIES) * (len(STRATEGIES) + draws)
    areas = run_on_all_cores(
        f"Running {campaigns:,} campaigns, area by area",
        [functools.partial(_run_area, code, config, draws) for code in codes],
    )
    result_rows: list[Row] = []
    draw_rows: list[Row] = []
    for area_results, area_draws in areas:
        result_rows += area_results
        draw_rows += area_draws
    return WorldTables(pd.DataFrame(result_rows), pd.DataFrame(draw_rows))


def papers_strategy(name: str) -> Strategy:
    """A bundled strategy as the paper has it: envy_free chooses by least gap, even at d=inf."""
    return EnvyFree(LEAST_GAP) if name == "envy_free" else bundled_strategy(name)


def _run_area(code: str, config: Config, draws: int) -> tuple[list[Row], list[Row]]:
    """One area's rows of the results, and of the draws."""
    strategies = {name: papers_strategy(name) for name in STRATEGIES}
    result_rows: list[Row] = []
    draw_rows: list[Row] = []
    for utility in UTILITIES:
        scenario = build_scenario(revised(config, country=code, utility=utility))
        case = {"country": code, "utility": utility}
        # All run before any is measured, since two of them are the bounds of efficiency.
        yardstick = Yardstick(scenario)
        campaigns = {
            name: run_campaign(scenario, strategy, yardstick=yardstick)
            for name, strategy in strategies.items()
        }
        for name, campaign in campaigns.items():
            result_rows.append({**case, "strategy": name, **campaign.metrics})
        for draw, seed in enumerate(_seeds(config.seed, code, utility, draws), start=1):
            campaign = run_campaign(replace(scenario, seed=seed), strategies["random"])
            metrics = replace(campaign, yardstick=yardstick).metrics  # the seed moves no bound
            draw_rows.append({**case, "draw": draw, "seed": seed, **metrics})
    return result_rows, draw_rows


def _seeds(seed: int, code: str, utility: str, count: int) -> list[int]:
    """The seeds of one case's draws. Cases that shared seeds would be lucky or unlucky together."""
    entropy = [seed, preset_names("country").index(code), UTILITIES.index(utility)]
    seeds: list[int] = np.random.SeedSequence(entropy).generate_state(count).tolist()
    return seeds
