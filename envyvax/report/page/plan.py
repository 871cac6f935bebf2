"""The page's first facts, and who gets doses when."""

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.supply import day_name
from envyvax.report.charts.merging import blocks_of, merge_groups, weeks_to
from envyvax.report.page.parts import Cell, Fact, PageTable, batch_name, day_span, span
from envyvax.report.words import format_count, format_share
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import (
    BEFORE_THE_PLAN,
    group_progress,
    has_second_doses,
    reach_by_day,
)
from envyvax.text import counted

MOST_ROWS = 20
MOST_GROUPS_NAMED = 5


def headline(campaign: Campaign) -> list[Fact]:
    """The tiles at the top: people, doses, coverage and unused doses."""
    population = campaign.scenario.population
    willing = f"{format_count(population.willing.sum())} willing to take a dose"
    people = Fact("People", format_count(population.total), willing)
    return [people, _doses(campaign), *_coverage(campaign), _unused(campaign)]


def _doses(campaign: Campaign) -> Fact:
    supply, first = campaign.given.supply, int(campaign.given.whole.sum())
    if has_second_doses(campaign.scenario):
        second, days = int(campaign.stock["second_doses"].sum()), campaign.schedule["day"]
        remark = f"{first:,} first and {second:,} second doses"
        if len(days):
            remark += f", {day_span(supply.start, int(days.min()), int(days.max()))}"
        return Fact("Doses in the plan", f"{first + second:,}", remark)
    dates = supply.dates
    when = span(dates[0], dates[-1]) if dates else f"the last on day {supply.days[-1]:,}"
    batches = counted(len(supply.doses), "batch", "batches")
    return Fact("Doses in the plan", f"{first:,}", f"in {batches}, {when}")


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


def _unused(campaign: Campaign) -> Fact:
    scenario = campaign.scenario
    remark = "delivered beyond the last willing person"
    if scenario.has_schedule:
        remark = "left in stock at the end"
        if len(campaign.packs):
            remark += ", the regions' included"
    if campaign.outbreak and campaign.outbreak.unused_doses.any():
        remark = (
            f"{campaign.left_over:,.0f} {remark}; "
            f"{campaign.outbreak.unused_doses.sum():,.0f} planned for people who are ill or dead "
            "by then in the simulated epidemic"
        )
    return Fact("Unused doses", f"{campaign.unused_doses:,.0f}", remark)


def most_served(campaign: Campaign, doses: Integers) -> list[tuple[str, str]]:
    """The groups that get the most of `doses[group]`, and the rest together, with their doses."""
    return [(name, counted(count, "dose", "doses")) for name, count in _largest(campaign, doses)]


def left_waiting(campaign: Campaign) -> list[tuple[str, str]]:
    """The same for the willing people who have no dose when the plan ends."""
    left = campaign.scenario.waiting - campaign.given.doses.sum(axis=0)
    people = np.rint(np.maximum(left, 0)).astype(np.int64)
    return [
        (name, counted(count, "person", "people")) for name, count in _largest(campaign, people)
    ]


def _largest(campaign: Campaign, by_group: Integers) -> list[tuple[str, int]]:
    """The few groups with the greatest counts above 0, by name, and then the others' sum."""
    groups = campaign.scenario.population.groups
    ranked = np.argsort(-by_group, kind="stable")[: np.count_nonzero(by_group)]
    named, others = ranked[:MOST_GROUPS_NAMED], ranked[MOST_GROUPS_NAMED:]
    counts = [(groups[group], int(by_group[group])) for group in named]
    if len(others) == 1:
        counts.append((groups[others[0]], int(by_group[others[0]])))
    elif len(others) > 1:
        counts.append((f"{len(others)} other groups", int(by_group[others].sum())))
    return counts


def milestones(campaign: Campaign) -> PageTable:
    """For each group: when it is first served, half reached and nearly all, and its coverage."""
    scenario, progress = campaign.scenario, group_progress(campaign)

    def when(batch: int | None, possible: bool = False) -> str:
        if batch is None:
            return "not reached" if possible else "–"
        return "already" if batch == BEFORE_THE_PLAN else batch_name(campaign.given.supply, batch)

    def shares(name: str) -> list[str]:
        return [format_share(getattr(row, name)) if row.people else "–" for row in progress]

    moments = {
        "First served": [when(row.first) for row in progress],
        "Half reached": [when(row.half, row.willing >= 1) for row in progress],
        "99% reached": [when(row.nearly_all, row.willing >= 1) for row in progress],
    }
    two_doses, covered = has_second_doses(scenario), {}
    if scenario.history:
        covered["Before the plan"] = shares("before")
    if two_doses:
        covered["At least one dose"] = shares("coverage")
        covered["Whole course"] = shares("finished")
    else:
        covered["Coverage"] = shares("coverage")
    columns = {
        "Group": [row.group for row in progress],
        **(covered | moments if scenario.has_schedule else moments | covered),
        "First doses" if two_doses else "Doses": [f"{row.doses:,}" for row in progress],
        "Willing": [_people(row.willing) for row in progress],
        "People": [_people(row.people) for row in progress],
    }
    return PageTable(list(columns), list(zip(*columns.values(), strict=True)))


def _people(count: float) -> str:
    """Tenths show why a group of 3,898.4 may get 3,899 doses."""
    if count >= 1e5:
        return f"{count:,.0f}"
    return f"{count:,.1f}".removesuffix(".0")


def whole_doses(campaign: Campaign) -> PageTable:
    """The plan, with its groups and its batches or weeks summed until it fits a page."""
    scenario, supply = campaign.scenario, campaign.scenario.supply
    if scenario.has_schedule:
        weeks = weeks_to(int(supply.days[-1]), MOST_ROWS)
        unit, doses = "Days", weeks.sums_at(supply.days, campaign.whole)
        names = [Cell(day_span(supply.start, first, last)) for first, last in weeks.spans]
    else:
        blocks = blocks_of(len(campaign.whole), MOST_ROWS)
        unit, doses, dates = "Batch", blocks.sums(campaign.whole), supply.dates
        names = []
        for first, last in blocks.spans:
            numbers = span(f"{first + 1:,}", f"{last + 1:,}")
            names.append(Cell(numbers, span(dates[first], dates[last]) if dates else ""))
    groups, doses = merge_groups(scenario.population.groups, doses)
    rows: list[list[str | Cell]] = [
        [name, *(f"{count:,.0f}" for count in (*row, sum(row)))]
        for name, row in zip(names, doses.tolist(), strict=True)
    ]
    return PageTable([unit, *groups, "Total"], rows)
