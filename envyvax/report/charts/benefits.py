"""What each counselor gains."""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.report.charts.chart import Chart, Trace, batch_scale, day_scale, sample_days
from envyvax.report.charts.merging import MOST_POINTS, blocks_of
from envyvax.report.colours import counselor_colour
from envyvax.results.campaign import Campaign


def benefit_chart(campaign: Campaign) -> Chart:
    """Each counselor's benefit from each batch. Many batches are averaged in blocks."""
    blocks = blocks_of(len(campaign.allocation.benefits))
    middles = (blocks.edges[:-1] + blocks.edges[1:] + 1) / 2
    traces = counselor_traces(campaign, middles, blocks.means(campaign.allocation.benefits))
    scale = batch_scale(campaign.scenario.supply, merged=blocks.size)
    return Chart("Benefit from each batch", scale, traces, percent=True)


def cumulative_chart(campaign: Campaign) -> Chart:
    """It starts from the worth of the doses already given, and runs by day with a schedule."""
    allocation, supply = campaign.allocation, campaign.scenario.supply
    totals = allocation.cumulative
    before_the_plan = totals[0] - allocation.benefits[0]
    totals = np.vstack([before_the_plan, totals])  # row n is after n batches
    if campaign.scenario.has_schedule:
        places = sample_days(-1, int(supply.days[-1]), MOST_POINTS)
        batches = np.searchsorted(supply.days, places, side="right")
        scale = day_scale(supply.start, -1, int(places[-1]))
    else:
        places = batches = blocks_of(len(supply.doses)).edges
        scale = batch_scale(supply, start=0)
    traces = counselor_traces(campaign, places, totals[batches])
    return Chart("Benefit so far", scale, traces, percent=True)


def counselor_traces(campaign: Campaign, places: Floats | Integers, table: Floats) -> list[Trace]:
    """A line for each counselor, from `table[place, counselor]`."""
    return [
        Trace(title, counselor_colour(index), places, table[:, index], index)
        for index, title in enumerate(campaign.scenario.counselors.titles)
    ]
