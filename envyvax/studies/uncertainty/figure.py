"""The figure of study=uncertainty: four panels for each outcome, each with a line for each plan."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report.style import MUTED, plain_ticks
from envyvax.report.words import METRIC_WORDS, shorten
from envyvax.studies.layout import Margins, legend_below, percent_ticks, titled_figure
from envyvax.studies.plan_looks import looks_of

TITLES = ("Median and 90% range", "How often best", "Regret: mean to worst", "Variance due to")
KEY_COLOURS = ("#332288", "#44AA99", "#882255", "#999933", "#88CCEE")  # no plan has these
INCHES_PER_PLAN = 0.21
INCHES_BETWEEN_OUTCOMES = 0.75
BAR_HEIGHT = 0.62
DOT_AREA = 22


def draw_uncertainty(
    summary: pd.DataFrame, sensitivity: pd.DataFrame, details: Sequence[str]
) -> Figure:
    """Draw the outcomes that `summary` holds. `details` are the parts of the subtitle."""
    looks = looks_of(summary["strategy"]).values()
    colours = [look.colour for look in looks]
    by_outcome = summary.groupby("outcome", sort=False)
    panel_height = INCHES_PER_PLAN * min(len(looks), 60)
    height = 0.9 + (panel_height + INCHES_BETWEEN_OUTCOMES) * len(by_outcome) + 0.35
    margins = Margins(left=1.55, top=0.95, bottom=1.05)
    figure = titled_figure(10.5, height, margins, "How each plan fares across the draws", *details)
    spacing = {"wspace": 0.14, "hspace": INCHES_BETWEEN_OUTCOMES / panel_height}
    grid = figure.subplots(
        len(by_outcome), 4, squeeze=False, width_ratios=(4, 2, 3, 2), gridspec_kw=spacing
    )

    heights = np.arange(len(looks))
    keys = _leading_keys(sensitivity[sensitivity["outcome"].isin(summary["outcome"])])
    for panels, (outcome, rows) in zip(grid, by_outcome, strict=True):
        spread, best, regret, variance = panels
        spread.hlines(heights, rows["low"], rows["high"], colours)
        spread.scatter(rows["median"], heights, DOT_AREA, colours, zorder=3)
        best.barh(heights, rows["share_best"], BAR_HEIGHT, color=colours)
        regret.hlines(heights, rows["mean_regret"], rows["worst_regret"], colours)
        regret.scatter(rows["mean_regret"], heights, DOT_AREA, colours, zorder=3, clip_on=False)
        _draw_variance(variance, sensitivity[sensitivity["outcome"] == outcome], keys)

        outcome_words = METRIC_WORDS[str(outcome)]
        _axis_of_counts(spread, outcome_words)
        _axis_of_shares(best, "Share of the draws")
        _axis_of_counts(regret, f"{outcome_words} above the best plan's")
        _axis_of_shares(variance, "Share")
        for axes in panels:
            axes.set(ylim=(len(looks) - 0.5, -0.5), yticks=[])
            axes.grid(axis="x")
        spread.set_yticks(heights, [look.title for look in looks])
        spread.tick_params(left=False)
    for axes, title in zip(grid[0], TITLES, strict=True):
        axes.set_title(title)
    if keys:
        legend_below(figure, variance.get_legend_handles_labels(), columns=3)
    return figure


def _axis_of_counts(axes: Axes, label: str) -> None:
    axes.set(xlabel=label, xlim=(0, None))
    axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])
    plain_ticks(axes.xaxis)


def _axis_of_shares(axes: Axes, label: str) -> None:
    axes.set(xlabel=label, xlim=(0, 1))
    axes.locator_params("x", nbins=2, steps=[1, 2, 5, 10])
    percent_ticks(axes.xaxis)


def _leading_keys(sensitivity: pd.DataFrame) -> list[str]:
    """The keys that explain most on average, as many as there are colours. None if not known."""
    means = sensitivity.groupby("key", sort=False)["share_of_variance"].mean().dropna()
    return list(means.nlargest(len(KEY_COLOURS)).index)


def _draw_variance(axes: Axes, sensitivity: pd.DataFrame, keys: list[str]) -> None:
    """A stacked bar for each plan: the share of each of `keys` in one outcome, and the rest."""
    if not keys:
        axes.text(0.5, 0.5, "Too few draws", ha="center", color=MUTED, transform=axes.transAxes)
        return
    explained = np.zeros(sensitivity["strategy"].nunique())
    heights = np.arange(len(explained))
    for key, colour in zip(keys, KEY_COLOURS, strict=False):
        rows = sensitivity[sensitivity["key"] == key]
        name = shorten(key.removeprefix("vaccines.products."), 40)
        label = f"{name}: {rows['low'].iloc[0]:g} to {rows['high'].iloc[0]:g}"
        shares = rows["share_of_variance"].to_numpy()
        axes.barh(heights, shares, BAR_HEIGHT, explained, color=colour, label=label)
        explained = explained + shares
    # An outcome that does not vary has no bar at all.
    rest = np.where(explained > 0, np.maximum(1 - explained, 0.0), 0.0)
    label = "Other keys, or several at once"
    axes.barh(heights, rest, BAR_HEIGHT, explained, color=MUTED, alpha=0.3, label=label)
