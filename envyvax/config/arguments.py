"""Python's arguments as the config that the command would compose for them."""

import inspect
import numbers
import os
from collections.abc import Mapping
from typing import Any

from envyvax.config.compose import DEFAULT_SIZE, default_config, from_composed
from envyvax.config.fields import as_date
from envyvax.config.schema import Config
from envyvax.inputs.countries import country_code
from envyvax.inputs.presets import brought_by, load_preset, preset_names
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.strategy import Strategy

DEFAULT_EPIDEMIC = "covid19"


def from_arguments(arguments: Mapping[str, Any]) -> Config:
    """An argument of None was not given."""
    keys = {key: value for key, value in arguments.items() if value is not None}
    _sort_tables_from_names(keys)
    numerics = keys.pop("numerics", "default")
    composed = {key: _plain(value) for key, value in keys.items()}
    if numerics != "default":
        composed = {**load_preset("numerics", str(numerics)), **composed}
    if isinstance(country := keys.get("country"), str):
        composed["country"] = load_preset("country", country_code(country))
    if isinstance(strategy := keys.get("strategy"), Strategy):
        composed["strategy"] = _described(strategy)
    elif strategy is not None:
        composed["strategy"] = _preset_with_changes("strategy", composed["strategy"])
        checks.only_keys(
            "strategy",
            composed["strategy"],
            ["name", *load_preset("strategy", composed["strategy"]["name"])],
        )
    if isinstance(utility := composed.get("utility"), str):
        composed["utility"] = _preset_with_changes("utility", utility)
    elif utility is not None:
        composed["utility"] = {"name": "custom", "scores": utility}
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
    # A default that is spelt out is no choice, since `simulate`'s signature has long shown them.
    chosen = [key for key in keys if key in ("country", "d", "V", "supply")]
    return from_composed(composed, {}, chosen)


def _sort_tables_from_names(keys: dict[str, Any]) -> None:
    """`population`, `utility` and `V` each take what the command has two keys for."""
    if isinstance(keys.get("population"), str):
        if keys["population"].lower().endswith((".csv", ".tsv", ".xlsx")):
            raise InputError(
                f"population takes text for a country. Give Path({keys['population']!r})."
            )
        if "country" in keys:
            raise InputError("population names a country, and country is given too. Leave one out.")
        keys["country"] = keys.pop("population")
    if isinstance(keys.get("utility"), str) and keys["utility"] == "default":
        del keys["utility"]
    for key, table in ("utility", "scores"), ("V", "supply"):
        if _is_table(keys.get(key)) and not (key == "utility" and _is_labelled(keys[key])):
            if table in keys:
                raise InputError(f"{table} replaces {key}, and both were given. Leave one out.")
            keys[table] = keys.pop(key)
    if "population" in keys and not _is_table(people := keys["population"]):
        keys["population"] = {"file": checks.mapping("population", people, "{'0-14': 18, ...}")}
        if not keys.keys() & {"supply", "given"}:
            keys.setdefault("N", DEFAULT_SIZE)  # they may be shares
    if isinstance(keys.get("capacity"), numbers.Number):
        keys["capacity"] = {"daily": keys["capacity"]}
    if hasattr(keys.get("V"), "groupby"):
        keys["V"] = _series_of_batches(keys["V"])
    for key, default in default_config().items():
        if key in keys and isinstance(default, Mapping) and "file" in default:
            keys[key] = keys[key] if isinstance(keys[key], Mapping) else {"file": keys[key]}


def _series_of_batches(series: Any) -> Any:
    """By date if its index holds dates, and else in the order written."""
    series = series.to_timestamp() if hasattr(series.index, "to_timestamp") else series
    if any(map(as_date, series.index)):
        return series.groupby(level=0, dropna=False).agg(lambda doses: doses.sum(skipna=False))
    return series.tolist()


def _is_table(value: object) -> bool:
    """A path, a DataFrame, or the keys of a table, such as {"file": path, "sheet": "2021"}."""
    if isinstance(value, Mapping):
        return isinstance(value.get("file"), str) or _is_table(value.get("file"))
    return isinstance(value, os.PathLike) or hasattr(value, "columns")


def _is_labelled(table: Any) -> bool:
    """A DataFrame of numbers alone needs no reading: its index has the labels."""
    return hasattr(table, "columns") and all(dtype.kind in "iuf" for dtype in table.dtypes)


def _plain(value: Any) -> Any:
    """As YAML would give it."""
    if isinstance(value, str | int | None | Strategy) or type(value) is float:
        return value
    if hasattr(value, "items"):
        return {_plain(key): _plain_entry(key, item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if date := as_date(value):
        return date.isoformat()
    if hasattr(value, "tolist"):
        return value.tolist()
    is_list = hasattr(value, "__iter__") and not isinstance(value, type)
    return [_plain(item) for item in value] if is_list else value


def _plain_entry(key: object, value: Any) -> Any:
    """A table in place of a `file` stays one."""
    if key == "file" and hasattr(value, "items"):
        return value.to_frame(value.name or "count") if hasattr(value, "to_frame") else value
    return _plain(value)


def _preset_with_changes(group: str, choice: object, default: str | None = None) -> dict[str, Any]:
    if not isinstance(choice, str | Mapping):
        remedy = "an instance, not its class" if isinstance(choice, type) else "a name or a mapping"
        raise InputError(f"{group}={choice!r} is not allowed. Give {remedy}.")
    changes = {"name": choice} if isinstance(choice, str) else {"name": default, **choice}
    return {**load_preset(group, str(changes["name"])), **changes}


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


def _merged(stock: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    return dict(stock) | {
        key: _merged(stock[key], value)
        if isinstance(value, Mapping) and isinstance(stock.get(key), Mapping)
        else value
        for key, value in changes.items()
    }


def _is_data(value: object) -> bool:
    """Whether YAML could have given it."""
    if isinstance(value, dict):
        return all(isinstance(key, str) and _is_data(item) for key, item in value.items())
    if isinstance(value, list | tuple):
        return all(map(_is_data, value))
    return isinstance(value, str | int | float)


def _described(strategy: Strategy) -> dict[str, Any]:
    """Its class, and those of its constructor's arguments that it keeps under their own names."""
    kind = type(strategy)
    name = kind.__module__.rpartition(".")[2] if strategy.is_bundled else kind.__name__
    kept = {key: getattr(strategy, key, None) for key in inspect.signature(kind).parameters}
    plain = {key: _plain(value) for key, value in kept.items() if _is_data(value)}
    return {**plain, "name": name, "_target_": f"{kind.__module__}.{kind.__qualname__}"}
