"""The grid and the exact division, against brute force."""

import json
import math

import numpy as np
import pytest

import envyvax
from envyvax.inputs.presets import preset_names
from envyvax.strategies.divisions.arrangements import trace_picks
from envyvax.strategies.divisions.exact import divide_exactly, value_cuts
from tests import plain
from tests.cases import DEFAULT_SCORES, PAPER_UTILITIES, USA, line_of, random_case, simulate


def plain_worth(line, cuts):
    """b[arrangement, cut, counselor]."""
    return plain.arrangement_worth(line.edges, line.density, cuts, line.fraction)


@pytest.mark.parametrize("fraction", [1e-4, 0.05, 0.6, 1.0])
@pytest.mark.parametrize(("groups", "slope"), [(1, 50), (5, 50), (5, 2000), (60, 2000), (300, 1e9)])
def test_one_sweep_values_every_cut(groups, slope, fraction):
    generator = np.random.default_rng(groups)
    line = line_of(generator.random(groups), generator.random((2, groups)), fraction, slope)
    cuts = np.linspace(0, 1, 41)
    curves = trace_picks(line)
    worth = value_cuts(*curves, cuts).transpose(1, 0, 2)
    np.testing.assert_allclose(worth, plain_worth(line, cuts), atol=1e-7 * fraction)


@pytest.mark.parametrize("seed", range(60))
def test_no_envy_free_cut_on_a_dense_grid_has_a_smaller_gap(seed):
    fraction = [0.01, 0.2, 0.7][seed % 3]
    slope = 200 if seed % 10 == 0 else math.inf
    line = line_of(*random_case(seed, awkward=seed % 2), fraction, slope)
    cuts, owners = divide_exactly(line)
    chosen = plain_worth(line, cuts)[:, 0]
    held = owners[0]
    assert (chosen[1 - held] - chosen[held]).max() <= 1e-12

    worth = plain_worth(line, np.linspace(0, 1, 5001 if math.isinf(slope) else 1001))
    envy_free = (worth[::-1] - worth).max(axis=2) <= 1e-13
    gaps = np.abs(worth[..., 0] - worth[..., 1])[envy_free]
    assert abs(chosen[held, 0] - chosen[held, 1]) <= gaps.min(initial=np.inf) + 2e-12


def test_a_fine_grid_approaches_the_exact_division():
    fine, exact = (envyvax.simulate(V=500, d=steps).metrics for steps in (100_000, math.inf))
    assert fine == pytest.approx(exact, abs=2e-4)


@pytest.mark.parametrize(("turn", "utility"), list(enumerate(PAPER_UTILITIES)))
def test_the_exact_division_leaves_no_envy_anywhere(turn, utility):
    """The areas take the utilities in turn."""
    for code in preset_names("country")[turn :: len(PAPER_UTILITIES)]:
        divisions = envyvax.simulate(code, utility, d=math.inf).allocation.divisions
        assert max(division.envy for division in divisions) <= 1e-9


def test_each_batch_records_its_cut_owners_and_true_envy():
    campaign = simulate(USA, DEFAULT_SCORES, B=math.inf, d=10, V=500)
    people = np.array(USA) * 10_000 / sum(USA)
    for batch, doses in zip(campaign.batches.itertuples(), campaign.doses.to_numpy(), strict=True):
        line = line_of(people, DEFAULT_SCORES, min(500 / people.sum(), 1), math.inf)
        held = [["A", "B"], ["B", "A"]].index(json.loads(batch.owners))
        worth = plain_worth(line, np.array(json.loads(batch.cuts)))[:, 0]
        envy = max(0, *(worth[1 - held] - worth[held])) / line.fraction
        assert batch.envy == pytest.approx(envy, abs=1e-9)
        people = np.maximum(people - doses, 0)
    assert campaign.metrics["max_envy"] == campaign.batches.envy.max() > 0.1
