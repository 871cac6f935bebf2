"""Shipping weekdays, closed days and grace, in campaigns that are worked out by hand."""

import pytest

import envyvax
from tests.results.test_capacity import date, table
from tests.weekly.small import BY_REGION, count, doses, record, run, shipped, vaccine, warnings

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
NO_WEEKENDS = {"daily": 100, "weekdays": {"Sat": 0, "sunday": 0}}


def test_deliveries_wait_for_a_shipping_day_and_without_a_count_day_0_is_one():
    campaign = run(deliveries=[(0, 10), (2, 20), (4, 40), (5, 80)], ship_on=["FRIDAY", "tue"])
    assert campaign.plan["date"].tolist() == [date(0), date(4), date(8)]
    assert campaign.plan["60+"].tolist() == [10, 60, 80]


def test_until_the_first_shipping_day_a_region_has_only_what_it_holds():
    campaign = run(
        BY_REGION, stock=count(store=1000, North=60), ship_on="Wed", vaccines=vaccine(21)
    )
    # The store covers the second doses, so all 60 start people.
    assert doses(campaign, "day", dose=1) == {0: 60, 2: 470}
    assert min(shipped(campaign)) == (2, "East")


@pytest.mark.parametrize(("after_days", "on_day_0"), [(21, 60), (3, 30)])
def test_the_store_reserves_only_the_second_doses_that_it_can_ship_in_time(after_days, on_day_0):
    keys = {"stock": count(store=1000, North=60), "ship_on": "Fri", "second_doses": "reserved"}
    assert doses(run(BY_REGION, vaccines=vaccine(after_days), **keys), "day", dose=1)[0] == on_day_0


def test_a_dose_that_is_owed_on_a_closed_day_comes_on_the_next_open_one():
    given = record((-16, "60+", 40, 0), until=date(-1))
    campaign = run(stock=count(store=40), given=given, vaccines=vaccine(21), capacity=NO_WEEKENDS)
    assert doses(campaign, "day") == {7: 40}
    assert "40 will be late, by up to 2 days" in warnings(campaign)
    assert "or a longer vaccines.products.Alfavax.second.grace_days" in warnings(campaign)


def test_each_places_capacity_is_scaled_and_rounded_down():
    capacity = {"file": table("region,doses", ("East", 5), ("North", 7)), "weekdays": {"Tue": 0.5}}
    campaign = run(BY_REGION, deliveries=[(0, 110)], capacity=capacity)
    assert campaign.daily["capacity"][:9].tolist() == [12, 5, 12, 12, 12, 12, 12, 12, 5]
    assert doses(campaign, "region", day=1) == {"East": 2, "North": 3}


def test_second_doses_take_the_earliest_room_within_their_grace():
    capacity = {"daily": 100, "weekdays": {"Sat": 0.3, "Sun": 0}}
    campaign = run(deliveries=[(0, 400)], vaccines=vaccine(12, grace_days=2), capacity=capacity)
    assert doses(campaign, "day", dose=1) == {0: 100, 1: 100}
    assert doses(campaign, "day", dose=2) == {12: 30, 14: 100, 15: 70}
    assert campaign.second_doses == {"given": 200, "late": 0, "missed": 0}


def test_grace_is_for_room_and_the_stock_must_cover_the_due_day():
    campaign = run(deliveries=[(0, 100), (22, 100)], vaccines=vaccine(21, grace_days=4))
    assert doses(campaign, "day", dose=1) == {0: 50, 22: 50}


def test_owed_doses_take_room_by_their_last_day_on_time():
    products = {
        "Slow": {"second": {"after_days": 21, "grace_days": 5}},
        "Strict": {"second": {"after_days": 21}},
    }
    columns = "date,vaccine,age,first doses,second doses"
    given = table(columns, (-23, "Slow", "60+", 25, 0), (-21, "Strict", "60+", 20, 0))
    campaign = run(
        stock=table("date,vaccine,doses", (-1, "Slow", 25), (-1, "Strict", 20)),
        given={"file": given, "cumulative": False},
        vaccines={"products": products},
        capacity=10,
    )
    assert doses(campaign, "day", vaccine="Strict") == {0: 10, 1: 10}
    assert doses(campaign, "day", vaccine="Slow") == {2: 10, 3: 10, 4: 5}
    assert campaign.second_doses == {"given": 45, "late": 15, "missed": 0}


def test_closed_days_that_keep_first_doses_off_others_get_a_warning():
    keys = {"deliveries": [(0, 3000)], "capacity": NO_WEEKENDS}
    campaign = run(vaccines=vaccine(30), **keys)
    assert {day % 7 for day in doses(campaign, "day", dose=1)} == {0, 1, 2}
    assert warnings(campaign) == (
        "Nobody can start Alfavax on a Thursday or Friday, since the second dose would fall on a "
        "closed day. Set vaccines.products.Alfavax.second.grace_days to 2, if its licence allows."
    )
    assert not warnings(run(vaccines=vaccine(30, grace_days=2), **keys))
    assert not warnings(run(vaccines=vaccine(28), **keys))


def test_closed_days_get_a_warning_only_where_doses_wait_for_them():
    keys = {"vaccines": vaccine(30), "capacity": NO_WEEKENDS}
    assert "Thursday or Friday" in warnings(run(stock=count(2, store=1200), **keys))
    weekly = [(day, 160) for day in range(0, 29, 7)]
    assert not warnings(run(deliveries=weekly, second_doses="reserved", **keys))


def test_one_holiday_gets_no_such_warning():
    capacity = table("date,doses", (0, 100), (31, 0), (32, 100))
    assert not warnings(run(deliveries=[(0, 3000)], vaccines=vaccine(30), capacity=capacity))


def test_a_calendar_in_which_nobody_can_start_is_refused():
    only_mondays = dict.fromkeys(["Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], 0)
    with pytest.raises(envyvax.InputError, match=r"on a Monday.*grace_days to 5"):
        run(
            deliveries=[(0, 9)],
            vaccines=vaccine(30),
            capacity={"daily": 9, "weekdays": only_mondays},
        )


def test_second_doses_that_wait_for_a_shipping_day_say_so():
    keys = {"given": record((-19, "North", "60+", 30, 0)), "vaccines": vaccine(21), "capacity": 900}
    campaign = run(BY_REGION, stock=count(store=50, East=0), ship_on="Fri", **keys)
    assert warnings(campaign) == (
        "Of the second doses of Alfavax that are already owed, 30 will be late, by up to 2 days. "
        "They wait for doses that are in the store until the next shipping day. Ship sooner or "
        "more often, with ship_on or ship_every."
    )
    short = run(BY_REGION, stock=count(store=20, East=0), ship_on="Fri", **keys)
    assert f"As for the rest: A delivery of 10 more doses by {date(2)}" in warnings(short)
    empty = run(BY_REGION, stock=count(East=0), deliveries=[(4, 50)], ship_on="Fri", **keys)
    assert "30 will be late" in warnings(empty)
    assert "in the store" not in warnings(empty)
    assert f"They cannot wait for the shipping day of {date(4)}" in warnings(empty)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ship_on": "Mon", "V": 50}, "ship_on needs dates"),
        ({"ship_on": "Mon", "ship_every": 7}, "ship_on replaces ship_every"),
        ({"ship_on": "Montag"}, "Montag is not a weekday"),
        ({"ship_on": []}, "ship_on names no weekday"),
        ({"capacity": {"weekdays": {"Sun": 0}}}, "scales a capacity, and there is none"),
        ({"capacity": NO_WEEKENDS}, "capacity.weekdays needs dates"),
        ({"capacity": {"daily": 9, "weekdays": {"Sat": 50}}}, "a factor from 0 to 10"),
        ({"capacity": {"daily": 9, "weekdays": {"Sat": 1, "saturday": 0}}}, "Saturday twice"),
        ({"vaccines": vaccine(21, grace_days=-1)}, "grace_days=-1 is not allowed"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        run(**keys)
