"""Each product's stock from day to day: all that has come and not been given, wherever it lies."""

import numpy as np
import pandas as pd

from envyvax.logistics.rounding import LEEWAY, ROUNDS_UP_FROM, rounding_error, whole_totals
from envyvax.model.scenario import Scenario
from envyvax.results.schedule import day_columns, rounds_of


def stock_table(scenario: Scenario, schedule: pd.DataFrame) -> pd.DataFrame:
    """As in stock.csv: a row for each day and product with a delivery or a dose.

    Where the supply lists no deliveries, each dose is delivered on the day that it is given.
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
