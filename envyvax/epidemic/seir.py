"""The age-structured SEIR equations of Bubar et al. (Science 371, 916, 2021).

The state has a column for each stratum: the people of one age band in one of the campaign's
groups. Its rows are S, E, I and R on each of three tracks, and then the dead.
"""

import numpy as np

from envyvax.model.arrays import Floats, Integers
from envyvax.model.jit import kernel

S, E, I, R = range(4)  # noqa: E741
WAITING, DOSED, UNPROTECTED = 0, 4, 8  # the first row of each track
DEAD = 12
COMPARTMENTS = 13


@kernel
def infection_risk(state: Floats, band_of: Integers, transmission: Floats) -> Floats:
    """The force of infection in each band, with the living as the denominator."""
    bands = len(transmission)
    infectious, living, risk = np.zeros(bands), np.zeros(bands), np.zeros(bands)
    for row in range(DEAD):
        for stratum in range(len(band_of)):
            living[band_of[stratum]] += state[row, stratum]
            if row % 4 == I:
                infectious[band_of[stratum]] += state[row, stratum]
    for source in range(bands):
        if living[source] > 0:
            prevalence = infectious[source] / living[source]
            for band in range(bands):
                risk[band] += transmission[band, source] * prevalence
    return risk


@kernel
def advance(
    state: Floats,
    band_of: Integers,
    transmission: Floats,
    fatality: Floats,
    rates: tuple[float, float, float],
    steps_a_day: int,
    totals: Floats,
) -> None:
    """Move `state` on by RK4, a day for each row of `totals`, which gets its sums after that day.

    `rates` are those of leaving E and I, and the share of the risk that a dosed person keeps.
    """
    onset, recovery, leak = rates
    strata = len(band_of)
    trial, slope = np.empty((COMPARTMENTS, strata)), np.zeros((COMPARTMENTS, strata))
    change = np.zeros((COMPARTMENTS, strata))
    step = 1 / steps_a_day
    for day in range(len(totals)):
        for _ in range(steps_a_day):
            for stage in range(4):
                lead = step * ((stage + 1) // 2) / 2
                for row in range(COMPARTMENTS):
                    for stratum in range(strata):
                        trial[row, stratum] = state[row, stratum] + lead * slope[row, stratum]
                risk = infection_risk(trial, band_of, transmission)
                for stratum in range(strata):
                    band = band_of[stratum]
                    slope[DEAD, stratum] = 0.0
                    for track in range(0, DEAD, 4):
                        infected = risk[band] * trial[track + S, stratum]
                        infected *= leak if track == DOSED else 1.0
                        fell_ill = onset * trial[track + E, stratum]
                        ended = recovery * trial[track + I, stratum]
                        slope[track + S, stratum] = -infected
                        slope[track + E, stratum] = infected - fell_ill
                        slope[track + I, stratum] = fell_ill - ended
                        slope[track + R, stratum] = (1 - fatality[band]) * ended
                        slope[DEAD, stratum] += fatality[band] * ended
                weight = step / (3 if 0 < stage < 3 else 6)
                for row in range(COMPARTMENTS):
                    for stratum in range(strata):
                        change[row, stratum] += weight * slope[row, stratum]
            for row in range(COMPARTMENTS):
                for stratum in range(strata):
                    state[row, stratum] += change[row, stratum]
                    change[row, stratum] = 0.0
        for row in range(COMPARTMENTS):
            totals[day, row] = 0.0
            for stratum in range(strata):
                totals[day, row] += state[row, stratum]


@kernel
def vaccinate(state: Floats, group_of: Integers, doses: Floats, failure: float) -> float:
    """Spread each group's doses over those who can take one. Returns the doses left over.

    The infectious are passed over. In a `failure` share of S and E the dose does nothing.
    """
    pool = np.zeros(len(doses))
    for stratum in range(len(group_of)):
        for row in (S, E, R):
            pool[group_of[stratum]] += state[WAITING + row, stratum]
    for stratum in range(len(group_of)):
        group = group_of[stratum]
        reached = min(doses[group] / pool[group], 1.0) if pool[group] > 0 else 0.0
        for row in (S, E, R):
            dosed = reached * state[WAITING + row, stratum]
            failed = 0.0 if row == R else failure * dosed
            state[WAITING + row, stratum] -= dosed
            state[DOSED + row, stratum] += dosed - failed
            state[UNPROTECTED + row, stratum] += failed
    unused = 0.0
    for group in range(len(doses)):
        unused += max(doses[group] - pool[group], 0.0)
    return unused
