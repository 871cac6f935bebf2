"""Find the R0 and the seeds under which an epidemic is likeliest to give some weekly counts.

Each count is taken as Poisson around the model's. The *deviance* is twice the log-likelihood that
the model loses against a curve through every count. It is a sum of squares, of the *deviance
residuals*, so SciPy's least squares maximises the likelihood.

The search is over the logarithms of R0 and of the *seeds*, here the exposed and the infectious
together. The trend of the counts tells the first, and their level the second.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import chdtri, xlog1py

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import SolverError
from envyvax.epidemic.by_year import PeopleByYear
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.observed import WEEK, weekly_outcome
from envyvax.epidemic.reproduction import next_generation
from envyvax.epidemic.scatter import Scatter
from envyvax.epidemic.spread import as_table, cases_by_band
from envyvax.epidemic.timetable import contact_levels, disease_of
from envyvax.logistics.products import ByAge
from envyvax.model.disease import Disease
from envyvax.model.rules import SECOND_RULES
from envyvax.model.scenario import Scenario

FEWEST_SEEDS = 1e-30
TRIAL_SEEDS = 1e-12  # so few that the counts are in proportion to them
MOST_SEEDS = 0.5  # of any band
DIGITS = 6  # kept of each result, so that the recorded value is the one that runs
RANGE_CONFIDENCE = 0.95
LAST_WEEK_CONFIDENCE = 0.975  # so that even a scatter of 15% seldom gives a false alarm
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


class Estimate(NamedTuple):
    """The likeliest disease.

    Attributes:
        expected: its counts in the target's weeks.
        influence: how far each week moves the logarithm of R0, if it is out by Poisson's standard
            deviation. None unless R0 was free.
        dispersion: the variance of the counts around the curve, over Poisson's. At least 1.
        is_saturated: whether it needs as many seeds as there can be.
    """

    disease: Disease
    expected: Floats
    influence: Floats | None
    dispersion: float
    is_poor: bool
    is_saturated: bool


class Search:
    """Fits one scenario's disease.

    Args:
        scenario: with the start and the immunity that the fit is to assume.
        doses: `[batch, group]`, first doses of the plan that act beside the history's.
        free: which of "R0" and "seeds" to fit. The rest of the disease stays as it is.
        r0_range: what R0 may not pass.
    """

    def __init__(
        self,
        scenario: Scenario,
        doses: Floats,
        free: Collection[str],
        r0_range: tuple[float, float],
    ) -> None:
        assert scenario.mixing is not None
        self._scenario, self._doses, self._mixing = scenario, doses, scenario.mixing
        self._disease = disease_of(scenario)
        self._r0_range = r0_range
        self.names = [name for name in ("R0", "seeds") if name in free]

        # `_cases` are each band's seeds, relative to everyone's. `_susceptible` is R over R0.
        immune = self._disease.immune
        if scenario.rules_version <= SECOND_RULES:
            self._cases = None
            self._susceptible = 1 - immune if isinstance(immune, float) else 1.0
            most_immune = max(immune.values()) if isinstance(immune, Mapping) else immune
            self._most_seeds = 0.99 * min(MOST_SEEDS, 1 - most_immune)
        else:
            people = PeopleByYear(scenario.population.census, self._mixing.bands)
            generation = self._next_generation_on_day_0()
            self._cases = cases_by_band(generation, people.aged(self._mixing.bands))
            self._susceptible = float(np.abs(np.linalg.eigvals(generation)).max())
            room = np.minimum(MOST_SEEDS, 1 - people.means(immune))
            self._most_seeds = 0.99 / float((self._cases / np.maximum(room, 1e-12)).max())

    def fit(self, target: Target) -> Estimate:
        """The disease under which the target's counts are likeliest, or SolverError."""
        names, counts = self.names, target.counts
        values: dict[str, float] = {}
        influence, dispersion = None, 1.0
        if names:
            values, jacobian, residuals = self._likeliest(target)
            if spare_weeks := len(counts) - len(names):
                dispersion = max(float(residuals @ residuals) / spare_weeks, 1.0)
            if "R0" in names:
                information = jacobian.T @ jacobian + 1e-9 * np.eye(len(names))  # never singular
                influence = -np.linalg.solve(information, jacobian.T)[0]
        disease = self._with_values(values, DIGITS)
        expected = self._expected(disease, target)
        return Estimate(
            disease,
            expected,
            influence,
            dispersion,
            is_poor=_is_poor(counts, expected, len(names)),
            is_saturated=values.get("seeds", 0.0) > 0.99 * self._most_seeds,
        )

    def interval(self, estimate: Estimate, scatter: Scatter) -> tuple[float, float] | None:
        """The 95% range of R0, if that was free."""
        if estimate.influence is None:
            return None
        margin = scatter.margin(
            estimate.influence, estimate.expected, estimate.dispersion, RANGE_CONFIDENCE
        )
        factor = math.exp(min(margin, 20))  # beyond that the limits hold anyway
        r0, (least, greatest) = estimate.disease.reproduction_number, self._r0_range
        return max(r0 / factor, least), min(r0 * factor, greatest)

    def r0_without_last_week(
        self, target: Target, estimate: Estimate, scatter: Scatter
    ) -> float | None:
        """R0 from the other weeks, if it is further from the estimate's than chance allows."""
        if estimate.influence is None or len(target.counts) <= len(self.names):
            return None
        earlier = target._replace(last_days=target.last_days[:-1], counts=target.counts[:-1])
        try:
            without = self.fit(earlier)
        except SolverError:  # the other weeks show no trend to hold the last against
            return None
        assert without.influence is not None
        # The fits share all weeks but one, so most of their errors cancel. If the other weeks miss
        # their own curve, the margin grows, and the last is not blamed for that.
        influence = estimate.influence - np.append(without.influence, 0.0)
        margin = scatter.margin(
            influence, estimate.expected, without.dispersion, LAST_WEEK_CONFIDENCE
        )
        r0 = without.disease.reproduction_number
        return r0 if abs(math.log(estimate.disease.reproduction_number / r0)) > margin else None

    def _likeliest(self, target: Target) -> tuple[dict[str, float], Floats, Floats]:
        """The free values by name, and there the Jacobian of the residuals and the residuals."""

        def values_at(logarithms: Floats) -> dict[str, float]:
            return dict(zip(self.names, np.exp(logarithms).tolist(), strict=True))

        def residuals(logarithms: Floats) -> Floats:
            expected = self._expected(self._with_values(values_at(logarithms)), target)
            return _deviance_residuals(target.counts, expected)

        ranges = {"R0": self._r0_range, "seeds": (FEWEST_SEEDS, self._most_seeds)}
        guess = self._first_guess(target)
        found = least_squares(
            residuals,
            np.log([guess[name] for name in self.names]),
            bounds=tuple(np.log([ranges[name] for name in self.names]).T),
            x_scale="jac",
            ftol=1e-12,
        )
        if not found.success:
            raise SolverError(
                "The fit to observed.file did not settle. Check its counts, or try other "
                "observed.weeks."
            )
        return values_at(found.x), np.asarray(found.jac), found.fun

    def _epidemic(self, disease: Disease) -> Epidemic:
        epidemic = Epidemic(replace(self._scenario, mixing=replace(self._mixing, disease=disease)))
        epidemic.doses[: len(self._doses)] = self._doses
        return epidemic

    def _expected(self, disease: Disease, target: Target) -> Floats:
        course = self._epidemic(replace(disease, horizon=max(target.last_days))).finish()
        weekly = weekly_outcome(course, target.outcome, target.last_days)
        return np.maximum(target.share * weekly, 1e-100)

    def _next_generation_on_day_0(self) -> Floats:
        """For an R0 of 1, among those whom neither infection nor a dose has protected by then."""
        unseeded = replace(
            self._disease, reproduction_number=1.0, seed_exposed=0.0, seed_infectious=0.0
        )
        epidemic = self._epidemic(unseeded)
        epidemic.advance_to(0)
        return next_generation(epidemic.setting, epidemic.state)

    def _first_guess(self, target: Target) -> dict[str, float]:
        """Free values within their ranges, near the best.

        A start from afar could end on an epidemic that has burnt out, which falls as a slow one
        does.
        """
        guess = {}
        if "R0" in self.names:
            least, greatest = self._r0_range
            guess["R0"] = min(max(self._r0_of_trend(target), 2 * least), greatest / 2)
        if "seeds" in self.names:
            trial = self._expected(self._with_values(guess | {"seeds": TRIAL_SEEDS}), target)
            seeds = TRIAL_SEEDS * target.counts.sum() / trial.sum()
            guess["seeds"] = min(max(seeds, 2 * FEWEST_SEEDS), self._most_seeds / 2)
        return guess

    def _r0_of_trend(self, target: Target) -> float:
        """In SEIR, growth at the rate r needs R = (1 + r latent days)(1 + r infectious days)."""
        counts, disease = target.counts + 0.5, self._disease
        rate = 0.0
        if len(counts) > 1:
            days = WEEK * np.arange(len(counts))
            rate = np.polyfit(days, np.log(counts), deg=1, w=np.sqrt(counts))[0]
        now = math.prod(
            max(1 + rate * period, 0.1) for period in (disease.latent_days, disease.infectious_days)
        )
        level = contact_levels(self._scenario)[: max(target.last_days)].mean()
        return float(now / max(level * self._susceptible, 0.01))

    def _with_values(self, values: Mapping[str, float], digits: int = 17) -> Disease:
        """The seeds are split as a steady epidemic's cases are, by the time spent in E and in I."""
        disease = self._disease
        if "R0" in values:
            disease = replace(disease, reproduction_number=rounded(values["R0"], digits))
        if "seeds" in values:
            per_day = values["seeds"] / (disease.latent_days + disease.infectious_days)
            disease = replace(
                disease,
                seed_exposed=self._spread(per_day * disease.latent_days, digits),
                seed_infectious=self._spread(per_day * disease.infectious_days, digits),
            )
        return disease

    def _spread(self, share: float, digits: int) -> ByAge:
        """The seeds by age that come to this share of all people."""
        if self._cases is None:
            return rounded(share, digits)
        return as_table(self._mixing.bands, [rounded(one, digits) for one in share * self._cases])


def rounded(value: float, digits: int = DIGITS) -> float:
    """To so many significant digits."""
    return float(f"{value:.{digits}g}")


def _deviance_residuals(counts: Floats, expected: Floats) -> Floats:
    """In a form that stays exact where a count is close to what was expected."""
    excess = (counts - expected) / expected
    deviances = 2 * expected * (xlog1py(1 + excess, excess) - excess)
    residuals: Floats = np.sign(excess) * np.sqrt(np.maximum(deviances, 0.0))
    return residuals


def _is_poor(counts: Floats, expected: Floats, parameters: int) -> bool:
    residuals = _deviance_residuals(counts, expected)
    beyond_chance = residuals @ residuals > chdtri(max(len(counts) - parameters, 1), POOR_CHANCE)
    misses = np.abs(counts - expected) / np.maximum(counts, expected)
    return bool(beyond_chance and misses.mean() > POOR_MISS)
