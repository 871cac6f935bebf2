"""The page of a campaign with vaccines, history and regions, against sums done on paper."""

import datetime

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.report.alerts import late_second_doses
from envyvax.report.charts.chart import day_scale
from tests.report.campaigns import PEOPLE, SCORES, by_group, real_campaign
from tests.report.reading import Page, number, words_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SPRING = {"1 Mar 2021": 0, "1 Apr": 31}
GROUPS = ["0-19", "20-59", "60+"]


@pytest.fixture(scope="module")
def page():
    return Page(real_campaign())


def test_the_coming_two_weeks_by_product_and_group(page):
    assert "the plan's doses from 2021-03-01 to 2021-03-14." in page.text
    assert "First doses go to 60+ (740 doses) and 20-59 (360 doses)." in page.text
    assert page.table("Alfa", "Group") == [
        ["Group", "First doses", "Second doses"],
        ["20-59", "360", "0"],
        ["60+", "440", "260"],
        ["Total", "800", "260"],
    ]
    assert page.table("Uno", "Group") == [["Group", "Doses"], ["60+", "300"], ["Total", "300"]]


@pytest.mark.parametrize(("date", "doses"), [("2021-03-14", "307"), ("2021-03-15", "300")])
def test_two_weeks_are_fourteen_days(date, doses):
    page = Page(real_campaign(extra=((date, "Uno", 7),)))
    assert page.table("Uno", "Group")[-1] == ["Total", doses]


def test_the_first_facts_count_history_and_second_doses(page):
    waiting = "2,440 willing people still wait at the end"
    by = "of all people by 2021"
    assert list(page.facts.items())[1:6] == [
        ("First doses", ("1,300", "from 2021-03-04 to 2021-04-05")),
        ("Second doses", ("1,260", "given, 50 late, 0 missed, from 2021-03-03 to 2021-04-26")),
        ("At least one dose", ("39%", f"{by}-04-05, from 6.5% before the plan; {waiting}")),
        ("Whole course", ("39%", f"{by}-04-26, from 0% before the plan")),
        ("Doses left in stock", ("1", "at the end")),
    ]  # fmt: skip


def test_it_names_the_groups_that_are_left_waiting(page):
    assert "still wait in 20-59 (1,440 people) and 0-19 (1,000 people)." in page.text


def test_missed_second_doses_leave_courses_unfinished():
    page = Page(real_campaign(deliveries=2))
    assert [page.facts[name][0] for name in ("At least one dose", "Whole course")] == [
        "14%",
        "11.2%",
    ]
    heading, *rows = page.table("Half reached")
    assert heading[1:5] == ["Before the plan", "At least one dose", "Whole course", "First served"]
    assert rows[-1][:8] == ["60+", "26%", "56%", "45%", *["2021-03-04"] * 2, "not reached", "300"]


def test_coverage_runs_over_real_dates_from_the_first_dose_of_history(page):
    days = [-15, -5, 2, 3, 7, 12, 28, 35, 56]
    chart = page.chart("The share of all people who are vaccinated")
    for label, people in {
        "At least one dose": [200, 260, 260, 560, 1360, 1360, 1360, 1560, 1560],
        "Whole course": [0, 0, 150, 450, 500, 560, 1360, 1360, 1560],
    }.items():
        read = chart.read(label, days, SPRING)
        assert 4000 * np.array(read) == pytest.approx(people, abs=35)
    per_day = (chart.ticks["1 Apr"] - chart.ticks["1 Mar 2021"]) / 31
    assert chart.past == pytest.approx([chart.ticks["1 Mar 2021"] - per_day / 2], abs=0.02)
    for group, started, finished in ("0-19", 0, 0), ("20-59", 0.18, 0), ("60+", 1, 0.56):
        chart = page.chart(group)
        read = [
            chart.read(label, [20], SPRING)[0] for label in ("At least one dose", "Whole course")
        ]
        assert read == pytest.approx([started, finished], abs=1e-3)


def test_first_doses_are_summed_by_week(page):
    assert page.table("Days")[:3] == [
        ["Days", *GROUPS, "Total"],
        ["2021-03-01 to 2021-03-07", "0", "0", "300", "300"],
        ["2021-03-08 to 2021-03-14", "0", "360", "440", "800"],
    ]
    chart, middles = page.chart("First doses in each week, by group"), [3, 10, 17, 38]
    assert chart.read("60+", middles, SPRING) == pytest.approx([300, 800, 0, 200], abs=1)
    assert chart.read("20-59", middles, SPRING) == pytest.approx([0, 360, 0, 200], abs=1)


def test_a_campaign_of_years_is_summed_by_several_weeks():
    page = Page(envyvax.simulate(V=[10] * 300, T=7, vaccines="two_dose", compare=[]))
    chart = page.chart("First doses in each 2 weeks, by group")
    # Three weeks of first doses and three of second ones take turns.
    read = chart.read("65+", [1001, 1015, 1029], {"0": 0, "2,000": 2000})
    assert read == pytest.approx([0, 20, 10], abs=0.1)
    assert page.table("Days")[2][::5] == ["day 105 to day 209", "60"]


def test_each_products_stock(page):
    assert page.table("Supplied") == [
        ["Vaccine", "Supplied", "First doses", "Second doses", "Left",
         "Open to", "Second dose after"],
        ["Alfa", "2,261", "1,000", "1,260", "1", "everyone", "21 days"],
        ["Uno", "300", "300", "0", "0", "20+", "none"],
    ]  # fmt: skip
    chart, days = (
        page.chart("Doses in stock at the day's end"),
        np.array([1, 2, 7, 12, 35, 56]) + 0.5,
    )
    assert chart.read("Alfa", days, SPRING) == pytest.approx([150, 0, 60, 0, 201, 1], abs=0.3)
    assert chart.read("Uno", days, SPRING) == [0] * 6


def test_late_and_missed_doses_come_first_with_the_delivery_that_prevents_them(page):
    [late], [missed] = (late_second_doses(real_campaign(deliveries=count)) for count in (5, 2))
    assert words_in(page.root.find(".//p")) == late
    assert late == (
        "Of the second doses of Alfa that are already owed, 50 will be late, by up to 5 days. "
        "A delivery of 50 more doses by 2021-03-03 would prevent it."
    )
    assert missed.endswith(
        "110 will be missed. A delivery of 110 more doses by 2021-03-03 would prevent it. So would "
        "50 by then and the rest as they fall due, up to 2021-03-13."
    )
    assert "every second dose in the plan is given on the day" not in page.text
    mended = real_campaign(deliveries=2, extra=(("2021-03-03", "Alfa", 110),))
    assert not late_second_doses(mended)
    assert "every second dose in the plan is given on the day" in Page(mended).text


def test_each_regions_coverage_and_the_widest_gap(page):
    assert page.table("Region", "Before") == [
        ["Region", "Before", "After", "Doses in the first two weeks", "Doses in all", "People"],
        ["=South", "3%", "44%", "780", "1,424", "2,000"],
        ["North", "10%", "34%", "580", "1,136", "2,000"],
    ]
    assert page.bars("Region", "Before")[0][:2] == pytest.approx([0.03, 0.44])
    assert "is 40.0 points, in 60+: from 10% in =South to 50% in North." in page.text
    assert "After the plan, there is no gap between regions within any group." in page.text
    short = Page(real_campaign(deliveries=2, uptake=1.0, extra=(("2021-03-04", "Uno", -180),)))
    assert short.table("Gap after")[-1] == ["60+", "40.0 points", "20.0 points"]


def test_among_many_regions_those_furthest_behind_are_shown_and_the_rest_folded():
    names = [f"Place {chr(97 + index // 26)}{chr(97 + index % 26)}" for index in range(50)]
    people = pd.DataFrame({"region": names, "age": "0+", "people": 100})
    given = pd.DataFrame({"region": names, "age": "0+", "first doses": range(49, -1, -1)})
    population, scores = {"file": people, "by": "region"}, by_group({"A": [1], "B": [1]}, ["0+"])
    page = Page(envyvax.simulate(population, scores, N="all", V=[210], given=given, compare=[]))
    shown = page.table("Region", "Before")[1:]
    assert [row[0] for row in shown] == names[:-31:-1]
    assert [number(row[2]) for row in shown] == pytest.approx(np.maximum(range(30), 20) / 100)
    assert "The other 20 regions" in page.text
    assert all(page.text.count(name) >= 1 for name in names)
    chart, ends = page.chart("People with at least one dose"), {"1": 1, "50": 50}
    assert chart.read("Before", [1, 11, 50], ends) == pytest.approx([0, 0.1, 0.49], abs=1e-3)
    assert chart.read("After", [1, 11, 50], ends) == pytest.approx([0.2, 0.2, 0.49], abs=1e-3)
    assert "count as having had the whole course" in page.text
    assert page.table("Half reached")[1][1:3] == ["24.5%", "28.7%"]


def test_benefits_start_from_the_worth_of_history(page):
    worth = {
        "Spread": [260, 560, 1000 + 9 * 360, 1000 + 9 * 560],
        "Harm": [5200, 11200, 20720, 21120],
    }
    shares = np.array(list(worth.values())) / [[24_000], [25_000]]
    heading, *rows = page.table("Benefit so far")
    assert heading[1:] == [
        "Before the plan",
        "After 2021-03-04",
        "After 2021-03-08",
        "After 2021-04-05",
    ]
    shown = np.array([[number(cell) for cell in row[1:]] for row in rows])
    assert shown == pytest.approx(shares, abs=5.1e-4)
    read = [page.chart("Benefit so far").read(name, [1, 5, 20, 35], SPRING) for name in worth]
    assert np.array(read) == pytest.approx(shares, abs=5e-3)


def test_the_assumptions_are_those_of_the_run(page):
    assert "needs one dose" not in page.text
    assert "knows of no delivery after 2021-04-05," in page.text
    assert "Second doses count on later deliveries" in page.text
    reserved = Page(real_campaign(second_doses="reserved")).text
    assert "put aside when its first is given" in reserved
    assert "count on later deliveries" not in reserved


def test_undated_history_has_had_the_whole_course():
    given = pd.DataFrame({"age": ["65+"], "first doses": [150]})
    options = {"given": given, "vaccines": "two_dose", "V": [100], "compare": []}
    page = Page(envyvax.simulate(PEOPLE, by_group(SCORES, PEOPLE), **options))
    assert page.facts["Whole course"] == (
        "20%",
        "of all people by day 21, from 15% before the plan",
    )


def test_a_record_is_not_credited_with_what_the_model_adds_to_it(page):
    people = pd.DataFrame({"region": ["North", "South"], "age": "0+", "people": 100})
    record = people[:1].rename(columns={"people": "first doses"}).assign(date="2021-03-01")
    population, scores = {"file": people, "by": "region"}, by_group({"A": [1], "B": [1]}, ["0+"])
    strategy = {"name": "from_file", "file": record}
    text = Page(envyvax.simulate(population, scores, strategy, vaccines="two_dose")).text
    for words in "not the regional figures", "Only first doses are taken", "counts as supplied":
        assert words in text
        assert words not in page.text
    assert "deliveries" not in text.split("What went in")[0]


@pytest.mark.parametrize(
    ("first", "last", "ticks"),
    [
        (0, 9, {0: "28 Dec\n2020", 4: "1 Jan\n2021", 8: "5 Jan"}),
        (-27, 160, {-27: "1 Dec\n2020", 63: "1 Mar\n2021", 155: "1 Jun"}),
    ],
)
def test_dates_stand_at_their_own_days(first, last, ticks):
    assert day_scale(datetime.date(2020, 12, 28), first, last).ticks(3) == ticks
