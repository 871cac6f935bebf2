"""The life of a Hydra job, in Hydra's own steps and order:

    1. the callbacks hear that a run or a sweep starts, and may change its config
    2. a job's folder is named
    3. Hydra's `run_job` sets up logging, saves `.hydra/`, sets `hydra.job.env_set`, and calls the
       task between the callbacks. The task resolves its keys only then.

Two things are ours. A job is checked before step 3, so that a refusal writes nothing. And Hydra's
files stay with their results: a rerun that fails does not replace them.
"""

import contextlib
import copy
import functools
import os
import pickle
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import cast

import cloudpickle
from hydra._internal.callbacks import Callbacks as Callbacks
from hydra.core import utils
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.core.singleton import Singleton
from hydra.core.utils import JobStatus, _save_config, configure_log, env_override
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig, OmegaConf, read_write

from envyvax.basics.errors import InputError
from envyvax.process import interrupts
from envyvax.report.folder import MULTIRUN, SUMMARY
from envyvax.runner.hydra.composition import Settings, plain_settings, set_up_process
from envyvax.runner.hydra.errors import plain_errors

BASIC = "hydra._internal.core_plugins.basic_launcher.BasicLauncher"


def announce(config: DictConfig) -> Callbacks:
    """Make a command's callbacks, and tell them that its run or its sweep starts."""
    configure_log(config.hydra.hydra_logging, config.hydra.verbose)
    with plain_errors():
        callbacks = Callbacks(config)
    is_single = config.hydra.mode == RunMode.RUN
    tell = callbacks.on_run_start if is_single else callbacks.on_multirun_start
    tell(config=config, config_name=config.hydra.job.config_name)
    return callbacks


def resolved_path(config: DictConfig, key: str) -> Path:
    """The path that a key such as `hydra.run.dir` names. It may refer to Hydra's other keys."""
    HydraConfig.instance().set_config(config)
    with plain_errors():
        return Path(os.path.normpath(str(OmegaConf.select(config, key, throw_on_missing=True))))


def set_folder(config: DictConfig, folder: Path) -> None:
    """Give a job its folder, before its keys are resolved: they may refer to it."""
    if config.hydra.job.chdir:
        raise InputError("hydra.job.chdir would lose your relative paths. Leave it out.")
    if "${" in str(folder.absolute()):
        raise InputError(f"Hydra cannot write to {folder.absolute()}. Choose a path without ${{.")
    with read_write(config.hydra):
        config.hydra.runtime.output_dir = os.path.normpath(folder.absolute())


@contextlib.contextmanager
def rehearsing(config: DictConfig) -> Iterator[Settings]:
    """Yields the settings that a job will have, and holds its environment. Nothing is written."""
    HydraConfig.instance().set_config(config)
    with plain_errors():
        environment = dict(config.hydra.job.env_set)
    with env_override(environment):
        yield plain_settings(config)


@contextlib.contextmanager
def multirun(master: DictConfig, folder: Path, callbacks: Callbacks) -> Iterator[None]:
    """Hold a sweep's jobs and its summary: write multirun.yaml, and tell the callbacks the end."""
    files = _KeptWithResults(folder)
    files.save(master, MULTIRUN, folder)
    try:
        yield
    finally:
        files.write_if_due()
    callbacks.on_multirun_end(config=master, config_name=master.hydra.job.config_name)


def run_job(config: DictConfig, callbacks: Callbacks, task: Callable[[Settings], object]) -> None:
    """Have Hydra run `task` as the job of `config`, in the folder that was set.

    The task's error is raised once the callbacks have heard of it.
    """
    files = _KeptWithResults(Path(config.hydra.runtime.output_dir))
    # Hydra's own copy lacks keys such as ${hydra.job.num}. Unpickling is the quickest way to one.
    whole = pickle.loads(pickle.dumps(config))

    def resolve_and_run(_: DictConfig) -> object:
        try:
            return task(plain_settings(whole))
        finally:
            files.write_if_due()

    context = HydraContext(GlobalHydra.instance().config_loader(), callbacks)
    utils._save_config = files.save  # Hydra has no other way to put off saving its files
    try:
        with plain_errors():
            job = utils.run_job(resolve_and_run, config, "hydra.runtime.output_dir", None, context)
    finally:
        utils._save_config = _save_config
    if config.hydra.mode == RunMode.RUN:
        callbacks.on_run_end(
            config=config, config_name=config.hydra.job.config_name, job_return=job
        )
    if job.status == JobStatus.FAILED:
        raise job._return_value  # Hydra's `return_value` would also print a line of its own


def rewrite_hydra_files(config: DictConfig) -> None:
    """For a job that did not finish, once the earlier results in its folder have been removed."""
    with contextlib.suppress(Exception):  # what stopped the job, and is already reported
        run_job(config, Callbacks(), lambda _: None)


def set_up_for_jobs(
    master: DictConfig, callbacks: Callbacks, config_dir: Path
) -> Callable[[], Callbacks]:
    """A function that readies a process for a sweep's jobs, and returns their callbacks.

    To another process it carries what Hydra's own launchers send: copies of the callbacks, of the
    resolvers and of Hydra's state.
    """
    if master.hydra.launcher._target_ == BASIC:
        return lambda: callbacks
    try:
        pickled = cloudpickle.dumps((callbacks, Singleton.get_state()))
        pickle.loads(pickled)  # what cannot be read back is refused now too
    except Exception as error:
        raise InputError(
            f"A callback or a resolver cannot be sent to the jobs: {error}. "
            "Make that object in on_job_start, or leave hydra/launcher out."
        ) from None
    return functools.partial(_unpack, zlib.compress(pickled), config_dir)


@functools.cache
def _unpack(packed: bytes, config_dir: Path) -> Callbacks:
    set_up_process(config_dir)  # first, since a callback's module may lie in that folder
    callbacks, state = pickle.loads(zlib.decompress(packed))
    Singleton.set_state(state)
    return cast(Callbacks, callbacks)


def launch_with_plugin(
    master: DictConfig,
    jobs: Sequence[Sequence[str]],
    first_number: int,
    run: Callable[[int], object],
) -> None:
    """Have the launcher plugin that `master` names call `run` with the number of each job.

    `jobs` are the jobs' overrides. The plugin composes configs from them, which only carry the
    number: `run` is itself a whole Hydra job, so the plugin gets no callbacks and writes no files.
    """
    master = copy.deepcopy(master)
    with read_write(master.hydra):
        master.hydra.overrides.hydra.append("hydra.output_subdir=null")
    context = HydraContext(GlobalHydra.instance().config_loader(), Callbacks())
    with plain_errors():
        launcher = Plugins.instance().instantiate_launcher(
            context, lambda _: run(HydraConfig.get().job.num), master
        )
        launcher.launch(jobs, initial_job_idx=first_number)


class _KeptWithResults:
    """Saves Hydra's files at once or, if `folder` holds results, when those have been replaced."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._earlier = _identity_of_results(folder)
        self._waiting: list[tuple[DictConfig, str, Path]] = []

    def save(self, cfg: DictConfig, filename: str, output_dir: Path) -> None:
        self._waiting.append((cfg, filename, output_dir))
        self.write_if_due()

    def write_if_due(self) -> None:
        if self._earlier is None or _identity_of_results(self._folder) != self._earlier:
            with interrupts.shielded():
                while self._waiting:
                    _save_config(*self._waiting.pop())


def _identity_of_results(folder: Path) -> tuple[int, int] | None:
    """A value that changes whenever results are published in `folder`. None if it has none."""
    try:
        status = (folder / SUMMARY).stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns
