"""The batches of a scenario: from V, from deliveries and a stock, or from a plan to be scored.

deliveries, by day of the plan ─► capacity and shipping ─► second doses owed ─► batches
"""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from envyvax.basics.errors import InputError
from envyvax.basics.limits import MAX_INTERVAL
from envyvax.basics.notes import alert, note, remark
from envyvax.config.schema import Config
from envyvax.logistics.shipping import EVERY_DAY, Shipping
from envyvax.logistics.stock import Stock
from envyvax.model.scenario import Scenario
from envyvax.model.supply import (
    ROUNDING,
    Supply,
    check_batch_count,
    delivered_supply,
    ending_with,
    steady_supply,
)
from envyvax.scenario import capacity
from envyvax.scenario.count import StockTable, with_count
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import DoseRecord, read_record
from envyvax.scenario.stock import with_batches, with_opening_stock

Tables = Sequence[Mapping[Any, float]]
"""For each product, its doses by date or by batch number."""

Deliveries = Sequence[Mapping[int, float]]
"""For each product, its doses by day of the plan."""


def day_after(*dates: datetime.date | None) -> datetime.date | None:
    """The plan's first day, if a record or a count has a date that it must follow."""
    known = [date for date in dates if date]
    if not known:
        return None
    _check_calendar(max(known), 1)
    return max(known) + datetime.timedelta(1)


def with_supply(
    config: Config,
    reader: Reader,
    scenario: Scenario,
    record: DoseRecord | None,
    count: StockTable | None,
    start: datetime.date | None,
) -> Scenario:
    """The scenario with its batches and its capacity.

    `record` and `count` are the tables of `given.file` and `stock.file`, and `start` is the date of
    day 0 if they have set one.
    """
    capacity.note_idle_keys(config, scenario)
    if config.plan:
        return _with_plan(config, reader, scenario, start)
    if len(scenario.products) > 1 and not (config.supply or config.has_only_stock):
        raise InputError(
            f"vaccines has {len(scenario.products)} products, and nothing says which arrives when. "
            "Give supply.file with a column of products, or one product, as in vaccines=two_dose."
        )

    counts_regions = bool(count and count.by_region)
    if not counts_regions:
        capacity.note_empty_regions(scenario)
    steady_size = config.batch_size(scenario.population.total)
    deliveries: Deliveries = [{} for _ in scenario.products]
    if config.has_only_stock:
        note("supply", "The plan uses the counted stock alone. Add deliveries with supply.file.")
    elif not steady_size:
        tables = [config.V] if isinstance(config.V, Mapping) else reader.deliveries()
        deliveries, start = _by_day(config, tables, start)
    shipping = Shipping(config.ship_every)
    if config.ship_on:
        # Regions that are not known to hold anything must be sent their first doses at once.
        day_0 = capacity.dated_start("ship_on", start)
        shipping = Shipping.on_weekdays(config.ship_on, day_0, on_day_0=not counts_regions)
    scenario = replace(
        scenario, stocks=_stocks(scenario, deliveries, shipping, config.days_in_reserve)
    )
    if not scenario.mode.keeps_stock:
        return _without_stock(config, scenario, start)

    scenario = replace(
        scenario,
        capacity=capacity.read_capacity(config, reader, scenario, start),
        busiest_on_record=capacity.busiest_day(record) if record else None,
    )
    if scenario.capacity:
        scenario = capacity.without_closed_regions(config, scenario)
    if count:
        scenario = with_count(scenario, count, record, start)
    elif record and record.last and not steady_size:
        scenario = with_opening_stock(scenario, record)
    if steady_size:
        scenario = _with_steady_deliveries(scenario, steady_size, config.T)
    if start:
        _check_calendar(start, scenario.last_delivery_day)
    return _ended(with_batches(config, scenario, start))


def _stocks(
    scenario: Scenario, deliveries: Deliveries, shipping: Shipping, reserve_days: float
) -> tuple[Stock, ...]:
    """Each product's deliveries, with the rules for shipping them. Only regions get packs."""
    stocks = []
    for index, product in enumerate(scenario.products):
        stock = Stock(
            product if scenario.regions else replace(product, pack=1),
            deliveries[index],
            holdings=np.zeros(len(scenario.willing)),
            shipping=shipping,
            reserve_days=reserve_days,
        )
        if product.dropout:
            is_served = scenario.open_to[index] & (scenario.population.willing > 0)
            stock = replace(stock, groups=int(is_served.sum()))
        stocks.append(stock)
    return tuple(stocks)


def _without_stock(config: Config, scenario: Scenario, start: datetime.date | None) -> Scenario:
    """The paper's supply, in which what arrives for one shipping day is one batch."""
    waiting = math.fsum(scenario.waiting)
    if size := config.batch_size(scenario.population.total):
        steady = steady_supply(size, config.T, waiting)
        if config.ship_every == 1:
            return replace(scenario, supply=steady)
        scenario = _with_deliveries(scenario, steady.days.tolist(), steady.doses.tolist())
    return replace(scenario, supply=delivered_supply(scenario.stocks[0].releases, start, waiting))


def _with_steady_deliveries(scenario: Scenario, size: float, interval: int) -> Scenario:
    """A delivery every so many days, until the last dose is covered."""
    (stock,) = scenario.stocks
    people = math.ceil(math.fsum(scenario.waiting) * (1 - ROUNDING))
    owed = scenario.diary.owed
    for_rounding = stock.regions * stock.groups if stock.product.dropout else 0
    to_give = stock.product.course * people + owed.count.sum() + for_rounding
    by_region = stock.product.course * scenario.diary.waiting[0] + owed.by_region(stock.regions)
    at_hand = stock.in_store + np.minimum(stock.holdings, by_region).sum()
    needed = float(stock.product.taken(to_give) - at_hand) + stock.held_back
    if needed <= 0:
        return scenario
    steady = steady_supply(size, interval, needed)
    sizes = [size] * len(steady.doses) if scenario.vaccines else steady.doses.tolist()
    return _with_deliveries(scenario, steady.days.tolist(), sizes)


def _with_deliveries(scenario: Scenario, days: list[int], sizes: list[float]) -> Scenario:
    """The scenario in which its one product comes on these days."""
    deliveries = dict(zip(days, sizes, strict=True))
    return replace(scenario, stocks=(replace(scenario.stocks[0], deliveries=deliveries),))


def _by_day(
    config: Config, tables: Tables, start: datetime.date | None
) -> tuple[Deliveries, datetime.date | None]:
    """The deliveries by day of the plan, and the date of its day 0 if they have dates.

    Day 0 is `start` if a history has set it, and else the day of the first delivery.
    """
    check_batch_count(sum(map(len, tables)))
    moments = sorted({when for table in tables for when, doses in table.items() if doses})
    if not moments:
        raise InputError("The supply holds no doses. Give at least one batch above 0.")
    first = moments[0]
    if isinstance(first, datetime.date):
        if config.stock and not start:
            raise InputError(
                "The deliveries have dates and stock.file has none, so they cannot be put in "
                "order. Give the count a column of dates."
            )
        day_0 = start or first
        _refuse_interval(config, "supply.file" if config.supply else None)
        _note_empty_start(config, min(when for table in tables for when in table), day_0)
        day_of = {date: (date - day_0).days for date in moments}
    elif start:
        dated = "stock.file or given.file" if config.stock else "given.file"
        raise InputError(
            f"{dated} has dates and the deliveries have none, so the stock cannot be known. "
            f"Give the deliveries dates, or leave them out of {dated}."
        )
    else:
        day_0 = None
        if moments != list(range(1, len(moments) + 1)):
            remark(
                "supply", "The results number the supply's batches 1, 2, 3 and so on, without gaps."
            )
        number_on_day_0 = min(first, 1)
        day_of = {number: (number - number_on_day_0) * config.T for number in moments}
    by_day = [{day_of[when]: doses for when, doses in table.items() if doses} for table in tables]
    return by_day, day_0


def _check_calendar(date: datetime.date, days: int) -> None:
    """Refuse a campaign in which a dose so many days after `date` might have no date to follow."""
    if date.toordinal() + days + MAX_INTERVAL > datetime.date.max.toordinal():
        raise InputError("The campaign would run past the year 9999. Check its dates, V and T.")


def _note_empty_start(config: Config, listed: datetime.date | None, start: datetime.date) -> None:
    """A table whose first `listed` date has no doses may be meant to start the epidemic then."""
    if not config.epidemic or config.epidemic.start:
        return
    if config.given or config.stock or config.observed:
        return
    if listed and listed < start:
        note(
            "epidemic.start",
            f"The epidemic starts with the first doses, on {start}, and not with the empty "
            f"batch of {listed}. To start it then, add epidemic.start={listed}.",
        )


def _refuse_interval(config: Config, file: str | None) -> None:
    """Dates replace T. `file` is the key of the table that has them, or None if V has."""
    if "T" not in config.asked:
        return
    if file:
        raise InputError(f"The dates in {file} replace T, and both were given. Leave T out.")
    remark("T", "T has no effect, since the dates in V replace it.")


def _with_plan(
    config: Config, reader: Reader, scenario: Scenario, start: datetime.date | None
) -> Scenario:
    """The table's first doses are the batches, and every dose is delivered when it is given.

    `start` is the day after a dated history. The capacity is read only to be shown beside the plan.
    """
    record = read_record(reader, "strategy", config.plan, scenario)
    doses = record.first
    if start and not record.last:
        raise InputError(
            "given.file has dates and strategy.file has none, so they cannot be put in order. "
            "Give the plan dates, or leave them out of given.file."
        )
    if record.last and len(doses):
        _refuse_interval(config, "strategy.file")
        start = start or datetime.date.fromordinal(doses.day.min())
        _note_empty_start(config, record.opens, start)
        doses = doses.later_by(-start.toordinal())
        if early := doses.count[doses.day < 0].sum():
            note(
                "strategy.file",
                f"strategy.file has {early:,.0f} first doses before {start}. They are left out, "
                "since given.file speaks for that time.",
            )
    doses = doses[doses.day >= 0]
    if not len(doses):
        raise InputError("strategy.file holds no first doses to score. Check its rows and dates.")
    days, products, planned = doses.by_batch(len(scenario.population.groups))
    check_batch_count(len(days))
    supply = Supply(np.round(planned.sum(axis=1), 9), days, products, start)
    history = scenario.history
    scenario = replace(
        scenario,
        supply=supply,
        history=replace(history, settled=history.owed) if history else None,
        replayed=doses,
        stocks=_stocks(scenario, [{} for _ in scenario.products], EVERY_DAY, reserve_days=0),
        capacity=capacity.read_capacity(config, reader, scenario, start),
    )
    return _ended(scenario)


def _ended(scenario: Scenario) -> Scenario:
    """End the batches at the last willing person, where that is the same under every plan."""
    waiting = math.fsum(scenario.waiting)
    has_holdings = any(stock.holdings.any() for stock in scenario.stocks)  # which may start some
    if not waiting:
        note("given", "Every willing person has had a first dose, so the plan has none.")
    elif not (scenario.supply.doses.any() or has_holdings):
        lacking = "supply and the capacity leave" if scenario.capacity else "supply leaves"
        alert(
            "supply", f"The {lacking} no doses to start anyone on, so the plan has no first doses."
        )
    if scenario.is_restricted:
        return scenario
    return replace(scenario, supply=ending_with(scenario.supply, waiting, scenario.products))
