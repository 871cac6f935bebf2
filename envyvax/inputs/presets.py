"""The YAML files under conf/, for callers that do not go through Hydra."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from envyvax.model.errors import InputError, suggestion

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds conf/ inside the package; a checkout holds it alongside.
CONF = _PACKAGE / "conf" if (_PACKAGE / "conf/config.yaml").exists() else _PACKAGE.parent / "conf"


@functools.cache
def preset_names(group: str) -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (CONF / group).glob("*.yaml")))


@functools.cache
def load_preset(group: str, name: str) -> Mapping[str, Any]:
    if name not in preset_names(group):
        raise InputError(f"{group}={name} is not known. {suggestion(name, preset_names(group))}")
    text = (CONF / group / f"{name}.yaml").read_text(encoding="utf-8")
    preset = yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return {key: value for key, value in preset.items() if key != "defaults"}
