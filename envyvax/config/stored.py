"""Tell which rules a config runs under, so that a stored run repeats with its own numbers.

Every resolved_config.yaml holds a `rules_version`, but for those from before there was one.
`model/rules.py` says what the versions are.
"""

from collections.abc import Mapping
from typing import Any

from envyvax.inputs.presets import load_preset
from envyvax.model.rules import FIRST_RULES

RULES_KEY = "rules_version"


def with_stored_rules(
    composed: Mapping[str, Any], choices: Mapping[str, str | None]
) -> dict[str, Any]:
    """The composed config, marked with the first rules if a run stored it under those.

    `choices` are the options that Hydra took for the groups.
    """
    if not _is_stored(composed, choices):
        return dict(composed)
    if RULES_KEY in composed and not _lacks_choice(composed["strategy"]):
        return dict(composed)
    return {**composed, RULES_KEY: FIRST_RULES}


def _is_stored(composed: Mapping[str, Any], choices: Mapping[str, str | None]) -> bool:
    """Told by the content, since the file may have been renamed.

    A stored run chooses no option. It spells each group out, with the label that the run gave it.
    """
    for group in ("country", "utility", "strategy"):
        if choices.get(group) or not isinstance(composed.get(group), Mapping):
            return False
    return "code" in composed["country"] and "name" in composed["utility"]


def _lacks_choice(strategy: Mapping[str, Any]) -> bool:
    """Whether this is the bundled envy_free without its key `choice`."""
    is_envy_free = strategy.get("_target_") == load_preset("strategy", "envy_free")["_target_"]
    has_own_name = strategy.get("name", "envy_free") != "envy_free"
    return is_envy_free and not has_own_name and "choice" not in strategy
