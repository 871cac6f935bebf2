"""The keys that vary, their ranges, and the draws from them.

A *draw* is one value for each key that varies, such as {"epidemic.R0": 1.3}. Keys are dotted.
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.basics.notes import alert, note
from envyvax.config import dotted
from envyvax.config.epidemic import MAX_R0, MIN_R0
from envyvax.config.presets import DESCRIPTIVE_KEYS
from envyvax.model.scenario import Scenario
from envyvax.studies.variations import CONTACT_LEVEL, SECTIONS, Variations
from envyvax.text import listing, suggestion

MAX_KEYS = 64
R0_SPREAD = 0.25  # as a share of R0, to either side
EFFICACY_SPREAD = 0.1
EXAMPLE = "study.vary.epidemic.R0=[1.2,2.5]"
NOT_NUMBERS = (*DESCRIPTIVE_KEYS, "contacts", "vaccine", "start", "fitted_until", "ages", "groups")
SET_THE_BATCHES = ("pack", "wastage", "grace_days", "dropout")
WHOLE_DAYS = ("horizon_days", "delay_days", "after_days")

Draw = dict[str, float]


class Range(NamedTuple):
    low: float
    high: float


Ranges = Mapping[str, Range]


def read_ranges(vary: object) -> dict[str, Range]:
    """The ranges in the value of `study.vary`, whose keys may be dotted, nested or both."""
    ranges = {}
    for key, value in dotted.entries(checks.mapping("study.vary", vary, EXAMPLE)):
        if isinstance(value, Mapping) and value:
            continue  # the entries of a nested table follow it
        if key in ranges:
            raise InputError(f"study.vary names {key} twice. Leave one out.")
        ranges[key] = _read_range(f"study.vary.{key}", value)
    return ranges


def default_ranges(variations: Variations) -> dict[str, Range]:
    """Around the run's values: R0, and each efficacy against infection of the products in use."""
    entries = variations.entries
    r0 = float(entries["epidemic.R0"])
    ends = {"epidemic.R0": (max(r0 * (1 - R0_SPREAD), MIN_R0), min(r0 * (1 + R0_SPREAD), MAX_R0))}
    for key in _efficacy_keys(variations.central):
        # An efficacy against infection may not pass the same dose's against severe disease.
        dose = key.rpartition(".")[0]
        ceiling = min(_numbers_at(f"{dose}.severe", entries).values(), default=1.0)
        for name, efficacy in _numbers_at(key, entries).items():
            low = max(efficacy - EFFICACY_SPREAD, 0.0)
            high = min(efficacy + EFFICACY_SPREAD, max(ceiling, efficacy))
            ends[name] = (low, high)
    return {
        key: Range(round(low, 10), round(high, 10))
        for key, (low, high) in ends.items()
        if low < high
    }


def check_ranges(ranges: Ranges, variations: Variations) -> list[Scenario]:
    """Refuse ranges from which a draw would be refused. Returns the scenarios at their extremes."""
    if len(ranges) > MAX_KEYS:
        raise InputError(
            f"study.vary has {len(ranges)} keys, and the limit is {MAX_KEYS}. Name fewer."
        )
    for key, (low, high) in ranges.items():
        if problem := _why_it_cannot_vary(key, variations):
            raise InputError(f"study.vary: {key} {problem}")
        for value in _numbers_at(key, variations.entries).values():
            if not low <= value <= high:
                note(
                    "study.vary",
                    f"The plans are made for {key}={value:g}, which is outside its range.",
                )
    _alert_to_fixed_batches(ranges)
    variations.note_effect_on_fit("study.vary", ranges)
    try:
        return [variations.scenario(draw) for draw in _extremes(ranges)]
    except InputError as refusal:
        raise InputError(f"study.vary: {refusal}") from None


def sobol_draws(ranges: Ranges, count: int, seed: int, stream: int = 0) -> list[Draw]:
    """`count` draws, spread evenly over the ranges by a scrambled Sobol sequence.

    A greater count begins with the same draws. Another `stream` gives independent ones.
    """
    from scipy.stats import qmc

    engine = qmc.Sobol(len(ranges), rng=np.random.default_rng([seed, stream]))
    points = engine.random_base2(math.ceil(math.log2(count)))[:count]
    draws = []
    for point in points.tolist():
        shares = zip(ranges, point, strict=True)
        draws.append({key: _value_at(share, key, ranges[key]) for key, share in shares})
    return draws


def _alert_to_fixed_batches(ranges: Ranges) -> None:
    """An interval between doses also sets the batches, which a draw leaves as they were."""
    intervals = [key for key in ranges if key.endswith(".after_days")]
    if intervals:
        alert(
            "study.vary",
            f"Varying {listing(intervals)} only moves the plans' second doses, even past the stock "
            "or the capacity. First doses stay as they were, so what a longer interval frees is "
            f"not counted. To compare intervals, sweep without the study: -m {intervals[0]}=21,84.",
        )


def _value_at(share: float, key: str, ends: Range) -> float:
    """The value that lies this share of the way through a range. Whole days include both ends."""
    if key.endswith(WHOLE_DAYS):
        return math.floor(ends.low + share * (ends.high - ends.low + 1))
    return ends.low + share * (ends.high - ends.low)


def _read_range(key: str, value: object) -> Range:
    if isinstance(value, list | tuple):
        ends = [checks.number(key, end, math.isfinite, "a range of two numbers") for end in value]
        if len(ends) == 2 and ends[0] < ends[1]:
            return Range(*ends)
    raise InputError(
        f"{key}={value} is not a range. Give a low end and a higher one, as in {EXAMPLE}."
    )


def _efficacy_keys(scenario: Scenario) -> list[str]:
    """The keys of the efficacies against infection, for the products that are or were given."""
    if not scenario.vaccines:
        return ["epidemic.efficacy"]
    in_use = set(scenario.supply.products)
    if scenario.history:
        in_use.update(scenario.history.first.product)
    return [
        f"vaccines.products.{scenario.vaccines[index].name}.{dose}.infection"
        for index in sorted(in_use)
        for dose in ("first", "second")
    ]


def _numbers_at(key: str, entries: Mapping[str, object]) -> dict[str, float]:
    """By dotted key: this key's number, or those of its table by age, or none if it is not set."""
    entry = entries.get(key)
    values = dotted.leaves(entry, f"{key}.") if isinstance(entry, Mapping) else {key: entry}
    return {name: float(str(value)) for name, value in values.items() if value is not None}


def _why_it_cannot_vary(key: str, variations: Variations) -> str | None:
    """The cause and the remedy, worded to follow the key in a message. None if it can vary."""
    entries = variations.entries
    section = key.partition(".")[0]
    parent, _, name = key.rpartition(".")
    numeric_keys = [
        known
        for known, value in entries.items()
        if isinstance(value, int | float) and not known.endswith(DESCRIPTIVE_KEYS)
    ]
    if section not in SECTIONS:
        return f"is not a key of the epidemic or the vaccines. Give one as in {EXAMPLE}."
    if key.startswith("vaccines.") and "vaccines" not in entries:
        return "needs vaccines. Add vaccines=two_dose, or vary epidemic.efficacy."
    if key.startswith("epidemic.efficacy") and "vaccines" in entries:
        return f"is replaced by vaccines. Vary {_efficacy_keys(variations.central)[0]}."
    if CONTACT_LEVEL in (key, parent):
        return _why_not_a_contact_level(key, entries)
    if isinstance(entries.get(key), Mapping):
        inside = [known for known in numeric_keys if known.startswith(f"{key}.")]
        return f"is a table. Vary a number in it: {listing(inside, 3)}."
    if not isinstance(entries.get(parent), Mapping):
        return f"is not a known key. {suggestion(key, numeric_keys)}"
    if name in NOT_NUMBERS:
        return "is not a number. Leave it out."
    if name in SET_THE_BATCHES:
        return "sets the batches, which stay as they are in every draw. Sweep over it with -m."
    return None


def _why_not_a_contact_level(key: str, entries: Mapping[str, object]) -> str | None:
    """Only an entry that the run has can vary, since the plans are made for its value."""
    known = [entry for entry in entries if entry.startswith(f"{CONTACT_LEVEL}.")]
    if key in known:
        return None
    if known:
        return f"is not an entry of the run's contact levels. Vary one of {listing(known, 4)}."
    when = "30" if key == CONTACT_LEVEL else key.rpartition(".")[2]
    return (
        f'needs the level that the plans assume. Add one, as in "{CONTACT_LEVEL}={{{when}:0.7}}", '
        f"and vary {CONTACT_LEVEL}.{when}."
    )


def _extremes(ranges: Ranges) -> Iterator[Draw]:
    """All keys at one end of their ranges, and then each key alone at its other end.

    A rule between keys, such as that one may not pass another, is broken by one of these draws if
    it is broken by any.
    """
    lows = {key: ends.low for key, ends in ranges.items()}
    highs = {key: ends.high for key, ends in ranges.items()}
    for corner, opposite in (lows, highs), (highs, lows):
        yield corner
        for key in ranges:
            yield {**corner, key: opposite[key]}
