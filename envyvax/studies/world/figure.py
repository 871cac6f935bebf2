"""The paper's Figure 8: both gaps against the mean benefit, with their distributions.

A *marginal* is the distribution of one metric over the areas, drawn along the edge of a panel.
"""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpecFromSubplotSpec, SubplotSpec

from envyvax.basics.arrays import Floats
from envyvax.report.style import strategy_colour, strategy_marker
from envyvax.report.words import METRIC_WORDS
from envyvax.strategies import title_of
from envyvax.studies.layout import Margins, percent_ticks, titled_figure

BENEFIT = "mean_cumulative_benefit"
GAPS = {"a": "cumulative_gap", "b": "benefit_gap"}  # by the letter of their row
OUTLINE_POINTS = 200
MIN_VISIBLE_HEIGHT = 0.004  # as a share of a marginal's peak
MIN_PADDING = 1e-6

Limits = tuple[float, float]


def draw_world(results: pd.DataFrame) -> Figure:
    """A column for each utility and a row for each gap; a point is one area under one strategy."""
    by_utility = results.groupby("utility", sort=False)
    seeding = "its own seed in each area" if "seed" in results else "one seed for all"
    details = (
        f"A point for each of {results['country'].nunique()} areas",
        "each distribution is drawn to its own peak",
        f"random has {seeding}",
    )
    margins = Margins(left=0.8, right=0.1, top=0.85, bottom=0.85)
    figure = titled_figure(10.5, 6.2, margins, "Balance against benefit, by utility", *details)
    grid = figure.add_gridspec(
        3, len(by_utility), height_ratios=(0.2, 1, 1), wspace=0.08, hspace=0.09
    )
    x_limits = _padded(results[BENEFIT].min(), results[BENEFIT].max())
    for column, (utility, cases) in enumerate(by_utility):
        top_cells = _panel_and_marginal(grid[0, column])
        top = figure.add_subplot(top_cells[0], xlim=x_limits, title=str(utility).capitalize())
        _draw_marginals(top, cases, BENEFIT, x_limits)
        for row, (letter, gap) in enumerate(GAPS.items(), start=1):
            cells = _panel_and_marginal(grid[row, column])
            y_limits = _padded(0, results[gap].max())
            axes = figure.add_subplot(cells[0], xlim=x_limits, ylim=y_limits)
            _draw_points(axes, cases, gap)
            is_left, is_bottom = column == 0, row == len(GAPS)
            axes.tick_params(labelleft=is_left, labelbottom=is_bottom)
            if is_left:
                axes.set_ylabel(f"({letter}) {METRIC_WORDS[gap]}")
            if is_bottom:
                axes.set_xlabel(METRIC_WORDS[BENEFIT])
            _draw_marginals(figure.add_subplot(cells[1], ylim=y_limits), cases, gap, y_limits)
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles[::-1], labels[::-1], loc="lower center", ncols=5, markerscale=2.4)
    return figure


def smoothed_histogram(sample: Floats, positions: Floats) -> Floats:
    """A Gaussian kernel estimate of `sample` at evenly spaced `positions`, with a peak of 1.

    Unlike SciPy's, it takes a constant sample. The bandwidth is 0.7 of Scott's rule.
    """
    spacing = positions[1] - positions[0]
    bandwidth = max(0.7 * sample.std() * len(sample) ** -0.2, spacing)
    heights = np.exp(-0.5 * ((positions[:, None] - sample) / bandwidth) ** 2).sum(axis=1)
    scaled: Floats = heights / heights.max()
    return scaled


def _panel_and_marginal(cell: SubplotSpec) -> GridSpecFromSubplotSpec:
    """A cell of the grid in two: a wide part, and a narrow one to its right."""
    return cell.subgridspec(1, 2, width_ratios=(5, 1), wspace=0.03)


def _padded(least: float, most: float) -> Limits:
    padding = max(0.05 * (most - least), MIN_PADDING)
    return least - padding, most + padding


def _draw_points(axes: Axes, cases: pd.DataFrame, gap: str) -> None:
    for strategy, rows in cases.groupby("strategy", sort=False):
        name = str(strategy)
        axes.plot(
            rows[BENEFIT].to_numpy(),
            rows[gap].to_numpy(),
            strategy_marker(name),
            color=strategy_colour(name),
            markersize=2.8,
            markeredgewidth=0,
            alpha=0.75,
            label=title_of(name),
        )
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    percent_ticks(axes.xaxis)
    percent_ticks(axes.yaxis)
    axes.grid()


def _draw_marginals(axes: Axes, cases: pd.DataFrame, metric: str, limits: Limits) -> None:
    """Each strategy's marginal: upright for the benefit, and on its side for a gap."""
    positions = np.linspace(*limits, OUTLINE_POINTS)
    spacing = positions[1] - positions[0]
    is_upright = metric == BENEFIT
    for strategy, sample in cases.groupby("strategy", sort=False)[metric]:
        heights = smoothed_histogram(np.asarray(sample, dtype=np.float64), positions)
        # Smoothing spreads a little below 0, where no gap can lie.
        is_shown = (heights > MIN_VISIBLE_HEIGHT) & (positions > -spacing)
        # A point of height 0 at each end closes the outline.
        along = np.pad(positions[is_shown], 1, mode="edge")
        across = np.pad(heights[is_shown], 1)
        x, y = (along, across) if is_upright else (across, along)
        colour = strategy_colour(str(strategy))
        axes.fill(x, y, facecolor=(colour, 0.3), edgecolor=colour, linewidth=0.7, clip_on=False)
    if is_upright:
        axes.set_ylim(0, 1.05)
    else:
        axes.set_xlim(0, 1.05)
    axes.set_axis_off()
