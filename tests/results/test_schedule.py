import datetime
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from envyvax.model.carrying_out import whole_plan
from envyvax.results.plan import plan_table
from envyvax.results.schedule import second_dose_counts
from envyvax.results.shortfalls import Shortfall, shortfalls
from envyvax.results.stock import stock_table
from tests.results.by_hand import ONCE, START, TWICE, history, rows, scenario, schedule_of

WHOLE = np.array([[3, 1], [0, 2], [0, 0], [1, 0]])
WORKED = scenario(
    [20, 20],
    [(0, 0, 4), (0, 1, 2), (3, 1, 0), (7, 0, 1)],
    {(0, 0): 9, (0, 1): 2, (3, 1): 5, (7, 0): 6, (30, 1): 1},
    vaccines=(TWICE, ONCE),
    history=history(owed=[(2, 0, 0, 1, 1), (7, 0, 0, 0, 2)]),
)


def test_a_worked_schedule():
    schedule = schedule_of(WORKED, WHOLE)
    assert list(schedule) == ["day", "date", "vaccine", "dose", "group", "doses"]
    assert rows(schedule) == [
        (0, "Twice", 1, "a", 3),
        (0, "Twice", 1, "b", 1),
        (0, "Once", 1, "b", 2),
        (2, "Twice", 2, "b", 1),
        (7, "Twice", 1, "a", 1),
        (7, "Twice", 2, "a", 5),
        (7, "Twice", 2, "b", 1),
        (14, "Twice", 2, "a", 1),
    ]
    assert schedule["date"].iloc[[0, -1]].tolist() == [START, datetime.date(2027, 3, 15)]
    assert second_dose_counts(WORKED, WORKED.supply, WHOLE) == {"given": 8, "late": 0, "missed": 0}
    assert shortfalls(WORKED) == []


def test_its_stock():
    stock = stock_table(WORKED, schedule_of(WORKED, WHOLE))
    assert " ".join(stock) == "day date vaccine delivered first_doses second_doses stock"
    assert rows(stock) == [
        (0, "Twice", 9, 4, 0, 5),
        (0, "Once", 2, 2, 0, 0),
        (2, "Twice", 0, 0, 1, 4),
        (3, "Once", 5, 0, 0, 5),
        (7, "Twice", 6, 1, 6, 3),
        (14, "Twice", 0, 0, 1, 2),
        (30, "Once", 1, 0, 0, 6),
    ]
    assert stock["date"].iloc[-1] == datetime.date(2027, 3, 31)


def test_its_plan_names_each_batchs_vaccine():
    plan = plan_table(WORKED, WHOLE)
    assert list(plan) == ["batch", "date", "vaccine", "a", "b"]
    assert plan["vaccine"].tolist() == ["Twice", "Once", "Once", "Twice"]


@pytest.mark.parametrize("deliveries", [None, {(0, 0): 2.7, (5, 0): 2.7}])
def test_a_plain_run_of_fractional_batches_has_no_stock_left_or_lacking(deliveries):
    plain = scenario([9, 9], [(0, 0, 2.7), (5, 0, 2.7)], deliveries, start=None)
    schedule = schedule_of(plain, whole_plan(plain, np.array([[2.7, 0], [0.3, 2.4]])))
    assert list(schedule) == ["day", "vaccine", "dose", "group", "doses"]
    assert rows(schedule) == [(0, "vaccine", 1, "a", 3), (5, "vaccine", 1, "b", 2)]
    assert rows(stock_table(plain, schedule)) == [
        (0, "vaccine", 3, 3, 0, 0),
        (5, "vaccine", 2, 2, 0, 0),
    ]


@pytest.mark.parametrize("people", [[9, 9], [[4, 4], [5, 5]]])
def test_a_plan_without_batches_is_empty(people):
    idle = scenario(people, [], vaccines=(TWICE,))
    schedule = schedule_of(idle, whole_plan(idle, np.zeros((0, 2))))
    assert schedule.empty
    assert stock_table(idle, schedule).empty


def test_late_and_missed_doses_and_the_deliveries_that_prevent_them():
    owed = [(0, 1, 0, 0, 10), (4, 1, 0, 1, 20), (9, 1, 0, 0, 5), (9, 0, 0, 0, 1)]
    settled = [(0, 1, 0, 0, 6), (6, 1, 0, 0, 4), (6, 1, 0, 1, 18), (9, 0, 0, 0, 1)]
    vaccines = (replace(TWICE, name="Other"), TWICE)
    short = scenario(
        [50, 50],
        [],
        {(0, 1): 6, (6, 1): 22, (9, 0): 1},
        vaccines=vaccines,
        history=history((), owed, settled),
    )
    assert shortfalls(short) == [Shortfall("Twice", 22, 7, {0: 4, 4: 20}, 6)]
    assert second_dose_counts(short, short.supply, np.zeros((0, 2))) == {
        "given": 29,
        "late": 22,
        "missed": 7,
    }


def served(due, deliveries):
    """The day of each second dose, one person at a time, longest due first."""
    stock = sorted(day for day, count in deliveries.items() for _ in range(count))
    return [max(pair) for pair in zip(due, stock, strict=False)]


def test_shortfalls_against_a_queue_of_single_people():
    random = np.random.default_rng(0)
    found = 0
    for _ in range(200):
        due = sorted(random.integers(0, 12, random.integers(1, 25)).tolist())
        deliveries = {int(day): int(random.integers(12)) for day in random.integers(0, 9, 4)}
        days = served(due, deliveries)
        owed, settled = ([(day, 0, 0, 0, 1) for day in each] for each in (due, days))
        arriving = {(day, 0): count for day, count in deliveries.items()}
        case = scenario([99], [], arriving, vaccines=(TWICE,), history=history((), owed, settled))
        counts = second_dose_counts(case, case.supply, np.zeros((0, 1)))
        late = sum(given > day for given, day in zip(days, due, strict=False))
        assert counts == {"given": len(days), "late": late, "missed": len(due) - len(days)}
        for shortfall in shortfalls(case):
            found += 1
            waits = (given - day for given, day in zip(days, due, strict=False))
            assert shortfall.longest_wait == max(waits, default=0)
            mended = Counter(deliveries) + Counter(shortfall.deliveries)
            assert served(due, mended) == due
            for day in shortfall.deliveries:
                assert served(due, mended - Counter([day]) + Counter([day + 1])) != due
    assert found > 50


@pytest.mark.parametrize("fractional", [False, True])
def test_historys_second_doses_are_whole_never_early_and_never_beyond_the_stock(fractional):
    random = np.random.default_rng(1)
    for _ in range(25):
        shape = random.integers(1, 7, 3)
        owed = random.uniform(0, 3, shape[1:]) if fractional else random.integers(0, 4, shape[1:])
        exact = random.dirichlet(np.full(shape[0], 0.3), shape[1:]).transpose(2, 0, 1) * owed
        settled = [(d, 0, r, g, exact[d, r, g]) for d, r, g in np.ndindex(*shape)]
        deliveries = {(day, 0): doses for day, doses in enumerate(exact.sum(axis=(1, 2)))}
        parts = {"vaccines": (TWICE,), "history": history(owed=settled)}
        case = scenario(np.full(shape[1:], 9), [], deliveries, **parts)
        schedule = schedule_of(case, np.zeros((0, shape[2]), np.int64))
        whole = np.zeros(shape)
        whole[schedule["day"], schedule["region"].cat.codes, schedule["group"].cat.codes] = (
            schedule["doses"]
        )
        ahead = np.cumsum(whole - exact, axis=0)
        assert ahead.max() < 1
        assert ahead.min() > -2
        assert np.abs(ahead.sum(axis=1)).max() < 1
        assert fractional or np.array_equal(whole.sum(axis=0), owed)
        assert not stock_table(case, schedule)["stock"].any()
