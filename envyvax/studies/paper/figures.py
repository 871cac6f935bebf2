"""The paper's eleven figures, after its legends and in the house style."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report import panels
from envyvax.report.comparison import comparison_figure
from envyvax.report.style import INK, strategy_colour, strategy_marker
from envyvax.report.words import METRIC_WORDS, shorten
from envyvax.results.campaign import Campaign
from envyvax.strategies import title_of
from envyvax.studies.layout import Margins, legend_below, percent_ticks, titled_figure
from envyvax.studies.paper.example import Example
from envyvax.studies.paper.one_batch_figures import draw_batch_steps, draw_labelled_points
from envyvax.studies.paper.tables import METRIC_OF_FIGURE
from envyvax.studies.world.figure import draw_world

# Draws one campaign on one panel, and returns the entries of the legend.
DrawPanel = Callable[[Axes, Campaign], panels.LegendEntries]

DOT_SPACING = 0.13  # between the strategies' dots, as a share of a country's row
ROW_INCHES = 0.36


def figure_drawers(
    example: Example, tables: Mapping[str, pd.DataFrame]
) -> dict[str, Callable[[], Figure]]:
    """A function that draws each figure, by name.

    The order suits `run_on_all_cores`: a quick one first, since it runs alone, then the slowest.
    """
    place = example.place
    utilities = {name.capitalize(): run for name, run in example.by_utility.items()}
    strategies = {title_of(name): run for name, run in example.by_strategy.items()}
    by_utility = partial(_draw_four, utilities, (place,))
    by_strategy = partial(_draw_four, strategies, (place, "default utility"))
    dose_shares = partial(panels.draw_doses, shares=True)
    drawers: dict[str, Callable[[], Figure]] = {
        "figure_1": partial(draw_labelled_points, example.points, place),
        "figure_8": partial(draw_world, tables["figure_8"]),
        "figure_S2": partial(comparison_figure, example.convergence, ["d"]),
        "figure_2": partial(by_utility, panels.draw_densities, "What a dose is worth at the start"),
        "figure_3": partial(
            by_strategy, _draw_benefit, "What each counselor gains from each batch"
        ),
        "figure_5": partial(by_strategy, _draw_cumulative, "What each counselor has gained so far"),
        "figure_9": partial(
            by_utility, dose_shares, "Who gets the doses under the envy-free strategy"
        ),
        "figure_S1": partial(draw_batch_steps, example.steps, place),
    }
    for name, metric in METRIC_OF_FIGURE.items():
        drawers[name] = partial(draw_by_country, tables[name], metric)
    return drawers


def _draw_four(
    campaigns: Mapping[str, Campaign], details: tuple[str, ...], draw_panel: DrawPanel, title: str
) -> Figure:
    """Four campaigns, by their panels' titles, in two rows and on one vertical scale."""
    figure = titled_figure(7.2, 5.8, Margins(top=0.85, bottom=0.9), title, *details)
    grid = figure.subplots(2, 2, gridspec_kw={"wspace": 0.1, "hspace": 0.34})
    for letter, axes, (name, campaign) in zip("abcd", grid.flat, campaigns.items(), strict=True):
        entries = draw_panel(axes, campaign)
        axes.set_title(f"({letter}) {name}")
    top = max(axes.get_ylim()[1] for axes in grid.flat)
    for (row, column), axes in np.ndenumerate(grid):
        axes.set_ylim(0, top)
        if row == 0:
            axes.set_xlabel("")
        if column > 0:
            axes.set_ylabel("")
            axes.tick_params(labelleft=False)
    legend_below(figure, entries)
    return figure


def _draw_benefit(axes: Axes, campaign: Campaign) -> panels.LegendEntries:
    return _with_mean(axes, panels.draw_benefit(axes, campaign))


def _draw_cumulative(axes: Axes, campaign: Campaign) -> panels.LegendEntries:
    return _with_mean(axes, panels.draw_cumulative(axes, campaign))


def _with_mean(axes: Axes, entries: panels.LegendEntries) -> panels.LegendEntries:
    """Add the mean of the counselors' curves to the panel, and to the legend's entries."""
    x, y = np.array([line.get_data() for line in axes.lines]).mean(axis=0)
    mean = axes.plot(x, y, color=INK, linewidth=0.6)
    return panels.LegendEntries([*entries.handles, *mean], [*entries.labels, "Their mean"])


def draw_by_country(table: pd.DataFrame, metric: str) -> Figure:
    """A row for each country, in the table's order, with a dot for each strategy."""
    names = list(table["name"].unique())
    details = (
        "Default utility",
        "means over the batches",
        "random is the mean of its seeds ± one deviation",
    )
    height = 1.6 + ROW_INCHES * min(len(names), 100)
    margins = Margins(left=1.75, top=0.65, bottom=0.9)
    figure = titled_figure(7.2, height, margins, f"{METRIC_WORDS[metric]}, by country", *details)
    axes = figure.add_subplot(xlabel=METRIC_WORDS[metric])
    strategies = list(table["strategy"].unique())
    for order, name in enumerate(strategies):
        rows = table[table["strategy"] == name]
        colour = strategy_colour(name)
        offset = DOT_SPACING * (order - (len(strategies) - 1) / 2)
        heights = rows["name"].map(names.index) + offset
        values, deviation = rows[metric], rows["seed_deviation"]
        axes.plot(values, heights, strategy_marker(name), color=colour, label=title_of(name))
        if deviation.notna().any():
            axes.hlines(heights, values - deviation, values + deviation, color=colour, lw=0.9)
    for row in range(1, len(names), 2):  # shade every other country
        axes.axhspan(row - 0.5, row + 0.5, color="#f4f4f4", linewidth=0, zorder=0)
    axes.set_yticks(range(len(names)), [shorten(name, 26) for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)
    if metric.endswith("_gap"):
        axes.set_xlim(left=0)
    axes.tick_params(left=False)
    axes.grid(axis="x")
    percent_ticks(axes.xaxis)
    legend_below(figure, axes.get_legend_handles_labels())
    return figure
