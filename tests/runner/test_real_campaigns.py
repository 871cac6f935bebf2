"""From `--example` to a plan: what the terminal says of it, and sweeps over its keys."""

import re
import shlex

import pandas as pd
import pytest

import envyvax
from envyvax.runner.cli import obey
from tests.command import printed, recorded, run, summary

BARE = ["figures=false", "compare=[]"]


@pytest.fixture
def example(tmp_path, monkeypatch, capsys):
    """The arguments of the command that `--example` prints."""
    monkeypatch.chdir(tmp_path)
    obey(["--example", "my plan"])
    words = shlex.split(capsys.readouterr().out.partition("Run: ")[2])
    return words[words.index("envyvax") + 1 :]


def row(done, label):
    (value,) = re.findall(rf"^  {label}  +(.*)", done.out, re.MULTILINE)
    return value


def test_the_example_runs_and_states_its_stock_and_debts(tmp_path, example):
    done = run(tmp_path, *example, *BARE)
    assert "227,000 people in 6 groups" in done.out
    assert "23,680 first and 7,470 second doses" in done.out
    assert "The plan starts on 2027-02-01." in done.out
    assert row(done, "Opening stock") == "Betavax 2,289, Alfavax 5,263 as counted on 2027-01-31"
    # Delivered by 31 January: 7,500 and 34,500. Given: 4,950, and 18,730 + 7,470.
    assert row(done, "By the books").startswith("Betavax 2,289, Alfavax 5,388 ")
    assert row(done, "Second doses owed").startswith("Betavax 0, Alfavax 9,387 ")
    wastage = "Betavax 5% (5% assumed), Alfavax 10.4% (10% assumed) by the count"
    assert row(done, "Wastage so far") == wastage
    assert row(done, "Drop-out so far") == "Alfavax 10% (10% assumed) by the record"
    schedule = pd.read_csv(done.folder / "schedule.csv")
    first, second = schedule.groupby("dose").doses.sum()
    assert f"{first:,} first doses from 2027-02-01" in done.out
    assert row(done, "Second doses").startswith(f"{second:,} given, 0 late, 0 missed")
    assert set(schedule.region) == {"Harbour", "Hills", "Lakeside"}
    assert summary(done.folder)["parameters"]["d"] == "inf"
    assert summary(done.folder)["notes"] == ["No product is open to 0-11, who get no doses."]
    assert "Warning" not in done.out


def test_second_doses_that_the_stock_cannot_give_are_warned_of(tmp_path, example):
    done = run(tmp_path, *example, *BARE, "supply.until=2027-01-29")
    # Nine tenths of the 5,263 doses reach someone, and each of three regions rounds its waste up.
    assert row(done, "Second doses").startswith("4,735 given, 0 late, 4,652 missed")
    assert re.search("^Warning: .* 4,652 will be missed", done.out, re.MULTILINE)


def test_an_epidemic_states_its_reproduction_number_and_a_plan_that_saves_more(tmp_path):
    keys = ["epidemic=covid19", "epidemic.R0=4", "epidemic.immune=0.25", "N=1e6", "V=5000"]
    rivals = ["strategy=maximize_benefit", "compare=[oldest_first]"]
    done = run(tmp_path, *keys, *rivals, "figures=false")
    # Four times the three quarters who are not immune, less the few who are infected already.
    assert 2.97 < float(row(done, "Reproduction number on day 0")) <= 3
    disease = {"name": "covid19", "R0": 4, "immune": 0.25}
    better = envyvax.simulate(strategy="oldest_first", epidemic=disease, N=1e6, V=5000).metrics
    more = better["deaths_averted"] - summary(done.folder)["metrics"]["deaths_averted"]
    assert f"(strategy=oldest_first) would avert {more:,.0f} more" in printed(done, "Warning")


def test_a_sweep_over_intervals_and_rules_runs_each_as_labelled(tmp_path, example):
    interval = "vaccines.products.Alfavax.second.after_days"
    keys = [f"{interval}=21,42", "second_doses=from_deliveries,reserved", "reserve_days=null"]
    folder = run(tmp_path, *example, "-m", *keys, *BARE).folder
    results = pd.read_csv(folder / "results.csv")
    assert results.mean_cumulative_benefit.nunique() > 2
    for job in results.to_dict("records"):
        parameters = summary(folder / str(job["job"]))["parameters"]
        assert parameters["second_doses"] == job["second_doses"]
        days = pd.read_csv(folder / f"{job['job']}/schedule.csv").query("vaccine == 'Alfavax'")
        first, second = days.groupby("dose").day.max()
        assert second - first == job[interval]
    assert recorded(tmp_path)[1].name.startswith("after_days=21 (Alfavax.second) second_doses=from")


def test_a_sweep_over_vaccines_and_numerics(tmp_path):
    keys = ["vaccines=null,two_dose", "numerics=default,exact", "V=2000"]
    folder = run(tmp_path, "-m", *keys, *BARE).folder
    assert pd.read_csv(folder / "results.csv").vaccines.tolist() == ["none"] * 2 + ["two_dose"] * 2
    assert [summary(folder / job)["parameters"]["d"] for job in "0123"] == [100, *["inf"] * 3]
    assert "d" not in summary(folder)["parameters"]


def test_a_sweep_with_and_without_history(tmp_path, example):
    keys = ["given.file=my plan/doses_so_far.csv,null", "stock.file=null"]
    folder = run(tmp_path, *example, "-m", *keys, *BARE).folder
    starts = [pd.read_csv(folder / job / "schedule.csv").date[0] for job in "01"]
    assert starts == ["2027-02-01", "2026-12-21"]
