"""The doses of each day against the clinics' capacity."""

import numpy as np

from envyvax.report import colours
from envyvax.report.charts.chart import Chart, Trace, bars, day_scale
from envyvax.report.charts.merging import WEEK, blocks_of
from envyvax.report.facts.clinics import CAUSES, doses_by_day
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import has_second_doses


def capacity_chart(campaign: Campaign) -> Chart | None:
    """Stacked doses under a line of capacity, and a strip of what held each day back.

    A long campaign shows means over blocks of days. None without capacity, or without any dose.
    """
    scenario = campaign.scenario
    if not (scenario.capacity and doses_by_day(campaign).any()):
        return None
    daily = campaign.daily
    blocks = blocks_of(len(daily))
    if blocks.size > 1 and (scenario.capacity.factors != 1).any():
        # Blocks that cut across weeks would have more or fewer closed days by turns.
        blocks = blocks_of(len(daily), step=WEEK)
    table = np.column_stack([doses_by_day(campaign), daily["second_doses"], daily["capacity"]])
    both, second, capacity = blocks.means(table).T
    edges = blocks.edges

    # Second doses are booked first, so they lie at the bottom, in front of the bars of both.
    if has_second_doses(scenario):
        traces = [
            bars("First doses", colours.ONE_DOSE, edges, both),
            bars("Second doses", colours.WHOLE_COURSE, edges, second),
        ]
    else:
        traces = [bars("Doses", colours.ONE_DOSE, edges, both)]
    steps = np.repeat(edges, 2)[1:-1], np.repeat(capacity, 2)
    traces.append(Trace("Capacity", colours.CAPACITY, *steps, dashes=0))

    strip = []
    if "held_back_by" in daily:
        for cause, word in CAUSES.items():
            held_back = np.where(daily["held_back_by"] == cause, 1.0, 0.0)
            if held_back.any():
                label, colour = f"Days held back by {word}", colours.HELD_BACK[cause]
                strip.append(bars(label, colour, np.arange(len(daily) + 1), held_back))

    title = "Doses a day" if blocks.size == 1 else f"Doses a day (means of {blocks.size} days)"
    scale = day_scale(scenario.supply.start, 0, len(daily))
    highest = max(capacity.max(), both.max())
    return Chart(title, scale, traces, reach=1.1 * highest, strip=strip)  # room for the strip
