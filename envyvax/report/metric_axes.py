"""Axes that carry a metric or a swept number."""

import math
import textwrap
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from envyvax.report import words

LOG_FROM_RATIO = 20
MOST_OWN_TICKS = 6
KEY_WORDS = {
    "N": "N, people simulated",
    "V": "V, doses a batch",
    "T": "T, days between batches",
    "d": "d, steps in the grid",
    "B": "B, slope between groups",
}


def metric_title(name: str) -> str:
    if name == "max_envy":  # or the other strategies would seem to have none
        return "Largest envy,\nwhere the line is cut"
    return words.METRIC_WORDS.get(name, textwrap.fill(name.replace("_", " "), 22, max_lines=3))


def metric_ticks(
    axes: Axes, side: Literal["x", "y"], name: str, values: pd.Series, *, from_zero: bool = False
) -> None:
    """Set the range and labels of the axis that carries the metric `name`, after drawing `values`.

    Values that differ only by rounding are shown as equal, and not stretched over the axis.
    """
    axis = axes.xaxis if side == "x" else axes.yaxis
    finite = values[np.isfinite(values)]
    low, high = float(finite.min()), float(finite.max())
    size = max(abs(low), abs(high))
    set_range = axes.set_xlim if side == "x" else axes.set_ylim
    if size < words.noise_in(name):  # all are 0
        set_range(-5e-4, 0.01)
    elif from_zero:
        set_range(-0.04 * size, 1.06 * size)
    elif high - low < 1e-3 * size:  # all are alike
        set_range(low - 0.1 * size, high + 0.1 * size)
    label = words.format_percent_tick if name in words.SHARE_METRICS else words.format_tick
    axis.set_major_locator(MaxNLocator(3 if side == "x" else 5, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(value)))


def number_axis(axes: Axes, values: pd.Series, key: str, *, always_log: bool = False) -> pd.Series:
    """Set up the horizontal axis for a swept `key`, and return each value's place on it.

    A value's place is itself, but infinity stands a little beyond the greatest finite one.
    """
    finite = np.unique(values[np.isfinite(values)])
    low, high = float(finite[0]), float(finite[-1])
    if low > 0 and (always_log or high >= LOG_FROM_RATIO * low):
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(NullLocator())
        place_of_infinity = high * max(high / low, 2) ** 0.25
        as_drawn, ticks = np.log(finite), _log_ticks(low, high)
    else:
        place_of_infinity = high + ((high - low) / 4 or 1)
        locator = MaxNLocator(4, integer=bool(np.all(finite % 1 == 0)), steps=[1, 2, 2.5, 5, 10])
        as_drawn = finite
        ticks = [tick for tick in locator.tick_values(low, high) if low <= tick <= high]

    values_stand_apart = np.all(np.diff(as_drawn) >= np.ptp(as_drawn) / MOST_OWN_TICKS)
    if values_stand_apart:  # then they make better ticks than round numbers do
        ticks = finite.tolist()
    labels = {tick: words.format_tick(tick) for tick in ticks}
    if values.max() == math.inf:
        labels[place_of_infinity] = "∞"
    axes.set_xticks(list(labels), list(labels.values()))
    axes.set_xlabel(_key_title(key))
    return values.replace(math.inf, place_of_infinity)


def _key_title(key: str) -> str:
    """A swept key in words, short enough to stand under one panel."""
    if key.startswith("strategy.weights."):
        return words.shorten(f"weight of {key.removeprefix('strategy.weights.')}", 34)
    return KEY_WORDS.get(key, words.shorten(key.removeprefix("vaccines.products."), 32))


def _log_ticks(low: float, high: float) -> list[float]:
    """A few round numbers from `low` to `high`, or the two ends where under two are round."""
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    digits = (1,) if high >= 100 * low else (1, 2, 5)
    ticks = [digit * 10.0**power for power in powers for digit in digits]
    inside = [tick for tick in ticks if low <= tick <= high]
    if len(inside) < 2:
        return [low, high]
    return inside[:: math.ceil(len(inside) / MOST_OWN_TICKS)]
