"""From composed YAML, or Python's arguments, to a Config: the one place that settles defaults."""

import functools
import math
from collections.abc import Collection, Mapping
from typing import Any, cast

from envyvax.basics import checks
from envyvax.basics.errors import InputError
from envyvax.config import presets
from envyvax.config.fields import Section
from envyvax.config.presets import DATA_GROUPS, DEFAULT_CHOICES, GROUPS
from envyvax.config.schema import TABLES, Config, Keys
from envyvax.config.stored import RULES_KEY
from envyvax.config.tables import DosesKeys
from envyvax.inputs.presets import load_preset
from envyvax.model.mode import PAPER, REAL, Mode
from envyvax.model.rules import CURRENT_RULES

DEFAULT_SIZE = 10_000
# Giving both a table and a key that it replaces would leave one of them ignored.
KEY_REPLACED_BY = {"population": "country", "scores": "utility", "supply": "V"}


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
    composed: Mapping[str, Any], choices: Mapping[str, str | None], overridden: Collection[str]
) -> Config:
    """Fill in the defaults of a composed config, and check it.

    Args:
        composed: plain values by top-level key. A `d` of None, or none, was chosen by nobody.
        choices: the option that was taken for each group.
        overridden: the keys that were set by hand, even if to their defaults.
    """
    defaults = default_config()
    checks.only_keys("", composed, [*Keys.model_fields, RULES_KEY])
    document = _with_defaults(composed, choices)
    set_by_hand = {key.partition(".")[0] for key in overridden}
    plan = _plan_table(document["strategy"])
    if plan:  # a config that makes a plan can score one too: its deliveries give way
        for key in {"supply", "V"} - set_by_hand:
            document[key] = defaults[key]
    mode = _mode_of(document, plan)
    if composed.get("d") is None:
        document["d"] = math.inf if mode.decides_by_group else defaults["d"]

    settled = {
        "N": _people_simulated(document, plan),
        "country": presets.with_true_name(document["country"]),
        "plan": plan,
        "mode": mode,
        "document": document,
        "asked": frozenset(_changed_keys(document) | set_by_hand),
        "names_country": "country" in composed,
        "changes": presets.changes(document),
    }
    absent = {key: _default_section(key) for key in (*TABLES, *DATA_GROUPS) if key not in composed}
    config = Config.checked(document | settled | absent)
    _refuse_replaced_keys(config)
    _refuse_contradictions(config)
    # The values of an earlier fit, as a stored run holds them, are not the user's choice.
    is_refit = config.epidemic and config.epidemic.fitted_until
    config.observed.refuse_overrides([*overridden, *(() if is_refit else config.changes)])
    return config


def revised(config: Config, **keys: Any) -> Config:
    """The same config with other values, checked again. A group takes a name or all its keys."""
    chosen = {key: value for key, value in keys.items() if key in GROUPS and isinstance(value, str)}
    sections = {group: load_preset(group, name) for group, name in chosen.items()}
    return from_composed({**config.document, **keys, **sections}, chosen, ())


@functools.cache
def _default_section(key: str) -> Section:
    """A section that nobody mentioned. Checking ten of them afresh would slow every run."""
    kind = cast(type[Section], Keys.model_fields[key].annotation)
    return kind.checked(_with_defaults({}, {})[key], key)


def _with_defaults(
    composed: Mapping[str, Any], choices: Mapping[str, str | None]
) -> dict[str, Any]:
    """The document with every key, every key of each table, and each group's name."""
    defaults = default_config()
    document = {**defaults, RULES_KEY: CURRENT_RULES, **composed}
    for table in TABLES:
        if isinstance(document[table], Mapping | None):  # None is a heading with no keys under it
            document[table] = {**defaults[table], **(document[table] or {})}
    for group in GROUPS:
        if document[group] is not None or group in DEFAULT_CHOICES:
            document[group] = presets.named(group, document[group], choices.get(group))
    return document


def _mode_of(document: Mapping[str, Any], plan: DosesKeys) -> Mode:
    if plan or document["vaccines"]:
        return REAL
    if any(_is_in_use(document[table]) for table in ("given", "stock", "capacity")):
        return REAL
    return PAPER


def _people_simulated(document: Mapping[str, Any], plan: DosesKeys) -> object:
    """N. Tables of people or of doses are in real numbers, so with one it is "all" by default."""
    if document["N"] is not None:
        return document["N"]
    in_real_numbers = ("population", "supply", "given", "stock", "observed")
    if plan or any(_is_in_use(document[table]) for table in in_real_numbers):
        return "all"
    return DEFAULT_SIZE


def _changed_keys(document: Mapping[str, Any]) -> set[str]:
    """The top-level keys that differ from their defaults, and the optional groups in use."""
    changed = {group for group in ("epidemic", "vaccines") if document[group]}
    for key, default in default_config().items():
        value = document[key]
        if key in GROUPS:
            continue
        if key in ("d", "B") and str(value) == "inf":
            continue  # numerics=exact and real campaigns bring it unasked
        # A table counts by its file, which may be a DataFrame and so cannot be compared.
        is_changed = _is_in_use(value) if key in TABLES else value != default
        if is_changed:
            changed.add(key)
    return changed


def _is_in_use(table: object) -> bool:
    """Whether a table's section has a file or, as a capacity may, one number in place of it."""
    if not isinstance(table, Mapping):
        return False
    return table["file"] is not None or table.get("daily") is not None


def _plan_table(strategy: Mapping[str, Any]) -> DosesKeys:
    """The table that strategy=from_file scores. For any other strategy it has no file."""
    if strategy.get("_target_") != load_preset("strategy", "from_file")["_target_"]:
        return DosesKeys()
    keys = {key: value for key, value in strategy.items() if key not in presets.NOT_ARGUMENTS}
    table = DosesKeys.checked(keys, "strategy")
    if not table:
        raise InputError("strategy=from_file needs a plan to score. Add strategy.file=plan.csv.")
    return table


def _refuse_replaced_keys(config: Config) -> None:
    for table, key in KEY_REPLACED_BY.items():
        if not getattr(config, table):
            continue
        if key == "country" and config.epidemic:
            continue  # it still lends its contacts and its finer ages
        is_other_option = key in DEFAULT_CHOICES and config.choice(key) != DEFAULT_CHOICES[key]
        # An option that a study's preset brings is not the user's choice.
        if key in config.asked or (is_other_option and not config.study):
            raise InputError(f"{table}.file replaces {key}, and both were given. Leave one out.")
    if config.plan and (config.supply or config.V is not None):
        key = "supply.file" if config.supply else "V"
        raise InputError(f"strategy.file replaces {key}, and both were given. Leave {key} out.")


def _refuse_contradictions(config: Config) -> None:
    if config.ship_on and config.ship_every != 1:
        raise InputError("ship_on replaces ship_every, and both were given. Leave one out.")
    if config.second_doses == "reserved" and config.reserve_days not in (None, math.inf):
        raise InputError(
            "second_doses=reserved means reserve_days=inf, and "
            f"reserve_days={config.reserve_days:g} was given too. Leave one out."
        )
    if config.contacts and not config.epidemic:
        raise InputError("contacts.file is for an epidemic. Add epidemic=covid19.")
    if config.observed and not config.epidemic:
        raise InputError("observed.file is for an epidemic. Add epidemic=covid19.")
    if config.contacts and config.epidemic and config.epidemic.contacts:
        raise InputError(
            "contacts.file replaces epidemic.contacts, and both were given. Leave one out."
        )
    if config.given_by_vaccine and not config.given:
        raise InputError(
            "given_by_vaccine.file does not say who was dosed. Add given.file, with doses by age."
        )
    if config.given_by_vaccine and not config.vaccines:
        raise InputError(
            "given_by_vaccine.file names products, and the run has none. Add them, as in "
            "vaccines=covid19_2021."
        )
