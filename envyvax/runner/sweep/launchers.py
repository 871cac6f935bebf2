"""Have a sweep's jobs run, in the way that `hydra/launcher` names.

Hydra's joblib and submitit plugins give up on every job when one is lost, and do not say which. So
only their keys are used: envyvax starts the workers, or submits the jobs, and follows each itself.
"""

import functools
import signal
import tempfile
from collections.abc import Sequence
from pathlib import Path

from omegaconf import DictConfig

from envyvax.api import simulate
from envyvax.basics.errors import InputError
from envyvax.process import interrupts, progress
from envyvax.process.cores import usable_cores
from envyvax.process.workers import Lost, Workers
from envyvax.runner.hydra.errors import plain_errors
from envyvax.runner.hydra.launching import BASIC, launch_with_plugin
from envyvax.runner.sweep.job import JobRunner

JOBLIB = "hydra_plugins.hydra_joblib_launcher.joblib_launcher.JoblibLauncher"
SUBMITIT_CLUSTERS = {
    "hydra_plugins.hydra_submitit_launcher.submitit_launcher.SlurmLauncher": "slurm",
    "hydra_plugins.hydra_submitit_launcher.submitit_launcher.LocalLauncher": "local",
}
START_METHOD = "spawn"  # checking the jobs may have started HiGHS's threads, which a fork loses


def launch_jobs(master: DictConfig, overrides: Sequence[Sequence[str]], runner: JobRunner) -> None:
    """Return once every job has an outcome, or raise if the launcher itself cannot go on.

    `overrides` are those of each job.
    """
    keys = master.hydra.launcher
    launcher = keys._target_
    batch_size = master.hydra.sweeper.max_batch_size
    if batch_size is None or batch_size <= 0:
        batch_size = len(overrides)
    for first in range(0, len(overrides), batch_size):
        numbers = range(first, min(first + batch_size, len(overrides)))
        if launcher == BASIC:
            for number in numbers:
                runner(number)
        elif launcher == JOBLIB:
            with plain_errors():
                count, seconds_each = _worker_count(keys.n_jobs), keys.timeout
            _run_in_workers(runner, numbers, min(count, len(numbers)), seconds_each)
        elif launcher in SUBMITIT_CLUSTERS:
            from envyvax.runner.sweep.slurm import submit_and_wait

            cluster = SUBMITIT_CLUSTERS[launcher]
            submit_and_wait(runner, numbers, cluster, keys, Path(master.hydra.sweep.dir))
        else:
            launch_with_plugin(master, overrides[first : numbers.stop], first, runner)
            for number in numbers:
                runner.report_loss(number, "It was lost: its launcher returned without it.")


def _worker_count(n_jobs: int) -> int:
    """As in joblib, -1 is every core, and -2 all but one."""
    if n_jobs == 0:
        raise InputError("hydra.launcher.n_jobs=0 is not allowed. Give 1 or more, or -1 for all.")
    return n_jobs if n_jobs > 0 else max(usable_cores() + 1 + n_jobs, 1)


def _run_in_workers(
    runner: JobRunner, numbers: range, count: int, seconds_each: float | None
) -> None:
    set_up = functools.partial(_start_up, is_timed=bool(seconds_each))
    with Workers(runner, count, START_METHOD, set_up) as workers:
        for number, result in workers.run(numbers, seconds_each):
            if isinstance(result, Lost):
                interrupts.checkpoint()  # a signal to the whole group is no loss
                runner.report_loss(number, _cause_of_loss(result))


def _start_up(is_timed: bool) -> None:
    """A worker's first campaign loads libraries and kernels, so it must not be a timed job's."""
    interrupts.stop_cleanly_when_terminated()
    if is_timed:
        with tempfile.TemporaryDirectory() as scratch, progress.shown(False):
            simulate(V=5000).save(scratch)


def _cause_of_loss(lost: Lost) -> str:
    if lost.timed_out:
        return "It was stopped for taking too long. Raise hydra.launcher.timeout."
    if lost.exit_code == -signal.SIGTERM or lost.exit_code == 0:
        return "It was lost: its worker was told to stop. Run it again."
    return (
        f"It was lost: its worker died (exit code {lost.exit_code}), perhaps for lack of memory. "
        "Run fewer jobs at once, with hydra.launcher.n_jobs."
    )
