"""Waste, drop-out and the reserve, in campaigns that are worked out by hand."""

import math

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.results.coverage import group_progress
from tests.results.test_capacity import date, table
from tests.weekly.small import (
    BY_REGION,
    count,
    doses,
    notes,
    record,
    run,
    shipped,
    vaccine,
    warnings,
)

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


def test_giving_n_takes_n_over_one_less_the_wastage():
    campaign = run(deliveries=[(0, 1000), (3, 15)], vaccines=vaccine(wastage=0.1))
    assert list(campaign.stock)[-2:] == ["stock", "wasted"]
    assert campaign.stock[["first_doses", "stock", "wasted"]].to_numpy().tolist() == [
        [900, 0, 100],
        [13, 0, 2],
    ]
    assert campaign.unused_doses == 0
    assert "wasted" not in run(deliveries=[(0, 1000)], vaccines=vaccine(wastage=0)).stock


def test_each_region_rounds_up_its_own_waste():
    campaign = run(BY_REGION, deliveries=[(0, 101)], vaccines=vaccine(wastage=0.2))
    assert doses(campaign, "region") == {"East": 2, "North": 78}
    assert shipped(campaign) == {(0, "East"): 3, (0, "North"): 98}


def test_history_wastes_too_unless_the_stock_is_counted():
    keys = {"deliveries": [(-5, 1000)], "given": record((-1, "60+", 400, 0))}
    keys["vaccines"] = vaccine(wastage=0.2)
    assert run(**keys).scenario.opening_stock == (500,)
    assert run(stock=count(store=510), **keys).scenario.opening_stock == (510,)


def test_the_count_shows_the_true_wastage():
    keys = {"deliveries": [(-5, 1000)], "given": record((-1, "60+", 400, 0))}
    keys["stock"] = count(store=500)
    assert "set vaccines.products.Alfavax.wastage to 0.20" in notes(run(vaccines=vaccine(), **keys))
    assert "is 100 doses below the books" in warnings(run(vaccines=vaccine(), **keys))
    assert "books" not in notes(run(vaccines=vaccine(wastage=0.17), **keys))
    above = run(vaccines=vaccine(), **keys | {"stock": count(store=900)})
    assert "is 300 doses above the books" in notes(above)
    assert not warnings(above)


def test_only_those_who_return_are_booked_and_claim_stock():
    campaign = run(deliveries=[(0, 1752)], vaccines=vaccine(21, dropout=0.25))
    # A dose for each of the two groups is kept for rounding.
    assert doses(campaign, "day") == {0: 1000, 21: 750}
    assert campaign.second_doses == {"given": 750, "late": 0, "missed": 0, "dropped_out": 250}
    assert campaign.unused_doses == 2
    assert group_progress(campaign)[1].finished == 750 / 4000


def test_those_who_return_are_a_running_total_rounded_up():
    campaign = run(deliveries=[(0, 11)], vaccines=vaccine(21, dropout=0.6), capacity=1)
    assert doses(campaign, "day", dose=1) == dict.fromkeys(range(6), 1)
    assert doses(campaign, "day", dose=2) == {21: 1, 23: 1, 26: 1}


def test_a_dropout_never_starts_fewer_people_than_none_would():
    people = pd.DataFrame({"region": [f"Ward {n}" for n in range(200)], "0-59": 50, "60+": 50})
    population = {"file": people, "by": "region"}
    campaign = run(population, deliveries=[(0, 1000)], vaccines=vaccine(21, dropout=0.1))
    assert doses(campaign, "dose") == {1: 500, 2: 500}


def test_room_is_kept_only_for_those_who_return():
    capacity = table("date,doses", (0, 500), (1, 0), (21, 60), (22, 0))
    campaign = run(deliveries=[(0, 900)], vaccines=vaccine(21, dropout=0.4), capacity=capacity)
    assert doses(campaign, "day") == {0: 100, 21: 60}


@pytest.mark.parametrize(
    ("second_doses", "owed", "dropped_out"),
    [(50, {0: 10, 11: 120}, 120), (90, {11: 120}, 90), (130, {11: 90}, 80)],
)
def test_a_records_second_doses_went_to_returners_then_to_others_who_were_due(
    second_doses, owed, dropped_out
):
    """Of 100 who were due, 60 are expected back, and of 200 who are not yet due, 120."""
    given = record((-25, "60+", 100, 0), (-10, "60+", 200, 0), (-1, "60+", 0, second_doses))
    stock = count(store=sum(owed.values()))
    campaign = run(stock=stock, given=given, vaccines=vaccine(21, dropout=0.4))
    assert doses(campaign, "day") == owed
    assert campaign.second_doses["dropped_out"] == dropped_out
    assert campaign.second_doses["late"] == campaign.second_doses["missed"] == 0


def test_a_scored_plan_takes_the_dropout_and_no_wastage():
    plan = {"name": "from_file", "file": table("date,age,doses", (0, "60+", 100))}
    campaign = run(strategy=plan, vaccines=vaccine(21, dropout=0.3, wastage=0.5))
    assert campaign.stock["delivered"].tolist() == [100, 70]
    assert "wasted" not in campaign.stock


@pytest.mark.parametrize(
    ("reserve_days", "at_once"), [(None, 100), (6, 100), (7, 100), (8, 50), (math.inf, 50)]
)
def test_a_second_dose_claims_its_stock_so_many_days_early(reserve_days, at_once):
    campaign = run(
        deliveries=[(0, 100), (14, 100)], vaccines=vaccine(21), reserve_days=reserve_days
    )
    assert doses(campaign, "day", dose=1)[0] == at_once
    assert doses(campaign, "dose") == {1: 100, 2: 100}


def test_an_owed_dose_never_waits_for_the_reserves_sake():
    given = record((-21, "60+", 40, 0), (-16, "60+", 40, 0), until=date(-1))
    keys = {"stock": count(store=60), "deliveries": [(5, 100)], "vaccines": vaccine(21)}
    campaign = run(given=given, reserve_days=7, **keys)
    assert doses(campaign, "day", "dose") == {(0, 2): 40, (5, 1): 40, (5, 2): 40, (26, 2): 40}


def test_the_reserves_ends_are_the_two_modes():
    keys = {"deliveries": [(0, 100), (14, 70), (30, 55)], "vaccines": vaccine(21), "capacity": 30}
    for days, mode in (0, "from_deliveries"), (math.inf, "reserved"):
        by_days, by_mode = run(reserve_days=days, **keys), run(second_doses=mode, **keys)
        assert by_days.schedule.equals(by_mode.schedule)
        assert by_days.about.parameters["second_doses"] == mode


def steady_record(returning, delay=0):
    """100 first doses a day for 50 days, and some second doses 21 days and a delay later."""
    days = np.arange(-50, 0)
    second = returning * (days >= -50 + 21 + delay)
    return record(*((day, "0-59", 100, doses) for day, doses in zip(days, second, strict=True)))


@pytest.mark.parametrize(
    ("returning", "delay", "told", "warning"),
    [
        (60, 0, 0, "40% of those"),
        (60, 3, 0.3, "second.dropout to 0.40"),
        (100, 0, 0.2, "keeps too few doses"),
        (60, 0, 0.36, None),
        (100, 9, 0, None),
    ],
)
def test_a_record_with_another_dropout_gets_a_warning(returning, delay, told, warning):
    given = steady_record(returning, delay)
    campaign = run(stock=count(store=9000), given=given, vaccines=vaccine(21, dropout=told))
    assert campaign.scenario.history.dropout_on_record == {0: pytest.approx(1 - returning / 100)}
    assert warning in warnings(campaign) if warning else "dropout" not in warnings(campaign)


def test_those_who_come_within_a_long_grace_have_not_dropped_out():
    keys = {"stock": count(store=9000), "vaccines": vaccine(21, grace_days=21)}
    assert run(given=steady_record(100, 20), **keys).scenario.history.dropout_on_record == {0: 0}


def test_a_backlog_of_the_last_days_is_no_dropout():
    given = record((-60, "60+", 900, 0), (-39, "60+", 0, 900), (-25, "60+", 900, 0), until=date(-1))
    campaign = run(stock=count(store=9000), given=given, vaccines=vaccine(21))
    assert campaign.scenario.history.dropout_on_record == {0: 0}


def test_second_doses_that_fell_due_lately_say_nothing_of_dropout():
    given = record((-34, "60+", 500, 0), until=date(-1))
    campaign = run(stock=count(store=9000), given=given, vaccines=vaccine(21))
    assert campaign.scenario.history.dropout_on_record == {}


@pytest.mark.parametrize(
    ("old_before", "old_lately", "young_lately", "uptake", "warns"),
    [
        (2400, 10, 600, 0.8, True),
        (2400, 10, 70, 0.8, True),
        (2400, 30, 70, 0.8, False),
        (2400, 200, 600, 0.8, False),
        (2400, 10, 20, 0.8, False),
        (1900, 10, 600, 0.8, False),
        (2400, 10, 600, 0.65, False),
    ],
)
def test_a_group_that_has_stopped_coming_gets_a_warning(
    old_before, old_lately, young_lately, uptake, warns
):
    given = record(
        (-30, "60+", old_before, 0), (-9, "60+", old_lately, 0), (-1, "0-59", young_lately, 0)
    )
    text = warnings(run(stock=count(store=150), given=given, uptake=uptake))
    assert ("serves 60+ first, but they have stayed near 60%" in text) == warns
    assert ("set it to 0.6 in uptake" in text) == warns


@pytest.mark.parametrize(("wide_doses", "warns"), [(6000, True), (10_000, False)])
def test_a_narrow_product_that_is_stranded_under_a_capacity_gets_a_warning(wide_doses, warns):
    supply = table("date,vaccine,doses", (0, "Wide", wide_doses), (0, "Narrow", 3000))
    vaccines = {"products": {"Wide": {}, "Narrow": {"ages": "60+"}}}
    text = warnings(run(supply=supply, vaccines=vaccines, capacity=500))
    assert ("vaccines.products.Wide.ages=0-59 would reach about 3,000 more" in text) == warns


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"vaccines": vaccine(wastage=10)}, r"Alfavax.wastage=10 .* under 1: 0\.1 for 10%"),
        ({"vaccines": vaccine(wastage="5%")}, r"0\.05 for 5%"),
        ({"vaccines": vaccine(wastage=1)}, "a share from 0 to under 1"),
        ({"vaccines": vaccine(21, dropout=-0.1)}, "dropout=-0.1 .* from 0 to under 1"),
        ({"reserve_days": 2.5}, "a whole number from 0 to 3,650, or inf"),
        ({"reserve_days": 0, "second_doses": "reserved"}, "Leave one out"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        run(**keys)
