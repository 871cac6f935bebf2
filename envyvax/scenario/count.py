"""From `stock.file`, a count at the end of one day, to the stock on the eve of the plan.

count ─► + deliveries since ─► - doses given since ─► the store, and each region's holding
"""

import datetime
import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from envyvax.basics.arrays import Floats
from envyvax.basics.errors import InputError
from envyvax.basics.notes import alert, note
from envyvax.logistics.count import Books, Count
from envyvax.logistics.doses import NO_DOSES, Doses
from envyvax.logistics.rounding import LEEWAY
from envyvax.logistics.stock import Stock
from envyvax.model.scenario import Scenario
from envyvax.model.supply import day_name
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import DoseRecord

if TYPE_CHECKING:
    from pandas import DataFrame

KEY = "stock.file"
LONGEST_WEEKEND = 3  # days without a dose that need no explaining
MOST_WASTAGE_ERROR = 0.05


class StockTable:
    """The latest count of `stock.file`, in the scenario's terms.

    Attributes:
        date: its day, if the table has dates.
        in_store: by product. In a run without regions it is all that was counted.
        holdings: `[product, region]`.
        by_region: whether the table names any of the run's regions.
    """

    def __init__(self, reader: Reader, scenario: Scenario) -> None:
        regions = scenario.regions.names if scenario.regions else ()
        rows = reader.stock(regions)
        self.date: datetime.date | None = rows["date"].max().date() if "date" in rows else None
        product = _positions(rows, "vaccine", [product.name for product in scenario.products])
        place = _positions(rows, "region", ["", *regions]) if regions else 0 * product
        doses = np.zeros((len(scenario.products), 1 + len(scenario.dosed)))
        np.add.at(doses, (product, place), np.floor(rows["doses"].to_numpy(float) + LEEWAY))
        self.in_store, self.holdings = doses[:, 0], doses[:, 1:]
        self.by_region = bool(place.any())
        if place.all():
            note(KEY, "stock.file has no row for the Central store, which is taken as empty.")


def _positions(rows: "DataFrame", column: str, names: list[str]) -> np.ndarray:
    if column not in rows:
        return np.zeros(len(rows), np.int64)
    position = {name: index for index, name in enumerate(names)}
    return np.array([position[name] for name in rows[column]], np.int64)


def with_count(
    scenario: Scenario, table: StockTable, record: DoseRecord | None, start: datetime.date | None
) -> Scenario:
    """The scenario whose opening stock is the count. `start` is the date of the plan's day 0."""
    if record and record.last:
        _check_record(scenario, table, record)
    counted_on = (table.date - start).days if table.date and start else -1
    given = _given_since(scenario, record, counted_on, start)
    stocks = []
    for index, stock in enumerate(scenario.stocks):
        counted = replace(
            stock, in_store=float(table.in_store[index]), holdings=table.holdings[index].copy()
        )
        used = given[given.product == index].by_region(stock.regions)
        stocks.append(_carried_forward(counted, counted_on, used))
    count = Count(table.date, table.by_region, _books(scenario, record))
    _note_gaps(scenario, table, record, counted_on, start)
    _check_books(stocks, count)
    return replace(scenario, stocks=tuple(stocks), count=count)


def _check_record(scenario: Scenario, table: StockTable, record: DoseRecord) -> None:
    """A dated record must say whose second doses are owed, and which doses followed the count."""
    has_past_deliveries = any(day < 0 for stock in scenario.stocks for day in stock.deliveries)
    takes_two = any(product.interval for product in scenario.products)
    if takes_two and not (record.knows_products(scenario) or has_past_deliveries):
        raise InputError(
            "given.file names no product, and no past deliveries are listed, so nothing says which "
            "second doses are owed. Add a column of products, or given_by_vaccine.file."
        )
    if table.date and record.opens and record.opens > table.date:
        alert(
            KEY,
            f"given.file begins on {record.opens}, after the count of {table.date}, so all its "
            "doses come off that count. If some were given earlier, as in a running total, give a "
            "newer count in stock.file.",
        )


def _given_since(
    scenario: Scenario, record: DoseRecord | None, counted_on: int, start: datetime.date | None
) -> Doses:
    """The first and second doses given after the count, by region."""
    history = scenario.history
    if not (record and record.last and history and start):
        return NO_DOSES
    second = history.second if record.second is None else record.second.later_by(-start.toordinal())
    given = Doses.joined(history.first, second)
    given = given[given.day > counted_on]
    if scenario.regions and history.national:
        return given.spread(scenario.regions.shares)
    return given


def _carried_forward(stock: Stock, counted_on: int, given: Floats) -> Stock:
    """Add the deliveries since the count, and take off the doses `given` in each region since."""
    delivered = math.fsum(doses for day, doses in stock.deliveries.items() if counted_on < day < 0)
    left = stock.holdings - stock.product.taken(given)
    in_store = round(stock.in_store + delivered + float(np.minimum(left, 0).sum()), 6)
    if in_store <= -1:
        note(
            KEY,
            f"Since the count, given.file has {-in_store:,.0f} more doses of {stock.product.name} "
            "than their regions and the store had. The store is taken as empty. Count again.",
        )
    return replace(
        stock,
        deliveries={day: doses for day, doses in stock.deliveries.items() if day >= 0},
        in_store=max(in_store, 0.0),
        holdings=np.floor(np.maximum(left, 0) + LEEWAY),
    )


def _books(scenario: Scenario, record: DoseRecord | None) -> tuple[Books | None, ...]:
    """What the past deliveries and the record would give, for each product that has both."""
    if not (record and record.last and scenario.history):
        return (None,) * len(scenario.stocks)
    used = record.used(scenario.history, len(scenario.stocks))
    books = (Books.of(stock, given) for stock, given in zip(scenario.stocks, used, strict=True))
    return tuple(one if one.delivered else None for one in books)


def _note_gaps(
    scenario: Scenario,
    table: StockTable,
    record: DoseRecord | None,
    counted_on: int,
    start: datetime.date | None,
) -> None:
    """Say what neither table speaks of: second doses, shipments since the count, or recent days."""
    if not (record and record.last):
        if any(product.interval for product in scenario.products):
            note(
                KEY,
                "With no dated doses in given.file, no second doses are taken as owed, and the "
                "whole count may start new people.",
            )
    elif table.date and (table.date - record.last).days > LONGEST_WEEKEND:
        note(
            "given.file",
            f"given.file ends on {record.last}, and the stock was counted on {table.date}. Nobody "
            "is taken to have had a dose in between. If some have, add them.",
        )
    last_shipping_day = int(scenario.stocks[0].shipping.day_before(np.array(-1)))
    if scenario.regions and last_shipping_day > counted_on:
        alert(
            KEY,
            f"The stock was counted on {table.date}, before the shipping day of "
            f"{day_name(start, last_shipping_day)}, so the plan cannot know where the doses lie. "
            "Give a newer count in stock.file.",
        )


def _check_books(stocks: list[Stock], count: Count) -> None:
    """A count that is far from the books mostly means that rows are missing, or there twice."""
    for stock, books in zip(stocks, count.books, strict=True):
        if books is None:
            continue
        product, missing = stock.product, books.left - stock.opening
        seen = books.wastage_seen(stock.opening)
        if seen is not None and abs(seen - product.wastage) <= MOST_WASTAGE_ERROR:
            continue
        if seen is None and abs(missing) <= MOST_WASTAGE_ERROR * books.delivered:
            continue
        text = f"The count of {product.name} is {abs(missing):,.0f} doses "
        if missing > 0:
            text += "below the books. Look for a place not counted, doses not recorded, or a "
            text += "delivery that did not come."
        else:
            text += "above the books. Look for a delivery not listed, or doses recorded twice."
        if seen is not None:
            text += (
                " If the tables are complete, and all of the same places, set "
                f"vaccines.products.{product.name}.wastage to {seen:.2f}."
            )
        # Past deliveries need not all be listed, so books that fall short may be no fault.
        (alert if missing > 0 else note)(KEY, text)
