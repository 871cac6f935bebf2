"""The second doses that cannot be given on time, why not, and what would prevent it.

Only those owed from history can fall short. One is *late* if it is given after its due day and
its grace, and *missed* if it is never given.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from envyvax.basics.arrays import Flags, Floats, Integers
from envyvax.logistics.doses import Doses
from envyvax.logistics.owed import queues, settle
from envyvax.logistics.rounding import LEEWAY, rounding_error
from envyvax.logistics.shipping import EVERY_DAY
from envyvax.logistics.stock import Stock
from envyvax.model.scenario import Scenario


class Shortfall(NamedTuple):
    """A product's second doses that are `late` or `missed`, in exact doses.

    Attributes:
        deliveries: by day, the fewest further whole doses, as late as can be, with which the stock
            would cover them all on time. Empty if it does already.
        longest_wait: the days by which the latest is late.
        full_days: those on which some wait and their clinics lack room, which no delivery mends.
        await_shipping: how many of the late would be on time if shipments left every day.
        held_elsewhere: the doses that regions hold beyond all that they owe.
    """

    vaccine: str
    late: float
    missed: float
    deliveries: dict[int, int]
    longest_wait: int
    full_days: tuple[int, ...] = ()
    await_shipping: float = 0.0
    held_elsewhere: int = 0


def queues_of(scenario: Scenario) -> int:
    """In how many queues its second doses wait. A replayed plan ignores capacity."""
    return queues(scenario.stocks, scenario.capacity) if scenario.replayed is None else 1


def shortfalls(scenario: Scenario) -> list[Shortfall]:
    """One for each product that has late or missed second doses.

    If some of them only wait for a shipping day, its remedies are for the others.
    """
    history = scenario.history
    if not history or not len(history.owed):
        return []
    found = _shortfalls(scenario, history.owed, history.settled)
    if not found or scenario.stocks[0].shipping == EVERY_DAY:
        return list(found.values())
    stocks = tuple(replace(stock, shipping=EVERY_DAY) for stock in scenario.stocks)
    settled = settle(history.owed, stocks, scenario.capacity)
    if_daily = _shortfalls(replace(scenario, stocks=stocks), history.owed, settled)
    for product, shortfall in found.items():
        rest = if_daily.get(product, Shortfall(shortfall.vaccine, 0.0, 0.0, {}, 0))
        if rest.late <= shortfall.late - 1:
            found[product] = shortfall._replace(
                deliveries=rest.deliveries,
                full_days=rest.full_days,
                await_shipping=shortfall.late - rest.late,
            )
    return list(found.values())


def _shortfalls(scenario: Scenario, owed: Doses, settled: Doses) -> dict[int, Shortfall]:
    """By product, where the doses `owed` are `settled` too late."""
    grace = np.array([product.grace_days for product in scenario.products])
    owed = replace(owed, day=owed.day + grace[owed.product])  # on their last days on time
    days = np.union1d(np.unique(owed.day), np.unique(settled.day))
    places = queues_of(scenario)
    is_full = np.zeros((len(days), places), np.bool_)
    if scenario.capacity and scenario.replayed is None:
        booked, due = (np.rint(doses.by_day_and_place(days, places)) for doses in (settled, owed))
        capacity = scenario.capacity.by_region(days)
        # A day that is idle for want of stock would be full if the stock came.
        is_full = (booked >= capacity) | (due > capacity)

    found = {}
    for index in range(len(scenario.products)):
        due, given = (
            np.cumsum(doses[doses.product == index].by_day_and_place(days, places), axis=0)
            for doses in (owed, settled)
        )
        if shortfall := _shortfall(scenario, index, days, due, given, is_full):
            found[index] = shortfall
    return found


def _shortfall(
    scenario: Scenario, product: int, days: Integers, owed: Floats, given: Floats, is_full: Flags
) -> Shortfall | None:
    """`owed` and `given` are one product's running totals. They and `is_full` are [day, queue]."""
    slack = LEEWAY + rounding_error(float(owed[-1].sum()), 1)
    is_behind = owed - given > slack
    if not is_behind.any():
        return None
    # Those longest due go first, so each day's people hold the places up to its running total.
    due = np.diff(owed, axis=0, prepend=0)
    missed = np.clip(owed - given[-1], 0, due)
    late = np.clip(owed - given, 0, due) - missed
    longest_wait = 0
    for queue in np.flatnonzero((late > slack).any(axis=0)).tolist():
        last_place = np.minimum(owed[:, queue], given[-1, queue])
        served_on = days[np.searchsorted(given[:, queue], last_place - slack)]
        longest_wait = max(longest_wait, int((served_on - days)[late[:, queue] > slack].max()))
    stock = scenario.stocks[product]
    return Shortfall(
        vaccine=scenario.products[product].name,
        late=_without_noise(float(late.sum()), slack),
        missed=_without_noise(float(missed.sum()), slack),
        deliveries=_further_deliveries(stock, days, owed, slack),
        longest_wait=longest_wait,
        full_days=tuple(days[(is_behind & is_full).any(axis=1)].tolist()),
        held_elsewhere=int(np.maximum(stock.holdings - stock.product.taken(owed[-1]), 0).sum()),
    )


def _further_deliveries(stock: Stock, days: Integers, owed: Floats, slack: float) -> dict[int, int]:
    """What must come, by shipping day, to cover the running totals `owed[day, queue]`."""
    if stock.product.pack > 1:
        owed = (stock.packs_for(owed) * stock.product.pack).astype(np.float64)
    elif owed.shape[1] == stock.regions:
        owed = stock.lacking(owed)
    # What is lacking before the first shipping day must come, and be sent, at once.
    shipping_days = np.maximum(stock.shipping.day_before(days), 0)
    arrived = stock.released_by(days)
    lacking = np.maximum.accumulate(np.maximum(np.ceil(owed.sum(axis=1) - arrived - slack), 0))
    further: dict[int, int] = {}
    for day, more in zip(shipping_days.tolist(), np.diff(lacking, prepend=0).tolist(), strict=True):
        if more:
            further[day] = further.get(day, 0) + int(more)
    return further


def _without_noise(doses: float, slack: float) -> float:
    """Without what summing shares of a dose leaves, so that none missed is 0."""
    return float(round(doses)) if abs(doses - round(doses)) < slack else doses
