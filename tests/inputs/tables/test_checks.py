"""The checks that every kind of table goes through, on tables that imitate real faults."""

import datetime
import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from envyvax.basics.notes import Level, at_level, collecting_notes
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.question import Question
from envyvax.inputs.tables.request import Request
from tests.inputs.tables.guessed import answered, total

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.basics.errors.InputWarning")

FOLDER = Path(__file__).parents[2] / "data" / "inputs" / "checks"
KINDS = {"given": "doses", "supply": "deliveries"}
RUNNING = "{columns: {date: date, group: age, first: cumulative first doses}}"


@pytest.fixture
def table(saved):
    """A request for a table's text, or for the file of that name."""

    def make(key, content, **keys):
        if "," in content:
            choice = saved(key, content)
        else:
            choice = TableChoice(key, FOLDER / f"{content}.csv")
        if key == "observed":
            keys = {"counted": "deaths", "cumulative": False} | keys
        return Request(KINDS.get(key, key), choice, **keys)

    return make


def parsed(text):
    return text and Layout.parse("layout", yaml.safe_load(text))


def read(request, layout=None):
    """The total, and the warnings."""
    with collecting_notes(notes := []):
        result = load(request, parsed(layout)).result
    return total(result), at_level(notes, Level.ALERT)


@pytest.mark.parametrize(
    ("key", "name", "keys", "layout", "expected"),
    [
        ("given", "exactly_one_dose", {"cumulative": True}, None, 1860),
        ("given", "recut_bands", {"cumulative": True}, RUNNING, 6000),
        ("given", "recut_bands", {}, None, 6000),
        ("given", "unknown_age_falls", {}, None, 2200),
        ("given", "no_age", {}, None, 800),
    ],
)
def test_first_doses_are_read_rightly(table, key, name, keys, layout, expected):
    (first, *_), warnings = read(table(key, name, **keys), layout)
    assert (first, warnings) == (pytest.approx(expected), [])


@pytest.mark.parametrize(
    ("key", "name", "keys", "layout", "cause", "answers", "expected"),
    [
        ("observed", "nation_beside_regions", {}, None, "'Kelmarra' is the sum",
         ["Upland, Coast, Marsh"], 2496),
        ("observed", "all_ages_beside_bands", {},
         "{columns: {date: week ending, group: age, count: deaths}}", r"ages 0\+ and", [], 1664),
        ("observed", "all_ages_beside_bands", {},
         "{columns: {date: week ending, count: deaths}}", r"ages 0\+ and", [], 1664),
        ("observed", "dates_across", {}, None, "'place' holds", ["Kelmarra"], 416),
        ("given", "bands_by_place", {},
         "{columns: {date: date, group: [from, to], first: first doses}}",
         "region: land", [], [900]),
        ("given", "Second doses by age, 2021 /  / age,people / 0-64,7 / 65+,90", {}, None,
         "says 'Second doses", ["2"], [97]),
        ("given", "age,sex,n / 65+,Male,5 / 65+,Female,7 / 65+,Persons,12", {},
         "{columns: {group: age, count: n}}", "'Persons' in 'sex'", [], [12]),
        ("population", "age,Men,Women,Persons / 0-64,50,70,120 / 65+,1,3,4", {},
         "{columns: {group: age, count: [Men, Women, Persons]}}", "'Persons'", [], 124),
        ("stock", "region,vaccine,n / Hill,A,5 / Shore,B,7 / Total,,12", {},
         "{columns: {region: region, vaccine: vaccine, count: n}}", "'Total'", [], 12),
    ],
)  # fmt: skip
def test_asked_and_then_read_rightly(table, key, name, keys, layout, cause, answers, expected):
    request = table(key, name, **keys)
    assert total(answered(request, *answers, asks=cause, layout=parsed(layout))) == expected


def test_counts_that_grow_for_ten_weeks_may_be_new_ones(table):
    request = table("observed", "admissions_complete", counted="admissions", cumulative=None)
    reports = answered(request, "false", asks="keep rising")
    assert not reports.cumulative and reports.counts[datetime.date(2027, 1, 7)] == 24


def test_each_open_choice_has_its_own_list(table):
    with pytest.raises(Question) as asked:
        load(table("given", "two_choices"))
    choices = re.findall(r'(\w+): "\?".*# <- choose: (.*)', str(asked.value))
    assert choices == [("cumulative", "true or false"), ("count", "run_vacA, run_vacB")]


def test_a_date_in_a_title_line_is_no_second_dose(table):
    assert read(table("given", "As of 2nd March, part II /  / age,people / 65+,90")) == ([90], [])


@pytest.mark.parametrize("key", ["observed", "supply", "capacity", "stock"])
@pytest.mark.parametrize("role", ["", "region: area, "])
def test_under_a_layout_a_sum_draws_a_warning_whose_line_mends_it(table, key, role):
    choice = TableChoice(key, FOLDER / "nation_beside_regions.csv")
    request = replace(table(key, "nation_beside_regions"), choice=choice)
    columns = f"columns: {{{role}date: week ending, count: deaths}}"
    twice, (warning, *_) = read(request, f"{{{columns}}}")
    assert "the line drop: {area: [Kelmarra]}." in warning
    assert read(request, f"{{{columns}, drop: {{area: [Kelmarra]}}}}")[0] == twice / 2
    kept = "keep: {area: [Kelmarra, Upland, Coast, Marsh]}"
    assert warning not in read(request, f"{{{columns}, {kept}}}")[1]


@pytest.mark.parametrize("layout", [None, "{columns: {date: date, count: deaths}}"])
@pytest.mark.parametrize(
    ("title", "labels", "warnings"),
    [("cause", ("covid", "flu"), 1), ("district", ("A", "B"), 0), ("x", ("Men", "Women"), 0)],
)
def test_adding_over_what_may_be_no_parts_gives_each_sum(table, layout, title, labels, warnings):
    rows = "2027-01-01,{0},30 / 2027-01-01,{1},5 / 2027-01-02,{0},4 / 2027-01-02,{1},1"
    deaths, said = read(table("observed", f"date,{title},deaths / {rows.format(*labels)}"), layout)
    assert deaths == 40
    assert ["'covid' 34, 'flu' 6" in warning for warning in said] == [True] * warnings


@pytest.mark.parametrize("across", [False, True])
def test_recut_bands_carry_on_only_the_totals_of_their_own_ages(table, across):
    totals = {
        "2027-01-04": {"18-64": 1000, "65+": 500},
        "2027-01-11": {"18-39": 300, "40-64": 900, "65-79": 100, "80+": 380},
    }
    if across:
        bands = [band for of_date in totals.values() for band in of_date]
        rows = [[date, *(of.get(band, "") for band in bands)] for date, of in totals.items()]
        rows, layout = [["date", *bands], *rows], "{columns: {date: date}, titles: '{group}'}"
    else:
        rows = [[date, *each] for date, of in totals.items() for each in of.items()]
        rows, layout = [["date", "age", "cumulative first doses"], *rows], RUNNING
    content = " / ".join(",".join(map(str, row)) for row in rows)
    doses = load(table("given", content, cumulative=True), parsed(layout)).result
    by_band = doses.groupby("group")["doses"].sum()
    expected = {"18-64": 1000, "18-39": 50, "40-64": 150, "65+": 480, "65-79": 0, "80+": 0}
    assert by_band.to_dict() == pytest.approx(expected)
