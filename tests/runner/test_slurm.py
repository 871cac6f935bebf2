"""The Slurm launcher, with scripts in place of Slurm's commands, and this test as its nodes."""

import os
import re
import signal
import sys
from unittest import mock

import pandas as pd
import pytest
import submitit
from submitit.core.submission import process_job
from submitit.slurm.slurm import SlurmInfoWatcher

from envyvax.runner.sweep import slurm
from tests.command import (
    FORKS,
    QUICK,
    attempt,
    contents,
    finish,
    launch,
    recorded,
    run,
    summary,
    wait_for,
    write,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Slurm needs a POSIX shell")

SWEEP = ["-m", "hydra/launcher=submitit_slurm", "hydra.sweep.dir=out", *QUICK]
COMMANDS = {
    "srun": "",
    "sbatch": 'cp "$1" submitted.sh; echo Submitted batch job 7',
    "sacct": "echo 'JobID|State|NodeList'; cat states",
    "scancel": 'echo "$@" > cancelled',
    "scontrol": 'echo "$@" > scontrol.log; echo MaxArraySize = 2',
    "squeue": "",
}
# Its first go is warned, as Slurm does before it pre-empts a job or ends one whose time is up.
WARNED = {
    "mine/strategy/warned.yaml": "_target_: warned.Warned",
    "mine/warned.py": """
import os, pathlib, signal, envyvax
class Warned(envyvax.Strategy):
    def decide(self, line):
        if not os.path.exists("was_warned"):
            pathlib.Path("was_warned").touch()
            signal.raise_signal(signal.SIGUSR2)
        return line.pick_interval(0)
""",
    "mine/herald.py": """
import pathlib
class Herald:
    def __getattr__(self, event):
        if not event.startswith("on_"):
            raise AttributeError(event)
        return lambda **_: pathlib.Path(event).touch()
""",
}


def install_slurm(folder, **commands):
    """Returns the environment in which its commands are found."""
    for name, script in (COMMANDS | commands).items():
        write(folder, {f"bin/{name}": f"#!/bin/sh\n{script}\n"})
        (folder / "bin" / name).chmod(0o755)
    write(folder, {"states": ""})
    return {"PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}


def submit(folder, *keys, **environment):
    process = launch(folder, *SWEEP, *keys, **install_slurm(folder), **environment)
    wait_for(lambda: any(folder.glob("out/.submitit/7_1/*_submitted.pkl")), process)
    return process


def be_a_node(folder, task):
    os.chdir(folder)
    os.environ["PATH"] = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    os.environ.update(SUBMITIT_EXECUTOR="slurm", SLURM_JOB_ID="7", SLURM_ARRAY_JOB_ID="7")
    os.environ["SLURM_ARRAY_TASK_ID"] = str(task)
    process_job(folder / "out/.submitit/%j")


def exit_code_on_a_node(folder, task):
    node = FORKS.Process(target=be_a_node, args=(folder, task))
    node.start()
    node.join()
    return node.exitcode


def test_a_cancelled_a_failed_and_a_pre_empted_job_each_end_as_they_should(tmp_path):
    write(tmp_path, WARNED)
    keys = ["--config-dir=mine", "strategy=warned", "+hydra.callbacks.a._target_=herald.Herald"]
    keys += ["N=1000,2000,0,4000,5000", "hydra.sweep.subdir=${hydra.job.id}"]
    process = submit(tmp_path, *keys)
    wait_for(lambda: any(tmp_path.glob("out/.submitit/7_4/*_submitted.pkl")), process)
    write(tmp_path, {"states": "7_0|CANCELLED by 0|n\n7_3|OUT_OF_MEMORY|n\n7_4|PREEMPTED|n\n"})
    wait_for(lambda: any(tmp_path.glob("out/.*/0.ended")), process)
    exit_code_on_a_node(tmp_path, 1)
    assert (tmp_path / "scontrol.log").read_text() == "requeue 7_1\n"
    assert exit_code_on_a_node(tmp_path, 2) == 1  # which Slurm shows as FAILED
    assert exit_code_on_a_node(tmp_path, 1) == 0

    assert finish(process).status == 1
    assert pd.read_csv(tmp_path / "out/results.csv").N.tolist() == [2000]
    cancelled, refused, too_big, dropped = summary(tmp_path / "out")["failures"]
    assert cancelled.startswith("job 0 (N=1000): It was lost: Slurm's job 7_0 ended as CANCELLED")
    assert refused.startswith("job 2 (N=0): N=0 is not allowed")
    assert too_big.endswith("ended as OUT_OF_MEMORY. Raise hydra.launcher.mem_gb.")
    assert "7_4 ended as PREEMPTED" in dropped
    statuses = sorted(stored.status for stored in recorded(tmp_path)[1:])
    assert statuses == ["FAILED", "FINISHED", "KILLED", "KILLED", "KILLED"]
    assert (tmp_path / "on_job_end").exists()
    assert summary(tmp_path / "out")["jobs"][1:3] == ["7_1", "7_2"]
    assert summary(tmp_path / "out/7_1")["parameters"]["N"] == 2000
    for job in "7_1", "7_2":
        assert f"id: '{job}'" in (tmp_path / "out" / job / ".hydra/hydra.yaml").read_text()
    assert "--signal=USR2@120" in (tmp_path / "submitted.sh").read_text()
    assert not (tmp_path / "cancelled").exists()


# The states in the manuals of sacct and squeue, and last one that a later Slurm might add.
ENDED = "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT"
GOING_ON = (
    "CONFIGURING COMPLETING PENDING RUNNING RESV_DEL_HOLD REQUEUE_FED REQUEUE_HOLD REQUEUED "
    "RESIZING REVOKED SIGNALING SPECIAL_EXIT STAGE_OUT STOPPED SUSPENDED DREAMING"
)


@pytest.fixture
def lost(tmp_path, monkeypatch):
    """Follows jobs to which sacct gives a list of states at each query, and then COMPLETED.

    Returns the states in which they were declared lost.
    """

    def follow(*queries, squeue=""):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("PATH", install_slurm(tmp_path, squeue=squeue)["PATH"])
        monkeypatch.setattr(submitit.SlurmJob, "watcher", SlurmInfoWatcher())
        numbers = range(len(queries[0]))
        answers = iter([*queries, ["COMPLETED"] * len(numbers)])

        def move_on(_):
            rows = [f"7_{number}|{state}|n\n" for number, state in enumerate(next(answers))]
            write(tmp_path, {"states": "".join(rows)})

        clock = mock.Mock(sleep=move_on, monotonic=lambda: 0)
        monkeypatch.setattr(slurm, "time", clock)
        runner = mock.Mock(**{"mailbox.posted.return_value": set()})
        slurm._wait(runner, {n: submitit.SlurmJob(tmp_path, f"7_{n}") for n in numbers})
        causes = dict(call.args for call in runner.report_loss.call_args_list)
        return [re.search(r"ended as (\w+)", causes[number])[1] for number in numbers]

    return follow


def test_a_job_is_lost_only_in_a_state_that_ends_it(lost):
    ended, going_on = ENDED.split(), GOING_ON.split()
    assert lost(ended + going_on) == ended + ["COMPLETED"] * len(going_on)


def test_a_suspended_job_is_still_followed(lost):
    assert lost(["SUSPENDED"], ["RUNNING"], ["TIMEOUT"]) == ["TIMEOUT"]


def test_a_job_that_goes_back_in_the_queue_is_not_lost(lost):
    squeue = "grep -q COMPLETED states || echo 7_0"
    assert lost(["NODE_FAIL", "NODE_FAIL"], squeue=squeue) == ["COMPLETED", "NODE_FAIL"]


def test_a_short_job_gets_no_warning_no_file_gets_the_password_and_ctrl_c_cancels(tmp_path):
    write(tmp_path, WARNED)
    keys = ["--config-dir=mine", "strategy=warned", "seed=1,2", "hydra.launcher.timeout_min=2"]
    keys.append("hydra.job.env_copy=[MLFLOW_TRACKING_URI]")
    process = submit(tmp_path, *keys, MLFLOW_TRACKING_URI="postgresql+absent://ann:sesame@/db")
    assert "--signal=USR2@0\n" in (tmp_path / "submitted.sh").read_text()
    assert exit_code_on_a_node(tmp_path, 0) == 1
    assert [path for path, content in contents(tmp_path).items() if b"sesame" in content] == []
    os.killpg(process.pid, signal.SIGINT)
    assert finish(process).status == 130
    assert (tmp_path / "cancelled").read_text() == "7\n"
    (out_of_time,) = summary(tmp_path / "out")["failures"]
    assert out_of_time.endswith("Raise hydra.launcher.timeout_min.")
    assert exit_code_on_a_node(tmp_path, 1) == 0  # it was still in the queue
    assert not (tmp_path / "out/1").exists()


def test_a_refused_submission_gets_its_remedy_and_leaves_the_earlier_sweep(tmp_path):
    run(tmp_path, "-m", "hydra.sweep.dir=out", *QUICK)
    before = contents(tmp_path / "out")
    for printed, remedy in [
        ("Invalid job array specification", "hydra.sweeper.max_batch_size=2."),
        ("Invalid partition name specified", "sinfo lists the partitions."),
    ]:
        sbatch = f"echo sbatch: error: Batch job submission failed: {printed} >&2; exit 1"
        done = attempt(tmp_path, *SWEEP, "seed=1,2,3", **install_slurm(tmp_path, sbatch=sbatch))
        _, failure = done.err.splitlines()
        assert failure.startswith(f"  Slurm refused 3 jobs: {printed}. ")
        assert failure.endswith(remedy)
        assert contents(tmp_path / "out").items() >= before.items()
