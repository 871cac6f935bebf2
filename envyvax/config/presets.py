"""What a group's config is called, and how it differs from the bundled preset of that name.

A *group* is one of Hydra's folders under conf/, such as `utility`, and a *preset* is one of its
bundled files. A *document* is a whole config as plain data, with a section for each group.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from envyvax.basics.errors import InputError
from envyvax.config import dotted
from envyvax.inputs.presets import load_preset, preset_names

DEFAULT_CHOICES = {"country": "USA", "utility": "default", "strategy": "envy_free"}
GROUPS = (*DEFAULT_CHOICES, "epidemic", "vaccines", "study")
DATA_GROUPS = ("country", "utility")  # a preset of these is a table, which its name stands for
NOT_ARGUMENTS = ("name", "_target_")
DESCRIPTIVE_KEYS = (
    "name",
    "code",
    "aliases",
    "source",
    "caveat",
    "names",
)  # no result hangs on them
# Stored configs name classes where they were then.
MOVED = {
    "envyvax.runner.studies.frontier.Frontier": "envyvax.studies.frontier.study.Frontier",
    "envyvax.runner.studies.outcomes.Outcomes": "envyvax.studies.outcomes.study.Outcomes",
    "envyvax.runner.studies.paper.Paper": "envyvax.studies.paper.study.Paper",
    "envyvax.runner.studies.world.World": "envyvax.studies.world.study.World",
}


def naming_key(group: str) -> str:
    """The key of a group's section that says which option it is."""
    return "code" if group == "country" else "name"


def bundled(group: str, name: object) -> Mapping[str, Any] | None:
    """The keys of the preset of this name, or None if there is none."""
    if name not in preset_names(group):
        return None
    preset = load_preset(group, str(name))
    if group == "study" and "study" in preset:  # such a file sets top-level keys too
        preset = preset["study"]
    return preset


def named(group: str, section: object, choice: str | None) -> dict[str, Any]:
    """A group's section, with the name that labels its results.

    `choice` is the option that Hydra took. It is None for a stored config, which has its name.
    """
    if not isinstance(section, Mapping):
        raise InputError(
            f"{group}: {section} does not choose a {group}. In a YAML file, write "
            f"`- override {group}: {section}` under `defaults`."
        )
    keys = {naming_key(group): choice or DEFAULT_CHOICES.get(group, "custom"), **section}
    if group in ("strategy", "study"):
        if choice and keys["name"] != choice:
            raise InputError(f"{group}.name is only a label. Choose with {group}={keys['name']}.")
        target = str(keys.get("_target_"))
        keys["_target_"] = MOVED.get(target, target)
        keys["name"] = _name_of_class(group, keys["name"], keys["_target_"])
    return keys


def with_true_name(country: Mapping[str, Any]) -> Mapping[str, Any]:
    """The same people are the same country, whatever its `name` has been set to."""
    preset = bundled("country", country["code"])
    if preset and not _group_changes("country", country, preset):
        return {**country, "name": preset["name"]}
    return country


def _name_of_class(group: str, name: str, target: str) -> str:
    """A bundled name belongs to one class, so another `_target_` brings another name."""
    preset = bundled(group, name)
    if not preset or preset.get("_target_", target) == target:
        return name
    for other_name in preset_names(group):
        other = bundled(group, other_name)
        if other and other.get("_target_") == target:
            return other_name
    return target


def changes(document: Mapping[str, Any]) -> dict[str, object]:
    """By dotted key, every value of a group that its bundled preset does not have."""
    changed: dict[str, object] = {}
    for group in GROUPS:
        keys = document[group]
        if keys and (preset := bundled(group, keys[naming_key(group)])):
            changed |= _group_changes(group, keys, preset)
    return changed


def _group_changes(
    group: str, keys: Mapping[str, Any], preset: Mapping[str, Any]
) -> dict[str, object]:
    """A `file` is left out: it may be a DataFrame, and is recorded in any case. Nor is a layout."""
    left_out = (*DESCRIPTIVE_KEYS, "file", "layout", "guessed")
    compared = {key: value for key, value in keys.items() if key not in left_out}
    return dict(_differences(group, compared, preset))


def _differences(
    prefix: str, keys: Mapping[str, Any], preset: Mapping[str, Any]
) -> Iterator[tuple[str, object]]:
    """The changed values by dotted key. A table that has lost a row is given whole."""
    for key, value in keys.items():
        original = preset.get(key)
        if value == original:
            continue
        both_are_tables = isinstance(value, Mapping) and isinstance(original, Mapping)
        if both_are_tables and preset[key].keys() <= value.keys():
            yield from _differences(f"{prefix}.{key}", value, preset[key])
        else:
            yield f"{prefix}.{key}", value


def own_values(document: Mapping[str, Any]) -> dict[str, object]:
    """By dotted key, every value of the groups that are the user's own, and have no preset.

    A table of numbers by label is one value, since it may be long. A vaccine's keys are not.
    """
    own: dict[str, object] = {}
    for group in GROUPS:
        keys = document[group]
        if not keys or bundled(group, keys[naming_key(group)]):
            continue
        section = {key: value for key, value in keys.items() if key not in DESCRIPTIVE_KEYS}
        if group == "vaccines":
            own |= dotted.leaves(section, f"{group}.")
        else:
            own |= dotted.leaves(section, f"{group}.", keep_whole=_is_flat_table)
    return {key: value for key, value in own.items() if value is not None}


def _is_flat_table(table: Mapping[Any, Any]) -> bool:
    return not any(isinstance(value, Mapping) for value in table.values())
