"""What a user is told of a finished fit: how far to trust it, and what it assumes."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from envyvax.basics.errors import InputError
from envyvax.basics.notes import alert, note
from envyvax.config.observed import FITTED_KEYS, USUAL_WEEKS, FitOptions
from envyvax.config.schema import Config
from envyvax.model.disease import Disease
from envyvax.model.fit import Fit
from envyvax.model.rules import CURRENT_RULES, SECOND_RULES
from envyvax.model.scenario import Scenario
from envyvax.scenario.reports import KEY
from envyvax.text import counted

FEW_EVENTS = 100  # a fit to fewer gets an alert
WIDE_INTERVAL = 1.5  # so does one whose highest R0 is this many times its lowest


def impossible(fit: Fit) -> InputError:
    """The refusal of a fit that needs more seeds than there can be."""
    return InputError(
        f"No epidemic fits {KEY}: {fit.seeds:.0%} of the people would have to be infected at "
        "once. Check its counts, N and observed.share, or try other observed.weeks."
    )


def judge(fit: Fit, weeks_in_file: int) -> None:
    """Send an alert for each reason to doubt a fit."""
    if fit.r0_without_last_week is not None:
        # A curve that is bent by its last week misses the sound ones, which are not to blame.
        alert(KEY, _odd_last_week(fit, fit.r0_without_last_week, weeks_in_file))
        return
    weeks = len(fit.week_ends)
    if fit.is_poor:
        worst = int(np.abs(fit.observed - fit.modelled).argmax())
        fewer = ", fit fewer observed.weeks" if weeks > USUAL_WEEKS else ""
        alert(
            KEY,
            f"The fit is poor: the week to {fit.week_ends[worst]} had {fit.observed[worst]:,.0f} "
            f"{fit.outcome}, and the fitted epidemic has {fit.modelled[worst]:,.0f}. Check the "
            f"counts{fewer}, or give any change in epidemic.contact_level.",
        )
    numbers = len({"R0", "seeds"}.intersection(fit.fitted))
    if weeks == numbers:
        alert(
            "observed.weeks",
            f"{counted(weeks, 'week', 'weeks')} cannot test a fit of "
            f"{counted(numbers, 'number', 'numbers')}: it matches any counts, even if the week to "
            f"{fit.until} is incomplete or holds a backlog. Give observed.weeks={USUAL_WEEKS}.",
        )
    _alert_if_vague(fit, weeks_in_file)


def _odd_last_week(fit: Fit, r0_without: float, weeks_in_file: int) -> str:
    is_low = fit.reproduction_number < r0_without
    remedy = f"observed.until={fit.week_ends[-2]}"
    if weeks_in_file == len(fit.week_ends):
        remedy += f" observed.weeks={weeks_in_file - 1}"
    return (
        f"The last week, to {fit.until}, {'may be incomplete' if is_low else 'may hold a backlog'}"
        f": with its {fit.observed[-1]:,.0f} {fit.outcome} R0 is {fit.reproduction_number:.2f}, "
        f"and without them {r0_without:.2f}. Unless the trend has really turned, leave it out "
        f"with {remedy}."
    )


def _alert_if_vague(fit: Fit, weeks_in_file: int) -> None:
    has_more = weeks_in_file > len(fit.week_ends)
    remedy = "Raise observed.weeks." if has_more else "Add earlier weeks, and raise observed.weeks."
    events = f"{fit.observed.sum():,.0f} {fit.outcome}"
    is_few = fit.observed.sum() < FEW_EVENTS
    if fit.interval:
        low, high = fit.interval
        if is_few or (high > WIDE_INTERVAL * low and not fit.is_poor):
            alert(
                KEY,
                f"The fit says little: from these {events}, R0 could be anything from {low:.2f} "
                f"to {high:.2f}. {remedy}",
            )
    elif is_few:
        alert(KEY, f"The fit rests on only {events}, so it is rough. {remedy}")


def note_stored_fit(config: Config, keys: Mapping[str, Any]) -> None:
    """A stored run is fitted again, by its own rules. If it was changed, its values give way."""
    if config.rules_version <= SECOND_RULES:
        note(
            "rules_version",
            f"rules_version={config.rules_version} keeps the fit of version 1.2, whose R0 is off "
            f"and whose range is too narrow. To correct it, give rules_version={CURRENT_RULES}.",
        )
    stored = config.document["epidemic"]
    fitted = [key for names in FITTED_KEYS.values() for key in names if key in keys]
    if stored.get("fitted_until") and not all(_agree(stored.get(k, 0), keys[k]) for k in fitted):
        note(KEY, f"The stored values of the epidemic are replaced by a new fit to {KEY}.")


def _agree(old: Any, new: Any) -> bool:
    """Whether two numbers, or two tables by age, are the same but for their last digits."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return old.keys() == new.keys() and all(_agree(old[ages], new[ages]) for ages in old)
    if isinstance(old, Mapping) or isinstance(new, Mapping):
        return False
    return math.isclose(float(old), new, rel_tol=1e-3)


def assumptions(scenario: Scenario, disease: Disease, options: FitOptions) -> tuple[str, ...]:
    """What a reader of the fit should know, in sentences."""
    reported = "All" if options.share == 1 else f"{100 * options.share:.3g}% of"
    sentences = [
        f"{reported} {options.outcome} are reported, {options.lag_days} days after the end of the "
        "infection, and the disease's ratios by age hold for this population."
    ]
    if "immune" in options.fit:
        spread = "That share is the same at every age"
        if isinstance(disease.immune, Mapping):
            spread = "The ages that meet more people hold more of them"
        sentences.append(
            f"The earlier {options.outcome} in the file tell how many are immune. {spread}, and "
            "nobody is infected twice."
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
