"""Whether a rival would clearly do better than the plan, for the guidelines or for lives.

A *rival* is another strategy, run on the same inputs for the report's comparison.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.model.outcomes import DEATHS_AVERTED, at_other_contacts
from envyvax.report.words import format_count, format_share, in_words
from envyvax.results.campaign import Campaign

# Strategies that strike different bargains often differ by a percent or two for every guideline.
MIN_GAIN_FOR_EVERY_GUIDELINE = 0.05
MIN_GAIN_IN_DEATHS_AVERTED = 0.1
NEGLIGIBLE_BENEFIT = 1e-4
NEGLIGIBLE_PEOPLE = 1e-3
# What the two guidelines of utility=epidemic, transmission and severity, are there to avert.
EPIDEMIC_AIMS = ("infections", "deaths")


def rivals_of(campaign: Campaign) -> list[Campaign]:
    """The rivals that ran. The comparison holds a reason in place of each of the others."""
    return [rival for rival in campaign.comparison.values() if isinstance(rival, Campaign)]


def better_for_every_guideline(campaign: Campaign) -> str | None:
    """A sentence, if a rival brings every guideline at least 5% more than the plan does.

    Of several such rivals it names the one whose smallest gain is the greatest.
    """
    if campaign.scenario.counselors.scores is None:
        return _better_for_both_epidemic_aims(campaign)

    # Rivals' batches may differ, so all are judged on the plan's own days, with its weights.
    days = campaign.scenario.supply.days
    own_course = _benefit_by_day(campaign, days)
    own = _mean_over_batches(campaign, own_course)
    candidates = []
    for rival in rivals_of(campaign):
        course = _benefit_by_day(rival, days)
        ends_behind = (course[-1] < own_course[-1] - NEGLIGIBLE_BENEFIT).any()
        if not ends_behind:
            candidates.append((rival, _mean_over_batches(campaign, course)))
    best = _clearly_best(own, candidates, NEGLIGIBLE_BENEFIT)
    if best is None:
        return None

    rival, theirs = best
    gains = [
        f"{format_share(more)} against {format_share(less)} for {title}"
        for title, more, less in zip(campaign.scenario.counselors.titles, theirs, own, strict=True)
    ]
    return (
        f"{_name(rival)} would serve every guideline better than this plan. On average over the "
        f"campaign, the benefit from its doses is {in_words(gains)}."
    )


def fewer_deaths(campaign: Campaign) -> str | None:
    """A sentence, if a rival averts at least 10% more deaths than the plan."""
    rivals = rivals_of(campaign)
    if not (campaign.outbreak and rivals):
        return None
    best = max(rivals, key=lambda rival: rival.metrics["deaths_averted"])
    own, theirs = campaign.metrics["deaths_averted"], best.metrics["deaths_averted"]
    if theirs - own < max(MIN_GAIN_IN_DEATHS_AVERTED * abs(own), NEGLIGIBLE_PEOPLE):
        return None
    people = campaign.scenario.population.total
    beside = at_other_contacts(DEATHS_AVERTED, [best.metrics, campaign.metrics], format_count)
    return (
        f"In the simulated epidemic, {_name(best)} would "
        f"avert {format_count(theirs - own)} more deaths than this plan: {format_count(theirs)} "
        f"against {format_count(own)}{beside}, among {format_count(people)} people."
    )


def _better_for_both_epidemic_aims(campaign: Campaign) -> str | None:
    """Scores from an epidemic differ from plan to plan, so what the plans avert is compared."""

    def averted(run: Campaign) -> Floats:
        return np.array([run.metrics[f"{aim}_averted"] for aim in EPIDEMIC_AIMS])

    own = averted(campaign)
    candidates = [(rival, averted(rival)) for rival in rivals_of(campaign)]
    best = _clearly_best(own, candidates, NEGLIGIBLE_PEOPLE)
    if best is None:
        return None
    rival, theirs = best
    gains = [
        f"{format_count(more)} {aim} against {format_count(less)}"
        + at_other_contacts(f"{aim}_averted", [rival.metrics, campaign.metrics], format_count)
        for aim, more, less in zip(EPIDEMIC_AIMS, theirs, own, strict=True)
    ]
    return (
        f"{_name(rival)} would serve every guideline better than this plan. In the simulated "
        f"epidemic it averts {in_words(gains)}."
    )


def _clearly_best(
    own: Floats, candidates: list[tuple[Campaign, Floats]], negligible: float
) -> tuple[Campaign, Floats] | None:
    """The candidate whose least relative gain over `own` is the greatest, if that gain is clear.

    `own` and each candidate's values have an entry for each guideline.
    """
    scale = np.maximum(np.abs(own), negligible / MIN_GAIN_FOR_EVERY_GUIDELINE)

    def least_gain(candidate: tuple[Campaign, Floats]) -> float:
        return float(((candidate[1] - own) / scale).min())

    best = max(candidates, key=least_gain, default=None)
    if best is None or least_gain(best) < MIN_GAIN_FOR_EVERY_GUIDELINE:
        return None
    return best


def _benefit_by_day(run: Campaign, days: Integers) -> Floats:
    """`[day, counselor]`: the benefit from a plan's own doses by the end of each of `days`.

    It is worked out from the groups' scores, since strategies differ in whether they smooth them.
    """
    scenario = run.scenario
    scores = scenario.counselors.scores
    assert scores is not None
    by_batch = run.allocation.doses @ scores.T / (scores @ scenario.population.willing)
    so_far = np.vstack([np.zeros(len(scores)), np.cumsum(by_batch, axis=0)])
    return so_far[np.searchsorted(scenario.supply.days, days, side="right")]


def _mean_over_batches(campaign: Campaign, by_batch: Floats) -> Floats:
    """Each counselor's mean, with the batches weighed as in the campaign's own metrics."""
    return np.array([campaign.allocation.mean(column) for column in by_batch.T])


def _name(rival: Campaign) -> str:
    return f"{rival.about.title} (strategy={rival.about.strategy})"
