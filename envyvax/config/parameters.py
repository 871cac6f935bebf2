"""A run's parameters and its name, derived from what ran so that they cannot disagree with it.

*Parameters* are the flat keys and values that summary.json and MLflow record. They come from the
schema, so a new key is recorded without being named here.
"""

import datetime
import math
import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from envyvax.config import presets
from envyvax.config.schema import ONLY_WHEN_SET, TABLES, Config, Keys
from envyvax.model.scenario import Scenario
from envyvax.text import printable

PRODUCTS = "vaccines.products."
WEIGHTS = "strategy.weights."
GROUP_REPLACED_BY = {"population.file": "country", "scores.file": "utility"}
LONGEST_NAME = 200


def parameters_of(config: Config, scenario: Scenario) -> dict[str, Any]:
    """The parameters of the run that `config` asked for and that became `scenario`."""
    parameters: dict[str, Any] = {group: config.choice(group) for group in presets.DEFAULT_CHOICES}
    parameters |= _single_values(config)
    parameters |= _values_that_ran(config, scenario)
    if config.vaccines:
        is_reserved = config.days_in_reserve == math.inf
        parameters["second_doses"] = "reserved" if is_reserved else "from_deliveries"
        parameters |= _intervals(config)
    for group in presets.GROUPS:
        if group not in presets.DATA_GROUPS:
            parameters |= _group_values(group, config.document[group] or {})
    for table in TABLES:
        if table in config.asked:
            parameters |= _table_values(table, config.document[table])
    parameters |= presets.own_values(config.document)
    parameters |= config.changes
    if config.vaccines:  # with these, the products say how a dose protects
        parameters.pop("epidemic.efficacy", None)
        parameters.pop("epidemic.vaccine", None)
    return {key: _as_recorded(key, value) for key, value in parameters.items()}


def _single_values(config: Config) -> dict[str, Any]:
    """Every top-level key that is neither a group nor a table."""
    values = {}
    for key, field in Keys.model_fields.items():
        if key in presets.GROUPS or key in TABLES:
            continue
        if ONLY_WHEN_SET in field.metadata and key not in config.asked:
            continue
        if (value := getattr(config, key)) is not None or key == "V":
            values[key] = value
    return values


def _values_that_ran(config: Config, scenario: Scenario) -> dict[str, Any]:
    """The keys whose value was settled after the config. One that a table replaces names it."""
    values: dict[str, Any] = {"d": scenario.grid, "B": scenario.slope}
    if config.population and not config.epidemic:
        values["country"] = "population.file"
    if config.scores:
        values["utility"] = "scores.file"
    if config.N == "all":
        values["N"] = round(scenario.population.total, 6)
    if config.plan:
        values["V"] = "strategy.file"
    elif config.supply:
        values["V"] = "supply.file"
    else:
        values["V"] = config.batch_size(scenario.population.total) or config.document["V"]
    return values


def _intervals(config: Config) -> dict[str, int]:
    """Each product's days to its second dose. A preset's are recorded too, to compare runs by."""
    assert config.vaccines is not None
    return {
        f"{PRODUCTS}{name}.second.after_days": product.second.after_days
        for name, product in config.vaccines.products.items()
        if product.second
    }


def _group_values(group: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    """A group's name and single values. Its tables are recorded where they are not a preset's."""
    values = {}
    for key, value in keys.items():
        if key == "name":
            values[group] = value
        elif key == "_target_" or key in presets.DESCRIPTIVE_KEYS:
            continue
        elif key == "file" or not isinstance(value, Mapping | None):
            values[f"{group}.{key}"] = value
    return values


def _table_values(table: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of a table that have a value. A layout is one value.

    A layout that a run guessed and stored is left out, so that its repeat records what it did.
    """
    left_out = ("guessed", "layout") if keys.get("guessed") else ()
    return {
        f"{table}.{key}": value
        for key, value in keys.items()
        if value is not None and key not in left_out
    }


def _as_recorded(key: str, value: Any) -> Any:
    if key.endswith(".file") and hasattr(value, "items"):
        return "table.csv"  # the name under which a run stores a DataFrame
    return as_plain(value)


def run_name(
    config: Config,
    parameters: Mapping[str, Any],
    overridden: Collection[str],
    swept: Collection[str] = (),
) -> str:
    """A name such as "envy_free USA default d=20": the groups, and the `overridden` keys.

    The `swept` keys come first, since the column in MLflow's UI shows only a name's start.
    """
    groups = ["strategy", "country", "utility"]
    if config.study:
        groups.insert(0, "study")
    keys = [GROUP_REPLACED_BY.get(key, key) for key in (*swept, *groups, *overridden)]
    words = []
    for key in keys:
        if key == "numerics":
            words += [f"{name}={parameters[name]}" for name in ("d", "B") if name in parameters]
        elif parameters.get(key) is None or key == "figures":
            continue
        elif key in groups:
            words.append(config.title(key))
        else:
            words.append(_key_in_a_name(key, parameters[key]))
    return " ".join(dict.fromkeys(words))[:LONGEST_NAME]


def _key_in_a_name(key: str, value: Any) -> str:
    """`key=value`, shortened where the part that tells runs apart would come too late."""
    if key.startswith(PRODUCTS):
        owner, _, name = key.removeprefix(PRODUCTS).rpartition(".")
        return f"{name}={value} ({owner})"
    if key.startswith(WEIGHTS):
        return f"weight={value} ({key.removeprefix(WEIGHTS)})"
    if key.endswith(".file"):
        return f"{key}={Path(value).name}"
    return f"{key}={value}"


def as_plain(value: Any) -> Any:
    """What JSON and YAML hold: 10000 for 10000.0, and text for infinity, a date or a path."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return str(value)
        return int(value) if value.is_integer() else float(value)
    if isinstance(value, Mapping):
        return {as_plain(key): as_plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_plain(item) for item in value]
    if isinstance(value, str | datetime.date | os.PathLike):
        return printable(str(value))
    return value
