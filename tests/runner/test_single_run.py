import functools
import getpass
import math
import os
import pty
import re
import sys
import time

import pandas as pd
import pytest
from mlflow import MlflowClient

import envyvax
from envyvax.config.compose import default_config
from envyvax.inputs.presets import preset_names
from envyvax.process.progress import REDRAW_SECONDS, stage
from tests.command import (
    QUICK,
    attempt,
    checked,
    finish,
    printed,
    recorded,
    run,
    start,
    summary,
    write,
)

FILES = {
    *("summary.json", "resolved_config.yaml", "batches.csv", "doses.csv"),
    *("plan.csv", "plan.xlsx", "report.html"),
}
FIGURES = {"densities.png", "benefit.png", "cumulative.png", "doses.png"}
SLOW = """
import time, warnings, envyvax
class Slow(envyvax.Strategy):
    def decide(self, line):
        time.sleep(0.1)
        warnings.warn("This takes a while.", envyvax.InputWarning)
        return line.pick_interval(0)
"""


def test_the_main_job_is_printed_written_and_recorded(tmp_path):
    done = run(tmp_path)
    campaign = envyvax.simulate()
    assert "65+ (66%), 15-24 (34%)" in done.out
    assert "d=inf" in printed(done, "Note")
    assert {path.name for path in tmp_path.iterdir()} == {"runs"}
    assert {path.name for path in done.folder.iterdir()} == {".hydra", *FILES, *FIGURES}
    assert summary(done.folder)["format"] == 1
    assert summary(done.folder)["metrics"] == campaign.metrics
    pd.testing.assert_frame_equal(
        pd.read_csv(done.folder / "batches.csv"), campaign.batches, check_dtype=False
    )

    (stored,) = recorded(tmp_path)
    assert (stored.name, stored.status) == ("envy_free USA default", "FINISHED")
    assert stored.tags["envyvax.version"] == envyvax.__version__
    assert stored.params == {
        **{"country": "USA", "utility": "default", "strategy": "envy_free", "N": "10000"},
        **{"V": "100", "T": "1", "d": "100", "B": "2000", "seed": "0", "uptake": "1"},
        "strategy.choice": "least_gap",
    }
    assert stored.metrics.items() >= campaign.metrics.items()
    assert stored.tags["mlflow.user"] == getpass.getuser()
    client = MlflowClient(f"sqlite:///{tmp_path}/runs/mlflow.db")
    assert client.get_run(stored.id).info.user_id == getpass.getuser()
    history = sorted(client.get_metric_history(stored.id, "cumulative_B"), key=lambda m: m.step)
    assert [point.step for point in history] == campaign.batches.batch.tolist()
    assert [point.value for point in history] == campaign.batches.cumulative_B.tolist()
    assert {artifact.path for artifact in client.list_artifacts(stored.id)} == {
        ".hydra",
        *FILES,
        *FIGURES,
    }


def test_values_are_taken_as_people_type_them(tmp_path):
    keys = ["country=Côte d'Ivoire", "N=1e4", "d=inf", "B=.inf", "T=7", "hydra.run.dir=my öut"]
    done = run(tmp_path, *keys, *QUICK)
    assert done.folder == tmp_path / "my öut"
    assert {path.name for path in done.folder.iterdir()} == {".hydra", *FILES}
    kept = summary(done.folder)
    assert kept["parameters"].items() >= {"country": "CIV", "N": 10000, "d": "inf"}.items()
    assert kept["metrics"] == envyvax.simulate("CIV", V=1000, d=math.inf, B=math.inf).metrics
    assert kept["notes"] == ["T has no effect without an epidemic."]


def test_a_run_replaces_an_earlier_one_whole_and_spares_other_files(tmp_path):
    run(tmp_path, "hydra.run.dir=out", "epidemic=covid19", *QUICK)
    assert (tmp_path / "out/epidemic.csv").exists()
    write(tmp_path, {"out/mine.txt": "keep"})
    done = run(tmp_path, "hydra.run.dir=out", "strategy=balanced", "B=50", "country=TUV", *QUICK)
    assert {path.name for path in done.folder.iterdir()} == {".hydra", "mine.txt", *FILES}
    assert summary(done.folder)["parameters"]["B"] == "inf"
    assert "whatever B says" in done.out
    assert "Tuvalu is known only in whole percentages" in done.out


def test_a_strategy_that_fails_midway_gets_one_message_and_a_failed_run(tmp_path):
    idle = "import envyvax\nclass Idle(envyvax.Strategy):\n    def decide(self, line): pass\n"
    write(tmp_path, {"mine/strategy/idle.yaml": "_target_: idle.Idle", "mine/idle.py": idle})
    done = attempt(tmp_path, "--config-dir=mine", "strategy=idle")
    assert (done.status, len(done.err.splitlines())) == (1, 1)
    assert "decide must return" in done.err
    assert [stored.status for stored in recorded(tmp_path)] == ["FAILED"]


@pytest.mark.parametrize(
    ("arguments", "grid"),
    [
        ("", 100),
        ("vaccines=two_dose", "inf"),
        ("vaccines=two_dose d=100", 100),
        ("vaccines=two_dose --config-name silent", "inf"),
        ("vaccines=two_dose --config-name says", 100),
        ("vaccines=two_dose --config-name includes", 100),
        ("vaccines=two_dose +experiment=coarse", 100),
        ("vaccines=two_dose numerics=coarse", 100),
        ("numerics=exact", "inf"),
    ],
)
def test_a_real_campaign_divides_exactly_unless_someone_chose_d(tmp_path, arguments, grid):
    files = {
        "silent.yaml": "{defaults: [config, _self_], V: 500}",
        "says.yaml": "{defaults: [config, _self_], d: 100}",
        "includes.yaml": "{defaults: [says, _self_], V: 500}",
        "experiment/coarse.yaml": "# @package _global_\nd: 100",
        "numerics/coarse.yaml": "# @package _global_\n{d: 100, B: 2000, seed: 0}",
    }
    write(tmp_path, files)
    assert checked(*arguments.split(), "--config-dir", tmp_path).about.parameters["d"] == grid


@pytest.mark.parametrize(
    ("yaml", "typed", "is_noted"),
    [
        ("[config, _self_]", [], True),
        ("[config, _self_]", ["country=USA"], False),
        ("[config, override country: USA, _self_]", [], False),
        ("[config, _self_]", ["+experiment=home"], False),
        ("[base, country: USA, _self_], figures: false", [], False),
    ],
)
def test_the_default_country_is_noted_only_if_nobody_chose_it(tmp_path, yaml, typed, is_noted):
    files = {
        "own.yaml": f"{{defaults: {yaml}}}",
        "experiment/home.yaml": "# @package _global_\ndefaults: [override /country: USA]",
        "supply.csv": "date,doses\n2021-01-04,100\n",
    }
    write(tmp_path, files)
    keys = ["--config-dir", tmp_path, "--config-name=own", f"supply.file={tmp_path}/supply.csv"]
    notes = checked(*keys, *typed).about.notes
    assert any(text.startswith("No country") for text in notes) == is_noted


def use_terminal(name):
    os.dup2(os.open(name, os.O_WRONLY | os.O_NOCTTY), 2)


def test_a_terminal_is_shown_progress_by_the_command_alone(tmp_path, monkeypatch):
    write(tmp_path, {"mine/strategy/slow.yaml": "_target_: slow.Slow", "mine/slow.py": SLOW})
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    with os.fdopen(ours, "rb", 0) as screen, os.fdopen(theirs, "w") as terminal:
        monkeypatch.setattr(sys, "stderr", terminal)
        with stage("From Python"):
            time.sleep(3 * REDRAW_SECONDS)
        assert screen.read(4096) is None
        before = functools.partial(use_terminal, os.ttyname(theirs))
        done = run(tmp_path, "--config-dir=mine", "strategy=slow", *QUICK, before=before)
        assert re.search(rb"Running the campaign .* \d+/10 ", screen.read(4096))
    assert summary(done.folder)["notes"] == ["This takes a while."]


def test_help_fits_two_screens_and_names_every_option(tmp_path):
    done = attempt(tmp_path, "--help")
    assert done.status == 0
    assert len(done.out.splitlines()) <= 50
    for group in ("utility", "strategy", "study", "epidemic", "vaccines", "numerics"):
        assert [name for name in preset_names(group) if name not in done.out] == []
    assert "oldest_first (Oldest first)" in done.out
    assert [key for key in default_config() if key not in done.out] == []
    assert max(map(len, done.out.splitlines())) <= 100


@pytest.mark.parametrize(
    "argument", ["--help", "V=0", "V=0.001", "strategy=priority strategy.ages=x"]
)
def test_help_and_refusals_load_no_heavy_library(tmp_path, argument):
    done = finish(start(tmp_path, *argument.split(), PYTHONPROFILEIMPORTTIME="1"))
    imported = {line.rpartition("| ")[2].strip() for line in done.err.splitlines()}
    assert "envyvax.runner.cli" in imported
    assert not imported & {"mlflow", "numba", "matplotlib", "pandas"}
