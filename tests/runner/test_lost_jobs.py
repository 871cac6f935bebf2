"""Sweeps and reruns in which something is lost: a worker, the command, an input or the store."""

import os
import signal
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest
from mlflow import MlflowClient

import envyvax
from envyvax.runner.hydra.loader import Loader
from envyvax.runner.sweep import launchers
from envyvax.runner.tracking.writer import Writer
from tests.command import (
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

# At each batch it does what `strategy.does` says, and leaves its process id in a file of that name.
SCRIPTED = {
    "mine/strategy/scripted.yaml": "{_target_: scripted.Scripted, does: rest}",
    "mine/scripted.py": """
import os, pathlib, sys, time, envyvax
class Scripted(envyvax.Strategy):
    def __init__(self, does):
        self.does = does
    def decide(self, line):
        if not os.path.exists(self.does):
            pathlib.Path(self.does).write_text(str(os.getpid()))
        if self.does == "die":
            os.kill(os.getpid(), 9)
        if self.does == "exit":
            sys.exit()
        if self.does == "fail":
            raise envyvax.InputError("It was asked to fail.")
        if self.does == "dawdle":
            time.sleep(0.3)
        if self.does == "edit":
            for file in pathlib.Path("edits").iterdir():
                file.replace(file.name)
        return line.pick_interval(0)
""",
}
SCRIPT = ["--config-dir=mine", "strategy=scripted", *QUICK]
SWEEP = ["-m", *SCRIPT, "hydra.sweep.dir=out"]
WORKERS = ["hydra/launcher=joblib", "hydra.launcher.n_jobs=2"]


@pytest.fixture
def folder(tmp_path):
    write(tmp_path, SCRIPTED)
    return tmp_path


def statuses(folder):
    """Of the sweep, and then of its jobs in the order of their names."""
    sweep, *jobs = recorded(folder)
    return [sweep.status, *(job.status for job in sorted(jobs, key=lambda job: job.name))]


def test_a_worker_that_is_killed_loses_its_own_job_alone(folder):
    done = attempt(folder, *SWEEP, *WORKERS, "strategy.does=a,die,e,f")
    assert done.status == 1
    (failure,) = summary(folder / "out")["failures"]
    assert failure.startswith("job 1 (strategy.does=die): It was lost")
    assert failure in done.err
    assert summary(folder / "out")["metrics"] == {"jobs_finished": 3, "jobs_failed": 1}
    assert pd.read_csv(folder / "out/results.csv").job.tolist() == [0, 2, 3]
    assert statuses(folder) == ["FAILED", "FINISHED", "KILLED", "FINISHED", "FINISHED"]


def note_the_warming_up():
    def simulate(**_):
        Path("warmed up").touch()
        return mock.Mock()

    launchers.simulate = simulate


def test_a_job_past_the_launchers_timeout_is_stopped_and_named(folder):
    keys = ["strategy.does=dawdle", "V=10", "seed=1,2", "hydra.launcher.timeout=0.1"]
    done = attempt(folder, *SWEEP, *WORKERS, *keys, before=note_the_warming_up)
    assert "job 1 (seed=2): It was stopped for taking too long" in done.err
    assert (folder / "warmed up").exists()


def test_a_strategy_that_exits_is_one_failed_job(folder):
    done = attempt(folder, *SWEEP, "strategy.does=exit,rest")
    assert done.status == 1
    assert "job 0 (strategy.does=exit): sys.exit() was called at " in done.err
    assert "scripted.py, line 12" in done.err
    assert pd.read_csv(folder / "out/results.csv").job.tolist() == [1]
    assert statuses(folder) == ["FAILED", "FAILED", "FINISHED"]


def is_alive(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and ") Z " not in stat.read_text()


def test_after_kill_9_the_runs_are_closed_and_the_workers_take_no_further_job(folder):
    keys = [
        "strategy.does=dawdle,later",
        "V=10",
        "hydra/launcher=joblib",
        "hydra.launcher.n_jobs=1",
    ]
    process = launch(folder, *SWEEP, *keys)
    wait_for(lambda: (folder / "dawdle").exists() and (folder / "dawdle").read_text(), process)
    worker = (folder / "dawdle").read_text()
    os.kill(process.pid, signal.SIGKILL)
    wait_for(lambda: [run.status for run in recorded(folder)] == ["KILLED", "KILLED"])
    wait_for(lambda: not is_alive(worker) and not list(folder.rglob(".partial-*")))
    finish(process)
    assert not (folder / "later").exists()


def ignore_hangups():
    signal.signal(signal.SIGHUP, signal.SIG_IGN)


def test_under_nohup_a_closed_terminal_stops_nothing(folder):
    process = launch(folder, *SCRIPT, "strategy.does=dawdle", "V=5000", before=ignore_hangups)
    wait_for((folder / "dawdle").exists, process)
    os.killpg(process.pid, signal.SIGHUP)
    assert finish(process).status == 0


PEOPLE = "age,people\n0-14,{}\n15-24,1000\n25-64,5000\n65+,2000\n"
CONTACTS = "age,0-64,65+\n0-64,{},1\n65+,2,3\n"
PRIMARY = "{{defaults: [config, _self_], uptake: {}}}"


def edit_the_yaml_while_the_jobs_are_checked():
    compose = Loader.load_sweep_config

    def compose_and_edit(*arguments):
        config = compose(*arguments)
        Path("mine/own.yaml").write_text(PRIMARY.format(0.5))
        return config

    Loader.load_sweep_config = compose_and_edit


def test_jobs_use_the_tables_and_the_yaml_as_they_were_at_launch(folder):
    tables = {"people.csv": PEOPLE.format(2000), "contacts.csv": CONTACTS.format(9)}
    edits = {"edits/people.csv": PEOPLE.format(9000), "edits/contacts.csv": CONTACTS.format(1)}
    write(folder, tables | edits | {"mine/own.yaml": PRIMARY.format(0.9)})
    keys = ["--config-name=own", "population.file=people.csv", "strategy.does=edit,rest"]
    keys += ["epidemic=covid19", "epidemic.contacts=contacts.csv", "epidemic.horizon_days=20"]
    run(folder, *SWEEP, *keys, before=edit_the_yaml_while_the_jobs_are_checked)
    assert (folder / "people.csv").read_text() == edits["edits/people.csv"]
    first, later = summary(folder / "out/0"), summary(folder / "out/1")
    assert later["metrics"] == first["metrics"]
    assert later["inputs"] == first["inputs"]
    expected = {"N": 10_000, "uptake": 0.9, "population.file": "people.csv"}
    assert later["parameters"].items() >= expected.items()


def test_a_rerun_that_finishes_nothing_changes_nothing_and_one_that_does_changes_all(folder):
    run(folder, *SWEEP, "seed=1,2")
    before = contents(folder / "out")
    failing = attempt(folder, *SWEEP, "strategy.does=fail", "seed=3,4")
    assert (failing.status, "keeps its earlier results" in failing.out) == (1, True)
    single = attempt(folder, *SCRIPT, "strategy.does=fail", "hydra.run.dir=out/0")
    assert single.status == 1
    stopped = launch(folder, *SWEEP, "strategy.does=dawdle", "V=10", "seed=5,6")
    wait_for((folder / "dawdle").exists, stopped)
    os.killpg(stopped.pid, signal.SIGINT)
    assert finish(stopped).status == 130
    assert contents(folder / "out") == before

    attempt(folder, *SWEEP, "strategy.does=rest,fail")
    for name in "0/.hydra/overrides.yaml", "1/.hydra/overrides.yaml", "multirun.yaml":
        assert "seed=" not in (folder / "out" / name).read_text()
        assert "strategy.does=" in (folder / "out" / name).read_text()


def fail_once_in_a_job():
    log_artifact = MlflowClient.log_artifact

    def fail(*_):
        MlflowClient.log_artifact = log_artifact
        Path("stumbled").touch()
        raise ConnectionError("the store is away")

    MlflowClient.log_artifact = fail


def test_what_a_store_missed_while_it_was_away_is_recorded_at_the_end(folder):
    run(folder, *SWEEP, "strategy.does=a,dawdle", "V=2500", before=fail_once_in_a_job)
    assert (folder / "stumbled").exists()
    assert statuses(folder) == ["FINISHED"] * 3
    assert len(list(folder.glob("runs/artifacts/*/artifacts/plan.csv"))) == 2


def refuse_the_first_jobs_files():
    write_entry = Writer.write

    def write_all_but_those(writer, job, entry):
        entry.files = ["absent"] if job == 0 else entry.files
        write_entry(writer, job, entry)

    Writer.write = write_all_but_those


def test_a_job_that_cannot_be_recorded_whole_holds_up_no_other(folder):
    done = attempt(folder, *SWEEP, "strategy.does=a,b", before=refuse_the_first_jobs_files)
    assert (done.status, "The results are safe in out" in done.err) == (1, True)
    assert statuses(folder) == ["FINISHED", "FAILED", "FINISHED"]


def pretend_the_launcher_is_unknown():
    launchers.JOBLIB = "another"


def test_any_other_launcher_plugin_runs_the_same_jobs(tmp_path):
    keys = ["-m", "country=KEN,JPN", "hydra/launcher=joblib", "hydra.launcher.n_jobs=1", *QUICK]
    done = run(tmp_path, *keys, before=pretend_the_launcher_is_unknown)
    expected = [envyvax.simulate(code, V=1000).metrics["efficiency"] for code in ("KEN", "JPN")]
    assert pd.read_csv(done.folder / "results.csv").efficiency.tolist() == pytest.approx(expected)
    assert "output_subdir: .hydra" in (done.folder / "1/.hydra/hydra.yaml").read_text()
