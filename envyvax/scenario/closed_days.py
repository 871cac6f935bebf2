"""Warn when closed days keep first doses off other days, on which their second doses would fall."""

from collections import deque

import numpy as np

from envyvax.basics.arrays import Integers
from envyvax.basics.errors import InputError
from envyvax.basics.notes import alert
from envyvax.logistics.capacity import Capacity
from envyvax.logistics.products import Product
from envyvax.logistics.weekdays import WEEK, weekday_of
from envyvax.model.scenario import Scenario


def check_closed_days(scenario: Scenario) -> None:
    """An alert for each product that this holds back, or InputError if it can never start."""
    supply, capacity = scenario.supply, scenario.capacity
    if not (capacity and supply.start):  # only dates can close the same days each week
        return
    for index, product in enumerate(scenario.products):
        is_wanted = scenario.diary.courses[index] and scenario.diary.waiting[index].sum() >= 1
        if product.interval is None or not is_wanted:
            continue
        starts = supply.days[(supply.products == index) & (supply.doses > 0)]
        days = np.arange(starts[-1] if len(starts) else WEEK)
        days = days[capacity.national(days) > 0]
        delay = _days_to_reopening(capacity, product, days)
        # A holiday, or a closure for good, is not the calendar's doing.
        is_weekly = (delay < WEEK) & (delay == _days_to_reopening(capacity, product, days + WEEK))
        is_lost = is_weekly & (delay > product.grace_days)
        if len(starts) and is_lost.any():
            is_lost[is_lost] = _has_stock_on(scenario, index, days[is_lost])
        if not is_lost.any():
            continue
        weekdays = dict.fromkeys(weekday_of(supply.start, day) for day in days[is_lost].tolist())
        text = (
            f"Nobody can start {product.name} on a {' or '.join(weekdays)}, since the second dose "
            f"would fall on a closed day. Set vaccines.products.{product.name}.second.grace_days "
            f"to {delay[is_lost].max()}, if its licence allows."
        )
        if is_lost.all() and not supply.doses.any():
            raise InputError(text)
        alert("vaccines", text)


def _has_stock_on(scenario: Scenario, product: int, days: Integers) -> list[bool]:
    """Whether the batches before each of these days leave any doses to start people on it."""
    supply = scenario.supply
    is_own = supply.products == product
    batches = deque(zip(supply.days[is_own].tolist(), supply.doses[is_own].tolist(), strict=True))
    ledger = scenario.diary.ledgers(by_region=False)[product]
    has_stock = []
    for day in days.tolist():
        while batches and batches[0][0] < day:
            given_on, doses = batches.popleft()
            ledger.claim(given_on, np.array([round(doses)]))
        has_stock.append(bool(ledger.allows(day).any()))
    return has_stock


def _days_to_reopening(capacity: Capacity, product: Product, days: Integers) -> Integers:
    """For first doses on these days, how long after their due day clinics open; WEEK if longer."""
    assert product.interval
    window = days[:, None] + product.interval + np.arange(WEEK)
    is_open = capacity.national(window) > 0
    return np.where(is_open.any(axis=1), is_open.argmax(axis=1), WEEK)
