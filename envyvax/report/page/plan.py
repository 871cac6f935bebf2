"""Who gets doses, and when."""

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.report.charts.merging import blocks_of, merge_groups, weeks_to
from envyvax.report.page.parts import Cell, PageTable, batch_name
from envyvax.report.words import day_span, format_share, span
from envyvax.results.campaign import Campaign
from envyvax.results.coverage import (
    BEFORE_THE_PLAN,
    group_progress,
    has_second_doses,
)
from envyvax.text import counted

MOST_ROWS = 20
MOST_GROUPS_NAMED = 5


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
    """The first doses as they are given, with groups and batches or weeks summed to fit a page."""
    scenario, supply, whole = campaign.scenario, campaign.given.supply, campaign.given.whole
    if scenario.has_schedule:
        weeks = weeks_to(int(supply.days[-1]), MOST_ROWS)
        unit, doses = "Days", weeks.sums_at(supply.days, whole)
        names = [Cell(day_span(supply.start, first, last)) for first, last in weeks.spans]
    else:
        blocks = blocks_of(len(whole), MOST_ROWS)
        unit, doses, dates = "Batch", blocks.sums(whole), supply.dates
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
