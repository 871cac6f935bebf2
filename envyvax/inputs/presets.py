"""The YAML files under conf/, for callers that do not go through Hydra."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from envyvax.model.errors import InputError
from envyvax.text import suggestion

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds conf/ inside the package; a checkout holds it alongside.
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf/config.yaml").exists() else _PACKAGE.parent / "conf"


@functools.cache
def preset_names(group: str) -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (CONF / group).glob("*.yaml")))


@functools.cache
def load_preset(group: str, name: str) -> Mapping[str, Any]:
    return {key: value for key, value in _document(group, name).items() if key != "defaults"}


def brought_by(group: str, name: str) -> dict[str, str]:
    """The options that a preset chooses for other groups, as utility=epidemic does a disease."""
    entries = [entry for entry in _document(group, name).get("defaults", ()) if entry != "_self_"]
    return {
        key.removeprefix("override /").partition("@")[0]: option
        for entry in entries
        for key, option in entry.items()
    }


@functools.cache
def _document(group: str, name: str) -> Any:
    if name not in preset_names(group):
        raise InputError(f"{group}={name} is not known. {suggestion(name, preset_names(group))}")
    text = (CONF / group / f"{name}.yaml").read_text(encoding="utf-8")
    return yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
