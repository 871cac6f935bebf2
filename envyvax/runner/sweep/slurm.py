"""Submit a sweep's jobs with submitit, to Slurm or to its local stand-in, and follow each.

Slurm gets the jobs as one *array*. It may *pre-empt* a running job for a more urgent one, and put
it back in the queue. It sends a *warning* signal before that, and before a job's time is up.
"""

import contextlib
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import submitit
from omegaconf import DictConfig, OmegaConf
from submitit.core.utils import FailedJobError, UncompletedJobError

from envyvax.basics.errors import InputError
from envyvax.process import interrupts
from envyvax.runner.hydra.errors import plain_errors
from envyvax.runner.sweep.job import JobRunner
from envyvax.runner.sweep.mailbox import ENDED

# submitit takes these keys under their own names, and the rest with the cluster's name before them.
COMMON_KEYS = frozenset(
    {"timeout_min", "cpus_per_task", "gpus_per_node", "tasks_per_node", "mem_gb", "nodes", "name"}
    | {"stderr_to_stdout"}
)
POLL_SECONDS = 0.5
LONGEST_BETWEEN_QUERIES = 30  # seconds; each query is work for the cluster's database
# In each of Slurm's other states, such as SUSPENDED or REQUEUE_HOLD, a job may yet run.
END_STATES = frozenset(
    {"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY"}
    | {"PREEMPTED", "TIMEOUT"}
)
MORE_TIME = "Raise hydra.launcher.timeout_min."
REMEDIES = {"TIMEOUT": MORE_TIME, "OUT_OF_MEMORY": "Raise hydra.launcher.mem_gb."}


def submit_and_wait(
    runner: JobRunner, numbers: range, cluster: str, keys: DictConfig, folder: Path
) -> None:
    """Return once each of these jobs has an outcome. If the sweep stops first, cancel the rest.

    `cluster` is "slurm" or "local", `keys` are hydra.launcher's, and `folder` is the sweep's.
    """
    executor = _executor(cluster, keys)
    unfinished: dict[int, Any] = {}
    try:
        with interrupts.shielded(), _errors_logged_in(folder / ".submitit" / "submission.log"):
            try:
                jobs = executor.map_array(_SubmittedJob(runner), numbers)
            except FailedJobError as error:
                raise InputError(_refusal_of_sbatch(str(error), len(numbers))) from None
            unfinished = dict(zip(numbers, jobs, strict=True))
        _wait(runner, unfinished)
    finally:
        with interrupts.shielded():
            _cancel(list(unfinished.values()), cluster)


class _Warned(BaseException):
    """Not an Exception, so that nothing within the job takes it for a failure of its own."""


class _SubmittedJob(submitit.helpers.Checkpointable):
    """What submitit pickles, and calls on a node. If it is pre-empted, it will start afresh."""

    def __init__(self, runner: JobRunner) -> None:
        self._runner = runner

    def __call__(self, number: int) -> None:
        """Raises if the job fails, so that Slurm shows it as FAILED."""
        environment = submitit.JobEnvironment()
        if environment.global_rank > 0:  # tasks_per_node started copies, and a job needs one
            return
        _raise_when_warned(signal.Signals[f"SIG{environment.USR_SIG}"])
        try:
            failure = self._runner(number, environment.job_id)
        except _Warned as warned:
            if isinstance(warned.__cause__, SystemExit):  # it is back in the queue
                raise warned.__cause__ from None
            failure = f"Slurm stopped it: its time was nearly up, or it was pre-empted. {MORE_TIME}"
            self._runner.report_loss(number, failure)
        if failure:
            raise InputError(failure)


def _raise_when_warned(warning: signal.Signals) -> None:
    """submitit requeues the job and exits, or raises an error if it may not."""
    requeue = cast(Any, signal.getsignal(warning))

    def on_warning(number: int, frame: object) -> None:
        try:
            requeue(number, frame)
        except (SystemExit, UncompletedJobError) as answer:
            raise _Warned from answer

    signal.signal(warning, on_warning)


def _executor(cluster: str, keys: DictConfig) -> submitit.AutoExecutor:
    """The executor that Hydra's plugin would make from these keys."""
    with plain_errors():
        options = cast(dict[str, Any], OmegaConf.to_container(keys, resolve=True))
    del options["_target_"]
    logs = options.pop("submitit_folder")
    requeues = {}
    if cluster == "slurm":
        requeues["slurm_max_num_timeout"] = options.pop("max_num_timeout")
        # Slurm may send the warning a minute early, which would stop a short job as it starts.
        if options["signal_delay_s"] + 60 >= 60 * options["timeout_min"]:
            options["signal_delay_s"] = 0
    try:
        executor = submitit.AutoExecutor(logs, cluster=cluster, **requeues)
    except RuntimeError:
        raise InputError(
            "Slurm's srun is not on this machine. Start from a login node, or try the sweep with "
            "hydra/launcher=submitit_local."
        ) from None
    executor.update_parameters(
        **{key if key in COMMON_KEYS else f"{cluster}_{key}": options[key] for key in options}
    )
    return executor


@contextlib.contextmanager
def _errors_logged_in(log: Path) -> Iterator[None]:
    """Send to `log` the standard error of this process, and of those that it starts in the block.

    submitit prints the errors that it raises, and its local processes a traceback at Ctrl-C.
    """
    log.parent.mkdir(parents=True, exist_ok=True)
    descriptor = sys.stderr.fileno()
    screen = os.dup(descriptor)
    try:
        with log.open("ab") as file:
            os.dup2(file.fileno(), descriptor)
        yield
    finally:
        sys.stderr.flush()
        os.dup2(screen, descriptor)
        os.close(screen)


def _refusal_of_sbatch(printed: str, jobs: int) -> str:
    """One message, with its remedy, for what sbatch printed."""
    lines = [line.removeprefix("sbatch: error: ").rstrip(".") for line in printed.splitlines()]
    cause = "; ".join(line.removeprefix("Batch job submission failed: ") for line in lines)
    if "job array" in cause:
        found = re.search(r"MaxArraySize\s*=\s*(\d+)", _ask_slurm("scontrol", "show", "config"))
        limit = int(found[1]) if found else jobs
        size = limit if 0 < limit < jobs else max(jobs // 2, 1)
        remedy = f"Submit them in turns, with hydra.sweeper.max_batch_size={size}."
    elif "MaxSubmit" in cause:
        remedy = "Submit them in turns, with hydra.sweeper.max_batch_size set to your limit."
    else:
        remedy = "Check the keys of hydra.launcher; sinfo lists the partitions."
    return f"Slurm refused {jobs:,} jobs: {cause}. {remedy}"


def _wait(runner: JobRunner, unfinished: dict[int, Any]) -> None:
    """Take each job out of `unfinished` as it ends, and report those that were lost."""
    began = next_query = time.monotonic()
    while unfinished:
        interrupts.checkpoint()
        time.sleep(POLL_SECONDS)
        for number in runner.mailbox.posted(ENDED).intersection(unfinished):
            del unfinished[number]
        if not unfinished or time.monotonic() < next_query:
            continue
        next_query = time.monotonic() + min((time.monotonic() - began) / 4, LONGEST_BETWEEN_QUERIES)
        over = _over(unfinished)
        # Listing the folder now shows what they wrote, even on a network file system.
        for number in over.difference(runner.mailbox.posted(ENDED)):
            runner.report_loss(number, _cause_of_loss(unfinished.pop(number)))


def _over(jobs: dict[int, Any]) -> set[int]:
    """The numbers of those that have ended, and that Slurm has not put back in the queue."""
    first = next(iter(jobs.values()))
    if not isinstance(first, submitit.SlurmJob):
        return {number for number, job in jobs.items() if job.done()}
    first.watcher.clear()  # submitit takes a suspended job for finished, and would not ask again
    first.get_info(mode="force")  # one query updates them all
    queued = _ask_slurm("squeue", "--noheader", "--array", "--format=%i", "--jobs", _array(first))
    ended = {job.job_id for job in jobs.values() if _state(job) in END_STATES} - {*queued.split()}
    return {n for n, job in jobs.items() if job.job_id in ended or job.paths.result_pickle.exists()}


def _state(job: Any) -> str:
    return str(job.state.split()[0])  # as in "CANCELLED by 1000"


def _array(job: Any) -> str:
    return str(job.job_id.partition("_")[0])


def _cause_of_loss(job: Any) -> str:
    state = _state(job)
    if state not in END_STATES:
        return f"It was lost: its process ended without a result. See {job.paths.stderr}."
    usual = f"See {job.paths.stderr}." if job.paths.stderr.exists() else "Run it again."
    return f"It was lost: Slurm's job {job.job_id} ended as {state}. {REMEDIES.get(state, usual)}"


def _cancel(jobs: list[Any], cluster: str) -> None:
    if cluster == "local":
        for job in jobs:
            job.cancel()
    elif jobs:
        _ask_slurm("scancel", _array(jobs[0]))


def _ask_slurm(*command: str) -> str:
    """What one of Slurm's commands prints, or nothing if it fails."""
    with contextlib.suppress(OSError):
        return subprocess.run(command, capture_output=True, text=True).stdout.strip()
    return ""
