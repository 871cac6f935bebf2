"""Expand a sweep's overrides into its jobs, once, so that labels and jobs cannot disagree."""

import itertools
import math
from typing import Any, NamedTuple

from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.types import Override, ValueType
from omegaconf import DictConfig, OmegaConf, open_dict

from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.runner.hydra.composition import Session, plain_errors

MAX_JOBS = 100_000
# glob() takes these strategies only with their own keys. One needs a file, one brings an epidemic,
# and nash would add jobs to the sweeps that users already run.
NEEDS = {"from_file": "strategy.file", "optimal": "strategy.goals", "nash": "strategy.weights"}


class Choice(NamedTuple):
    """One key's value in one job, and the override that sets it."""

    key: str
    override: str
    value: Any
    is_swept: bool


def jobs_of(session: Session, master: DictConfig) -> list[tuple[Choice, ...]]:
    """Every combination, from `hydra.sweeper.params` and then the command line, which wins."""
    sweeper = master.hydra.sweeper
    if not sweeper._target_.endswith(".BasicSweeper"):
        raise InputError("Only Hydra's basic sweeper is supported. Leave hydra/sweeper out.")
    with plain_errors():
        presets = [session.tidy(f"{k}={v}", True) for k, v in (sweeper.params or {}).items()]
        parsed = session.parse(session.for_any_option([*presets, *session.overrides]))
        for override in parsed[: len(presets)]:
            if override.is_hydra_override():
                raise InputError("hydra.sweeper.params cannot set Hydra's own keys. Move them out.")
        last = {o.key_or_group: o for o in parsed if not o.is_hydra_override()}
        axes = [_axis(session, override, set(last)) for override in last.values()]
    if (total := math.prod(map(len, axes))) > MAX_JOBS:
        raise InputError(f"The sweep has {total:,} jobs, and the limit is {MAX_JOBS:,}. Split it.")
    return list(itertools.product(*axes))


def compose_job(
    session: Session, master: DictConfig, job: tuple[Choice, ...], number: int
) -> DictConfig:
    """The job's config, as its launcher will compose it."""
    with plain_errors():
        overrides = [choice.override for choice in job]
        config = session.hydra.config_loader.load_sweep_config(master, overrides)
        if config.hydra.sweeper.get("params") != master.hydra.sweeper.params:
            swept = " ".join(choice.override for choice in job if choice.is_swept)
            raise InputError(f"{swept or ' '.join(overrides)} is a sweep itself. Run it alone.")
    with open_dict(config):
        config.hydra.job.id = config.hydra.job.num = number
    HydraConfig.instance().set_config(config)
    return config


def subfolder_of(job: DictConfig) -> str:
    with plain_errors():
        return str(OmegaConf.select(job, "hydra.sweep.subdir", throw_on_missing=True))


def _is_given(key: str, given: set[str]) -> bool:
    """Whether an override sets this key, or one within it."""
    return any(other == key or other.startswith(f"{key}.") for other in given)


def _axis(session: Session, override: Override, given: set[str]) -> list[Choice]:
    key = override.key_or_group
    if override.is_delete():
        return [Choice(key, str(override.input_line), None, False)]
    texts = [text for (text,) in BasicSweeper.split_arguments([override], None)[0]]
    if key == "strategy" and override.value_type == ValueType.GLOB_CHOICE_SWEEP:
        unfit = [name for name, need in NEEDS.items() if not _is_given(need, given)]
        fit = [text for text in texts if text.partition("=")[2] not in unfit]
        for name in (text.partition("=")[2] for text in texts if fit and text not in fit):
            warn(f"glob() left out strategy={name}. Give {NEEDS[name]} to include it.")
        texts = fit or texts
    if not texts:
        raise InputError(f"The sweep over {key} matches nothing. Check its pattern or range.")
    if len(texts) > MAX_JOBS:
        raise InputError(f"{key} has {len(texts):,} values, and the limit is {MAX_JOBS:,} jobs.")
    values = (parsed.value() for parsed in session.parse(texts))
    return [Choice(key, *pair, len(texts) > 1) for pair in zip(texts, values, strict=True)]
