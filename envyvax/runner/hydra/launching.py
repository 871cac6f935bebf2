"""Run a task as a Hydra job: with its logging, its environment, its callbacks and its `.hydra/`.

Hydra's own `run_job` replaces `.hydra/` before the task starts, so a rerun that failed would leave
it describing results that it did not make. Here Hydra's files always stay with their results.
"""

import contextlib
import copy
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from hydra._internal.callbacks import Callbacks
from hydra.core.hydra_config import HydraConfig
from hydra.core.plugins import Plugins
from hydra.core.utils import JobReturn, JobStatus, configure_log, env_override
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig, OmegaConf, open_dict, read_write

from envyvax.process import interrupts
from envyvax.report.folder import MULTIRUN, SUMMARY
from envyvax.report.resolved_config import escaped
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.errors import plain_errors

__all__ = [
    "Callbacks",
    "callbacks_of",
    "launch_one",
    "launch_with_plugin",
    "make_current",
    "multirun",
    "rewrite_hydra_files",
    "run_job",
]

Task = Callable[[], object]


def callbacks_of(config: DictConfig) -> Callbacks:
    with plain_errors():
        return Callbacks(config)


def make_current(config: DictConfig, folder: Path | None = None) -> None:
    """Make `config` the one that `HydraConfig.get()` and `${hydra:...}` refer to.

    `folder` is the job's own, once it is known.
    """
    if folder:
        with read_write(config.hydra), open_dict(config.hydra):
            config.hydra.runtime.output_dir = escaped(os.path.normpath(folder.absolute()))
    HydraConfig.instance().set_config(config)


def launch_one(
    session: Session, config: DictConfig, folder: Path, callbacks: Callbacks, task: Task
) -> None:
    """Run a command's only job, in `folder`, and raise its error if it has one."""
    with read_write(config.hydra):
        config.hydra.mode = RunMode.RUN
        config.hydra.run.dir = escaped(str(folder))
    configure_log(config.hydra.hydra_logging, config.hydra.verbose)
    callbacks.on_run_start(config=config, config_name=session.config_name)
    job = run_job(config, folder, callbacks, task)
    callbacks.on_run_end(config=config, config_name=session.config_name, job_return=job)
    if job.status == JobStatus.FAILED:
        raise job._return_value


@contextlib.contextmanager
def multirun(
    session: Session, master: DictConfig, folder: Path, callbacks: Callbacks
) -> Iterator[None]:
    """Hold a sweep's jobs and its summary between Hydra's callbacks, and write multirun.yaml."""
    configure_log(master.hydra.hydra_logging, master.hydra.verbose)
    callbacks.on_multirun_start(config=master, config_name=session.config_name)
    with _kept_with_results(folder, {MULTIRUN: OmegaConf.to_yaml(master)}):
        yield
    callbacks.on_multirun_end(config=master, config_name=session.config_name)


def run_job(config: DictConfig, folder: Path, callbacks: Callbacks, task: Task) -> JobReturn:
    """Call `task` as the job of `config`. The result holds what it returned, or what it raised."""
    make_current(config, folder)
    job = _described(config)
    files = _hydra_files(job, config.hydra.output_subdir)
    folder.mkdir(parents=True, exist_ok=True)
    configure_log(config.hydra.job_logging, config.hydra.verbose)
    with _kept_with_results(folder, files), env_override(config.hydra.job.env_set):
        callbacks.on_job_start(config=config, task_function=lambda _: task())
        try:
            job.return_value = task()
            job.status = JobStatus.COMPLETED
        except Exception as error:
            job.return_value = error
            job.status = JobStatus.FAILED
    callbacks.on_job_end(config=config, job_return=job)
    return job


def rewrite_hydra_files(config: DictConfig, folder: Path) -> None:
    """For a job that did not finish, once the earlier results in its folder have been removed."""
    _write(folder, _hydra_files(_described(config), config.hydra.output_subdir))


def launch_with_plugin(
    session: Session,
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
    master.hydra.overrides.hydra.append("hydra.output_subdir=null")
    context = HydraContext(session.hydra.config_loader, Callbacks())
    with plain_errors():
        launcher = Plugins.instance().instantiate_launcher(context, _ByNumber(run), master)
        launcher.launch(jobs, initial_job_idx=first_number)


class _ByNumber:
    """A task for a launcher plugin, which may have to pickle it."""

    def __init__(self, run: Callable[[int], object]) -> None:
        self._run = run

    def __call__(self, _: DictConfig) -> object:
        return self._run(HydraConfig.get().job.num)


def _described(config: DictConfig) -> JobReturn:
    """Hydra's account of a job, without its result."""
    return JobReturn(
        overrides=list(config.hydra.overrides.task),
        cfg=OmegaConf.masked_copy(config, [str(key) for key in config if key != "hydra"]),
        hydra_cfg=OmegaConf.masked_copy(config, "hydra"),
        working_dir=str(Path.cwd()),
        task_name=config.hydra.job.name,
    )


def _hydra_files(job: JobReturn, subdir: str | None) -> dict[str, str]:
    """The texts of the files in which Hydra records a job, by their names in its folder."""
    if subdir is None:
        return {}
    return {
        f"{subdir}/config.yaml": OmegaConf.to_yaml(job.cfg),
        f"{subdir}/hydra.yaml": OmegaConf.to_yaml(job.hydra_cfg),
        f"{subdir}/overrides.yaml": OmegaConf.to_yaml(job.overrides),
    }


@contextlib.contextmanager
def _kept_with_results(folder: Path, files: Mapping[str, str]) -> Iterator[None]:
    """Write `files` at once or, if `folder` holds results, only when the block replaces them."""
    earlier = _identity_of_results(folder)
    if earlier is None:
        _write(folder, files)
    try:
        yield
    finally:
        if earlier is not None and _identity_of_results(folder) != earlier:
            _write(folder, files)


def _identity_of_results(folder: Path) -> tuple[int, int] | None:
    """A value that changes whenever results are published in `folder`. None if it has none."""
    try:
        status = (folder / SUMMARY).stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns


def _write(folder: Path, files: Mapping[str, str]) -> None:
    with interrupts.shielded():
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
