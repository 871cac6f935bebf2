"""Python's arguments as the config that the command would compose for them.

`simulate` is more lenient than the command: `population` may be a country or a table, a group may
be a name or a mapping, and values may be pandas' or NumPy's. This module turns all that into the
plain keys that Hydra would have given.
"""

import decimal
import inspect
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config.compose import DEFAULT_SIZE, from_composed
from envyvax.config.fields import as_date
from envyvax.config.schema import TABLES, Config
from envyvax.inputs.countries import country_code
from envyvax.inputs.presets import brought_by, load_preset, preset_names
from envyvax.model.strategy import Strategy

DEFAULT_EPIDEMIC = "covid19"
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def from_arguments(arguments: Mapping[str, Any]) -> Config:
    """The Config for the arguments of `simulate`, by name. An argument of None was not given."""
    keys = {key: value for key, value in arguments.items() if value is not None}
    _rename_to_the_commands_keys(keys)
    _wrap_tables(keys)
    numerics = keys.pop("numerics", "default")
    composed = {key: _plain(value) for key, value in keys.items()}
    if numerics != "default":
        composed = {**load_preset("numerics", str(numerics)), **composed}
    composed = _with_groups_loaded(composed)
    # Another default that is spelt out is no choice, since `simulate`'s signature shows it.
    overridden = [key for key in keys if key in ("country", "d", "V", "supply")]
    if isinstance(keys.get("epidemic"), Mapping):
        overridden += [f"epidemic.{key}" for key in keys["epidemic"]]
    return from_composed(composed, {}, overridden)


def _with_groups_loaded(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The same keys, with each group's name replaced by the whole section that it stands for."""
    composed = dict(keys)
    if isinstance(composed.get("country"), str):
        composed["country"] = load_preset("country", country_code(composed["country"]))
    if "strategy" in composed:
        composed["strategy"] = _strategy(composed["strategy"])
    if isinstance(composed.get("utility"), str):
        composed["utility"] = _preset_with_changes("utility", composed["utility"])
    elif "utility" in composed:
        composed["utility"] = {"name": "custom", "scores": composed["utility"]}
    for group in ("utility", "strategy"):
        name = composed.get(group, {}).get("name")
        if name in preset_names(group):
            composed = brought_by(group, name) | composed
    if "epidemic" in composed:
        composed["epidemic"] = _preset_with_changes(
            "epidemic", composed["epidemic"], DEFAULT_EPIDEMIC
        )
    if "vaccines" in composed:
        composed["vaccines"] = _vaccines(composed["vaccines"])
    return composed


def _rename_to_the_commands_keys(keys: dict[str, Any]) -> None:
    """`population`, `utility` and `V` each take what the command has two keys for."""
    for key in "population", "utility":  # other text is the name of a country or a utility
        if isinstance(keys.get(key), str) and keys[key].lower().endswith(TABLE_SUFFIXES):
            keys[key] = Path(keys[key])
    utility = keys.get("utility")
    if isinstance(keys.get("population"), str):
        if "country" in keys:
            raise InputError("population names a country, and country is given too. Leave one out.")
        keys["country"] = keys.pop("population")
    if isinstance(utility, str) and utility == "default":
        del keys["utility"]
    elif _is_table(utility) and not _holds_only_numbers(utility):
        _rename(keys, "utility", "scores")
    if _is_table(keys.get("V")):
        _rename(keys, "V", "supply")
    elif hasattr(keys.get("V"), "groupby"):
        keys["V"] = _series_of_batches(keys["V"])


def _rename(keys: dict[str, Any], key: str, table: str) -> None:
    if table in keys:
        raise InputError(f"{table} replaces {key}, and both were given. Leave one out.")
    keys[table] = keys.pop(key)


def _wrap_tables(keys: dict[str, Any]) -> None:
    """Give each table its section: a path or a DataFrame alone becomes its `file`."""
    if "population" in keys and not _is_table(keys["population"]):
        people = checks.mapping("population", keys["population"], "{'0-14': 18, ...}")
        keys["population"] = {"file": people}
        if not keys.keys() & {"supply", "given", "stock", "observed"}:
            keys.setdefault("N", DEFAULT_SIZE)  # they may be shares
    if isinstance(keys.get("capacity"), numbers.Number):
        keys["capacity"] = {"daily": keys["capacity"]}
    for table in TABLES:
        if table in keys and not isinstance(keys[table], Mapping):
            keys[table] = {"file": keys[table]}


def _series_of_batches(series: Any) -> Any:
    """A pandas Series of doses: by date if its index holds dates, and else in the order written."""
    if hasattr(series.index, "to_timestamp"):  # periods, such as weeks
        series = series.to_timestamp()
    if any(map(as_date, series.index)):
        return series.groupby(level=0, dropna=False).agg(lambda doses: doses.sum(skipna=False))
    return series.tolist()


def _is_table(value: object) -> bool:
    """A path, a DataFrame, or the keys of a table, such as {"file": path, "sheet": "2021"}."""
    if isinstance(value, Mapping):
        return isinstance(value.get("file"), str) or _is_table(value.get("file"))
    return isinstance(value, os.PathLike) or hasattr(value, "columns")


def _holds_only_numbers(table: Any) -> bool:
    """Such a DataFrame of scores needs no reading: its index has the labels."""
    return hasattr(table, "columns") and all(dtype.kind in "iuf" for dtype in table.dtypes)


def _plain(value: Any) -> Any:
    """A value as YAML would give it: lists for arrays, and text for dates and paths."""
    if isinstance(value, str | int | None | Strategy) or type(value) is float:
        return value
    if hasattr(value, "items"):
        return {_plain(key): _plain_entry(key, item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if date := as_date(value):
        return date.isoformat()
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value)
    if hasattr(value, "__iter__") and not isinstance(value, type):
        return [_plain(item) for item in value]
    return value


def _plain_entry(key: object, value: Any) -> Any:
    """A table in place of a `file` stays a table, and a Series there becomes one."""
    if key != "file" or not hasattr(value, "items"):
        return _plain(value)
    if hasattr(value, "to_frame"):
        return value.to_frame(value.name or "count")
    return value


def _preset_with_changes(group: str, choice: object, default: str | None = None) -> dict[str, Any]:
    """A group's section, from a preset's name, or from a mapping of `name` and keys to change."""
    if isinstance(choice, str):
        changes: dict[str, Any] = {"name": choice}
    elif isinstance(choice, Mapping):
        changes = {"name": default, **choice}
    else:
        remedy = "an instance, not its class" if isinstance(choice, type) else "a name or a mapping"
        raise InputError(f"{group}={choice!r} is not allowed. Give {remedy}.")
    return {**load_preset(group, str(changes["name"])), **changes}


def _strategy(choice: object) -> dict[str, Any]:
    """The section of a strategy, from an object, a name or a mapping."""
    if isinstance(choice, Strategy):
        return _section_of(choice)
    keys = _preset_with_changes("strategy", choice)
    checks.only_keys("strategy", keys, ["name", *load_preset("strategy", keys["name"])])
    return keys


def _section_of(strategy: Strategy) -> dict[str, Any]:
    """Its class, and those of its constructor's arguments that it keeps under their own names."""
    kind = type(strategy)
    keys = {}
    for argument in inspect.signature(kind).parameters:
        value = getattr(strategy, argument, None)
        if _is_plain_data(value):
            keys[argument] = _plain(value)
    # A bundled strategy is named after its module.
    name = kind.__module__.rpartition(".")[2] if strategy.is_bundled else kind.__name__
    return {**keys, "name": name, "_target_": f"{kind.__module__}.{kind.__qualname__}"}


def _is_plain_data(value: object) -> bool:
    """Whether YAML could have given it."""
    if isinstance(value, dict):
        return all(isinstance(key, str) and _is_plain_data(item) for key, item in value.items())
    if isinstance(value, list | tuple):
        return all(map(_is_plain_data, value))
    return isinstance(value, str | int | float)


def _vaccines(choice: Any) -> dict[str, Any]:
    """The keys of a file of one's own, or a preset's name and the keys to change within it."""
    if isinstance(choice, str) and choice.endswith((".yaml", ".yml")):
        raise InputError(
            f"vaccines={choice} is a file. Give its keys: yaml.safe_load(Path(file).read_text())."
        )
    if isinstance(choice, Mapping) and choice.get("name") not in preset_names("vaccines"):
        return dict(choice)
    keys = _preset_with_changes("vaccines", choice)
    return _merged(load_preset("vaccines", keys["name"]), keys)


def _merged(preset: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`preset` with the `changes`, which reach into its nested tables."""
    merged = dict(preset)
    for key, value in changes.items():
        if isinstance(value, Mapping) and isinstance(preset.get(key), Mapping):
            merged[key] = _merged(preset[key], value)
        else:
            merged[key] = value
    return merged
