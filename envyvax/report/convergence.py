"""How the paper's three metrics settle as the grid gets finer, as in its Figure S2."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from envyvax.report import style
from envyvax.report.metric_axes import metric_ticks, metric_title, number_axis
from envyvax.report.sweep_layout import SweepLayout

PAPER_METRICS = ("benefit_gap", "cumulative_gap", "mean_cumulative_benefit")
MEDIAN_COLOUR = "#E69F00"


def shows_convergence(layout: SweepLayout) -> bool:
    """Whether the sweep is over `d` alone, and has the paper's metrics."""
    alone = not (layout.colour or layout.facets or layout.pooled)
    return layout.number == "d" and alone and set(PAPER_METRICS) <= set(layout.metrics)


def convergence_figure(results: pd.DataFrame, limit: Mapping[str, float]) -> Figure:
    """A panel for each metric against `d`, with its median over the grids and its exact `limit`.

    A row of `results` with d=inf takes the place of `limit`.
    """
    exact = results["d"] == math.inf
    grids = results[~exact].sort_values("d")
    if exact.any():
        limit = {name: float(results.loc[exact, name].median()) for name in PAPER_METRICS}
    figure = style.new_figure(10, 3.2)
    colour = style.strategy_colour("envy_free")
    for axes, letter, name in zip(figure.subplots(1, 3), "abc", PAPER_METRICS, strict=True):
        places = number_axis(axes, grids["d"], "d", always_log=True)
        size = 4 if len(grids) <= 30 else 2
        axes.plot(places, grids[name], "o-", color=colour, lw=1, ms=size, label="On the grid")
        levels = [grids[name].median()]
        axes.axhline(levels[0], color=MEDIAN_COLOUR, zorder=1, label="Median")
        if name in limit:
            levels.append(limit[name])
            axes.axhline(levels[1], color=style.INK, ls="--", lw=1, label="Exact limit (d = ∞)")
        shown = pd.Series(np.append(grids[name], levels))
        axes.update_datalim([(places.iloc[0], level) for level in levels])
        axes.autoscale(axis="y")
        axes.set_title(f"({letter}) {metric_title(name)}")
        metric_ticks(axes, "y", name, shown)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure
