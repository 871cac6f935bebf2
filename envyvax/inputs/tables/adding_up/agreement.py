"""How near a total is to its parts, where it is known which counts those are."""

import math
from collections.abc import Collection

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.inputs.tables import tolerances

_ROUNDING_STEPS = (1000, 100, 10, 1, 0.1, 0.01)
_FINEST_STEP = 0.001


def agrees(total: float, parts: Collection[float]) -> bool:
    """Whether the parts add up to the total, but for the rounding that their digits show."""
    step = rounding_step(np.array([total, *parts]))
    allowed = rounding_error(np.array(total), step, len(parts))
    return bool(abs(total - math.fsum(parts)) <= allowed)


def adds_up(total: Floats, parts: Floats, max_miss: float = tolerances.SLIP) -> bool:
    """Whether some series come to another, observation by observation, but for a share of it."""
    return bool(abs(parts.sum(axis=0) - total).sum() <= max_miss * abs(total.sum()))


def misses(
    values: Floats, is_stated: Flags, is_part: Flags, family: Integers
) -> tuple[Floats, Floats]:
    """For each count: what the parts in its family come to, and by how much it misses that.

    A subtotal misses nothing if the family's stated totals come to the parts once for each level.
    """
    parts = np.bincount(family, np.where(is_part, values, 0))[family].astype(float)
    stated = np.bincount(family, np.where(is_stated, values, 0))[family]
    most_levels = np.bincount(family, is_stated).clip(1)[family]
    levels = np.clip(np.rint(stated / np.where(parts, parts, 1)), 1, most_levels)
    return parts, np.minimum(abs(values - parts), abs(stated - levels * parts))


def rounding_step(values: Floats) -> float:
    """The coarsest power of ten of which all values are multiples."""
    for step in _ROUNDING_STEPS:
        if (abs(values / step - np.rint(values / step)) < 1e-6).all():
            return step
    return _FINEST_STEP


def rounding_error(totals: Floats, step: float, parts: int) -> Floats:
    """How far totals may be from the sums of their parts, if all were rounded to `step`."""
    worst_case = step * (parts + 1) / 2
    # Round hundreds are more often invented than rounded, so they get no whole step of grace.
    always_allowed = step if step <= 1 else 0
    plausible = np.maximum(always_allowed, tolerances.ROUNDING * abs(totals))
    return np.minimum(worst_case, plausible) * (1 + 1e-9)
