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
    scenario = campaign.scenario
    if not any(record.key == "population" for record in campaign.about.inputs):
        return campaign.about.place
    people = counted(round(scenario.population.total), "person", "people")
    if scenario.regions:
        return f"{people} in {counted(len(scenario.regions.names), 'region', 'regions')}"
    return people
