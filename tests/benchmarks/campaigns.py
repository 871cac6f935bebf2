"""Rows that are measured inside this process."""

import math

import numpy as np

import envyvax
from envyvax.config.arguments import from_arguments
from envyvax.inputs.presets import preset_names
from envyvax.studies.world.campaigns import run_world
from tests.benchmarks.measuring import Row, baseline, megabytes, plain_seconds, seconds
from tests.cases import simulate


def batches_of(*arguments, **keys):
    return lambda: envyvax.simulate(*arguments, **keys).batches


def random_campaign(groups, counselors=2, **keys):
    generator = np.random.default_rng(0)
    people = generator.uniform(0.5, 1, groups)
    scores = generator.uniform(1, 20, (counselors, groups))
    return lambda: simulate(people, scores, **keys).batches


def in_turns(first, second, rounds):
    return np.min([(seconds(first, 1), seconds(second, 1)) for _ in range(rounds)], axis=0)


def default_campaign():
    # R is measured between the rounds, since a shared machine's speed drifts.
    def with_metrics():
        return envyvax.simulate().metrics

    rounds = [
        (seconds(batches_of(), 99), seconds(with_metrics, 49), plain_seconds(2)) for _ in range(5)
    ]
    tabled, measured, plain = np.min(rounds, axis=0)
    yield Row("the default campaign, with `batches`; R", tabled, plain, 1 / 150)
    yield Row("with `metrics`, which takes two more campaigns; R", measured, plain, None)


def world():
    config = from_arguments({})
    taken = seconds(lambda: run_world(preset_names("country"), config), 1)
    yield Row("the 4,720 campaigns of `study=world`; R", taken, baseline(), 15)


def scaling():
    pairs = {
        "10,000 batches; 1,000": (batches_of(V=1), batches_of(V=10)),
        "40 groups; 4": (random_campaign(40), random_campaign(4)),
        "500 groups; 50": (random_campaign(500), random_campaign(50)),
        "`d=1000000`; `d=100000`": (batches_of(d=10**6, V=1000), batches_of(d=10**5, V=1000)),
    }
    for what, (large, small) in pairs.items():
        yield Row(f"time of {what}", *in_turns(large, small, 8), 12)
        yield Row(f"memory of {what}", megabytes(large), megabytes(small), 12, "MB")
    yield Row("`N=8e9`; `N=10000`", *in_turns(batches_of(N=8e9), batches_of(), 99), 1.1)


def divisions():
    exact, two = in_turns(batches_of(d=math.inf), batches_of(), 99)
    yield Row("`d=inf`; `d=100`", exact, two, 5)
    nash, exact = in_turns(batches_of(strategy="nash"), batches_of(d=math.inf), 99)
    yield Row("`strategy=nash`; `d=inf`", nash, exact, 3)
    three = seconds(batches_of(utility="three_guidelines"), 5)
    yield Row("`utility=three_guidelines`; the default campaign", three, two, 100)
    five = seconds(random_campaign(9, counselors=5), 3)
    yield Row("five counselors, nine random groups; the default campaign", five, two, 1000)
    year = seconds(random_campaign(100, strategy="balanced", N=36_500, V=100), 1)
    yield Row("`balanced`, 365 batches, 100 groups; R", year, baseline(), None)
