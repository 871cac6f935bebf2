"""Hydra's config loader, but one that reads each file once, and takes any name as a key.

A sweep composes a config for each of its jobs. Since no file is read twice, an edit made meanwhile
cannot set some jobs apart from the rest.
"""

import pickle
from typing import Any, Self, cast

from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_repository import ConfigRepository
from hydra._internal.defaults_list import create_defaults_list
from hydra.core.config_search_path import ConfigSearchPath
from hydra.plugins.config_source import ConfigResult
from omegaconf import DictConfig, open_dict

from envyvax.basics.errors import InputError
from envyvax.runner.hydra.names import DISGUISE, restore_keys


class Loader(ConfigLoaderImpl):
    def __init__(self, search_path: ConfigSearchPath) -> None:
        super().__init__(search_path)
        self.repository = _ReadOnceRepository(search_path)

    def load_configuration(
        self, config_name: str | None, overrides: list[str], *arguments: Any, **options: Any
    ) -> DictConfig:
        try:
            config = super().load_configuration(config_name, overrides, *arguments, **options)
        except KeyError as error:  # from os.environ: Hydra wraps those of a config
            raise InputError(
                f"hydra.job.env_copy names {error.args[0]}, which is not set. "
                "Set it, or leave it out."
            ) from None
        if any(DISGUISE.search(override) for override in overrides):
            restore_keys(config)
        # A copied value would be written to .hydra/. No job needs these, since no job records.
        for variable in config.hydra.job.env_copy:
            if variable.startswith("MLFLOW_TRACKING_"):
                with open_dict(config.hydra.job.env_set):
                    config.hydra.job.env_set.pop(variable, None)
        return config

    def keys_chosen(self, config_name: str, overrides: list[str]) -> set[str]:
        """The top-level keys and groups that a file sets, other than the bundled defaults.

        A composed config no longer knows where each of its values came from.
        """
        parsed, files = self._parse_overrides_and_create_caching_repo(config_name, overrides)
        defaults = create_defaults_list(files, config_name, parsed, True, False)
        chosen = set(defaults.overrides.override_choices)
        for part in defaults.defaults:
            if part.package and part.parent != "config":
                chosen.add(part.package)
            elif not part.package and part.config_path not in (None, "numerics/default"):
                loaded = files.load_config(str(part.config_path))
                chosen.update(map(str, loaded.config if loaded else ()))
        return chosen


class _SharedByCopies(dict[tuple[str, ...], bytes]):
    """Hydra copies its repository for each composition, and all copies must share what was read."""

    def __deepcopy__(self, _: object) -> Self:
        return self


class _ReadOnceRepository(ConfigRepository):
    def __init__(self, search_path: ConfigSearchPath) -> None:
        super().__init__(search_path)
        self._already_read = _SharedByCopies()

    def load_config(self, config_path: str) -> ConfigResult | None:
        # Hydra changes what it is given, so each caller gets a copy. Unpickling is the quickest.
        key = (config_path, *(source.full_path() for source in self.sources))
        if key not in self._already_read:
            self._already_read[key] = pickle.dumps(super().load_config(config_path))
        return cast(ConfigResult | None, pickle.loads(self._already_read[key]))
