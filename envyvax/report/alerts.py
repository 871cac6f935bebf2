"""The warnings that stand at the top of the page, the workbook and the terminal's notes.

Some are notes of the level `alert`, which were made while the campaign was checked or run. The
others are the *findings* of this module, which can be made only from the finished campaign.
"""

from envyvax.basics.notes import Level, at_level
from envyvax.model.scenario import Scenario
from envyvax.model.supply import day_name
from envyvax.report.better_plans import better_for_every_guideline, fewer_deaths
from envyvax.report.words import format_count, in_words
from envyvax.results.campaign import Campaign
from envyvax.results.shortfalls import Shortfall, shortfalls
from envyvax.text import counted


def all_alerts(campaign: Campaign) -> list[str]:
    """Every warning about a campaign that has its comparison."""
    return [*findings(campaign), *at_level(campaign.notes, Level.ALERT)]


def findings(campaign: Campaign) -> list[str]:
    """The warnings that are not among the campaign's notes."""
    better_plans = [better_for_every_guideline(campaign), fewer_deaths(campaign)]
    return [sentence for sentence in better_plans if sentence] + late_second_doses(campaign)


def late_second_doses(campaign: Campaign) -> list[str]:
    """A warning for each product whose second doses, owed from before the plan, are not on time."""
    warnings = []
    for shortfall in shortfalls(campaign.scenario):
        harm = []
        if shortfall.late:
            wait = counted(shortfall.longest_wait, "day", "days")
            harm.append(f"{format_count(shortfall.late)} will be late, by up to {wait}")
        if shortfall.missed:
            harm.append(f"{format_count(shortfall.missed)} will be missed")
        warnings.append(
            f"Of the second doses of {shortfall.vaccine} that are already owed, {in_words(harm)}. "
            + _remedies(shortfall, campaign.scenario)
        )
    return warnings


def _remedies(shortfall: Shortfall, scenario: Scenario) -> str:
    """First for the doses that only wait for a shipping day, and then for any others."""
    if not shortfall.await_shipping:
        return _remedy(shortfall, scenario)
    are_others = shortfall.missed or shortfall.late - shortfall.await_shipping >= 1
    which = f"{format_count(shortfall.await_shipping)} of them" if are_others else "They"
    text = (
        f"{which} wait for doses that are in the store until the next shipping day. Ship sooner "
        "or more often, with ship_on or ship_every."
    )
    return f"{text} As for the rest: {_remedy(shortfall, scenario)}" if are_others else text


def _remedy(shortfall: Shortfall, scenario: Scenario) -> str:
    """What would put the second doses on time: a delivery, more capacity, or both."""
    deliveries, start = shortfall.deliveries, scenario.supply.start
    if not deliveries:
        first_full = (
            f" from {day_name(start, shortfall.full_days[0])}" if shortfall.full_days else ""
        )
        remedy = "more capacity"
        if scenario.capacity and not scenario.capacity.factors.all():  # some weekday is closed
            remedy += f", or a longer vaccines.products.{shortfall.vaccine}.second.grace_days"
        return f"Clinics have no room for them{first_full}, so it would take {remedy}."
    first, last = min(deliveries), max(deliveries)
    delivery = f"delivery of {sum(deliveries.values()):,} more doses by {day_name(start, first)}"
    if shortfall.full_days:
        return f"It would take both more capacity and a {delivery} to prevent it."
    remedy = f"A {delivery} would prevent it."
    if last > first:
        remedy += (
            f" So would {deliveries[first]:,} by then and the rest as they fall due, "
            f"up to {day_name(start, last)}."
        )
    if first < (shipping_day := scenario.stocks[0].shipping.first_day):
        remedy += f" They cannot wait for the shipping day of {day_name(start, shipping_day)}."
    if shortfall.held_elsewhere:
        remedy += (
            f" Other regions hold {shortfall.held_elsewhere:,} beyond the doses that they owe: if "
            "you move some, say so in stock.file."
        )
    return remedy
