"""What differs on Windows: open files, the quotes of cmd, and processes that cannot fork."""

import contextlib
import os
import shlex
import sqlite3
from pathlib import Path

import pytest

import envyvax
from envyvax.runner.shell import command, without_single_quotes
from envyvax.runner.tracking import recording
from envyvax.runner.tracking.sqlite_file import create_database
from tests.command import QUICK, checked, recorded, run


@pytest.fixture
def open_files_are_locked(monkeypatch):
    if not Path("/proc/self/fd").is_dir():
        pytest.skip("Open files are found through Linux's /proc.")

    def guarded(call):
        def guard(*paths, **options):
            opened = {fd.resolve() for fd in Path("/proc/self/fd").iterdir()}
            if opened.intersection(Path(path).resolve() for path in paths):
                raise PermissionError(13, "The file is being used by another process")
            return call(*paths, **options)

        return guard

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_new_store_is_closed_before_it_is_moved_in(tmp_path, open_files_are_locked):
    create_database(tmp_path / "mlflow.db")
    assert [path.name for path in tmp_path.iterdir()] == ["mlflow.db"]
    with contextlib.closing(sqlite3.connect(tmp_path / "mlflow.db")) as store:
        assert store.execute("SELECT name FROM experiments").fetchall() == [("Default",)]


@pytest.mark.parametrize("opened_meanwhile", [False, True])
def test_a_workbook_that_is_open_leaves_the_earlier_run_whole(
    tmp_path, open_files_are_locked, monkeypatch, opened_meanwhile
):
    first, second = (envyvax.simulate(V=doses, figures=False, compare=[]) for doses in (5e3, 2e3))
    before = contents(first.save(tmp_path))
    if opened_meanwhile:
        monkeypatch.setattr("envyvax.report.saving.check_folder", lambda *_: None)
    with (tmp_path / "plan.xlsx").open(), pytest.raises(envyvax.InputError) as refusal:
        second.save(tmp_path)
    assert f"{tmp_path / 'plan.xlsx'} cannot be replaced" in str(refusal.value)
    assert contents(tmp_path) == before
    assert len((second.save(tmp_path) / "plan.csv").read_text().splitlines()) == 1 + 5


def never_fork():
    recording.START_METHOD = "spawn"


def test_a_run_is_recorded_where_processes_cannot_fork(tmp_path):
    run(tmp_path, *QUICK)
    run(tmp_path, *QUICK, before=never_fork)
    forked, spawned = recorded(tmp_path)
    assert (spawned.status, spawned.params) == ("FINISHED", forked.params)
    assert spawned.metrics == forked.metrics


@pytest.mark.parametrize(
    "line",
    [
        "strategy=priority 'strategy.ages=[80+,20-49]'",
        "strategy=priority 'strategy.ages=[80+, 20-49]' V=500",
        "strategy=priority strategy.ages='[80+, 20-49]'",
        "'country=United States' 'uptake={0-14:0.5, 15-24:1, 25-64:1, 65+:0.9}'",
        "country='United Kingdom' uptake='{0-14:0.5,15-24:1,25-64:1,65+:0.9}'",
        "'V=${d}' compare='[random]'",
    ],
)
def test_single_quotes_that_cmd_passes_on_mean_what_they_do_in_bash(line):
    from_cmd = checked(*without_single_quotes(line.split()))
    assert from_cmd.about.parameters == checked(*shlex.split(line)).about.parameters


def test_an_apostrophe_is_no_quote():
    argv = ["country=Côte d'Ivoire", "population.file='s-Hertogenbosch.csv", "scores.column='A'"]
    assert without_single_quotes(argv) == argv


def test_a_printed_command_sets_no_variable_and_has_only_double_quotes():
    line = command("--ui", Path("my runs/mlflow.db"))
    assert line.endswith('envyvax --ui "my runs/mlflow.db"')
    assert "=" not in line
