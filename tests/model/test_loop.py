"""Whole campaigns: against the plain model, and their invariants."""

import datetime
import math

import numpy as np
import pytest

import envyvax
from tests import plain
from tests.cases import PAPER_METRICS, PAPER_STRATEGIES, random_case, simulate

STRATEGIES = [*PAPER_STRATEGIES, "balanced"]


@pytest.mark.parametrize("strategy", PAPER_STRATEGIES[:4])
@pytest.mark.parametrize("seed", range(8))
def test_kernels_match_the_plain_model_on_steps(strategy, seed):
    people, scores = random_case(seed, awkward=seed % 2)
    steps = [1, 2, 9, 30][seed % 4]
    campaign = simulate(people, scores, strategy, N=1000, V=73, d=steps, B=math.inf)
    scaled = people * 1000 / people.sum()
    doses, benefits = plain.campaign(scaled, scores, strategy, 73, steps, math.inf, cells=10)
    np.testing.assert_allclose(campaign.doses, doses, atol=1e-8)
    np.testing.assert_allclose(campaign.batches[["benefit_A", "benefit_B"]], benefits, atol=1e-10)


@pytest.mark.parametrize("strategy", PAPER_STRATEGIES[:4])
@pytest.mark.parametrize("slope", [3, 50, 2000])
@pytest.mark.parametrize("seed", range(2))
def test_kernels_match_the_plain_model_on_sigmoids(strategy, slope, seed):
    people, scores = random_case(seed)
    campaign = simulate(people, scores, strategy, N=1000, V=110, d=10, B=slope)
    scaled = people * 1000 / people.sum()
    _, benefits = plain.campaign(scaled, scores, strategy, 110, 10, slope, cells=12_000)
    np.testing.assert_allclose(campaign.batches[["benefit_A", "benefit_B"]], benefits, atol=1e-3)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", range(8))
def test_batches_are_used_up_nobody_is_overdrawn_and_benefits_sum_to_one(strategy, seed):
    people, scores = random_case(seed, awkward=seed % 3)
    slope, steps = [4, 2000, math.inf, 60][seed % 4], [7, math.inf][seed // 4]
    campaign = simulate(people, scores, strategy, N=1000, V=37, B=slope, d=steps, seed=seed)
    assert campaign.batches.doses.tolist() == [37] * 27 + [1]
    np.testing.assert_allclose(
        campaign.doses.sum(axis=1), campaign.batches.doses, rtol=0, atol=1e-9
    )
    np.testing.assert_allclose(campaign.doses.sum(), people * 1000 / people.sum(), atol=1e-9)
    assert campaign.doses.min().min() >= 0
    np.testing.assert_allclose(campaign.batches[["benefit_A", "benefit_B"]].sum(), 1, atol=1e-12)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("seed", range(2))
def test_the_scale_of_scores_and_people_does_not_matter(strategy, seed):
    people, scores = random_case(seed)
    small = simulate(people, scores, strategy, N=1000, V=40)
    large = simulate(people * 7, scores * [[1e-9], [3e11]], strategy, N=8e9, V=3.2e8)
    assert large.metrics == pytest.approx(small.metrics, abs=1e-8)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    ("people", "scores"), [([5], [[2], [9]]), ([1, 2, 3], [[4, 4, 4], [1, 1, 1]])]
)
def test_with_nothing_to_choose_every_batch_is_worth_its_share(strategy, people, scores):
    campaign = simulate(people, scores, strategy, N=100, V=10)
    assert [campaign.metrics[name] for name in PAPER_METRICS] == pytest.approx([0, 0, 0.55])
    assert campaign.metrics["efficiency"] == 1


def test_an_empty_group_changes_nothing():
    with_empty = simulate([3, 0, 2, 4], [[5, 99, 2, 1], [1, 99, 3, 7]])
    assert with_empty.metrics == pytest.approx(simulate([3, 2, 4], [[5, 2, 1], [1, 3, 7]]).metrics)


def test_a_counselor_with_nobody_of_worth_left_gains_nothing():
    campaign = simulate([1, 1], [[1, 1], [0, 1]], "oldest_first", N=100, V=10, B=50)
    assert campaign.batches.cumulative_B[4] == pytest.approx(1)
    assert campaign.batches.benefit_B[5:].tolist() == [0] * 5


def test_random_takes_one_stretch_and_follows_its_seed():
    def doses(seed):
        return simulate([1] * 20, [[1] * 20] * 2, "random", V=2000, seed=seed).doses.to_numpy()

    assert np.array_equal(doses(1), doses(1))
    assert not np.array_equal(doses(1), doses(2))
    assert np.diff(np.flatnonzero(doses(1)[0])).tolist() == [1] * 4


@pytest.mark.parametrize("strategy", [*STRATEGIES, "priority"])
def test_supply_may_end_early_or_exceed_the_willing(strategy):
    uptake = {"0-14": 0, "15-24": 0.5, "25-64": 0.8, "65+": 1}
    people = {"0-14": 100, "15-24": 200, "25-64": 500, "65+": 200}
    people |= {"25-59": 400, "60-64": 100}
    del people["25-64"]
    short = envyvax.simulate(people, strategy=strategy, N="all", V=[5, 0.5, 200], uptake=uptake)
    assert short.doses.sum(axis=1).tolist() == pytest.approx([5, 0.5, 200])
    assert short.unused_doses == 0
    assert short.coverage["0-14"] == 0
    ample = envyvax.simulate(people, strategy=strategy, N="all", V=[600, 300, 50], uptake=uptake)
    assert ample.batches.doses.tolist() == [600, 100]
    assert ample.unused_doses == 250
    assert ample.coverage["15-24"] == pytest.approx(0.5)
    assert ample.batches.cumulative_A.iloc[-1] == pytest.approx(1)


def test_only_the_willing_stand_on_the_line():
    scores = [[5, 2, 1], [1, 3, 7]]
    uptake = {"group a0": 0.5, "group b0": 1, "group c0": 0.25}
    partial = simulate([400, 200, 400], scores, N="all", V=10, uptake=uptake)
    assert partial.metrics == pytest.approx(simulate([200, 200, 100], scores, N=500, V=10).metrics)


def test_dated_deliveries_are_sorted():
    supply = {datetime.date(2021, 2, 1): 30, datetime.date(2021, 1, 1): 10}
    campaign = envyvax.simulate(V=supply)
    assert campaign.batches.doses.tolist() == [10, 30]
    assert campaign.scenario.supply.days.tolist() == [0, 31]
