"""What the plan does to an epidemic, why it is the best found, and how other strategies fare."""

from collections.abc import Iterable

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.report import words
from envyvax.report.better_plans import rivals_of
from envyvax.report.charts.merging import blocks_of
from envyvax.report.colours import strategy_colour
from envyvax.report.facts.fact import Fact
from envyvax.report.page.parts import Cell, PageTable, batch_name, metric_fact
from envyvax.report.words import span
from envyvax.results.campaign import Campaign
from envyvax.strategies import title_of

MOST_PERIODS = 6
SO_MANY_DOSES = 1000


def averted(campaign: Campaign) -> PageTable:
    """Each outcome of the epidemic without the plan and with it."""
    baseline = "Without this plan" if campaign.scenario.history else "With no vaccine"
    metrics, rows = campaign.metrics, []
    for name, title in words.OUTCOME_WORDS.items():
        if name in metrics:
            rows.append(_averted_row(title, metrics[name], metrics[f"{name}_averted"]))
        if name == "deaths" and campaign.outbreak:
            for other, deaths in campaign.outbreak.other_contacts.items():
                rows.append(
                    _averted_row(f"{title} with {other.words}", deaths.with_plan, deaths.averted)
                )
    return PageTable(["Outcome", baseline, "With this plan", "Averted", "Share averted"], rows)


def _averted_row(title: str, with_plan: float, saved: float) -> list[str]:
    without = with_plan + saved
    share = words.format_share(saved / without) if without else "–"
    return [title, *map(words.format_count, (without, with_plan, saved)), share]


def attainments(campaign: Campaign) -> list[Fact]:
    """For `optimal`: how near the plan comes to the best for each of its goals."""
    return [
        metric_fact(
            campaign, name, "of what the best plan on these groups averts for that goal alone"
        )
        for name in words.ATTAINED_WORDS
        if name in campaign.metrics
    ]


def dose_worth(campaign: Campaign, worth: Floats) -> PageTable:
    """What 1,000 more doses in each group would avert, in each of a few periods.

    `worth[batch, group]` is that of one dose. A period's figure is the mean over its doses that are
    open to the group, and a dash where there are none.
    """
    scenario, supply = campaign.scenario, campaign.scenario.supply
    periods = blocks_of(len(worth), MOST_PERIODS)
    offered = scenario.open_to[supply.products] * supply.doses[:, None]
    with np.errstate(invalid="ignore"):
        sums = periods.sums(np.where(offered > 0, worth, 0) * offered)
        means = SO_MANY_DOSES * sums / periods.sums(offered)
    greatest, colour = np.nanmax(means, initial=1e-300), strategy_colour(campaign.about.strategy)

    def cell(mean: float) -> str | Cell:
        if np.isnan(mean):
            return "–"
        text = words.format_count(mean if abs(mean) >= 1e-3 else 0)
        return Cell(text, bar=mean / greatest, colour=colour)

    rows: list[list[str | Cell]] = [
        [group, *map(cell, row)]
        for group, row in zip(scenario.population.groups, means.T.tolist(), strict=True)
    ]
    headings = ["Group"]
    for first, last in periods.spans:
        period = span(batch_name(supply, first + 1), batch_name(supply, last + 1))
        headings.append(period.replace(" to batch", " to").capitalize())
    return PageTable(headings, rows)


def comparison(campaign: Campaign, metrics: Iterable[str]) -> PageTable:
    """This plan and its rivals, on those of `metrics` that all of them have.

    Each bar is a share of its column's greatest value.
    """
    runs = [campaign, *rivals_of(campaign)]
    greatest = {
        name: max(words.ROUNDING_NOISE, *(run.metrics[name] for run in runs))
        for name in metrics
        if all(name in run.metrics for run in runs)
    }
    rows = []
    for run in runs:
        title = f"{run.about.title} (this plan)" if run is campaign else run.about.title
        colour = strategy_colour(run.about.strategy)
        row: list[str | Cell] = [title]
        for name, most in greatest.items():
            value = run.metrics[name]
            row.append(Cell(words.format_metric(name, value), bar=value / most, colour=colour))
        rows.append(row)
    return PageTable(["Strategy", *(words.METRIC_WORDS[name] for name in greatest)], rows, chosen=0)


def rivals_in_words(campaign: Campaign) -> list[tuple[str, str]]:
    """Each rival's title, and its rule or why it is not in the comparison."""
    sentences = []
    for name, rival in campaign.comparison.items():
        if isinstance(rival, str):
            sentences.append((title_of(name), f"Not compared: {rival}"))
        else:
            sentences.append((rival.about.title, rival.about.rule))
    return sentences
