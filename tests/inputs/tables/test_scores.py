import pytest

from envyvax.basics.errors import InputError, InputWarning
from envyvax.basics.notes import collecting_notes
from envyvax.inputs.tables.scores import read_scores

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")


@pytest.mark.parametrize(
    "counselors", [("Total", "2021"), ("1", "2"), ("age", "65+"), ("$x$", "é")]
)
def test_names_stay_as_written(saved, counselors):
    groups = ["<b>", "=1+1", "${oops}", "65 and over", "l'été", "Group 1"]
    rows = [f"{group},{index + 1},2" for index, group in enumerate(groups)]
    scores = read_scores(saved("scores", " / ".join([",".join(["group", *counselors]), *rows])))
    assert tuple(scores) == counselors
    assert list(scores[counselors[0]].items()) == list(zip(groups, range(1, 7), strict=True))


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("Our guidelines /  / Age;a;b / 65 and over;1,250;2 / Under 65;0;0,5", {}),
        (",a,b / 65+,1.250,200% / 0-64,0,50% / Source: us, 2021", {}),
        ("age,a,c,b / 65+,1.25,7,2 / 0-64,0,7,0.5", {"column": "b, a"}),
        ("en,fr,a,b / old,65 ans et plus,1.25,2 / young,0 à 64 ans,0,0.5", {"column": "fr,a,b"}),
        ("year,age,a,b / 2020,65+,9,9 / 2021,65+,1.25,2 / 2021,0-64,0,0.5", {"where": ("2021",)}),
    ],
)
def test_ages_become_canonical(saved, content, choices):
    scores = read_scores(saved("scores", content, **choices))
    assert scores == {"a": {"65+": 1.25, "0-64": 0}, "b": {"65+": 2, "0-64": 0.5}}


@pytest.mark.parametrize(
    "content", ["group,a,why / x,1,frail / y,2,busy", "group,a / x,1 / y,2 / Total,3"]
)
def test_what_is_left_out_is_named(saved, content):
    with pytest.warns(InputWarning, match="left out"):
        assert read_scores(saved("scores", content)) == {"a": {"x": 1, "y": 2}}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("group,a,b / x,1, / y,3,4", "row 2: 'b' is empty"),
        ("group,a,b / x,1,2 / y,high,", "row 3: 'a' holds 'high'"),
        ("group,a,b / x,1,-2", "below zero"),
        ("group,a,a / x,1,2", "two columns are called 'a'"),
        ("age,a / 0-4,1 / Under 5,2", "also on row 2"),
        ("x,1,2 / y,3,4", "counselor's name"),
        ("group,a / x,1 / ,4", "no group"),
    ],
)
def test_refusals_name_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_scores(saved("scores", content))


@pytest.mark.parametrize(
    ("header", "last", "kept", "warning"),
    [
        ("a,b,Total", (10, 12), ["a", "b"], "only sums up"),
        ("a,b,Average", (5, 6), ["a", "b"], "only sums up"),
        ("a,b,Total", (1, 30), ["a", "b", "Total"], "read as a guideline"),
        ("a,b,Population", (700, 90), ["a", "b", "Population"], "read as a guideline"),
        ("a,b,Risk rank", (2, 1), ["a", "b", "Risk rank"], "higher comes first"),
    ],
)
def test_columns_that_may_be_no_guideline_are_pointed_out(saved, header, last, kept, warning):
    content = f"age,{header} / 0-64,1,9,{last[0]} / 65+,10,2,{last[1]}"
    with pytest.warns(InputWarning, match=warning):
        assert list(read_scores(saved("scores", content))) == kept


def test_guidelines_down_the_side_are_refused(saved):
    with pytest.raises(InputError, match="swap the rows and the columns"):
        read_scores(saved("scores", "Guideline,0-64,65+ / Severity,1,9 / Spread,9,2"))


def test_a_header_that_stands_again_in_part_is_no_group(saved):
    choice = saved("scores", "group,a,b,note / X,1,2,new / group,a,b, / Y,3,4,old")
    with collecting_notes([]):
        assert read_scores(choice) == {"a": {"X": 1, "Y": 3}, "b": {"X": 2, "Y": 4}}
