"""How much weekly counts vary by chance.

Holidays, batches of reports and local outbreaks move a real count by more than Poisson's noise.
The *scatter* is that extra part, as a share of the count. With a scatter of 5%, a week of 400 has a
standard deviation of sqrt(400 + 20 ** 2) = 28, where Poisson's is 20.

A few weeks say little about the scatter. So no one value is taken: each is weighed by how likely
it is, and a short series gets a wider margin.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import logsumexp, ndtr, softmax

from envyvax.basics.arrays import Floats

# Before any count is seen, the scatter is log-normal around that of Italy's deaths in 2021.
USUAL_SCATTER = 0.05
DOUBT = 1.0  # the standard deviation of its logarithm
LEVELS = np.geomspace(0.002, 1.0, 48)
# Third differences of the logarithms cancel growth, and any steady change in growth.
ORDER = 3
TURNING = 0.05  # the standard deviation of what is left in them of a real epidemic's turns
# One week may be far out, as after a backlog, without saying anything about the others.
ODD_WEEK_CHANCE = 0.01  # for each week
ODD_WEEK_VARIANCE = 1.0  # of its logarithm


class Scatter(NamedTuple):
    """The `levels` that the scatter may have, and the `chances` of each, which sum to 1."""

    levels: Floats
    chances: Floats

    def margin(
        self, influence: Floats, expected: Floats, least_dispersion: float, confidence: float
    ) -> float:
        """The distance within which chance keeps an estimate, with this `confidence`.

        Args:
            influence: how far each week moves the estimate, if it is out by Poisson's deviation.
            expected: each week's count.
            least_dispersion: no week's variance is under so many times Poisson's.
        """
        dispersion = np.maximum(1 + np.outer(self.levels**2, expected), least_dispersion)
        errors = np.maximum(np.sqrt(dispersion @ influence**2), 1e-12)

        def too_often_beyond(distance: float) -> float:
            return float(self.chances @ (2 * ndtr(-distance / errors))) - (1 - confidence)

        return float(brentq(too_often_beyond, 0, 3 * errors.max()))


NO_SCATTER = Scatter(levels=np.zeros(1), chances=np.ones(1))


def scatter_of(counts: Floats) -> Scatter:
    """What the counts of successive weeks say about their scatter. Under four say nothing."""
    log_chances = -0.5 * (np.log(LEVELS / USUAL_SCATTER) / DOUBT) ** 2
    if len(counts) > ORDER:
        log_chances += _log_likelihoods(counts + 0.5)  # a week with none has a logarithm too
    return Scatter(LEVELS, softmax(log_chances))


def _log_likelihoods(counts: Floats) -> Floats:
    """For each of the LEVELS, of the differences. A *case* has one odd week, or at last none."""
    weeks = len(counts)
    differencing = np.diff(np.eye(weeks), ORDER, axis=0)
    differences = differencing @ np.log(counts)

    oddness = ODD_WEEK_VARIANCE * np.eye(weeks + 1, weeks)  # [case, week]
    variances = 1 / counts + LEVELS[:, None, None] ** 2 + oddness  # [level, case, week]
    covariances = (differencing * variances[:, :, None, :]) @ differencing.T
    covariances += TURNING**2 * np.eye(len(differences))
    distances = np.linalg.inv(covariances) @ differences @ differences
    by_case = -0.5 * (distances + np.linalg.slogdet(covariances).logabsdet)
    case_chances = np.append(np.full(weeks, ODD_WEEK_CHANCE), 1 - weeks * ODD_WEEK_CHANCE)
    return np.asarray(logsumexp(by_case, b=case_chances, axis=1))
