"""The YAML files under conf/, for callers that do not go through Hydra."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from envyvax.basics.errors import InputError
from envyvax.text import suggestion

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds conf/ inside the package; a checkout holds it alongside.
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf/config.yaml").exists() else _PACKAGE.parent / "conf"


@functools.cache
def preset_names(group: str) -> tuple[str, ...]:
    """The bundled options of a group, in alphabetical order."""
    return tuple(sorted(path.stem for path in (CONF / group).glob("*.yaml")))


@functools.cache
def load_preset(group: str, name: str) -> Mapping[str, Any]:
    """The keys of conf/GROUP/NAME.yaml. They are shared, so a caller must copy them to edit."""
    return {key: value for key, value in _document(group, name).items() if key != "defaults"}


def brought_by(group: str, name: str) -> dict[str, str]:
    """The options that a preset chooses for other groups, as utility=epidemic does a disease."""
    options = {}
    for entry in _document(group, name).get("defaults", ()):
        if entry == "_self_":
            continue
        for key, option in entry.items():  # a key such as "override /epidemic@_global_.epidemic"
            other_group = key.removeprefix("override /").partition("@")[0]
            options[other_group] = option
    return options


@functools.cache
def _document(group: str, name: str) -> Any:
    if name not in preset_names(group):
        raise InputError(f"{group}={name} is not known. {suggestion(name, preset_names(group))}")
    text = (CONF / group / f"{name}.yaml").read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
