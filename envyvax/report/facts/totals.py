"""A plan's people, its doses and what becomes of them, and its coverage.

Doses are counted as they are given, which may differ from what the strategy decided.
"""

from envyvax.basics.arrays import Floats
from envyvax.model.supply import day_name
from envyvax.report.facts.fact import Fact
from envyvax.report.words import format_count, format_share, from_to, span
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import has_second_doses, reach_by_day
from envyvax.text import counted


def total_facts(campaign: Campaign) -> list[Fact]:
    """The first two are always the people and the first doses."""
    population = campaign.scenario.population
    willing = f"with {format_count(population.willing.sum())} willing to take a dose"
    facts = [Fact.of_count("People in the plan", population.total, willing), _first_doses(campaign)]
    if has_second_doses(campaign.scenario):
        facts.append(_second_doses(campaign))
    return [*facts, *_coverage(campaign), *_losses(campaign), *_unused(campaign)]


def _first_doses(campaign: Campaign) -> Fact:
    scenario, supply, whole = campaign.scenario, campaign.given.supply, campaign.given.whole
    days = supply.days[whole.any(axis=1)].tolist()
    if not days:
        when = ""
    elif scenario.has_schedule:
        when = from_to(supply.start, days[0], days[-1])
    else:
        when = f"in {counted(len(supply.doses), 'batch', 'batches')}, "
        if supply.dates:
            when += span(supply.dates[0], supply.dates[-1])
        else:
            when += f"the last on day {supply.days[-1]:,}"
    title = "First doses" if has_second_doses(scenario) else "Doses in the plan"
    return Fact.of_count(title, whole.sum(), when)


def _second_doses(campaign: Campaign) -> Fact:
    stock, counts = campaign.stock, campaign.second_doses
    remark = f"given, {counts['late']:,.0f} late, {counts['missed']:,.0f} missed"
    if len(days := stock["day"][stock["second_doses"] > 0]):
        remark += f", {from_to(campaign.scenario.supply.start, int(days.min()), int(days.max()))}"
    return Fact.of_count("Second doses", stock["second_doses"].sum(), remark)


def _coverage(campaign: Campaign) -> list[Fact]:
    scenario, reach = campaign.scenario, reach_by_day(campaign)

    def fact(title: str, people: Floats, more: str = "") -> Fact:
        """From `people[day, group]`: their share at the end, and the day it is first reached."""
        shares = people.sum(axis=1) / scenario.population.total
        remark, day = "of all people", int(reach.days[shares.argmax()])
        if scenario.has_schedule and day >= 0:
            remark += f" by {day_name(scenario.supply.start, day)}"
        if scenario.history:
            remark += f", from {format_share(shares[reach.days < 0][-1])} before the plan"
        return Fact(title, format_share(shares[-1]), remark + more)

    left = scenario.waiting.sum() - campaign.given.doses.sum()
    if left >= 0.5:
        waiting = f"; {format_count(left)} willing people still wait at the end"
    else:
        waiting = "; every willing person is reached"
    if not has_second_doses(scenario):
        return [fact("Coverage", reach.started, waiting)]
    return [fact("At least one dose", reach.started, waiting), fact("Whole course", reach.finished)]


def _losses(campaign: Campaign) -> list[Fact]:
    """Only those that the plan assumes."""
    scenario, facts = campaign.scenario, []
    if any(product.dropout for product in scenario.products):
        remark = "who never come for their second dose"
        if scenario.history and scenario.history.dated:
            remark += ", with those started before the plan"
        facts.append(Fact.of_count("Drop-outs", campaign.second_doses["dropped_out"], remark))
    if scenario.has_schedule and "wasted" in campaign.stock:
        wasted = campaign.stock["wasted"].sum()
        facts.append(Fact.of_count("Doses wasted", wasted, "in the plan, at the rates assumed"))
    return facts


def _unused(campaign: Campaign) -> list[Fact]:
    if campaign.scenario.has_schedule:
        title, remark = "Doses left in stock", "at the end"
        if len(campaign.packs) or campaign.scenario.is_counted_by_region:
            remark += ", the regions' included"
    else:
        title, remark = "Doses beyond the last willing person", "delivered and never given"
    facts = [Fact.of_count(title, campaign.left_over, remark)]
    if campaign.outbreak and (unplaced := campaign.outbreak.unused_doses.sum()) >= 0.5:
        remark = "planned for people who are ill or dead by then in the simulated epidemic"
        facts.append(Fact.of_count("Doses that find nobody", unplaced, remark))
    return facts
