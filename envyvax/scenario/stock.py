"""The batches of a campaign that keeps a stock, once its deliveries are known by day."""

import datetime
import math
from dataclasses import replace

from envyvax.config.schema import Config
from envyvax.logistics.batches import batches_on_delivery, settle
from envyvax.logistics.diary import forecast, open_diary
from envyvax.logistics.doses import NO_DOSES, Doses, History
from envyvax.logistics.owed import book_owed, whole_second_doses
from envyvax.logistics.shipping import Deliveries, Shipping
from envyvax.model.notes import alert, note
from envyvax.model.scenario import Scenario
from envyvax.model.supply import NO_SUPPLY, ROUNDING
from envyvax.scenario.capacity import check_ending
from envyvax.scenario.record import DoseRecord

MUCH_HELD_BACK = 0.1  # of a product's deliveries


def with_opening_stock(
    scenario: Scenario, deliveries: Deliveries, record: DoseRecord
) -> tuple[Scenario, Deliveries]:
    """The scenario with its opening stock, and the deliveries from the plan's first day on.

    What came before the plan and was not given counts as delivered on that day.
    """
    assert scenario.history is not None
    to_come = {(day, index): doses for (day, index), doses in deliveries.items() if day >= 0}
    earlier = {(day, index): doses for (day, index), doses in deliveries.items() if day < 0}
    used = record.used(scenario.history, len(scenario.products))
    stocks = []
    for index, product in enumerate(scenario.products):
        delivered = _total(earlier, index)
        stock = round(delivered - float(used[index]), 6)
        stocks.append(max(stock, 0.0))
        if stock > 0:
            to_come[0, index] = to_come.get((0, index), 0.0) + stock
        elif stock <= -1 and delivered:
            note(
                "given",
                f"given.file has {-stock:,.0f} more doses of {product.name} than were delivered by "
                "then, as when vials yield an extra dose. Its opening stock is taken as 0.",
            )
    history = replace(scenario.history, opening_stock=tuple(stocks))
    return replace(scenario, history=history), to_come


def with_stock(
    config: Config,
    scenario: Scenario,
    deliveries: Deliveries,
    start: datetime.date | None,
    shipping: Shipping,
) -> Scenario:
    """The scenario with history's second doses settled, and the batches that the rest allows."""
    products = scenario.products
    reserved = config.second_doses == "reserved"
    owed = settled = NO_DOSES
    if scenario.history:
        history = _settled(scenario, scenario.history, deliveries, shipping)
        scenario = replace(scenario, history=history)
        owed, settled = history.owed, history.settled

    _warn_of_large_packs(scenario, deliveries, shipping)
    regions = len(scenario.regions.names) if scenario.regions else 1
    ready = shipping.ready_to_plan(deliveries, regions)
    untouched = replace(
        NO_SUPPLY,
        start=start,
        unused=math.fsum(deliveries.values()) - settled.count.sum(),
        deliveries=deliveries,
        shipping=shipping,
    )
    if not scenario.capacity:
        batches = batches_on_delivery(ready, products, owed, reserved)
        return replace(scenario, supply=untouched.with_batches(batches, products))

    diary = open_diary(ready, products, scenario.capacity, owed, settled, reserved)
    waiting = scenario.waiting
    expected = forecast(diary, waiting, scenario.open_to, ROUNDING * float(waiting.sum()))
    supply = replace(untouched.with_batches(expected.batches, products), diary=diary)
    scenario = replace(scenario, supply=supply)
    check_ending(config, scenario, expected)
    return scenario


def _settled(
    scenario: Scenario, history: History, deliveries: Deliveries, shipping: Shipping
) -> History:
    """The history with the days on which its second doses can be given.

    Room and packs are counted in whole doses, so with either the doses owed are rounded first.
    """
    if not (scenario.capacity or shipping.packs):
        return replace(history, settled=settle(history.owed, shipping.ready_to_ship(deliveries)))
    regions, groups = scenario.dosed.shape
    by_product = whole_second_doses(history.owed, regions, groups)
    owed = Doses.joined(*(lots.as_doses() for lots in by_product)).summed()
    settled = book_owed(owed, deliveries, shipping, scenario.capacity, regions)
    return replace(history, owed=owed, settled=settled)


def _warn_of_large_packs(scenario: Scenario, deliveries: Deliveries, shipping: Shipping) -> None:
    """With many regions or few doses, the margin for whole packs can swallow the supply."""
    if not scenario.regions:
        return
    regions = len(scenario.regions.names)
    for index, product in enumerate(scenario.products):
        delivered = _total(deliveries, index)
        held_back = min(shipping.held_back(index, regions), delivered)
        if held_back > MUCH_HELD_BACK * delivered:
            alert(
                "vaccines",
                f"To send {regions:,} regions whole packs of {product.pack:,}, "
                f"{held_back:,.0f} of the {delivered:,.0f} doses of {product.name} are held back "
                "and start nobody. Use smaller packs or larger regions.",
            )


def _total(deliveries: Deliveries, product: int) -> float:
    return math.fsum(doses for (_, index), doses in deliveries.items() if index == product)
