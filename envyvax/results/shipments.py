"""What each region is sent on each shipping day.

A shipment is the fewest packs that, with what the region still holds, cover its doses until the
next shipping day. `logistics/stock.py` defines the terms.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from envyvax.basics.arrays import Floats, Integers
from envyvax.logistics.rounding import LEEWAY
from envyvax.model.scenario import Scenario
from envyvax.results.schedule import day_columns, doses_by_round, rounds_of

PACK_COLUMNS = ["vaccine", "pack", "held_back", "shipped", "left_in_regions"]


class Dispatch(NamedTuple):
    """The next shipping day on which anything leaves, or the first if nothing ever does.

    Attributes:
        last_day: the last that it supplies, which is the eve of the following shipping day.
        in_store: by product, before it leaves and with that day's deliveries.
        holds, sent, uses: `[product, region]`. What a region has before the shipment, what it is
            sent, and what it takes from stock up to `last_day`, waste included.
    """

    day: int
    last_day: int
    in_store: Integers
    holds: Integers
    sent: Integers
    uses: Integers

    @property
    def left_in_store(self) -> Integers:
        left: Integers = self.in_store - self.sent.sum(axis=1)
        return left


def shipments_table(scenario: Scenario, schedule: pd.DataFrame) -> pd.DataFrame:
    """As in shipments.csv: `doses` by `day`, `region` and `vaccine`, for a run with regions.

    If any product has a pack there is a column `packs`, which is empty for those sent loose.
    """
    assert scenario.regions
    names = [product.name for product in scenario.products]
    packs = np.array([stock.product.pack for stock in scenario.stocks])

    days, used = _used_by_shipping_day(scenario, schedule)
    used_so_far = np.cumsum(used, axis=0, out=used)
    packs_so_far = np.stack(
        [stock.packs_for(used_so_far[:, :, at]) for at, stock in enumerate(scenario.stocks)], axis=2
    )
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


def _used_by_shipping_day(scenario: Scenario, schedule: pd.DataFrame) -> tuple[Integers, Floats]:
    """The shipping days that supply any dose, and those doses by day, region and product."""
    rounds = rounds_of(schedule)
    shipping_days = scenario.stocks[0].shipping.day_before(rounds.day)
    days, day_indices = np.unique(shipping_days, return_inverse=True)
    used = np.zeros((len(days), len(scenario.dosed), len(scenario.products)))
    for day_index, product, doses in zip(
        day_indices, rounds.product, doses_by_round(schedule, rounds), strict=True
    ):
        used[day_index, :, product] += doses
    return days, used


def given_by_region(scenario: Scenario, schedule: pd.DataFrame) -> Floats:
    """All the schedule's doses, `[product, region]`."""
    rounds = rounds_of(schedule)
    given = np.zeros((len(scenario.products), len(scenario.dosed)))
    for product, doses in zip(rounds.product, doses_by_round(schedule, rounds), strict=True):
        given[product] += doses
    return given


def left_in_regions(scenario: Scenario, schedule: pd.DataFrame) -> Integers:
    """What each region holds at the end, `[product, region]`."""
    left = [
        stock.holdings + stock.packs_for(given) * stock.product.pack - stock.product.taken(given)
        for stock, given in zip(scenario.stocks, given_by_region(scenario, schedule), strict=True)
    ]
    return np.array(left, np.int64)


def next_dispatch(
    scenario: Scenario, schedule: pd.DataFrame, shipments: pd.DataFrame, stock: pd.DataFrame
) -> Dispatch:
    """From the tables of those names, which are in order of days."""
    shipping = scenario.stocks[0].shipping
    day = int(shipments["day"].iloc[0]) if len(shipments) else shipping.first_day
    following = int(shipping.day_after(np.array(day + 1)))

    def taken_before(end: int) -> Integers:
        given = given_by_region(scenario, schedule[: schedule["day"].searchsorted(end)])
        taken = [product.taken(row) for product, row in zip(scenario.products, given, strict=True)]
        return np.array(taken, np.int64)

    holdings = np.array([one.holdings for one in scenario.stocks], np.int64)
    sent = np.zeros_like(holdings)
    leaving = shipments[shipments["day"] == day]
    sent[leaving["vaccine"].cat.codes, leaving["region"].cat.codes] = leaving["doses"]
    # The table's deliveries include the opening stock, wherever it lies.
    arrived = stock[stock["day"] <= day].groupby("vaccine", observed=False)["delivered"].sum()
    taken_earlier = taken_before(day)
    return Dispatch(
        day=day,
        last_day=following - 1,
        in_store=arrived.to_numpy() - holdings.sum(axis=1),
        holds=holdings - taken_earlier,
        sent=sent,
        uses=taken_before(following) - taken_earlier,
    )


def dispatch_table(scenario: Scenario, dispatch: Dispatch) -> pd.DataFrame:
    """A row for each region and product that it holds or is sent, by region."""
    assert scenario.regions
    region, product = np.nonzero((dispatch.holds + dispatch.sent).T)
    holds, sent, uses = (
        doses[product, region] for doses in (dispatch.holds, dispatch.sent, dispatch.uses)
    )
    packs = np.array([one.pack for one in scenario.products])
    table = day_columns(scenario, np.full(len(region), dispatch.day))
    table["region"] = np.array(scenario.regions.names, object)[region]
    table["vaccine"] = np.array([one.name for one in scenario.products], object)[product]
    table |= {"holds": holds, "send": sent}
    if packs.max() > 1:
        table["packs"] = pd.arrays.IntegerArray(sent // packs[product], mask=packs[product] == 1)
    table |= {"will use": uses, "left": holds + sent - uses}
    return pd.DataFrame(table)


def next_shipments(shipments: pd.DataFrame) -> pd.DataFrame:
    """The rows of each region's first shipment, by region and then product."""
    first_day = shipments.groupby("region", observed=True)["day"].transform("min")
    rows = shipments[shipments["day"] == first_day]
    return rows.sort_values(["region", "vaccine"]).reset_index(drop=True)


def pack_table(scenario: Scenario, shipments: pd.DataFrame, schedule: pd.DataFrame) -> pd.DataFrame:
    """For each product with a pack: the doses held back, shipped, and left in the regions."""
    rows = []
    for stock, left in zip(scenario.stocks, left_in_regions(scenario, schedule), strict=True):
        product = stock.product
        if product.pack > 1:
            held_back = min(stock.held_back, int(sum(stock.releases.values()) + LEEWAY))
            shipped = int(shipments["doses"][shipments["vaccine"] == product.name].sum())
            rows.append([product.name, product.pack, held_back, shipped, int(left.sum())])
    return pd.DataFrame(rows, columns=PACK_COLUMNS)
