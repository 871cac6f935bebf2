"""The tables of capacity and of observed counts, guessed and by layout."""

import datetime

import pytest

from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.request import Request
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes
from tests.command import ROOT

REGIONS = ("North", "South")
ITALY = ROOT.parent / "shared" / "italy" / "andamento.csv"


def result(kind, choice, layout=None, **keys):
    counted = "deaths" if kind == "observed" else "capacity"
    with collecting_notes([]):
        return load(Request(kind, choice, counted=counted, **keys), layout).result


def day(number):
    return datetime.date(2021, 1, number)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("doses / 500", [["500.0"]]),
        ("area,doses / north,5 / South,0 / Total,5", [["North", "5.0"], ["South", "0.0"]]),
        ("from,n / 2021-02-01,7 / 2021-01-01,9", [["2021-01-01", "9.0"], ["2021-02-01", "7.0"]]),
        (
            "Clinics / date,x,staff,capacity / 2021-01-01,North,3,9",
            [["2021-01-01", "North", "9.0"]],
        ),
    ],
)
def test_capacity_is_a_level(saved, content, expected):
    levels = result("capacity", saved("capacity", content), regions=REGIONS)
    assert levels.astype(str).to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("region,doses / North,5 / Sooth,3", "no region 'Sooth'. Did you mean South"),
        ("date,doses per week / 2021-01-01,7000", "another period than a day"),
        ("region,doses / North,5 / North,3", "several counts for one region"),
        ("region,kind,doses / North,low,5 / North,high,9", "choose: low, high"),
        ("region,a,b / North,5,6", "choose: a, b"),
        ("region,doses / North,-5", "row 2: the capacity is -5"),
        ("region,doses / North,5 / South,many", "holds 'many'"),
        ("date,doses / 2021-01-01,5 / soon,6", "'soon' is not a date"),
    ],
)
def test_capacity_refusals(saved, content, message):
    with pytest.raises(InputError, match=message):
        result("capacity", saved("capacity", content), regions=REGIONS)


def test_capacity_across_the_header_by_a_layout(saved):
    choice = saved("capacity", "date,North,South / 2021-01-01,5,0")
    layout = Layout(columns={"date": ("date",)}, titles="{region}")
    levels = result("capacity", choice, layout, regions=REGIONS)
    assert dict(zip(levels["region"], levels["doses"], strict=True)) == {"North": 5, "South": 0}


@pytest.mark.parametrize(
    ("content", "counts", "cumulative", "period"),
    [
        ("date,deaths,admissions / 2021-01-01,3,9 / 2021-01-02,,8 / 2021-01-03,0,7",
         {day(1): 3, day(3): 0}, False, 1),
        ("week,n / 2021-W01,3 / 2021-W02,4", {day(10): 3, day(17): 4}, False, 7),
        ("week beginning,n / 2021-01-04,3 / 2021-01-11,4", {day(10): 3, day(17): 4}, False, 7),
        ("week ending,n / 2021-01-10,3 / 2021-01-17,4", {day(10): 3, day(17): 4}, False, 7),
        # The South has no row on the second day, and that is no fall.
        ("date,region,cumulative / 2021-01-01,N,3 / 2021-01-01,S,5 / 2021-01-02,N,4",
         {day(1): 8, day(2): 9}, True, 1),
    ],
)  # fmt: skip
def test_observed_counts(saved, content, counts, cumulative, period):
    assert result("observed", saved("observed", content)) == (counts, cumulative, period)


def test_a_short_rise_may_be_growth_or_a_running_total(saved):
    choice = saved("observed", "date,n" + "".join(f" / {day(n)},{n}" for n in range(1, 15)))
    with pytest.raises(InputError, match=r"observed\.cumulative=true.*observed\.cumulative=false"):
        result("observed", choice)
    assert result("observed", choice, cumulative=False).counts[day(14)] == 14


@pytest.mark.skipif(not ITALY.exists(), reason="Italy's deaths are not in ../shared")
def test_italys_deaths_as_published():
    reports = result("observed", TableChoice("observed", ITALY, column="deceduti"))
    assert reports.cumulative and reports.counts[datetime.date(2020, 2, 24)] == 7
    end, start = (reports.counts[datetime.date(2021, *date)] for date in ((2, 7), (1, 10)))
    assert end - start == 12_518
    with pytest.raises(InputError, match=r"(?s)observed\.column.*choose:.*deceduti"):
        result("observed", TableChoice("observed", ITALY))
