"""The warnings that stand at the top of the page, the workbook and the terminal's notes.

Some are notes of the level `alert`, which were made while the campaign was checked or run. The
others are the *findings* of this module, which can be made only from the finished campaign.
"""

from envyvax.model.notes import Level, at_level
from envyvax.report.better_plans import better_for_every_guideline, fewer_deaths
from envyvax.report.words import day_name, format_count, in_words
from envyvax.results.campaign import Campaign
from envyvax.results.stock import shortfalls
from envyvax.text import counted


def all_alerts(campaign: Campaign) -> list[str]:
    """Every warning about a campaign that has its comparison."""
    return [*findings(campaign), *at_level(campaign.notes, Level.ALERT)]


def findings(campaign: Campaign) -> list[str]:
    """The warnings that are not among the campaign's notes."""
    better_plans = [better_for_every_guideline(campaign), fewer_deaths(campaign)]
    return [sentence for sentence in better_plans if sentence] + late_second_doses(campaign)


def late_second_doses(campaign: Campaign) -> list[str]:
    """A sentence for each product whose stock cannot give every second dose on time."""
    start, sentences = campaign.scenario.supply.start, []
    for vaccine, late, missed, deliveries, wait in shortfalls(campaign.scenario):
        fates = {f"late, by up to {counted(wait, 'day', 'days')}": late, "missed": missed}
        harm = [f"{format_count(doses)} will be {fate}" for fate, doses in fates.items() if doses]
        first, last = min(deliveries), max(deliveries)
        sentence = (
            f"Of the second doses of {vaccine} that are already owed, {in_words(harm)}. "
            f"A delivery of {sum(deliveries.values()):,} more doses by {day_name(start, first)} "
            "would prevent it."
        )
        if last > first:
            sentence += (
                f" So would {deliveries[first]:,} by then and the rest as they fall due, "
                f"up to {day_name(start, last)}."
            )
        sentences.append(sentence)
    return sentences
