"""Compose configs with Hydra, and put its errors into one short message.

`hydra.main` writes a folder before the program sees its config, and prints its own errors. So this
drives the object behind it, which is why the dependency is held to Hydra 1.3.
"""

import argparse
import contextlib
import re
import secrets
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import yaml
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from envyvax.config.compose import TABLES, default_config, from_composed
from envyvax.config.presets import GROUPS
from envyvax.config.schema import Config
from envyvax.config.stored import with_stored_rules
from envyvax.inputs.presets import CONF, load_preset
from envyvax.model.errors import InputError
from envyvax.report import resolved_config
from envyvax.runner.hydra.overrides import tidy_override
from envyvax.text import suggestion


class Session:
    """Hydra, set up for one command line."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        if arguments.config_path:
            raise InputError("--config-path would hide envyvax's own configs. Use --config-dir.")
        self.config_name: str = arguments.config_name or "config"
        self.config_dir = Path(arguments.config_dir or ".").expanduser().resolve()
        search_path = create_config_search_path(str(CONF))
        if arguments.config_dir:
            if not self.config_dir.is_dir():
                raise InputError(f"--config-dir {arguments.config_dir} is not a folder. Check it.")
            own = f"file://{self.config_dir}"
            search_path.prepend("command-line", own, SearchPathQuery(provider="schema"))
            _refuse_hidden_options(self.config_dir)
        make_importable(self.config_dir)

        version.setbase("1.3")
        GlobalHydra.instance().clear()
        self.hydra = Hydra.create_main_hydra2("envyvax", search_path)
        folder = str(self.config_dir)
        OmegaConf.register_new_resolver("config_dir", lambda: folder, replace=True)
        OmegaConf.register_new_resolver("unique_suffix", lambda: secrets.token_hex(3), replace=True)
        overrides = [self.tidy(override, arguments.multirun) for override in arguments.overrides]
        self._is_stored = Path(self.config_name).stem == Path(resolved_config.NAME).stem
        if self._is_stored:
            for group in {*GROUPS, "numerics"}.intersection(overridden_keys(overrides)):
                raise InputError(f"A stored run's {group} cannot be changed. Start a new run.")
        self.swept = self._swept(overrides)
        self.overrides = self.for_any_option(overrides)

    def tidy(self, override: str, multirun: bool) -> str:
        return tidy_override(override, self.hydra.config_loader.get_group_options, multirun)

    def for_any_option(self, overrides: Sequence[str]) -> list[str]:
        """Let a key within a swept group be set, whether or not each option has it."""
        within = tuple(f"{group}." for group in self._swept(overrides) if group in GROUPS)
        return [f"++{o}" if o.startswith(within) else o for o in overrides]

    def parse(self, overrides: Sequence[str]) -> list[Override]:
        return OverridesParser.create(self.hydra.config_loader).parse_overrides(list(overrides))

    def compose(self, overrides: Sequence[str], mode: RunMode) -> DictConfig:
        with plain_errors():
            return self.hydra.compose_config(self.config_name, list(overrides), mode)

    def inherited_keys(self, config: DictConfig) -> set[str]:
        """A sweep's stored job may hold keys that were meant for another of its strategies."""
        keys = config.get("strategy") if self._is_stored else None
        return {f"strategy.{key}" for key in keys or ()} - set(overridden_keys(self.overrides))

    def _swept(self, overrides: Sequence[str]) -> list[str]:
        return [o.key_or_group for o in self.parse(overrides) if o.is_sweep_override()]


def make_importable(config_dir: Path) -> None:
    """A user's strategy may live beside their YAML, or in the current folder."""
    sys.path += [path for path in (str(config_dir), str(Path.cwd())) if path not in sys.path]


def settings_from(config: DictConfig, hydra_config: Any) -> Config:
    composed, overridden = resolved(config), overridden_keys(hydra_config.overrides.task)
    is_default = composed.get("d") == default_config()["d"] and "d" not in overridden
    if is_default and not _a_file_sets_d(hydra_config):
        composed["d"] = None
    choices = cast(Mapping[str, str | None], hydra_config.runtime.choices)
    return from_composed(with_stored_rules(composed, choices), choices, overridden)


def resolved(config: DictConfig) -> dict[str, Any]:
    """Plain values for every key but Hydra's own."""
    with plain_errors():
        return {
            str(key): OmegaConf.to_container(node, resolve=True, throw_on_missing=True)
            if OmegaConf.is_config(node := config[key])
            else node
            for key in config
            if key != "hydra"
        }


def overridden_keys(overrides: Sequence[str]) -> list[str]:
    return [override.partition("=")[0].lstrip("+~") for override in overrides]


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except yaml.YAMLError as error:
        raise InputError(
            f"A YAML file cannot be read: {_one_line(error)}. Mend it there."
        ) from None
    except UnicodeDecodeError:
        raise InputError("A YAML file is not in UTF-8. Save it again in that encoding.") from None
    except (HydraException, OmegaConfBaseException) as error:
        if match := re.match(r"Could not override '([^']+)'\.\nTo append", str(error)):
            raise InputError(_unknown_key(match[1])) from None
        cause = error.__cause__ if isinstance(error.__cause__, OmegaConfBaseException) else ""
        texts = [str(part).strip().partition("\n")[0] for part in (error, cause)]
        where = f" at {key}" if (key := getattr(cause or error, "full_key", None)) else ""
        problem = ": ".join(filter(None, texts)).rstrip(".")
        raise InputError(f"The config cannot be composed{where}: {problem}. See --help.") from None


def _a_file_sets_d(hydra_config: Any) -> bool:
    """Composing forgets where a value came from, so the user's files are read again."""
    providers = {source.provider for source in hydra_config.runtime.config_sources}
    if providers <= {"hydra", "main", "schema"}:
        return False
    loader = cast(ConfigLoaderImpl, GlobalHydra.instance().config_loader())
    name, lines = hydra_config.job.config_name, hydra_config.overrides
    overrides, files = loader._parse_overrides_and_create_caching_repo(
        name, [*lines.hydra, *lines.task]
    )
    return any(
        "d" in cast(Any, files.load_config(part.config_path)).config
        for part in create_defaults_list(files, name, overrides, True, False).defaults
        if not part.package and part.config_path and part.config_path != "numerics/default"
    )


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split())


def _unknown_key(key: str) -> str:
    defaults, section = default_config(), key.partition(".")[0]
    if section == "vaccines":
        return (
            f"{key} is not in the chosen vaccines. Write +{key} to add it, "
            "if it is spelt as vaccines.products.NAME.KEY. --cfg job shows the keys."
        )
    if section in ("hydra", *GROUPS):
        offered = {
            path.stem: [f"{section}.{name}" for name in load_preset(section, path.stem)]
            for path in sorted((CONF / section).glob("*.yaml"))
            if section in ("strategy", "epidemic")
        }
        for option, keys in offered.items():
            if key in keys and isinstance(load_preset(section, option)[key.split(".")[1]], dict):
                return (
                    f"{key} is a table of a chosen {section}, whose bands stay. To give others, "
                    f'remove it first: "~{key}" "+{key}={{0-64:0.1,65+:0.2}}".'
                )
            if key in keys:
                return f"{key} belongs to {section}={option}. Add that, or leave it out."
        known = [name for keys in offered.values() for name in keys if "_target_" not in name]
        remedy = suggestion(key, known) if known else "Add --cfg job to see the keys that are."
        return f"{key} is not a key of the chosen {section}. {remedy}"
    known = ["numerics", *(key for key in defaults if key not in TABLES)]
    known += [f"{table}.{name}" for table in TABLES for name in defaults[table]]
    if key in load_preset("epidemic", "covid19"):
        return f"{key} is a key of an epidemic. Give epidemic=covid19 and epidemic.{key}."
    return f"{key} is not a known key. {suggestion(key, known)}"


def _refuse_hidden_options(config_dir: Path) -> None:
    """Hydra takes the bundled file where two have one name, and would say nothing."""
    for group in GROUPS:
        for own in (config_dir / group).glob("*.yaml"):
            bundled = CONF / group / own.name
            if bundled.exists() and bundled.read_bytes() != own.read_bytes():
                raise InputError(f"{own} is hidden by the bundled {group} of that name. Rename it.")
