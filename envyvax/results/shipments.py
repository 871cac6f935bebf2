"""What each region is sent on each shipping day.

A shipment is the fewest packs that, with what the region still holds, cover its doses until the
next shipping day. `logistics/stock.py` defines the terms.
"""

import itertools

import numpy as np
import pandas as pd

from envyvax.model.arrays import Integers
from envyvax.model.scenario import Scenario
from envyvax.results.schedule import day_columns, rounds_of

PACK_COLUMNS = ["vaccine", "pack", "held_back", "shipped", "left_in_regions"]


def shipments_table(scenario: Scenario, schedule: pd.DataFrame) -> pd.DataFrame:
    """As in shipments.csv: `doses` by `day`, `region` and `vaccine`, for a run with regions.

    If any product has a pack there is a column `packs`, which is empty for those sent loose.
    """
    assert scenario.regions
    names = [product.name for product in scenario.products]
    packs = np.array([stock.product.pack for stock in scenario.stocks])

    days, used = _used_by_shipping_day(scenario, schedule)
    packs_so_far = np.cumsum(used, axis=0, out=used)
    for index, stock in enumerate(scenario.stocks):
        packs_so_far[:, :, index] = stock.packs_for(packs_so_far[:, :, index])
    sent = np.diff(packs_so_far, axis=0, prepend=0)
    day_index, region, product = np.nonzero(sent)
    sent = sent[day_index, region, product]
    table = {name: cells[day_index] for name, cells in day_columns(scenario, days).items()}
    table["region"] = pd.Categorical.from_codes(region, pd.Index(scenario.regions.names))
    table["vaccine"] = pd.Categorical.from_codes(product, pd.Index(names))
    table["doses"] = sent * packs[product]
    if packs.max() > 1:
        table["packs"] = pd.arrays.IntegerArray(sent, mask=packs[product] == 1)
    return pd.DataFrame(table, copy=False)


def _used_by_shipping_day(scenario: Scenario, schedule: pd.DataFrame) -> tuple[Integers, Integers]:
    """The shipping days that supply any dose, and those doses by day, region and product."""
    regions = len(schedule["region"].cat.categories)
    region, doses = schedule["region"].cat.codes.to_numpy(), schedule["doses"].to_numpy()
    rounds = rounds_of(schedule)  # the runs of rows with one day, product and dose
    days, day_indices = np.unique(
        scenario.stocks[0].shipping.day_before(rounds.day), return_inverse=True
    )
    used = np.zeros((len(days), regions, len(scenario.products)), np.int64)
    spans = itertools.pairwise([*rounds.first_row, len(schedule)])
    for day_index, product, (start, stop) in zip(day_indices, rounds.product, spans, strict=True):
        np.add.at(used[day_index, :, product], region[start:stop], doses[start:stop])
    return days, used


def next_shipments(shipments: pd.DataFrame) -> pd.DataFrame:
    """The rows of each region's first shipment, by region and then product."""
    first_day = shipments.groupby("region", observed=True)["day"].transform("min")
    rows = shipments[shipments["day"] == first_day]
    return rows.sort_values(["region", "vaccine"]).reset_index(drop=True)


def pack_table(scenario: Scenario, shipments: pd.DataFrame, stock: pd.DataFrame) -> pd.DataFrame:
    """For each product with a pack, the doses held back, shipped, and left in regions at the end.

    What the regions hold is part of what was held back. The rest of that stays in the store.
    """
    rows = []
    for one in scenario.stocks:
        product = one.product
        if product.pack == 1:
            continue
        own = stock[stock["vaccine"] == product.name]
        held_back = min(one.held_back, int(own["delivered"].sum()))
        shipped = int(shipments["doses"][shipments["vaccine"] == product.name].sum())
        given = int(own["first_doses"].sum() + own["second_doses"].sum())
        rows.append([product.name, product.pack, held_back, shipped, shipped - given])
    return pd.DataFrame(rows, columns=PACK_COLUMNS)
