"""Two counselors who score each group afresh from the state of the epidemic.

A scores for transmission: how far one course of the vaccine lowers the reproduction number.
B scores for severity: how much daily risk of death one course removes.
"""

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.epidemic import seir
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.reproduction import (
    leading_vector,
    living_by_band,
    next_generation,
    sum_by_band,
)
from envyvax.epidemic.setting import Setting
from envyvax.epidemic.system import ROWS, WAITING, E, I, R, S
from envyvax.epidemic.timetable import Timetable


class EpidemicCounselors:
    """Moves an epidemic on from batch to batch. After the horizon the last scores stand."""

    def __init__(self, epidemic: Epidemic) -> None:
        self._epidemic = epidemic
        supply = epidemic.scenario.supply
        self._days = epidemic.setting.plan_day + supply.days
        self._products = supply.products
        self._entries_seen = _entries_seen(epidemic.timetable, self._days)
        self._scores_at_horizon: dict[int, Floats] = {}  # by product

    def scores(self, batch: int) -> Floats:
        """`[counselor, group]`, for this batch's product.

        The epidemic must hold the doses of the batches before it.
        """
        epidemic, product = self._epidemic, int(self._products[batch])
        if product in self._scores_at_horizon:
            return self._scores_at_horizon[product]
        epidemic.advance_to(int(self._days[batch]), int(self._entries_seen[batch]))
        state = epidemic.state
        if epidemic.day < 0:  # nobody is at risk yet, so score as if it started today
            state = state.copy()
            seir.seed(epidemic.setting.system, state)
        scores = score_groups(epidemic.setting, state, product)
        # The level of contacts scales every score alike. At 0 it would erase the groups' order.
        level = seir.contact_level_on(epidemic.setting.system, epidemic.day)
        if level > 0:
            scores *= level
        if epidemic.day == epidemic.horizon:
            self._scores_at_horizon[product] = scores
        return scores


def _entries_seen(timetable: Timetable, batch_days: Integers) -> Integers:
    """For each batch, how many entries have taken effect when it is scored.

    Those are the entries up to its day, as far as the first whose doses are not yet decided,
    because they belong to this batch or a later one.
    """
    entries = timetable.entries
    first_entry_of_row = np.full(len(timetable.rows), len(entries.day))
    np.minimum.at(first_entry_of_row, entries.row, np.arange(len(entries.day)))
    from_last_batch = first_entry_of_row[: timetable.plan_rows][::-1]
    first_undecided = np.minimum.accumulate(from_last_batch)[::-1]
    return np.minimum(first_undecided, np.searchsorted(entries.day, batch_days, side="right"))


def score_groups(setting: Setting, state: Floats, product: int) -> Floats:
    """`[counselor, group]`: the worth of one course of a product, with contacts at level 1.

    Each score is in proportion to the product's efficacy, taken as 1 where it is greatest.
    """
    waiting = state.reshape(ROWS, len(setting.tracks), -1)[:, WAITING]
    transmission_efficacy, severity_efficacy = np.zeros((2, waiting.shape[1]))
    for kind in setting.kinds:
        if kind.product == product and kind.is_last:  # the whole course, or a drop-out's one dose
            track = setting.tracks[kind.target]
            takes = kind.share * (1 - track.failure)
            transmission_efficacy += takes * (1 - track.susceptibility * track.infectiousness)
            severity_efficacy += takes * (1 - track.susceptibility * track.severity)

    def summed_worth(stake_by_band: Floats, efficacy: Floats) -> Floats:
        """By group, what dosing all its susceptible people would remove of their stakes."""
        relative = efficacy / efficacy.max() if efficacy.any() else np.ones(len(efficacy))
        worth = waiting[S] * stake_by_band[setting.band_of] * relative
        return np.asarray(np.bincount(setting.group_of, worth), float)

    living = living_by_band(setting, state)
    transmission = summed_worth(_effect_on_r(setting, state, living), transmission_efficacy)
    severity = summed_worth(_risk_of_death(setting, state, living), severity_efficacy)
    # A dose lands on anyone in the pool, and does good only if they are still susceptible.
    pool = np.bincount(setting.group_of, waiting[S] + waiting[E] + waiting[R])
    scores: Floats = np.array([transmission, severity]) / np.where(pool > 0, pool, np.inf)
    return scores


def _effect_on_r(setting: Setting, state: Floats, living: Floats) -> Floats:
    """By band, what one more susceptible person adds to the reproduction number.

    That number is the leading eigenvalue of K = diag(s) transmission days, where s is each band's
    susceptible share and days the infectious period. With K's leading eigenvectors, its
    derivative by s_i is left_i (transmission @ right)_i days / (left @ right).
    """
    generation = next_generation(setting, state)
    right, left = leading_vector(generation), leading_vector(generation.T)
    effect: Floats = left * (setting.system.transmission @ right) / living
    return effect * (setting.disease.infectious_days / max(float(left @ right), 1e-300))


def _risk_of_death(setting: Setting, state: Floats, living: Floats) -> Floats:
    """By band, an unprotected person's daily risk of an infection that will kill them."""
    system = setting.system
    prevalence = sum_by_band(setting, state[I] * system.infectiousness) / living
    return system.transmission @ prevalence * setting.mixing.fatality
