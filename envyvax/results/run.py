"""From a scenario and a strategy to a campaign.

A *rival* is another strategy that runs on the same scenario, for the report's comparison.
"""

import copy
from dataclasses import replace

import numpy as np

from envyvax.basics.errors import InputError, SolverError
from envyvax.basics.notes import Note, collecting_notes
from envyvax.epidemic.follow import OnBatch, follow
from envyvax.model.allocation import NEGLIGIBLE_ENVY
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.results.campaign import Campaign
from envyvax.results.description import Description, words_of
from envyvax.results.yardstick import Yardstick


def run_campaign(
    scenario: Scenario,
    strategy: Strategy,
    about: Description | None = None,
    on_batch: OnBatch = None,
    yardstick: Yardstick | None = None,
) -> Campaign:
    """Prepare the strategy, and run it on the scenario.

    Args:
        about: what was asked, for the campaign's files. The strategy's notes are added to it.
        on_batch: called after each batch, to show progress.
        yardstick: the scenario's least and greatest benefit, between which efficiency is measured.
            Campaigns that share one work it out once.
    """
    about = about or Description("", "", type(strategy).__name__, {})
    notes = list(about.notes)
    with collecting_notes(notes):
        adapted = _prepared(strategy.adapt_scenario(scenario), strategy)
        allocation, outbreak = follow(adapted, strategy, on_batch)
    has_envy = any(division.envy > NEGLIGIBLE_ENVY for division in allocation.divisions)
    if has_envy and strategy.is_bundled:
        text = "The grid leaves some envy. d=inf divides exactly, and its plan may differ much."
        notes.append(Note(text, "d"))
    # A strategy may change B, the slope between groups. Rivals and bounds must have the same.
    if adapted.slope != scenario.slope:
        scenario = replace(scenario, slope=adapted.slope)
    if yardstick is None or yardstick.scenario is not scenario:
        yardstick = Yardstick(scenario)
    yardstick.take_note_of(strategy, allocation)
    as_run = replace(adapted, supply=allocation.supply)
    about = replace(about, notes=notes)
    # A user's class may have an unrelated method of this name.
    findings = strategy.findings() if strategy.is_bundled else Strategy.findings(strategy)
    return Campaign(as_run, allocation, outbreak, scenario, about, findings, yardstick)


def compared(campaign: Campaign, on_batch: OnBatch = None) -> Campaign:
    """The same campaign with its `comparison`: each rival's campaign, or why it has none."""
    comparison: dict[str, Campaign | str] = {}
    for name, rival in campaign.about.rivals.items():
        if isinstance(rival, str):
            comparison[name] = rival
            continue
        words = words_of(name, rival, campaign.basis)
        about = replace(campaign.about, strategy=name, rivals={}, **words)
        try:
            comparison[name] = run_campaign(
                campaign.basis, copy.copy(rival), about, on_batch, campaign.yardstick
            )
        except (InputError, SolverError) as refusal:
            comparison[name] = str(refusal)
    return replace(campaign, comparison=comparison)


def _prepared(scenario: Scenario, strategy: Strategy) -> Scenario:
    """Call the strategy's `prepare`, and return the scenario on which it is to run.

    A user's `prepare` gets a copy. It may return a scenario, but only to ask for finer ages or
    another slope: any other change would alter how its plan is judged.
    """
    if strategy.is_bundled:
        strategy.prepare(scenario)
        return scenario
    asked = strategy.prepare(copy.deepcopy(scenario))
    if not isinstance(asked, Scenario):
        return scenario
    ages = [age for band in asked.population.ages or () for age in band]
    granted = replace(scenario.split_at(ages), slope=asked.slope)
    if not all(map(np.array_equal, _judged_by(asked), _judged_by(granted))):
        raise InputError(
            "strategy: prepare returned other scores, people or batches than it is judged by. "
            "Keep your own in the strategy, and return nothing."
        )
    return granted


def _judged_by(scenario: Scenario) -> tuple[np.ndarray, ...]:
    """The scores, the people and the batches, on which the metrics depend."""
    scores = np.asarray(scenario.counselors.scores)
    return scores, scenario.population.willing, scenario.supply.doses
