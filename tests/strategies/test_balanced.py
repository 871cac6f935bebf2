"""The balanced strategy, against reference values, closed forms and its own promises."""

import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.basics.errors import InputError, SolverError
from envyvax.strategies import balanced, programme
from envyvax.strategies.programme import MAX_PROGRAMME_SIZE
from tests.cases import DEFAULT_SCORES, PAPER_METRICS, USA, simulate

REFERENCE = pd.read_csv(Path(__file__).parents[1] / "data/reference_campaigns.csv")
ROWS = REFERENCE[REFERENCE.strategy == "balanced"].to_dict("records")


def worst_gap(campaign):
    return np.ptp(campaign.allocation.cumulative, axis=1).max()


@pytest.mark.parametrize("row", ROWS, ids="{0[country]}-{0[utility]}".format)
def test_reference_row_is_met(row):
    metrics = envyvax.simulate(row["country"], row["utility"], "balanced").metrics
    for metric in PAPER_METRICS:
        assert metrics[metric] == pytest.approx(row[metric], abs=1e-8)


def test_it_runs_with_plain_steps_and_records_that():
    assert envyvax.simulate(strategy="balanced", B=50).scenario.slope == math.inf


def test_a_group_that_all_value_most_goes_first_and_rivals_go_together():
    campaign = simulate([1, 1, 1], [[2, 9, 0], [0, 9, 2]], "balanced", N=300, V=100)
    expected = [[0, 100, 0], [50, 0, 50], [50, 0, 50]]
    np.testing.assert_allclose(campaign.doses, expected, atol=1e-8)


@pytest.mark.parametrize(
    ("people", "scores"),
    [
        ([3, 1], [[5, 1], [1, 2]]),
        ([1e-3, 7.00597536e-09], [[3, 1], [2, 2], [0, 2], [1, 3]]),
    ],
)
def test_with_no_more_groups_than_counselors_the_plan_is_proportional(people, scores):
    campaign = simulate(people, scores, "balanced", N=1400, V=100)
    proportional = np.tile(100 * np.array(people) / sum(people), (14, 1))
    np.testing.assert_allclose(campaign.doses, proportional, atol=1e-6)


@pytest.mark.parametrize("seed", range(60))
def test_awkward_campaigns_are_balanced_and_use_every_batch(seed):
    generator = np.random.default_rng(seed)
    counselors, groups = generator.integers(2, 6), generator.integers(1, 12)
    people = 10 ** generator.uniform(-generator.choice([1, 7]), 0, groups)
    people[1:] *= generator.random(groups - 1) > 0.2
    scores = generator.integers(0, 4, (counselors, groups)).astype(float)
    scores[:, 0] += scores @ people == 0
    size, uptake = generator.choice([1, 1e4, 8e9]), generator.choice([1, 0.7])
    batches = 10 ** generator.uniform(-generator.choice([0, 1, 8]), 0, generator.integers(1, 40))
    batches *= size * generator.choice([1e-7, 0.3, 1, 1.5]) / batches.sum()

    campaign = simulate(people, scores, "balanced", N=size, V=batches, uptake=uptake)

    doses, willing = campaign.doses.to_numpy(), uptake * size * people / people.sum()
    assert doses.min() >= 0
    assert np.all(doses.sum(axis=0) <= willing * (1 + 1e-12))
    np.testing.assert_allclose(doses.sum(axis=1), campaign.batches.doses, atol=1e-11 * size)
    cumulative = np.cumsum(doses @ (scores / (scores @ willing)[:, None]).T, axis=0)
    assert np.ptp(cumulative, axis=1).max() <= 1e-9
    assert worst_gap(campaign) <= 1e-9
    proportional = np.cumsum(doses.sum(axis=1)) / willing.sum()
    assert cumulative.mean() >= proportional.mean() * (1 - 1e-9)


def test_the_plan_does_not_depend_on_the_size_of_the_population():
    small, large = (
        simulate(USA, DEFAULT_SCORES, "balanced", N=size, V=size / 50).doses / size
        for size in (1, 8e9)
    )
    np.testing.assert_allclose(small, large, atol=1e-10)


def test_uptake_by_group_leaves_the_unwilling_out():
    uptake = {"0-14": 0, "15-24": 0.5, "25-64": 0.8, "65+": 1}
    campaign = envyvax.simulate(strategy="balanced", uptake=uptake)
    assert campaign.coverage == pytest.approx(uptake)
    assert worst_gap(campaign) <= 1e-9


def test_a_year_of_daily_batches_over_a_hundred_groups():
    generator = np.random.default_rng(0)
    people, scores = generator.uniform(1, 5, 100), generator.uniform(0, 20, (2, 100))
    campaign = simulate(people, scores, "balanced", N=365_000, V=1000)
    assert campaign.doses.shape == (365, 100)
    assert worst_gap(campaign) <= 1e-9
    assert campaign.metrics["efficiency"] > 0.9


def test_ties_are_settled_the_same_way_every_time():
    first, second = (simulate([1] * 4, [[1, 1, 2, 2], [2, 2, 1, 1]], "balanced") for _ in range(2))
    pd.testing.assert_frame_equal(first.doses, second.doses, check_exact=True)


def test_one_instance_plans_each_campaign_afresh():
    strategy = balanced.Balanced()
    envyvax.simulate("USA", strategy=strategy)
    assert worst_gap(envyvax.simulate("NGA", strategy=strategy)) <= 1e-9


def test_a_plan_that_is_slightly_off_still_passes_the_loops_check(monkeypatch):
    solve = programme.best_schedule

    def sloppy(*arguments):
        schedule = solve(*arguments)
        noise = np.random.default_rng(0).normal(1, 1e-6, schedule.doses.shape)
        return schedule._replace(doses=schedule.doses * noise)

    monkeypatch.setattr(programme, "best_schedule", sloppy)
    campaign = envyvax.simulate(strategy="balanced")
    np.testing.assert_allclose(campaign.doses.sum(axis=1), 100, rtol=1e-10)


def test_scores_from_the_epidemic_are_refused():
    with pytest.raises(InputError, match=r"strategy=balanced.*fixed scores"):
        envyvax.simulate(utility="epidemic", strategy="balanced")


def test_a_campaign_past_the_limit_is_refused():
    with pytest.raises(InputError, match=r"at most 25,000 batches.*Raise V"):
        envyvax.simulate(strategy="balanced", N=MAX_PROGRAMME_SIZE // 8 + 1, V=1)


def test_a_failure_of_the_solver_is_loud(monkeypatch):
    failure = SimpleNamespace(success=False, message="Numerical trouble.")
    monkeypatch.setattr("scipy.optimize.linprog", lambda *_, **__: failure)
    with pytest.raises(SolverError, match=r"Numerical trouble.*envy_free"):
        envyvax.simulate(strategy="balanced")
