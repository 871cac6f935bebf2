"""Who gets the doses, how far that takes each group, and what is left in stock."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from envyvax.basics.arrays import Floats
from envyvax.report import colours
from envyvax.report.charts.chart import Chart, Tag, Trace, bars, batch_scale, day_scale, sample_days
from envyvax.report.charts.merging import MOST_POINTS, WEEK, blocks_of, merge_groups, weeks_to
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import has_second_doses, reach_by_day

MOST_BARS = 150
LETTER_WIDTH, LETTER_HEIGHT = 0.013, 0.06  # of a chart's sides


def doses_chart(campaign: Campaign, doses: Floats | None = None, shares: bool = False) -> Chart:
    """First doses stacked by group: for each batch or, where there is a schedule, each week.

    By default it shows all the plan's, on the days on which they are given. Other
    `doses[batch, group]` stand on the days of the decisions. With `shares`, each bar is 100%.
    """
    scenario, supply = campaign.scenario, campaign.scenario.supply
    if doses is None:
        supply, doses = campaign.given.supply, campaign.given.doses
    if scenario.has_schedule:
        weeks = weeks_to(int(supply.days[-1]), MOST_BARS)
        edges, by_bar = weeks.edges.astype(float), weeks.sums_at(supply.days, doses)
        scale = day_scale(supply.start, 0, int(edges[-1]))
        period = "week" if weeks.size == WEEK else f"{weeks.size // WEEK:,} weeks"
        title = f"{'First doses' if has_second_doses(scenario) else 'Doses'} in each {period}"
    else:
        blocks = blocks_of(len(doses), MOST_BARS)
        edges, by_bar = blocks.edges + 0.5, blocks.means(doses)
        scale, title = batch_scale(supply, merged=blocks.size), "Doses in each batch"
    labels, by_bar = merge_groups(scenario.population.groups, by_bar)
    tops = np.cumsum(by_bar, axis=1)
    if shares:
        title, tops = "Share of the batch", tops / np.maximum(tops[:, -1:], 1e-300)
    # Each band is filled down to zero, the highest first, so no seam shows between two.
    palette = colours.group_colours(len(labels))
    traces = [
        bars(label, colour, edges, top)
        for label, colour, top in zip(labels, palette, tops.T, strict=True)
    ]
    return Chart(title, scale, traces[::-1], shares, list(_tags(traces, edges, tops)))


def _tags(traces: Sequence[Trace], edges: Floats, tops: Floats) -> Iterator[Tag]:
    """Where colours are many, each band is named where it is thickest, if its name fits there.

    `tops[bar, band]` are the heights at which the stacked bands end.
    """
    if len(traces) <= len(colours.GROUP_RAMP):
        return
    floors = np.column_stack([np.zeros(len(tops)), tops[:, :-1]])
    for trace, top, floor in zip(traces, tops.T, floors.T, strict=True):
        width = min(int(len(tops) * LETTER_WIDTH * len(trace.label)) + 1, len(tops))  # in bars
        # From each bar on, the heights between which a name of that width stays in its band.
        high = sliding_window_view(top, width).min(axis=1)
        low = sliding_window_view(floor, width).max(axis=1)
        thickness = high - low
        if thickness.max() > LETTER_HEIGHT * tops.max():
            thickest = np.flatnonzero(thickness >= 0.99 * thickness.max())
            bar = thickest[len(thickest) // 2]
            x, y = (edges[bar] + edges[bar + width]) / 2, (high[bar] + low[bar]) / 2
            yield Tag(x, y, trace.label, colours.ink_on(trace.colour))


def coverage_charts(campaign: Campaign) -> list[Chart]:
    """Everyone's coverage by day, with what came before the plan, and then each group's."""
    scenario, reach = campaign.scenario, reach_by_day(campaign)
    first, last = int(reach.days[0]), int(reach.days[-1]) + 1
    scale = day_scale(scenario.supply.start, first, last)
    if scenario.history and scenario.history.dated:
        scale = scale._replace(past=-0.5)
    days = sample_days(first, last, MOST_POINTS)
    started, finished = reach.on(days)
    kinds = [("At least one dose", colours.ONE_DOSE, started)]
    if has_second_doses(scenario):
        kinds.append(("Whole course", colours.WHOLE_COURSE, finished))

    def with_everyone(table: Floats) -> tuple[list[str], Floats]:
        """The merged groups' labels and columns, after one for all of them."""
        labels, merged = merge_groups(scenario.population.groups, table)
        return ["Everyone", *labels], np.column_stack([table.sum(axis=1), merged])

    labels, [people] = with_everyone(scenario.population.people[None])
    tables = [(label, colour, with_everyone(table)[1]) for label, colour, table in kinds]
    outline = np.pad(days, 1, mode="edge")  # each area drops to zero at both ends
    charts = []
    for column in np.flatnonzero(people):
        traces = [
            Trace(label, colour, outline, np.pad(table[:, column] / people[column], 1))
            for label, colour, table in tables
        ]
        charts.append(Chart(labels[column], scale, traces, percent=True, reach=1))
    return charts


def stock_chart(campaign: Campaign) -> Chart | None:
    """Each product's stock by day, or None unless some dose waits in stock overnight."""
    if not (campaign.scenario.has_schedule and campaign.stock["stock"].any()):
        return None
    stock, start = campaign.stock, campaign.scenario.supply.start
    last = int(stock["day"].max()) + 1
    days = sample_days(0, last, 2 * MOST_POINTS)
    traces = []
    for index, product in enumerate(campaign.scenario.products):
        rows = stock[stock["vaccine"] == product.name]
        # The table has only the days on which the stock changes. Before the first it is 0.
        changes_so_far = np.searchsorted(rows["day"], days, side="right")
        levels = np.append(0.0, rows["stock"])[changes_so_far]
        x, y = np.repeat(days, 2)[1:], np.repeat(levels, 2)[:-1]  # level until the next day
        traces.append(Trace(product.name, colours.product_colour(index), x, y, dashes=index))
    return Chart("Doses in stock at the day's end", day_scale(start, 0, last), traces)
