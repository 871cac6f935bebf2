"""Shares of variance, against functions whose Sobol indices are known."""

import numpy as np
import pandas as pd
import pytest

from envyvax.studies.uncertainty.ranges import Range, sobol_draws
from envyvax.studies.uncertainty.variance import shares_of_variance


def draws_of(keys, count, seed=0):
    return pd.DataFrame(sobol_draws(dict.fromkeys(keys, Range(-1, 1)), count, seed))


def shares(draws, values):
    return shares_of_variance(draws.to_numpy(float), np.asarray(values, float)[:, None]).ravel()


def test_they_are_sobols_first_order_indices():
    draws = draws_of("xyz", 1024)
    variances = np.array([1 / 3, 9 * 4 / 45, 0])
    expected = variances / (variances.sum() + 1 / 9)
    assert shares(draws, draws.eval("x + 3 * y ** 2 + x * z")) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_in_few_draws_idle_keys_explain_nothing_and_the_sum_is_at_most_1(seed):
    draws = draws_of("abcdefghijkl", 32, seed)
    found = shares(draws, np.tanh(draws["a"] + 0.5))
    assert found[0] > 0.99
    assert found[1:].max() < 0.005
    assert found.sum() <= 1


def test_pure_noise_is_left_unexplained():
    noise = np.random.default_rng(0).normal(size=(64, 200))
    found = shares_of_variance(draws_of("abcdefgh", 64).to_numpy(), noise)
    assert found.sum(axis=0).mean() < 0.15  # a plain fit of 24 terms would explain 38%


def test_a_key_of_two_whole_days_has_its_share():
    ranges = {"first.delay_days": Range(3, 4), "x": Range(0, 1)}
    draws = pd.DataFrame(sobol_draws(ranges, 64, seed=0))
    # The variances are 1/4 and 1/12.
    assert shares(draws, draws.sum(axis=1)) == pytest.approx([0.75, 0.25], abs=0.005)


def test_what_does_not_vary_has_no_shares_and_too_few_draws_give_none():
    assert shares(draws_of("xy", 8), [7] * 8).tolist() == [0, 0]
    assert np.isnan(shares(draws_of("xy", 4), range(4))).all()
