"""A run's PNG figures.

A *painter* draws one panel on an Axes, and returns its legend's entries. The margins around the
panels are worked out here, in inches, which takes half the time of Matplotlib's fitted layout.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from envyvax.report import panels
from envyvax.report.charts.capacity import capacity_chart
from envyvax.report.charts.chart import Chart
from envyvax.report.charts.doses import coverage_charts, stock_chart
from envyvax.report.charts.epidemic import epidemic_charts, fit_chart
from envyvax.report.style import MUTED, house_style, new_figure, save_figure
from envyvax.report.title import whom_it_is_for
from envyvax.report.words import shorten
from envyvax.results.campaign import Campaign

Painter = Callable[[Axes], panels.LegendEntries]

PANELS: dict[str, tuple[str, Callable[..., panels.LegendEntries]]] = {
    "densities": ("What a dose is worth to each counselor at the start", panels.draw_densities),
    "benefit": ("What each counselor gains from each batch", panels.draw_benefit),
    "cumulative": ("What each counselor has gained so far", panels.draw_cumulative),
    "doses": ("Who gets the doses", panels.draw_doses),
}
# In inches.
WHOLE_PANEL, HALF_PANEL, SMALL_PANEL = (4.8, 2.8), (2.9, 2.3), (1.75, 1.05)
TOP = 0.62  # holds the title and the subtitle
AXIS_MARGIN = 0.42  # holds an axis's title, beyond its ticks' labels
AXIS_TITLE_INSET = 0.23  # from the outer edge of that margin
GAP, DIGIT_WIDTH = 0.12, 0.074


@house_style()
def write_figures(folder: Path, campaign: Campaign) -> None:
    for name, figure in run_figures(campaign):
        save_figure(figure, folder, name)


def run_figures(campaign: Campaign) -> Iterator[tuple[str, Figure]]:
    """Each figure that the run has, with its file's name. Take them inside `house_style()`."""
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
    if load := capacity_chart(campaign):
        title = "Doses a day against the clinics' capacity"
        yield "capacity", _figure(_painters([load]), WHOLE_PANEL, title, subtitle)
    if outbreak := campaign.outbreak:
        disease = f"{shorten(outbreak.disease, 24)} at R0 = {outbreak.reproduction_number:.3g}"
        title = f"The epidemic of {disease}: a scenario, not a forecast"
        painters = _painters(epidemic_charts(campaign, outbreak))
        yield "epidemic", _figure(painters, HALF_PANEL, title, subtitle)
        if scenario.fit:
            painters = _painters([fit_chart(campaign, outbreak, scenario.fit)])
            title = "The model beside what was reported"
            yield "fit", _figure(painters, WHOLE_PANEL, title, subtitle)


def _painters(charts: Sequence[Chart]) -> list[Painter]:
    return [partial(panels.draw_chart, chart=chart) for chart in charts]


def _figure(
    painters: Sequence[Painter], panel: tuple[float, float], title: str, subtitle: str
) -> Figure:
    """Panels of the size `panel`, two abreast, with the first one's legend on the right.

    They are drawn first. The figure then grows around them to hold their labels and the legend.
    """
    figure = new_figure(*panel, fitted=False)
    grid = [figure.add_axes((0, 0, 1, 1)) for _ in painters]
    entries = [paint(axes) for paint, axes in zip(painters, grid, strict=True)]
    columns, rows = min(len(grid), 2), math.ceil(len(grid) / 2)
    legend = grid[columns - 1].legend(
        *entries[0], loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, labelspacing=0.3
    )

    legend_width, legend_height = (side / figure.dpi for side in legend.get_window_extent().size)
    x_labels = [label.get_window_extent() for label in grid[0].get_xticklabels()]
    digits = max(len(label.get_text()) for axes in grid for label in axes.get_yticklabels())
    y_margin = AXIS_MARGIN + digits * DIGIT_WIDTH
    x_margin = AXIS_MARGIN + max(label.height for label in x_labels) / figure.dpi
    overhang = -min(label.x0 for label in x_labels) / figure.dpi  # of a slanted label, leftwards
    left = max(y_margin, GAP + overhang)

    panel_width, panel_height = panel[0], max(panel[1], legend_height)
    column_step, row_step = panel_width + y_margin + GAP, panel_height + x_margin
    width = left + (columns - 1) * column_step + panel_width + legend_width + 2 * GAP
    height = TOP + rows * row_step
    figure.set_size_inches(width, height)
    for index, axes in enumerate(grid):
        row, column = divmod(index, 2)
        x, y = left + column * column_step, height - TOP - row * row_step - panel_height
        axes.set_position((x / width, y / height, panel_width / width, panel_height / height))
        # Left to place its own titles, each axis would measure its ticks again.
        axes.xaxis.set_label_coords(0.5, (AXIS_TITLE_INSET - x_margin) / panel_height)
        axes.yaxis.set_label_coords((AXIS_TITLE_INSET - y_margin) / panel_width, 0.5)
    return _titled(figure, left, title, subtitle)


def _small_multiples(charts: Sequence[Chart], title: str, subtitle: str) -> Figure:
    """Charts on one scale of shares, each under its own title. Only the outer axes are labelled."""
    columns = 3 if len(charts) <= 9 else 4
    panel_width, panel_height = SMALL_PANEL
    left, top = 0.6, TOP + 0.25
    column_step, row_step = panel_width + 0.3, panel_height + 0.38
    width = left + columns * column_step
    height = top + math.ceil(len(charts) / columns) * row_step + 0.5
    figure = new_figure(width, height, fitted=False)
    highest = max(chart.highest for chart in charts)
    for index, chart in enumerate(charts):
        row, column = divmod(index, columns)
        x, y = left + column * column_step, height - top - row * row_step - panel_height
        axes = figure.add_axes((x / width, y / height, panel_width / width, panel_height / height))
        entries = panels.draw_chart(axes, chart._replace(reach=highest))
        is_lowest = index + columns >= len(charts)
        axes.set(ylabel="", yticks=[0, 0.5, 1], xlabel=chart.scale.title if is_lowest else "")
        axes.tick_params(labelleft=column == 0, labelbottom=is_lowest)
        axes.set_title(shorten(chart.title, 26), size=9)
        axes.grid(axis="y")
    figure.legend(*entries, loc="lower center", ncols=len(entries.labels))
    return _titled(figure, left, title, subtitle)


def _titled(figure: Figure, left: float, title: str, subtitle: str) -> Figure:
    width, height = figure.get_size_inches()
    figure.text(left / width, 1 - 0.26 / height, title, size=10.5)
    figure.text(left / width, 1 - 0.45 / height, subtitle, size=8, color=MUTED)
    return figure
