"""The Nash compromise, against general solvers, closed forms and its own promises."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog, minimize

import envyvax
from envyvax.strategies.compromise import ascent
from envyvax.strategies.compromise.ascent import nash_lengths
from tests.cases import PAPER_UTILITIES, line_of, simulate


def random_batch(seed):
    """Two to five counselors. In turn: any scores; ties and zeros; near twins; blends of two."""
    generator = np.random.default_rng(seed)
    counselors, groups = 2 + seed // 4 % 4, generator.integers(2, 12)
    scores = [
        generator.uniform(0, 20, (counselors, groups)),
        generator.integers(0, 3, (counselors, groups)).astype(float),
        generator.random(groups) * generator.normal(1, 1e-3, (counselors, groups)),
        generator.random((counselors, 2)) @ generator.integers(0, 4, (2, groups)),
    ][seed % 4]
    scores[:, 0] += ~scores.any(axis=1)
    people = generator.uniform(0.05, 1, groups)
    return people, scores, generator.choice([0.01, 0.2, 0.8]), generator.uniform(0.1, 1, counselors)


def shares_of_batch(people, scores, fraction, weights):
    return nash_lengths(line_of(people, scores, fraction, math.inf), weights) / fraction


def limits_of(people, fraction):
    return [(0, most) for most in people / people.sum() / fraction]


def greatest(objective, bounds, **constraints):
    """Of objective @ shares, over the shares that use the batch up."""
    equal = [np.ones(len(bounds)), *constraints.pop("A_eq", [])]
    result = linprog(
        -objective, A_eq=equal, b_eq=[1, *constraints.pop("b_eq", [])], bounds=bounds, **constraints
    )
    assert result.success
    return -result.fun


def nash(**weights):
    return {"name": "nash", "weights": weights}


@pytest.mark.parametrize("seed", range(32))
def test_a_general_convex_solver_finds_the_same_worth(seed):
    people, scores, fraction, weights = random_batch(seed)
    shares = shares_of_batch(people, scores, fraction, weights)
    found = minimize(
        lambda x: -weights @ np.log(np.maximum(scores @ x, 1e-12)),
        people / people.sum(),
        jac=lambda x: -(weights / np.maximum(scores @ x, 1e-12)) @ scores,
        bounds=limits_of(people, fraction),
        constraints={"type": "eq", "fun": lambda x: x.sum() - 1},
        method="SLSQP",
        options={"ftol": 1e-14, "maxiter": 500},
    )
    assert shares.sum() == pytest.approx(1, abs=1e-12)
    assert weights @ np.log(scores @ shares) >= -found.fun - 1e-9
    np.testing.assert_allclose(scores @ shares, scores @ found.x, rtol=1e-4)


@pytest.mark.parametrize("seed", range(32))
def test_nothing_is_better_for_all_and_each_gets_their_share_of_their_best(seed):
    people, scores, fraction, weights = random_batch(seed)
    worth, bounds = scores @ shares_of_batch(*random_batch(seed)), limits_of(people, fraction)
    most = greatest(scores.sum(axis=0), bounds, A_ub=-scores, b_ub=-worth * (1 - 1e-12))
    assert most == pytest.approx(worth.sum(), rel=1e-6)
    own_best = np.array([greatest(own, bounds) for own in scores])
    assert np.all(worth >= weights / weights.sum() * own_best * (1 - 1e-9))


@pytest.mark.parametrize("seed", range(32))
def test_neither_the_order_of_groups_nor_a_counselors_scale_matters(seed):
    people, scores, fraction, weights = random_batch(seed)
    generator = np.random.default_rng(seed)
    order, scales = generator.permutation(len(people)), 10 ** generator.uniform(-6, 6, len(scores))
    shares = shares_of_batch(people, scores, fraction, weights)
    rescaled = shares_of_batch(people, scores * scales[:, None], fraction, 7 * weights)
    np.testing.assert_allclose(rescaled, shares, atol=1e-6)
    shuffled = shares_of_batch(people[order], scores[:, order], fraction, weights)
    np.testing.assert_allclose(scores[:, order] @ shuffled, scores @ shares, rtol=1e-8)


@pytest.mark.parametrize("seed", [*range(1, 40, 4), *range(3, 40, 4)])
def test_among_plans_of_equal_worth_the_older_go_first(seed):
    people, scores, fraction, weights = random_batch(seed)
    shares, bounds = shares_of_batch(people, scores, fraction, weights), limits_of(people, fraction)
    for group in reversed(range(len(people))):
        most = greatest(np.eye(len(people))[group], bounds, A_eq=scores, b_eq=scores @ shares)
        assert shares[group] == pytest.approx(most, abs=1e-6)
        bounds[group] = (shares[group], shares[group])


def test_extreme_sizes_scores_and_weights_meet_the_conditions_of_optimality():
    for seed in range(300):
        generator = np.random.default_rng(seed)
        counselors, groups = generator.integers(2, 6), generator.choice([1, 3, 17, 60])
        people = 10 ** generator.uniform(-10, 0, groups)
        scores = 10 ** generator.uniform(-12, 0, (counselors, groups))
        weights = 10 ** generator.uniform(-6, 0, counselors)
        line = line_of(people, scores, generator.choice([1e-9, 0.01, 0.95]), math.inf)
        lengths = nash_lengths(line, weights)
        slopes = weights / (line.density @ lengths) @ line.density
        assert lengths.sum() == pytest.approx(line.fraction, rel=1e-9)
        assert slopes @ line.pick_highest(slopes).lengths <= slopes @ lengths * (1 + 1e-8)


def test_counselors_who_want_different_people_share_each_batch_by_weight():
    doses = simulate([1, 1, 1], np.eye(3), nash(A=2, c=5), N=3000, V=80).doses
    np.testing.assert_allclose(doses.loc[1], [20, 10, 50])
    np.testing.assert_allclose(doses.sum(), 1000)


def test_a_counselor_who_values_nobody_left_sits_out_and_at_last_the_older_go_first():
    doses = simulate([1, 3, 2, 2], [[1, 0, 0, 0], [0, 1, 0, 0]], "nash", N=800, V=200).doses
    expected = [[100, 100, 0, 0], [0, 200, 0, 0], [0, 0, 0, 200], [0, 0, 200, 0]]
    np.testing.assert_allclose(doses, expected, atol=1e-9)


def test_the_papers_utilities_give_the_prototypes_figures():
    runs = pd.DataFrame(
        envyvax.simulate(country, utility, "nash").metrics
        for country in ("USA", "NER", "JPN", "BRA")
        for utility in PAPER_UTILITIES
    )
    assert runs.efficiency.mean() == pytest.approx(0.937, abs=5e-4)
    assert runs.cumulative_gap.mean() == pytest.approx(0.138, abs=5e-4)


@pytest.mark.parametrize(
    ("r0", "expected"), [(1.15, [55.4, 68.9]), (1.5, [26.4, 53.5]), (2.6, [7.7, 35.6])]
)
def test_scores_from_the_epidemic_give_the_prototypes_figures(r0, expected):
    keys = {"N": 1e6, "V": [2000] * 150, "uptake": 0.7, "epidemic": {"R0": r0}}
    metrics = envyvax.simulate("USA", "epidemic", "nash", **keys).metrics
    averted = np.array([metrics["infections_averted"], metrics["deaths_averted"]])
    left = np.array([metrics["infections"], metrics["deaths"]])
    assert 100 * averted / (averted + left) == pytest.approx(expected, abs=0.06)


@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
def test_it_serves_only_those_whom_a_product_is_open_to_and_who_still_wait():
    campaign = envyvax.simulate(
        {"0-17": 500, "18-64": 500, "65+": 100},
        {"A": {"0-17": 9, "18-64": 1, "65+": 0}, "B": {"0-17": 0, "18-64": 0, "65+": 1}},
        "nash",
        vaccines={"source": "invented", "products": {"Adult": {"ages": "18+"}}},
        given=pd.DataFrame({"age": ["65+"], "doses": [30]}),
        V=[100, 100],
    )
    np.testing.assert_allclose(campaign.allocation.doses, [[0, 50, 50], [0, 80, 20]], atol=1e-9)


def test_a_weight_goes_by_name_or_guideline_and_is_recorded():
    by_name, by_guideline = (
        envyvax.simulate(strategy=nash(**{name: 3}), V=1000) for name in ("B", "severity")
    )
    pd.testing.assert_frame_equal(by_name.doses, by_guideline.doses)
    assert (
        by_name.batches.benefit_B[0]
        > envyvax.simulate(strategy="nash", V=1000).batches.benefit_B[0]
    )
    assert by_name.about.parameters["strategy.weights.B"] == 3
    assert by_name.about.parameters["B"] == "inf"
    assert by_name.about.title == "Nash compromise (B weighs 3)"


def test_a_name_can_be_spelt_as_the_command_line_allows():
    scores = {"Décès évités": {"a": 1, "b": 0}, "Cas": {"a": 0, "b": 1}}
    doses = envyvax.simulate({"a": 1, "b": 1}, scores, nash(deces_evites=3)).doses
    np.testing.assert_allclose(doses.loc[1], [75, 25])


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({"severty": 2}, "no counselor severty. Did you mean severity"),
        ({"A": 0}, "strategy.weights.A=0 is not allowed"),
        ([1, 2], "by name, such as strategy.weights.A=2"),
        ({"B": 2, "severity": 3}, "B and severity are the same counselor"),
        ({"A": 1e7}, "over 1,000,000 times another"),
    ],
)
def test_weights_that_cannot_be_used_are_refused(weights, message):
    with pytest.raises(envyvax.InputError, match=message):
        envyvax.simulate(strategy={"name": "nash", "weights": weights})


def test_a_failure_of_the_solver_is_loud(monkeypatch):
    monkeypatch.setattr(ascent, "_ascend", lambda *_: 0)
    with pytest.raises(envyvax.SolverError, match="not found in batch 1"):
        envyvax.simulate(strategy="nash")
