import math
import os
import pty
import subprocess

import pandas as pd
import pytest
from mlflow import MlflowClient

import envyvax
from envyvax.inputs.presets import preset_names
from tests.command import (
    COMMAND,
    QUICK,
    attempt,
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
    }
    assert stored.metrics.items() >= campaign.metrics.items()
    uri = printed(done, "MLflow UI").split("--backend-store-uri ")[1].split()[0]
    client = MlflowClient(uri)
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


def test_a_terminal_is_shown_progress(tmp_path):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "figures=false", "V=1000"],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=theirs,
    ) as process:
        os.close(theirs)
        shown = b""
        try:
            while chunk := os.read(ours, 4096):
                shown += chunk
        except OSError:  # how Linux says that the other end has closed
            pass
    os.close(ours)
    assert process.returncode == 0
    assert b"Opening the MLflow store" in shown


def test_help_fits_two_screens_and_names_every_option(tmp_path):
    done = attempt(tmp_path, "--help")
    assert done.status == 0
    assert len(done.out.splitlines()) <= 50
    for group in ("utility", "strategy", "study", "epidemic"):
        assert [name for name in preset_names(group) if name not in done.out] == []


@pytest.mark.parametrize(
    "argument", ["--help", "V=0", "V=0.001", "strategy=priority strategy.ages=x"]
)
def test_help_and_refusals_load_no_heavy_library(tmp_path, argument):
    done = finish(start(tmp_path, *argument.split(), PYTHONPROFILEIMPORTTIME="1"))
    imported = {line.rpartition("| ")[2].strip() for line in done.err.splitlines()}
    assert "envyvax.runner.cli" in imported
    assert not imported & {"mlflow", "numba", "matplotlib", "pandas"}
