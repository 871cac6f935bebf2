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
    assert "22,200 first and 5,100 second doses" in done.out
    assert "The plan starts on 2027-02-01." in done.out
    # Delivered by 31 January: 28,000 and 8,000. Given: 17,200 + 5,100 and 5,000.
    assert row(done, "Opening stock") == "Alfavax 5,700, Betavax 3,000"
    assert row(done, "Second doses owed") == "Alfavax 12,100, Betavax 0"
    schedule = pd.read_csv(done.folder / "schedule.csv")
    first, second = schedule.groupby("dose").doses.sum()
    assert f"{first:,} first doses in {len(pd.read_csv(done.folder / 'plan.csv'))} b" in done.out
    assert row(done, "Second doses") == f"{second:,} given, 0 late, 0 missed"
    assert set(schedule.region) == {"Harbour", "Hills", "Lakeside"}
    assert summary(done.folder)["parameters"]["d"] == "inf"
    assert summary(done.folder)["notes"][0] == "No product is open to 0-11, who get no doses."
    # Due in the last week of the record: 2,600 + 1,100 + 1,700, of whom 5,100 came.
    assert summary(done.folder)["notes"][1].startswith("300 second doses are overdue")
    assert "Warning" not in done.out


def test_second_doses_that_the_stock_cannot_give_are_warned_of(tmp_path, example):
    done = run(tmp_path, *example, *BARE, "supply.until=2027-01-29")
    assert row(done, "Second doses") == "5,700 given, 0 late, 6,400 missed"
    assert re.search("^Warning: .* 6,400 will be missed", done.out, re.MULTILINE)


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
    keys = [f"{interval}=21,42", "second_doses=from_deliveries,reserved"]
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
    keys = ["given.file=my plan/doses_so_far.csv,null", "population.by=district"]
    folder = run(tmp_path, *example, "-m", *keys, *BARE).folder
    starts = [pd.read_csv(folder / job / "schedule.csv").date[0] for job in "01"]
    assert starts == ["2027-02-01", "2027-01-04"]
