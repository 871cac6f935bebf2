"""What a reader must be told before anything else, on the page and in the terminal."""

from envyvax.report.words import day_name, format_count, in_words
from envyvax.results.campaign import Campaign
from envyvax.results.stock import shortfalls
from envyvax.text import counted

MORE_DEATHS_AVERTED = 0.1
NEGLIGIBLE_DEATHS = 1e-3


def better_strategy(campaign: Campaign) -> str | None:
    """A sentence, if a strategy in the comparison averts at least 10% more deaths than the plan."""
    rivals = [rival for rival in campaign.comparison.values() if isinstance(rival, Campaign)]
    if not (campaign.outbreak and rivals):
        return None
    best = max(rivals, key=lambda rival: rival.metrics["deaths_averted"])
    own, theirs = campaign.metrics["deaths_averted"], best.metrics["deaths_averted"]
    if theirs - own < max(MORE_DEATHS_AVERTED * abs(own), NEGLIGIBLE_DEATHS):
        return None
    people = campaign.scenario.population.total
    return (
        f"In the simulated epidemic, {best.about.title} (strategy={best.about.strategy}) would "
        f"avert {format_count(theirs - own)} more deaths than this plan: {format_count(theirs)} "
        f"against {format_count(own)}, among {format_count(people)} people."
    )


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
