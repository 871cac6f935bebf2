"""The frontier, with every strategy placed against it."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report.style import INK, strategy_colour, strategy_marker
from envyvax.report.words import METRIC_WORDS, shorten
from envyvax.strategies import title_of
from envyvax.studies.frontier.curve import BENEFIT
from envyvax.studies.layout import Margins, Subject, legend_below, percent_ticks, titled_figure

MIN_SPAN = 0.002  # of each axis of the close-up


def draw_frontier(curve: pd.DataFrame, results: pd.DataFrame, subject: Subject) -> Figure:
    """From frontier.csv and results.csv: the whole curve, and a close-up of its balanced end."""
    margins = Margins(bottom=1.25, top=0.9)
    figure = titled_figure(8.4, 4.8, margins, "What balance costs", *subject.details, "B = inf")
    whole, close_up = figure.subplots(1, 2, width_ratios=(3, 2), gridspec_kw={"wspace": 0.22})
    for axes in whole, close_up:
        imbalances, benefits = curve["allowed_imbalance"], curve[BENEFIT]
        axes.plot(imbalances, benefits, color=INK, linewidth=1.2, label="The best possible")
        for row in results.to_dict("records"):
            _draw_strategy(axes, row)
        axes.set_xlabel("Imbalance: the greatest gap so far")
        axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
        percent_ticks(axes.xaxis)
        percent_ticks(axes.yaxis)
        axes.grid()
    whole.set(title="(a) Every strategy", ylabel=METRIC_WORDS[BENEFIT])
    close_up.set_title("(b) Close to balance")
    _zoom_to(close_up, results[results["strategy"].isin(["envy_free", "balanced"])])
    legend_below(figure, whole.get_legend_handles_labels(), columns=3)
    return figure


def _zoom_to(axes: Axes, rows: pd.DataFrame) -> None:
    """Set the limits to show these strategies, and the curve above them."""
    width = max(rows["imbalance"].max(), MIN_SPAN)
    lowest = rows[BENEFIT].min()
    highest = (rows[BENEFIT] + rows["shortfall"]).max()
    padding = 0.25 * max(highest - lowest, MIN_SPAN)
    axes.set(xlim=(-0.08 * width, 1.25 * width), ylim=(lowest - padding, highest + padding))


def _draw_strategy(axes: Axes, row: Mapping[Hashable, Any]) -> None:
    """One row of the results as a point, with a dotted line up to the curve."""
    name, imbalance, benefit = row["strategy"], row["imbalance"], row[BENEFIT]
    colour = strategy_colour(name)
    is_exact = row["d"] == math.inf
    is_often_hidden = is_exact or name == "maximize_benefit"  # under another strategy's point
    axes.plot([imbalance] * 2, [benefit, benefit + row["shortfall"]], ":", color=colour, lw=0.9)
    axes.plot(
        imbalance,
        benefit,
        strategy_marker(name),
        color=colour,
        markerfacecolor="none" if is_exact else colour,
        markersize=10 if is_often_hidden else 6,
        zorder=3,
        label=_legend_label(row),
    )


def _legend_label(row: Mapping[Hashable, Any]) -> str:
    """Such as "Envy-free, d = 100: 0.75 points below"."""
    title = title_of(row["strategy"])
    if row["strategy"] == "envy_free":
        title += f", d = {row['d']:,.0f}"
    elif row["strategy"] == "priority":
        title += f" {shorten(row['ages'], 14)}"
    points = 100 * row["shortfall"]
    if points < 0.005:
        return f"{title}: on the curve"
    return f"{title}: {points:.2f} points below"
