"""What users stored with a release must open, and give the same numbers, in every later one."""

import shutil

import pandas as pd
import pytest

from tests.command import ROOT, checked, run, summary

STORED = ROOT / "tests/data/stored"
RUN = STORED / "format_1"
FROM_THE_FOLDER = ["--config-dir", RUN, "--config-name", "resolved_config"]
FROM_THE_USERS_YAML = [
    *("--config-dir", STORED / "mine", "utility=schools", "epidemic=invented"),
    *("population.file=population/region.xlsx", "supply.file=supply/deliveries.csv"),
    *("uptake=0.8", "d=inf", "figures=false"),
]


@pytest.mark.parametrize("arguments", [FROM_THE_FOLDER, FROM_THE_USERS_YAML], ids=["run", "yaml"])
def test_it_reruns_to_the_stored_numbers(tmp_path, arguments):
    shutil.copytree(RUN / "inputs", tmp_path, dirs_exist_ok=True)
    folder = run(tmp_path, *arguments).folder
    then, now = summary(RUN), summary(folder)
    assert now.keys() >= then.keys()
    assert now["parameters"].keys() >= then["parameters"].keys()
    assert set(now["files"]) >= set(then["files"])
    assert {name: now["metrics"][name] for name in then["metrics"]} == pytest.approx(
        then["metrics"], abs=1e-8
    )
    for name in ("batches.csv", "doses.csv", "plan.csv", "epidemic.csv"):
        # Where several cuts give the same doses, rounding decides between them.
        stored = pd.read_csv(RUN / name).drop(columns=["cuts", "owners"], errors="ignore")
        pd.testing.assert_frame_equal(pd.read_csv(folder / name)[list(stored)], stored, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("format_1_sweep_job", ["plan.csv"]),
        ("format_1_study", ["results.csv"]),
        ("format_1_campaign", ["plan.csv", "schedule.csv", "stock.csv", "epidemic.csv"]),
        ("format_1_agreeing", ["plan.csv"]),  # decided by least gap, where a new run would not be
        ("format_1_clinics", ["plan.csv", "shipments.csv", "daily.csv", "fit.csv"]),
        ("format_1_fitted", ["plan.csv", "fit.csv"]),  # with the same share immune at every age
        ("format_1_weekly", ["plan.csv", "schedule.csv", "shipments.csv", "stock.csv"]),
    ],
)
def test_a_sweeps_job_a_study_and_real_campaigns_repeat(tmp_path, name, tables):
    folder = run(tmp_path, "--config-dir", STORED / name, "--config-name", "resolved_config").folder
    then, now = summary(STORED / name)["metrics"], summary(folder)["metrics"]
    assert {key: now[key] for key in then} == pytest.approx(then, rel=1e-8, abs=1e-8)
    for table in tables:
        stored = pd.read_csv(STORED / name / table)
        repeated = pd.read_csv(folder / table).loc[stored.index, list(stored)]
        pd.testing.assert_frame_equal(repeated, stored, atol=1e-4)


def test_a_stored_fit_keeps_its_range_and_says_that_there_is_a_better_one():
    stored = "--config-dir", STORED / "format_1_fitted", "--config-name", "resolved_config"
    job = checked(*stored)
    assert job.scenario.fit.interval == pytest.approx((1.26, 1.39), abs=0.005)  # as 1.2 printed it
    (note,) = [text for text in job.scenario.notes if "fit" in text]
    assert "keeps the fit of version 1.2" in note
    corrected = checked(*stored, note.split()[-1].rstrip(".")).scenario
    assert len(corrected.fit.keys["immune"]) == 17
