"""Reading by a layout: each key, each refusal, and the account of what is left out."""

import datetime
import pickle

import pytest
import yaml

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.layout import Layout, fit_template
from envyvax.inputs.tables.load import load
from envyvax.inputs.tables.question import Question, as_yaml
from envyvax.inputs.tables.request import Proposal, Request

KEYS = {"population": "population", "deliveries": "supply", "doses": "given"}
PRODUCTS = {"Pfizer": ["Comirnaty"], "Moderna": []}
BY_AGE = "columns: {group: age, count: n}"
DATED = "columns: {date: date, group: age, count: n}"


@pytest.fixture
def notes():
    with collecting_notes(collected := []):
        yield collected


@pytest.fixture
def read(saved, notes):
    def read_as(content, layout, kind="doses", choices=None, **keys):
        choice = saved(KEYS[kind], content, **(choices or {}))
        parsed = Layout.parse("layout", yaml.safe_load(f"{{{layout}}}"))
        return load(Request(kind, choice, **keys), parsed)

    return read_as


def rows(reading):
    """The tidy table on one line."""
    table = reading.table().astype(str)
    return "; ".join(" ".join(row) for row in table.itertuples(index=False))


@pytest.mark.parametrize(
    ("content", "layout", "expected"),
    [
        ("age,sex,n / 65+,F,5 / 65+,M,7 / 0-64,M,", BY_AGE, "65+ 12"),
        ("Doses so far / by age / AGE,N / 65+,5 / Source: us", BY_AGE, "65+ 5"),
        ("age,n / 65+,5 / age,n / 0-64,2", BY_AGE, "65+ 5; 0-64 2"),
        ("age,n / tot 65 jaar,5 / 65+,2", BY_AGE, "tot 65 jaar 5; 65+ 2"),
        ("age;n / 65+;1.234 / 0-64;2", BY_AGE, "65+ 1234; 0-64 2"),
        ("age;n / 65+;1.500", f"{BY_AGE}, decimal: '.'", "65+ 1.5"),
        ("a,b,n / 15,19,4 / 80,,3", "columns: {group: [a, b], count: n}", "15-19 4; 80- 3"),
        ("age,one,two / 65+,5,2", "columns: {group: age, first: one, second: two}",
         "65+ 1 5; 65+ 2 2"),
        ("age,one,two / 65+,5,2", "columns: {group: age, first: [one, two], second: two}",
         "65+ 1 7; 65+ 2 2"),
        ("age,d,n / 65+,A,5 / 65+,B,2 / 65+,C,9",
         "columns: {group: age, dose: d, count: n}, labels: {dose: {A: 1, B: [1, 2], C: null}}",
         "65+ 1 7; 65+ 2 2"),
        ("x,G_0-9_M_1,G_0-9_W_1,G_10+_M_2 / a,1,2,4", "titles: 'G_{group}_{sex}_{dose}'",
         "0-9 1 3; 10+ 2 4"),
        ("x,G_0-9_M,G_0-9_W / a,1,2", "titles: 'G_{group}_{sex}', keep: {sex: W}", "0-9 2"),
        (",1st,,2nd, / x,0-9,10+,0-9,10+ / a,1,2,3,4",
         "header_rows: 2, titles: '{dose} {group}', labels: {dose: {1st: 1, 2nd: 2}}",
         "0-9 1 1; 10+ 1 2; 0-9 2 3; 10+ 2 4"),
        ("old,young / 5,2", "counts: {old: {group: 65+}, young: {group: 0-64}}", "65+ 5; 0-64 2"),
        ("age,n / 65+,<5 / 0-64,7", f"{BY_AGE}, labels: {{count: {{'<5': 2}}}}", "65+ 2; 0-64 7"),
        ("age,n / 24,1 / 29,2", f"{BY_AGE}, labels: {{group: {{24: 18-29, 29: 18-29}}}}",
         "18-29 3"),
        ("age,sex,n / 65+,F,5 / ,M,7", f"{BY_AGE}, fill_down: age", "65+ 12"),
        ('"sex,age",n / "F,65+",5 / "M,65+",7',
         f"{BY_AGE}, split: {{'sex,age': '{{sex}},{{age}}'}}",
         "65+ 12"),
        ("5 / 7", "header_rows: 0, columns: {count: column A}, rows: {group: {1: 0-9, 2-: 10+}}",
         "0-9 5; 10+ 7"),
        ("age,n / 0-9,1 / 10-19,2 / 20+,4 / x,8", f"{BY_AGE}, skip: [B3, 5-]", "0-9 1; 20+ 4"),
        ("date,age,n / 2021-01,65+,5 / 2020-53,65+,1", f"{DATED}, date_format: '%G-%V'",
         "2021-01-04 65+ 5; 2020-12-28 65+ 1"),
        ("date,age,n / 13/02/2021,65+,5 / 03/04/2021,65+,1", DATED,
         "2021-02-13 65+ 5; 2021-04-03 65+ 1"),
        ("age,2021-01-04,2021-01-05 / 65+,5,1", "titles: '{date}', columns: {group: age}",
         "2021-01-04 65+ 5; 2021-01-05 65+ 1"),
    ],
)  # fmt: skip
def test_each_key(read, content, layout, expected):
    assert rows(read(content, layout)) == expected


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        ("age,doses / 65+,5", BY_AGE, "no column is called 'n'. Choose from age, doses"),
        ("age,n,n / 65+,5,6", BY_AGE, "'column B' or 'column C'"),
        ("age,c,n / 65+,FR,5", f"{BY_AGE}, keep: {{c: DE}}", "never holds 'DE'. Choose from FR"),
        ("age,n / 65+,5", "titles: 'G_{group}'", "fits no title.*The titles are age, n"),
        ("age,n / 65+,5 / 0-64,12,500", BY_AGE, "row 3: has more cells"),
        ("age,n,m / 65+,5,1 / 0-64,12", "columns: {group: age, count: [n, m]}", "3: has fewer"),
        ("age,n / 65+,5 / 0-17,1 / 18-64;12", BY_AGE, "row 4: has all its cells in the first"),
        ("age,n / 65+,#N/A", BY_AGE, "row 2: 'n' holds the error #N/A"),
        ("age,n / 65+,12%", BY_AGE, "a share"),
        ("age,n / 65+,5", f"{BY_AGE}, labels: {{dose: {{A: 1}}}}", "nothing has that role"),
        ("age,n / 65+,5", "columns: {group: age, count: [n, n]}", "uses 'n' twice"),
        ("age,n / 65+,5 / 0-64,1", f"{BY_AGE}, skip: 3, row_count: 2", "ends at row 3"),
        ("age,m,Total / 65+,5,5", "columns: {group: age, count: [m, Total]}", "as a total"),
        ("date,age,n / 03/04/2021,65+,1", DATED, "03 April or 04 March.*given.day_first=true"),
        ("age,n / 65+,5", "columns: {grup: age}", "not a role. Did you mean group"),
        ("age,n / 65+,5", "colums: {}", "Did you mean columns"),
        ("age,n / 65+,5", "keep: {country: [no]}", "quotation marks"),
        ("age,n / 65+,5", "columns: {group: '?'}", "columns.group is still open"),
    ],
)
def test_refusals(read, content, layout, message):
    with pytest.raises(InputError, match=message):
        read(content, layout)


@pytest.mark.parametrize(
    ("content", "layout", "answer", "expected"),
    [
        ("age,n / 65+,<5 / 0-64,7", BY_AGE, "0", "65+ 0; 0-64 7"),
        ("age,n / 65+,5", "columns: {group: age}", "n", "65+ 5"),
        ("age,n / 65+,5", "columns: {count: n}", "age", "65+ 5"),
        ("age,d,n / 65+,C,5", "columns: {group: age, dose: d, count: n}", "1", "65+ 1 5"),
        ("date,age,n / 2021-O1-04,65+,5", DATED, "'2021-01-04'", "2021-01-04 65+ 5"),
        ("age,n / 65+,5 / 0-64,7 / Total,12", BY_AGE, None, "65+ 5; 0-64 7"),
        ("age,sex,n / 65+,F,5 / 65+,M,7 / 65+,T,12", BY_AGE, None, "65+ 12"),
        ("age,n / 0-9,5 / 10+,7 / 0+,12", BY_AGE, None, "0-9 5; 10+ 7"),
    ],
)
def test_a_question_shows_a_layout_that_reads_once_answered(
    read, content, layout, answer, expected
):
    with pytest.raises(Question) as asked:
        read(content, layout)
    shown = str(pickle.loads(pickle.dumps(asked.value))).partition("\n")[2]
    assert ("# <- choose" in shown) == (answer is not None)
    answered = yaml.safe_load(shown.replace('"?"', answer or ""))["given"]["layout"]
    assert (
        rows(read(content, yaml.safe_dump(answered, default_flow_style=True).strip()[1:-1]))
        == expected
    )


def test_until_hides_no_bad_date_and_is_accounted_for(read):
    until = datetime.date(2021, 1, 31)
    content = "date,age,n / 2021-01-04,65+,5 / 2021-02-04,65+,7 / 2021-02-05,65+,<5"
    reading = read(content, DATED, until=until)
    assert rows(reading) == "2021-01-04 65+ 5"
    assert [*map(str, reading.tidy.left_out)] == ["7 in 2 cells, by until: after 2021-01-31"]
    with pytest.raises(InputError, match="row 5: '2021-O1-01' is not a date"):
        read(f"{content} / 2021-O1-01,65+,9", DATED, until=until)


PLACES = (
    "date,place,age,n / 2021-01-01,N,65+,100 / 2021-01-01,S,65+,30 / 2021-01-02,N,65+,150"
    " / 2021-01-03,S,65+,35"
)


def test_running_totals_are_differenced_within_each_series(read):
    reading = read(PLACES, f"{DATED}, series: place", cumulative=True)
    assert reading.table()["count"].tolist() == [130, 50, 5]
    with pytest.raises(Question, match=r'(?s)cumulative: true.*series: \["\?"\].*choose: place'):
        read(PLACES, DATED, cumulative=True)


def test_a_running_total_that_is_left_out_is_checked_on_the_last_date(read, notes):
    content = "date,age,n / 2021-01-01,65+,5 / 2021-01-02,65+,7 / 2021-01-02,Total,9"
    read(content, f"{DATED}, drop: {{age: Total}}", cumulative=True)
    assert len(notes) == 1 and "comes to 9, but what the layout keeps comes to 7" in notes[0]


def test_labels_that_mean_the_same_are_one_series_only_if_one_follows_the_other(read):
    layout = "columns: {date: date, vaccine: v, count: n}"
    renamed = "date,v,n / 2021-01-01,Pfizer,100 / 2021-01-02,Comirnaty,150"
    beside = f"{renamed} / 2021-01-02,Pfizer,110"
    for content, expected in ((renamed, [100, 50]), (beside, [100, 160])):
        reading = read(content, layout, "deliveries", cumulative=True, products=PRODUCTS)
        assert list(reading.result["Pfizer"].values()) == expected


def test_a_running_total_falls_by_over_half_only_as_people_have_their_second_dose(read):
    content = "date,age,n,both / 2021-01-01,65+,100,0 / 2021-02-01,65+,10,95"
    layout = "columns: {date: date, group: age, first: [n, both], second: both}"
    assert read(content, layout, cumulative=True).result["doses"].tolist() == [100, 0, 5, 95]
    with pytest.raises(InputError, match="row 3: the running total falls from 100 to 10"):
        read(content, DATED, cumulative=True)


def test_a_fall_that_is_small_beside_the_table_is_a_correction(read):
    content = "date,age,n / 2021-01-01,0-9,60 / 2021-01-02,0-9,2 / 2021-01-02,65+,3000"
    assert read(content, DATED, cumulative=True).result["doses"].tolist() == [2, 0, 3000]


def test_a_return_comes_off_the_deliveries_before_it(read):
    reading = read("n / 5 / 3 / -4 / 2", "columns: {count: n}", "deliveries")
    assert reading.result == {"": {1: 4, 4: 2}}


@pytest.mark.parametrize(("total", "noted"), [(12, False), (15, True)])
def test_a_total_that_is_left_out_is_checked(read, notes, total, noted):
    read(f"age,n / 65+,5 / 0-64,7 / Total,{total}", f"{BY_AGE}, drop: {{age: Total}}")
    assert ["comes to 15, but what the layout keeps comes to 12" in n for n in notes] == [
        True
    ] * noted


@pytest.mark.parametrize(
    ("content", "layout", "said"),
    [
        ("In thousands / age,n / 65+,5", BY_AGE, "add given.unit=1000"),
        ("date,age,n / 2021-01-01,65+,5 / 2021-01-02,65+,5", BY_AGE, "rows of 'date'"),
        ("date,age,n" + "".join(f" / 2021-01-{d},65+,{d}" for d in range(10, 20)), DATED, "rising"),
        ("year,age,n / 2020,65+,5 / 2021,65+,5", BY_AGE, "'2020' 5, '2021' 5"),
        ("age,n,m / 65+,5,1 / 0-64,12", BY_AGE, "last ones were empty: 3"),
        ("age,n / 65+,5 / 0-64,n/a", BY_AGE, "empty cells of 'n' are left out: 3"),
    ],
)
def test_what_a_layout_seems_to_forget_draws_a_note(read, notes, content, layout, said):
    read(content, layout)
    assert len(notes) == 1 and said in notes[0]


def test_a_population_has_regions_if_its_layout_does(read):
    content = "county,state,age,m,f / Lake,OH,10+,-1,2 / Lake,UT,0-9,-3,4 / Cook,OH,0-9,-5,-"
    layout = "columns: {region: [county, state], group: age, count: [m, f]}"
    people = read(content, layout, "population", unit=1000).result
    assert people.to_dict("split") == {
        "index": ["Lake, OH", "Lake, UT", "Cook"],
        "columns": ["0-9", "10+"],
        "data": [[0, 3000], [7000, 0], [5000, 0]],
    }


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        ("age,n / 0-9,5 / 20+,7", BY_AGE, "a gap at 10-19"),
        ("age,n / 0-9,5 / 10-19,7 / 20+,", BY_AGE, "row 4: 'n' is empty"),
        ("age,n / 0-9,5 / 10+,-7", BY_AGE, "row 3: 'n' is below zero"),
        ("age,n / 0-9,5 / 10+,7 / ,12", BY_AGE, "row 4: a count has no group"),
        ("date,age,n / 2021-01-01,0+,5", DATED, "has a date, but the roles of population are"),
    ],
)
def test_a_population_counts_everyone_once(read, content, layout, message):
    with pytest.raises(InputError, match=message):
        read(content, layout, "population")


@pytest.mark.parametrize("layout", ["drop: {area: ''}", "columns: {region: area}"])
def test_a_footnote_under_ages_that_run_across_is_no_gap(read, notes, layout):
    content = "area,0-64,65+ / N,9,1 / Source: census"
    assert read(content, f"titles: '{{group}}', {layout}", "population").result.sum().sum() == 10
    assert notes == []


def test_the_sheet_is_the_one_with_the_titles(read):
    sheets = {"About": [["Version", 2]], "Data": [["age", "n"], ["65+", 5]]}
    assert read(sheets, BY_AGE).proposal.sheet == "Data"
    with pytest.raises(InputError, match=r"choose: Data, More"):
        read(sheets | {"More": sheets["Data"]}, BY_AGE)


def test_a_layout_replaces_where(read):
    with pytest.raises(InputError, match=r"given\.layout replaces given\.where"):
        read("age,n / 65+,5", BY_AGE, choices={"where": ("65+",)})


def test_a_name_in_braces_is_as_short_as_will_fit():
    assert fit_template("{a}_{b}x", "1_2_3xx") == {"a": "1", "b": "2_3x"}
    assert fit_template("{a}_{b}", "_1_2") == {"a": "_1", "b": "2"}
    assert fit_template("{a}_{b}", "1_") is None


def test_any_text_survives_being_printed():
    odd = ["007", "no", "1e3", "1-2", "a: b", "#", "x,y", "é", "😀", 'a"b', "2021-01-04", "", "~"]
    layout = Layout(labels={"group": {text: text for text in odd}}, keep={"<5": tuple(odd)})
    printed = yaml.safe_load(as_yaml("given", Proposal(layout)))
    assert Layout.parse("layout", printed["given"]["layout"]) == layout


def test_a_value_in_drop_that_no_row_has_is_noted(read, notes):
    reading = read("age,depot,n / 65+,Army,5 / 65+,Civil,7", BY_AGE + ", drop: {depot: [Armee]}")
    assert rows(reading) == "65+ 12"
    assert any("'depot' never holds 'Armee'" in note and "Army" in note for note in notes)


@pytest.mark.parametrize(("age", "is_noted"), [("0-64", False), ("", True)])
def test_a_rule_for_a_blank_total_says_when_it_takes_more_rows(read, notes, age, is_noted):
    content = f"date,age,n / 2021-01-04,65+,5 / 2021-01-05,{age},7 / Total,,12"
    read(content, f"{DATED}, drop: {{age: ['']}}")
    assert any("19 in 2 cells" in note for note in notes) == is_noted
