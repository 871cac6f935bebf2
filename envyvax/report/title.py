"""What a run is called on its page, in its figures and in its workbook."""

from envyvax.results.campaign import Campaign
from envyvax.text import counted


def plan_title(campaign: Campaign) -> str:
    """Such as "Vaccination plan: 227,000 people in 3 regions, from 30 January 2027"."""
    title = f"Vaccination plan: {whom_it_is_for(campaign)}"
    if start := campaign.scenario.supply.start:
        title += f", from {start.day} {start:%B} {start.year}"
    return title


def whom_it_is_for(campaign: Campaign) -> str:
    """The country or, for a user's own table, its people: a file's name tells a reader little."""
    if not _has_own_population(campaign):
        return campaign.about.place
    people = counted(round(campaign.scenario.population.total), "person", "people")
    return f"{people} in {place_name(campaign)}" if campaign.scenario.regions else people


def place_name(campaign: Campaign) -> str:
    """The same without the number of people, for a sentence that gives it apart."""
    if regions := campaign.scenario.regions:
        return counted(len(regions.names), "region", "regions")
    return "your own population" if _has_own_population(campaign) else campaign.about.place


def _has_own_population(campaign: Campaign) -> bool:
    return any(record.key == "population" for record in campaign.about.inputs)
