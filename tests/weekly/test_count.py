"""Counted stock, in campaigns that are worked out by hand."""

import pandas as pd
import pytest

import envyvax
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


def test_a_run_without_regions_adds_the_count_up_and_starts_on_the_next_day():
    campaign = run(stock=count(-1, store=30, East=50, North=20), deliveries=[(-9, 999), (2, 7)])
    assert campaign.schedule["date"][0] == date(0)
    assert doses(campaign, "day") == {0: 100, 2: 7}
    assert campaign.stock["delivered"].tolist() == [100, 7]


def test_a_count_alone_is_all_that_the_plan_has():
    campaign = run(stock=count(store=300), vaccines=vaccine(21))
    assert doses(campaign, "day", "dose") == {(0, 1): 150, (21, 2): 150}
    assert "uses the counted stock alone" in notes(campaign)
    assert "no second doses are taken as owed" in notes(campaign)


def test_a_steady_supply_brings_only_what_the_count_lacks():
    campaign = run(stock=count(store=9000), V=400)
    assert doses(campaign, "day") == {0: 9400, 1: 400, 2: 200}


def test_each_region_is_sent_the_fewest_packs_beside_what_it_holds():
    campaign = run(
        BY_REGION, stock=count(store=2198, East=30, North=1770), vaccines=vaccine(pack=100)
    )
    # 198 are held back, and 3,800 doses are 95% of the old people in each region.
    assert doses(campaign, "region") == {"East": 95, "North": 3705}
    assert shipped(campaign) == {(0, "East"): 100, (0, "North"): 2000}
    assert campaign.packs.iloc[0].tolist() == ["Alfavax", 100, 198, 2100, 100]


def test_deliveries_and_doses_since_the_count_carry_it_forward():
    given = record(
        (-5, "East", "60+", 7, 0), (-2, "East", "60+", 20, 0), (-1, "North", "60+", 90, 0)
    )
    campaign = run(
        BY_REGION,
        stock=count(-3, store=100, East=50, North=60),
        deliveries=[(-3, 500), (-2, 40), (7, 10)],
        given=given,
        ship_on="Mon",
    )
    (stock,) = campaign.scenario.stocks
    assert (stock.in_store, stock.holdings.tolist()) == (110, [30, 0])
    assert campaign.scenario.count.books[0] == (540, 117, 423)
    assert "newer count" not in warnings(campaign)


def test_a_shipping_day_since_the_count_asks_for_a_newer_one():
    given = record((-4, "East", "60+", 5, 0), (-1, "East", "60+", 5, 0))
    keys = {"stock": count(-3, store=100, East=50), "given": given}
    assert f"before the shipping day of {date(-2)}" in warnings(
        run(BY_REGION, ship_on="Sat", **keys)
    )
    assert "newer count" not in warnings(run(BY_REGION, ship_on="Fri", **keys))


def test_a_count_after_the_record_sets_the_first_day():
    campaign = run(stock=count(store=80), given=record((-9, "60+", 30, 0)), vaccines=vaccine(21))
    assert doses(campaign, "day", "dose") == {(0, 1): 25, (12, 2): 30, (21, 2): 25}
    assert f"given.file ends on {date(-9)}" in notes(campaign)


def test_an_undated_count_needs_a_dated_record_beside_dated_deliveries():
    keys = {"stock": pd.DataFrame({"region": ["Central store"], "doses": [80]})}
    with pytest.raises(envyvax.InputError, match="Give the count a column of dates"):
        run(deliveries=[(3, 10)], **keys)
    campaign = run(deliveries=[(3, 10)], given=record((-1, "60+", 30, 0)), **keys)
    assert doses(campaign, "day") == {0: 80, 3: 10}


def test_owed_doses_wait_for_their_own_regions_stock():
    campaign = run(
        BY_REGION,
        stock=count(East=500, North=10),
        deliveries=[(4, 15)],
        given=record((-20, "North", "60+", 30, 0), until=date(-1)),
        vaccines=vaccine(21),
    )
    assert doses(campaign, "day", region="North") == {1: 10, 4: 15}
    assert campaign.second_doses == {"given": 275, "late": 15, "missed": 5}
    assert f"A delivery of 20 more doses by {date(1)} would prevent it" in warnings(campaign)
    assert "Other regions hold 500 beyond the doses that they owe" in warnings(campaign)


class YoungestFirst(envyvax.Strategy):
    def decide(self, line):
        return line.pick_interval(0)


@pytest.mark.parametrize("capacity", [None, 4000])
def test_a_region_goes_on_to_the_next_group_with_its_own_doses(capacity):
    """East has 100 old people, so the nation's 1,000 doses for the old cannot all be given."""
    campaign = run(BY_REGION, stock=count(East=1000), capacity=capacity)
    assert campaign.plan["60+"].sum() == 1000
    assert doses(campaign, "day", "region", "group") == {
        (0, "East", "0-59"): 900,
        (0, "East", "60+"): 100,
    }
    assert "come next in line: 0-59 (900)" in notes(campaign)
    assert not warnings(campaign)


@pytest.mark.parametrize(
    ("strategy", "next_group"), [("oldest_first", "30-59"), (YoungestFirst(), "60+")]
)
def test_the_strategy_says_who_is_next_in_line(strategy, next_group):
    people = {"0-29": [50, 5000], "30-59": [500, 5000], "60+": [500, 5000]}
    if next_group == "30-59":
        people["60+"][0] = 50
    else:
        people["30-59"][0] = 0
    scores = {name: dict.fromkeys(people, 1) for name in "AB"}
    population = {"file": pd.DataFrame({"region": ["East", "North"], **people}), "by": "region"}
    campaign = envyvax.simulate(population, scores, strategy, stock=count(East=300))
    assert doses(campaign, "group")[next_group] == 250


def test_a_holding_is_used_ahead_of_a_later_batch():
    campaign = run(BY_REGION, stock=count(East=1000), deliveries=[(7, 3900)])
    assert doses(campaign, "day", "region") == {(0, "East"): 1000, (7, "North"): 3900}
    assert "next in line" not in notes(campaign)


def test_doses_that_a_region_cannot_use_get_a_warning_unless_they_are_rounding():
    keys = {"vaccines": vaccine(pack=50), "deliveries": [(0, 7000)]}
    campaign = run(BY_REGION, stock=count(East=4700), **keys)
    assert "cannot use 600 doses of Alfavax where they lie: East (600)" in warnings(campaign)
    assert campaign.coverage == {"0-59": 1, "60+": 1}
    assert not warnings(run(BY_REGION, stock=count(East=4149), **keys))


def test_a_scored_plan_ignores_the_count(tmp_path):
    plan = {"name": "from_file", "file": table("date,age,doses", (5, "60+", 700))}
    campaign = run(strategy=plan, stock=count(store=3), figures=False, compare=[])
    assert (campaign.save(tmp_path) / "inputs/stock").is_dir()
    assert doses(campaign, "date") == {date(5): 700}
    assert "takes no account of stock.file" in notes(campaign)


def test_a_steady_supply_counts_a_holding_as_far_as_its_region_can_use_it():
    campaign = run(BY_REGION, stock=count(East=20_000), vaccines=vaccine(21), V=2000)
    assert campaign.stock["delivered"].sum() == 20_000 + 12_000
    assert campaign.coverage == {"0-59": 1, "60+": 1}


def test_a_record_that_begins_after_the_count_may_hold_earlier_doses():
    campaign = run(stock=count(-3, store=5000), given=record((-1, "60+", 2000, 0)))
    assert "all its doses come off that count" in warnings(campaign)


def test_a_count_without_past_deliveries_needs_the_records_products():
    with pytest.raises(envyvax.InputError, match="nothing says which second doses are owed"):
        run(
            stock=table("date,vaccine,doses", (-1, "Twice", 1000)),
            vaccines={"products": {"Once": {}, "Twice": {"second": {"after_days": 21}}}},
            given=record((-10, "60+", 400, 0)),
        )


def test_nobody_is_called_stranded_whom_the_schedule_reaches():
    vaccines = {"products": {"Wide": {}, "Narrow": {"ages": "60+"}}}
    rows = (-1, "East", "Wide", 4000), (-1, "North", "Narrow", 3900)
    campaign = run(BY_REGION, vaccines=vaccines, stock=table("date,region,vaccine,doses", *rows))
    assert campaign.unused_doses == 0
    assert not warnings(campaign)
    rows = (-1, "North", "Wide", 3900), (-1, "North", "Narrow", 3900)
    campaign = run(BY_REGION, vaccines=vaccines, stock=table("date,region,vaccine,doses", *rows))
    assert "Wide.ages=0-59 would reach about 2,000 more" in warnings(campaign)


def test_no_day_is_held_back_once_the_regions_have_started_everyone():
    capacity = table("region,doses", ("East", 2050), ("North", 2950))
    campaign = run(BY_REGION, stock=count(store=10_000, East=0), capacity=capacity)
    assert campaign.daily["first_doses"].tolist() == [5000, 5000]
    assert campaign.daily["held_back_by"].tolist() == ["room", ""]


def test_the_nation_does_not_plan_doses_that_lie_where_nobody_wants_them():
    campaign = run(BY_REGION, stock=count(East=9000))
    assert campaign.batches["doses"].tolist() == [4100]


def test_regions_without_doses_of_their_own_share_the_store_to_the_last_dose():
    people = pd.DataFrame({"region": ["East", "North", "West"], "0-59": 0, "60+": 1000})
    campaign = run({"file": people, "by": "region"}, stock=count(store=101, East=700))
    assert doses(campaign, "region") == {"East": 700, "North": 51, "West": 50}


def test_a_national_record_comes_off_each_holding_in_proportion_with_its_waste():
    campaign = run(
        BY_REGION,
        stock=count(-2, East=1000, North=1000),
        given=record((-5, "0-59", 9, 0), (-1, "0-59", 240, 0)),
        vaccines=vaccine(wastage=0.2),
    )
    assert campaign.scenario.stocks[0].holdings.tolist() == [800, 900]


def test_doses_that_lie_where_nobody_waits_do_not_put_the_blame_on_the_clinics():
    keys = {"stock": count(East=5000), "deliveries": [(4, 500)], "vaccines": vaccine(pack=100)}
    campaign = run(BY_REGION, capacity=100_000, **keys)
    assert campaign.daily["held_back_by"].tolist() == ["stock"] * 5


def test_a_count_without_the_store_says_so_and_holds_nothing_back():
    stock = table("date,region,doses", (-1, "East", 2))
    campaign = run(BY_REGION, stock=stock, vaccines=vaccine(pack=50))
    assert "no row for the Central store" in notes(campaign)
    assert "held back" not in warnings(campaign)


def test_a_misspelt_region_is_refused_as_such_and_a_stroke_is_an_accent():
    people = pd.DataFrame({"region": ["Łęczna", "Nordvik"], "0-59": 10, "60+": 10})
    rows = [(-8, "Leczna", 1), (-8, "Nordvik", 1), (-1, "Leczna", 1), (-1, "Nordvick", 1)]
    with pytest.raises(envyvax.InputError, match=r"row 5.*Nordvick.*Did you mean Nordvik"):
        run({"file": people, "by": "region"}, stock=table("date,region,doses", *rows))
