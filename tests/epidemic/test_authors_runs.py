"""The runs of Bubar et al.'s own program, with their doses replayed."""

from dataclasses import replace

import numpy as np
import pytest

from envyvax.logistics.products import Product, Protection
from tests.epidemic.worlds import by_age, outside_file, run_outbreak, world


def scenario_of(reference, case, **changes):
    country = reference["countries"][case["country"]]
    r0, leaky = country["R0"][case["R0"]]["realised_R0"], case["vaccine"] == "leaky"
    people, matrix = country["population"], country["contact_matrix"]
    return world(people, matrix, reproduction_number=r0, leaky=leaky, **changes)


def assert_met(scenario, case, **columns):
    doses = np.zeros((365, 9))
    for first, days, daily in case["doses"]:
        doses[first : first + days] = daily
    metrics = run_outbreak(scenario, doses).metrics
    for metric, column in ({"infections": "infections", "deaths": "deaths"} | columns).items():
        assert metrics[metric] == pytest.approx(case[f"total_{column}"], rel=1e-5), case["id"]


def test_the_99_runs_are_met():
    reference = outside_file("cases.json")
    assert len(reference["cases"]) == 99
    for case in reference["cases"]:
        assert_met(scenario_of(reference, case), case)


def test_the_48_variants_are_met():
    reference = outside_file("variants.json")
    assert len(reference["cases"]) == 48
    for case in reference["cases"]:
        changes = {
            "immune": by_age(case["initial_immune_share"]),
            "efficacy": by_age(case.get("efficacy", [0] * 9)),
            "remaining_life": by_age(
                reference["countries"][case["country"]]["remaining_life_years"]
            ),
        }
        scenario = scenario_of(reference, case, **changes)
        if case["vaccine"] == "partial":
            severe = 1 - (1 - np.array(case["ve_S"])) * (1 - np.array(case["ve_P"]))
            protection = Protection(by_age(case["ve_S"]), by_age(severe), by_age(case["ve_I"]), 0)
            scenario = replace(scenario, vaccines=(Product("partial", protection=(protection,)),))
        assert_met(scenario, case, years_lost="yll")

        unseeded = scenario_of(reference, case, **changes, seed_exposed=0, seed_infectious=1e-12)
        on_day_0 = run_outbreak(unseeded, np.zeros((1, 9))).starting_reproduction_number
        assert on_day_0 == pytest.approx(case["R_with_immunity"], rel=1e-5), case["id"]
