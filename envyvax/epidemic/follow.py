"""Run the campaign loop, and count the epidemic's outcomes on the doses as they are really given.

    the strategy decides each batch ─► doses are booked into the regions ─► outcomes are counted

Counselors who score from the epidemic follow one of their own during the first step. It has each
batch on the day of its decision, since the regions are booked only once the plan is whole.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.epidemic.outbreak import Outbreak
from envyvax.logistics.diary import Batch
from envyvax.model.allocation import Allocation
from envyvax.model.carrying_out import as_booked, book_appointments, needs_appointments, whole_plan
from envyvax.model.loop import Rollout
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy

OnBatch = Callable[[], object] | None


def follow(
    scenario: Scenario, strategy: Strategy, on_batch: OnBatch = None
) -> tuple[Allocation, Outbreak | None]:
    """The plan of a strategy that has been prepared for the scenario, and its epidemic if any."""
    allocation = allocate(scenario, strategy, on_batch)
    if scenario.mixing is None:
        return allocation, None
    return allocation, outbreak_of(scenario, allocation)


def allocate(scenario: Scenario, strategy: Strategy, on_batch: OnBatch = None) -> Allocation:
    """The plan alone. `on_batch` is called after each batch, to show progress."""
    rollout = Rollout(scenario)
    watched = _WatchedEpidemic(scenario) if scenario.counselors.scores is None else None
    while batch := rollout.batch:
        if watched:
            row = watched.row_of(batch, rollout.index)
            watched.doses[row] = rollout.step(strategy, watched.scores(row))
        else:
            rollout.step(strategy)
        if on_batch:
            on_batch()
    allocation = rollout.allocation()
    if scenario.is_counted_by_region:
        return replace(allocation, next_in_line=rollout.next_in_line(strategy))
    return allocation


def outbreak_of(scenario: Scenario, allocation: Allocation) -> Outbreak:
    """The scenario's epidemic with this plan, each dose on the day for which it is booked."""
    from envyvax.epidemic.course import Epidemic  # a campaign without one loads none of its kernels

    scenario = replace(scenario, supply=allocation.supply)
    doses, second = allocation.doses, None
    if needs_appointments(scenario):
        whole = whole_plan(scenario, doses)
        appointments = book_appointments(scenario, whole, allocation.next_in_line)
        supply, doses, _, second = as_booked(scenario, appointments)
        scenario = replace(scenario, supply=supply)
    epidemic = Epidemic(scenario, second_doses=second)
    epidemic.doses[:] = doses
    return epidemic.outbreak()


class _WatchedEpidemic:
    """The epidemic from which counselors score. `doses[row]` are filled in as batches are decided.

    An epidemic must know its rows' days beforehand. Where the batches depend on the plan, it has a
    row for every product on every day up to its horizon, and most of them stay empty.
    """

    def __init__(self, scenario: Scenario) -> None:
        from envyvax.epidemic.counselors import EpidemicCounselors
        from envyvax.epidemic.course import Epidemic
        from envyvax.epidemic.timetable import disease_of, plan_day

        self._products = len(scenario.products)
        self._last_day = None
        if scenario.batches_depend_on_plan:
            self._last_day = max(disease_of(scenario).horizon - plan_day(scenario), 0)
            slots = np.ndindex(self._last_day + 1, self._products)
            empty = [Batch(day, product, 0.0) for day, product in slots]
            supply = scenario.supply.with_batches(empty, scenario.products)
            scenario = replace(scenario, supply=supply)
        epidemic = Epidemic(scenario)
        self.doses: Floats = epidemic.doses
        self.scores = EpidemicCounselors(epidemic).scores

    def row_of(self, batch: Batch, index: int) -> int:
        """The row for the batch that has this index. Those beyond the horizon share the last."""
        if self._last_day is None:
            return index
        return min(batch.day, self._last_day) * self._products + batch.product
