"""What to send and where the campaign stands, on the page, in the workbook and in the terminal."""

import functools
import itertools

import pandas as pd
import pytest

from envyvax.report.charts.capacity import capacity_chart
from envyvax.report.facts import facts_of
from envyvax.runner import console
from tests.report.campaigns import real_campaign
from tests.report.reading import Page, sheets_of, words_in
from tests.weekly.small import BY_REGION, count, record, run, vaccine

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TOTALS = ["First doses", "Second doses", "Drop-outs", "Doses wasted", "Doses left in stock"]
EVEN = {
    "file": pd.DataFrame({"region": ["East", "North"], "0-59": 3000, "60+": 2000}),
    "by": "region",
}


@functools.cache
def under_way():
    """Each region gives 80 doses on an open day, and so takes 100 from stock.

    They are closed on Sundays, and shipments leave on Tuesdays and Fridays. Of 1,000 people who
    were started five weeks ago, 750 came back. 200 more were started a week ago.
    """
    given = [(-35, "East", "60+", 1000, 0), (-14, "East", "60+", 0, 750)]
    return run(
        EVEN,
        [(-40, 7500), (1, 2000)],
        vaccines=vaccine(21, grace_days=2, dropout=0.22, wastage=0.2, pack=50),
        given=record(*given, (-7, "North", "60+", 200, 0)),
        stock=count(store=4470, East=130, North=400),
        capacity={"daily": 160, "weekdays": {"Sat": 0.5, "Sun": 0}},
        ship_on=["Fri", "Tue"],
        reserve_days=7,
        compare=[],
    )


@pytest.fixture(scope="module")
def page():
    return Page(under_way())


def test_the_page_opens_with_what_to_send(page):
    assert words_in(page.root.find(".//h2")) == "What to send on Tuesday 2027-03-02"
    assert "Send 300 doses on 2027-03-02, to 1 region." in page.text
    assert "Shipments leave on Tuesdays and Fridays." in page.text
    assert "Nothing is to be sent before" not in page.text
    assert page.table("Send") == [
        ["Region", "Holds", "Send", "Packs", "Will use"],
        ["East", "30", "300", "6", "300"],
        ["North", "300", "0", "0", "300"],
    ]
    assert page.table("Alfavax")[1:] == [
        ["In the store with that day's deliveries", "6,470"],
        ["To send", "300 (6 packs)"],
        ["Left in the store", "6,170"],
        ["Regions hold before the shipment", "330"],
        ["Regions will use by the end of 2027-03-04, waste included", "600"],
    ]


def test_the_count_stands_beside_the_books_and_the_rates_beside_those_assumed(page):
    for words in (
        "Opening stock as counted on 2027-02-28 5,000",
        "and any waste assumed 5,062",  # 7,500 - 1,950 / 0.8
        "Second doses owed to those expected back 186",  # 780 - 750, and 156
        "Wastage so far by the count 22% (20% assumed)",  # 1 - 1,950 / 2,500
        "Drop-out so far by the record 25% (22% assumed)",
    ):
        assert words.replace(" ", "") in page.text.replace(" ", "")


def test_every_dose_and_every_person_is_accounted_for(page):
    first, second = under_way().schedule.groupby("dose").doses.sum()
    wasted = (first + second) / 4
    shown = {title: float(page.facts[title][0].replace(",", "")) for title in TOTALS}
    assert shown == pytest.approx(
        {
            "First doses": first,
            "Second doses": second,
            "Drop-outs": 1200 + first - 750 - second,
            "Doses wasted": wasted,
            "Doses left in stock": 7000 - first - second - wasted,
        },
        abs=2,  # each region rounds its waste up
    )
    assert page.facts["Whole course"][0] == f"{round((750 + second) / 100, 1):g}%"
    totals = [page.facts[title][0] for title in TOTALS if title != "Drop-outs"]
    course = "21 days with 2 days of grace"
    assert page.table("Wasted")[1] == ["Alfavax", "7,000", *totals, "everyone", course]


def test_the_assumptions_follow_the_keys(page):
    plain = Page(real_campaign()).text
    for words, otherwise in {
        "due, or within its days of grace": "no dose expires or is wasted",
        "never come for the second: 22% for Alfavax. Everyone else": "Everyone comes back",
        "some are wasted: 20% for Alfavax": "no dose expires or is wasted",
        "put aside 7 days before it is due": "count on later deliveries",
        "Each region starts with what the count gives it": "The regions start with nothing",
        "They have 50% of it on Saturdays and 0% on Sundays.": "Clinics are never full",
    }.items():
        assert (words in page.text, otherwise in page.text) == (True, False), words
        assert (words in plain, otherwise in plain) == (False, True), words


def test_the_workbook_has_the_same_table(tmp_path):
    assert sheets_of(under_way(), tmp_path)["To send"] == [
        ("day", "date", "region", "vaccine", "holds", "send", "packs", "will use", "left"),
        (1, (3, 2), "East", "Alfavax", 30, 300, 6, 300, 30),
        (1, (3, 2), "North", "Alfavax", 300, 0, 0, 300, 0),
    ]


@pytest.mark.parametrize("make", [under_way, lambda: run(BY_REGION, [(0, 10_700)], compare=[])])
def test_all_three_tell_the_same_facts(make, tmp_path, capsys):
    campaign = make()
    facts, text = facts_of(campaign), Page(campaign).text.replace(" ", "")
    about = {row[0]: row[1] for row in sheets_of(campaign, tmp_path)["About"]}
    console.show_answer(campaign)
    printed = " ".join(capsys.readouterr().out.replace(":", "").split())
    for fact in itertools.chain(*facts):
        assert about[fact.title] == (fact.text if fact.number is None else fact.number)
        assert all(part.replace(" ", "") in text for part in fact.by_product or [fact.text])
        if fact not in facts.opening + facts.totals[:2]:
            assert f"{fact.title} {fact.text}" in printed
    if not campaign.scenario.vaccines:
        assert about["Doses left in stock"] == 700
        assert "In the store 10,700" in printed


def test_a_shipment_that_is_not_the_first_shipping_days_says_so():
    page = Page(real_campaign())
    assert "Send 150 doses on 2021-03-03, to 1 region. Nothing is to be sent before" in page.text
    assert page.table("Alfa", "Send")[1:] == [["North", "0", "150", "150"], ["=South", *"000"]]


def test_regions_that_hold_all_the_doses_are_sent_nothing_and_follow_the_schedule(capsys):
    # The nation's doses all go to 60+, but the East has only 100 of them.
    campaign = run(BY_REGION, stock=count(East=500), ship_on="Mon", compare=[])
    page = Page(campaign)
    assert "Nothing. The plan has no shipment" in page.text
    assert page.table("Send")[1] == ["East", "500", "0", "500"]
    assert campaign.plan["0-59"].sum() == 0
    assert page.table("Days")[1][1:] == ["400", "100", "500"]
    console.show_answer(campaign)
    printed = capsys.readouterr().out
    assert "0-59 (80%), 60+ (20%)" in printed
    assert "Next shipment: none on 2027-03-01 or later" in printed


def test_without_a_count_by_region_the_first_day_is_a_shipping_day_too():
    page = Page(run(BY_REGION, [(0, 500)], vaccines=vaccine(), ship_on="Thu", compare=[]))
    assert "leave on Thursdays, and on the plan's first day" in page.text
    assert "Regions will use by the end of 2027-03-03" in page.text


def test_among_many_regions_the_page_lists_the_largest_shipments(tmp_path):
    names = [f"Place {chr(97 + index // 26)}{chr(97 + index % 26)}" for index in range(61)]
    people = pd.DataFrame({"region": names, "0-59": 0, "60+": range(1, 62)})
    campaign = run({"file": people, "by": "region"}, [(0, 2000)], compare=[])
    rows = Page(campaign).table("Send")[1:]
    assert rows[0] == [names[-1], "0", "61", "61"]
    assert rows[9:] == [[names[-10], "0", "52", "52"], ["51 other regions", "0", "1,326", "1,326"]]
    assert len(sheets_of(campaign, tmp_path)["To send"]) == 1 + 61


def test_a_long_plan_with_closed_days_is_drawn_by_whole_weeks():
    capacity = {"daily": 21, "weekdays": {"Sun": 0}}
    chart = capacity_chart(run(deliveries=[(0, 10_000)], capacity=capacity))
    assert chart.title == "Doses a day (means of 7 days)"
    assert set(chart.traces[-1].y[:-2]) == {18}
