"""Fit epidemics whose R0 is known. They come from a model that shares no code with the product's.

`python -m tests.epidemic.trials` measures the figures that docs/epidemic.md gives.
"""

import datetime
import functools
import itertools

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from envyvax.basics.notes import collecting_notes
from envyvax.config.arguments import from_arguments
from envyvax.epidemic.observed import Reports
from envyvax.inputs.presets import load_preset
from envyvax.scenario.build import build_scenario
from envyvax.scenario.fitting import with_fit

COVID = load_preset("epidemic", "covid19")
BANDS = list(COVID["fatality"])
FATALITY, SUSCEPTIBILITY = (
    np.array([*COVID[key].values()]) for key in ("fatality", "susceptibility")
)
PEOPLE = 1e6 * np.array([5, 5.7, 6.1, 6.9, 8.9, 9.4, 7.4, 6, 4.4])
# Invented: people meet their own age most, and the old meet far fewer than the young.
ACTIVITY = np.array([1.2, 1.7, 1.5, 1.4, 1.3, 1.1, 0.7, 0.5, 0.35])
CONTACTS = np.outer(ACTIVITY, ACTIVITY * PEOPLE / PEOPLE.sum()) * (7 + 20 * np.eye(len(BANDS)))
WORLD = {
    "population": dict(zip(BANDS, PEOPLE, strict=True)),
    "contacts": pd.DataFrame(CONTACTS, pd.Index(BANDS, name="age"), BANDS).reset_index(),
    "N": "all",
    "epidemic": "covid19",
    "V": {"2027-03-01": 1e6},
}
UNTIL = datetime.date(2027, 2, 28)
LAG = 14


@functools.cache
def grown(r0):
    """`[compartment, band, day]`: S, E, I, R and the dead, from ten cases aged 30 to 39."""
    risk = SUSCEPTIBILITY[:, None] * CONTACTS
    risk *= r0 / (5 * np.linalg.eigvals(risk).real.max())

    def slope(_, state):
        s, e, i, _, dead = state.reshape(5, -1)
        infected = s * (risk @ (i / (PEOPLE - dead)))
        ended = i / 5
        flows = -infected, infected - e / 3, e / 3 - ended, ended * (1 - FATALITY), ended * FATALITY
        return np.concatenate(flows)

    start = np.zeros((5, len(BANDS)))
    start[2, 3] = 10
    start[0] = PEOPLE - start[2]
    days = np.arange(1500)
    solved = solve_ivp(slope, (0, days[-1]), start.ravel(), t_eval=days, rtol=1e-8, atol=1e-8)
    return solved.y.reshape(5, len(BANDS), -1)


def day_with(r0, deaths):
    """The first day by which so many have died within four weeks."""
    dead = grown(r0)[4].sum(axis=0)
    return 28 + np.flatnonzero(dead[28:] - dead[:-28] >= deaths)[0]


def weekly_deaths(r0, last_day):
    return np.diff(grown(r0)[4].sum(axis=0)[last_day % 7 : last_day + 1 : 7], prepend=0)


def noisy(expected, scatter, rng):
    return rng.poisson(expected * rng.lognormal(-(scatter**2) / 2, scatter, len(expected)))


@functools.cache
def _unfitted():
    return build_scenario(from_arguments(WORLD))


def fit_to(weekly, **keys):
    """The scenario that is fitted to the deaths in the weeks up to UNTIL, and the fit's notes."""
    ends = [UNTIL - datetime.timedelta(weeks=back) for back in reversed(range(len(weekly)))]
    reports = Reports(dict(zip(ends, map(float, weekly), strict=True)), False, 7)
    config = from_arguments(WORLD | {"observed": {"file": "unread.csv", **keys}})
    with collecting_notes(notes := []):
        return with_fit(config, _unfitted(), reports), notes


def trials(r0, deaths, scatter, count):
    """A row for each: whether the range held R0, its width, and whether the last week warned."""
    rng = np.random.default_rng([round(100 * r0), deaths, round(100 * scatter)])
    expected, rows = weekly_deaths(r0, day_with(r0, deaths)), []
    for _ in range(count):
        fit = fit_to(noisy(expected, scatter, rng))[0].fit
        low, high = fit.interval
        warned = fit.r0_without_last_week is not None
        rows.append({"held": low <= r0 <= high, "width": high - low, "warned": warned})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    for deaths, scatter in itertools.product((300, 2000, 9000), (0, 0.05, 0.15)):
        rows = pd.concat([trials(r0, deaths, scatter, 100) for r0 in (1.15, 1.3, 1.6)])
        print(f"{deaths} deaths, scatter {scatter:.0%}:", rows.mean().round(3).to_dict())
