import itertools
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import envyvax
from envyvax.basics.errors import InputError, SolverError
from envyvax.logistics.flow import whole_flow
from envyvax.logistics.rounding import whole_doses, whole_totals
from envyvax.model.carrying_out import whole_plan
from envyvax.results.size import check_size
from tests.results.by_hand import ONCE, TWICE, scenario


def by_deadlines(exact, batches):
    return whole_doses(exact, whole_totals(batches))


def by_flow(exact, batches):
    return whole_flow(exact, batches, np.arange(len(batches)) % 3)


both_methods = pytest.mark.parametrize("rounded", [by_deadlines, by_flow])


def assert_guarantees(exact, batches, plan):
    """Checked in exact fractions, so that no rounding of the test's own can hide a fault."""
    assert plan.dtype.kind == "i"
    assert plan.min() >= 0
    for given, size in zip(plan.sum(axis=1).tolist(), batches.tolist(), strict=True):
        assert math.floor(size) <= given <= math.ceil(size)
    for whole, doses in zip(plan.T, exact.T, strict=True):
        totals = itertools.accumulate(map(Fraction, doses.tolist()))
        for given, total in zip(np.cumsum(whole).tolist(), totals, strict=True):
            assert math.floor(total) <= given <= math.ceil(total)


@both_methods
@pytest.mark.parametrize("largest", [1, 3, 100, 2e8])
@pytest.mark.parametrize("fractional", [0, 0.3, 1])
def test_any_table_is_rounded_within_the_guarantees(rounded, largest, fractional):
    random = np.random.default_rng(0)
    for _ in range(12):
        count, groups = random.integers(1, 40), random.integers(1, 12)
        batches = random.uniform(0.01, largest, count)
        batches = np.where(random.random(count) < fractional, batches, np.ceil(batches))
        exact = random.dirichlet(np.full(groups, random.choice([0.02, 1])), count)
        exact *= batches[:, None]
        assert_guarantees(exact, batches, rounded(exact, batches))


@both_methods
def test_tables_in_quarters_whose_totals_often_land_on_whole_numbers(rounded):
    random = np.random.default_rng(1)
    for _ in range(150):
        exact = random.integers(0, 4, (8, 5)) * (random.random((8, 5)) < 0.5) / 4
        batches = exact.sum(axis=1)
        assert_guarantees(exact, batches, rounded(exact, batches))


@pytest.mark.parametrize("strategy", ["envy_free", "random", "priority"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"N": 8e9, "V": 7_777_777, "uptake": 0.77},
        {"N": 1e12},
        {"N": 101, "V": 2.5},
        {"N": 7, "V": 0.1},
        {"V": [1, 5000, 3, 0.5, 77]},
    ],
    ids=str,
)
def test_plain_campaigns(strategy, options):
    campaign = envyvax.simulate(strategy=strategy, **options)
    exact, batches = campaign.allocation.doses, campaign.scenario.supply.doses
    plan = whole_plan(campaign.scenario, exact)
    assert_guarantees(exact, batches, plan)
    assert np.all(plan.sum(axis=0) <= np.ceil(campaign.scenario.population.willing))


@both_methods
def test_a_small_group_is_not_starved_as_rounding_each_batch_would(rounded):
    plan = rounded(np.tile([0.1, 0.9], (100, 1)), np.ones(100))
    assert plan.sum(axis=0).tolist() == [10, 90]


@both_methods
def test_a_total_that_misses_a_whole_number_by_rounding_counts_as_that_number(rounded):
    exact = np.array([[3 + 1e-13, 0.5, 0.5 - 1e-13], [0, 0.5, 0.5], [1, 0, 0]])
    assert rounded(exact, np.array([4.0, 1, 1]))[:, 0].tolist() == [3, 0, 1]


@pytest.mark.parametrize("largest", [1, 5, 2e10])
def test_the_flow_rounds_every_cell_and_every_products_running_total(largest):
    random = np.random.default_rng(2)
    for _ in range(30):
        count, groups = random.integers(1, 40), random.integers(1, 9)
        products = random.integers(0, 4, count)
        shares = random.random((count, groups)) * (random.random((4, groups)) < 0.6)[products]
        batches = random.uniform(0, largest, count) * shares.any(axis=1)
        batches = np.where(random.random(count) < 0.3, batches, np.ceil(batches))
        exact = shares / np.maximum(shares.sum(axis=1), 1e-300)[:, None] * batches[:, None]
        plan = whole_flow(exact, batches, products)
        assert_guarantees(exact, batches, plan)
        assert np.all((np.floor(exact) <= plan) & (plan <= np.ceil(exact)))
        for product in range(4):
            drift = np.cumsum((plan.sum(axis=1) - batches)[products == product])
            assert np.all(np.abs(drift) < 1)


@both_methods
@pytest.mark.parametrize("noise", [0, 1e-13])
def test_a_whole_plan_stays_as_it_is(rounded, noise):
    random = np.random.default_rng(3)
    plan = random.integers(0, 50, (60, 7))
    exact = plan + random.uniform(-noise, noise, plan.shape)
    assert np.array_equal(rounded(exact, plan.sum(axis=1).astype(float)), plan)


def test_cells_as_small_as_errors_of_rounding_still_add_up_to_doses():
    exact = np.tile([0.01, 1e9 - 0.01], (1000, 1))
    assert by_flow(exact, np.full(1000, 1e9)).sum(axis=0).tolist() == [10, 10**12 - 10]


def test_doses_that_are_not_their_batches_are_an_error():
    with pytest.raises(SolverError, match="do not add up"):
        by_flow(np.array([[0.5, 0.5]]), np.array([5.0]))


def test_totals_that_fall_behind_make_a_column_wait_and_never_give_a_dose_early():
    exact = np.array([[0.2, 0, 0], [0, 1, 0], [0.8, 0, 1]])
    assert whole_doses(exact, np.array([1, 1, 3])).tolist() == [[1, 0, 0], [0, 0, 0], [0, 1, 1]]


def test_past_the_flows_limit_products_must_be_open_to_the_same_people(monkeypatch):
    for module in "model.carrying_out", "results.size":
        monkeypatch.setattr(f"envyvax.{module}.MAX_FLOW_CELLS", 29)
    exact = np.tile([0, 0.3, 0.7], (10, 1))
    twice, once = (replace(product, groups=("b", "c")) for product in (TWICE, ONCE))
    large = scenario([9, 9, 9], [(day, day % 2, 1) for day in range(10)], vaccines=(twice, once))
    check_size(large)
    assert_guarantees(exact, large.supply.doses, whole_plan(large, exact))
    with pytest.raises(InputError, match=r"10 batches and 3 groups.*Use fewer groups"):
        check_size(replace(large, vaccines=(twice, ONCE)))
