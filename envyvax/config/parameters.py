"""A run's parameters and its name, derived from what ran so that they cannot disagree with it."""

import datetime
import math
import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from envyvax.config import presets
from envyvax.config.compose import TABLES
from envyvax.config.schema import Config
from envyvax.model.scenario import Scenario

PRODUCTS = "vaccines.products."
REPLACING = {"population.file": "country", "scores.file": "utility"}


def parameters_of(config: Config, scenario: Scenario) -> dict[str, Any]:
    """Flat, as summary.json and MLflow record them. A key that a table replaces names it."""
    flat: dict[str, Any] = {group: config.choice(group) for group in presets.DEFAULT_CHOICES}
    if config.population and not config.epidemic:
        flat["country"] = "population.file"
    if config.scores:
        flat["utility"] = "scores.file"
    table = "strategy.file" if config.plan else "supply.file" if config.supply else None
    flat |= {
        "N": round(scenario.population.total, 6) if config.N == "all" else config.N,
        "V": table or config.batch_size(scenario.population.total) or config.document["V"],
        "T": config.T,
        "d": scenario.grid,
        "B": scenario.slope,
        "seed": config.seed,
        "uptake": config.uptake,
    }
    if config.vaccines:
        flat["second_doses"] = config.second_doses
        for name, product in config.vaccines.products.items():  # a preset's too, to compare runs by
            if product.second:
                flat[f"{PRODUCTS}{name}.second.after_days"] = product.second.after_days
    if "ship_every" in config.asked:
        flat["ship_every"] = config.ship_every
    if config.compare is not None:
        flat["compare"] = list(config.compare)
    tables = [key for key in TABLES if getattr(config, key) or key in config.asked]
    for section in ("strategy", "epidemic", "vaccines", "study", *tables):
        for key, value in (config.document[section] or {}).items():
            if key == "name":
                flat[section] = value
            elif (key == "file" and (value is not None or section == "strategy")) or not (
                key in ("_target_", *presets.WORDS) or isinstance(value, Mapping | None)
            ):
                flat[f"{section}.{key}"] = value
    flat |= presets.own_values(config.document) | dict(config.changes)
    if config.vaccines:  # with these, the products say how a dose protects
        flat = {k: v for k, v in flat.items() if k not in ("epidemic.efficacy", "epidemic.vaccine")}
    return {
        key: as_plain(_file_name(value) if key.endswith(".file") else value)
        for key, value in flat.items()
    }


def run_name(
    config: Config,
    parameters: Mapping[str, Any],
    keys: Collection[str],
    swept: Collection[str] = (),
) -> str:
    """Such as "envy_free USA default d=20", which shows these overridden keys.

    The swept keys come first, since the UI's column shows only the start.
    """
    groups = ["study"] * bool(config.study) + ["strategy", "country", "utility"]
    words = []
    for key in dict.fromkeys(REPLACING.get(key, key) for key in (*swept, *groups, *keys)):
        if key in groups and key in parameters:
            words.append(config.title(key))
        elif key == "numerics":
            words += [f"{name}={parameters[name]}" for name in "dB" if name in parameters]
        elif key.startswith(PRODUCTS) and key in parameters:
            owner, _, name = key.removeprefix(PRODUCTS).rpartition(".")
            words.append(f"{name}={parameters[key]} ({owner})")
        elif (value := parameters.get(key)) is not None:
            words.append(f"{key}={Path(value).name if key.endswith('.file') else value}")
    return " ".join(dict.fromkeys(words))[:200]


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
    return str(value) if isinstance(value, datetime.date | os.PathLike) else value


def _file_name(file: object) -> object:
    return "table.csv" if hasattr(file, "items") else file
