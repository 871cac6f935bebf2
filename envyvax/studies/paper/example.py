"""The campaigns behind the paper's figures of one country."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from envyvax.config.compose import revised
from envyvax.config.groups import load_country
from envyvax.config.schema import Config
from envyvax.results.campaign import Campaign
from envyvax.results.run import run_campaign
from envyvax.scenario.build import build_scenario
from envyvax.studies.paper.one_batch import batch_steps, labelled_points
from envyvax.studies.world.campaigns import UTILITIES, papers_strategy

SHOWN_STRATEGIES = ("random", "maximize_benefit", "oldest_first", "envy_free")
LABELLED_STEPS = 9  # as in the paper's Figure 1
LARGE_BATCH_SHARE = 0.2  # the usual 1% of the line would be too thin to see in Figure S1


@dataclass(frozen=True, eq=False)
class Example:
    """One country's campaigns, and what is measured on them.

    Attributes:
        place: the country's name.
        by_utility: envy_free under each utility.
        by_strategy: four strategies under the default utility.
        points, steps, convergence: the tables of Figures 1, S1 and S2.
    """

    place: str
    by_utility: Mapping[str, Campaign]
    by_strategy: Mapping[str, Campaign]
    points: pd.DataFrame
    steps: pd.DataFrame
    convergence: pd.DataFrame

    @property
    def doses(self) -> dict[str, pd.DataFrame]:
        """envy_free's doses by batch and group, for each utility."""
        return {utility: campaign.doses for utility, campaign in self.by_utility.items()}


def run_example(code: str, config: Config, grids: Sequence[int]) -> Example:
    """Run the country with this code. `grids` are the finite values of d in Figure S2."""
    envy_free = papers_strategy("envy_free")
    scenarios = {}
    by_utility = {}
    for utility in UTILITIES:
        scenarios[utility] = build_scenario(revised(config, country=code, utility=utility))
        by_utility[utility] = run_campaign(scenarios[utility], envy_free)

    default = scenarios["default"]
    by_strategy = {name: run_campaign(default, papers_strategy(name)) for name in SHOWN_STRATEGIES}
    convergence = []
    for grid in (*grids, math.inf):
        campaign = run_campaign(replace(default, grid=grid), envy_free)
        convergence.append({"d": grid, **campaign.metrics})

    size = LARGE_BATCH_SHARE * math.fsum(default.population.willing)
    with_large_batches = build_scenario(revised(config, country=code, utility="default", V=size))
    return Example(
        place=load_country(code).title,
        by_utility=by_utility,
        by_strategy=by_strategy,
        points=labelled_points(default, LABELLED_STEPS),
        steps=batch_steps(with_large_batches),
        convergence=pd.DataFrame(convergence),
    )
