"""Divisions among three to five counselors, against the definitions in plain NumPy."""

import itertools
import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

import envyvax
from envyvax.basics.errors import SolverError
from envyvax.model.envy import measure_envy
from envyvax.strategies.divisions import search, starts
from envyvax.strategies.divisions.exact import divide_exactly
from envyvax.strategies.divisions.search import DivisionSearch
from envyvax.strategies.divisions.simplex import maximize
from tests import plain
from tests.cases import line_of, random_case, simulate

PROMISED_ENVY = 1e-6
THREE = [[8, 15, 9, 3, 1], [1, 1, 4, 13, 26], [1, 6, 16, 6, 1]]


def plain_worth(line, cuts):
    """W[judge, picker, piece], in average batches."""
    density, ends = line.density, [0, *cuts, 1]
    picks = [
        [plain.pick(line.edges, order, *piece, line.fraction) for piece in itertools.pairwise(ends)]
        for order in line.rankings
    ]
    return np.einsum("jc,tpc->jtp", density, picks) / line.fraction


def plain_envy(worth, owners):
    own = np.einsum("ccp->cp", worth)
    gains = own - (worth.sum(axis=1) - own) / (len(worth) - 1)
    return max(gains[owner].max() - gains[owner, piece] for piece, owner in enumerate(owners))


def plain_gap(worth, owners):
    return np.ptp(sum(worth[:, owner, piece] for piece, owner in enumerate(owners)))


def awkward_case(seed):
    """Ties, zero scores, empty and tiny groups, and now and then twin counselors."""
    generator = np.random.default_rng(seed)
    counselors, groups = 3 + seed % 3, generator.integers(1, 10)
    people = 10 ** generator.uniform(-generator.choice([1, 4]), 0, groups)
    people[1:] *= generator.random(groups - 1) > 0.15
    scores = generator.integers(0, generator.choice([3, 30]), (counselors, groups)).astype(float)
    if seed % 4 == 0:
        scores[1] = scores[0]
    scores[:, 0] += scores @ people == 0
    return people, scores


def divide(line, grid=100):
    return DivisionSearch(len(line.density), grid).divide(line)


@pytest.mark.parametrize("seed", range(12))
def test_the_loops_check_measures_envy_as_defined(seed):
    line = line_of(*awkward_case(seed), 0.05, [math.inf, 20][seed % 2])
    generator, counselors = np.random.default_rng(seed), len(line.density)
    cuts, owners = np.sort(generator.random(counselors - 1)), generator.permutation(counselors)
    envy, _, _ = measure_envy(line.rankings, line.edges, line.density, cuts, owners, line.fraction)
    assert envy == pytest.approx(plain_envy(plain_worth(line, cuts), owners), abs=1e-8)


@pytest.mark.parametrize("fraction", [1, 0.4, 0.01, 1e-4, 1e-7])
@pytest.mark.parametrize("slope", [math.inf, 2000, 30])
def test_awkward_lines_are_divided_without_envy(fraction, slope):
    for seed in range(12):
        line = line_of(*awkward_case(seed), fraction, slope)
        cuts, owners = divide(line)
        assert np.all(np.diff([0, *cuts, 1]) >= 0)
        assert sorted(owners) == list(range(len(line.density)))
        assert plain_envy(plain_worth(line, cuts), owners) <= PROMISED_ENVY


@pytest.mark.parametrize("seed", range(18))
def test_awkward_campaigns_leave_no_envy(seed):
    campaign = simulate(*awkward_case(100 + seed), V=700, B=[math.inf, 2000][seed % 2])
    assert campaign.metrics["max_envy"] <= PROMISED_ENVY
    np.testing.assert_allclose(campaign.allocation.cumulative[-1], 1, atol=1e-9)


HARD_LINES = {
    "one group": ([1], [[1], [2], [3]], 0.1, 2000),
    "all alike": ([1, 2, 3], [[1, 5, 2]] * 5, 0.1, 2000),
    "indifferent counselors": ([1, 2, 3], [[0, 0, 0], [1, 5, 2], [0, 0, 0], [4, 1, 1]], 0.1, 2000),
    "all indifferent": ([1, 2], [[0, 0]] * 3, 0.1, math.inf),
    "a staircase": ([2, 3], [[1, 3], [5, 1], [2, 7], [3, 2], [0, 1]], 1e-8, 2000),
    "a narrow slope": (
        [0.416606764564, 1.1589448e-5, 0.309692473406, 0.273654404239, 3.4768343e-5],
        [[1, 0, 3, 0, 2], [2, 3, 2, 2, 3], [1, 1, 2, 0, 0]],
        0.1,
        math.inf,
    ),
}


@pytest.mark.parametrize("case", HARD_LINES.values(), ids=HARD_LINES)
def test_hard_lines_are_divided_without_envy(case):
    line = line_of(*case)
    cuts, owners = divide(line)
    assert plain_envy(plain_worth(line, cuts), owners) <= PROMISED_ENVY


@pytest.mark.parametrize("seed", range(16))
def test_with_two_counselors_neither_would_swap_and_the_balance_is_the_exact_ones(seed):
    line = line_of(*random_case(seed, awkward=seed % 2), 0.05, [math.inf, 2000][seed // 8])
    cuts, owners = divide(line)
    worth = plain.arrangement_worth(line.edges, line.density, cuts, line.fraction)[:, 0]
    held, swapped = worth[owners[0]], worth[owners[1]]
    assert (swapped - held).max() / line.fraction <= PROMISED_ENVY
    exact_cuts, exact_owners = divide_exactly(line)
    least_gap = plain_gap(plain_worth(line, exact_cuts), exact_owners)
    assert np.ptp(held) / line.fraction == pytest.approx(least_gap, abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_between_equal_cells_a_counselor_takes_what_the_others_value(seed):
    line = line_of(*awkward_case(seed), 0.05, math.inf)
    expected = [plain.ranking(own, line.density.sum(axis=0) - own) for own in line.density]
    np.testing.assert_array_equal(line.rankings, expected)


def test_no_envy_free_division_on_a_grid_is_better_balanced():
    line = line_of([1] * 6, [[9, 0, 2, 2, 2, 2], [2, 2, 6, 0, 2, 2], [3, 3, 3, 3, 1, 7]], 0.3, 20)
    gaps = []
    for cuts in itertools.combinations(np.linspace(0, 1, 41), 2):
        worth = plain_worth(line, cuts)
        fair = [o for o in itertools.permutations(range(3)) if plain_envy(worth, o) <= 1e-12]
        gaps += [plain_gap(worth, owners) for owners in fair]
    cuts, owners = divide(line)
    assert plain_gap(plain_worth(line, cuts), owners) <= min(gaps) + 1e-6 < max(gaps)


@pytest.mark.parametrize("steps", [1, 100, 1_000_000, math.inf])
def test_the_example_is_envy_free_from_any_grid(steps):
    campaign = envyvax.simulate("BRA", "three_guidelines", d=steps, V=250)
    assert campaign.metrics["max_envy"] <= PROMISED_ENVY
    assert campaign.metrics["efficiency"] > 0.7
    assert sorted(json.loads(campaign.batches.owners[0])) == [
        "severity",
        "transmission",
        "workforce",
    ]


def test_a_campaign_repeats_exactly_whatever_the_seed():
    first, second = (simulate([2, 3, 4, 2, 1], THREE, V=500, seed=seed) for seed in (0, 1))
    pd.testing.assert_frame_equal(first.batches, second.batches, check_exact=True)


def test_a_search_that_fails_says_so(monkeypatch):
    monkeypatch.setattr(starts, "ENVY_FREE", -1.0)
    monkeypatch.setattr(search, "MAX_RESTARTS", 4)
    with pytest.raises(SolverError, match=r"batch 1: .*strategy=balanced"):
        simulate([2, 3, 4, 2, 1], THREE)


@pytest.mark.parametrize("seed", range(10))
def test_the_small_simplex_agrees_with_highs(seed):
    generator = np.random.default_rng(seed)
    rows = np.vstack([np.eye(6), generator.normal(size=(20, 6))])
    limits = np.append(np.ones(6), generator.integers(0, 6, 20))
    costs = generator.normal(size=6)
    solution = maximize(np.block([[limits[:, None], rows], [0.0, costs]]))
    assert solution[0] == pytest.approx(-linprog(costs, rows, limits).fun, abs=1e-9)
    assert solution[0] == pytest.approx(-costs @ solution[1:], abs=1e-9)
    assert np.all(rows @ solution[1:] <= limits + 1e-9)
