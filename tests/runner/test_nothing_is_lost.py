import os
import signal
import socket
import sys
import time
from pathlib import Path
from urllib.parse import quote

import pandas as pd
import pytest
from filelock import FileLock
from mlflow import MlflowClient

from envyvax.process import interrupts
from envyvax.runner.tracking import store
from envyvax.runner.tracking.writer import Writer, clean_keys
from tests.command import (
    QUICK,
    attempt,
    finish,
    launch,
    printed,
    really_create_stores,
    recorded,
    run,
    summary,
    wait_for,
    write,
)

STALLING = {
    "mine/strategy/stalling.yaml": "_target_: stalling.Stalling",
    "mine/stalling.py": (
        "import pathlib, time, envyvax\n"
        "class Stalling(envyvax.Strategy):\n"
        "    def decide(self, line):\n"
        "        pathlib.Path('stalled').touch()\n"
        "        time.sleep(200)\n"
    ),
}


def client_for(folder):
    return MlflowClient(f"sqlite:///{quote(str(folder))}/runs/mlflow.db")


def test_eight_runs_at_once_on_a_new_store_are_all_recorded(tmp_path):
    processes = [
        launch(tmp_path, "strategy=random", f"seed={seed}", *QUICK, before=really_create_stores)
        for seed in range(8)
    ]
    assert [(done.status, done.err) for done in map(finish, processes)] == [(0, "")] * 8
    stored = sorted((run.params["seed"], run.status) for run in recorded(tmp_path))
    assert stored == [(str(seed), "FINISHED") for seed in range(8)]
    assert len(list(tmp_path.glob("runs/*/summary.json"))) == 8


def stop(process, number):
    """A terminal's signals reach the whole group of processes, and SIGTERM only the one."""
    (os.kill if number == signal.SIGTERM else os.killpg)(process.pid, number)
    done = finish(process)
    assert done.status == 128 + number
    assert "Traceback" not in done.err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_stopped_run_is_marked_killed_and_leaves_no_file(tmp_path, number):
    write(tmp_path, STALLING)
    process = launch(tmp_path, "--config-dir=mine", "strategy=stalling", "hydra.run.dir=out")
    wait_for((tmp_path / "stalled").exists, process)
    stop(process, number)
    assert [run.status for run in recorded(tmp_path)] == ["KILLED"]
    assert [path.name for path in (tmp_path / "out").iterdir()] == [".hydra"]


def test_a_run_that_is_killed_outright_is_marked_killed(tmp_path):
    write(tmp_path, STALLING)
    process = launch(tmp_path, "--config-dir=mine", "strategy=stalling")
    wait_for((tmp_path / "stalled").exists, process)
    os.kill(process.pid, signal.SIGKILL)
    finish(process)
    wait_for(lambda: [run.status for run in recorded(tmp_path)] == ["KILLED"])


def test_the_answer_and_the_files_do_not_wait_for_the_store(tmp_path):
    (tmp_path / "runs").mkdir()
    with FileLock(tmp_path / "runs/.mlflow.db.lock"):
        process = launch(tmp_path, "hydra.run.dir=out", *QUICK)
        wait_for((tmp_path / "out/summary.json").exists, process)
        assert "Efficiency" in process.printed_so_far()
        assert recorded(tmp_path) == []
    assert finish(process).status == 0
    (stored,) = recorded(tmp_path)
    assert stored.status == "FINISHED"
    assert stored.metrics.items() >= summary(tmp_path / "out")["metrics"].items()


def lose_the_recorder():
    Writer.write = lambda *_: os._exit(1)


def test_a_recorder_that_dies_costs_no_results(tmp_path):
    done = attempt(tmp_path, "hydra.run.dir=out", *QUICK, before=lose_the_recorder)
    assert done.status == 1
    assert "ended early. The results are safe in out" in done.err
    assert summary(tmp_path / "out")["metrics"]


def lose_the_listener():
    reading, writing = os.pipe()
    os.close(reading)
    sys.stdout = os.fdopen(writing, "w")


def test_a_listener_that_has_gone_costs_no_results(tmp_path):
    done = attempt(tmp_path, "hydra.run.dir=out", *QUICK, before=lose_the_listener)
    assert (done.status, done.out, done.err) == (0, "", "")
    assert summary(tmp_path / "out")["metrics"]
    assert [run.status for run in recorded(tmp_path)] == ["FINISHED"]


@pytest.mark.parametrize(
    ("launcher", "number"),
    [
        ("basic", signal.SIGINT),
        ("joblib", signal.SIGINT),
        ("joblib", signal.SIGTERM),
        ("joblib", signal.SIGHUP),
    ],
)
def test_a_stopped_sweep_keeps_its_finished_jobs(tmp_path, launcher, number):
    write(tmp_path, STALLING)
    keys = ["strategy=oldest_first,stalling", "hydra.sweep.dir=out", f"hydra/launcher={launcher}"]
    process = launch(tmp_path, "-m", "--config-dir=mine", *keys, *QUICK)
    wait_for(
        lambda: (tmp_path / "stalled").exists() and any(tmp_path.glob("out/.*/0.ended")), process
    )
    stop(process, number)
    assert sorted(run.status for run in recorded(tmp_path)) == ["FINISHED", "KILLED", "KILLED"]
    assert pd.read_csv(tmp_path / "out/results.csv").strategy.tolist() == ["oldest_first"]
    assert summary(tmp_path / "out/0")["metrics"]
    assert [path.name for path in (tmp_path / "out/1").iterdir()] == [".hydra"]
    assert not list(tmp_path.rglob(".partial-*"))


def be_impatient():
    store.ANSWER_SECONDS = 0.5


@pytest.mark.parametrize(("listens", "sweep"), [(False, ["-m", "d=5,6"]), (True, [])])
def test_a_server_that_is_down_or_silent_costs_no_results(tmp_path, listens, sweep):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if listens:
            server.listen()
        uri = f"http://user:secret@127.0.0.1:{server.getsockname()[1]}"
        done = attempt(tmp_path, *sweep, *QUICK, before=be_impatient, MLFLOW_TRACKING_URI=uri)
    assert done.status == 1
    assert "the server does not answer" in done.err
    assert "secret" not in done.err + done.out
    assert summary(tmp_path / printed(done, "Folder"))["metrics"]


def test_a_job_that_no_signal_reaches_can_still_be_stopped(monkeypatch):
    monkeypatch.setattr(interrupts, "_state", interrupts._State())
    with pytest.raises(KeyboardInterrupt), interrupts.stopping_when(lambda: True):
        for _ in range(600):
            time.sleep(0.1)
            interrupts.checkpoint()


def test_a_store_that_was_moved_to_an_odd_path_and_emptied_in_the_ui_keeps_working(tmp_path):
    old, new = tmp_path / "été 100%", tmp_path / "a%20b? #ü"
    old.mkdir()
    run(old, *QUICK)
    old.rename(new)
    client = client_for(new)
    client.delete_experiment(client.get_experiment_by_name("envyvax").experiment_id)
    done = run(new, "country=BRA", *QUICK)

    assert printed(done, "MLflow UI").endswith("envyvax --ui")
    assert [path.name for path in tmp_path.iterdir()] == [new.name]
    experiment = client.get_experiment_by_name("envyvax").experiment_id
    stored = client.search_runs([experiment], order_by=["start_time"])
    folders = [Path(client.download_artifacts(run.info.run_id, "")) for run in stored]
    assert [summary(folder)["parameters"]["country"] for folder in folders] == ["USA", "BRA"]


def test_metric_keys_are_made_acceptable_and_kept_distinct():
    names = ["benefit_gap", "benefit_65+", "benefit_<b>", "benefit_(b)", "benefit_gap", "benefit_é"]
    assert clean_keys(names) == [
        *("benefit_gap", "benefit_65plus", "benefit__b_", "benefit__b__2"),
        *("benefit_gap_2", "benefit_é"),
    ]
