"""Tables whose plain reading is a wrong number. Each asks, or says what may be wrong."""

import pytest

from envyvax.basics.errors import InputError
from envyvax.config.arguments import from_arguments
from envyvax.scenario.build import build_scenario

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

TWO_BLOCKS = "age,doses / 25-64,1000 / 65+,5000 /  / Second doses / 25-64,100 / 65+,2000"
DATED = {"date": "date", "group": "age", "count": "doses"}


@pytest.fixture
def scenario(tmp_path):
    def with_table(key, content, **keys):
        (file := tmp_path / "table.csv").write_text(content.replace(" / ", "\n"))
        others = {"observed": {"epidemic": "covid19"}, "capacity": {"V": {"2027-03-01": 500}}}
        return build_scenario(from_arguments({key: {"file": file, **keys}} | others.get(key, {})))

    return with_table


@pytest.mark.parametrize(
    ("key", "content", "message"),
    [
        ("given", TWO_BLOCKS, "'Second doses' heads rows"),
        ("given", "age,1 dose,2 doses / 25-64,900,100 / 65+,1000,4000", "4,100 second doses and"),
        ("given", "age,male,female,unknown / 25-64,400,570,30 / 65+,2000,2940,60", "several col"),
        ("capacity", "day,capacity / Monday,1000 / Sunday,0", "day of the week"),
        ("capacity", "date,capacity (thousands) / 2027-03-01,150", "states a unit"),
        ("observed", "date,cases / 2027-01-20,900 / 2027-01-21,800", "not seem to hold deaths"),
        ("observed", "date,deaths per million / 2027-01-20,1.4 / 2027-01-21,1.2", "only rates"),
    ],
)
def test_it_is_refused(scenario, key, content, message):
    with pytest.raises(InputError, match=message):
        scenario(key, content)


@pytest.mark.parametrize(
    ("key", "content", "keys", "words"),
    [
        (
            "given",
            "date,age,doses / 2027-02-01,65+,4000 / 2027-02-08,65-79,3000 / 2027-02-08,80+,2000",
            {"cumulative": True},
            "the new ones carry on",
        ),
        (
            "supply",
            "date,area,doses / 2027-02-01,North,4000 / 2027-02-08,Nord,5000",
            {
                "cumulative": True,
                "layout": {"columns": {"date": "date", "region": "area", "count": "doses"}},
            },
            "4,000 are counted twice",
        ),
        (
            "supply",
            "date,running total / 2027-01-04,1000 / 2027-01-11,3000",
            {"layout": {"columns": {"date": "date", "count": "running total"}}},
            "'running total' is added up",
        ),
        (
            "given",
            "date,age,dose,doses / 2027-02-01,65+,1,5000 / 2027-02-01,65+,2,2000",
            {"layout": {"columns": DATED}},
            "'1' 5,000, '2' 2,000",
        ),
    ],
)
def test_the_cause_is_noted(scenario, key, content, keys, words):
    assert any(words in note for note in scenario(key, content, **keys).notes)


def test_a_block_of_second_doses_is_refused_under_a_layout_too(scenario):
    with pytest.raises(InputError, match="'Second doses' heads rows"):
        scenario("given", TWO_BLOCKS, layout={"columns": {"group": "age", "count": "doses"}})


def test_regions_may_have_bands_of_their_own(scenario):
    content = "date,region,age,doses / 2027-02-01,N,18-39,300 / 2027-02-01,S,16-39,200"
    read = scenario("given", content, layout={"columns": DATED | {"region": "region"}})
    assert read.dosed.sum() == pytest.approx(500)


def test_the_layout_shown_counts_the_fully_vaccinated_among_the_first_doses(scenario):
    content = (
        "age,status,people / 65+,Unvaccinated,13000 / 65+,Partially vaccinated,3000"
        " / 65+,Fully vaccinated,2000"
    )
    with pytest.raises(InputError, match=r"""Fully vaccinated['"]?: \[['"]?1['"]?, ['"]?2"""):
        scenario("given", content)
