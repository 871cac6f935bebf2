"""What a run's folder keeps so that the run can be repeated: its config and its tables."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from envyvax.model.scenario import TIDY_TABLE, InputRecord
from envyvax.report.tables import write_csv

NAME = "resolved_config.yaml"
HEADER = "# To repeat: python -m envyvax --config-dir THIS_FOLDER --config-name resolved_config\n"

_EXPONENT = re.compile(r"[-+]?[\d_.]+[eE][-+]?\d+")


def input_files(records: Sequence[InputRecord]) -> list[str]:
    """The paths, within a run's folder, that `write_inputs` writes."""
    tidy = [_tidy_path(record) for record in records if record.tidy is not None]
    return [NAME, *(record.stored_as for record in records), *tidy]


def write_inputs(config: Mapping[str, Any], records: Sequence[InputRecord], folder: Path) -> None:
    """Write a copy of each table, what was read from it, and the config that names the copies."""
    stored = escaped(config)
    for record in records:
        (folder / record.stored_as).parent.mkdir(parents=True)
        (folder / record.stored_as).write_bytes(record.data)
        if record.tidy is not None:
            write_csv(record.tidy, folder / _tidy_path(record))
        section, _, name = record.key.partition(".")
        stored[section][name or "file"] = "${config_dir:}/" + escaped(record.stored_as)
        stored[section] |= escaped(record.stored_keys)
    document = {"defaults": ["base", "_self_"]}
    document |= {key: value for key, value in stored.items() if value is not None}
    text = yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
    (folder / NAME).write_text(HEADER + text, encoding="utf-8")


def escaped(value: Any) -> Any:
    """A copy in which text that looks like an interpolation stays text."""
    if isinstance(value, Mapping):
        return {key: escaped(item) for key, item in value.items()}
    if isinstance(value, list):
        return [escaped(item) for item in value]
    return value.replace("${", "\\${") if isinstance(value, str) else value


def _tidy_path(record: InputRecord) -> str:
    return f"{record.stored_as.rpartition('/')[0]}/{TIDY_TABLE}"


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """Quotes a label such as 1E3, which PyYAML takes for text but Hydra for a number."""


_Dumper.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(rf"^{_EXPONENT.pattern}$"), list("-+0123456789.")
)
