"""The frontier, against closed forms and against what the strategies reach."""

import math

import numpy as np
import pytest

from envyvax.basics.errors import InputError
from envyvax.studies.frontier.curve import best_benefit, trace_frontier
from tests.cases import DEFAULT_SCORES, PAPER_STRATEGIES, USA, random_case, simulate

THREE = [[8, 15, 9, 3, 1], [1, 1, 4, 13, 26], [1, 6, 16, 6, 1]]
CASES = {
    "the paper's": (USA, DEFAULT_SCORES, 400),
    "three counselors": ([2, 3, 4, 2, 1], THREE, 500),
    "short uneven supply": (USA, DEFAULT_SCORES, [100, 2000, 30, 900, 1500]),
    "ties and zeros": (*random_case(3, awkward=True), 500),
}


@pytest.fixture(params=CASES.values(), ids=CASES)
def run(request):
    people, scores, batches = request.param
    return lambda strategy: simulate(people, scores, strategy, V=batches, B=math.inf)


def scenario_of(people, scores, **keys):
    return simulate(people, scores, "oldest_first", **keys).scenario


def test_it_rises_ever_more_slowly_from_balanced_to_maximize_benefit(run):
    least, most = run("balanced"), run("maximize_benefit")
    curve = trace_frontier(least.scenario, 7)
    assert list(curve) == ["allowed_imbalance", "mean_cumulative_benefit"]
    imbalance, benefit = curve.to_numpy().T
    widest = np.ptp(most.allocation.cumulative, axis=1).max()
    np.testing.assert_allclose(imbalance, np.linspace(0, widest, 7), atol=1e-9)
    ends = [campaign.metrics["mean_cumulative_benefit"] for campaign in (least, most)]
    np.testing.assert_allclose(benefit[[0, -1]], ends, atol=1e-9)
    assert np.diff(benefit).min() > 0
    assert np.diff(benefit, 2).max() <= 1e-9


@pytest.mark.parametrize("strategy", PAPER_STRATEGIES)
def test_no_strategy_lies_above_it(run, strategy):
    campaign = run(strategy)
    worst_gap = np.ptp(campaign.allocation.cumulative, axis=1).max()
    reached = campaign.metrics["mean_cumulative_benefit"]
    assert reached <= best_benefit(campaign.scenario, worst_gap) + 1e-9


@pytest.mark.parametrize("allowed", [0, 0.1, 0.5, 0.9, math.inf])
def test_two_groups_in_two_batches_have_a_closed_form(allowed):
    # The first batch takes a share s of A's group: A gains s, B gains 1/2, and the last gives 1.
    scenario = scenario_of([1, 1], [[1, 0], [1, 1]], V=5000)
    share = 0.5 + min(allowed, 0.5)
    assert best_benefit(scenario, allowed) == pytest.approx((share + 0.5 + 2) / 4, abs=1e-10)


def test_it_ends_where_imbalance_stops_paying_though_groups_tie():
    # The groups tie in pairs, and serving each pair together costs nothing.
    scores = [[7, 3, 2, 0], [3, 7, 0, 2]]
    scenario = scenario_of([1, 1, 1, 1], scores, V=2500)
    assert trace_frontier(scenario, 3).allowed_imbalance.tolist() == [0, 0, 0]
    # The last two now differ, so the best order has a gap of 3/13 - 1/13 after the third batch.
    scenario = scenario_of([1, 1, 1, 1], [[7, 3, 3, 0], [3, 7, 1, 2]], V=2500)
    assert trace_frontier(scenario, 3).allowed_imbalance.iloc[-1] == pytest.approx(2 / 13, 1e-4)


def test_bad_arguments_are_refused():
    scenario = scenario_of(USA, DEFAULT_SCORES)
    with pytest.raises(InputError, match="points=1 "):
        trace_frontier(scenario, 1)
    with pytest.raises(InputError, match="allowed_imbalance=-1 "):
        best_benefit(scenario, -1)
    with pytest.raises(InputError, match="The frontier plans at most"):
        trace_frontier(scenario_of(np.ones(500), np.ones((2, 500)), V=40, B=math.inf), 5)
    with pytest.raises(InputError, match="at most 2,000 batches"):
        best_benefit(scenario_of(USA, DEFAULT_SCORES, V=4, B=math.inf), 0.1)
