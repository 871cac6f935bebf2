"""The page's tables of shipments and of the clinics' load."""

import numpy as np

from envyvax.model.supply import day_name
from envyvax.report import logistics
from envyvax.report.page.parts import Cell, PageTable, day_span
from envyvax.results.campaign import Campaign
from envyvax.results.daily import spells
from envyvax.text import counted


def next_shipments(campaign: Campaign) -> PageTable:
    """The total, and then for each region the day, and each product's doses and packs."""
    scenario, shipments = campaign.scenario, logistics.first_shipments(campaign)
    shipped = set(shipments["vaccine"].unique())
    products = [product.name for product in scenario.products if product.name in shipped]
    packs = dict(zip(campaign.packs["vaccine"], campaign.packs["pack"], strict=True))

    def cell(product: str, doses: int) -> str | Cell:
        if product in packs and doses:
            return Cell(f"{doses:,}", counted(doses // packs[product], "pack", "packs"))
        return f"{doses:,}"

    days: dict[str, int] = {}
    doses: dict[tuple[str, str], int] = {}
    columns = shipments[["region", "day", "vaccine", "doses"]]
    for region, day, product, count in columns.itertuples(index=False):
        days[region], doses[region, product] = day, count
    totals = shipments.groupby("vaccine", observed=True)["doses"].sum()
    when = day_span(scenario.supply.start, min(days.values()), max(days.values()))
    rows = [["All regions", when, *(cell(product, int(totals[product])) for product in products)]]
    for region, day in days.items():
        cells = [cell(product, doses.get((region, product), 0)) for product in products]
        rows.append([region, day_name(scenario.supply.start, day), *cells])
    headings = products if scenario.vaccines else ["Doses"]
    return PageTable(["Region", "Leaves on", *headings], rows, chosen=0)


def packs(campaign: Campaign) -> PageTable:
    """For each product that comes in packs."""
    columns = campaign.packs[["vaccine", "pack", "held_back", "shipped", "left_in_regions"]]
    rows = [
        [vaccine, *(f"{count:,}" for count in counts)]
        for vaccine, *counts in columns.itertuples(index=False)
    ]
    headings = ["Vaccine", "Doses in a pack", "Kept for rounding", "Shipped", "Left in the regions"]
    return PageTable(headings, rows)


def held_back(campaign: Campaign) -> PageTable | None:
    """Each stretch of days that one cause held back, or None if there is none to tell of."""
    if "held_back_by" not in campaign.daily:
        return None
    start = campaign.scenario.supply.start
    rows = [
        [day_span(start, first, last), logistics.CAUSES[cause], f"{last - first + 1:,}"]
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
    capacity = scenario.capacity.by_region(0)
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
    headings = ["Region", "Capacity on the first day", "Mean wait, days", "Longest wait, days"]
    return PageTable(headings, rows)
