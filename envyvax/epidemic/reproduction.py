"""The reproduction number of an epidemic's state.

It is the leading eigenvalue of the *next-generation matrix*, which says how infection in one band
passes to each band in one generation.
"""

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.setting import Setting
from envyvax.epidemic.system import ENDED, S


def living_by_band(setting: Setting, state: Floats) -> Floats:
    """Each band's living people, as a divisor: a band that has none gets infinity."""
    living = sum_by_band(setting, state[:ENDED].sum(axis=0))
    return np.where(living > 0, living, np.inf)


def sum_by_band(setting: Setting, by_cell: Floats) -> Floats:
    """The sum of a value over the cells of each band."""
    by_stratum = by_cell.reshape(len(setting.tracks), -1).sum(axis=0)
    return np.asarray(np.bincount(setting.band_of, by_stratum, len(setting.mixing.bands)), float)


def next_generation(setting: Setting, state: Floats) -> Floats:
    """The next-generation matrix of a state, with contacts at level 1.

    Each susceptible person counts by how readily they are infected, and then infect.
    """
    system = setting.system
    spreaders = state[S] * system.susceptibility * system.infectiousness
    shares = sum_by_band(setting, spreaders) / living_by_band(setting, state)
    return shares[:, None] * system.transmission * setting.disease.infectious_days


def leading_vector(matrix: Floats) -> Floats:
    """The eigenvector of the greatest eigenvalue, with no negative entry."""
    values, vectors = np.linalg.eig(matrix)
    return np.asarray(np.abs(vectors[:, values.real.argmax()]), dtype=np.float64)


def reproduction_number(setting: Setting, state: Floats, day: int) -> float:
    """How many people one case infects in this state, at the level of contacts of `day`."""
    at_level_1 = np.abs(np.linalg.eigvals(next_generation(setting, state))).max()
    return float(setting.system.contact_level[day] * at_level_1)
