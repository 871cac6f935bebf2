import datetime
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.report import workbook
from envyvax.report.run_files import write_run_files
from tests.report.campaigns import (
    DELIVERIES,
    ODD_GROUPS,
    ODD_WORDS,
    PEOPLE,
    SCORES,
    by_group,
    described,
    epidemic_campaign,
    odd_campaign,
    real_campaign,
)
from tests.report.reading import Page, figures_of, sheets_of

TABLES = {"batches.csv", "doses.csv", "plan.csv", "plan.xlsx", "report.html"}
FIGURES = {f"{name}.png" for name in ("densities", "benefit", "cumulative", "doses", "epidemic")}


def test_a_full_run_writes_exactly_the_named_files(tmp_path):
    campaign = epidemic_campaign()
    write_run_files(tmp_path, campaign)
    assert {path.name for path in tmp_path.iterdir()} == TABLES | FIGURES | {"epidemic.csv"}
    tables = {"batches": campaign.batches, "epidemic": campaign.epidemic}
    for name, table in (tables | {"doses": campaign.doses.reset_index()}).items():
        read = pd.read_csv(tmp_path / f"{name}.csv")
        pd.testing.assert_frame_equal(read, table, rtol=1e-12)


def test_without_figures_matplotlib_is_never_imported(tmp_path):
    script = """
import pathlib, sys, envyvax
from envyvax.report.run_files import write_run_files
write_run_files(pathlib.Path(), envyvax.simulate(strategy="random", figures=False, compare=[]))
assert "matplotlib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert {path.name for path in tmp_path.iterdir()} == TABLES


@pytest.mark.parametrize("in_memory", [10**6, 0])
def test_the_plan_is_dated_and_stops_at_the_last_willing_person(tmp_path, monkeypatch, in_memory):
    monkeypatch.setattr(workbook, "MOST_CELLS_IN_MEMORY", in_memory)
    sheets = sheets_of(odd_campaign(), tmp_path)
    plan = pd.read_csv(tmp_path / "plan.csv")
    names = ["'=1+1" if group == "=1+1" else group for group in ODD_GROUPS]
    assert list(plan) == ["batch", "date", *names]
    assert plan["date"].tolist() == [str(date) for date in DELIVERIES]
    assert plan[names].sum(axis=1).tolist() == [700, 13, 2500, 67]
    assert plan[names].sum().tolist() == [0, 80, 160, 240, 0, 400, 480, 560, 640, 720]

    assert list(sheets) == ["Plan", "Groups", "About"]
    heading, *rows = sheets["Plan"]
    assert heading == ("batch", "date", *ODD_GROUPS)
    assert [row[1] for row in rows] == [(date.month, date.day) for date in DELIVERIES]
    assert np.array_equal([row[2:] for row in rows], plan[names])
    assert [row[0] for row in sheets["Groups"][1:]] == ODD_GROUPS
    about = {row[0]: row[1:] for row in sheets["About"]}
    assert about["Note"][0] == ODD_WORDS["notes"][0]
    assert about["population"] == ("<em>people.csv", "SHA-256 " + "ab12" * 16)
    assert about["Doses beyond the last willing person"][0] == 3933


def test_the_workbook_gives_each_groups_progress_and_every_parameter(tmp_path):
    strategy = {"name": "priority", "ages": "25-64"}
    options = {"N": 2000, "V": [99] * 6, "uptake": 0.5, "compare": []}
    campaign = envyvax.simulate(PEOPLE, by_group(SCORES, PEOPLE), strategy, **options)
    sheets = sheets_of(campaign, tmp_path)
    milestones = "first dose", "half the willing", "all the willing", "99% of the willing"
    assert sheets["Groups"][0] == (
        *("group", "people", "willing", "doses", "coverage"),
        *(f"{milestone} (batch)" for milestone in milestones),
    )
    assert sheets["Groups"][2:4] == [
        ("15-24", 200, 100, 19, pytest.approx(0.094), 6, None, None, None),
        ("25-64", 1000, 500, 500, pytest.approx(0.5), 1, 3, 6, 5),
    ]
    about = {row[0]: row[1] for row in sheets["About"]}
    assert (about["Strategy"], about["strategy.ages"]) == ("Age priority", "25-64")
    assert (about["People in the plan"], about["N"], about["Doses in the plan"]) == (
        2000,
        2000,
        594,
    )


def test_a_real_campaign_has_its_schedule_stock_and_shipments_as_sheets_and_files(tmp_path):
    sheets = sheets_of(real_campaign(deliveries=2), tmp_path)
    assert sheets["Plan"] == [
        ("batch", "date", "vaccine", "0-19", "20-59", "60+"),
        (1, (3, 4), "Uno", 0, 0, 300),
    ]
    assert sheets["Schedule"] == [
        ("day", "date", "vaccine", "dose", "region", "group", "doses"),
        (2, (3, 3), "Alfa", 2, "North", "60+", 150),
        (3, (3, 4), "Uno", 1, "North", "60+", 24),
        (3, (3, 4), "Uno", 1, "=South", "60+", 276),
    ]
    assert sheets["Shipments"] == [
        ("day", "date", "region", "vaccine", "doses"),
        (2, (3, 3), "North", "Alfa", 150),
        (3, (3, 4), "North", "Uno", 24),
        (3, (3, 4), "=South", "Uno", 276),
    ]
    assert sheets["Stock"] == [
        ("day", "date", "vaccine", "delivered", "first_doses", "second_doses", "stock"),
        (0, (3, 1), "Alfa", 150, 0, 0, 150),
        (2, (3, 3), "Alfa", 0, 0, 150, 0),
        (3, (3, 4), "Uno", 300, 300, 0, 0),
    ]
    assert sheets["Regions"] == [
        ("region", "people", "coverage before", "coverage"),
        ("North", 2000, 0.1, pytest.approx(0.112)),
        ("=South", 2000, 0.03, pytest.approx(0.168)),
    ]
    assert sheets["Groups"][0][-2:] == ("coverage before", "whole course")
    assert sheets["Groups"][-1] == (
        "60+",
        1000,
        1000,
        300,
        0.56,
        (3, 4),
        (3, 4),
        None,
        None,
        0.26,
        0.45,
    )
    about = {row[0]: row[1] for row in sheets["About"]}
    assert [about[key] for key in ("First doses", "Second doses", "Doses left in stock")] == [
        300,
        150,
        0,
    ]
    assert "110 will be missed" in about["Warning"]
    for name, last in {
        "schedule": "3,2021-03-04,Uno,1,'=South,60+,276",
        "shipments": "3,2021-03-04,'=South,Uno,276",
        "stock": "3,2021-03-04,Uno,300,300,0,0",
        "plan": "1,2021-03-04,Uno,0,0,300",
    }.items():
        lines = (tmp_path / f"{name}.csv").read_text().splitlines()
        assert (lines[0], lines[-1]) == (",".join(sheets[name.title()][0]), last)
    for name in "batches", "doses":
        assert pd.read_csv(tmp_path / f"{name}.csv")["vaccine"].tolist() == ["Uno"]


def test_a_campaign_with_only_second_doses_left_is_written_whole(tmp_path):
    given = pd.DataFrame({"age": list(PEOPLE), "first doses": PEOPLE.values()})
    options = {"given": given.assign(date="2021-01-10"), "V": {datetime.date(2021, 1, 20): 1200}}
    with pytest.warns(UserWarning):
        campaign = envyvax.simulate(
            PEOPLE, by_group(SCORES, PEOPLE), vaccines="two_dose", **options
        )
    write_run_files(tmp_path, described(campaign, figures=False))
    page = Page(campaign)
    assert "No dose can be given from 2021-01-11 to 2021-01-24." in page.text
    assert page.facts["Whole course"][1].startswith("of all people by 2021-01-31, from 0%")
    assert page.table("Half reached")[1][1:7] == ["100%"] * 3 + ["–", "already", "already"]
    assert len(figures_of(campaign)) == 6


def test_a_date_before_excels_first_stays_readable(tmp_path):
    campaign = envyvax.simulate(V={datetime.date(1796, 5, 14): 1}, compare=[])
    assert sheets_of(campaign, tmp_path)["Plan"][1][1] == "1796-05-14"


def test_a_table_too_large_for_the_workbook_points_to_its_csv_file(tmp_path, monkeypatch):
    monkeypatch.setitem(workbook.MOST_CELLS, "plan", 39)
    [[message]] = sheets_of(odd_campaign(), tmp_path)["Plan"]
    assert "plan.csv" in message


def test_too_many_shipments_for_the_workbook_keep_their_first_whole_days(tmp_path, monkeypatch):
    _, *every = sheets_of(real_campaign(), tmp_path)["Shipments"]
    first_day = [row for row in every if row[0] == every[0][0]]
    monkeypatch.setitem(workbook.MOST_CELLS, "shipments", 10 * len(first_day) + 10)
    heading, *kept = sheets_of(real_campaign(), tmp_path)["Shipments"]
    assert "shipments.csv" in heading[-1]
    assert [row[:5] for row in kept] == first_day
