"""The nation's doses on each day, beside its capacity, and what held the campaign back.

A day is held back by *room* if, after its batches, some product has doses to spare and people
waiting, or if owed second doses wait while the clinics are full. The room that is lacking may be
that of the second dose's day. Otherwise a day on which people wait is held back by *stock*: any
doses in the store are kept for second doses or packs, or await the next shipping day. Once the last
delivery has come and the last first dose is given, the plan is only finishing its courses.

With regions, doses may queue for some clinics while others stand idle for want of stock. Such a day
is held back by room if the queue is longer than the idle room, since more room would then add more.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.capacity import MAX_DAYS
from envyvax.logistics.lots import Lots
from envyvax.logistics.rounding import LEEWAY
from envyvax.model.carrying_out import Given
from envyvax.model.scenario import Scenario
from envyvax.results.schedule import day_columns

ROOM, STOCK, NOTHING = "room", "stock", ""


class Spell(NamedTuple):
    """The days from `first` to `last`, all held back by one `cause`: "room" or "stock"."""

    cause: str
    first: int
    last: int


def daily_table(
    scenario: Scenario, plan: Given, stock: pd.DataFrame, booked: Lots | None
) -> pd.DataFrame:
    """A row for every day up to the last dose, with its `first_doses` and `second_doses`.

    With capacity it has the nation's `capacity` too and, unless the plan is replayed,
    `held_back_by`. That is judged by the nation's `plan` or, where the stock is counted by region,
    by the first doses as they are `booked` there.
    """
    doses = stock.groupby("day")[["first_doses", "second_doses"]].sum()
    last_day = max(doses.index[doses.any(axis=1)], default=0)
    days = np.arange(last_day + 1)
    table = pd.DataFrame(day_columns(scenario, days))
    table = table.join(doses.reindex(days, fill_value=0))
    if scenario.capacity:
        table["capacity"] = scenario.capacity.national(days)
    if scenario.capacity and scenario.replayed is None:
        if booked and scenario.is_counted_by_region:
            causes = _causes(scenario, _as_booked(scenario, booked), len(days), by_region=True)
        else:
            causes = _causes(scenario, _as_decided(plan), len(days), by_region=False)
            queue = _queue(plan, table["first_doses"].to_numpy())
            idle = (table["capacity"] - table["first_doses"] - table["second_doses"]).to_numpy()
            # Where stock is short, more room helps only a queue that is longer than the idle room.
            queue_that_room_explains = np.where(causes == STOCK, queue - idle, queue)
            causes[queue_that_room_explains > 0] = ROOM
        has_ended = days > _last_day_of_starting(scenario, table)
        causes[has_ended & (causes == STOCK)] = NOTHING
        table["held_back_by"] = causes
    return table


def spells(daily: pd.DataFrame) -> list[Spell]:
    """The runs of days that were held back by one cause, in order."""
    found = []
    day = 0
    for cause, run in itertools.groupby(daily.get("held_back_by", [])):
        length = len(list(run))
        if cause != NOTHING:
            found.append(Spell(cause, day, day + length - 1))
        day += length
    return found


class _Start(NamedTuple):
    """First doses of one product on one day, as `people[place, group]`."""

    day: int
    product: int
    people: Floats


def _as_decided(plan: Given) -> Iterator[_Start]:
    days, products = plan.supply.days.tolist(), plan.supply.products.tolist()
    return map(_Start, days, products, plan.doses[:, None])


def _as_booked(scenario: Scenario, lots: Lots) -> Iterator[_Start]:
    for lot in np.argsort(lots.day, kind="stable").tolist():
        people = np.zeros(scenario.dosed.shape)
        people[:, lots.group[lot]] = lots.doses[lot]
        yield _Start(int(lots.day[lot]), int(lots.product[lot]), people)


def _causes(scenario: Scenario, starts: Iterator[_Start], days: int, by_region: bool) -> np.ndarray:
    """Claim the stock again for the `starts`, in order of days, and see what each day leaves."""
    ledgers = scenario.diary.ledgers(by_region)
    waiting = scenario.willing - scenario.dosed if by_region else scenario.waiting[None].copy()
    overdue_wait = _overdue_wait_for_room(scenario, days)

    causes = np.full(days, NOTHING, object)
    start = next(starts, None)
    for day in range(min(days, MAX_DAYS)):
        while start and start.day == day:
            doses = np.ceil(start.people.sum(axis=1) - LEEWAY).astype(np.int64)
            ledgers[start.product].claim(day, doses)
            waiting -= start.people
            start = next(starts, None)
        # Fractions of people in a region add up to nobody.
        people = np.floor(waiting + LEEWAY).clip(0) if by_region else waiting
        is_wanted = scenario.open_to @ people.T >= 1  # [product, place]
        has_stock = (
            ledger.allows(day)[places].any()
            for ledger, places in zip(ledgers, is_wanted, strict=True)
        )
        if overdue_wait[day] or any(has_stock):
            causes[day] = ROOM
        elif is_wanted.any():
            causes[day] = STOCK
    return causes


def _last_day_of_starting(scenario: Scenario, daily: pd.DataFrame) -> int:
    """The day of the last first dose, or of the last delivery if that is later."""
    return int(max([scenario.last_delivery_day, *daily["day"][daily["first_doses"] > 0]]))


def _queue(plan: Given, given: Integers) -> Integers:
    """The first doses that are decided by each day's end, and `given` only on a later day."""
    decided = np.bincount(plan.supply.days, plan.whole.sum(axis=1), len(given))[: len(given)]
    ever_given = np.minimum(np.cumsum(decided).astype(np.int64), given.sum())
    queue: Integers = ever_given - np.cumsum(given)
    return queue


def _overdue_wait_for_room(scenario: Scenario, days: int) -> Flags:
    """For each day, whether history's second doses fill the clinics, and more are due."""
    if not scenario.history:
        return np.zeros(days, np.bool_)
    owed, settled = (
        np.cumsum(np.bincount(np.maximum(doses.day, 0), doses.count, days)[:days])
        for doses in (scenario.history.owed, scenario.history.settled)
    )
    room = scenario.diary.room(by_region=False)
    is_full = [room.on(day)[0] < 1 for day in range(days)]
    return np.asarray((np.rint(owed - settled) >= 1) & is_full)
