"""Decide what each swept key becomes in a sweep's figure.

A key takes one of five roles:

    number    the horizontal axis of curves          V=100,200,400
    colour    a colour and a marker for each value   strategy=envy_free,random
    facets    a row of panels for each value         a third key, beside curves
    rows      a row of dots for each value           country=USA,BRA, where no key is a number
    pooled    repeats, shown as a median and range   seed=0,1,2, and keys that find no other room
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from envyvax.report.words import METRIC_WORDS, OTHER_CONTACTS_WORDS

MOST_METRICS = 9
MOST_COLOURS = 8
MOST_PANELS = 20
MOST_FACETS = 4


class SweepLayout(NamedTuple):
    """Curves run along `number`. Without one, each combination of `rows` is a row of dots.

    `table` has the swept keys as text, but `number` and the `metrics` as floats. Runs that differ
    only in the `pooled` keys are drawn together, as a median and a range.
    """

    table: pd.DataFrame
    metrics: list[str]
    number: str | None
    colour: str | None
    rows: list[str]
    facets: list[str]
    pooled: list[str]


def lay_out(results: pd.DataFrame, swept: Sequence[str]) -> SweepLayout:
    """Give each of the `swept` keys its role. `results` has a row for each job."""
    results = results.reset_index(drop=True)
    swept = [key for key in swept if key in results]
    numbers = {str(key): _as_numbers(column) for key, column in results.items()}
    metrics = _metrics({key: column for key, column in numbers.items() if key not in swept})
    table = pd.DataFrame({key: results[key].map(_label) for key in swept}, index=results.index)
    table = table.assign(**{name: numbers[name] for name in metrics})

    counts = {key: table[key].nunique() for key in swept}
    pooled = ["seed"] if counts.get("seed", 0) > 1 else []
    # The keys that still need a role, those with the most values first.
    keys = [key for key in swept if counts[key] > 1 and key not in pooled]
    keys.sort(key=lambda key: -counts[key])
    if not keys:  # nothing varies, so the keys only name the one row
        keys = [key for key in swept if key not in pooled]

    number = next((key for key in keys if _is_axis(numbers[key])), None)
    if number and counts[number] == 2 and counts[keys[0]] > MOST_COLOURS:
        number = None  # two values make better colours than an axis that pools hundreds of rows
    if number:
        table[number] = numbers[number]
        keys.remove(number)

    colour = _colour_key(keys, counts) if number or len(keys) > 1 else None
    keys = [key for key in keys if key != colour]
    if not number:
        return SweepLayout(table, metrics, None, colour, keys, [], pooled)

    facets: list[str] = []
    most_facets = min(MOST_FACETS, MOST_PANELS // max(len(metrics), 1))
    for key in keys:
        if math.prod(counts[facet] for facet in [*facets, key]) <= most_facets:
            facets.append(key)
        else:
            pooled.append(key)
    return SweepLayout(table, metrics, number, colour, [], facets, pooled)


def _as_numbers(column: pd.Series) -> pd.Series:
    """NaN wherever a value is not a number. True and False are not numbers."""
    return pd.to_numeric(column.map(str), errors="coerce").astype(float)


def _is_axis(numbers: pd.Series) -> bool:
    """Whether a key's values are all numbers, and more than one. The last may be infinite."""
    return bool(numbers.notna().all() and numbers.nunique() > 1 and numbers.min() > -math.inf)


def _label(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _metrics(columns: dict[str, pd.Series]) -> list[str]:
    """The columns to draw: those with some finite number, the well-known metrics first."""
    measured = [name for name, column in columns.items() if column.abs().min() < math.inf]
    if len(measured) > MOST_METRICS:  # what is averted says more than what is left
        measured = [name for name in measured if f"{name}_averted" not in measured]
    known = [name for name in METRIC_WORDS if name in measured]
    most = MOST_METRICS + len(OTHER_CONTACTS_WORDS.keys() & measured)  # they displace no other
    return [*known, *(name for name in measured if name not in METRIC_WORDS)][:most]


def _colour_key(keys: Sequence[str], counts: dict[str, int]) -> str | None:
    """Strategies have their own colours. Otherwise the key with the most values that fit."""
    if "strategy" in keys:
        return "strategy"
    return next((key for key in keys if 1 < counts[key] <= MOST_COLOURS), None)
