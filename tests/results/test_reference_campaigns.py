"""The worked campaigns of tests/data/, with and without capacity, computed independently."""

import json
from collections import Counter
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import envyvax

DATA = Path(__file__).parents[1] / "data"
CAPACITY = "capacity (date, doses)"
CASES = json.loads((DATA / "real_campaigns.json").read_text())["cases"]
WITH_CAPACITY = {
    f"capacity, {name}": case
    for name, case in json.loads((DATA / "capacity.json").read_text())["cases"].items()
    if CAPACITY in case
}
CASES |= WITH_CAPACITY

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


def simulated(case, **keys):
    people = case["population"]
    given = pd.DataFrame(
        case["given (date, vaccine, age, first, second)"],
        columns=["date", "vaccine", "age", "first", "second"],
    )
    if CAPACITY in case:
        keys["capacity"] = {"file": pd.DataFrame(case[CAPACITY], columns=["date", "doses"])}
    return envyvax.simulate(
        people,
        {"Flat": dict.fromkeys(people, 1), "Rising": dict(zip(people, range(1, 10), strict=True))},
        N="all",
        vaccines=case["vaccines"],
        supply=pd.DataFrame(
            case["deliveries (date, vaccine, doses)"], columns=["date", "vaccine", "doses"]
        ),
        given=given if len(given) else None,
        **case["keys"],
        **keys,
    )


@pytest.fixture(scope="module", params=CASES)
def case(request):
    return simulated(CASES[request.param]), CASES[request.param]["expected"]


def expected_doses(expected):
    return {tuple(key): doses for *key, doses in expected["doses (date, vaccine, dose, by group)"]}


def test_the_exact_doses(case):
    campaign, expected = case
    scenario = campaign.scenario
    found = Counter()
    for row, day, product in zip(
        campaign.allocation.doses, scenario.supply.days, scenario.supply.products, strict=True
    ):
        found[day, product, 1] += row
        if interval := scenario.products[product].interval:
            found[day + interval, product, 2] += row
    if scenario.history:
        settled = scenario.history.settled
        for day, product, _, group, count in zip(*vars(settled).values(), strict=True):
            found[day, product, 2] += count * (np.arange(9) == group)
    dated = {
        (
            str(scenario.supply.start + timedelta(int(day))),
            scenario.products[product].name,
            dose,
        ): row
        for (day, product, dose), row in found.items()
        if row.sum() > 1e-4
    }
    assert dated == {
        key: pytest.approx(row, abs=1e-4) for key, row in expected_doses(expected).items()
    }


def test_the_schedule(case):
    campaign, expected = case
    found = Counter()
    groups = np.array(campaign.scenario.population.groups)
    for row in campaign.schedule.itertuples():
        found[str(row.date), row.vaccine, row.dose] += row.doses * (groups == row.group)
    assert found == {
        key: pytest.approx(row, abs=0.999) for key, row in expected_doses(expected).items()
    }


def test_the_second_doses_and_the_stock_at_the_end(case):
    campaign, expected = case
    assert campaign.second_doses == pytest.approx(expected["second_doses"], abs=1e-4)
    assert campaign.unused_doses == pytest.approx(expected["stock at the end"], abs=1e-4)
    left = campaign.stock.groupby("vaccine", observed=True)["stock"].last()
    assert left.sum() == expected["stock at the end"]


@pytest.mark.parametrize("name", WITH_CAPACITY)
def test_the_outcomes_under_capacity(name, tmp_path):
    case = CASES[name]
    bands, changes = list(case["population"]), case["epidemic (covid19, with these changed)"]
    matrix = tmp_path / "contacts.csv"
    pd.DataFrame(changes["contacts"], bands, bands).to_csv(matrix, index_label="age")
    metrics = simulated(case, epidemic=changes | {"contacts": matrix}).metrics
    expected = case["expected"]["metrics"]
    assert {key: metrics[key] for key in expected} == pytest.approx(expected, rel=1e-4)
