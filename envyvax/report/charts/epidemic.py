"""The epidemic by day, with the plan and without it, and its fit to what was reported."""

import datetime
from functools import partial

import numpy as np

from envyvax.epidemic.observed import implied_reports
from envyvax.epidemic.outbreak import Outbreak
from envyvax.model.fit import Fit
from envyvax.model.outcomes import OUTCOMES
from envyvax.report.charts.chart import (
    Chart,
    Scale,
    Trace,
    bars,
    date_labels,
    day_scale,
    sample_days,
)
from envyvax.report.charts.merging import MOST_POINTS, WEEK
from envyvax.report.colours import BASELINE, REPORTED, strategy_colour
from envyvax.results.campaign import Campaign

WEEKS_AHEAD = 4
BAR_HALF_WIDTH = 3  # days, so that a day's gap parts the weeks


def epidemic_charts(campaign: Campaign, outbreak: Outbreak) -> list[Chart]:
    """The people who are infectious, and then each other outcome that the disease counts."""
    horizon = len(outbreak.doses) - 1
    days, scale = sample_days(0, horizon, MOST_POINTS), day_scale(outbreak.start, 0, horizon)
    if outbreak.plan_day > 0:
        scale = scale._replace(past=min(outbreak.plan_day, horizon))
    baseline = "Without this plan" if campaign.scenario.history else "No vaccine"
    colour = strategy_colour(campaign.about.strategy)

    titles = {"infectious": "People infectious"}
    for name in outbreak.vaccinated.outcomes:
        if name != "infections":
            titles[name] = f"{OUTCOMES[name].title} so far"
    charts = []
    for name, title in titles.items():
        traces = [
            Trace(baseline, BASELINE, days, outbreak.unvaccinated.by_day[name][days], dashes=1),
            Trace("This plan", colour, days, outbreak.vaccinated.by_day[name][days], dashes=0),
        ]
        charts.append(Chart(title, scale, traces))
    return charts


def fit_chart(campaign: Campaign, outbreak: Outbreak, fit: Fit) -> Chart:
    """A bar for each reported week, the model's curve through them, and how it goes on.

    A week stands at its middle day. The curve goes on for up to four weeks, with the plan's doses.
    """
    last_report_day = len(outbreak.doses) - 1 + fit.lag_days
    weeks_left = (last_report_day - (fit.until - fit.start).days) // WEEK
    later_ends = [
        fit.until + datetime.timedelta(weeks=week)
        for week in range(min(WEEKS_AHEAD, weeks_left) + 1)
    ]
    middles, later_middles = (
        np.array([(end - fit.start).days - WEEK // 2 for end in ends])
        for ends in (fit.week_ends, later_ends)
    )

    # Bars touch, so a bar of height 0 stands between each two weeks.
    edges = np.column_stack([middles - BAR_HALF_WIDTH, middles + BAR_HALF_WIDTH]).ravel()
    heights = np.column_stack([fit.observed, np.zeros(len(middles))]).ravel()[:-1]
    traces = [bars("Reported", REPORTED, edges, heights)]
    label = "Fitted" if fit.fitted else "The model"
    traces.append(Trace(label, BASELINE, middles, fit.modelled, dashes=0))
    if len(later_ends) > 1:
        later = implied_reports(fit, outbreak.vaccinated, later_ends)
        colour = strategy_colour(campaign.about.strategy)
        traces.append(Trace("The scenario, with this plan", colour, later_middles, later, dashes=1))
    weeks = dict(zip([*middles, *later_middles], [*fit.week_ends, *later_ends], strict=True))
    scale = Scale(
        "Week ending",
        int(middles[0]) - BAR_HALF_WIDTH - 1,
        int(later_middles[-1]) + BAR_HALF_WIDTH + 1,
        partial(date_labels, weeks),
    )
    return Chart(f"{OUTCOMES[fit.outcome].title} reported in each week", scale, traces)
