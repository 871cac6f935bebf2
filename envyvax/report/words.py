"""Metrics, strategies and numbers in plain words, for the terminal, the figures and the page."""

import math

METRIC_WORDS = {
    "benefit_gap": "Benefit gap in a batch",
    "cumulative_gap": "Gap in benefit so far",
    "mean_cumulative_benefit": "Mean benefit so far",
    "efficiency": "Efficiency",
    "max_envy": "Largest envy",
    "infections": "Infections",
    "deaths": "Deaths",
    "infections_averted": "Infections averted",
    "deaths_averted": "Deaths averted",
}
SHARE_METRICS = ("benefit_gap", "cumulative_gap", "mean_cumulative_benefit", "efficiency")
PEOPLE_METRICS = ("infections", "deaths", "infections_averted", "deaths_averted")
STRATEGY_TITLES = {
    "envy_free": "Envy-free",
    "balanced": "Balanced",
    "maximize_benefit": "Maximize benefit",
    "minimize_benefit": "Minimize benefit",
    "oldest_first": "Oldest first",
    "random": "Random",
    "priority": "Age priority",
}
DISCLAIMER = "This is a decision aid built on a simple model. It is not medical advice."
ROUNDING_NOISE = 1e-9


def strategy_title(name: str) -> str:
    return STRATEGY_TITLES.get(name, name)


def format_metric(name: str, value: float) -> str:
    """Shares as percentages, people in whole numbers, and the rest to three digits."""
    if math.isnan(value):
        return "–"
    if abs(value) < ROUNDING_NOISE:
        value = 0.0
    if name in SHARE_METRICS:
        return f"{100 * value:.3g}%"
    return format_count(value) if name in PEOPLE_METRICS else f"{value:.3g}"


def format_count(value: float) -> str:
    """People or doses: whole from 100 up, and to three digits below."""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return f"{value:.3g}" if abs(value) >= ROUNDING_NOISE else "0"


def counted(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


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
