import json
import random
import re
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.cells import grid
from tests.inputs.tables.guessed import read_doses, read_product_deliveries, read_regions

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")

PRODUCTS = {"Alfavax": ("Alfa/Labs",), "Betavax": ()}
ITALY = Path(__file__).parents[4] / "shared" / "italy"


def rows(frame):
    """The rows as text, in any order."""
    return sorted(frame.to_csv(index=False, header=False, float_format="%g").splitlines())


@pytest.mark.parametrize(
    "content",
    [
        "group,people dosed / 65 and over,90 / 18-64,5",
        "65+,90 / 18-64,5",
        "18-64,65+,Total / 5,90,95",
        "age,male,female / 65+,40,50 / 18-64,5,0",
    ],
)
def test_people_dosed_by_group(saved, content):
    doses = read_doses(saved("given", content), PRODUCTS)
    assert list(doses) == ["dose", "group", "doses"]
    assert rows(doses) == ["1,18-64,5", "1,65+,90"]


@pytest.mark.parametrize(
    "content",
    [
        "date,vaccine,age,first doses,second doses / 2021-01-04,ALFA LABS,18-64,5,0 / "
        "2021-01-04,Alfavax,65+,90,7",
        "Datum;Impfstoff;Alter;Impfserie;Anzahl / 2021-01-04;Alfavax;18-64;1;5 / "
        "2021-01-04;Alfavax;18-64;2;0 / 2021-01-04;Alfavax;65+;1;90 / 2021-01-04;Alfavax;65+;2;7",
        "date,x,dose,18-64,65+ / 2021-01-04,Alfavax,first,5,90 / 2021-01-04,Alfavax,2nd,0,7",
        "date,age,Alfavax dose 1,Alfavax dose 2 / 2021-01-04,18-64,5,0 / 2021-01-04,65+,90,7",
        "date,brand,dose1_18-64,dose1_65+,dose2_18-64,dose2_65+ / 2021-01-04,Alfavax,5,90,0,7",
        ",,First dose,,Second dose, / date,vaccine,18-64,65+,18-64,65+ / "
        "2021-01-04,Alfavax,5,90,0,7",
        "day,date,vaccine,dose,group,doses / 0,2021-01-04,Alfavax,1,18-64,5 / "
        "0,2021-01-04,Alfavax,2,18-64,0 / 0,2021-01-04,Alfavax,1,65+,90 / "
        "0,2021-01-04,Alfavax,2,65+,7",
    ],
)
def test_a_record_long_or_wide(saved, content):
    doses = read_doses(saved("given", content), PRODUCTS)
    assert list(doses) == ["date", "vaccine", "dose", "group", "doses"]
    assert doses["date"].dtype.kind == "M"
    ends = ["1,18-64,5", "1,65+,90", "2,18-64,0", "2,65+,7"]
    assert rows(doses) == [f"2021-01-04,Alfavax,{end}" for end in ends]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "batch,date,vaccine,First aiders,'=x / 1,2021-01-04,Betavax,3,0",
            ["2021-01-04,Betavax,1,=x,0", "2021-01-04,Betavax,1,First aiders,3"],
        ),
        (
            {"About": [["Doses", 3]], "Plan": [["batch", "0-64", "65+"], [1, 1, 2]], "Groups": []},
            ["1,1,0-64,1", "1,1,65+,2"],
        ),
        (
            "day,vaccine,dose,region,group,doses / 0,vaccine,1,007,65+,3 / 21,vaccine,2,'-N,65+,4",
            ["0,1,007,65+,3", "21,2,-N,65+,4"],
        ),
    ],
)
def test_a_runs_own_files(saved, content, expected):
    assert rows(read_doses(saved("strategy", content), PRODUCTS, ["007", "-N"])) == expected


@pytest.mark.parametrize(
    "content",
    [
        "where,age,doses / NORTH,65+,3 / Sao Bras,65+,4 / Total,65+,7",
        "code,name,age,doses / 1,North,65+,3 / 2,São Brás,65+,4",
        "age,North,São Brás,Total / 65+,3,4,7",
    ],
)
def test_regions_are_found_by_their_names(saved, content):
    doses = read_doses(saved("given", content), {}, ["São Brás", "North", "East"])
    assert rows(doses) == ["1,North,65+,3", "1,São Brás,65+,4"]


def test_namesakes_are_matched_with_their_parents(saved):
    content = "state,county,age,doses / X,Lake,65+,3 / Y,Lake,65+,4 / Y,Bay,65+,5"
    doses = read_doses(saved("given", content), {}, ["Lake, X", "Lake, Y", "Bay"])
    assert dict(zip(doses["region"], doses["doses"], strict=True)) == {
        "Lake, X": 3,
        "Lake, Y": 4,
        "Bay": 5,
    }


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("age,dose,n / 65+,1,90 / 65+,3,4", "boosters"),
        ("age,male,female,nurses,first doses / 65+,50,40,9,90", "left out the columns male"),
        ("age,population,vaccinated / 65+,500,90", "left out the columns population"),
        ("age,doses / 65+,90 / Unknown,4", "left out 4 doses"),
        ("age,doses / 65+,90 / All ages,99", "comes to 99, but .* 90"),
        ("group,doses / 65+,90 / Nurses,9 / All,90", "left out Nurses"),
        ("age,Pfizer,Moderna,Total / 65+,50,40,90", "given.column=Total"),
        ("age,sex,doses / 65+,M,50 / 65+,F,40 / 65+,T,90", "added up the rows of 'sex': M, F"),
    ],
)
def test_each_dose_counts_once(saved, content, warning):
    with pytest.warns(InputWarning) as notes:
        assert rows(read_doses(saved("given", content), {})) == ["1,65+,90"]
    assert any(re.search(warning, str(note.message)) for note in notes)


def test_a_wider_band_beside_its_parts_is_a_total(saved):
    content = "age,doses / 60-69,5 / 70+,7 / 60+,12"
    assert rows(read_doses(saved("given", content), {})) == ["1,60-69,5", "1,70+,7"]


def test_running_totals(saved):
    days = " / ".join(f"2021-01-{day:02},65+,{day * day}" for day in range(1, 12))
    daily = list(range(1, 22, 2))
    with pytest.warns(InputWarning, match="running totals"):
        named = read_doses(saved("given", f"date,age,cumulative / {days}"), {})
    assert named["doses"].tolist() == daily
    choice = saved("given", f"date,age,doses / {days}")
    with pytest.raises(InputError, match=r"given\.cumulative=true .* given\.cumulative=false"):
        read_doses(choice, {})
    assert read_doses(choice, {}, cumulative=True)["doses"].tolist() == daily
    assert read_doses(choice, {}, cumulative=False)["doses"].iloc[-1] == 121


def test_until_comes_before_every_check(saved):
    content = "date,vaccine,age,doses / 2021-01-04,Alfavax,65+,9 / 2021-01-05,Gamma,65+,TBC"
    choice = saved("given", content)
    assert read_doses(choice, PRODUCTS, until=date(2021, 1, 4))["doses"].tolist() == [9]
    assert read_doses(choice, PRODUCTS, until=date(2021, 1, 3)).empty
    with pytest.raises(InputError, match=r"given\.until needs dates"):
        read_doses(saved("given", "age,doses / 65+,9"), {}, until=date(2021, 1, 4))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("vaccine,age,doses / Gamma,65+,1", "row 2: .*'Gamma'.*Alfavax, Betavax"),
        ("age,Alfavax,Gamma / 65+,1,2", "'Gamma'.*Alfavax, Betavax"),
        ("district,age,doses / Nrth,65+,1 / South,65+,2", "row 2: .*'Nrth'. Did you mean North"),
        ("age,dose,n / 65+,A,1", "row 2: 'A' in 'dose'"),
        ("age,total doses,second doses / 65+,9,2", "no column titled"),
        ("date,doses / 2021-01-04,5", "no doses by age or by named group"),
        ("age,doses / 65+,-1", "below zero"),
        ("age,doses / 60-69,5 / 70+,7 / 60+,50", "overlap"),
        ("age,doses / 65+,90 / All ages,50", "is 50, but .* 90"),
        ("age,type,n / 65+,delivered,9 / 65+,administered,5", "given.where=administered"),
    ],
)
def test_refusals_name_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_doses(saved("given", content), PRODUCTS, ["North", "South"])


def test_too_many_rows(saved, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 100)
    with pytest.raises(InputError, match="more rows than the limit of 100"):
        read_doses(saved("given", "age,doses" + " / 65+,1" * 400), {})


@pytest.mark.usefixtures("recwarn")
def test_any_pivot_of_a_record_reads_the_same():
    generator = random.Random(0)
    levels = {
        "date": ["2021-01-04", "2021-01-05", "2021-02-01"],
        "vaccine": list(PRODUCTS),
        "dose": ["dose 1", "dose 2"],
        "region": ["North", "South", "East"],
        "group": ["18-64", "65+"],
    }
    index = pd.MultiIndex.from_product(levels.values(), names=list(levels))
    record = pd.Series([generator.randint(0, 5000) for _ in index], index, name="doses")
    expected = rows(record.rename({"dose 1": 1, "dose 2": 2}).reset_index())
    for across in ([], *([name] for name in levels), ["vaccine", "dose"], ["dose", "group"]):
        frame = record.unstack(across) if across else record.to_frame()
        if len(across) > 1:
            frame.columns = [" ".join(each) for each in frame.columns]
        choice = TableChoice("given", frame.sample(frac=1, random_state=0))
        assert rows(read_doses(choice, PRODUCTS, levels["region"])) == expected


@pytest.mark.skipif(not ITALY.exists(), reason="Italy's files are not part of the project")
@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize("by", ["area", "nome_area"])
def test_italys_stock_and_later_deliveries(by):
    (expected,) = json.loads((ITALY / "expected.json").read_text()).values()
    products, last = dict.fromkeys(expected, ()), date(2021, 2, 28)
    regions = read_regions(TableChoice("population", ITALY / "platea.csv"), by).index
    given = read_doses(
        TableChoice("given", ITALY / "somministrazioni.csv"), products, regions, last
    )
    supply = TableChoice("supply", ITALY / "consegne.csv")
    assert set(given["region"]) == set(regions) and len(regions) == 21
    for name, doses in read_product_deliveries(supply, products, until=date(2021, 5, 31)).items():
        later = sum(count for day, count in doses.items() if day > last)
        stock = sum(doses.values()) - later - given["doses"][given["vaccine"] == name].sum()
        assert (stock, later) == (
            expected[name]["opening stock"],
            expected[name]["delivered later"],
        )


def test_a_record_cut_before_its_second_doses_still_shows_that_it_has_them(saved):
    choice = saved("given", "date,dose,group,doses / 2021-01-04,1,a,100 / 2021-03-01,2,a,100")
    doses = read_doses(choice, {}, until=date(2021, 2, 15))
    assert rows(doses) == ["2021-01-04,1,a,100", "2021-01-04,2,a,0"]


def test_the_days_of_a_schedule_are_no_ages(saved):
    days = (f"{day},2021-01-{day + 1:02},vaccine,1,Nurses,5" for day in range(25))
    doses = read_doses(saved("given", " / ".join(["day,date,vaccine,dose,group,doses", *days])), {})
    assert doses.groupby("group")["doses"].sum().to_dict() == {"Nurses": 125}


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "where"),
    [
        ("age,dose,n / 65+,1,90 / 65+,2,30 / 65+,11,4", ()),
        ("age,dose,n / 65+,1,90 / 65+,2,30 / 65+,total,120", ()),
        ("age,dose,n / 65+,B,30 / 65+,A,90 / 65+,E,4", ("A", "B")),
        ("age,partially vaccinated,fully vaccinated / 65+,60,30", ()),
        ("age,status,n / 65+,Partly vaccinated,60 / 65+,Fully vaccinated,30", ()),
        ("age,One dose only,Two doses / 65+,60,30", ()),
        ("age,n_atleast1dose,n_partially,n_fully,prop_atleast1dose / 65+,90,60,30,0.5", ()),
        ("age,Dose I,Dose II / 65+,90,30", ()),
        ("age,D1,D2 / 65+,90,30", ()),
        ("vek,prvnich_davek,druhych_davek,celkem_davek / 65+,90,30,120", ()),
    ],
)
def test_first_and_second_doses_are_never_added(saved, content, where):
    assert rows(read_doses(saved("given", content, where=where), {})) == ["1,65+,90", "2,65+,30"]


@pytest.mark.usefixtures("recwarn")
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("group,Batch 1,Batch 2 / Nurses,9,1", ["1,1,Nurses,9", "2,1,Nurses,1"]),
        (
            "Full-time carers,General population / 9,70",
            ["1,Full-time carers,9", "1,General population,70"],
        ),
        (
            "age,n / 12-17,1 / 18-64,20 / 65+,9 / Adults_18plus,29",
            ["1,12-17,1", "1,18-64,20", "1,65+,9"],
        ),
        (
            "date,age,doses to date / 2021-03-01,65+,90 / 2021-04-01,65+,95",
            ["2021-03-01,1,65+,90", "2021-04-01,1,65+,5"],
        ),
    ],
)
def test_hand_typed_records(saved, content, expected):
    assert rows(read_doses(saved("given", content), {})) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("age,x,y,total / 65+,90,30,120", 'Second doses need a title such as "dose 2"'),
        ("date,age,n / 202101,65+,9 / 202102,65+,5", "202101 is no date"),
        ("age,Vaccinated 2021-03-01,Vaccinated 2021-04-01 / 0-64,1,6 / 65+,7,9", "running totals"),
    ],
)
def test_a_sum_that_is_not_understood_is_not_taken(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_doses(saved("given", content), {})


def test_a_numbered_key_is_not_added_up_in_silence(saved):
    content = "age,x,doses / 0-64,7,10 / 0-64,9,25 / 65+,7,300 / 65+,9,450"
    with pytest.warns(InputWarning) as notes:
        assert rows(read_doses(saved("given", content), {})) == ["1,0-64,35", "1,65+,750"]
    assert any("'7' 310, '9' 475" in str(note.message) for note in notes)
