"""Which keys matter: the share of an outcome's variance that each key explains alone.

That share is Sobol's first-order index. It is estimated by one least-squares fit of

    outcome = constant + f1(key 1) + f2(key 2) + ...

in which each f is a polynomial. A key's share is the variance of its f, over the sum of all those
variances and that of the residuals. So the shares never sum to more than 1, and what is left is
due to several keys at once, or to a shape that the polynomials miss.

The keys must be fitted together. In a few draws an idle key is correlated by chance with one that
matters, and fitted alone it would be credited with that key's effect.
"""

import math
from collections.abc import Sequence

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.report.words import ROUNDING_NOISE

MAX_DEGREE = 3
MIN_DRAWS_PER_COEFFICIENT = 2  # with fewer, the degree is lowered
AMPLE_DRAWS_PER_COEFFICIENT = 4


def degree_for(draws: int, keys: int) -> int:
    """The highest degree that so many draws can fit in every key. 0 if not even lines."""
    return min(_coefficients_for(draws) // keys, MAX_DEGREE)


def ample_draws(keys: int) -> int:
    """The least power of two that gives steady shares for so many keys."""
    needed = AMPLE_DRAWS_PER_COEFFICIENT * (1 + MAX_DEGREE * keys)
    return 1 << math.ceil(math.log2(needed))


def shares_of_variance(inputs: Floats, outputs: Floats) -> Floats:
    """`shares[key, output]`, from `inputs[draw, key]` and `outputs[draw, output]`.

    They are NaN if the draws are too few, and 0 for an output that does not vary.
    """
    draws, keys = inputs.shape
    degree = degree_for(draws, keys)
    if degree == 0:
        return np.full((keys, outputs.shape[1]), np.nan)
    degrees = [degree] * keys
    shares = _fitted_shares(inputs, outputs, degrees)
    if degree == MAX_DEGREE:
        return shares

    # Not every key can have a cubic, so the coefficients to spare go to those that matter most.
    spare = _coefficients_for(draws) - sum(degrees)
    for key in np.argsort(-shares.mean(axis=1), kind="stable"):
        added = min(MAX_DEGREE - degree, spare)
        degrees[key] += added
        spare -= added
    return _fitted_shares(inputs, outputs, degrees)


def _coefficients_for(draws: int) -> int:
    """How many coefficients so many draws can fit, besides the constant."""
    return draws // MIN_DRAWS_PER_COEFFICIENT - 1


def _fitted_shares(inputs: Floats, outputs: Floats, degrees: Sequence[int]) -> Floats:
    """`shares[key, output]` from one fit, with a polynomial of the given degree in each key."""
    draws = len(inputs)
    bases = list(map(_orthonormal_polynomials, inputs.T, degrees))
    design = np.hstack(bases)
    centred = outputs - outputs.mean(axis=0)
    solver = np.linalg.pinv(design)
    coefficients = solver @ centred
    residuals = centred - design @ coefficients
    residual_variance = (residuals**2).sum(axis=0) / (draws - 1 - design.shape[1])

    # A squared coefficient is its term's variance, plus what the residuals add to it by chance.
    by_chance = np.outer((solver**2).sum(axis=1), residual_variance)
    explained = np.maximum(_summed_by_key(coefficients**2 - by_chance, bases), 0.0)
    total = explained.sum(axis=0) + residual_variance
    varies = np.ptp(outputs, axis=0) > ROUNDING_NOISE * np.abs(outputs).max(axis=0)
    shares: Floats = np.divide(explained, total, out=np.zeros_like(explained), where=varies)
    return shares


def _orthonormal_polynomials(values: Floats, degree: int) -> Floats:
    """`[draw, term]`: polynomials of one key's values, uncorrelated, of mean 0 and variance 1.

    A key with few distinct values, such as a number of days, has fewer terms.
    """
    degree = min(degree, len(np.unique(values)) - 1)
    scaled = (values - values.mean()) / (np.ptp(values) or 1.0)
    orthonormal, _ = np.linalg.qr(np.vander(scaled, degree + 1, increasing=True))
    without_constant: Floats = orthonormal[:, 1:] * math.sqrt(len(values))
    return without_constant


def _summed_by_key(by_term: Floats, bases: Sequence[Floats]) -> Floats:
    """From `[term, output]` to `[key, output]`. Each of `bases` has one key's terms."""
    ends = np.cumsum([basis.shape[1] for basis in bases])
    return np.array([terms.sum(axis=0) for terms in np.split(by_term, ends[:-1])])
