"""A sweep's comparison figure: a panel for each metric, of curves or of dots.

Curves run along a swept number. Where there is none, each category has a row of dots.
`sweep_layout` decides which key does what. A *place* is a position along the curves' axis, or the
number of a row of dots.
"""

import math
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from envyvax.report import style
from envyvax.report.colours import CATEGORY_COLOURS
from envyvax.report.convergence import convergence_figure, shows_convergence
from envyvax.report.metric_axes import metric_ticks, metric_title, number_axis
from envyvax.report.sweep_layout import SweepLayout, lay_out
from envyvax.report.words import shorten
from envyvax.strategies import title_of

BEST_AT_ZERO = ("benefit_gap", "cumulative_gap", "max_envy")
MOST_NAMED_ROWS = 50
MOST_MARKERS = 30
CATEGORY_MARKERS = "osD^vPX*"
TITLE_LETTERS_PER_INCH, TITLE_LINE_INCHES = 10, 0.25
BARE_VALUE = r"-?[\d.]+(e[-+]\d+)?|inf|True|False"

Looks = dict[str, dict[str, Any]]
"""Matplotlib's `color`, `marker` and `label` for each value of the key shown by colour."""


@style.house_style()
def draw_comparison(
    results: pd.DataFrame,
    swept: Sequence[str],
    folder: Path,
    name: str = "comparison",
    formats: Sequence[str] = ("png",),
    limit: Mapping[str, float] | None = None,
    title: str = "",
) -> None:
    """Save `comparison_figure` in `folder`, as `name` in each of the `formats`."""
    style.save_figure(comparison_figure(results, swept, limit, title), folder, name, formats)


@style.house_style()
def comparison_figure(
    results: pd.DataFrame,
    swept: Sequence[str],
    limit: Mapping[str, float] | None = None,
    title: str = "",
) -> Figure:
    """Draw a sweep's metrics against its keys.

    Args:
        results: a row for each campaign. Every numeric column that is not swept is a metric.
        swept: the keys that were swept.
        limit: the metrics of the exact division. A sweep over `d` alone is drawn against them,
            unless it has a row with d=inf.
        title: wrapped above the panels, for which the figure grows.
    """
    figure = _untitled_figure(lay_out(results, swept), limit)
    if title:
        width, height = figure.get_size_inches()
        lines = textwrap.wrap(title, int(width * TITLE_LETTERS_PER_INCH), max_lines=3)
        figure.set_size_inches(width, height + TITLE_LINE_INCHES * len(lines))
        figure.suptitle("\n".join(lines), x=0.01, ha="left")
    return figure


def _untitled_figure(layout: SweepLayout, limit: Mapping[str, float] | None) -> Figure:
    if not layout.metrics:
        figure = style.new_figure(5, 1, fitted=False)
        figure.text(0.5, 0.5, "These jobs have no metrics to compare.", ha="center", va="center")
        return figure
    if shows_convergence(layout):
        return convergence_figure(layout.table, limit or {})
    looks = _looks(layout)
    figure = _curves(layout, layout.number, looks) if layout.number else _dots(layout, looks)
    if layout.colour:
        handles = [Line2D([], [], linestyle="", **look) for look in looks.values()]
        labels = [look["label"] for look in looks.values()]
        figure.legend(handles, labels, loc="outside right center", title=shorten(layout.colour, 30))
    if layout.pooled:
        pooled = shorten(" and ".join(layout.pooled), 60)
        figure.supxlabel(f"Median and range over {pooled}", size=8, color=style.MUTED)
    return figure


def _looks(layout: SweepLayout) -> Looks:
    """With no key shown by colour there is one look, under the name ""."""
    if layout.colour is None:
        strategies = layout.table["strategy"].unique() if "strategy" in layout.table else []
        colour = style.strategy_colour(strategies[0]) if len(strategies) == 1 else style.INK
        return {"": {"color": colour, "marker": "o"}}
    looks: Looks = {}
    for index, value in enumerate(layout.table[layout.colour].unique()):
        if layout.colour == "strategy":
            colour, marker = style.strategy_colour(value), style.strategy_marker(value)
        else:
            colour, marker = CATEGORY_COLOURS[index], CATEGORY_MARKERS[index]
        looks[value] = {"color": colour, "marker": marker, "label": _title(layout.colour, value)}
    return looks


def _title(key: str, value: str) -> str:
    return shorten(title_of(value) if key == "strategy" else value, 30)


def _titles(table: pd.DataFrame, keys: Sequence[str]) -> pd.Series:
    """What each run is called by these keys, such as "Envy-free · V=100"."""
    if not keys:
        return pd.Series("", index=table.index)
    names_by_key = []
    for key in keys:
        names = table[key].map(title_of) if key == "strategy" else table[key]
        if names.str.fullmatch(BARE_VALUE).any():  # a number alone would say nothing
            names = f"{key}=" + names
        names_by_key.append(names)
    joined = [" · ".join(parts) for parts in zip(*names_by_key, strict=True)]
    return pd.Series(joined, index=table.index)


def _spreads(
    layout: SweepLayout, runs: pd.DataFrame, places: pd.Series, metric: str
) -> dict[str, pd.DataFrame]:
    """For each colour, the metric's least, median and greatest value at each place."""
    runs = runs[np.isfinite(runs[metric])]
    colours = runs[layout.colour] if layout.colour else pd.Series("", index=runs.index)
    return {
        str(colour): values.groupby(places).agg(["min", "median", "max"])
        for colour, values in runs[metric].groupby(colours, sort=False)
    }


def _grid(figure: Figure, count: int, columns: int) -> list[Axes]:
    """`count` panels, in rows of so many `columns`."""
    grid = figure.add_gridspec(math.ceil(count / columns), columns)
    return [figure.add_subplot(grid[index]) for index in range(count)]


def _curves(layout: SweepLayout, number: str, looks: Looks) -> Figure:
    """Each metric against the key `number`. Each facet repeats the panels, on the same scales."""
    table, metrics = layout.table, layout.metrics
    facets = table.groupby(_titles(table, layout.facets), sort=False)
    columns = _columns_of_curves(len(metrics), len(facets))
    rows_per_facet = math.ceil(len(metrics) / columns)
    panels_per_facet = rows_per_facet * columns
    figure = style.new_figure(3 * columns + 1.4, 2.5 * rows_per_facet * len(facets) + 0.3)
    panels = _grid(figure, panels_per_facet * len(facets), columns)

    for index, (facet, runs) in enumerate(facets):
        own_panels = panels[index * panels_per_facet : (index + 1) * panels_per_facet]
        for axes, metric, in_first_facet in zip(own_panels, metrics, panels, strict=False):
            places = number_axis(axes, table[number], number)
            last_finite = places[np.isfinite(table[number])].max()
            for colour, spread in _spreads(layout, runs, places, metric).items():
                _draw_curve(axes, spread, looks[colour], last_finite)
            if index > 0:
                axes.sharey(in_first_facet)
            axes.set_ylabel(metric_title(metric))
            axes.set_title(shorten(str(facet), 40) if layout.facets else "", size=9)
            axes.grid(axis="y")
        for unused in own_panels[len(metrics) :]:
            unused.remove()
    for axes, metric in zip(panels, metrics, strict=False):
        metric_ticks(axes, "y", metric, table[metric], from_zero=metric in BEST_AT_ZERO)
    return figure


def _columns_of_curves(metrics: int, facets: int) -> int:
    if facets > 1 and metrics <= 5:  # one row for each facet
        return metrics
    if metrics == 4:
        return 2
    return min(metrics, 3)


def _draw_curve(axes: Axes, spread: pd.DataFrame, look: dict[str, Any], last: float) -> None:
    """A value at infinity stands beyond the `last` finite place, and no line leads to it."""
    finite, beyond = spread[spread.index <= last], spread[spread.index > last]
    unmarked: dict[str, Any] = {"marker": ""} if len(finite) > MOST_MARKERS else {}
    axes.plot(finite.index, finite["median"], **(look | unmarked))
    axes.plot(beyond.index, beyond["median"], **look)
    shade = {"color": look["color"], "alpha": 0.18}
    axes.fill_between(finite.index, finite["min"], finite["max"], linewidth=0, **shade)
    axes.vlines(beyond.index, beyond["min"], beyond["max"], linewidth=4, **shade)


def _dots(layout: SweepLayout, looks: Looks) -> Figure:
    """A row for each category. Too many to name are sorted by a metric, and only some named."""
    table, metrics = layout.table, layout.metrics
    titles = _titles(table, layout.rows)
    rows = list(titles.unique())
    crowded = len(rows) > MOST_NAMED_ROWS
    ranking = "mean_cumulative_benefit" if "mean_cumulative_benefit" in metrics else metrics[0]
    if crowded:
        rows = list(table[ranking].groupby(titles).median().sort_values(ascending=False).index)
    places = titles.map({title: place for place, title in enumerate(rows)})
    named_rows = range(0, len(rows), math.ceil(len(rows) / MOST_NAMED_ROWS))
    names = [shorten(rows[place], 48) for place in named_rows]

    if layout.rows == ["strategy"]:  # each row in its strategy's colour, with no need of a legend
        layout = layout._replace(colour="strategy")
        looks, offsets = _looks(layout), np.zeros(len(rows))
    else:  # the colours of a row stand one under another, within 0.6 of its height
        offsets = (np.arange(len(looks)) - (len(looks) - 1) / 2) * 0.6 / len(looks)
    offset_of = dict(zip(looks, offsets, strict=True))

    columns = min(len(metrics), 5)
    height = 0.9 + min(len(named_rows) * (0.22 + 0.5 * np.ptp(offsets)), 8)
    width = 2.1 * columns + 0.07 * max(map(len, names)) + 1.4
    figure = style.new_figure(width, height * math.ceil(len(metrics) / columns) + 0.2)
    for index, axes in enumerate(_grid(figure, len(metrics), columns)):
        metric = metrics[index]
        _draw_dots(axes, layout, metric, places, looks, offset_of, size=2 if crowded else 5)
        if index % columns == 0:
            axes.set_yticks(named_rows, names)
        else:
            axes.set_yticks([], [])
        if not crowded:
            for place in range(1, len(rows), 2):
                axes.axhspan(place - 0.5, place + 0.5, color="#f2f2f2", linewidth=0, zorder=0)
        axes.set_ylim(len(rows) - 0.5, -0.5)
        axes.set_title(textwrap.fill(metric_title(metric), 24), size=9)
        axes.grid(axis="x")
        metric_ticks(axes, "x", metric, table[metric], from_zero=metric in BEST_AT_ZERO)
    if crowded:
        ranked = f"Sorted by {metric_title(ranking).lower()}; one row in {named_rows.step} is named"
        figure.supylabel(ranked, size=8, color=style.MUTED)
    return figure


def _draw_dots(
    axes: Axes,
    layout: SweepLayout,
    metric: str,
    places: pd.Series,
    looks: Looks,
    offset_of: Mapping[str, float],
    size: float,
) -> None:
    """For each row and colour: a dot at the median, a line over the range, a tick for each run."""
    table = layout.table
    for colour, spread in _spreads(layout, table, places, metric).items():
        look, offset = looks[colour], offset_of[colour]
        heights = spread.index + offset
        axes.hlines(heights, spread["min"], spread["max"], color=look["color"], linewidth=1)
        axes.plot(spread["median"], heights, ls="", markersize=size, **look)
        if layout.pooled:
            runs = table[table[layout.colour] == colour] if layout.colour else table
            run_heights = places[runs.index] + offset
            axes.plot(runs[metric], run_heights, "|", color=look["color"], markersize=size)
