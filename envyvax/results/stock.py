"""Each product's stock from day to day, and the second doses that it cannot cover in time."""

import datetime
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from envyvax.booking.rounding import ROUNDS_UP_FROM, rounding_error, whole_totals
from envyvax.model.arrays import Floats, Integers
from envyvax.model.batches import LEEWAY
from envyvax.model.doses import Doses
from envyvax.model.scenario import Scenario


class Shortfall(NamedTuple):
    """A product's second doses that are late or missed, in exact doses.

    `deliveries[day]` are the fewest further whole doses, as late as can be, that prevent it.
    `longest_wait` is the days by which the latest is late.
    """

    vaccine: str
    late: float
    missed: float
    deliveries: dict[int, int]
    longest_wait: int


def stock_table(scenario: Scenario, schedule: pd.DataFrame) -> pd.DataFrame:
    """As in stock.csv: a row for each day and product with a delivery or a dose.

    Where the supply lists no deliveries, each dose is delivered on the day that it is given.
    """
    names = [product.name for product in scenario.products]
    given = schedule["day"].to_numpy() * len(names) + schedule["vaccine"].cat.codes.to_numpy()
    arrivals = [day * len(names) + product for day, product in scenario.supply.deliveries]
    keys = np.union1d(pd.unique(given), np.array(arrivals, np.int64))
    day, product = np.divmod(keys, len(names))

    cell = 2 * np.searchsorted(keys, given) + schedule["dose"].to_numpy() - 1
    used = np.bincount(cell, schedule["doses"], 2 * len(keys)).astype(np.int64).reshape(-1, 2)
    exact = np.zeros(len(keys)) if arrivals else used.sum(axis=1, dtype=np.float64)
    exact[np.searchsorted(keys, arrivals)] = list(scenario.supply.deliveries.values())

    # Part of a dose is no dose, but a plain run's plan takes the nearest whole running total.
    slack = 2 * LEEWAY + rounding_error(float(exact.sum()), 1)
    up_from = 1 - slack if scenario.mode.keeps_stock else ROUNDS_UP_FROM
    delivered, stock = np.zeros((2, len(keys)), np.int64)
    for index in range(len(names)):
        own = product == index
        totals = whole_totals(exact[own], up_from)
        delivered[own] = np.diff(totals, prepend=0)
        stock[own] = totals - np.cumsum(used[own].sum(axis=1))
    return pd.DataFrame(
        {
            **day_columns(scenario, day),
            "vaccine": pd.Categorical.from_codes(product, pd.Index(names)),
            "delivered": delivered,
            "first_doses": used[:, 0],
            "second_doses": used[:, 1],
            "stock": stock,
        }
    )


def day_columns(scenario: Scenario, days: Integers) -> dict[str, Any]:
    """`day`, and `date` if it is known."""
    if (start := scenario.supply.start) is None:
        return {"day": days}
    dates = [start + datetime.timedelta(day) for day in days.tolist()]
    return {"day": days, "date": np.array(dates, object)}


def shortfalls(scenario: Scenario) -> list[Shortfall]:
    """For each product that has one. Only history can leave a second dose without stock."""
    if not (history := scenario.history) or not len(history.owed):
        return []
    found = []
    days = np.union1d(pd.unique(history.owed.day), pd.unique(history.settled.day))
    for index, product in enumerate(scenario.products):
        owed, given = (_by_day(doses, index, days) for doses in (history.owed, history.settled))
        slack = LEEWAY + rounding_error(float(owed[-1]), 1)
        needed = np.maximum.accumulate(np.maximum(np.ceil(owed - given - slack), 0))
        if needed[-1]:
            # Those longest due go first, so each day's people hold the places up to its total.
            due = np.diff(owed, prepend=0)
            waiting, missed = (np.clip(owed - by_then, 0, due) for by_then in (given, given[-1]))
            late, never = (float(n.sum()) for n in (waiting - missed, missed))
            extra = np.diff(needed, prepend=0).astype(np.int64)
            deliveries = dict(zip(days[extra > 0].tolist(), extra[extra > 0].tolist(), strict=True))
            served = days[np.searchsorted(given, np.minimum(owed, given[-1]) - slack)]
            wait = int((served - days)[waiting - missed > slack].max(initial=0))
            counts = _tidy(late, slack), _tidy(never, slack)
            found.append(Shortfall(product.name, *counts, deliveries, wait))
    return found


def _by_day(doses: Doses, product: int, days: Integers) -> Floats:
    """One product's running total on each of `days`."""
    own = doses.product == product
    daily = np.bincount(np.searchsorted(days, doses.day[own]), doses.count[own], len(days))
    return np.cumsum(daily, dtype=np.float64)


def _tidy(doses: float, slack: float) -> float:
    """Without what summing shares of a dose leaves, so that none missed is 0."""
    return float(round(doses)) if abs(doses - round(doses)) < slack else doses
