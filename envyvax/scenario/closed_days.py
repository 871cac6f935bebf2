"""Warn when closed days keep first doses off other days, on which their second doses would fall."""

import numpy as np

from envyvax.logistics.capacity import Capacity
from envyvax.logistics.products import Product
from envyvax.logistics.weekdays import WEEK, weekday_of
from envyvax.model.arrays import Integers
from envyvax.model.errors import InputError
from envyvax.model.notes import alert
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
        days = np.arange(starts[0], starts[-1]) if len(starts) else np.arange(WEEK)
        days = days[capacity.national(days) > 0]
        delay = _days_to_reopening(capacity, product, days)
        # A holiday, or a closure for good, is not the calendar's doing.
        is_weekly = (delay < WEEK) & (delay == _days_to_reopening(capacity, product, days + WEEK))
        is_lost = is_weekly & (delay > product.grace_days)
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


def _days_to_reopening(capacity: Capacity, product: Product, days: Integers) -> Integers:
    """For first doses on these days, how long after their due day clinics open; WEEK if longer."""
    assert product.interval
    window = days[:, None] + product.interval + np.arange(WEEK)
    is_open = capacity.national(window) > 0
    return np.where(is_open.any(axis=1), is_open.argmax(axis=1), WEEK)
