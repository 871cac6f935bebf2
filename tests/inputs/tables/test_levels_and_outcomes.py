"""The tables of capacity, of stock and of observed counts, guessed and by layout."""

import datetime

import pytest

from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, at_level, collecting_notes
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.layout import Layout
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.request import Request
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
        ("doses / 4.500e+03", [["4500.0"]]),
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
        ("region,kind,doses / North,low,5 / North,high,9", "low, high"),
        ("region,a,b / North,5,6", "choose: a, b"),
        ("region,doses / North,-5", "row 2: the capacity is -5"),
        ("region,doses / North,5 / South,many", "holds 'many'"),
        ("date,doses / 2021-01-01,5 / soon,6", "'soon' is not a date"),
    ],
)
def test_capacity_refusals(saved, content, message):
    with pytest.raises(InputError, match=message):
        result("capacity", saved("capacity", content), regions=REGIONS)


def test_a_date_that_lists_only_some_clinics_draws_a_warning(saved):
    rows = "2021-01-01,North,A,5 / 2021-01-01,North,B,30 / 2021-02-01,North,A,9"
    choice = saved("capacity", f"date,region,site,doses / {rows}")
    with collecting_notes(notes := []):
        levels = load(Request("capacity", choice, regions=REGIONS)).result
    assert levels["doses"].tolist() == [35, 9]
    assert any("each date must list" in warning for warning in at_level(notes, Level.ALERT))


def test_capacity_across_the_header_by_a_layout(saved):
    choice = saved("capacity", "date,North,South / 2021-01-01,5,0")
    layout = Layout(columns={"date": ("date",)}, titles="{region}")
    levels = result("capacity", choice, layout, regions=REGIONS)
    assert dict(zip(levels["region"], levels["doses"], strict=True)) == {"North": 5, "South": 0}


PRODUCTS = {"Alfavax": (), "Betavax": ()}
COUNT = "date,region,vaccine,doses"


def stock(saved, content, regions=REGIONS, products=PRODUCTS):
    """The count on one line, without its date."""
    count = result("stock", saved("stock", content), regions=regions, products=products)
    count = count.drop(columns="date", errors="ignore").astype({"doses": int}).astype(str)
    return "; ".join(" ".join(row).strip() for row in count.itertuples(index=False))


@pytest.mark.parametrize("regions", [REGIONS, ()], ids=["regions", "no regions"])
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"{COUNT} / 2027-03-07,Central store,Alfavax,1200 / 2027-03-07,North,Alfavax,450",
         "Alfavax 1200; North Alfavax 450"),
        ("region,vaccine,doses / CENTRAL STORE,Alfavax,0 / North,Alfavax,0 / South,Betavax,0",
         "Alfavax 0; North Alfavax 0; South Betavax 0"),
        ("vaccine,doses in stock / Alfavax,2021 / Betavax,2000", "Alfavax 2021; Betavax 2000"),
        # The store holds as much as the regions together, under either of its labels.
        *((f"region,Alfavax,Betavax / {store},3579,930 / North,1234,811 / South,2345,119",
           "Alfavax 3579; Betavax 930; North Alfavax 1234; North Betavax 811; "
           "South Alfavax 2345; South Betavax 119") for store in ("Central store", "")),
        ("region,vaccine,doses / ,Alfavax,12 / North,Alfavax,5 / Total,Alfavax,17",
         "Alfavax 12; North Alfavax 5"),
        ("region,vaccine,doses / Central store,Alfavax,12 / North,Betavax,5 / Total,,17",
         "Alfavax 12; North Betavax 5"),
        (f"{COUNT} / 2027-03-07,North,Alfavax,9 / 2027-03-07,,Alfavax,70 / "
         "2027-02-28,North,Betavax,4 / 2027-02-28,,Alfavax,1", "North Alfavax 9; Alfavax 70"),
        ("region,vaccine,lot,doses / North,Alfavax,EL1,5 / North,Alfavax,EK7,30",
         "North Alfavax 35"),
    ],
)  # fmt: skip
def test_stock_is_the_latest_count(saved, content, regions, expected):
    assert stock(saved, content, regions) == expected


def test_the_stock_of_one_product_needs_no_labels(saved):
    assert stock(saved, "doses / 700", products={"Alfavax": ()}) == "700"
    assert stock(saved, "site,stock / Hill,7 / Shore,30", (), {}) == "Hill 7; Shore 30"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{COUNT} / 2027-02-28,South,Alfavax,4 / 2027-03-07,North,Alfavax,9",
         "row 2: South has earlier rows, but no count on 2027-03-07"),
        ("region,vaccine,doses / North,Alfavax,5 / South,Alfavax,-5", "row 3: the stock is -5"),
        ("region,vaccine,doses / North,Alfavax,5 / Sooth,Alfavax,3", "row 3: .*Did you mean South"),
        ("region,vaccine,doses / North,Alfavax,5 / North,Gamma,3", "row 3: no product is called"),
        ("region,doses / North,5", "no column names the products"),
        ("region,vaccine,doses / North,Alfavax,5 / North,Alfavax,3", "row 3: gives several counts"),
        ("vaccine,expiry,doses / Alfavax,2027-05-01,5 / Betavax,2027-06-01,3", "day of the count"),
    ],
)  # fmt: skip
def test_stock_refusals(saved, content, message):
    with pytest.raises(InputError, match=message):
        stock(saved, content)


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
