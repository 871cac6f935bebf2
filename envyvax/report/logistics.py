"""What a campaign asks of clinics and of shipping, in the figures that the page, the workbook and
the terminal share.

A day is *held back* by capacity or by supply when people wait who would otherwise have had a first
dose. A *wait* is the days from the decision to give a first dose until its region has room for it.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.model.arrays import Integers
from envyvax.model.supply import day_name
from envyvax.report.words import format_share
from envyvax.results.campaign import Campaign
from envyvax.results.daily import spells
from envyvax.results.shipments import next_shipments
from envyvax.text import counted

# For each value of the daily table's `held_back_by`, the reader's word.
CAUSES = {"room": "capacity", "stock": "supply"}


class Figure(NamedTuple):
    """One figure for a reader: what it is, its value, and words that follow the value."""

    title: str
    value: str
    remark: str

    @property
    def text(self) -> str:
        return f"{self.value} {self.remark}".strip()


def all_figures(campaign: Campaign) -> list[Figure]:
    return [*capacity_figures(campaign), *shipping_figures(campaign)]


def doses_by_day(campaign: Campaign) -> Integers:
    """First and second doses together, on each day from 0 to the last dose."""
    daily = campaign.daily
    return (daily["first_doses"] + daily["second_doses"]).to_numpy(np.int64)


def capacity_figures(campaign: Campaign) -> list[Figure]:
    """How busy the clinics are, what held the campaign back, and the waits, with a capacity."""
    if not (campaign.scenario.capacity and doses_by_day(campaign).any()):
        return []
    daily = campaign.daily
    start, doses = campaign.scenario.supply.start, doses_by_day(campaign)
    capacity, busiest = daily["capacity"].to_numpy(), int(doses.argmax())
    figures = [
        Figure(
            "Busiest day",
            counted(int(doses[busiest]), "dose", "doses"),
            f"on {day_name(start, busiest)}, of a capacity of {capacity[busiest]:,}",
        ),
        _capacity_used(campaign),
    ]
    if "held_back_by" in daily:
        figures += [_held_back(campaign, cause) for cause in CAUSES]
    if waits := campaign.waits:
        longest = f"on average, and {counted(int(waits.longest), 'day', 'days')} at most"
        figures.append(Figure("Wait for a clinic", f"{waits.mean:.1f} days", longest))
    return figures


def shipping_figures(campaign: Campaign) -> list[Figure]:
    """The first shipment, and what whole packs cost, where there are rules for shipping."""
    if not has_shipping_rules(campaign):
        return []
    scenario, shipments = campaign.scenario, campaign.shipments
    if shipments is None or shipments.empty:
        return []
    day = int(shipments["day"].min())
    first = shipments[shipments["day"] == day]
    regions = counted(first["region"].nunique(), "region", "regions")
    figures = [
        Figure(
            "Next shipment",
            counted(int(first["doses"].sum()), "dose", "doses"),
            f"on {day_name(scenario.supply.start, day)}, to {regions}",
        )
    ]
    if len(packs := campaign.packs):
        held_back, left = (int(packs[name].sum()) for name in ("held_back", "left_in_regions"))
        figures += [
            Figure("Kept for rounding", counted(held_back, "dose", "doses"), "to whole packs"),
            Figure("Left in the regions", counted(left, "dose", "doses"), "at the end"),
        ]
    return figures


def has_shipping_rules(campaign: Campaign) -> bool:
    """Whether shipments differ from each day's doses: by going less often, or in packs."""
    return campaign.scenario.stocks[0].shipping.every > 1 or len(campaign.packs) > 0


def first_shipments(campaign: Campaign) -> pd.DataFrame:
    """The rows of shipments.csv for each region's first shipping day, by region."""
    assert campaign.shipments is not None
    return next_shipments(campaign.shipments)


def doses_by_region(campaign: Campaign, rows: pd.DataFrame) -> Integers:
    """Each region's total in some rows of the schedule or of the shipments."""
    regions = campaign.scenario.regions
    assert regions
    totals = np.bincount(rows["region"].cat.codes, rows["doses"], len(regions.names))
    return totals.astype(np.int64)


def _capacity_used(campaign: Campaign) -> Figure:
    """Up to the last first dose. The months of second doses after it would hide a full clinic."""
    daily = campaign.daily
    starting_days = np.flatnonzero(daily["first_doses"])
    days = int(starting_days[-1]) + 1 if len(starting_days) else len(daily)
    doses, capacity = doses_by_day(campaign)[:days].sum(), daily["capacity"][:days].sum()
    span = counted(days, "day", "days")
    return Figure(
        "Capacity used",
        format_share(doses / capacity) if capacity else "–",
        f"in the {span} to the last first dose" if len(starting_days) else f"in the plan's {span}",
    )


def _held_back(campaign: Campaign, cause: str) -> Figure:
    """The number of days that one cause held back, and the longest stretch of them."""
    title = f"Held back by {CAUSES[cause]}"
    own = [spell for spell in spells(campaign.daily) if spell.cause == cause]
    if not own:
        return Figure(title, "0 days", "")
    days = sum(spell.last - spell.first + 1 for spell in own)
    longest = max(own, key=lambda spell: spell.last - spell.first)
    start = campaign.scenario.supply.start
    first, last = day_name(start, longest.first), day_name(start, longest.last)
    when = f"on {first}" if first == last else f"from {first} to {last}"
    if len(own) > 1:
        when = f"in {len(own):,} stretches, the longest {when}"
    return Figure(title, counted(days, "day", "days"), when)
