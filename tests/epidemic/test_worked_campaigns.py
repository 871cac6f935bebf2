"""The outcomes of the worked campaigns in tests/data, which were computed independently."""

import json
from pathlib import Path

import pandas as pd
import pytest

import envyvax

DATA = Path(__file__).parents[1] / "data"
CASES = json.loads((DATA / "real_campaigns.json").read_text())["cases"]
CASES["changing contacts"] = json.loads((DATA / "capacity.json").read_text())["cases"][
    "changing contacts"
]


@pytest.mark.parametrize("name", CASES)
@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
def test_the_outcomes_are_met(name, tmp_path):
    case = CASES[name]
    people, changes = case["population"], case["epidemic (covid19, with these changed)"]
    matrix = tmp_path / "contacts.csv"
    pd.DataFrame(changes["contacts"], list(people), list(people)).to_csv(matrix, index_label="age")
    deliveries = case["deliveries (date, vaccine, doses)"]
    given = case["given (date, vaccine, age, first, second)"]
    columns = ["date", "vaccine", "age", "first", "second"]
    metrics = envyvax.simulate(
        people,
        "epidemic",
        N="all",
        vaccines=case["vaccines"],
        supply=pd.DataFrame(deliveries, columns=["date", "vaccine", "doses"]),
        given=pd.DataFrame(given, columns=columns) if given else None,
        epidemic=changes | {"contacts": matrix},
        **case["keys"],
    ).metrics
    expected = case["expected"]["metrics"]
    assert {key: metrics[key] for key in expected} == pytest.approx(expected, rel=1e-4)
