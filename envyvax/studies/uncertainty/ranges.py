"""The keys that vary, their ranges, and the draws from them."""

import itertools
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from envyvax.config import dotted
from envyvax.config.presets import WORDS
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.studies.variations import SECTIONS, Variations
from envyvax.text import listing, suggestion

MAX_KEYS = 64
R0_SPREAD = 0.25  # of R0, to either side
EFFICACY_SPREAD = 0.1
EXAMPLE = "study.vary.epidemic.R0=[1.2,2.5]"
NOT_NUMBERS = (*WORDS, "contacts", "vaccine", "start", "ages", "groups")
WHOLE_DAYS = ("horizon_days", "delay_days", "after_days")

Values = dict[str, float]


class Range(NamedTuple):
    low: float
    high: float


Ranges = Mapping[str, Range]


def read_ranges(vary: object) -> dict[str, Range]:
    """Keys may be dotted, nested or both."""
    ranges = {}
    for key, ends in dotted.entries(checks.mapping("study.vary", vary, EXAMPLE)):
        if isinstance(ends, Mapping) and ends:
            continue
        if key in ranges:
            raise InputError(f"study.vary names {key} twice. Leave one out.")
        numbers = [
            checks.number(f"study.vary.{key}", end, math.isfinite, "a range of two numbers")
            for end in (ends if isinstance(ends, list | tuple) else ())
        ]
        if len(numbers) != 2 or numbers[0] >= numbers[1]:
            raise InputError(
                f"study.vary.{key}={ends} is not a range. Give a low end and a higher one, "
                f"as in {EXAMPLE}."
            )
        ranges[key] = Range(*numbers)
    return ranges


def usual_ranges(variations: Variations) -> dict[str, Range]:
    """R0, and each efficacy against infection of the products in use."""
    entries, scenario = variations.entries, variations.central
    number = float(entries["epidemic.R0"])
    ends = max(number * (1 - R0_SPREAD), 0.01), min(number * (1 + R0_SPREAD), 100)
    ranges = {"epidemic.R0": ends}
    for key in _efficacy_keys(scenario):
        # An efficacy against infection may not pass that against severe disease.
        severe = _numbers(entries, f"{key.rpartition('.')[0]}.severe").values()
        for name, value in _numbers(entries, key).items():
            most = max(min(severe, default=1.0), value)
            ranges[name] = max(value - EFFICACY_SPREAD, 0.0), min(value + EFFICACY_SPREAD, most)
    return {
        key: Range(round(low, 10), round(high, 10))
        for key, (low, high) in ranges.items()
        if low < high
    }


def check_ranges(ranges: Ranges, variations: Variations) -> list[Scenario]:
    """Refuse ranges from which a draw would be refused. Returns the scenarios at their extremes."""
    if len(ranges) > MAX_KEYS:
        raise InputError(
            f"study.vary has {len(ranges)} keys, and the limit is {MAX_KEYS}. Name fewer."
        )
    for key, ends in ranges.items():
        _check_key(key, variations)
        for value in _numbers(variations.entries, key).values():
            if not ends.low <= value <= ends.high:
                warn(f"The plans are made for {key}={value:g}, which is outside its range.")
    if intervals := [key for key in ranges if key.endswith(".after_days")]:
        warn(
            f"The plans' second doses follow each draw of {listing(intervals)}, whether or not "
            "the stock would allow it. Those owed from given.file keep their days."
        )
    try:
        return [variations.scenario(values) for values in _extremes(ranges)]
    except InputError as refusal:
        raise InputError(f"study.vary: {refusal}") from None


def sobol_draws(ranges: Ranges, count: int, seed: int, stream: int = 0) -> list[Values]:
    """Even over each range. More draws begin with the same ones, and streams are independent."""
    from scipy.stats import qmc

    engine = qmc.Sobol(len(ranges), rng=np.random.default_rng([seed, stream]))
    points = engine.random_base2(math.ceil(math.log2(count)))[:count]
    columns = [
        np.floor(low + shares * (high - low + 1)).astype(int)
        if key.endswith(WHOLE_DAYS)
        else low + shares * (high - low)
        for (key, (low, high)), shares in zip(ranges.items(), points.T, strict=True)
    ]
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [dict(zip(ranges, row, strict=True)) for row in rows]


def _efficacy_keys(scenario: Scenario) -> list[str]:
    if not scenario.vaccines:
        return ["epidemic.efficacy"]
    past = scenario.history.first.product if scenario.history else ()
    return [
        f"vaccines.products.{scenario.vaccines[index].name}.{dose}.infection"
        for index in sorted({*scenario.supply.products, *past})
        for dose in ("first", "second")
    ]


def _numbers(entries: Mapping[str, object], key: str) -> Values:
    """The key's own value, or those of its table by age, if it has either."""
    entry = entries.get(key)
    found = dict(dotted.entries(entry, f"{key}.")) if isinstance(entry, Mapping) else {key: entry}
    return {name: float(str(value)) for name, value in found.items() if value is not None}


def _check_key(key: str, variations: Variations) -> None:
    entries, (parent, _, name) = variations.entries, key.rpartition(".")
    numeric = [
        known
        for known, value in entries.items()
        if isinstance(value, int | float) and not known.endswith(WORDS)
    ]
    if key.partition(".")[0] not in SECTIONS:
        problem = f"is not a key of the epidemic or the vaccines. Give one as in {EXAMPLE}."
    elif key.startswith("vaccines.") and "vaccines" not in entries:
        problem = "needs vaccines. Add vaccines=two_dose, or vary epidemic.efficacy."
    elif key.startswith("epidemic.efficacy") and "vaccines" in entries:
        problem = f"is replaced by vaccines. Vary {_efficacy_keys(variations.central)[0]}."
    elif isinstance(entries.get(key), Mapping):
        inside = [known for known in numeric if known.startswith(f"{key}.")]
        problem = f"is a table. Vary a number in it: {listing(inside, 3)}."
    elif not isinstance(entries.get(parent), Mapping):
        problem = f"is not a known key. {suggestion(key, numeric)}"
    elif name in NOT_NUMBERS:
        problem = "is not a number. Leave it out."
    else:
        return
    raise InputError(f"study.vary: {key} {problem}")


def _extremes(ranges: Ranges) -> Iterator[Values]:
    """All keys at one end, and then each alone at the other: every rule between keys meets one."""
    for end, odd in itertools.product((0, 1), (None, *ranges)):
        yield {key: ends[end != (key == odd)] for key, ends in ranges.items()}
