"""Find the R0 and the seeds under which an epidemic is likeliest to give some weekly counts.

Each count is taken as Poisson around the model's. The *deviance* is twice the log-likelihood that
the model loses against a curve through every count. It is a sum of squares, of the *deviance
residuals*, so SciPy's least squares maximises the likelihood.

The search is over the logarithms of R0 and of the *seeds*, here the exposed and the infectious
together. The trend of the counts tells the first, and their level the second.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import chdtri, xlog1py

from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.timetable import contact_levels, disease_of
from envyvax.model.arrays import Floats
from envyvax.model.disease import Disease
from envyvax.model.errors import SolverError
from envyvax.model.observed import WEEK, weekly_outcome
from envyvax.model.scenario import Scenario

FEWEST_SEEDS = 1e-30
TRIAL_SEEDS = 1e-12  # so few that the counts are in proportion to them
DIGITS = 6  # kept of each result, so that the recorded value is the one that runs
NORMAL_95 = 1.96
# A fit is poor if chance would miss by as much this rarely, and it misses the mean week by this
# share. Real counts in the thousands nearly always fail the first test alone.
POOR_CHANCE = 0.001
POOR_MISS = 0.1


class Target(NamedTuple):
    """The `counts` of a `share` of an `outcome`, in the weeks before the epidemic's `last_days`."""

    outcome: str
    share: float
    last_days: Sequence[int]
    counts: Floats


class Limits(NamedTuple):
    """What the search may not pass."""

    least_r0: float
    greatest_r0: float
    most_seeds: float


class Estimate(NamedTuple):
    """The fitted `disease`, its `expected` counts, and the 95% `interval` of R0 if it was free."""

    disease: Disease
    expected: Floats
    interval: tuple[float, float] | None
    is_poor: bool


def fit_disease(
    scenario: Scenario, doses: Floats, target: Target, free: Collection[str], limits: Limits
) -> Estimate:
    """Fit the scenario's disease to the target.

    Args:
        scenario: with the start and the immunity that the fit is to assume.
        doses: `[batch, group]`, first doses of the plan that act beside the history's.
        free: which of "R0" and "seeds" to fit. The rest of the disease stays as it is.
    """
    model = _Model(scenario, doses, target)
    names = [name for name in ("R0", "seeds") if name in free]
    if not names:
        expected = model.expected({})
        return Estimate(disease_of(scenario), expected, None, _is_poor(target.counts, expected, 0))

    def residuals(logarithms: Floats) -> Floats:
        values = dict(zip(names, np.exp(logarithms).tolist(), strict=True))
        return _deviance_residuals(target.counts, model.expected(values))

    ranges = {
        "R0": (limits.least_r0, limits.greatest_r0),
        "seeds": (FEWEST_SEEDS, limits.most_seeds),
    }
    guess = model.first_guess({name: ranges[name] for name in names})
    found = least_squares(
        residuals,
        np.log([guess[name] for name in names]),
        bounds=tuple(np.log([ranges[name] for name in names]).T),
        x_scale="jac",
        ftol=1e-12,
    )
    if not found.success:
        raise SolverError(
            "The fit to observed.file did not settle. Check its counts, or try other "
            "observed.weeks."
        )
    values = dict(zip(names, np.exp(found.x).tolist(), strict=True))
    disease = _with_values(disease_of(scenario), values, digits=DIGITS)
    expected = model.expected_of(disease)
    interval = None
    if "R0" in names:
        error = _standard_errors(np.asarray(found.jac), found.fun)[0]
        factor = math.exp(min(NORMAL_95 * error, 20))  # beyond that the limits hold anyway
        interval = (
            max(disease.reproduction_number / factor, limits.least_r0),
            min(disease.reproduction_number * factor, limits.greatest_r0),
        )
    return Estimate(disease, expected, interval, _is_poor(target.counts, expected, len(names)))


class _Model:
    """The target's counts as the epidemic expects them, for any R0 and seeds."""

    def __init__(self, scenario: Scenario, doses: Floats, target: Target) -> None:
        self._scenario, self._doses, self._target = scenario, doses, target
        self._disease = disease_of(scenario)

    def expected(self, values: dict[str, float]) -> Floats:
        return self.expected_of(_with_values(self._disease, values))

    def expected_of(self, disease: Disease) -> Floats:
        target, mixing = self._target, self._scenario.mixing
        assert mixing is not None
        to_last_week = replace(disease, horizon=max(target.last_days))
        epidemic = Epidemic(replace(self._scenario, mixing=replace(mixing, disease=to_last_week)))
        epidemic.doses[: len(self._doses)] = self._doses
        weekly = weekly_outcome(epidemic.finish(), target.outcome, target.last_days)
        return np.maximum(target.share * weekly, 1e-100)

    def first_guess(self, ranges: dict[str, tuple[float, float]]) -> dict[str, float]:
        """Values within these ranges, near the best.

        A start from afar could end on an epidemic that has burnt out, which falls as a slow one
        does.
        """
        guess = {}
        if "R0" in ranges:
            least, greatest = ranges["R0"]
            guess["R0"] = min(max(self._r0_of_trend(), 2 * least), greatest / 2)
        if "seeds" in ranges:
            least, greatest = ranges["seeds"]
            trial = self.expected(guess | {"seeds": TRIAL_SEEDS})
            seeds = TRIAL_SEEDS * self._target.counts.sum() / trial.sum()
            guess["seeds"] = min(max(seeds, 2 * least), greatest / 2)
        return guess

    def _r0_of_trend(self) -> float:
        """In SEIR, growth at the rate r needs R = (1 + r latent days)(1 + r infectious days)."""
        counts, disease = self._target.counts + 0.5, self._disease
        rate = 0.0
        if len(counts) > 1:
            days = WEEK * np.arange(len(counts))
            rate = np.polyfit(days, np.log(counts), deg=1, w=np.sqrt(counts))[0]
        now = math.prod(
            max(1 + rate * period, 0.1) for period in (disease.latent_days, disease.infectious_days)
        )
        level = contact_levels(self._scenario)[: max(self._target.last_days)].mean()
        immune = disease.immune if isinstance(disease.immune, float) else 0.0
        return float(now / max(level * (1 - immune), 0.01))


def _with_values(disease: Disease, values: dict[str, float], digits: int = 17) -> Disease:
    """The seeds are split as a steady epidemic's cases are, by the time spent in E and in I."""
    if "R0" in values:
        disease = replace(disease, reproduction_number=rounded(values["R0"], digits))
    if "seeds" in values:
        per_day = values["seeds"] / (disease.latent_days + disease.infectious_days)
        disease = replace(
            disease,
            seed_exposed=rounded(per_day * disease.latent_days, digits),
            seed_infectious=rounded(per_day * disease.infectious_days, digits),
        )
    return disease


def rounded(value: float, digits: int = DIGITS) -> float:
    """To so many significant digits."""
    return float(f"{value:.{digits}g}")


def _deviance_residuals(counts: Floats, expected: Floats) -> Floats:
    """In a form that stays exact where a count is close to what was expected."""
    excess = (counts - expected) / expected
    deviances = 2 * expected * (xlog1py(1 + excess, excess) - excess)
    residuals: Floats = np.sign(excess) * np.sqrt(np.maximum(deviances, 0.0))
    return residuals


def _standard_errors(jacobian: Floats, residuals: Floats) -> Floats:
    """Of the logarithms. They are widened where the counts scatter more than Poisson's would."""
    spare_weeks = len(residuals) - jacobian.shape[1]
    dispersion = max(residuals @ residuals / spare_weeks, 1.0) if spare_weeks else 1.0
    information = jacobian.T @ jacobian + 1e-9 * np.eye(jacobian.shape[1])  # never singular
    errors: Floats = np.sqrt(dispersion * np.abs(np.diag(np.linalg.inv(information))))
    return errors


def _is_poor(counts: Floats, expected: Floats, parameters: int) -> bool:
    residuals = _deviance_residuals(counts, expected)
    beyond_chance = residuals @ residuals > chdtri(max(len(counts) - parameters, 1), POOR_CHANCE)
    misses = np.abs(counts - expected) / np.maximum(counts, expected)
    return bool(beyond_chance and misses.mean() > POOR_MISS)
