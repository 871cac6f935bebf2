"""What makes one plan better than another."""

from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats


class Trial(NamedTuple):
    """A plan, and how much of each outcome it averts."""

    doses: Floats
    averted: Floats


class Aim(NamedTuple):
    """To lower a plan's *loss*: the greatest of `weights * (best - averted) / scales`.

    Attributes:
        goals: their positions among the outcomes. The other attributes have a value for each.
        best: the most that is known to be avertable.
        scales: the same, but kept above 0.
    """

    goals: list[int]
    weights: Floats
    best: Floats
    scales: Floats

    def shortfalls(self, trial: Trial) -> Floats:
        """Each goal's, times its weight."""
        shortfalls: Floats = self.weights * (self.best - trial.averted[self.goals]) / self.scales
        return shortfalls

    def loss(self, trial: Trial) -> float:
        return float(self.shortfalls(trial).max())

    def smooth_loss(self, trial: Trial, sharpness: float) -> tuple[float, Floats]:
        """The loss with a soft maximum, and how far it falls for one more averted of each outcome.

        It nears the true loss as `sharpness` grows.
        """
        shortfalls = self.shortfalls(trial)
        terms = np.exp(sharpness * (shortfalls - shortfalls.max()))
        falls = np.zeros(len(trial.averted))
        falls[self.goals] = terms / terms.sum() * self.weights / self.scales
        return float(shortfalls.max() + np.log(terms.sum()) / sharpness), falls
