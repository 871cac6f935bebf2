"""The epidemic under drop-out and grace, against campaigns without them that must be the same."""

import pytest

import envyvax
from tests.results.test_capacity import date, table
from tests.weekly.small import count, record, run

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

FIRST = {"infection": 0.4, "severe": 0.6, "delay_days": 5}
SECOND = {"infection": 0.9, "severe": 0.95, "delay_days": 3, "after_days": 12}
ONCE = {"first": FIRST, "waning_days": 40}
EPIDEMIC = {"R0": 2, "horizon_days": 150}


def twice(**second):
    return {"first": FIRST, "second": SECOND | second, "waning_days": 40}


def outcomes(products, plan=None, **keys):
    if plan:
        keys["strategy"] = {"name": "from_file", "file": table("date,vaccine,age,doses", *plan)}
    metrics = run(vaccines={"products": products}, epidemic=EPIDEMIC, country="USA", **keys).metrics
    return [metrics[name] for name in ("deaths", "infections", "deaths_averted")]


def test_those_who_drop_out_are_like_people_whose_only_dose_wanes():
    together = outcomes({"Twice": twice(dropout=0.25)}, [(0, "Twice", "60+", 2000)])
    products = {"Twice": twice(), "Once": ONCE}
    apart = outcomes(products, [(0, "Twice", "60+", 1500), (0, "Once", "60+", 500)])
    assert together == pytest.approx(apart, rel=1e-9)
    assert together[0] > outcomes({"Twice": twice()}, [(0, "Twice", "60+", 2000)])[0]


def test_the_same_holds_for_those_of_the_history():
    columns = "date,vaccine,age,first doses,second doses"
    plan = [(0, "Once", "0-59", 100)]
    given = table(columns, (-20, "Twice", "60+", 2000, 0), (-1, "Twice", "60+", 0, 1200))
    together = outcomes({"Twice": twice(dropout=0.25), "Once": ONCE}, plan, given=given)
    given.loc[0, "first doses"] = 1500
    given.loc[2] = [str(date(-20)), "Once", "60+", 500, 0]
    products = {"Twice": twice(), "Once": ONCE}
    assert together == pytest.approx(outcomes(products, plan, given=given), rel=1e-9)


def test_a_second_dose_protects_from_the_day_for_which_it_is_booked():
    """Day 12 is a closed Saturday, so within their grace the second doses come on day 14."""
    keys = {
        "deliveries": [(0, 3000)],
        "capacity": {"daily": 5000, "weekdays": {"Sat": 0, "Sun": 0}},
    }
    with_grace = outcomes({"Twice": twice(grace_days=3)}, **keys)
    assert with_grace == pytest.approx(outcomes({"Twice": twice(after_days=14)}, **keys), rel=1e-9)


def test_counselors_score_a_course_as_the_mean_of_those_who_finish_it_and_those_who_do_not():
    def first_scores(product):
        vaccines = {"products": {"Alfavax": product}}
        campaign = envyvax.simulate(
            "USA", "epidemic", vaccines=vaccines, V=[500], epidemic=EPIDEMIC
        )
        return campaign.allocation.first_scores

    def dose(young, old):
        return {"infection": {"0-64": young, "65+": old}}

    second = dose(0.9, 0.9) | {"after_days": 21, "dropout": 0.25}
    mixed = first_scores({"first": dose(0.9, 0.1), "second": second})
    assert mixed == pytest.approx(first_scores({"first": dose(0.9, 0.7)}))


def test_wasted_doses_protect_nobody():
    keys = {"given": record((-1, "60+", 10, 0))}
    wasteful = outcomes({"Twice": twice() | {"wastage": 0.2}}, stock=count(store=2500), **keys)
    assert wasteful == pytest.approx(outcomes({"Twice": twice()}, stock=count(store=2000), **keys))
