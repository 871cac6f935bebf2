"""The data behind each of the paper's figures, as written to figure_1.csv and so on."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from envyvax.model.loop import first_line
from envyvax.results.campaign import Campaign
from envyvax.studies.paper.example import Example

METRIC_OF_FIGURE = {  # for the figures that have a row for each country
    "figure_4": "benefit_gap",
    "figure_6": "cumulative_gap",
    "figure_7": "mean_cumulative_benefit",
}


def figure_tables(
    example: Example, results: pd.DataFrame, draws: pd.DataFrame, selected: Mapping[str, str]
) -> dict[str, pd.DataFrame]:
    """Each figure's table, by the figure's name.

    `results` and `draws` are the tables of `run_world`. `selected` has the names, by code, of the
    countries in Figures 4, 6 and 7.
    """
    tables = {
        "figure_1": example.points,
        "figure_2": _stacked("utility", example.by_utility, _densities),
        "figure_3": _stacked("strategy", example.by_strategy, partial(_by_batch, "benefit")),
        "figure_5": _stacked("strategy", example.by_strategy, partial(_by_batch, "cumulative")),
        "figure_8": _all_areas(results, draws),
        "figure_9": _stacked("utility", example.by_utility, _dose_shares),
        "figure_S1": example.steps,
        "figure_S2": example.convergence,
    }
    for name, metric in METRIC_OF_FIGURE.items():
        tables[name] = _by_country(results, draws, selected, metric)
    return tables


def _stacked(
    column: str, campaigns: Mapping[str, Campaign], tabulate: Callable[[Campaign], pd.DataFrame]
) -> pd.DataFrame:
    """The campaigns' tables one under another, with each one's name in a first `column`."""
    tables = {name: tabulate(campaign) for name, campaign in campaigns.items()}
    return pd.concat(tables, names=[column]).reset_index(level=column).reset_index(drop=True)


def _densities(campaign: Campaign) -> pd.DataFrame:
    """A row for each cell of the first batch's line, with each counselor's density there."""
    line = first_line(campaign.scenario, campaign.allocation.first_scores)
    groups = [line.groups[group] for group in line.cell_group]
    table = pd.DataFrame({"start": line.edges[:-1], "stop": line.edges[1:], "group": groups})
    for name, density in zip(campaign.scenario.counselors.names, line.density, strict=True):
        table[f"density_{name}"] = density
    return table


def _by_batch(kind: str, campaign: Campaign) -> pd.DataFrame:
    """Each counselor's "benefit" or "cumulative" benefit in each batch, and their mean."""
    columns = [f"{kind}_{name}" for name in campaign.scenario.counselors.names]
    table = campaign.batches[["batch", *columns]].copy()
    table[f"{kind}_mean"] = table[columns].mean(axis=1)
    return table


def _dose_shares(campaign: Campaign) -> pd.DataFrame:
    """Each group's share of each batch."""
    return campaign.doses.div(campaign.doses.sum(axis=1), axis=0).reset_index()


def _all_areas(results: pd.DataFrame, draws: pd.DataFrame) -> pd.DataFrame:
    """With `random` from its first draw: a seed shared by all areas would narrow its cloud."""
    first_draws = draws[draws["draw"] == 1].assign(strategy="random")
    others = results[results["strategy"] != "random"]
    runs = pd.concat([first_draws, others], ignore_index=True)
    # The other strategies' empty cells have made the seeds floats.
    runs["seed"] = runs["seed"].map("{:.0f}".format, na_action="ignore")
    return runs[["country", "utility", "strategy", "seed", *METRIC_OF_FIGURE.values()]]


def _by_country(
    results: pd.DataFrame, draws: pd.DataFrame, selected: Mapping[str, str], metric: str
) -> pd.DataFrame:
    """One metric under the default utility. `random` is its draws' mean, with their deviation."""
    runs = pd.concat([results[results["strategy"] != "random"], draws.assign(strategy="random")])
    values = runs[runs["utility"] == "default"].groupby(["country", "strategy"])[metric]
    table = values.agg(["mean", "std"]).loc[list(selected)].reset_index()
    table.insert(1, "name", table["country"].map(selected))
    return table.rename(columns={"mean": metric, "std": "seed_deviation"})
