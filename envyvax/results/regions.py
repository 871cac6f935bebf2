"""How evenly the regions are covered. `booking/` has how doses are divided among them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.booking.appointments import needs_appointments
from envyvax.booking.levelling import levelled
from envyvax.model.arrays import Floats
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
    before: Coverage
    after: Coverage


def regional_coverage(scenario: Scenario, schedule: pd.DataFrame) -> RegionalCoverage:
    """The regions' coverage before the plan and after it.

    Where levelling alone decides, it counts the regions' exact shares, since one whole dose is a
    wide gap in a village. Under capacity it counts the doses as they were booked.
    """
    assert scenario.regions
    people, before = scenario.regions.people, scenario.dosed
    is_first = schedule["dose"].to_numpy() == 1
    region, group = (schedule[name].cat.codes.to_numpy()[is_first] for name in ("region", "group"))
    planned = np.zeros(people.shape)
    np.add.at(planned, (region, group), schedule["doses"].to_numpy(np.float64)[is_first])
    if not needs_appointments(scenario):
        for index, total in enumerate(planned.sum(axis=0).astype(np.int64)):
            planned[:, index] = levelled(scenario, index, np.array([total]))[0]
    return RegionalCoverage(_coverage(before, people), _coverage(before + planned, people))


def _coverage(dosed: Floats, people: Floats) -> Coverage:
    dosed = np.minimum(dosed, people)
    with np.errstate(invalid="ignore"):
        by_group, overall = dosed / people, dosed.sum(axis=1) / people.sum(axis=1)
    gaps = np.fmax.reduce(by_group, axis=0) - np.fmin.reduce(by_group, axis=0)
    return Coverage(by_group, overall, np.nan_to_num(gaps))


def shipments(schedule: pd.DataFrame) -> pd.DataFrame:
    """First and second `doses` together, by `day` (and `date`), `region` and `vaccine`."""
    keys = schedule[["day", "region", "vaccine"]]
    # A schedule has a run of rows for each region's groups, and runs are far quicker to add up.
    changes = np.zeros(len(schedule), np.bool_)
    for column in keys["day"], keys["region"].cat.codes, keys["vaccine"].cat.codes:
        changes |= np.diff(column.to_numpy(), prepend=-1) != 0
    starts = np.flatnonzero(changes)
    runs = schedule.iloc[starts].assign(doses=np.add.reduceat(schedule["doses"].to_numpy(), starts))
    names = [name for name in ("day", "date", "region", "vaccine") if name in schedule]
    return runs.groupby(names, observed=True)["doses"].sum().reset_index()
