"""How evenly the regions are covered.

A group's *gap* is the coverage of its best covered region less that of its least covered one.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats, Integers
from envyvax.report.charts.chart import Chart, Scale, Trace, sample_days
from envyvax.report.charts.merging import MOST_POINTS
from envyvax.report.colours import BASELINE, WHOLE_COURSE
from envyvax.report.page.parts import Cell, PageTable
from envyvax.report.page.schedule import NEXT_DAYS
from envyvax.report.words import format_count, format_share
from envyvax.results.campaign import Campaign
from envyvax.results.regions import Coverage, RegionalCoverage, regional_coverage
from envyvax.results.shipments import left_in_regions

MOST_SHOWN = 30
NEGLIGIBLE_GAP = 5e-4  # it would show as 0


class WidestGap(NamedTuple):
    """The words for the sentence on the group whose regions differ most."""

    gap: str
    group: str
    least_covered: str
    best_covered: str


class Regional(NamedTuple):
    """The page's section on regions.

    `widest` is by moment, "Before" or "After" the plan, and None where all regions are level.
    Beyond MOST_SHOWN regions the page folds the others away, and a `chart` shows them all.
    """

    widest: dict[str, WidestGap | None]
    gaps: PageTable
    coverage: PageTable
    chart: Chart | None


def section(campaign: Campaign) -> Regional:
    """For a campaign that has regions."""
    scenario = campaign.scenario
    assert scenario.regions
    names, groups = scenario.regions.names, scenario.population.groups
    coverage = regional_coverage(scenario, campaign.schedule)
    before, after = coverage
    moments = {"Before": before, "After": after} if scenario.history else {"After": after}
    gaps = [
        [group, _points(before.gaps[index]), _points(after.gaps[index])]
        for index, group in enumerate(groups)
    ]
    rows = _rows(campaign, coverage)
    headings = ["Region", "Before", "After", "Doses in the first two weeks", "Doses in all"]
    if len(campaign.packs):
        headings.append("Left at the end")
    headings.append("People")
    many = len(rows) > MOST_SHOWN
    return Regional(
        {moment: _widest(shares, names, groups) for moment, shares in moments.items()},
        PageTable(["Group", "Gap before", "Gap after"], gaps),
        PageTable(headings, rows),
        _spread_chart(coverage) if many else None,
    )


def _rows(campaign: Campaign, coverage: RegionalCoverage) -> list[list[str | Cell]]:
    """A row for each region, those furthest behind first."""
    regions, schedule = campaign.scenario.regions, campaign.schedule
    assert regions
    before, after = coverage.before.overall, coverage.after.overall
    counts: list[Floats | Integers] = [
        _doses_by_region(schedule[schedule["day"] < NEXT_DAYS]),
        _doses_by_region(schedule),
    ]
    if len(campaign.packs):
        counts.append(left_in_regions(campaign.scenario, campaign.schedule).sum(axis=0))
    counts.append(regions.people.sum(axis=1))
    rows = []
    for rank, region in enumerate(np.lexsort((after.round(9), before.round(9)))):
        row: list[str | Cell] = [regions.names[region]]
        for share in before[region], after[region]:
            bar = share if rank < MOST_SHOWN else 0.0  # thousands of bars would swell the page
            row.append(Cell(format_share(share), bar=bar, colour=WHOLE_COURSE))
        row += [format_count(column[region]) for column in counts]
        rows.append(row)
    return rows


def _doses_by_region(schedule: pd.DataFrame) -> Floats:
    regions = schedule["region"].cat
    return np.bincount(regions.codes, schedule["doses"], len(regions.categories)).astype(np.float64)


def _points(gap: float) -> str:
    return f"{100 * gap:.1f} points"


def _widest(
    coverage: Coverage, names: tuple[str, ...], groups: tuple[str, ...]
) -> WidestGap | None:
    """The gap, its group, and the least and the best covered regions. None where all are level."""
    group = int(coverage.gaps.argmax())
    if coverage.gaps[group] < NEGLIGIBLE_GAP:
        return None
    shares = coverage.by_group[:, group]
    least, best = (
        f"{format_share(shares[region])} in {names[region]}"
        for region in (np.nanargmin(shares), np.nanargmax(shares))
    )
    return WidestGap(_points(coverage.gaps[group]), groups[group], least, best)


def _spread_chart(coverage: RegionalCoverage) -> Chart:
    """The coverage of every region that has people, from the least to the best."""
    before, after = (np.sort(moment.overall[~np.isnan(moment.overall)]) for moment in coverage)
    ranks = sample_days(1, len(before), MOST_POINTS)
    traces = [
        Trace("Before", BASELINE, ranks, before[ranks - 1], dashes=1),
        Trace("After", WHOLE_COURSE, ranks, after[ranks - 1], dashes=0),
    ]
    ticks = {1: "1", len(before): f"{len(before):,}"}
    title = "Regions, from the least to the best covered"
    scale = Scale(title, 1, max(len(before), 2), lambda _: ticks)
    return Chart("People with at least one dose", scale, traces, percent=True)
