"""From a plan's exact doses, on the days of its decisions, to whole doses as they are given.

    exact doses ─► whole doses by batch and group ─► lots, by region and on their own days

This hands a scenario's parts to `logistics/`, which does the work.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.appointments import Appointments, Clinics
from envyvax.logistics.diary import Batch
from envyvax.logistics.doses import Doses
from envyvax.logistics.flow import whole_flow
from envyvax.logistics.levelling import levelled_in_turn
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import whole_doses, whole_totals
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply

MAX_FLOW_CELLS = 2_000_000


class Given(NamedTuple):
    """The plan's doses on the days on which they are given, summed over the regions.

    Attributes:
        supply: a batch of first doses for each day and product.
        doses, whole: those by batch and group, exact and in whole numbers.
        second: the exact second doses that follow from them.
    """

    supply: Supply
    doses: Floats
    whole: Integers
    second: Doses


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
    """Whether a dose may be given on another day than its batch implies."""
    shares_room = any(product.grace_days or product.dropout for product in scenario.products)
    return scenario.is_booked and bool(scenario.regions or shares_room)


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


def second_lots(scenario: Scenario, first: Lots) -> list[Lots]:
    """For each product, the second doses that follow `levelled_lots`: where their first went."""
    parts = []
    for index, product in enumerate(scenario.products):
        if product.interval is None:
            continue
        own = first.where(first.product == index)
        if product.dropout:
            returning = np.empty_like(own.doses)
            for group in np.unique(own.group).tolist():
                started = own.doses[own.group == group]
                before = np.cumsum(started, axis=0) - started
                returning[own.group == group] = product.returning(started, before)
            own = own._replace(doses=returning)
        parts.append(own._replace(day=own.day + product.interval))
    return parts


def book_appointments(
    scenario: Scenario, whole: Integers, next_in_line: Sequence[int]
) -> Appointments:
    """Book `whole[batch, group]`, the first doses of the scenario's batches.

    The doses that cannot be given so go to the groups `next_in_line`, in that order.
    """
    clinics = Clinics(
        scenario.diary,
        scenario.willing,
        scenario.dosed,
        planned=whole.sum(axis=0),
        may_go_ahead=scenario.is_counted_by_region,
    )
    days, products = scenario.supply.days.tolist(), scenario.supply.products.tolist()
    for day, product, by_group in zip(days, products, whole, strict=True):
        for group in np.flatnonzero(by_group)[::-1].tolist():
            clinics.book(day, product, group, int(by_group[group]))
    for group in next_in_line:
        for product in np.flatnonzero(scenario.open_to[:, group]).tolist():
            clinics.go_on(product, group)
    return clinics.appointments()


def as_decided(scenario: Scenario, doses: Floats, whole: Integers) -> Given:
    """The doses of a plan that needs no appointments, from its exact and its whole first doses."""
    supply = scenario.supply
    intervals = np.array([product.interval or 0 for product in scenario.products])
    returning = np.array([product.course - 1 for product in scenario.products])
    second = doses * returning[supply.products, None]
    batch, group = np.nonzero(second)
    product = supply.products[batch]
    days = supply.days[batch] + intervals[product]
    return Given(supply, doses, whole, Doses(days, product, 0 * batch, group, second[batch, group]))


def as_booked(scenario: Scenario, appointments: Appointments) -> Given:
    """The doses of a plan that has its appointments."""
    lots = appointments.first
    groups = len(scenario.population.groups)
    keys, batch_of_lot = np.unique([lots.day, lots.product], axis=1, return_inverse=True)
    whole = np.zeros((max(keys.shape[1], 1), groups), np.int64)
    whole[batch_of_lot.ravel(), lots.group] = lots.doses.sum(axis=1)
    sizes = whole.sum(axis=1, dtype=np.float64).tolist()
    batches = [Batch(day, kind, sizes[row]) for row, (day, kind) in enumerate(keys.T.tolist())]
    supply = scenario.supply.with_batches(batches, scenario.products)
    return Given(supply, whole.astype(np.float64), whole, appointments.second.national())
