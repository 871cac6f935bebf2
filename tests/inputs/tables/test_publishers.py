"""Files in publishers' layouts, against the answers that come with them."""

import json
from pathlib import Path

import pytest

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.deliveries import read_deliveries
from envyvax.inputs.tables.population import read_population
from envyvax.model.age_labels import parse_age
from envyvax.model.errors import InputError

FOLDER = Path(__file__).parents[2] / "data" / "inputs"
CASES = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.model.errors.InputWarning")


def read_case(name):
    pairs = (text.split(".", 1)[1].split("=") for text in CASES[name]["overrides"])
    given = {key: value.strip("'") for key, value in pairs}
    where = tuple(given["where"].strip("[]").split(",")) if "where" in given else ()
    parts = (FOLDER / name, given.get("sheet"), given.get("column"), where)
    if name.startswith("supply"):
        return read_deliveries(TableChoice("supply", *parts), "cumulative" in given)
    unit = float(given["unit"]) if "unit" in given else None
    return read_population(TableChoice("population", *parts), unit)


def cases_with(answer):
    return [name for name, case in CASES.items() if answer in case]


@pytest.mark.parametrize("name", cases_with("people"))
def test_ages(name):
    people = read_case(name)
    for group, expected in CASES[name]["people"].items():
        inside = [n for label, n in people.items() if parse_age(group).contains(parse_age(label))]
        assert sum(inside) == pytest.approx(expected, abs=CASES[name]["tolerance"])
    assert list(people)[-1].endswith("+")


@pytest.mark.parametrize("name", cases_with("groups"))
def test_named_groups(name):
    assert list(read_case(name).items()) == list(CASES[name]["groups"].items())


@pytest.mark.parametrize("name", cases_with("net_doses_by_date"))
def test_deliveries(name):
    expected = {date: n for date, n in CASES[name]["net_doses_by_date"].items() if n}
    last = max(expected)
    if expected[last] < 0:
        returned = expected.pop(last)
        expected[max(expected)] += returned
    doses = read_case(name)
    assert [(str(date), n) for date, n in doses.items()] == sorted(expected.items())
    assert sum(doses.values()) == CASES[name]["total"]


def test_one_band_is_not_a_population():
    with pytest.raises(InputError, match="not a whole population"):
        read_case("pop_worldbank_oneband.csv")
