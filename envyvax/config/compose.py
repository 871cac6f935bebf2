"""From composed YAML, or Python's arguments, to a Config: the one place that settles defaults."""

import functools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from envyvax.config import presets
from envyvax.config.presets import DEFAULT_CHOICES, GROUPS
from envyvax.config.schema import Config, Keys
from envyvax.config.tables import DosesKeys
from envyvax.inputs.presets import load_preset
from envyvax.model import checks
from envyvax.model.errors import InputError
from envyvax.model.mode import PAPER, REAL

DEFAULT_SIZE = 10_000
TABLES = (
    "population",
    "scores",
    "supply",
    "given",
    "given_by_vaccine",
    "capacity",
    "contacts",
    "observed",
)
# Giving both a table and a key that it replaces would leave one of them ignored.
REPLACED = (("population", "country"), ("scores", "utility"), ("supply", "V"))


@functools.cache
def default_config() -> Mapping[str, Any]:
    """Keys that a stored or hand-made primary config lacks take these values."""
    base = {key: value for key, value in load_preset("", "base").items() if key != "hydra"}
    return {
        **dict.fromkeys(GROUPS),
        **{group: load_preset(group, name) for group, name in DEFAULT_CHOICES.items()},
        **load_preset("campaign", "default"),
        **load_preset("numerics", "default"),
        **base,
    }


def from_composed(
    composed: Mapping[str, Any], choices: Mapping[str, str | None], overridden: Iterable[str]
) -> Config:
    """`choices` are the options taken for the groups, and `overridden` the keys set by hand.

    A `d` of None, or none at all, was not chosen by anyone.
    """
    defaults = default_config()
    checks.only_keys("", composed, Keys.model_fields)
    document = {**defaults, **composed}
    for key in TABLES:
        if isinstance(document[key], Mapping | None):  # None is a heading with no keys under it
            document[key] = {**defaults[key], **(document[key] or {})}
    for group in GROUPS:
        if document[group] is not None or group in DEFAULT_CHOICES:
            document[group] = presets.named(group, document[group], choices.get(group))
    plan = _plan_table(document["strategy"])
    by_hand = {key.partition(".")[0] for key in overridden}
    if plan:  # a config that makes a plan can score one too: its deliveries give way
        document |= {key: defaults[key] for key in ("supply", "V") if key not in by_hand}
    has_history_or_capacity = _is_set(document["given"]) or _is_set(document["capacity"])
    mode = REAL if plan or document["vaccines"] or has_history_or_capacity else PAPER
    if composed.get("d") is None:
        document["d"] = math.inf if mode.decides_by_group else defaults["d"]

    asked = _changed_keys(document) | by_hand
    has_sizes = plan or any(_has_file(document[key]) for key in ("population", "supply", "given"))
    size = document["N"] if document["N"] is not None else "all" if has_sizes else DEFAULT_SIZE
    settled = {"N": size, "country": presets.with_true_name(document["country"]), "plan": plan}
    origin = {"document": document, "asked": frozenset(asked), "changes": presets.changes(document)}
    config = Config.checked(document | settled | origin | {"mode": mode})
    _refuse_contradictions(config)
    return config


def revised(config: Config, **keys: Any) -> Config:
    """The same config with other values, checked again. A group takes a name or all its keys."""
    chosen = {key: value for key, value in keys.items() if key in GROUPS and isinstance(value, str)}
    sections = {group: load_preset(group, name) for group, name in chosen.items()}
    return from_composed({**config.document, **keys, **sections}, chosen, ())


def _changed_keys(document: Mapping[str, Any]) -> set[str]:
    """An infinite d or B is left out: numerics=exact and real campaigns bring them unasked."""
    defaults = default_config()
    changed = {key for key in defaults.keys() - GROUPS if _differs(document[key], defaults[key])}
    changed -= {key for key in "dB" if str(document[key]) == "inf"}
    return changed | {group for group in ("epidemic", "vaccines") if document[group]}


def _has_file(table: object) -> bool:
    return isinstance(table, Mapping) and table["file"] is not None


def _is_set(table: object) -> bool:
    """Whether a table's section is in use. A capacity may be one number, and have no file."""
    return _has_file(table) or (isinstance(table, Mapping) and table.get("daily") is not None)


def _differs(value: object, default: object) -> bool:
    """A table counts by its file, which may be a DataFrame and so cannot be compared."""
    return _is_set(value) if isinstance(default, Mapping) else value != default


def _plan_table(strategy: Mapping[str, Any]) -> DosesKeys:
    if strategy.get("_target_") != load_preset("strategy", "from_file")["_target_"]:
        return DosesKeys()
    keys = {key: value for key, value in strategy.items() if key not in presets.NOT_ARGUMENTS}
    if not (table := DosesKeys.checked(keys, "strategy")):
        raise InputError("strategy=from_file needs a plan to score. Add strategy.file=plan.csv.")
    return table


def _refuse_contradictions(config: Config) -> None:
    for table, key in REPLACED:
        # A study's preset is not the user's choice, and a country still lends to an epidemic.
        chosen = key in DEFAULT_CHOICES and config.choice(key) != DEFAULT_CHOICES[key]
        is_set = key in config.asked or (chosen and not config.study)
        if getattr(config, table) and is_set and not (key == "country" and config.epidemic):
            raise InputError(f"{table}.file replaces {key}, and both were given. Leave one out.")
    if config.plan and (config.supply or config.V is not None):
        key = "supply.file" if config.supply else "V"
        raise InputError(f"strategy.file replaces {key}, and both were given. Leave {key} out.")
    if config.contacts and not config.epidemic:
        raise InputError("contacts.file is for an epidemic. Add epidemic=covid19.")
    if config.contacts and config.epidemic and config.epidemic.contacts:
        raise InputError(
            "contacts.file replaces epidemic.contacts, and both were given. Leave one out."
        )
