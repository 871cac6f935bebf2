"""Small campaigns under capacity, shipping days and packs, worked out by hand."""

import datetime
import itertools

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.basics.notes import Level, at_level
from envyvax.logistics.levelling import levelled_within
from envyvax.results.coverage import group_progress, reach_by_day
from envyvax.results.daily import Spell, spells
from envyvax.results.regions import regional_coverage
from envyvax.results.shipments import next_shipments
from envyvax.results.shortfalls import Shortfall, shortfalls
from tests.results.by_hand import START, rows

SCORES = {"Even": {"0-59": 1, "60+": 1}, "Age": {"0-59": 1, "60+": 5}}
PEOPLE = {"0-59": 60, "60+": 40}
REGIONS = pd.DataFrame({"region": ["Eastvale", "Northmoor"], "0-59": [40, 20], "60+": [10, 30]})
BY_REGION = {"file": REGIONS, "by": "region"}
ONE_DOSE = {"products": {"Once": {}}}

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


def two_doses(after_days, **keys):
    return {"products": {"Twice": {"second": {"after_days": after_days}, **keys}}}


def date(day):
    return START + datetime.timedelta(day)


def table(columns, *cells):
    """A user's table, whose dates are given here as days of the plan."""
    frame = pd.DataFrame(cells, columns=columns.split(","))
    if "date" in frame:
        frame["date"] = [str(date(day)) for day in frame["date"]]
    return frame


def run(population=PEOPLE, deliveries=((0, 1000),), **keys):
    keys = {"V": {date(day): doses for day, doses in deliveries}, "N": "all", **keys}
    return envyvax.simulate(population, SCORES, keys.pop("strategy", "oldest_first"), **keys)


def regional(eastvale, northmoor):
    return {"file": table("region,doses", ("Eastvale", eastvale), ("Northmoor", northmoor))}


def alerts(campaign):
    return " ".join(at_level(campaign.notes, Level.ALERT))


@pytest.mark.parametrize(("second_doses", "at_once"), [("from_deliveries", 60), ("reserved", 20)])
def test_reserved_doses_cover_those_owed_from_the_first_day_under_a_capacity(second_doses, at_once):
    """60 doses are in stock, and 20 are owed on day 6, when 100 more have come."""
    campaign = run(
        {"0-59": 600, "60+": 400},
        deliveries=[(-1, 80), (5, 100)],
        vaccines=two_doses(7),
        given=table("date,age,first doses,second doses", (-1, "60+", 20, 0)),
        capacity={"daily": 70},
        second_doses=second_doses,
    )
    assert campaign.daily["first_doses"][:6].tolist() == [at_once, 0, 0, 0, 0, 70 - at_once]
    assert campaign.second_doses == {"given": 90, "late": 0, "missed": 0}


def test_each_day_says_whether_room_or_stock_held_it_back():
    campaign = run(deliveries=[(0, 50), (5, 200)], vaccines=ONE_DOSE, capacity={"daily": 20})
    assert list(campaign.daily)[2:] == ["first_doses", "second_doses", "capacity", "held_back_by"]
    assert campaign.daily["first_doses"].tolist() == [20, 20, 10, 0, 0, 20, 20, 10]
    assert spells(campaign.daily) == [
        Spell("room", 0, 1),
        Spell("stock", 2, 4),
        Spell("room", 5, 6),
    ]
    assert campaign.unused_doses == 150


def test_the_days_after_the_last_delivery_and_first_dose_are_not_held_back():
    campaign = run(deliveries=[(0, 20), (3, 20)], vaccines=two_doses(30), capacity={"daily": 50})
    assert len(campaign.daily) == 31
    assert spells(campaign.daily) == [Spell("stock", 0, 3)]


def test_a_first_dose_needs_room_on_the_day_of_its_second():
    capacity = table("date,doses", (0, 30), (2, 10), (3, 100))
    campaign = run(vaccines=two_doses(2), capacity={"file": capacity})
    assert rows(campaign.daily) == [
        (0, 10, 0, 30, "room"),
        (1, 30, 0, 30, "room"),
        (2, 0, 10, 10, "room"),
        (3, 60, 30, 100, ""),
        (4, 0, 0, 100, ""),
        (5, 0, 60, 100, ""),
    ]


def test_capacity_alone_makes_a_real_campaign_with_a_schedule():
    campaign = envyvax.simulate(V=500, T=7, capacity={"daily": 120})
    assert campaign.scenario.slope == np.inf
    assert campaign.scenario.has_schedule
    assert campaign.daily["first_doses"][:8].tolist() == [120, 120, 120, 120, 20, 0, 0, 120]
    assert campaign.schedule["doses"].sum() == 10_000
    assert 0 < campaign.metrics["efficiency"] < 1


@pytest.mark.parametrize(
    ("strategy", "batches"),
    [
        ("oldest_first", [(0, "Any", 40), (0, "Young", 10), (1, "Young", 50)]),
        ("minimize_benefit", [(0, "Any", 40), (0, "Young", 10), (1, "Young", 10)]),
    ],
)
def test_the_batches_follow_whom_the_strategy_has_served(strategy, batches):
    campaign = run(
        strategy=strategy,
        V=None,
        supply=table("date,vaccine,doses", (0, "Any", 40), (0, "Young", 500)),
        vaccines={"products": {"Any": {}, "Young": {"ages": "0-59"}}},
        capacity={"daily": 50},
    )
    days = campaign.scenario.supply.days.tolist()
    found = zip(days, campaign.batches["vaccine"], campaign.batches["doses"], strict=True)
    assert list(found) == [pytest.approx(batch) for batch in batches]
    assert campaign.unused_doses == pytest.approx(540 - sum(size for *_, size in batches))


def test_doses_wait_for_the_region_in_which_their_people_live():
    campaign = run(BY_REGION, vaccines=ONE_DOSE, capacity=regional(48, 2))
    assert campaign.plan[["0-59", "60+"]].to_numpy().tolist() == [[10, 40], [50, 0]]
    northmoor = campaign.schedule[campaign.schedule["region"] == "Northmoor"]
    assert northmoor["day"].tolist() == list(range(25))
    assert northmoor["group"].tolist() == ["60+"] * 15 + ["0-59"] * 10
    waited = 2 * sum(range(15)) + 2 * sum(range(14, 24))
    waits = campaign.waits
    assert waits[:3] == (waited / 100, 23, 0)
    assert waits.mean_by_region.tolist() == [0, waited / 50]
    assert waits.longest_by_region.tolist() == [0, 23]
    assert "over two weeks for room in Northmoor (23 days)," in alerts(campaign)
    assert spells(campaign.daily) == [Spell("room", 0, 23)]
    assert reach_by_day(campaign).on(np.array([1]))[0].tolist() == [[40, 14]]
    oldest = group_progress(campaign)[1]
    assert campaign.given.supply.days[oldest.full - 1] == 14


def test_a_wait_of_two_weeks_is_no_alert():
    campaign = run(BY_REGION, [(0, 40)], vaccines=ONE_DOSE, capacity=regional(48, 2))
    assert campaign.waits.longest == 14
    assert not alerts(campaign)


def test_a_queue_in_one_region_is_weighed_against_the_idle_room_of_another():
    campaign = run(BY_REGION, [(0, 40)], vaccines=ONE_DOSE, capacity=regional(11, 2))
    # Northmoor's queue is 30 - 2 * (day + 1) once all 40 are decided, and Eastvale's 11 are idle.
    assert spells(campaign.daily) == [Spell("room", 0, 8), Spell("stock", 9, 14)]


def test_doses_that_never_find_room_are_unused_and_cover_nobody():
    capacity = table(
        "date,region,doses", (0, "Eastvale", 95), (0, "Northmoor", 5), (4, "Northmoor", 0)
    )
    campaign = run(BY_REGION, vaccines=two_doses(2), capacity={"file": capacity})
    assert campaign.waits.unbooked == 40
    assert "40 first doses of the plan never find room in Northmoor," in alerts(campaign)
    assert campaign.coverage == pytest.approx({"0-59": 40 / 60, "60+": 20 / 40})
    assert campaign.second_doses == {"given": 60, "late": 0, "missed": 0}
    assert campaign.unused_doses == 880
    after = regional_coverage(campaign.scenario, campaign.schedule).after
    assert after.overall.tolist() == [1, 0.2]


def test_a_region_without_capacity_is_named_and_left_out():
    campaign = run(BY_REGION, vaccines=ONE_DOSE, capacity=regional(30, 0))
    assert "leaves Northmoor with no capacity on any day, so 50 willing people" in alerts(campaign)
    assert set(campaign.schedule["region"]) == {"Eastvale"}
    assert campaign.batches["cumulative_Age"].iloc[-1] == pytest.approx(1)
    assert campaign.waits.unbooked == 0


def test_a_national_figure_is_shared_by_people_and_leaves_no_village_out():
    people = table(
        "region,0-59,60+", ("Eastvale", 6000, 1000), ("Northmoor", 2000, 990), ("Tor", 7, 3)
    )
    campaign = run({"file": people, "by": "region"}, vaccines=ONE_DOSE, capacity={"daily": 101})
    assert campaign.scenario.capacity.doses.tolist() == [[70, 30, 1]]


def test_each_places_row_holds_until_its_next_and_the_nation_has_their_sum():
    capacity = table(
        "date,region,doses",
        *((-9, "Eastvale", 1), (-2, "Eastvale", 10), (3, "Eastvale", 0)),
        *((2, "Northmoor", 5), (4, "Northmoor", 40.7)),
    )
    campaign = run(vaccines=ONE_DOSE, capacity={"file": capacity})
    assert campaign.daily["capacity"].tolist() == [15, 15, 15, 5, 40, 40]


def test_a_capacity_that_ends_at_0_ends_the_plan_with_every_course_complete():
    capacity = table("date,doses", (0, 10), (5, 0))
    campaign = run(vaccines=two_doses(3), capacity={"file": capacity})
    assert campaign.daily["first_doses"].tolist() == [10, 10, 0, 0, 0]
    assert campaign.second_doses == {"given": 20, "late": 0, "missed": 0}
    assert "capacity.file is 0 from 2027-03-06 on, which ends the plan" in alerts(campaign)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"capacity": {"daily": 0}}, "capacity.daily allows no dose on any day"),
        ({"capacity": {"file": table("date,doses", (-5, 9), (0, 0))}}, "allows no dose on any day"),
        ({"capacity": {"daily": -1}}, "capacity.daily=-1"),
        ({"capacity": {"daily": 5, **regional(1, 1)}}, "replaces capacity.daily"),
        ({"capacity": {"file": table("date,doses", (0, 9))}, "V": 10}, "the deliveries have none"),
        ({"capacity": {"daily": 9}, "V": 1, "T": 50}, "deliveries run to day 4,950. Raise V"),
        ({"capacity": {"daily": 9}, "V": 1, "ship_every": 3650}, "deliveries run to day 3,650"),
        (
            {"population": {"0-59": 4000, "60+": 1000}, "V": 9000, "capacity": {"daily": 1}},
            "too small ever to finish: at 1 a day, 1,350 people would still wait",
        ),
        (
            {"population": BY_REGION, "capacity": {"file": table("region,doses", ("Eastvale", 5))}},
            "no row for Northmoor",
        ),
        ({"vaccines": two_doses(7, pack=0)}, "Twice.pack=0"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        run(**keys)


OWED = table(
    "date,region,age,first doses,second doses",
    (-7, "Eastvale", "0-59", 20, 0),
    (-7, "Northmoor", "60+", 9, 0),
    (-1, "Northmoor", "60+", 0, 0),
)


def test_owed_doses_wait_for_their_own_regions_room_and_no_delivery_is_blamed():
    campaign = run(BY_REGION, vaccines=two_doses(7), given=OWED, capacity=regional(50, 4))
    assert shortfalls(campaign.scenario) == [Shortfall("Twice", 5, 0, {}, 2, full_days=(0, 1))]
    seconds = campaign.schedule.query("dose == 2 and day < 7")
    assert [(row[0], row[3], row[5]) for row in rows(seconds)] == [
        *((0, "Eastvale", 20), (0, "Northmoor", 4), (1, "Northmoor", 4), (2, "Northmoor", 1))
    ]


def test_owed_doses_use_what_is_held_back_as_far_as_whole_packs_allow():
    keys = {"vaccines": two_doses(7, pack=10), "given": OWED, "ship_every": 7}
    campaign = run(BY_REGION, [(0, 29), (3, 2)], **keys)
    assert rows(campaign.shipments) == [
        (0, "Eastvale", "Twice", 10, 1),
        (0, "Northmoor", "Twice", 10, 1),
        (7, "Eastvale", "Twice", 10, 1),
    ]
    assert shortfalls(campaign.scenario) == [Shortfall("Twice", 10, 0, {0: 1}, 7)]
    assert "18 of the 31 doses of Twice are held back" in alerts(campaign)


def test_shipments_leave_on_shipping_days_in_whole_packs():
    vaccines = {"products": {"Once": {"pack": 6}}}
    campaign = run(BY_REGION, [(0, 30), (2, 20), (14, 500)], vaccines=vaccines, ship_every=7)
    assert campaign.scenario.supply.days.tolist() == [0, 7, 14]
    assert campaign.batches["doses"].tolist() == [20, 20, 60]
    assert [row[:2] + row[3:] for row in rows(campaign.shipments)] == [
        *((0, "Eastvale", 6, 1), (0, "Northmoor", 18, 3)),
        *((7, "Eastvale", 6, 1), (7, "Northmoor", 12, 2)),
        *((14, "Eastvale", 42, 7), (14, "Northmoor", 24, 4)),
    ]
    assert rows(campaign.packs) == [("Once", 6, 10, 108, 8)]
    assert rows(next_shipments(campaign.shipments)) == rows(campaign.shipments[:2])
    delivered = campaign.stock.query("delivered > 0")
    assert delivered[["day", "delivered"]].to_numpy().tolist() == [[0, 30], [2, 20], [14, 500]]


def test_a_steady_supply_covers_what_is_held_back():
    campaign = run(BY_REGION, V=10, vaccines=two_doses(7, pack=6))
    assert campaign.coverage == pytest.approx({"0-59": 1, "60+": 1})


def test_shipping_days_gather_the_papers_batches_too():
    campaign = run(V=10, T=2, ship_every=7)
    assert campaign.scenario.supply.days.tolist() == [0, 7, 14, 21]
    assert campaign.batches["doses"].tolist() == [10, 30, 40, 20]


def test_without_regions_a_pack_changes_nothing_and_is_noted():
    packed, loose = (run(vaccines=two_doses(7, pack=pack)) for pack in (990, None))
    pd.testing.assert_frame_equal(packed.schedule, loose.schedule)
    assert "The pack of Twice has no effect without population.by." in packed.notes
    assert packed.packs.empty


def test_a_replayed_plan_ignores_the_capacity_and_is_told_where_it_exceeds_it():
    plan = table("date,age,doses", (0, "60+", 30), (1, "0-59", 25), (2, "60+", 5), (3, "0-59", 16))
    campaign = run(
        BY_REGION,
        V=None,
        strategy={"name": "from_file", "file": plan},
        vaccines=two_doses(3, pack=50),
        capacity={"daily": 25},
        ship_every=7,
    )
    assert campaign.daily["first_doses"][:4].tolist() == [30, 25, 5, 16]
    assert "on 2 days, by up to 21 doses: 2027-03-01, 2027-03-04." in alerts(campaign)
    assert campaign.shipments["doses"].sum() == 152


@pytest.mark.parametrize(
    ("days", "delivered", "capacity", "is_warned"),
    [
        ((-3, -2, -1), 13, None, True),
        ((-3, -2, -1), 12, None, False),
        ((-15, -8, -1), 13, None, False),
        ((-3, -2, -1), 13, {"daily": 50}, False),
    ],
)
def test_a_day_of_over_twice_a_daily_records_busiest_is_an_alert(
    days, delivered, capacity, is_warned
):
    given = table("date,age,doses", *zip(days, itertools.repeat("60+"), (4, 6, 1)))
    campaign = run(deliveries=[(0, 2), (4, delivered)], given=given, capacity=capacity)
    text = "asks for 13 doses on 2027-03-05, and the busiest day of given.file had 6."
    assert (text in alerts(campaign)) if is_warned else not alerts(campaign)


def test_levelling_within_limits_against_one_dose_at_a_time():
    random = np.random.default_rng(0)
    for _ in range(100):
        willing = random.integers(1, 400, 6) * 1.0
        dosed = np.floor(willing * random.random(6) * random.integers(0, 2, 6))
        most = np.minimum(willing - dosed, random.integers(0, 60, 6)).astype(np.int64)
        doses = int(random.integers(1, 150))
        shares = levelled_within(doses, dosed, willing, most)
        assert shares.sum() == min(doses, most.sum())
        assert np.all((shares >= 0) & (shares <= most))
        highest_served = ((dosed + shares - 1) / willing)[shares > 0].max(initial=0)
        assert highest_served <= ((dosed + shares + 1) / willing)[shares < most].min(initial=9)


PROTECTION = {"first": {"infection": 0.7, "severe": 0.9}}
EPIDEMIC = {"epidemic": {"R0": 3, "horizon_days": 90}, "N": "all"}
TOWNS = {"file": REGIONS.assign(**{age: REGIONS[age] * 1000 for age in PEOPLE}), "by": "region"}


def test_the_epidemics_outcomes_are_those_of_the_schedule():
    keys = {"vaccines": two_doses(21, **PROTECTION), **EPIDEMIC}
    keys["vaccines"]["products"]["Twice"]["second"]["infection"] = 0.9
    slow = run(TOWNS, [(0, 200_000)], capacity=regional(4500, 500), **keys)
    as_decided, as_given = (
        run(TOWNS, V=None, strategy={"name": "from_file", "file": plan}, **keys).metrics
        for plan in (slow.plan, slow.schedule)
    )
    for outcome in "deaths_averted", "infections_averted":
        assert slow.metrics[outcome] == pytest.approx(as_given[outcome], rel=1e-6)
    assert slow.metrics["deaths_averted"] < 0.9 * as_decided["deaths_averted"]


def test_counselors_score_from_the_epidemic_whether_or_not_the_batches_are_known_beforehand():
    """A restricted product that comes after the others have ended only makes the batches open."""

    def campaign(*late):
        return envyvax.simulate(
            "ITA",
            "epidemic",
            supply=table("date,vaccine,doses", (0, "Any", 4 * 10**7), *late),
            vaccines={"products": {"Old": {"ages": "60+", **PROTECTION}, "Any": PROTECTION}},
            capacity={"daily": 10**6},
            epidemic={"R0": 3, "horizon_days": 30},
        )

    known, open_ended = campaign(), campaign((50, "Old", 100))
    assert open_ended.basis.batches_depend_on_plan
    assert not known.basis.batches_depend_on_plan
    np.testing.assert_allclose(open_ended.allocation.doses[:40], known.allocation.doses, atol=1e-3)
    assert not np.allclose(known.allocation.scores[0], known.allocation.scores[29])
