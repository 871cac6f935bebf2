"""Charts drawn on a given Axes inside `house_style()`.

A painter labels its axes and returns its legend's entries. It draws no title and no legend, so
that several panels can share one: `figure.legend(*entries)`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Polygon
from matplotlib.ticker import FuncFormatter, MaxNLocator

from envyvax.basics.arrays import Floats
from envyvax.model.line import Line
from envyvax.model.mesh import graded_mesh
from envyvax.report.charts.benefits import benefit_chart, counselor_traces, cumulative_chart
from envyvax.report.charts.chart import BEFORE_THE_PLAN, Chart, Scale, Trace
from envyvax.report.charts.doses import doses_chart
from envyvax.report.charts.merging import MOST_BANDS
from envyvax.report.colours import PAST
from envyvax.report.style import counselor_dashes
from envyvax.report.words import shorten
from envyvax.results.campaign import Campaign

LONGEST_NAME = 40
MOST_MARKERS = 30
LETTER_POINTS = 5.2  # the mean width of a tick label's letter
SLANTED_LABEL_POINTS = 14


class LegendEntries(NamedTuple):
    """A legend's symbols and their labels."""

    handles: list[Artist]
    labels: list[str]


def draw_chart(axes: Axes, chart: Chart, marked: bool = False) -> LegendEntries:
    """Draw any chart. With `marked`, a line of few points shows each of them."""
    lines = [trace for trace in chart.traces if trace.dashes is not None]
    top = chart.highest * (1.05 if lines else 1)
    areas = chart.strip_under(top)
    areas += [trace for trace in chart.traces if trace.dashes is None]
    handles = _draw_areas(axes, areas) + _draw_lines(axes, lines, marked)
    labels = [shorten(trace.label, LONGEST_NAME) for trace in (*areas, *lines)]
    scale = chart.scale
    if scale.past is not None:
        handles.append(axes.axvspan(scale.start, scale.past, color=PAST, linewidth=0, zorder=0))
        labels.append(BEFORE_THE_PLAN)
    for tag in chart.tags:
        axes.text(tag.x, tag.y, tag.text, color=tag.colour, size=7, ha="center", va="center")
    ticks_that_fit = int(_width_in_points(axes) / (60 if scale.wide else 36))
    ticks = scale.ticks(min(max(ticks_that_fit, 2), 6))
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set(xlim=(scale.start, scale.stop), ylim=(0, top))
    axes.set(xlabel=scale.title, ylabel=chart.title)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: chart.format_value(value)))
    return LegendEntries(handles, labels)


def draw_benefit(axes: Axes, campaign: Campaign) -> LegendEntries:
    return draw_chart(axes, benefit_chart(campaign), marked=True)


def draw_cumulative(axes: Axes, campaign: Campaign) -> LegendEntries:
    return draw_chart(axes, cumulative_chart(campaign), marked=True)


def draw_doses(axes: Axes, campaign: Campaign, *, shares: bool = False) -> LegendEntries:
    """Each batch's doses by group or, with `shares`, their percentages of the batch."""
    chart = doses_chart(campaign, shares=shares)
    edges = chart.traces[0].x[::2]  # an outline has two points at each edge of a bar
    # Few bars are set apart by white lines, unless those would cut through the bands' names.
    if len(edges) <= MOST_MARKERS + 1 and not chart.tags:
        axes.vlines(edges, 0, chart.highest, color="white", linewidth=1, zorder=2)
    return draw_chart(axes, chart)


def draw_densities(axes: Axes, campaign: Campaign) -> LegendEntries:
    """Each counselor's utility density along the whole line, before the first batch."""
    scenario, mesh = campaign.scenario, graded_mesh(campaign.scenario.slope)
    groups, waiting, who = scenario.population.groups, scenario.waiting, "People who wait"
    if not (scenario.history and waiting.any()):
        waiting, who = scenario.population.willing, "Willing people"
    line = Line(groups, waiting, campaign.allocation.first_scores, mesh, 1, 0.0)

    # Each group takes a stretch of the line from 0 to 1, as wide as its share of the people.
    present = np.flatnonzero(waiting > 0)
    widths = waiting[present] / waiting.sum()
    ends = np.cumsum(widths)
    middles = ends - widths / 2
    # The density is level over each cell, so a cell gives a point at either edge.
    places, steps = np.repeat(line.edges, 2)[1:-1], np.repeat(line.density.T, 2, axis=0)
    scale = Scale(f"{who}, by group", 0, 1, lambda _: {})
    traces = counselor_traces(campaign, places, steps)
    entries = draw_chart(axes, Chart("Utility density", scale, traces))
    if len(widths) <= 2 * MOST_BANDS:
        across = axes.get_xaxis_transform()
        axes.vlines(ends[:-1], 0, 1, transform=across, color="#d8d8d8", linewidth=0.6, zorder=0)
    else:  # the risers between hundreds of steps would fill the panel with ink
        for curve, trace in zip(axes.lines[-len(traces) :], traces, strict=True):
            curve.set_data(middles, np.interp(middles, places, trace.y))
            curve.set(linestyle="", marker="o", markersize=2)
    _name_groups(axes, middles, [groups[group] for group in present])
    return entries


def _draw_lines(axes: Axes, traces: Sequence[Trace], marked: bool) -> list[Artist]:
    """Later lines are drawn thinner, so that all show where they coincide."""
    handles: list[Artist] = []
    for index, trace in enumerate(traces):
        earliness = 1 - index / max(len(traces) - 1, 1)
        handles += axes.plot(
            trace.x,
            trace.y,
            color=trace.colour,
            linestyle=counselor_dashes(trace.dashes or 0),
            linewidth=1.3 + 0.6 * earliness,
            marker="o" if marked and len(trace.x) <= MOST_MARKERS else "",
            markersize=3 + 3 * earliness,
            clip_on=False,
            in_layout=False,
        )
    return handles


def _draw_areas(axes: Axes, traces: Sequence[Trace]) -> list[Artist]:
    for trace in traces:  # add_patch would walk every vertex, for limits that are set anyway
        outline = np.column_stack([trace.x, trace.y])
        axes.add_artist(Polygon(outline, facecolor=trace.colour, linewidth=0, antialiased=False))
    return [Patch(facecolor=trace.colour) for trace in traces]


def _width_in_points(axes: Axes) -> float:
    return axes.bbox.width * 72 / axes.figure.dpi


def _name_groups(axes: Axes, middles: Floats, groups: list[str]) -> None:
    """Names lie flat where all fit. Otherwise they slant, and those with no room are left out."""
    places = middles * _width_in_points(axes)
    names = [shorten(group, 24) for group in groups]
    half_widths = np.array([len(name) + 0.5 for name in names]) * LETTER_POINTS / 2
    if np.all(np.diff(places) >= half_widths[:-1] + half_widths[1:]):
        axes.set_xticks(middles, names)
        return
    kept = [0]
    for index, place in enumerate(places):
        if place - places[kept[-1]] >= SLANTED_LABEL_POINTS:
            kept.append(index)
    slanted = [names[index] for index in kept]
    axes.set_xticks(middles[kept], slanted, rotation=55, ha="right", rotation_mode="anchor")
