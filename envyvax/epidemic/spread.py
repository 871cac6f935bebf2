"""How an epidemic that grew from a few cases is spread over the ages.

Bands that meet more people are infected sooner. So they hold more of the immune and of the cases,
and an even spread would take many weeks to settle.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from envyvax.basics.ages import AgeRange
from envyvax.basics.arrays import Floats
from envyvax.epidemic.reproduction import leading_vector

MOST_ROUNDS = 500
SETTLED = 1e-9  # the relative change in a round, below which the shares are final
CERTAIN_HAZARD = 40.0  # leaves nobody uninfected, to the last digit


def immune_by_band(exposure: Floats, burden: Floats, total: float) -> Floats:
    """The share of each band that has been infected, by the time that an outcome reaches `total`.

    A band's hazard so far is in proportion to its exposure to all who have been infected, so the
    shares z solve z = 1 - exp(-c exposure z). While they are small, that is the leading
    eigenvector. The factor c stands for R0 and all past restrictions, and is set by `total`.

    Args:
        exposure: `[band at risk, infectious band]`, on any scale.
        burden: the outcome in each band, were all its people infected.

    Returns:
        All ones if no epidemic could reach `total`.
    """
    if total <= 0:
        return np.zeros(len(burden))
    shares: Floats = np.ones(len(burden))
    for _ in range(MOST_ROUNDS):
        before, shares = shares, _infected(exposure @ shares, burden, total)
        if np.allclose(shares, before, rtol=SETTLED, atol=0):
            break
    return shares


def _infected(hazard: Floats, burden: Floats, total: float) -> Floats:
    """The shares infected by that multiple of `hazard` which brings the outcome to `total`."""

    def shares(log_factor: float) -> Floats:
        return -np.expm1(-math.exp(log_factor) * hazard)

    def excess(log_factor: float) -> float:
        return float(burden @ shares(log_factor) - total)

    greatest = math.log(CERTAIN_HAZARD / max(hazard[hazard > 0].min(), 1e-200))
    if excess(greatest) <= 0:
        return np.ones(len(burden))
    least = math.log(total / (burden @ hazard)) - 1
    return shares(brentq(excess, least, greatest))


def cases_by_band(next_generation: Floats, people: Floats) -> Floats:
    """The share of each band that is infected, relative to that of all `people`.

    It is the leading eigenvector: the one spread that a generation of cases hands on unchanged.
    """
    leading = leading_vector(next_generation)
    relative: Floats = leading / np.average(leading, weights=people)
    return relative


def as_table(bands: Sequence[AgeRange], values: Sequence[float]) -> dict[AgeRange, float]:
    """A table by age must cover every age, so the first and the last band are stretched."""
    starts = [0, *(band.start for band in bands[1:])]
    ages = map(AgeRange, starts, [*starts[1:], math.inf])
    return dict(zip(ages, values, strict=True))
