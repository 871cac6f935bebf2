"""What a user is told of a finished fit: how far to trust it, and what it assumes."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from envyvax.config.epidemic import EpidemicKeys
from envyvax.config.observed import FITTED_KEYS, FitOptions
from envyvax.model.disease import Disease
from envyvax.model.errors import InputError
from envyvax.model.notes import alert, note
from envyvax.model.observed import Fit
from envyvax.model.scenario import Scenario
from envyvax.scenario.reports import KEY

FEW_EVENTS = 100  # a fit to fewer gets an alert
WIDE_INTERVAL = 1.5  # so does one whose highest R0 is this many times its lowest


def judge(fit: Fit, most_seeds: float) -> None:
    """Refuse a fit that no epidemic could give, and send an alert for one that says little."""
    if "seeds" in fit.fitted and fit.seeds > 0.99 * most_seeds:
        raise InputError(
            f"No epidemic fits {KEY}: {fit.seeds:.0%} of the people would have to be infected at "
            "once. Check its counts, N and observed.share, or try other observed.weeks."
        )
    if fit.is_poor:
        worst = int(np.abs(fit.observed - fit.modelled).argmax())
        alert(
            KEY,
            f"The fit is poor: the week to {fit.week_ends[worst]} had {fit.observed[worst]:,.0f} "
            f"{fit.outcome}, and the fitted epidemic has {fit.modelled[worst]:,.0f}. Check the "
            "counts, fit fewer observed.weeks, or give any change in epidemic.contact_level.",
        )
    events = f"{fit.observed.sum():,.0f} {fit.outcome}"
    is_few = fit.observed.sum() < FEW_EVENTS
    if fit.interval:
        low, high = fit.interval
        if is_few or (high > WIDE_INTERVAL * low and not fit.is_poor):
            alert(
                KEY,
                f"The fit says little: from these {events}, R0 could be anything from {low:.2f} "
                f"to {high:.2f}. Raise observed.weeks.",
            )
    elif is_few:
        alert(KEY, f"The fit rests on only {events}, so it is rough. Raise observed.weeks.")


def note_replaced_values(stored: EpidemicKeys, keys: Mapping[str, Any]) -> None:
    """A stored run is fitted again. If it or its inputs were changed, its values give way."""
    if not stored.fitted_until:
        return
    for names in FITTED_KEYS.values():
        for name in keys.keys() & names:
            old = getattr(stored, name)
            if isinstance(old, Mapping) or not math.isclose(old, keys[name], rel_tol=1e-3):
                note(KEY, f"The stored values of the epidemic are replaced by a new fit to {KEY}.")


def assumptions(scenario: Scenario, disease: Disease, options: FitOptions) -> tuple[str, ...]:
    """What a reader of the fit should know, in sentences."""
    reported = "All" if options.share == 1 else f"{100 * options.share:.3g}% of"
    sentences = [
        f"{reported} {options.outcome} are reported, {options.lag_days} days after the end of the "
        "infection, and the disease's ratios by age hold for this population."
    ]
    if "immune" in options.fit:
        sentences.append(
            f"The earlier {options.outcome} in the file tell how many are immune. That share is "
            "the same at every age, and nobody is infected twice."
        )
    if scenario.history and scenario.history.dated:
        sentences.append("The doses given so far act from their own dates.")
    elif scenario.history:
        sentences.append("The doses given so far have no dates, and act from the start.")
    if disease.contact_level:
        sentences.append("Contacts change as epidemic.contact_level says, and R0 is at level 1.")
    elif "R0" in options.fit:
        sentences.append("R0 includes whatever restrictions were in force in the fitted weeks.")
    sentences.append(
        "Nothing else changes afterwards, neither behaviour nor the virus. So this is a scenario "
        "that starts from the observations, and no forecast."
    )
    sentences.append(f"Totals count from {disease.start}, where the fitted epidemic starts.")
    return tuple(sentences)
