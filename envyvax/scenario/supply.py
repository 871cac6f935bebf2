"""The batches of a scenario: from V, from deliveries and a stock, or from a plan to be scored."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from envyvax.config.schema import Config
from envyvax.model import supply as plain
from envyvax.model.batches import Deliveries, ending_with, settle, stocked_supply
from envyvax.model.doses import NO_DOSES
from envyvax.model.errors import InputError
from envyvax.model.limits import MAX_INTERVAL
from envyvax.model.notes import warn
from envyvax.model.scenario import Scenario
from envyvax.model.supply import Supply
from envyvax.scenario.reading import Reader
from envyvax.scenario.record import DoseRecord, read_record

Tables = Sequence[Mapping[Any, float]]
"""For each product, its doses by date or by batch number."""


def with_supply(
    config: Config, reader: Reader, scenario: Scenario, record: DoseRecord | None
) -> Scenario:
    start = _later(record.last, 1) if record and record.last else None
    if config.plan:
        return _with_plan(config, reader, scenario, start)
    if len(scenario.products) > 1 and not config.supply:
        raise InputError(
            f"vaccines has {len(scenario.products)} products, and nothing says which arrives when. "
            "Give supply.file with a column of products, or one product, as in vaccines=two_dose."
        )
    if size := config.batch_size(scenario.population.total):
        if not scenario.mode.keeps_stock:
            waiting = math.fsum(scenario.waiting)
            return replace(scenario, supply=plain.steady_supply(size, config.T, waiting))
        return _with_stock(config, scenario, _steady(size, config.T, scenario), start)
    tables = [config.V] if isinstance(config.V, Mapping) else reader.deliveries()
    deliveries, first = _by_day(config, tables, start)
    if not scenario.mode.keeps_stock:
        by_day = {day: doses for (day, _), doses in deliveries.items()}
        supply = plain.delivered_supply(by_day, first, math.fsum(scenario.waiting))
        return replace(scenario, supply=replace(supply, deliveries=deliveries))
    if record and start:
        scenario, deliveries = _with_opening_stock(scenario, deliveries, record)
    return _with_stock(config, scenario, deliveries, first)


def _later(date: datetime.date, days: int) -> datetime.date:
    if date.toordinal() + days + MAX_INTERVAL > datetime.date.max.toordinal():
        raise InputError("The campaign would run past the year 9999. Check its dates, V and T.")
    return date + datetime.timedelta(days)


def _steady(size: float, interval: int, scenario: Scenario) -> Deliveries:
    """A delivery every so many days, until the last dose is covered."""
    waiting = math.fsum(scenario.waiting)
    owed = scenario.history.owed.count.sum() if scenario.history else 0.0
    needed = scenario.products[0].course * math.ceil(waiting * (1 - plain.ROUNDING)) + owed
    steady = plain.steady_supply(size, interval, needed)
    sizes = [size] * len(steady.doses) if scenario.vaccines else steady.doses.tolist()
    return {(day, 0): doses for day, doses in zip(steady.days.tolist(), sizes, strict=True)}


def _by_day(
    config: Config, tables: Tables, start: datetime.date | None
) -> tuple[Deliveries, datetime.date | None]:
    """Days count from `start` if a history has set it, and else from the first delivery."""
    plain.check_batch_count(sum(map(len, tables)))
    doses = {(when, kind): n for kind, table in enumerate(tables) for when, n in table.items() if n}
    if not doses:
        raise InputError("The supply holds no doses. Give at least one batch above 0.")
    moments = sorted({when for when, _ in doses})
    if not isinstance(first := moments[0], datetime.date):
        if start:
            raise InputError(
                "given.file has dates and the deliveries have none, so the stock cannot be known. "
                "Give the deliveries dates, or leave them out of given.file."
            )
        if moments != list(range(1, len(moments) + 1)):
            warn("The results number the supply's batches 1, 2, 3 and so on, without gaps.")
        return {((n - min(first, 1)) * config.T, kind): d for (n, kind), d in doses.items()}, None
    _refuse_interval(config, "supply.file" if config.supply else None)
    _note_empty_start(config, min(when for table in tables for when in table), start or first)
    start = start or first
    return {((when - start).days, kind): n for (when, kind), n in doses.items()}, start


def _note_empty_start(config: Config, listed: datetime.date | None, start: datetime.date) -> None:
    if (
        config.epidemic
        and not (config.given or config.epidemic.start)
        and listed
        and listed < start
    ):
        warn(
            f"The epidemic starts with the first doses, on {start}, and not with the empty "
            f"batch of {listed}. To start it then, add epidemic.start={listed}."
        )


def _refuse_interval(config: Config, file: str | None) -> None:
    if "T" in config.asked and file:
        raise InputError(f"The dates in {file} replace T, and both were given. Leave T out.")
    if "T" in config.asked:
        warn("T has no effect, since the dates in V replace it.")


def _with_opening_stock(
    scenario: Scenario, deliveries: Deliveries, record: DoseRecord
) -> tuple[Scenario, Deliveries]:
    """What came before the plan and was not given counts as delivered on its first day."""
    assert scenario.history is not None
    ahead = {(day, kind): doses for (day, kind), doses in deliveries.items() if day >= 0}
    used = record.used(scenario.history, len(scenario.products))
    stocks = []
    for index, product in enumerate(scenario.products):
        before = math.fsum(n for (day, kind), n in deliveries.items() if day < 0 and kind == index)
        stock = round(before - float(used[index]), 6)
        stocks.append(max(stock, 0.0))
        if stock > 0:
            ahead[0, index] = ahead.get((0, index), 0.0) + stock
        elif stock <= -1 and before:
            warn(
                f"given.file has {-stock:,.0f} more doses of {product.name} than were delivered by "
                "then, as when vials yield an extra dose. Its opening stock is taken as 0."
            )
    return replace(scenario, history=replace(scenario.history, opening_stock=tuple(stocks))), ahead


def _with_stock(
    config: Config, scenario: Scenario, deliveries: Deliveries, start: datetime.date | None
) -> Scenario:
    if start:
        _later(start, max((day for day, _ in deliveries), default=0))
    history = scenario.history
    owed, reserved = history.owed if history else NO_DOSES, config.second_doses == "reserved"
    supply = stocked_supply(deliveries, scenario.products, owed, reserved, start)
    history = history and replace(history, settled=settle(owed, deliveries))
    return _ended(replace(scenario, supply=supply, history=history))


def _with_plan(
    config: Config, reader: Reader, scenario: Scenario, start: datetime.date | None
) -> Scenario:
    """The table's first doses are the batches, and every dose is delivered when it is given."""
    record = read_record(reader, "strategy", config.plan, scenario)
    doses, history = record.first, scenario.history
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
            warn(
                f"strategy.file has {early:,.0f} first doses before {start}. They are left out, "
                "since given.file speaks for that time."
            )
    if not len(doses := doses[doses.day >= 0]):
        raise InputError("strategy.file holds no first doses to score. Check its rows and dates.")
    days, products, planned = doses.by_batch(len(scenario.population.groups))
    plain.check_batch_count(len(days))
    supply = Supply(np.round(planned.sum(axis=1), 9), days, products, start, 0.0, False)
    history = history and replace(history, settled=history.owed)
    return _ended(replace(scenario, supply=supply, history=history, replayed=doses))


def _ended(scenario: Scenario) -> Scenario:
    waiting = math.fsum(scenario.waiting)
    if not waiting:
        warn("Every willing person has had a first dose, so the plan has none.")
    elif not scenario.supply.doses.any():
        warn("The supply leaves no doses to start anyone on, so the plan has no first doses.")
    if scenario.is_restricted:
        return scenario
    return replace(scenario, supply=ending_with(scenario.supply, waiting, scenario.products))
