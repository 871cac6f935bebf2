"""From a plan's exact doses, on the days of its decisions, to whole doses as they are given.

    exact doses ─► whole doses by batch and group ─► lots, by region and on their own days

This hands a scenario's parts to `logistics/`, which does the work.
"""

from typing import NamedTuple

import numpy as np

from envyvax.logistics.appointments import Appointments, Clinics
from envyvax.logistics.diary import Batch
from envyvax.logistics.flow import whole_flow
from envyvax.logistics.levelling import levelled_in_turn
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import whole_doses, whole_totals
from envyvax.model.arrays import Floats, Integers
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply

MAX_FLOW_CELLS = 2_000_000


class Given(NamedTuple):
    """The first doses on the days of their appointments: a `supply` with a batch for each day and
    product, and its exact `doses` and `whole` doses by batch and group.
    """

    supply: Supply
    doses: Floats
    whole: Integers


def whole_plan(scenario: Scenario, doses: Floats) -> Integers:
    """Round the exact `doses[batch, group]` of the scenario's batches.

    Whole batches keep their size, and each group's running total stays within a dose.
    """
    supply = scenario.supply
    # Past the flow's limit all products are open to the same people, and then deadlines will do.
    if scenario.mode.rounds_by_flow and doses.size <= MAX_FLOW_CELLS:
        return whole_flow(doses, supply.doses, supply.products)
    return whole_doses(doses, whole_totals(supply.doses))


def needs_appointments(scenario: Scenario) -> bool:
    """Whether a dose may be given later than it is decided. A replayed plan ignores capacity."""
    return bool(scenario.capacity and scenario.regions) and scenario.replayed is None


def levelled_lots(scenario: Scenario, whole: Integers) -> Lots:
    """The first doses `whole[batch, group]` by region, where they need no appointments."""
    group_of_lot, batch_of_lot = np.nonzero(whole.T)
    national = whole[batch_of_lot, group_of_lot]
    if scenario.regions:
        doses = np.empty((len(national), len(scenario.regions.names)), np.int64)
        for group in np.unique(group_of_lot).tolist():
            own = group_of_lot == group
            dosed, willing = scenario.dosed[:, group], scenario.regions.willing[:, group]
            doses[own] = levelled_in_turn(national[own], dosed, willing)
    else:
        doses = national[:, None]
    supply = scenario.supply
    return Lots(supply.days[batch_of_lot], supply.products[batch_of_lot], group_of_lot, doses)


def book_appointments(scenario: Scenario, whole: Integers) -> Appointments:
    """Book `whole[batch, group]`, the first doses of the scenario's batches."""
    assert scenario.regions
    clinics = Clinics(scenario.diary, scenario.regions.willing, scenario.dosed, whole.sum(axis=0))
    days, products = scenario.supply.days.tolist(), scenario.supply.products.tolist()
    for day, product, by_group in zip(days, products, whole, strict=True):
        for group in np.flatnonzero(by_group)[::-1].tolist():
            clinics.book(day, product, group, int(by_group[group]))
    return clinics.appointments()


def as_given(scenario: Scenario, lots: Lots) -> Given:
    """The booked first doses, summed over the regions."""
    groups = len(scenario.population.groups)
    keys, batch_of_lot = np.unique([lots.day, lots.product], axis=1, return_inverse=True)
    whole = np.zeros((max(keys.shape[1], 1), groups), np.int64)
    whole[batch_of_lot.ravel(), lots.group] = lots.doses.sum(axis=1)
    sizes = whole.sum(axis=1, dtype=np.float64).tolist()
    batches = [Batch(day, kind, sizes[row]) for row, (day, kind) in enumerate(keys.T.tolist())]
    supply = scenario.supply.with_batches(batches, scenario.products)
    return Given(supply, whole.astype(np.float64), whole)
