import math

import numpy as np
import pytest

from envyvax.model.envy import measure_envy
from envyvax.model.picks import rank_cells
from tests import plain
from tests.cases import line_of, random_case


@pytest.mark.parametrize("seed", range(20))
def test_ranking_matches_a_general_sort(seed):
    value, tiebreak = np.random.default_rng(seed).integers(0, 6, (2, 1 + 7 * seed)).astype(float)
    assert (
        rank_cells(np.array([value, tiebreak]))[0].tolist()
        == plain.ranking(value, tiebreak).tolist()
    )


def test_between_equal_scores_a_counselor_follows_the_others_and_then_age():
    line = line_of([1, 1, 1, 1], [[5, 5, 5, 5], [1, 3, 1, 2]], 0.1, math.inf)
    assert line.rankings[0].tolist() == [1, 3, 2, 0]


def test_the_check_names_who_envies_whom():
    # A holds an empty piece, so B takes the whole batch from the group that A scores 0.
    line = line_of([1, 1], [[1, 0], [0, 1]], 0.1, math.inf)
    cuts, owners = np.array([0.0]), np.array([0, 1])
    verdict = measure_envy(line.rankings, line.edges, line.density, cuts, owners, line.fraction)
    assert verdict == (pytest.approx(2.0), 0, 1)


@pytest.mark.parametrize("seed", range(20))
def test_envy_is_the_gain_from_swapping_sides(seed):
    line = line_of(*random_case(seed), 0.07, math.inf)
    cuts, held = np.random.default_rng(seed).random(1), seed % 2
    worth = plain.arrangement_worth(line.edges, line.density, cuts, 0.07)[:, 0]
    owners = np.array([held, 1 - held])
    envy, _, _ = measure_envy(line.rankings, line.edges, line.density, cuts, owners, 0.07)
    assert envy == pytest.approx(max(0, *(worth[1 - held] - worth[held])) / 0.07, abs=1e-12)
