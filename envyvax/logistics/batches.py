"""From deliveries to batches of first doses, with every second dose provided for.

This is the rule without clinics' capacity, where only a day with a delivery has a batch;
`diary.py` has the rule with it. Second doses are *owed* to people who had their first before the
plan, and *settled* on the day on which they can be given.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from envyvax.logistics.diary import LEEWAY, Batch
from envyvax.logistics.doses import Doses
from envyvax.logistics.products import Product
from envyvax.logistics.shipping import Deliveries
from envyvax.model.arrays import Floats, Integers
from envyvax.model.supply import Supply, check_batch_count, cut_at_the_willing


def batches_on_delivery(
    deliveries: Deliveries, products: Sequence[Product], owed: Doses, reserved: bool
) -> list[Batch]:
    """The batches as if people never ran out, in order of day and then of product.

    With `reserved`, a second dose is set aside when its first is given. Otherwise it may come from
    any delivery up to its day.
    """
    batches = []
    for index, product in enumerate(products):
        days, doses = deliveries_of(deliveries, index)
        own = owed[owed.product == index]
        if product.interval is None:
            sizes = _whole_increments(np.cumsum(doses))
        elif reserved:
            sizes = _whole_increments((np.cumsum(doses) - own.count.sum()) / 2)
        else:
            sizes = _trusting_deliveries(days, doses, product.interval, own)
        for day, size in zip(days.tolist(), sizes.tolist(), strict=True):
            if size:
                batches.append(Batch(day, index, size))
    check_batch_count(len(batches))
    return sorted(batches)


def ending_with(supply: Supply, waiting: float, products: Sequence[Product]) -> Supply:
    """Cut the batches at the last of those who wait. Every batch must be open to them all."""
    sizes, reaches_everyone = cut_at_the_willing(supply.doses, waiting)
    return replace(supply.cut_to(sizes, products), reaches_everyone=reaches_everyone)


def settle(owed: Doses, deliveries: Deliveries) -> Doses:
    """When the stock allows owed doses: longest due first, and in proportion within a due day.

    No batch starts while one of them would be short, so the plan has no part in this.
    """
    parts = []
    for product in np.unique(owed.product).tolist():
        days, doses = deliveries_of(deliveries, product)
        to_come = list(zip(days.tolist(), doses.tolist(), strict=True))[::-1]  # the next is last
        delivered_on, stock = 0, 0.0
        for cohort in cohorts(owed[owed.product == product]):
            size = wanted = float(cohort.count.sum())
            while wanted > 0 and (stock > 0 or to_come):
                if stock <= 0:
                    delivered_on, stock = to_come.pop()
                given = wanted if wanted <= stock + LEEWAY else stock
                given_on = np.maximum(cohort.day, delivered_on)
                parts.append(replace(cohort, day=given_on, count=cohort.count * (given / size)))
                wanted -= given
                stock -= given
    return Doses.joined(*parts).summed()


def cohorts(owed: Doses) -> list[Doses]:
    """The doses of each due day and product: longest due first, then in the products' order."""
    owed = owed[np.lexsort((owed.product, owed.day))]
    is_first = (np.diff(owed.day, prepend=-1) != 0) | (np.diff(owed.product, prepend=-1) != 0)
    edges = [*np.flatnonzero(is_first), len(owed)]
    return [owed[np.arange(start, stop)] for start, stop in itertools.pairwise(edges)]


def deliveries_of(deliveries: Deliveries, product: int) -> tuple[Integers, Floats]:
    """The days on which one product comes, in order, and its doses on each."""
    days = sorted(day for (day, kind), doses in deliveries.items() if kind == product and doses)
    return np.array(days, np.int64), np.array([deliveries[day, product] for day in days], float)


def _whole_increments(affordable: Floats) -> Floats:
    """The whole doses by which a running total of affordable first doses grows at each step."""
    return np.diff(np.floor(np.maximum(affordable, 0) + LEEWAY), prepend=0)


def _trusting_deliveries(days: Integers, doses: Floats, interval: int, owed: Doses) -> Floats:
    """At each delivery, the most first doses that keep every second dose on time."""
    # The stock changes only on these days. `spare` is what the plan may have used by each.
    events = np.unique(np.concatenate([days, days + interval, owed.day]))
    changes = np.zeros(len(events))
    np.add.at(changes, events.searchsorted(days), doses)
    np.subtract.at(changes, events.searchsorted(owed.day), owed.count)
    spare = np.cumsum(changes)
    least_spare_from = np.minimum.accumulate(spare[::-1])[::-1]
    batches_due_by = days.searchsorted(events - interval, side="right")

    started = np.zeros(len(days) + 1)  # the first doses of the first 0, 1, 2... batches
    spans = zip(events.searchsorted(days), events.searchsorted(days + interval), strict=True)
    for batch, (today, due) in enumerate(spans):
        # Until this batch falls due, only earlier ones take second doses; from then on all do.
        meanwhile = (spare[today:due] - started[batches_due_by[today:due]]).min()
        most = math.floor(min(meanwhile, least_spare_from[due] / 2) + LEEWAY)
        started[batch + 1] = max(started[batch], most)
    return np.diff(started)
