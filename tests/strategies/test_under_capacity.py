"""optimal and balanced where clinics' capacity limits the doses of a day."""

import numpy as np
import pandas as pd
import pytest

import envyvax

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

AGES = ["0-19", "20-59", "60+"]
DOSE = {"infection": 0.6, "severe": 0.8}
PRODUCTS = {
    "Anyone": {"first": DOSE, "second": {"after_days": 10, **DOSE}},
    "Elders": {"ages": "60+", "first": DOSE},
}
KEYS = {
    "utility": {
        "A": dict(zip(AGES, [5, 9, 1], strict=True)),
        "B": dict.fromkeys(AGES, 1) | {"60+": 9},
    },
    "epidemic": {"R0": 1.6, "horizon_days": 60},
    "country": "USA",
}
PEOPLE = pd.DataFrame(
    {
        "region": ["North"] * 3 + ["South"] * 3,
        "age": AGES * 2,
        "people": [900, 2000, 300, 900, 2000, 900],
    }
)
CASES = {
    "batches that depend on the plan": {
        "population": {"file": PEOPLE.groupby("age", as_index=False).people.sum()},
        "vaccines": {"source": "invented", "products": PRODUCTS},
        "supply": pd.DataFrame(
            {"date": ["2021-01-01", "2021-01-05"], "vaccine": list(PRODUCTS), "doses": [4000, 1200]}
        ),
        "capacity": {"daily": 200},
    },
    "doses that wait in a region": {
        "population": {"file": PEOPLE, "by": "region"},
        "V": [3000],
        "capacity": pd.DataFrame({"region": ["North", "South"], "capacity": [180, 20]}),
    },
}


@pytest.fixture(autouse=True)
def without_the_search_by_band(monkeypatch):
    monkeypatch.setattr("envyvax.strategies.optimal._split_at_bands", lambda scenario: scenario)


@pytest.mark.parametrize(
    ("keys", "goal"), list(zip(CASES.values(), ["infections", "deaths"], strict=True)), ids=CASES
)
def test_as_really_booked_no_bundled_strategy_averts_more(keys, goal):
    campaign = envyvax.simulate(strategy={"name": "optimal", "goals": goal}, **KEYS, **keys)
    rivals = ["envy_free", "nash", "oldest_first", "maximize_benefit", "random"]
    most = envyvax.compare(rivals, **KEYS, **keys)[f"{goal}_averted"].max()
    assert campaign.metrics[f"{goal}_averted"] >= most * (1 - 1e-9)
    assert campaign.metrics[f"{goal}_attained"] == 1
    assert campaign.schedule.groupby("day").doses.sum().max() <= 200
    assert campaign.findings.dose_worth[goal].shape == campaign.allocation.doses.shape


def test_a_compromise_attains_its_share_of_each_goals_best_as_really_booked():
    keys = KEYS | CASES["doses that wait in a region"]
    fair = envyvax.simulate(strategy="optimal", **keys).metrics
    for goal in ("infections", "deaths"):
        best = envyvax.simulate(strategy={"name": "optimal", "goals": goal}, **keys).metrics
        share = fair[f"{goal}_averted"] / best[f"{goal}_averted"]
        assert fair[f"{goal}_attained"] == pytest.approx(share, abs=1e-3)


def test_balanced_levels_each_days_batch_and_refuses_batches_that_depend_on_the_plan():
    campaign = envyvax.simulate(strategy="balanced", **KEYS, **CASES["doses that wait in a region"])
    np.testing.assert_allclose(campaign.batches.doses, [200] * 15)
    assert campaign.metrics["cumulative_gap"] < 1e-9
    with pytest.raises(envyvax.InputError, match="open to the same people"):
        envyvax.simulate(strategy="balanced", **KEYS, **CASES["batches that depend on the plan"])
