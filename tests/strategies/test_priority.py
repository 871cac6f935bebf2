import numpy as np
import pytest

import envyvax
from tests.cases import simulate

PEOPLE = {"0-14": 150, "15-19": 50, "20-24": 100, "25-49": 300, "50-64": 200, "65+": 200}


def priority(ages, **keys):
    return envyvax.simulate(PEOPLE, strategy={"name": "priority", "ages": ages}, N="all", **keys)


def test_the_range_is_served_in_proportion_and_then_everyone_else():
    doses = priority("20-49", V=300).doses
    assert list(doses) == list(PEOPLE)
    np.testing.assert_allclose(doses.loc[1], [0, 0, 75, 225, 0, 0])
    np.testing.assert_allclose(doses.loc[2], [50, 50 / 3, 25, 75, 200 / 3, 200 / 3])


def test_a_list_is_served_in_order_and_may_overlap():
    doses = priority(["65+", "50+", "0-14"], V=[200, 200, 150]).doses
    assert doses.idxmax(axis=1).tolist() == ["65+", "50-64", "0-14"]
    assert doses.max(axis=1).tolist() == pytest.approx([200, 200, 150])


def test_all_ages_is_proportional_allocation():
    assert priority("0+").metrics["mean_cumulative_benefit"] == pytest.approx(0.505)


@pytest.mark.parametrize(
    ("ages", "message"),
    [("old", "not a range of ages"), ([], "not a range"), (["50+", "65+"], r"65\+ adds no age")],
)
def test_ranges_that_serve_nobody_are_refused(ages, message):
    with pytest.raises(envyvax.InputError, match=message):
        priority(ages)


def test_named_groups_are_refused():
    with pytest.raises(envyvax.InputError, match="not ages"):
        simulate([1, 2], [[1, 2], [2, 1]], "priority")
