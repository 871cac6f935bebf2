"""What each guideline chose and gained, and how evenly they are treated."""

import math

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.model.allocation import NEGLIGIBLE_ENVY
from envyvax.report.charts.chart import Chart
from envyvax.report.charts.doses import doses_chart
from envyvax.report.colours import counselor_colour
from envyvax.report.facts.fact import Fact
from envyvax.report.page.parts import Cell, PageTable, batch_name, metric_fact
from envyvax.report.words import format_count, format_metric, format_share
from envyvax.results.campaign import Campaign
from envyvax.strategies import title_of


def agreement(campaign: Campaign) -> str:
    """How the guidelines compare on the people who wait, as words that follow "guidelines"."""
    scenario = campaign.scenario
    if scenario.counselors.scores is None:
        return "that take their scores from the epidemic"
    scores = scenario.counselors.scores[:, scenario.waiting > 0]
    # [counselor, group, other group]: 1 where it prefers the group, -1 the other, 0 neither.
    preferences = np.sign(scores[:, :, None] - scores[:, None, :])
    if (preferences == preferences[0]).all():
        return "that rank the waiting people in the same order"
    if (preferences.max(axis=0) * preferences.min(axis=0) < 0).any():
        return "that rank people differently"
    return "that never rank two waiting groups in opposite orders"


def choices(campaign: Campaign, chosen: Floats) -> PageTable:
    """The doses that each counselor gave to each group, with a bar for its share of them.

    `chosen[batch, counselor, group]` is the campaign's.
    """
    scenario, by_group = campaign.scenario, chosen.sum(axis=0).T
    names = [*scenario.population.groups, "Total"]
    rows = []
    for name, doses in zip(names, [*by_group, by_group.sum(axis=0)], strict=True):
        row: list[str | Cell] = [name]
        for counselor, count in enumerate(doses):
            share = count / max(doses.sum(), 1e-9)
            row.append(Cell(f"{count:,.0f}", bar=share, colour=counselor_colour(counselor)))
        rows.append(row)
    return PageTable(["Group", *scenario.counselors.titles], rows, chosen=len(by_group))


def choice_charts(campaign: Campaign, chosen: Floats) -> list[Chart]:
    """A chart of each counselor's doses over time, all on one scale."""
    charts = [doses_chart(campaign, doses) for doses in chosen.swapaxes(0, 1)]
    highest = max(chart.highest for chart in charts)
    return [
        chart._replace(title=f"Chosen by {title}", reach=highest, tags=())
        for chart, title in zip(charts, campaign.scenario.counselors.titles, strict=True)
    ]


def gains(campaign: Campaign) -> PageTable:
    """Each counselor's benefit so far, at each quarter of the batches."""
    scenario, allocation = campaign.scenario, campaign.allocation
    supply, totals = scenario.supply, allocation.cumulative
    columns = {"Before the plan": allocation.opening} if scenario.history else {}
    for quarter in range(1, 5):
        batch = math.ceil(len(totals) * quarter / 4)
        if supply.dates:  # a date stands for all of that day's batches
            batch = int(np.searchsorted(supply.days, supply.days[batch - 1], side="right"))
        columns[f"After {batch_name(supply, batch)}"] = totals[batch - 1]
    rows = [
        [title, *(format_share(column[index]) for column in columns.values())]
        for index, title in enumerate(scenario.counselors.titles)
    ]
    return PageTable(["Benefit so far", *columns], rows)


def scores(campaign: Campaign) -> PageTable:
    """The scores as they were given or, where an epidemic scores, at the first batch."""
    counselors, groups = campaign.scenario.counselors, campaign.scenario.population.groups
    table, digits = counselors.scores, "g"
    if table is None:
        table, digits = campaign.allocation.first_scores, ".3g"
    rows = [
        [group, *(format(score, digits) for score in row)]
        for group, row in zip(groups, table.T.tolist(), strict=True)
    ]
    return PageTable(["Group", *counselors.titles], rows)


def fairness(campaign: Campaign) -> list[Fact]:
    """The paper's metrics that the run has, each with how to read it."""
    average = format_metric("benefit_gap", campaign.allocation.mean(campaign.allocation.benefits))
    slowest, fastest = title_of("minimize_benefit"), title_of("maximize_benefit")
    remarks = {
        "benefit_gap": f"Lower is fairer. An average batch brings {average}.",
        "cumulative_gap": "Lower is fairer. How far one guideline runs ahead.",
        "mean_cumulative_benefit": "Higher means that benefits come sooner.",
        "efficiency": f"0% is the pace of {slowest}, and 100% that of {fastest}.",
    }
    measured = [name for name in remarks if name in campaign.metrics]
    return [metric_fact(campaign, name, remarks[name]) for name in measured]


def worst_envy(campaign: Campaign) -> dict[str, str] | None:
    """The words for the sentence on the greatest envy, or None if no batch left any."""
    divisions = campaign.allocation.divisions
    envies = np.array([division.envy for division in divisions])
    if not (batches := np.count_nonzero(envies > NEGLIGIBLE_ENVY)):
        return None
    worst, titles = int(envies.argmax()), campaign.scenario.counselors.titles
    return {
        "batches": f"{batches:,} of {len(divisions):,}",
        "batch": format_count(worst + 1),
        "envious": titles[divisions[worst].envious],
        "envied": titles[divisions[worst].envied],
        "envy": format_metric("max_envy", envies[worst]),
    }


def are_weighted(campaign: Campaign) -> bool:
    """Whether the strategy was given weights for the guidelines."""
    return any(key.startswith("strategy.weights") for key in campaign.about.parameters)
