"""Every key of the schema is recorded, so that two runs that differ can be told apart."""

import inspect

import pandas as pd
import pytest

import envyvax
from envyvax.config.arguments import from_arguments
from envyvax.config.compose import default_config
from envyvax.config.parameters import parameters_of
from envyvax.config.presets import GROUPS
from envyvax.config.schema import TABLES, Keys
from envyvax.scenario.build import build_scenario

SCENARIO = build_scenario(from_arguments({}))
OTHER_VALUES = {"uptake": 0.5, "second_doses": "reserved", "compare": ["random"], "figures": False}
OTHER_VALUES["ship_on"] = ["Tue", "Fri"]
SINGLE_KEYS = [key for key in Keys.model_fields if key not in (*GROUPS, *TABLES)]


def test_every_key_has_a_default_and_is_an_argument_of_simulate():
    assert default_config().keys() == Keys.model_fields.keys()
    arguments = inspect.signature(envyvax.simulate).parameters.keys()
    assert Keys.model_fields.keys() - arguments == {"study"}


@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
@pytest.mark.parametrize("key", SINGLE_KEYS)
def test_a_single_key_is_recorded_with_its_value(key):
    value = OTHER_VALUES.get(key, 777)
    dates = {"V": {"2027-03-01": 50}} if key == "ship_on" else {}
    config = from_arguments({key: value, **dates})
    assert parameters_of(config, build_scenario(config))[key] == value


@pytest.mark.parametrize("table", TABLES)
def test_a_tables_keys_are_recorded(table):
    frame = pd.DataFrame({"a": ["b"]})
    needed = {"given": frame, "vaccines": "two_dose", "epidemic": "covid19"}
    config = from_arguments(needed | {table: {"file": frame, "sheet": "Blad 2"}})
    parameters = parameters_of(config, SCENARIO)
    assert (parameters[f"{table}.file"], parameters[f"{table}.sheet"]) == ("table.csv", "Blad 2")


def test_a_users_layout_is_recorded_and_a_stored_guess_is_not():
    layout = {"columns": {"group": "age", "count": "n"}}
    given = {"file": "doses.csv", "layout": layout}
    assert parameters_of(from_arguments({"given": given}), SCENARIO)["given.layout"] == layout
    stored = from_arguments({"given": given | {"guessed": {"made_for": "x0"}}})
    assert [key for key in parameters_of(stored, SCENARIO) if "given" in key] == ["given.file"]


def test_a_capacity_without_a_file_is_recorded():
    parameters = parameters_of(from_arguments({"capacity": 500}), SCENARIO)
    assert {key: parameters[key] for key in parameters if "capacity" in key} == {
        "capacity.daily": 500
    }
