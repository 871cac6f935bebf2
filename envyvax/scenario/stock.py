"""The batches of a campaign that keeps a stock, once its deliveries are known by day."""

import datetime
import math
from dataclasses import replace

import numpy as np

from envyvax.basics.notes import alert, note
from envyvax.config.schema import Config
from envyvax.logistics.count import Books
from envyvax.logistics.diary import forecast
from envyvax.logistics.doses import Doses, History
from envyvax.logistics.owed import settle, settles_whole_doses, whole_second_doses
from envyvax.model.scenario import Scenario
from envyvax.model.supply import NO_SUPPLY, ROUNDING, check_batch_count
from envyvax.scenario.capacity import check_ending
from envyvax.scenario.closed_days import check_closed_days
from envyvax.scenario.record import DoseRecord

MUCH_HELD_BACK = 0.1  # of a product's deliveries


def with_opening_stock(scenario: Scenario, record: DoseRecord) -> Scenario:
    """The scenario in which what came before the plan, and was not given, is the opening stock."""
    assert scenario.history is not None
    used = record.used(scenario.history, len(scenario.products))
    stocks = []
    for stock, given in zip(scenario.stocks, used.tolist(), strict=True):
        delivered, _, left = Books.of(stock, given)
        if left <= -1 and delivered:
            wastage = stock.product.wastage
            cause = "with its wastage" if wastage else "as when vials yield an extra dose"
            note(
                "given",
                f"given.file has {-left:,.0f} more doses of {stock.product.name} than were "
                f"delivered by then, {cause}. Its opening stock is taken as 0.",
            )
        to_come = {day: doses for day, doses in stock.deliveries.items() if day >= 0}
        stocks.append(replace(stock, deliveries=to_come, in_store=max(left, 0.0)))
    return replace(scenario, stocks=tuple(stocks))


def with_batches(config: Config, scenario: Scenario, start: datetime.date | None) -> Scenario:
    """The scenario with history's second doses settled, and the batches that the rest allows."""
    if scenario.history:
        scenario = replace(scenario, history=_settled(scenario, scenario.history))
    _warn_of_large_packs(scenario)
    diary, waiting = scenario.diary, scenario.waiting
    expected = forecast(diary, waiting, scenario.open_to, ROUNDING * float(waiting.sum()))
    check_batch_count(len(expected.batches))
    stock_per_dose = np.array([1 / (1 - product.wastage) for product in scenario.products])
    for_owed = (diary.settled.count * stock_per_dose[diary.settled.product]).sum()
    left = math.fsum(stock.total for stock in scenario.stocks) - for_owed
    untouched = replace(NO_SUPPLY, start=start, unused=left)
    supply = untouched.with_batches(expected.batches, scenario.products)
    scenario = replace(scenario, supply=replace(supply, is_forecast=bool(scenario.capacity)))
    if scenario.capacity:
        check_closed_days(scenario)
        check_ending(config, scenario, expected)
    return scenario


def _settled(scenario: Scenario, history: History) -> History:
    """The history with the days on which its second doses can be given."""
    owed = history.owed
    if settles_whole_doses(scenario.stocks, scenario.capacity):
        by_product = whole_second_doses(owed, *scenario.dosed.shape)
        owed = Doses.joined(*(lots.as_doses() for lots in by_product)).summed()
    return replace(history, owed=owed, settled=settle(owed, scenario.stocks, scenario.capacity))


def _warn_of_large_packs(scenario: Scenario) -> None:
    """With many regions or few doses, the margin for whole packs can swallow the supply."""
    for stock in scenario.stocks:
        held_back = min(stock.held_back, sum(stock.releases.values()))
        if stock.product.pack > 1 and held_back > MUCH_HELD_BACK * stock.total:
            alert(
                "vaccines",
                f"To send {stock.regions:,} regions whole packs of {stock.product.pack:,}, "
                f"{held_back:,.0f} of the {stock.total:,.0f} doses of {stock.product.name} are "
                "held back and start nobody. Use smaller packs or larger regions.",
            )
