"""Compose configs with Hydra, and turn them into envyvax's own Config.

To *compose* is to merge the YAML files of the chosen options with the overrides. `hydra.main`
writes a folder before the program sees its config, and prints its own errors. So this drives the
object behind it, which is why the dependency is held to Hydra 1.3.
"""

import argparse
import secrets
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

from hydra import version
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.core.utils import setup_globals
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from envyvax.basics.errors import InputError
from envyvax.config.compose import default_config, from_composed
from envyvax.config.presets import GROUPS
from envyvax.config.schema import Config
from envyvax.config.stored import with_stored_rules
from envyvax.inputs.presets import CONF, load_preset, preset_names
from envyvax.report import resolved_config
from envyvax.runner.hydra.errors import plain_errors
from envyvax.runner.hydra.loader import Loader
from envyvax.runner.hydra.overrides import overridden_keys, tidy_override
from envyvax.text import listing


class Session:
    """Hydra, set up for one command line.

    `overrides` are those of the command line, in Hydra's grammar. `swept` are the keys among them
    that have several values.
    """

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

        set_up_process(self.config_dir)
        self.hydra = Hydra("envyvax", Loader(search_path))
        GlobalHydra.instance().clear()
        GlobalHydra.instance().initialize(self.hydra)

        overrides = [self.tidy(override, arguments.multirun) for override in arguments.overrides]
        self._repeats_stored_run = Path(self.config_name).stem == Path(resolved_config.NAME).stem
        if self._repeats_stored_run:
            _refuse_other_options(overrides)
        self.swept = self._swept_keys(overrides)
        self.overrides = self.for_any_option(overrides)

    def tidy(self, override: str, multirun: bool) -> str:
        """An override as it was typed, in Hydra's grammar."""
        return tidy_override(override, self.hydra.config_loader.get_group_options, multirun)

    def for_any_option(self, overrides: Sequence[str]) -> list[str]:
        """Let a key within a swept group be set, whether or not each option has it."""
        within = tuple(f"{key}." for key in self._swept_keys(overrides) if key in GROUPS)
        return [f"++{line}" if line.startswith(within) else line for line in overrides]

    def parse(self, overrides: Sequence[str]) -> list[Override]:
        return OverridesParser.create(self.hydra.config_loader).parse_overrides(list(overrides))

    def compose(self, overrides: Sequence[str], mode: RunMode) -> DictConfig:
        with plain_errors():
            return self.hydra.compose_config(self.config_name, list(overrides), mode)

    def inherited_keys(self, config: DictConfig) -> set[str]:
        """The strategy's keys that come from a stored run, and not from this command line.

        A sweep's stored job may hold some that were meant for another of its strategies.
        """
        if not self._repeats_stored_run:
            return set()
        stored = {f"strategy.{key}" for key in config.get("strategy") or ()}
        return stored - set(overridden_keys(self.overrides))

    def _swept_keys(self, overrides: Sequence[str]) -> list[str]:
        parsed = zip(overridden_keys(overrides), self.parse(overrides), strict=True)
        return [key for key, override in parsed if override.is_sweep_override()]


class Settings(NamedTuple):
    """A composed config as plain values, which depend on no file and no environment variable.

    `options` are those taken for the config groups, and `overridden` the keys set by hand.
    """

    values: dict[str, Any]
    options: dict[str, str | None]
    overridden: list[str]

    def checked(self) -> Config:
        """The Config of these values, or InputError."""
        epidemic = self.values.get("epidemic")
        if isinstance(epidemic, dict) and list(epidemic) == ["contact_level"]:  # an open key
            raise InputError("epidemic.contact_level is for an epidemic. Add epidemic=covid19.")
        values = with_stored_rules(self.values, self.options)
        return from_composed(values, self.options, self.overridden)


def set_up_process(config_dir: Path) -> None:
    """Ready this process for Hydra's configs. A worker of a sweep needs it too."""
    version.setbase("1.3")
    setup_globals()
    OmegaConf.register_new_resolver("config_dir", lambda: str(config_dir), replace=True)
    OmegaConf.register_new_resolver(
        "unique_suffix", lambda: secrets.token_hex(3), replace=True, use_cache=True
    )
    # A user's strategy may live beside their YAML, or in the current folder.
    for path in str(config_dir), str(Path.cwd()):
        if path not in sys.path:
            sys.path.append(path)


def plain_settings(config: DictConfig) -> Settings:
    """Resolve every key of `config` but Hydra's own."""
    values, hydra_config = {}, config.hydra
    with plain_errors():
        for key in config:
            if key == "hydra":
                continue
            value = config[key]
            if OmegaConf.is_config(value):
                value = OmegaConf.to_container(value, resolve=True, throw_on_missing=True)
            values[str(key)] = value
    overridden = overridden_keys(hydra_config.overrides.task)
    _honour_chosen_groups(values, hydra_config)
    if "strategy" in overridden:
        values["strategy"] = _without_others_keys(values["strategy"], hydra_config, overridden)
    # If nobody chose d, a real campaign divides exactly. If nobody chose the country, it is noted.
    for key in {"d", "country"}.difference(overridden, _chosen_in_files(hydra_config)):
        if values.get(key) == default_config()[key]:
            del values[key]
    return Settings(values, dict(hydra_config.runtime.choices), overridden)


def _honour_chosen_groups(values: dict[str, Any], hydra_config: Any) -> None:
    """Make the command line's choice of a group hold against a YAML file that spells it out.

    Hydra merges the file's keys over the option, even over `null`. The run would then have the
    file's vaccines under the option's label.
    """
    typed = list(hydra_config.overrides.task)
    for group in "epidemic", "vaccines":
        if f"{group}=[]" in typed or f"~{group}" in typed:  # `null` has become [] for Hydra
            values[group] = None
    chosen, vaccines = hydra_config.runtime.choices.get("vaccines"), values.get("vaccines")
    if f"vaccines={chosen}" not in typed or chosen not in preset_names("vaccines"):
        return
    if isinstance(vaccines, dict) and vaccines.get("name", chosen) != chosen:
        own = set(vaccines.get("products") or ()) - set(load_preset("vaccines", chosen)["products"])
        if own:
            raise InputError(
                f"vaccines={chosen} would be mixed with the vaccines of your YAML file "
                f"({listing(sorted(own))}). Leave one out, or move those to a file of their own, "
                "vaccines/NAME.yaml, and choose them with vaccines=NAME."
            )


def _without_others_keys(keys: Any, hydra_config: Any, overridden: Sequence[str]) -> Any:
    """The section of a strategy that was chosen on the command line.

    A YAML file may hold keys for the strategy that it would have run, such as nash's weights. Those
    give way. A plan's `file` does not, since it also sets the batches.
    """
    chosen = hydra_config.runtime.choices.get("strategy")
    names = preset_names("strategy")
    if chosen not in names or not isinstance(keys, dict):
        return keys
    of_others = {
        key for name in names if name != "from_file" for key in load_preset("strategy", name)
    }
    typed = {key.split(".")[1] for key in overridden if key.startswith("strategy.")}
    idle = of_others - load_preset("strategy", chosen).keys() - typed
    return {key: value for key, value in keys.items() if key not in idle}


def _chosen_in_files(hydra_config: Any) -> set[str]:
    providers = {source.provider for source in hydra_config.runtime.config_sources}
    if providers <= {"hydra", "main", "schema"}:  # the user has no files
        return set()
    loader = cast(Loader, GlobalHydra.instance().config_loader())
    overrides = [*hydra_config.overrides.hydra, *hydra_config.overrides.task]
    return loader.keys_chosen(hydra_config.job.config_name, overrides)


def _refuse_other_options(overrides: Sequence[str]) -> None:
    """A stored config holds its options' values, which another option would not replace."""
    for key in overridden_keys(overrides):
        if key in GROUPS or key == "numerics":
            raise InputError(f"A stored run's {key} cannot be changed. Start a new run.")


def _refuse_hidden_options(config_dir: Path) -> None:
    """Hydra takes the bundled file where two have one name, and would say nothing."""
    for group in GROUPS:
        for own in (config_dir / group).glob("*.yaml"):
            bundled = CONF / group / own.name
            if bundled.exists() and bundled.read_bytes() != own.read_bytes():
                raise InputError(f"{own} is hidden by the bundled {group} of that name. Rename it.")
