import math

import numpy as np
import pytest

from tests.cases import DEFAULT_SCORES, USA, line_of, random_case


def softplus_integral(people, scores, slope, points):
    """The closed form of the smoothed scores' integral from 0 to each point."""
    boundaries = np.cumsum(people)[:-1, None] / np.sum(people)
    rises = np.logaddexp(0, slope * (points - boundaries)) - np.logaddexp(0, -slope * boundaries)
    return scores[:, :1] * points + np.diff(scores) @ rises / slope


@pytest.mark.parametrize("slope", [0.01, 1, 7, 50, 300, 2000, 1e6, 1e14])
@pytest.mark.parametrize("seed", range(4))
def test_cells_hold_the_exact_integral_of_the_sigmoids(seed, slope):
    generator = np.random.default_rng(seed)
    groups = [2, 4, 30, 150][seed]
    people, scores = generator.random(groups) ** 4 + 1e-6, generator.uniform(0, 20, (3, groups))
    line = line_of(people, scores, 0.01, slope)
    expected = softplus_integral(people, scores, slope, line.edges)
    integral = np.cumsum(line.density * np.diff(line.edges), axis=1)
    np.testing.assert_allclose(integral, expected[:, 1:] / expected[:, -1:], atol=1e-9)


@pytest.mark.parametrize("slope", [1e-300, 5, 2000, 1e300, math.inf])
@pytest.mark.parametrize("seed", range(5))
def test_each_group_is_as_wide_as_its_share(seed, slope):
    people, scores = random_case(seed, awkward=True)
    line = line_of(people, scores, 0.01, slope)
    widths = np.bincount(line.cell_group, np.diff(line.edges), len(people))
    np.testing.assert_allclose(widths, people / people.sum(), atol=1e-14)
    np.testing.assert_allclose(line.density @ np.diff(line.edges), 1)


def test_a_steep_sigmoid_approaches_plain_steps():
    steep, steps = (line_of(USA, DEFAULT_SCORES, 0.01, slope) for slope in (1e9, math.inf))
    widest = np.argsort(np.diff(steep.edges))[-4:]
    np.testing.assert_allclose(steep.density[:, np.sort(widest)], steps.density, rtol=1e-8)
