"""The page's tables of the clinics' load."""

import numpy as np

from envyvax.logistics.weekdays import WEEK
from envyvax.report.facts.clinics import CAUSES
from envyvax.report.page.parts import PageTable
from envyvax.report.words import day_span
from envyvax.results.campaign import Campaign
from envyvax.results.daily import spells


def held_back(campaign: Campaign) -> PageTable | None:
    """Each stretch of days that one cause held back, or None if there is none to tell of."""
    if "held_back_by" not in campaign.daily:
        return None
    start = campaign.scenario.supply.start
    rows = [
        [day_span(start, first, last), CAUSES[cause], f"{last - first + 1:,}"]
        for cause, first, last in spells(campaign.daily)
    ]
    return PageTable(["When", "Held back by", "Days"], rows) if rows else None


def closing_days(campaign: Campaign) -> str | None:
    """The days after the last first dose, if second doses are given on them."""
    daily = campaign.daily
    with_first_doses = daily["day"][daily["first_doses"] > 0]
    if with_first_doses.empty or with_first_doses.max() == daily["day"].max():
        return None
    first, last = int(with_first_doses.max()) + 1, int(daily["day"].max())
    return day_span(campaign.scenario.supply.start, first, last)


def waits(campaign: Campaign) -> PageTable | None:
    """Each region's capacity and waits, the longest first. None where nobody waits."""
    scenario, waits = campaign.scenario, campaign.waits
    if not (waits and waits.longest and scenario.regions and scenario.capacity):
        return None
    capacity = scenario.capacity.by_region(np.arange(WEEK)).max(axis=0)  # day 0 may be closed
    means, longest = np.nan_to_num(waits.mean_by_region), waits.longest_by_region
    rows = [
        [
            scenario.regions.names[region],
            f"{capacity[region]:,}",
            f"{means[region]:.1f}",
            f"{longest[region]:,.0f}",
        ]
        for region in np.lexsort((-means, -longest))
    ]
    headings = ["Region", "Daily capacity at the start", "Mean wait, days", "Longest wait, days"]
    return PageTable(headings, rows)
