"""The two figures of study=outcomes, drawn from its results.csv and trade_offs.csv."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report.style import INK
from envyvax.report.words import METRIC_WORDS
from envyvax.studies.epidemic_study import MAIN_OUTCOMES
from envyvax.studies.layout import Margins, Subject, legend_below, percent_ticks, titled_figure
from envyvax.studies.plan_looks import Look, looks_of

LEGEND_COLUMNS = 5
MAX_PANEL_COLUMNS = 4
MAX_PANELS = 12
INFECTIONS_AVERTED = METRIC_WORDS["infections_averted"]
DEATHS_AVERTED = METRIC_WORDS["deaths_averted"]
CAVEAT = "a scenario, not a forecast"


class PlanCurve(NamedTuple):
    """One plan's rows of the results, and the keywords with which `Axes.plot` draws it."""

    rows: pd.DataFrame
    style: dict[str, Any]


def draw_outcomes(results: pd.DataFrame, subject: Subject) -> Figure:
    """Against R0: infections averted, deaths averted and, given optimal plans, what is attained."""
    traces = _traces(results)
    has_optimal_plans = "deaths_attained" in results
    figure = _empty_figure(4.0, len(traces), "What each plan averts", subject)
    panels = figure.subplots(1, 3 if has_optimal_plans else 2, gridspec_kw={"wspace": 0.26})
    for rows, style in traces:
        series = _shares_averted(rows)
        if has_optimal_plans:
            series.append(rows[["infections_attained", "deaths_attained"]].min(axis=1))
        for axes, shares in zip(panels, series, strict=True):
            axes.plot(rows["R0"], shares, **style)

    ends = [0, *panels[0].get_ylim(), *panels[1].get_ylim()]
    common_scale = (min(ends), max(ends))
    panels[0].set(title="(a) Infections", ylabel=INFECTIONS_AVERTED, ylim=common_scale)
    panels[1].set(title="(b) Deaths", ylabel=DEATHS_AVERTED, ylim=common_scale)
    if has_optimal_plans:
        panels[2].set(title="(c) The worse of the two", ylabel="Share of the best that is attained")
        panels[2].set_ylim(min(0, panels[2].get_ylim()[0]), 1.02)
    for axes in panels:
        axes.set_xlabel("R0")
        percent_ticks(axes.yaxis)
        axes.grid()
    legend_below(figure, panels[0].get_legend_handles_labels(), LEGEND_COLUMNS)
    return figure


def draw_trade_offs(results: pd.DataFrame, curves: pd.DataFrame, subject: Subject) -> Figure:
    """Deaths averted against infections averted: a panel for each R0, or an even choice of them."""
    all_r0 = results["R0"].unique()
    evenly_spaced = np.linspace(0, len(all_r0) - 1, MAX_PANELS).round().astype(int)
    shown_r0 = all_r0[np.unique(evenly_spaced)]
    panel_rows = math.ceil(len(shown_r0) / MAX_PANEL_COLUMNS)
    panel_columns = math.ceil(len(shown_r0) / panel_rows)
    panel_height = 2.6 if panel_columns > 2 else 4

    traces = _traces(results)
    title = "The best trade-offs, and each plan"
    figure = _empty_figure(1.4 + panel_height * panel_rows, len(traces) + 1, title, subject)
    grid = figure.add_gridspec(panel_rows, panel_columns, wspace=0.26, hspace=0.36)
    for index, r0 in enumerate(shown_r0):
        axes = figure.add_subplot(grid[index], title=f"R0 = {r0:g}")
        _draw_trade_off(axes, curves[curves["R0"] == r0], traces, r0)
        is_lowest_in_column = index + panel_columns >= len(shown_r0)
        if is_lowest_in_column:
            axes.set_xlabel(INFECTIONS_AVERTED)
        if index % panel_columns == 0:
            axes.set_ylabel(DEATHS_AVERTED)
    legend_below(figure, axes.get_legend_handles_labels(), LEGEND_COLUMNS)
    return figure


def _draw_trade_off(axes: Axes, curve: pd.DataFrame, traces: list[PlanCurve], r0: float) -> None:
    """The curve of one R0, and a point for each plan."""
    infections, deaths = _shares_averted(curve)
    axes.plot(
        infections, deaths, ".-", color=INK, linewidth=1, markersize=3, label="The best found"
    )
    for rows, style in traces:
        infections, deaths = _shares_averted(rows[rows["R0"] == r0])
        as_point = {**style, "linestyle": "", "markersize": style["markersize"] + 1.5}
        axes.plot(infections, deaths, **as_point)
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    percent_ticks(axes.xaxis)
    percent_ticks(axes.yaxis)
    axes.grid()


def _empty_figure(height: float, legend_entries: int, title: str, subject: Subject) -> Figure:
    """A figure of `height` inches, and as much more as its legend needs."""
    legend_height = 0.18 * math.ceil(legend_entries / LEGEND_COLUMNS)
    margins = Margins(top=0.9, bottom=0.65 + legend_height)
    return titled_figure(10.5, height + legend_height, margins, title, *subject.details, CAVEAT)


def _shares_averted(rows: pd.DataFrame) -> list["pd.Series[float]"]:
    """Of infections, and of deaths."""
    return [rows[f"{outcome}_averted_percent"] / 100 for outcome in MAIN_OUTCOMES]


def _traces(results: pd.DataFrame) -> list[PlanCurve]:
    names = (results["strategy"] + " " + results["ages"] + results["goals"]).str.strip()
    traces = []
    for name, look in looks_of(names).items():
        rows = results[names == name]
        style = _style(look, rows["strategy"].iloc[0], rows["goals"].iloc[0])
        traces.append(PlanCurve(rows, style))
    return traces


def _style(look: Look, strategy: str, goals: str) -> dict[str, Any]:
    """Priorities are thin and at the back, optimal plans thin and in front, and the rest bold."""
    style: dict[str, Any] = {
        "label": look.title,
        "color": look.colour,
        "marker": look.marker,
        "markersize": 4.5,
        "markerfacecolor": look.colour,
        "markeredgewidth": 0.7,
        "linestyle": "-",
        "linewidth": 1,
        "zorder": 2,
    }
    if strategy == "optimal":
        style.update(markersize=7, zorder=4)
    elif strategy != "priority":
        style.update(linewidth=2.2, zorder=3)
    if goals in MAIN_OUTCOMES:  # the best plan for one goal often lies on top of another plan
        style.update(markerfacecolor="none", linestyle=":")
    return style
