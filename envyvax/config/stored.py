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

    `choices` are the options that Hydra took for the groups. A stored run is told by its content,
    since its file may have been renamed: it chooses no option, and spells each out with its label.
    """
    strategy, country = composed.get("strategy"), composed.get("country")
    if choices.get("strategy") or choices.get("country"):
        return dict(composed)
    if not (isinstance(strategy, Mapping) and isinstance(country, Mapping)):
        return dict(composed)
    is_stored = "name" in strategy and "code" in country
    is_envy_free = strategy.get("_target_") == load_preset("strategy", "envy_free")["_target_"]
    lacks_choice = is_envy_free and strategy.get("name") == "envy_free" and "choice" not in strategy
    if is_stored and (RULES_KEY not in composed or lacks_choice):
        return {**composed, RULES_KEY: FIRST_RULES}
    return dict(composed)
