"""A run's figures. Their margins are set directly, which takes half the time of a fitted layout."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report import panels
from envyvax.report.charts.chart import Chart
from envyvax.report.charts.doses import coverage_charts, stock_chart
from envyvax.report.charts.epidemic import epidemic_charts
from envyvax.report.style import MUTED, house_style, new_figure, save_figure
from envyvax.report.title import whom_it_is_for
from envyvax.report.words import shorten
from envyvax.results.campaign import Campaign

Painter = Callable[[Axes], panels.Entries]

PANELS: dict[str, tuple[str, Callable[..., panels.Entries]]] = {
    "densities": ("What a dose is worth to each counselor at the start", panels.draw_densities),
    "benefit": ("What each counselor gains from each batch", panels.draw_benefit),
    "cumulative": ("What each counselor has gained so far", panels.draw_cumulative),
    "doses": ("Who gets the doses", panels.draw_doses),
}
# In inches.
WHOLE_PANEL, HALF_PANEL, SMALL_PANEL = (4.8, 2.8), (2.9, 2.3), (1.75, 1.05)
TOP, BESIDE_TICKS, GAP = 0.62, 0.42, 0.12
TITLE_DEPTH, DIGIT_WIDTH = 0.23, 0.074


@house_style()
def write_figures(folder: Path, campaign: Campaign) -> None:
    for name, figure in run_figures(campaign):
        save_figure(figure, folder, name)


def run_figures(campaign: Campaign) -> Iterator[tuple[str, Figure]]:
    """By file name. Take them inside `house_style()`."""
    about, scenario = campaign.about, campaign.scenario
    names = about.title, whom_it_is_for(campaign), about.utility
    subtitle = " · ".join(shorten(name, 32) for name in names)
    for name, (title, draw) in PANELS.items():
        yield name, _figure([partial(draw, campaign=campaign)], WHOLE_PANEL, title, subtitle)
    if scenario.has_schedule:
        title = "The share of each group's people who are vaccinated"
        yield "coverage", _small_multiples(coverage_charts(campaign), title, subtitle)
    if stock := stock_chart(campaign):
        yield "stock", _figure(_painters([stock]), WHOLE_PANEL, "What is left in stock", subtitle)
    if outbreak := campaign.outbreak:
        disease = f"{shorten(outbreak.disease, 24)} at R0 = {outbreak.reproduction_number:g}"
        title = f"The epidemic of {disease}: a scenario, not a forecast"
        painters = _painters(epidemic_charts(campaign, outbreak))
        yield "epidemic", _figure(painters, HALF_PANEL, title, subtitle)


def _painters(charts: Sequence[Chart]) -> list[Painter]:
    return [partial(panels.draw_chart, chart=chart) for chart in charts]


def _figure(
    painters: Sequence[Painter], panel: tuple[float, float], title: str, subtitle: str
) -> Figure:
    """Panels two abreast, and a figure grown around them to hold the legend and labels."""
    figure = new_figure(*panel, fitted=False)
    grid = [figure.add_axes((0, 0, 1, 1)) for _ in painters]
    entries, *_ = [paint(axes) for paint, axes in zip(painters, grid, strict=True)]
    columns, rows = min(len(grid), 2), math.ceil(len(grid) / 2)
    legend = grid[columns - 1].legend(
        *entries, loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, labelspacing=0.3
    )
    legend_width, legend_height = (side / figure.dpi for side in legend.get_window_extent().size)
    ticks = [label.get_window_extent() for label in grid[0].get_xticklabels()]
    digits = max(len(label.get_text()) for axes in grid for label in axes.get_yticklabels())
    beside = BESIDE_TICKS + digits * DIGIT_WIDTH
    left = max(beside, GAP - min(tick.x0 for tick in ticks) / figure.dpi)
    below = BESIDE_TICKS + max(tick.height for tick in ticks) / figure.dpi
    wide, high = panel[0], max(panel[1], legend_height)
    across, down = wide + beside + GAP, high + below
    width = left + (columns - 1) * across + wide + legend_width + 2 * GAP
    height = TOP + rows * down
    figure.set_size_inches(width, height)
    for index, axes in enumerate(grid):
        x, y = left + index % 2 * across, height - TOP - index // 2 * down - high
        axes.set_position((x / width, y / height, wide / width, high / height))
        # Left to place its own titles, each axis would measure its ticks again.
        axes.xaxis.set_label_coords(0.5, (TITLE_DEPTH - below) / high)
        axes.yaxis.set_label_coords((TITLE_DEPTH - beside) / wide, 0.5)
    return _titled(figure, left, title, subtitle)


def _small_multiples(charts: Sequence[Chart], title: str, subtitle: str) -> Figure:
    """Charts on one scale of shares, each under its own title."""
    columns = 3 if len(charts) <= 9 else 4
    wide, high = SMALL_PANEL
    left, top, across, down = 0.6, TOP + 0.25, wide + 0.3, high + 0.38
    width, height = left + columns * across, top + math.ceil(len(charts) / columns) * down + 0.5
    figure = new_figure(width, height, fitted=False)
    for index, chart in enumerate(charts):
        x, y = left + index % columns * across, height - top - index // columns * down - high
        axes = figure.add_axes((x / width, y / height, wide / width, high / height))
        entries = panels.draw_chart(axes, chart._replace(reach=max(c.highest for c in charts)))
        lowest = index + columns >= len(charts)
        axes.set(ylabel="", yticks=[0, 0.5, 1], xlabel=chart.scale.title if lowest else "")
        axes.tick_params(labelleft=not index % columns, labelbottom=lowest)
        axes.set_title(shorten(chart.title, 26), size=9)
        axes.grid(axis="y")
    figure.legend(*entries, loc="lower center", ncols=len(entries.labels))
    return _titled(figure, left, title, subtitle)


def _titled(figure: Figure, left: float, title: str, subtitle: str) -> Figure:
    width, height = figure.get_size_inches()
    figure.text(left / width, 1 - 0.26 / height, title, size=10.5)
    figure.text(left / width, 1 - 0.45 / height, subtitle, size=8, color=MUTED)
    return figure
