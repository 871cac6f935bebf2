"""Expand a sweep's overrides into its jobs, once, so that labels and jobs cannot disagree.

Each override is an *axis* with one or more values, and a job takes one value from every axis. The
*master* config is the one that Hydra composes for the sweep as a whole.
"""

import itertools
import math
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple, cast

from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.override_parser.types import Override, ValueType
from omegaconf import DictConfig, OmegaConf, read_write

from envyvax.basics.errors import InputError
from envyvax.basics.notes import note
from envyvax.config.parameters import as_plain
from envyvax.report.resolved_config import escaped
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.errors import plain_errors
from envyvax.runner.hydra.launching import resolved_path, set_folder
from envyvax.runner.hydra.names import restored
from envyvax.runner.hydra.quoting import quoted
from envyvax.text import printable

MAX_JOBS = 100_000
# glob() takes these strategies only with their own keys. One needs a file, one brings an epidemic,
# and nash would add jobs to the sweeps that users already run.
KEY_THAT_GLOB_NEEDS = {
    "from_file": "strategy.file",
    "optimal": "strategy.goals",
    "nash": "strategy.weights",
}


class Choice(NamedTuple):
    """One key's value in one job, and the override that sets it."""

    key: str
    override: str
    value: Any
    is_swept: bool


class Order(NamedTuple):
    """One job: its config as Hydra composed it, its swept `values`, and its `folder`.

    `subdir` is that folder within the sweep's.
    """

    composed: DictConfig
    values: dict[str, object]
    folder: Path
    subdir: str

    @property
    def name(self) -> str:
        """For a job that did not get as far as having a proper one."""
        return restored(" ".join(self.composed.hydra.overrides.task))[:200]


def pin_sweep_folder(master: DictConfig) -> Path:
    """The sweep's folder, which every job then has too: its name may refer to a swept key."""
    folder = resolved_path(master, "hydra.sweep.dir")
    pinned = [f"hydra.sweep.dir={quoted(escaped(str(folder)))}", "hydra.mode=MULTIRUN"]
    with read_write(master.hydra):
        master.hydra.sweep.dir = escaped(str(folder))
        master.hydra.overrides.hydra.extend(pinned)
    return folder


def jobs_of(session: Session, master: DictConfig) -> list[tuple[Choice, ...]]:
    """Every combination, from `hydra.sweeper.params` and then the command line, which wins."""
    sweeper = master.hydra.sweeper
    if not sweeper._target_.endswith(".BasicSweeper"):
        raise InputError("Only Hydra's basic sweeper is supported. Leave hydra/sweeper out.")
    with plain_errors():
        params = sweeper.params or {}
        from_yaml = [session.tidy(f"{key}={value}", True) for key, value in params.items()]
        typed = OmegaConf.to_container(master.hydra.overrides.task)
        overrides = session.parse(session.for_any_option([*from_yaml, *cast(list[str], typed)]))
        if any(override.is_hydra_override() for override in overrides):
            raise InputError("hydra.sweeper.params cannot set Hydra's own keys. Move them out.")
        last_by_key = {override.key_or_group: override for override in overrides}
        axes = [_axis(session, override, last_by_key) for override in last_by_key.values()]
    total = math.prod(len(axis) for axis in axes)
    if total > MAX_JOBS:
        raise InputError(f"The sweep has {total:,} jobs, and the limit is {MAX_JOBS:,}. Split it.")
    return list(itertools.product(*axes))


def compose_job(
    session: Session, master: DictConfig, job: tuple[Choice, ...], number: int
) -> Order:
    overrides = [choice.override for choice in job]
    with plain_errors():
        config = session.hydra.config_loader.load_sweep_config(master, overrides)
    if set(config.hydra.sweeper.get("params") or ()) - set(master.hydra.sweeper.params or ()):
        swept = [choice.override for choice in job if choice.is_swept]
        raise InputError(f"{' '.join(swept or overrides)} is a sweep itself. Run it alone.")
    config.hydra.job.num = number
    values = {choice.key: _as_cell(choice.value) for choice in job if choice.is_swept}
    return order_for(config, values, number)


def order_for(config: DictConfig, values: dict[str, object], job_id: int | str) -> Order:
    """Give a job its id, which is its number until a cluster gives it another, and its folder."""
    with read_write(config.hydra):
        config.hydra.job.id = job_id
    subdir = resolved_path(config, "hydra.sweep.subdir")
    folder = Path(config.hydra.sweep.dir, subdir)
    set_folder(config, folder)
    return Order(config, values, folder.absolute(), subdir.as_posix())


def _as_cell(value: object) -> object:
    """A swept value as results.csv shows it: a number, or else text."""
    if value == "inf":
        return float("inf")
    if value in (None, []):
        return "none"
    if isinstance(value, int | float):
        return as_plain(value)
    return printable(restored(str(value)))


def _axis(session: Session, override: Override, given_keys: Collection[str]) -> list[Choice]:
    """The choices that one override offers."""
    key = restored(override.key_or_group)
    if override.is_delete():
        return [Choice(key, str(override.input_line), None, False)]
    lines = [line for (line,) in BasicSweeper.split_arguments([override], None)[0]]
    if key == "strategy" and override.value_type == ValueType.GLOB_CHOICE_SWEEP:
        lines = _strategies_that_glob_takes(lines, str(override.input_line), given_keys)
    if not lines:
        raise InputError(f"The sweep over {key} matches nothing. Check its pattern or range.")
    if len(lines) > MAX_JOBS:
        raise InputError(f"{key} has {len(lines):,} values, and the limit is {MAX_JOBS:,} jobs.")
    return [
        Choice(key, line, parsed.value(), is_swept=len(lines) > 1)
        for line, parsed in zip(lines, session.parse(lines), strict=True)
    ]


def _strategies_that_glob_takes(
    lines: list[str], glob: str, given_keys: Collection[str]
) -> list[str]:
    """Of the overrides that `glob` matched, those whose strategy has the key that it needs.

    If none has, they all stay, since the user can only have meant them.
    """
    taken, left_out = [], []
    for line in lines:
        name = line.partition("=")[2]
        needed = KEY_THAT_GLOB_NEEDS.get(name)
        is_named_nash = name == "nash" and name in glob  # it runs without its key
        if needed is None or _is_given(needed, given_keys) or is_named_nash:
            taken.append(line)
        else:
            left_out.append(f"glob() left out strategy={name}. Give {needed} to include it.")
    if not taken:
        return lines
    for text in left_out:
        note("strategy", text)
    return taken


def _is_given(key: str, given_keys: Collection[str]) -> bool:
    """Whether an override sets this key, or one within it."""
    return any(given == key or given.startswith(f"{key}.") for given in given_keys)
