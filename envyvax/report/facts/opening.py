"""Where the campaign stands on the eve of the plan: its stock, its debts and its losses so far.

The *books* are the deliveries so far, less the doses given and the waste that is assumed.
"""

import datetime
from collections.abc import Sequence

from envyvax.model.scenario import Scenario
from envyvax.report.facts.fact import Fact
from envyvax.report.words import format_share


def opening_facts(scenario: Scenario) -> list[Fact]:
    """Each has a part for every product. A campaign that starts afresh has none."""
    facts = [
        _stock(scenario),
        _books(scenario),
        _owed(scenario),
        _wastage(scenario),
        _dropout(scenario),
    ]
    return [fact for fact in facts if fact and fact.value]


def _stock(scenario: Scenario) -> Fact | None:
    count, start = scenario.count, scenario.supply.start
    is_under_way = scenario.history and scenario.history.dated
    if scenario.replayed is not None or not (count or is_under_way):
        return None
    if not count:
        source = "by the deliveries and doses so far"
    elif not count.date:
        source = "as counted"
    elif start and start - count.date > datetime.timedelta(days=1):
        source = f"from the count of {count.date}, with the deliveries and doses since"
    else:
        source = f"as counted on {count.date}"
    doses = [f"{opening:,.0f}" for opening in scenario.opening_stock]
    return Fact.of_products("Opening stock", scenario, doses, source)


def _books(scenario: Scenario) -> Fact | None:
    if not scenario.count:
        return None
    doses = [f"{books.left:z,.0f}" if books else "" for books in scenario.count.books]
    remark = "from deliveries, less the doses given and any waste assumed"
    return Fact.of_products("By the books", scenario, doses, remark)


def _owed(scenario: Scenario) -> Fact | None:
    history, products = scenario.history, scenario.products
    if not (history and history.dated and any(product.interval for product in products)):
        return None
    owed = history.owed
    doses = [f"{owed.count[owed.product == index].sum():,.0f}" for index in range(len(products))]
    remark = "to those expected back" if any(product.dropout for product in products) else ""
    return Fact.of_products("Second doses owed", scenario, doses, remark)


def _wastage(scenario: Scenario) -> Fact | None:
    if not scenario.count:
        return None
    seen = [
        books.wastage_seen(opening) if books else None
        for books, opening in zip(scenario.count.books, scenario.opening_stock, strict=True)
    ]
    assumed = [product.wastage for product in scenario.products]
    return Fact.of_products("Wastage so far", scenario, _beside(seen, assumed), "by the count")


def _dropout(scenario: Scenario) -> Fact | None:
    if not scenario.history:
        return None
    seen = [scenario.history.dropout_on_record.get(at) for at in range(len(scenario.products))]
    assumed = [product.dropout for product in scenario.products]
    return Fact.of_products("Drop-out so far", scenario, _beside(seen, assumed), "by the record")


def _beside(seen: Sequence[float | None], assumed: Sequence[float]) -> list[str]:
    """Each product's rate as the tables show it, if they can, and as the plan assumes it."""
    return [
        "" if rate is None else f"{format_share(rate)} ({format_share(stated)} assumed)"
        for rate, stated in zip(seen, assumed, strict=True)
    ]
