"""What a campaign asks of the clinics.

A day is *held back* by capacity or by supply when people wait who would otherwise have had a first
dose. A *wait* is the days from the decision to give a first dose until its region has room for it.
"""

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.model.supply import day_name
from envyvax.report.facts.fact import Fact
from envyvax.report.words import format_share, from_to
from envyvax.results.campaign import Campaign
from envyvax.results.daily import spells
from envyvax.text import counted

# For each value of the daily table's `held_back_by`, the reader's word.
CAUSES = {"room": "capacity", "stock": "supply"}


def doses_by_day(campaign: Campaign) -> Integers:
    """First and second doses together, on each day from 0 to the last dose."""
    daily = campaign.daily
    return (daily["first_doses"] + daily["second_doses"]).to_numpy(np.int64)


def clinic_facts(campaign: Campaign) -> list[Fact]:
    """How busy the clinics are, what held the campaign back, and the waits, with a capacity."""
    if not (campaign.scenario.capacity and doses_by_day(campaign).any()):
        return []
    daily = campaign.daily
    start, doses = campaign.scenario.supply.start, doses_by_day(campaign)
    capacity, busiest = daily["capacity"].to_numpy(), int(doses.argmax())
    facts = [
        Fact(
            "Busiest day",
            counted(int(doses[busiest]), "dose", "doses"),
            f"on {day_name(start, busiest)}, of a capacity of {capacity[busiest]:,}",
        ),
        _capacity_used(campaign),
    ]
    if "held_back_by" in daily:
        facts += [_held_back(campaign, cause) for cause in CAUSES]
    if waits := campaign.waits:
        longest = f"on average, and {counted(int(waits.longest), 'day', 'days')} at most"
        facts.append(Fact("Wait for a clinic", f"{waits.mean:.1f} days", longest))
    return facts


def _capacity_used(campaign: Campaign) -> Fact:
    """Up to the last first dose. The months of second doses after it would hide a full clinic."""
    daily = campaign.daily
    starting_days = np.flatnonzero(daily["first_doses"])
    days = int(starting_days[-1]) + 1 if len(starting_days) else len(daily)
    doses, capacity = doses_by_day(campaign)[:days].sum(), daily["capacity"][:days].sum()
    span = counted(days, "day", "days")
    return Fact(
        "Capacity used",
        format_share(doses / capacity) if capacity else "–",
        f"in the {span} to the last first dose" if len(starting_days) else f"in the plan's {span}",
    )


def _held_back(campaign: Campaign, cause: str) -> Fact:
    """The number of days that one cause held back, and the longest stretch of them."""
    title = f"Held back by {CAUSES[cause]}"
    own = [spell for spell in spells(campaign.daily) if spell.cause == cause]
    if not own:
        return Fact(title, "0 days")
    days = sum(spell.last - spell.first + 1 for spell in own)
    longest = max(own, key=lambda spell: spell.last - spell.first)
    when = from_to(campaign.scenario.supply.start, longest.first, longest.last)
    if len(own) > 1:
        when = f"in {len(own):,} stretches, the longest {when}"
    return Fact(title, counted(days, "day", "days"), when)
