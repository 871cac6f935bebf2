"""Capacity, shipments and packs on the page, in the workbook and in the terminal."""

import functools

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.report.alerts import late_second_doses
from envyvax.runner import console
from tests.report.campaigns import by_group, real_campaign
from tests.report.reading import Page, curves, figures_of, sheets_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def two_regions(people, capacity, deliveries, pack=None, **options):
    """`people` are the young and the old of the North, and then those of the South."""
    regions = ["North"] * 2 + ["=South"] * 2
    table = pd.DataFrame({"region": regions, "age": ["0-59", "60+"] * 2, "people": people})
    product = {"first": {"infection": 0.6}} | ({"pack": pack} if pack else {})
    supply = pd.DataFrame({"date": deliveries.keys(), "doses": deliveries.values()})
    return envyvax.simulate(
        {"file": table, "by": "region"},
        by_group({"A": [1, 2], "B": [1, 9]}, ["0-59", "60+"]),
        "oldest_first",
        vaccines={"products": {"Uno": product}},
        supply=supply,
        capacity={"daily": capacity},
        **{"N": "all", "compare": [], **options},
    )


@functools.cache
def in_packs():
    """198 doses are kept for rounding, so the plan has 1,040 from 1 March and 460 from the 15th.

    Days 0 to 9 give 100 doses, day 10 gives 40, days 14 to 17 give 100, and day 18 gives 60.
    Each region gives half: 350, 170 and 230 in the three weeks. It gets 4, 2 and 2 packs.
    """
    deliveries = {"2021-03-01": 1238, "2021-03-12": 460}
    return two_regions([500] * 4, 100, deliveries, pack=100, ship_every=7)


@functools.cache
def with_waits():
    """All 300 old people live in the North, which can give 50 doses a day.

    100 are allotted on each of three days, and wait 0 and 1, 1 and 2, and 2 and 3 days.
    """
    return two_regions([700, 300, 1000, 0], 100, {"2021-03-01": 300})


@pytest.fixture(scope="module")
def page():
    return Page(in_packs())


FIGURES = {
    "Busiest day": ("100 doses", "on 2021-03-01, of a capacity of 100"),
    "Capacity used": ("78.9%", "in the 19 days to the last first dose"),
    "Held back by capacity": (
        "14 days",
        "in 2 stretches, the longest from 2021-03-01 to 2021-03-10",
    ),
    "Held back by supply": ("5 days", "in 2 stretches, the longest from 2021-03-11 to 2021-03-14"),
    "Wait for a clinic": ("0.0 days", "on average, and 0 days at most"),
}
PACKS = {
    "Kept for rounding": "198 doses to whole packs",
    "Left in the regions": "100 doses at the end",
}


def test_the_page_says_what_held_the_campaign_back_and_when(page):
    assert {title: page.facts[title] for title in FIGURES} == FIGURES
    assert page.table("Held back by")[1:] == [
        ["2021-03-01 to 2021-03-10", "capacity", "10"],
        ["2021-03-11 to 2021-03-14", "supply", "4"],
        ["2021-03-15 to 2021-03-18", "capacity", "4"],
        ["2021-03-19", "supply", "1"],
    ]
    assert "never full" not in page.text
    assert "on the first shipping day once it has arrived" in page.text


def test_the_chart_and_the_figure_show_each_days_doses_against_capacity(page):
    days = np.array([0, 9, 10, 12, 14, 18]) + 0.5
    expected = {"Doses": [100, 100, 40, 0, 100, 60], "Capacity": [100] * 6}
    by_capacity = np.array([1, 1, 0, 0, 1, 0])
    chart = page.chart("Doses a day")
    [axes] = figures_of(in_packs())["capacity"].axes
    drawn = curves(axes, axes.get_legend())
    for read, top in (
        (lambda label: chart.read(label, days, {"1 Mar 2021": 0, "5 Mar": 4}), chart.top),
        (lambda label: np.interp(days, *drawn[label]), axes.get_ylim()[1]),
    ):
        shaded = {"capacity": by_capacity, "supply": 1 - by_capacity}
        strip = {f"Days held back by {k}": top * (1 - 0.04 * v) for k, v in shaded.items()}
        for label, values in (expected | strip).items():
            assert read(label) == pytest.approx(values, abs=0.2)


def test_second_doses_lie_under_the_first_and_a_long_plan_is_averaged():
    options = {"vaccines": "two_dose", "capacity": {"daily": 30}, "compare": [], "V": [20_000]}
    page = Page(envyvax.simulate(strategy="oldest_first", **options))
    # 15 rounds of 42 days reach 9,450 people, and the last 550 take the days from 630 to 648.
    assert "last days, day 649 to day 669, only second doses" in page.text
    chart = page.chart("Doses a day (means of 2 days)")
    # Three weeks of first doses and three of second ones take turns.
    for label, doses in {"First doses": [30, 30], "Second doses": [0, 30]}.items():
        assert chart.read(label, [11, 31], {"0": 0, "200": 200}) == pytest.approx(doses, abs=0.1)


def test_each_regions_next_shipment_and_what_it_holds_at_the_end(page):
    assert "Shipments leave on Mondays." in page.text
    assert page.table("Uno", "Send") == [
        ["Region", "Holds", "Send", "Packs", "Will use"],
        ["North", "0", "400", "4", "350"],
        ["=South", "0", "400", "4", "350"],
    ]
    assert page.table("Doses in a pack")[1] == ["Uno", "100", "198", "1,600", "100"]
    assert [row[3:6] for row in page.table("Left at the end")[1:]] == [["520", "750", "50"]] * 2
    assert page.facts["Doses left in stock"][0] == "198"


def test_doses_that_wait_are_shown_on_the_day_they_are_given(tmp_path):
    page = Page(with_waits())
    assert page.facts["Wait for a clinic"] == ("1.5 days", "on average, and 3 days at most")
    assert page.table("Longest wait, days")[1:] == [
        ["North", "50", "1.5", "3"],
        ["=South", "50", "0.0", "0"],
    ]
    dates = ["2021-03-01", "2021-03-03", "2021-03-06"]
    assert page.table("Half reached")[-1][2:5] == dates
    assert page.facts["Doses in the plan"][1].endswith("2021-03-01 to 2021-03-06")
    sheets = sheets_of(with_waits(), tmp_path)
    assert sheets["Regions"][1][-2:] == (1.5, 3)
    assert sheets["Groups"][-1][5:8] == ((3, 1), (3, 3), (3, 6))


def test_the_workbook_and_the_terminal_give_the_same_figures(tmp_path, capsys):
    texts = PACKS | {title: " ".join(parts) for title, parts in FIGURES.items()}
    sheets = sheets_of(in_packs(), tmp_path)
    assert texts.items() <= {row[0]: row[1] for row in sheets["About"]}.items()
    assert sheets["Next shipments"][1:] == [
        (0, (3, 1), region, "Uno", 400, 4) for region in ("North", "=South")
    ]
    assert sheets["Packs"][1] == ("Uno", 100, 198, 1600, 100)
    assert sheets["Daily"][11] == (10, (3, 11), 40, 0, 100, "stock")
    assert (tmp_path / "daily.csv").read_text().splitlines()[11] == "10,2021-03-11,40,0,100,stock"
    assert [row[-1] for row in sheets["Regions"]] == ["doses left at the end", 50, 50]

    console.show_answer(in_packs())
    printed = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert printed[0].startswith("Oldest first for 2 regions, scored by")
    assert printed[0].endswith(": 2,000 people, 1,500 doses from 2021-03-01 to 2021-03-19")
    assert {f"{title} {text}" for title, text in texts.items()} <= set(printed)


@pytest.mark.parametrize(
    ("extra", "remedy"),
    [
        ((("2021-03-01", "Alfa", 110),), "so it would take more capacity."),
        ((), "both more capacity and a delivery of 50 more doses by 2021-03-03 to prevent it."),
    ],
)
def test_second_doses_that_find_no_room_are_not_blamed_on_deliveries(extra, remedy):
    [warning] = late_second_doses(real_campaign.__wrapped__(extra=extra, capacity={"daily": 200}))
    assert warning.endswith(remedy)


def test_the_capacity_used_leaves_out_the_wait_for_the_last_second_doses():
    vaccines = {"products": {"Duo": {"second": {"after_days": 84}}}}
    campaign = envyvax.simulate(vaccines=vaccines, V={"2021-03-01": 500}, capacity=100, compare=[])
    assert Page(campaign).facts["Capacity used"] == (
        "83.3%",
        "in the 3 days to the last first dose",
    )


def test_owed_doses_that_find_no_room_are_warned_of_with_the_day():
    given = pd.DataFrame({"date": ["2021-03-01"], "age": ["65+"], "doses": [250]})
    campaign = envyvax.simulate(vaccines="two_dose", V=20_000, N=1e4, given=given, capacity=100)
    (warning,) = late_second_doses(campaign)
    assert (
        "150 will be late, by up to 2 days. Clinics have no room for them from 2021-03-22"
        in warning
    )


def test_a_delivery_alone_is_not_offered_where_clinics_could_not_give_it():
    given = pd.DataFrame({"date": ["2021-03-01"], "age": ["65+"], "doses": [1000]})
    supply = {"2021-03-01": 1000, "2021-04-15": 5000}
    campaign = envyvax.simulate(vaccines="two_dose", V=supply, N=1e4, given=given, capacity=100)
    (warning,) = late_second_doses(campaign)
    assert "both more capacity and a delivery of 1,000" in warning
