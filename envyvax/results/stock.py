"""Each product's stock from day to day: all that has come and not been given, wherever it lies."""

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Integers
from envyvax.logistics.rounding import LEEWAY, ROUNDS_UP_FROM, rounding_error, whole_totals
from envyvax.model.scenario import Scenario
from envyvax.results.schedule import Rounds, day_columns, doses_by_round, rounds_of


def stock_table(scenario: Scenario, schedule: pd.DataFrame) -> pd.DataFrame:
    """As in stock.csv: a row for each day and product with a delivery or a dose.

    Where the supply lists no deliveries, each dose is delivered on the day that it is given. With
    any wastage there is a last column, `wasted`.
    """
    names = [product.name for product in scenario.products]
    deliveries = {
        (day, index): doses
        for index, stock in enumerate(scenario.stocks)
        for day, doses in stock.arrivals.items()
    }
    rounds = rounds_of(schedule)
    doses = np.add.reduceat(schedule["doses"].to_numpy(), rounds.first_row)
    # Each row has one number, and the numbers sort by day and product.
    with_doses = rounds.day * len(names) + rounds.product
    with_deliveries = np.array([when * len(names) + kind for when, kind in deliveries], np.int64)
    rows = np.union1d(with_doses, with_deliveries)
    day, product = np.divmod(rows, len(names))

    used = np.zeros((len(rows), 2), np.int64)
    used[rows.searchsorted(with_doses), rounds.dose - 1] = doses
    wasted = np.zeros(len(rows), np.int64)
    has_waste = any(product.wastage for product in scenario.products)
    if has_waste:
        np.add.at(wasted, rows.searchsorted(with_doses), _wasted(scenario, schedule, rounds))
    if deliveries:
        arrived = np.zeros(len(rows))
        arrived[rows.searchsorted(with_deliveries)] = list(deliveries.values())
    else:
        arrived = used.sum(axis=1, dtype=np.float64)

    # Part of a dose is no dose, but a plain run's plan takes the nearest whole running total.
    slack = 2 * LEEWAY + rounding_error(float(arrived.sum()), 1)
    up_from = 1 - slack if scenario.mode.keeps_stock else ROUNDS_UP_FROM
    delivered, stock = np.zeros((2, len(rows)), np.int64)
    for index in range(len(names)):
        own = product == index
        totals = whole_totals(arrived[own], up_from)
        delivered[own] = np.diff(totals, prepend=0)
        stock[own] = totals - np.cumsum(used[own].sum(axis=1) + wasted[own])
    table = pd.DataFrame(
        {
            **day_columns(scenario, day),
            "vaccine": pd.Categorical.from_codes(product, pd.Index(names)),
            "delivered": delivered,
            "first_doses": used[:, 0],
            "second_doses": used[:, 1],
            "stock": stock,
        }
    )
    return table.assign(wasted=wasted) if has_waste else table


def _wasted(scenario: Scenario, schedule: pd.DataFrame, rounds: Rounds) -> Integers:
    """The doses wasted in each round, as each region rounds up its own running total."""
    given = np.zeros((len(scenario.products), len(scenario.dosed)))
    wasted = []
    for index, doses in zip(rounds.product, doses_by_round(schedule, rounds), strict=True):
        taken = scenario.products[index].taken
        wasted.append((taken(given[index] + doses) - taken(given[index]) - doses).sum())
        given[index] += doses
    return np.array(wasted, np.int64)
