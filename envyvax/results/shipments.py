"""What each region is sent on each shipping day.

A shipment is the fewest packs that, with what the region still holds, cover its doses until the
next shipping day. `model/shipping.py` defines the terms.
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
    shipping = scenario.supply.shipping
    names = [product.name for product in scenario.products]
    packs = np.array([shipping.pack_of(index) for index in range(len(names))])

    days, used = _used_by_shipping_day(scenario, schedule)
    packs_so_far = (np.cumsum(used, axis=0, out=used) + packs - 1) // packs
    sent = np.diff(packs_so_far, axis=0, prepend=0)
    day_index, region, product = np.nonzero(sent)
    sent = sent[day_index, region, product]
    table = {name: cells[day_index] for name, cells in day_columns(scenario, days).items()}
    table["region"] = pd.Categorical.from_codes(region, pd.Index(scenario.regions.names))
    table["vaccine"] = pd.Categorical.from_codes(product, pd.Index(names))
    table["doses"] = sent * packs[product]
    if shipping.packs:
        table["packs"] = pd.arrays.IntegerArray(sent, mask=packs[product] == 1)
    return pd.DataFrame(table, copy=False)


def _used_by_shipping_day(scenario: Scenario, schedule: pd.DataFrame) -> tuple[Integers, Integers]:
    """The shipping days that supply any dose, and those doses by day, region and product."""
    regions = len(schedule["region"].cat.categories)
    region, doses = schedule["region"].cat.codes.to_numpy(), schedule["doses"].to_numpy()
    rounds = rounds_of(schedule)  # the runs of rows with one day, product and dose
    days, day_indices = np.unique(
        scenario.supply.shipping.day_before(rounds.day), return_inverse=True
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
    assert scenario.regions
    shipping = scenario.supply.shipping
    rows = []
    for index, product in enumerate(scenario.products):
        if shipping.pack_of(index) == 1:
            continue
        own = stock[stock["vaccine"] == product.name]
        margin = shipping.held_back(index, len(scenario.regions.names))
        held_back = min(margin, int(own["delivered"].sum()))
        shipped = int(shipments["doses"][shipments["vaccine"] == product.name].sum())
        given = int(own["first_doses"].sum() + own["second_doses"].sum())
        rows.append([product.name, product.pack, held_back, shipped, shipped - given])
    return pd.DataFrame(rows, columns=PACK_COLUMNS)
