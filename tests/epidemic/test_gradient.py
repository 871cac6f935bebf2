import datetime
from dataclasses import replace

import numpy as np
import pytest

from envyvax.epidemic.replay import Replay
from tests.epidemic.worlds import (
    FIRST_DAY,
    PRODUCTS,
    batches,
    by_age,
    random_world,
    real_world,
    run_outbreak,
)

SLOPE = by_age(np.linspace(0.3, 0.05, 9))


def one_dose(**changes):
    scenario = random_world(0, horizon=100, **changes)
    return replace(scenario, supply=batches([1] * 15, np.arange(15) * 8))


def with_dropout():
    products = tuple(replace(one, dropout=0.3 if one.interval else 0) for one in PRODUCTS)
    return replace(real_world(7), vaccines=products)


FEATURES = {
    "all or nothing by age, and batches past the horizon": lambda: one_dose(efficacy=SLOPE),
    "leaky, with prior immunity": lambda: one_dose(leaky=True, immune=SLOPE),
    "several steps a day": lambda: one_dose(latent_days=0.6, infectious_days=2),
    "groups of several bands": lambda: real_world(1, groups=["0-19", "20-59", "60-69", "70+"]),
    "two doses, delays, waning and history": lambda: real_world(2),
    "people who drop out": with_dropout,
    "a later start": lambda: real_world(3, start=FIRST_DAY + datetime.timedelta(30), immune=0.2),
    "an earlier start": lambda: real_world(4, start=FIRST_DAY - datetime.timedelta(20)),
    "contacts that change": lambda: real_world(6, contact_level={-3: 1.3, 20: 0, 25: 0.6, 70: 1.1}),
    "contacts that change, in several steps a day after a later start": lambda: one_dose(
        latent_days=0.6, start=FIRST_DAY + datetime.timedelta(10), contact_level={1: 0.7, 30: 1.5}
    ),
    "groups that run out": lambda: real_world(5, uptake=0.2),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_the_reverse_pass_agrees_with_finite_differences(feature):
    scenario, generator = FEATURES[feature](), np.random.default_rng(0)
    replay = Replay(scenario, taped=True)
    doses = generator.uniform(20, 80, (15, len(scenario.population.groups)))
    # An error in any one derivative shows along a random direction.
    nudges = 1e-3 * generator.normal(size=(8, *doses.shape))
    rises = np.array([replay.averted(doses + by) - replay.averted(doses - by) for by in nudges]) / 2
    assert replay.metrics(doses) == pytest.approx(run_outbreak(scenario, doses).metrics)
    for weights, expected in zip(np.eye(4), rises.T, strict=True):
        gradient = replay.gradient(weights)
        along = (nudges * gradient).sum(axis=(1, 2))
        np.testing.assert_allclose(along, expected, atol=1e-9 * np.abs(gradient).max())
        assert gradient.max() > 0
