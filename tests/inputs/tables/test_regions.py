import random
from itertools import chain

import numpy as np
import pandas as pd
import pytest

from envyvax.basics.errors import InputError, InputWarning
from envyvax.inputs.table_choice import TableChoice
from envyvax.inputs.tables.kinds import population
from tests.inputs.tables.guessed import read_population, read_regions

pytestmark = pytest.mark.filterwarnings("error::envyvax.basics.errors.InputWarning")

PEOPLE = {"North": {"0-64": 1210, "65+": 3417}, "007": {"0-64": 2301, "65+": 5113}}
LAYOUTS = {
    "ages across": ("area,0-64,65+ / North,1210,3417 / 007,2301,5113 / Total,3511,8530", "area"),
    "a total with no name": (
        "area,0-64,65+ / North,1210,3417 / 007,2301,5113 / ,3511,8530",
        "area",
    ),
    "ages down": (
        "Age,Area,n / 65+,North,3417 / 0-64,North,1210 / 0-64,007,2301 / 65+,007,5113",
        "area",
    ),
    "regions across": ("age,North,007,Total / 0-64,1210,2301,3511 / 65+,3417,5113,8530", "header"),
    "sexes in the titles": (
        "age,North male,North female,007 male,007 female / 0-64,1200,10,2300,1 / "
        "65+,3400,17,5100,13",
        "header",
    ),
    "sexes under the regions": (
        ",North,,,007,, / age,M,F,Total,M,F,Total / 0-64,1200,10,1210,2300,1,2301 / "
        "65+,3400,17,3417,5100,13,5113",
        "header",
    ),
    "districts added up": (
        "province,district,0-64,65+ / North,A,1000,3000 / ,B,210,417 / ,Total,1210,3417 / "
        "007,C,2000,13 / ,D,301,5100",
        "province",
    ),
    "indented": (
        "label,n / North,4627 /   0-64,1210 /   65+,3417 / 007,7414 /   0-64,2301 /   65+,5113",
        "level 1",
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(saved, name):
    content, by = LAYOUTS[name]
    people = read_regions(saved("population", content), by)
    assert list(people.to_dict("index").items()) == list(PEOPLE.items())


def test_namesakes_take_their_parents_name(saved):
    content = "state,county,0-64,65+ / X,Lake,1,2 / X,Hill,30,4 / Y,Lake,5,60 / Y,Bay,7,8"
    people = read_regions(saved("population", content), "county")
    assert people["65+"].to_dict() == {"Lake, X": 2, "Hill": 4, "Lake, Y": 60, "Bay": 8}


def test_a_row_that_a_region_lacks_is_nobody(saved):
    content = "area,group,n / A,Nurses,1 / A,Rest,20 / B,Rest,40"
    with pytest.warns(InputWarning, match="lacks is read as nobody, for Nurses"):
        assert read_regions(saved("population", content), "area").loc["B"].tolist() == [0, 40]


def test_several_places_are_offered_as_regions_and_may_be_added(saved):
    content = "area,0-64,65+ / North,1,2 / South,30,40 / East,500,500"
    with pytest.raises(InputError, match=r"population\.by=area .* population\.where=North"):
        read_population(saved("population", content))
    both = saved("population", content, where=("north", "South"))
    assert read_population(both) == {"0-64": 31, "65+": 42}


@pytest.mark.parametrize(
    ("content", "by", "cause"),
    [
        ("area,0-64,65+ / A,1,2 / B,3,4 / Total,40,6", "area", "row 4: 'Total' in 'area' is"),
        ("area,0-64,65+ / A,1,2 / B,3,x", "area", "row 3: '65\\+' holds 'x'"),
        ("area,0-64,65+ / A,1,2 / B,3,-1", "area", "row 3: .*below zero"),
        ("area,0-64,65+ / A,1,2 / B,3,4 / B,5,6", "area", "row 4: .*also on row 3"),
        ("area,0-64,65+,All / A,100,200,400 / B,300,400,600", "area", "row 2: the total is 400"),
        ("area,0-64,65+ / A,10,30 / B,20,60 / C,30,90", "area", r"where='\[A,B,C\]' or"),
        ("area,0-64,65+ / A,1,2 / B,3,4", "aera", "Did you mean area"),
        ("area,0-64,65+ / A,1,2 / B,3,4", "header", "names no regions.*area"),
        ("area,year,0-64,65+ / A,2020,1,2 / A,2021,3,4", "area", "population.where=2020"),
    ],
)
@pytest.mark.usefixtures("recwarn")
def test_refusals_name_the_cause(saved, content, by, cause):
    with pytest.raises(InputError, match=cause):
        read_regions(saved("population", content), by)


def test_too_many_regions(saved, monkeypatch):
    monkeypatch.setattr(population, "MAX_REGIONS", 2)
    with pytest.raises(InputError, match="has 3 regions, and the limit is 2"):
        read_regions(saved("population", "area,0-64,65+ / A,1,2 / B,30,4 / C,5,600"), "area")


def as_choice(rows):
    frame = pd.DataFrame.from_dict(
        dict(rows), "index", columns=[f"{n}-{n + 9}" for n in range(0, 80, 10)]
    )
    return TableChoice("population", frame.rename_axis("area"))


def tree(generator, name, depth):
    """Each place's name, counts and depth, with every total before its parts."""
    if not depth:
        return [(name, np.array([generator.randint(50, 9000) for _ in range(8)]), 0)]
    branches = [tree(generator, f"{name}.{n}", depth - 1) for n in range(generator.randint(2, 3))]
    return [(name, sum(each[0][1] for each in branches), depth), *chain(*branches)]


@pytest.mark.parametrize("order", ["totals first", "totals last", "by level", "shuffled"])
def test_unnamed_totals_at_any_depth_are_no_regions(order):
    generator = random.Random(0)
    for depth in (1, 2, 2) if order == "shuffled" else (1, 3, 4):
        places = tree(generator, "P", depth)
        if order == "totals last":
            places.reverse()
        elif order == "by level":
            places.sort(key=lambda place: -place[2])
        elif order == "shuffled":
            generator.shuffle(places)
        with pytest.warns(InputWarning, match="sums of others"):
            people = read_regions(as_choice(place[:2] for place in places), "area")
        leaves = {name: counts.tolist() for name, counts, level in places if not level}
        assert list(people.T.to_dict("list").items()) == list(leaves.items())


def test_a_region_with_one_district_counts_once():
    a, b, c = np.random.default_rng(0).integers(50, 9000, (3, 8))
    rows = {"Land": a + b + c, "North": a + b, "A": a, "B": b, "South": c, "C": c}
    with pytest.warns(InputWarning, match="Land, North, South"):
        assert list(read_regions(as_choice(rows), "area").index) == ["A", "B", "C"]


@pytest.mark.parametrize("count", [10, 300])
def test_chance_sums_among_regions_of_one_shape_are_no_totals(count):
    shape = np.array([13, 12, 14, 15, 11, 9, 7, 4])
    sizes = np.random.default_rng(0).lognormal(6, 1, count)
    for counts in (np.outer(np.arange(1, count + 1), shape), np.outer(sizes, shape).round()):
        rows = {f"D{at}": row for at, row in enumerate(counts)}
        assert read_regions(as_choice(rows), "area").to_numpy().tolist() == counts.tolist()


def test_a_pivot_tables_headings_are_regions(saved):
    content = "x,n / North,46 / 0-64,12 / 65+,34 / South,74 / 0-64,23 / 65+,51 / Grand Total,120"
    people = read_regions(saved("population", content), "headings")
    assert people.T.to_dict("list") == {"North": [12, 34], "South": [23, 51]}
