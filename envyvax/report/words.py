"""Metrics, days and numbers in plain words, for the terminal, the figures and the page."""

import datetime
import math
from collections.abc import Sequence

from envyvax.model.allocation import NEGLIGIBLE_ENVY
from envyvax.model.outcomes import DEATHS_AVERTED, OTHER_CONTACTS, OUTCOMES
from envyvax.model.supply import day_name

OUTCOME_WORDS = {name: outcome.title for name, outcome in OUTCOMES.items()}
OTHER_CONTACTS_WORDS = {
    other.name_of(DEATHS_AVERTED): f"Deaths averted with {other.words}" for other in OTHER_CONTACTS
}


def _averted_words() -> dict[str, str]:
    """In the order of the metrics."""
    words = {}
    for name, outcome in OUTCOMES.items():
        words[f"{name}_averted"] = outcome.averted_title
        if name == "deaths":
            words |= OTHER_CONTACTS_WORDS
    return words


AVERTED_WORDS = _averted_words()
ATTAINED_WORDS = {
    f"{name}_attained": f"Share of the best for {words.lower()}"
    for name, words in OUTCOME_WORDS.items()
}
METRIC_WORDS = {
    "benefit_gap": "Benefit gap in a batch",
    "cumulative_gap": "Gap in benefit so far",
    "mean_cumulative_benefit": "Mean benefit so far",
    "efficiency": "Efficiency",
    "max_envy": "Largest envy",
    **OUTCOME_WORDS,
    **AVERTED_WORDS,
    **ATTAINED_WORDS,
}
BENEFIT_METRICS = ("benefit_gap", "cumulative_gap", "mean_cumulative_benefit", "efficiency")
SHARE_METRICS = (*BENEFIT_METRICS, *ATTAINED_WORDS)
DISCLAIMER = "This is a decision aid built on a simple model. It is not medical advice."
ROUNDING_NOISE = 1e-9


def noise_in(name: str) -> float:
    """The size below which the metric `name` is 0 but for rounding."""
    return NEGLIGIBLE_ENVY if name == "max_envy" else ROUNDING_NOISE


def format_metric(name: str, value: float) -> str:
    """Shares as percentages, and the rest as counts."""
    if math.isnan(value):
        return "–"
    if abs(value) < noise_in(name):
        value = 0.0
    if name in SHARE_METRICS:
        return f"{100 * value:.3g}%"
    return format_count(value)


def format_count(value: float) -> str:
    """People or doses: whole from 100 up, and to three digits below."""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.3g}" if abs(value) >= ROUNDING_NOISE else "0"


def format_share(share: float) -> str:
    """To a tenth of a percent."""
    if math.isnan(share):
        return "–"
    return f"{round(100 * share, 1) + 0.0:g}%"  # adding 0.0 turns -0.0 into 0.0


def in_words(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def span(first: object, last: object) -> str:
    """As in "a to b", or one alone where they are the same."""
    return str(first) if first == last else f"{first} to {last}"


def day_span(day_0: datetime.date | None, first: int, last: int) -> str:
    """From one day to another, by their dates if that of day 0 is known."""
    return span(day_name(day_0, first), day_name(day_0, last))


def from_to(day_0: datetime.date | None, first: int, last: int) -> str:
    """The same within a sentence: "from a to b", or "on a"."""
    return f"{'on' if first == last else 'from'} {day_span(day_0, first, last)}"


def format_tick(value: float) -> str:
    """A short number for an axis: 0.25, 2.5k or 40M."""
    for unit, suffix in (1e9, "bn"), (1e6, "M"), (1e3, "k"):
        if unit <= abs(value) < math.inf:
            return f"{value / unit:,g}{suffix}"
    return f"{value + 0.0:,g}"


def shorten(text: str, length: int) -> str:
    """One line of at most `length` characters. Both ends stay: similar names often differ last."""
    text = " ".join(text.split())
    if len(text) <= length:
        return text
    tail = length // 3
    return f"{text[: length - tail - 1]}…{text[-tail:]}"


def format_percent_tick(share: float) -> str:
    return f"{100 * share + 0.0:g}%"
