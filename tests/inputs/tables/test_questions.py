"""Tables that invite a wrong number. Each is read rightly, or asks and shows a layout that is."""

import datetime
import random
from pathlib import Path

import pandas as pd
import pytest

from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, at_level, collecting_notes
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.question import Question
from envyvax.inputs.tables.request import Request
from tests.inputs.tables import test_published_layouts as published
from tests.inputs.tables.guessed import answered, total

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.basics.errors.InputWarning")

SMALL = Path(__file__).parents[2] / "data" / "inputs" / "records"
KINDS = published.KINDS | {"strategy": "doses"}
UNNAMED = {"Vaccine": ()}
NAMED = {"Pfizer": (), "AstraZeneca": ()}
SUFFIXED = ",".join((SMALL / "02_dose_suffix.csv").read_text().split()[0].split(",")[1:])


@pytest.fixture
def request_for(saved):
    """A request for a table's text, or for the small table whose name begins with a number."""

    def make(key, table, where=(), column=None, **keys):
        if isinstance(table, str) and "," not in table:
            (file,) = SMALL.glob(f"{table}_*.csv")
            choice = TableChoice(key, file, column=column, where=where)
        else:
            choice = saved(key, table, column=column, where=where)
        if "until" in keys:
            keys["until"] = datetime.date.fromisoformat(keys["until"])
        return Request(KINDS[key], choice, **({"products": UNNAMED} | keys))

    return make


@pytest.mark.parametrize(
    ("key", "table", "keys", "expected"),
    [
        ("supply", "04", {}, 30_000),
        ("given", "05", {}, [6000, 2100]),
        ("given", "08", {}, [6000, 2100]),
        ("given_by_vaccine", "11", {"products": NAMED}, [5000]),
        ("given", "13", {"cumulative": True}, [6249]),
        ("population", "17", {"where": ("Hill", "Shore", "Other")}, 100_021),
        ("supply", "18", {"until": "2027-06-30"}, 9000),
        ("supply", "18", {"until": "2027-06-30", "products": NAMED}, 9000),
        ("population", "20", {}, 220_000),
        ("supply", "21", {}, 3700),
        ("supply", "22", {}, 3000),
        ("supply", "date,doses / 2027-01-04,3 / Note: in thousands of doses delivered", {}, 3000),
        ("population", "group,n,note / A,12,new / group,n, / B,9,old", {}, 21),
        ("population", "group,n / Nurses,1200 / * Carers,2000", {}, 3200),
        ("population", "group,n / A,12 / B,9 / These figures are provisional, revised", {}, 21),
        ("population", "age,People (m),People (f) / 0-64,90,95 / 65+,20,30", {}, 235),
    ],
)
def test_read_rightly(request_for, key, table, keys, expected):
    assert total(load(request_for(key, table, **keys)).result) == expected


def test_numbers_under_the_title_week_are_weeks(request_for):
    dates = load(request_for("given", "03")).result["date"]
    assert dates.dt.strftime("%d %b").tolist() == ["04 Jan", "11 Jan", "18 Jan", "25 Jan"]


def test_two_columns_of_ages_are_a_band(request_for):
    doses = load(request_for("strategy", "07")).result
    by_group = dict(zip(doses["group"], doses["doses"], strict=True))
    assert by_group == {"15-19": 1000, "20-24": 300, "25-29": 200, "16-19": 100}


def weekly(title, **doses):
    rows = [
        f"2027-03-{7 * week + 1:02},{label},{count}"
        for label, counts in doses.items()
        for week, count in enumerate(counts)
    ]
    return " / ".join([f"date,{title},doses", *rows])


GLUED = {"column": "n_firstvacc,n_secondvacc"}
STATUS = "date,status,doses / 2027-01-04,came,900 / 2027-01-18,cancelled,500"
SHORT_ROW = "date,doses,used / 2027-01-04,900,800 / 2027-01-18,500"
LOST_TEXT = "date,site,doses / 2027-01-04,Hall,900 / 2027-01-11,Gym,700 / 2027-01-18,500"
SURPLUS = {"S": [["date", "doses"], ["2027-01-04", 9], ["2027-01-11", 7, 500], ["2027-01-18", 3]]}
TITLED = "Cumulative deliveries /  / date,doses / 2027-01-04,900 / 2027-01-11,1950"
HANDFUL = "age,doses,vaccinees / 0-64,1,7000 / 65+,2,9000"
PREGNANT = "age,people / 0-64,9000 / 65+,1500 / Pregnant,70"
NEAR_NATION = "area,0-64,65+ / Land,9180,2040 / A,4100,700 / B,3300,400 / C,1600,900"
BOTH = "age,dose,doses / 65+,first,900 / 65+,second,40 / 65+,1 and 2,940"
TWO_DELIVERIES = "date,doses / 2027-01-04,900 / 2027-01-11,500"


@pytest.mark.parametrize(
    ("key", "table", "keys", "cause", "answers", "expected"),
    [
        ("given", "01", {}, "may number the doses", ["1", "2"], [4601, 921]),
        ("given", "02", {"column": SUFFIXED}, "may number the doses", ["1", "2"], [4600, 920]),
        ("given", "04b", {"until": "2027-02-28"}, "row 4: '2027-02-O1'", ["2027-02-01"], [6000]),
        ("given", "06", GLUED, "first and second", ["n_firstvacc", "n_secondvacc"], [6000, 2100]),
        ("given", "09", {}, "codes", ["18-39", "40-64", "65+", "null"], [6200, 2110]),
        ("given", "12", {}, "'A' in 'dose'", ["1", "2", "1"], [5700, 2000]),
        ("given", "13", {}, "cumulative=true or, .*cumulative=false", ["true"], [6249]),
        ("given", "14", {}, "holds '<5'", ["0"], [6000]),
        ("given", "19", {}, "row 4: 'doses' holds '~2500'", ["2500"], [4500]),
        (
            "population",
            "24",
            {"by": "district"},
            "'Capital' is nearly",
            ["Capital, North, East, West"],
            100_060,
        ),
        ("population", NEAR_NATION, {"by": "area"}, "'Land' is the sum", ["A, B, C"], 11_000),
        ("given", BOTH, {}, "'1 and 2' in 'dose'", ["null"], [900, 40]),
        ("supply", STATUS, {}, "'status' holds", ["came"], 900),
        ("supply", weekly("version", old=[5, 8], new=[2, 1]), {}, "'version'", ["old, new"], 16),
        ("supply", weekly("area", A=[1, 3], B=[1, 3], C=[2, 6]), {}, "chance", ["A, B"], 8),
        (
            "supply",
            weekly("x", tilattu=[90, 50, 70], saapui=[85, 50, 61]),
            {},
            "'x'",
            ["saapui"],
            196,
        ),
        ("supply", SHORT_ROW, {}, "row 3: has fewer cells", [], 1400),
        ("supply", SURPLUS, {}, "row 3: has fewer cells than the header, or more", [], 19),
        ("supply", TWO_DELIVERIES, {"where": ("900",)}, "as a count in 'doses'", [], 900),
        ("supply", TITLED, {}, "names running totals", ["true"], 1950),
        ("given", HANDFUL, {}, "only 3 doses", ["vaccinees"], [16_000]),
        ("population", "age,Population (m) / 0-64,9 / 65+,2", {}, "millions", ["1000000"], 11e6),
        ("population", PREGNANT, {}, "the ages cover everyone", ["null"], 10_500),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_asked_and_then_read_rightly(request_for, key, table, keys, cause, answers, expected):
    assert total(answered(request_for(key, table, **keys), *answers, asks=cause)) == expected


@pytest.mark.parametrize(
    ("key", "table", "keys", "cause"),
    [
        ("given", "16", {}, "only rates"),
        ("given", "16", {"column": "people_vaccinated_per_hundred"}, "holds rates, not doses"),
        ("given", "11", {"products": NAMED}, "belong in given_by_vaccine.file"),
        ("supply", "18", {"products": NAMED}, "no product is called 'Latevax'"),
        ("supply", LOST_TEXT, {}, "row 4: has fewer cells"),
        ("population", "group,n / Nurses,12 / Residents of care homes,TBC", {}, "holds 'TBC'"),
    ],
)
def test_refused(request_for, key, table, keys, cause):
    with pytest.raises(InputError, match=cause):
        load(request_for(key, table, **keys))


def test_a_reading_is_offered_even_where_only_another_leads_to_a_table(request_for):
    content = weekly("action", issued=[90, 50], taken=[70, -900])
    with pytest.raises(
        Question, match=r"where=issued or supply.where=taken\nWith .*=taken, though"
    ):
        load(request_for("supply", content))


def test_a_town_named_like_a_total_does_not_hide_its_provinces_total(request_for):
    towns = {"Ash": (1213, 347), "Sum": (2301, 519), "Elm": (877, 1203), "Oak": (3907, 761)}
    rows = {"North": (3514, 866), "South": (4784, 1964), **towns}
    order = ("North", "Ash", "Sum", "South", "Elm", "Oak")
    content = " / ".join(["area,0-64,65+", *(f"{n},{rows[n][0]},{rows[n][1]}" for n in order)])
    people = load(request_for("population", content, by="area")).result
    assert dict(zip(people.index, map(tuple, people.to_numpy()), strict=True)) == towns


def test_a_layout_that_is_shown_carries_the_users_where(request_for):
    content = "land,code,dose 1 / A,39,200 / A,64,1000 / B,39,7 / B,64,9"
    request = request_for("given", content, where=("A",), regions=["A", "B"])
    assert total(answered(request, "18-39", "40-64")) == [1200]


def random_record(generator):
    """A record with totals, in a random shape; whether it runs; and its first and second doses."""
    levels = {
        "date": ["2027-01-04", "2027-01-11", "2027-01-18"],
        "region": ["North", "South", "East"],
        "age": ["18-64", "65+"],
        "dose": ["dose 1", "dose 2", "booster"],
    }
    index = pd.MultiIndex.from_product(levels.values(), names=list(levels))
    record = pd.Series([generator.randint(1, 900) for _ in index], index, name="doses")
    expected = record.drop("2027-01-18").groupby("dose").sum()[["dose 1", "dose 2"]].tolist()
    cumulative = generator.random() < 0.5
    if cumulative:
        record = record.groupby(["region", "age", "dose"]).cumsum()
    frame = record.reset_index()
    for key, label in (("region", generator.choice(["Total", "Land"])), ("age", "All ages")):
        if generator.random() < 0.5:
            others = [name for name in levels if name != key]
            totals = frame.groupby(others, as_index=False)["doses"].sum().assign(**{key: label})
            frame = pd.concat([frame, totals]).sort_values("date", kind="stable")
    if across := generator.choice([None, "date", "age", "dose"]):
        down = [name for name in levels if name != across]
        frame = frame.pivot(index=down, columns=across, values="doses").reset_index()
    content = f"Doses given\n\n{frame.to_csv(index=False)}\nSource: the ministry, 2027\n"
    return content.encode(), cumulative, expected


def test_a_guessed_layout_takes_each_dose_once_whatever_the_shape(request_for):
    generator = random.Random(0)
    for _ in range(20):
        content, cumulative, expected = random_record(generator)
        request = request_for("given", content, cumulative=cumulative, until="2027-01-11")
        assert total(load(request).result) == expected, content.decode()


def notes_of(request):
    with collecting_notes(notes := []):
        load(request)
    return [at_level(notes, level) for level in Level]


def test_a_header_that_stands_again_is_passed_over_without_a_word(request_for):
    request = request_for("population", "group,n / A,90 / B,20 / group,n / C,95")
    assert notes_of(request) == [[], [], []]
    assert total(load(request).result) == 205


def test_two_rises_draw_a_note(request_for):
    _, (note,), _ = notes_of(request_for("supply", weekly("x", a=[900, 1400, 2300])))
    assert "supply.cumulative=true" in note


def test_adding_places_is_harmless_and_adding_the_unknown_is_not(request_for):
    doses = {"A": [900, 20], "B": [40, 7]}
    assert [*map(len, notes_of(request_for("supply", weekly("region", **doses))))] == [0, 0, 1]
    assert [*map(len, notes_of(request_for("supply", weekly("x", **doses))))] == [1, 0, 0]


# For each published table that asks, what its user would answer.
FRENCH_AGES = "18-24 25-29 30-39 40-49 50-59 60-64 65-69 70-74 75-79 80+ null"
ANSWERS = {
    "population-cz_populace.csv": ["CZ0"],
    "supply-cz_distribuce.csv": ["Příjem"],
    "given-be_VACC.csv": ["1", "2", "1"],
    "supply-be_deliveries.csv": ["DOSES", "Flanders, Stock, Wallonia, Brussels, Ostbelgien, Other"],
    "given-fr_vacsi-a-fra.csv": FRENCH_AGES.split(),
    "given_by_vaccine-fr_vacsi-v-fra.csv": ["Pfizer", "Moderna", "AstraZeneca", "Janssen", "null"],
    "given-at_eimpfpass.csv": ["1", "2"],
    "supply-ecdc_pt.csv": ["Doses received"],
}


@pytest.mark.skipif(not published.RECORDS.is_dir(), reason="the records are not in ../shared")
@pytest.mark.parametrize("case", published.CASES, ids=published.case_name)
def test_a_published_table_without_its_layout_is_read_rightly_or_asks(case):
    key, keys = case["table"], case["keys"]
    file = published.RECORDS / keys["file"]
    request = Request(
        KINDS[key],
        TableChoice(key, file, keys.get("sheet"), range=keys.get("range")),
        until=keys.get("until") and datetime.date.fromisoformat(keys["until"]),
        cumulative=keys.get("cumulative"),
        products={} if key == "population" else published.PRODUCTS,
    )
    answers = ANSWERS.get(published.case_name(case))
    result = load(request).result if answers is None else answered(request, *answers)
    assert total(result) == case["total"]
