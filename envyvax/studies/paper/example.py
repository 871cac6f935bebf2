"""The campaigns behind the paper's figures of one country."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from envyvax.config.components import bundled_strategy
from envyvax.config.compose import revised
from envyvax.config.groups import load_country
from envyvax.config.schema import Config
from envyvax.results.campaign import Campaign
from envyvax.results.run import run_campaign
from envyvax.scenario.build import build_scenario
from envyvax.studies.paper.one_batch import batch_steps, labelled_points
from envyvax.studies.world.campaigns import UTILITIES

SHOWN_STRATEGIES = ("random", "maximize_benefit", "oldest_first", "envy_free")
LABELLED_STEPS = 9  # as in the paper's Figure 1
VISIBLE_BATCH = 0.2  # of the line; the usual 1% would be too thin to see in Figure S1


@dataclass(frozen=True, eq=False)
class Example:
    """`by_utility` is under envy_free, and the rest under the default utility.

    `points`, `steps` and `convergence` are the data of Figures 1, S1 and S2.
    """

    place: str
    by_utility: Mapping[str, Campaign]
    by_strategy: Mapping[str, Campaign]
    points: pd.DataFrame
    steps: pd.DataFrame
    convergence: pd.DataFrame

    @property
    def doses(self) -> dict[str, pd.DataFrame]:
        return {utility: campaign.doses for utility, campaign in self.by_utility.items()}


def run_example(code: str, config: Config, grids: Sequence[int]) -> Example:
    configs = {name: revised(config, country=code, utility=name) for name in UTILITIES}
    scenarios = {name: build_scenario(one) for name, one in configs.items()}
    default, envy_free = scenarios["default"], bundled_strategy("envy_free")
    convergence = [
        {"d": grid, **run_campaign(replace(default, grid=grid), envy_free).metrics}
        for grid in (*grids, math.inf)
    ]
    large_batch = VISIBLE_BATCH * math.fsum(default.population.willing)
    return Example(
        place=load_country(code).title,
        by_utility={name: run_campaign(one, envy_free) for name, one in scenarios.items()},
        by_strategy={
            name: run_campaign(default, bundled_strategy(name)) for name in SHOWN_STRATEGIES
        },
        points=labelled_points(default, LABELLED_STEPS),
        steps=batch_steps(build_scenario(revised(configs["default"], V=large_batch))),
        convergence=pd.DataFrame(convergence),
    )
