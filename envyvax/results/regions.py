"""How evenly the regions are covered. `logistics/` has how doses are divided among them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats
from envyvax.logistics.levelling import levelled
from envyvax.model.carrying_out import needs_appointments
from envyvax.model.scenario import Scenario


class Coverage(NamedTuple):
    """Shares of people, willing or not, with a first dose: at most 1, and NaN where none live.

    `by_group[region, group]`, `overall[region]`, and `gaps[group]` between the best and the worst
    covered regions. A group without people has a gap of 0.
    """

    by_group: Floats
    overall: Floats
    gaps: Floats


class RegionalCoverage(NamedTuple):
    """The coverage when the plan starts, and when it ends."""

    before: Coverage
    after: Coverage


def regional_coverage(scenario: Scenario, schedule: pd.DataFrame) -> RegionalCoverage:
    """The regions' coverage before the plan and after it.

    Where levelling alone decides, it counts the regions' exact shares, since one whole dose is a
    wide gap in a village. Under capacity it counts the doses as they were booked.
    """
    assert scenario.regions
    people, willing, before = scenario.regions.people, scenario.regions.willing, scenario.dosed
    is_first = schedule["dose"].to_numpy() == 1
    region, group = (schedule[name].cat.codes.to_numpy()[is_first] for name in ("region", "group"))
    planned = np.zeros(people.shape)
    np.add.at(planned, (region, group), schedule["doses"].to_numpy(np.float64)[is_first])
    if not needs_appointments(scenario):
        for index, total in enumerate(planned.sum(axis=0).astype(np.int64)):
            planned[:, index] = levelled(np.array([total]), before[:, index], willing[:, index])[0]
    return RegionalCoverage(_coverage(before, people), _coverage(before + planned, people))


def _coverage(dosed: Floats, people: Floats) -> Coverage:
    dosed = np.minimum(dosed, people)
    with np.errstate(invalid="ignore"):  # NaN where nobody lives, which fmax and fmin pass over
        by_group = dosed / people
        overall = dosed.sum(axis=1) / people.sum(axis=1)
    gaps = np.fmax.reduce(by_group, axis=0) - np.fmin.reduce(by_group, axis=0)
    return Coverage(by_group, overall, np.nan_to_num(gaps))
