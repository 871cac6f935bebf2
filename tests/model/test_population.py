import pytest

from envyvax import InputError, InputWarning
from envyvax.model.population import gather

GROUPS = ["0-14", "15-24", "25-64", "65+"]


def test_bands_are_summed_into_groups_in_order_of_age():
    table = {"65+": 7, "0-4": 1, "5-14": 2, "15-24": 3, "25-39": 4, "40-64": 5}
    population = gather(table, GROUPS[::-1])
    assert population.groups == tuple(GROUPS)
    assert population.people.tolist() == [3, 3, 9, 7]


def test_a_straddling_band_is_split_by_years_with_a_warning():
    with pytest.warns(InputWarning, match="10-19, 20-64 straddle"):
        population = gather({"0-9": 10, "10-19": 20, "20-64": 90, "65+": 5}, GROUPS)
    assert population.people.tolist() == [20, 20, 80, 5]


def test_a_table_that_stops_young_is_pointed_out():
    with pytest.warns(InputWarning, match="stops at age 69"):
        gather({"0-14": 1, "15-24": 1, "25-64": 1, "65-69": 1}, GROUPS)


def test_named_groups_keep_the_scores_order_whatever_their_case():
    population = gather({"Nurses ": 2, "everyone  else": 9}, ["Everyone else", "nurses"])
    assert population.groups == ("Everyone else", "nurses")
    assert population.people.tolist() == [9, 2]


@pytest.mark.parametrize(
    ("table", "groups", "message"),
    [
        ({"0-14": 1}, GROUPS, "no ages 15-24, so it is not the whole population"),
        ({"0-14": 1, "20-64": 1, "65+": 1}, GROUPS, "no ages 15-19"),
        ({"0-14": 1, "10-64": 1, "65+": 1}, GROUPS, "0-14 and 10-64 overlap"),
        ({"0-14": 1, "15-24": 1, "25-59": 1, "60+": 1}, GROUPS, r"60\+, cannot be split"),
        ({"0-14": 1, "15+": 1}, ["15+"], "no group for ages 0-14"),
        (
            {"nurses": 1, "others": 1},
            ["nurses", "rest"],
            "lacks rest, and the scores have no others",
        ),
        ({"0-5 months": 1, "1+": 1}, GROUPS, "labels of the population are not: 0-5 months"),
        ({"nurses": -1}, ["nurses"], "population.nurses=-1"),
        ({"nurses": 0}, ["nurses"], "holds nobody"),
        ({"batch": 1}, ["batch"], "name of a column"),
        ({"x": 1}, [f"x{i}" for i in range(501)], "limit is 500"),
    ],
)
def test_populations_that_do_not_fit_are_refused(table, groups, message):
    with pytest.raises(InputError, match=message):
        gather(table, groups)
