"""Batches and second doses, against the rules checked day by day and dose by dose."""

from dataclasses import replace

import numpy as np
import pytest

from envyvax.basics.errors import InputWarning
from envyvax.logistics.diary import Diary, forecast
from envyvax.logistics.doses import Doses
from envyvax.logistics.history import dated_history
from envyvax.logistics.owed import settle
from envyvax.logistics.products import Product
from envyvax.logistics.stock import Stock
from envyvax.model.supply import NO_SUPPLY

DAYS = 80


def doses(*rows):
    """From rows of day, product, region, group and count."""
    *indexes, counts = np.reshape(rows, (-1, 5)).T
    return Doses(*(column.astype(np.int64) for column in indexes), counts.astype(float))


def rows_of(table):
    return sorted(zip(*(column.tolist() for column in vars(table).values()), strict=True))


def random_product(seed):
    generator = np.random.default_rng(seed)
    delivered = generator.integers(0, 30, DAYS) * (generator.random(DAYS) < 0.2)
    due = generator.integers(0, 25, DAYS) * (generator.random(DAYS) < 0.15) * (seed % 2)
    delivered[40:] = due[20:] = 0
    deliveries = {day: float(n) for day, n in enumerate(delivered) if n}
    owed = doses(*((day, 0, 0, 0, n) for day, n in enumerate(due) if n))
    return delivered, due, deliveries, owed, [None, 1, 7, 21][seed // 2 % 4]


@pytest.mark.parametrize("reserved", [False, True])
@pytest.mark.parametrize("seed", range(24))
def test_each_batch_is_the_greatest_that_the_rule_allows(seed, reserved):
    delivered, due, deliveries, owed, interval = random_product(seed)
    if interval is None:
        due, owed = 0 * due, doses()
    have, due, expected = delivered.cumsum(), due.copy(), {}

    def fits(size, day):
        first = sum(expected.values())
        if interval is None:
            return size <= have[day] - first
        if reserved:
            return 2 * size <= have[day] - first - due.sum()
        needs = size * (1 + (np.arange(DAYS) >= day + interval))
        return (needs <= have - first - due.cumsum())[day:].all()

    for day in np.flatnonzero(delivered).tolist():
        if size := max((f for f in range(have[-1] + 1) if fits(f, day)), default=0):
            expected[day] = size
            due[day + (interval or 0)] += size * bool(interval)
    products = [Product("x", interval=interval)]
    stocks = (Stock(products[0], deliveries, reserve_days=np.inf if reserved else 0),)
    batches, _ = forecast(
        Diary(stocks, np.ones((1, 1)), owed=owed), np.ones(1), np.ones((1, 1), bool), 0
    )
    assert {batch.day: batch.doses for batch in batches} == expected
    left = have[-1] - settle(owed, stocks, None).count.sum()
    supply = replace(NO_SUPPLY, unused=left).with_batches(batches, products)
    assert supply.unused == max(have[-1] - sum(expected.values()) - due.sum(), 0)


@pytest.mark.parametrize("seed", range(1, 24, 2))
def test_owed_doses_are_given_as_soon_as_they_are_due_and_in_stock(seed):
    delivered, due, deliveries, owed, _ = random_product(seed)
    settled = settle(owed, [Stock(PRODUCTS[0], deliveries)], None)
    given = np.bincount(settled.day, settled.count, DAYS).cumsum()
    np.testing.assert_allclose(given, np.minimum(due.cumsum(), delivered.cumsum()))


def test_the_longest_due_go_first_and_a_day_shares_in_proportion():
    owed = doses((3, 0, 0, 0, 10), (1, 0, 0, 1, 30), (1, 0, 1, 2, 10))
    stocks = Stock(PRODUCTS[0], {0: 20.0, 5: 24.0}), Stock(PRODUCTS[1], {2: 99.0})
    settled = settle(owed, stocks, None)
    assert rows_of(settled) == [
        *((1, 0, 0, 1, 15), (1, 0, 1, 2, 5)),
        *((5, 0, 0, 0, 4), (5, 0, 0, 1, 15), (5, 0, 1, 2, 5)),
    ]


PRODUCTS = [Product("two", interval=21), Product("one")]
FIRST = doses((-30, 0, 0, 0, 100), (-5, 0, 0, 0, 40), (-25, 0, 1, 0, 7), (-9, 1, 0, 0, 50))


def test_second_doses_went_to_the_earliest_firsts_of_their_own_region():
    with pytest.warns(InputWarning, match="^30 second doses are overdue"):
        history = dated_history(FIRST, doses((-8, 0, 0, 0, 70), (-2, 0, 1, 0, 9)), PRODUCTS)
    assert rows_of(history.owed) == [(0, 0, 0, 0, 30), (16, 0, 0, 0, 40)]


def test_with_no_record_of_second_doses_those_due_earlier_were_given():
    history = dated_history(FIRST, None, PRODUCTS)
    assert rows_of(history.second) == [(-9, 0, 0, 0, 100), (-4, 0, 1, 0, 7)]
    assert rows_of(history.owed) == [(16, 0, 0, 0, 40)]
