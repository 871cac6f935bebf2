"""Seeded random campaigns with a count, a calendar and losses, checked from the inputs and from the
tables alone. ENVYVAX_TEST_SEEDS=100 tries more of them.
"""

import math

import numpy as np
import pandas as pd
import pytest

from tests.results.random_campaigns import DAY_0, REGIONS, dated
from tests.results.test_random_capacity import DAYS, SEEDS, BusyWorld, by_day
from tests.weekly.rehearsal import STORE, WEEKDAYS

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


class CountedWorld(BusyWorld):
    """A world with `holdings[vaccine][region]` and `in_store[vaccine]` on the eve of the plan."""

    def __init__(self, seed):
        super().__init__(seed)
        if self.options["strategy"] == "optimal" and self.size > 3000:  # it would take a minute
            self.options["strategy"] = "oldest_first"
        random, self.products = self.random, self.options["vaccines"]["products"]
        for product in self.products.values():
            product["wastage"] = float(random.choice([0, 0.1, 0.37]))
            if "second" in product:
                product["second"]["after_days"] += int(random.choice([0, 2, -4]))
                product["second"]["grace_days"] = int(random.choice([0, 2, 5]))
                product["second"]["dropout"] = float(random.choice([0, 0.25, 0.4]))
        del self.options["second_doses"]
        self.options["reserve_days"] = float(random.choice([0, 7, math.inf]))
        self._count()
        self._calendar()

    def _count(self):
        random, rows = self.random, []
        self.holdings, self.in_store = {}, {}
        for name in self.vaccines:
            scale = self.people.sum(axis=1) * random.choice([0, 0.01, 0.1, 3], len(self.regions))
            self.holdings[name] = random.integers(0, scale + 1)
            self.in_store[name] = int(random.integers(0, self.people.sum() * 0.02 + 2))
            rows.append((-1, STORE, name, self.in_store[name]))
            for region, doses in zip(self.regions, self.holdings[name].tolist(), strict=True):
                rows.append((-1, region, name, doses))
            if len(self.regions) == 1:
                self.in_store[name] += self.holdings[name].sum()
                self.holdings[name] *= 0
        table = pd.DataFrame(rows, columns=["day", "region", "vaccine", "doses"])
        self.options["stock"] = dated(table).drop(columns="day")

    def _calendar(self):
        random = self.random
        weekday = (DAY_0.weekday() + np.arange(DAYS)) % 7
        self.ships = np.arange(DAYS) % self.every == 0
        if random.random() < 0.7:
            chosen = random.choice(7, random.integers(1, 3), replace=False)
            del self.options["ship_every"]
            self.options["ship_on"] = [WEEKDAYS[day] for day in chosen]
            self.ships = np.isin(weekday, chosen)
            self.ships[0] |= len(self.regions) == 1
        if random.random() < 0.25:
            del self.options["capacity"]
            self.capacity = np.full(self.capacity.shape, 10**15)
        elif random.random() < 0.7:
            self.options["capacity"]["weekdays"] = {"Sat": 0.5, "Sun": 0}
            self.capacity[weekday == 5] //= 2
            self.capacity[weekday == 6] = 0

    def taken(self, name, given):
        """In whole numbers, so that no rounding can hide a dose."""
        kept = 100 - round(100 * self.products[name]["wastage"])
        return -(-100 * given // kept)

    def received(self, name):
        """What the store has had by each day."""
        days = [self.deliveries.get((day, name), 0) for day in range(DAYS)]
        return self.in_store[name] + np.cumsum(days)


@pytest.fixture(scope="module", params=range(7 * SEEDS))
def run(request):
    world = CountedWorld(request.param)
    campaign = world.simulate()
    schedule = campaign.schedule.astype({"vaccine": str, "group": str})
    return world, campaign, schedule.assign(region=schedule.get("region", REGIONS[0]))


def test_no_stock_is_ever_negative_and_no_dose_appears_or_vanishes(run):
    world, campaign, schedule = run
    left = 0
    for name, pack in world.packs.items():
        given = by_day(world, schedule, vaccine=name).cumsum(axis=0)
        taken = world.taken(name, given)
        last_of_period = np.flatnonzero(np.roll(world.ships, -1))[:-1]
        if campaign.shipments is None:
            last_shipping_day = np.maximum.accumulate(np.arange(DAYS) * world.ships)
            assert np.all(taken[:, 0] <= world.received(name)[last_shipping_day])
        else:
            shipped = by_day(world, campaign.shipments, vaccine=name)
            assert not shipped[~world.ships].any()
            assert not (shipped % pack).any()
            sent = shipped.cumsum(axis=0)
            in_regions = world.holdings[name] + sent - taken
            assert in_regions.min() >= 0
            assert np.all(sent.sum(axis=1) <= world.received(name))
            assert np.all((in_regions < pack)[last_of_period] | (sent == 0)[last_of_period])
        in_all = world.received(name) + world.holdings[name].sum() - taken.sum(axis=1)
        rows = campaign.stock[campaign.stock["vaccine"] == name]
        assert rows["stock"].tolist() == in_all[rows["day"]].tolist()
        assert np.sum(rows.get("wasted", 0)) == (taken - given)[-1].sum()
        left += in_all[-1]
    assert campaign.left_over == pytest.approx(left, abs=2 * len(world.vaccines))


def test_the_next_shipment_agrees_with_the_count_and_the_schedule(run):
    world, campaign, schedule = run
    if not (dispatch := campaign.dispatch):
        return
    day, last_day = dispatch.day, dispatch.last_day
    assert np.flatnonzero(world.ships[day:])[:2].tolist() == [0, last_day + 1 - day]
    for index, name in enumerate(world.vaccines):
        given = by_day(world, schedule, vaccine=name)
        before, after = (world.taken(name, given[:end].sum(axis=0)) for end in (day, last_day + 1))
        shipped = by_day(world, campaign.shipments, vaccine=name)
        assert dispatch.in_store[index] == world.received(name)[day]
        assert np.array_equal(dispatch.holds[index], world.holdings[name] - before)
        assert np.array_equal(dispatch.sent[index], shipped[: day + 1].sum(axis=0))
        assert np.array_equal(dispatch.uses[index], after - before)


def test_no_region_passes_its_capacity_or_runs_out_of_people(run):
    world, campaign, schedule = run
    assert np.all(by_day(world, schedule) <= world.capacity)
    members = world.members(campaign)
    history = world.given.assign(group=world.given["group"].map(members))
    for group in campaign.scenario.population.groups:
        people = world.people[:, [members[band] == group for band in world.bands]].sum(axis=1)
        before = history[(history["group"] == group) & (history["dose"] == 1)].assign(day=0)
        started = by_day(world, schedule, group=group, dose=1).sum(axis=0)
        waiting = np.maximum(people * world.uptake - by_day(world, before)[0], 0)
        assert np.all(started <= np.ceil(waiting))
    for name, (_, open_to) in world.vaccines.items():
        firsts = schedule[(schedule["vaccine"] == name) & (schedule["dose"] == 1)]
        assert set(firsts["group"]) <= {members[band] for band in open_to}


def test_no_second_dose_of_the_plan_is_late_or_early(run):
    world, campaign, schedule = run
    owed = campaign.scenario.diary.settled
    for index, (name, product) in enumerate(world.products.items()):
        if not (second := product.get("second")):
            continue
        returning = 100 - round(100 * second["dropout"])
        for at, group in enumerate(campaign.scenario.population.groups):
            started, finished = (
                by_day(world, schedule, vaccine=name, group=group, dose=dose).cumsum(axis=0)
                for dose in (1, 2)
            )
            own = owed[(owed.product == index) & (owed.group == at)]
            from_history = own.by_day_and_place(np.arange(DAYS), len(world.regions)).cumsum(axis=0)
            due = np.pad(-(-started * returning // 100), [(second["after_days"], 0), (0, 0)])
            overdue = np.pad(due, [(second["grace_days"], 0), (0, 0)])
            # One queue shares a day's doses exactly among the groups, and they are rounded after.
            slack = 1 if (own.count % 1).any() else 0
            assert np.all(finished - from_history <= due[:DAYS] + slack)
            assert np.all(finished - from_history >= overdue[:DAYS] - slack)
    assert campaign.second_doses["given"] == pytest.approx(
        schedule["doses"][schedule["dose"] == 2].sum(), abs=2
    )


def test_no_holding_lies_idle_where_people_wait_for_it(run):
    world, campaign, schedule = run
    scenario = campaign.scenario
    started = schedule[schedule["dose"] == 1]
    by_group = [by_day(world, started, group=g).sum(axis=0) for g in scenario.population.groups]
    waiting = scenario.willing - scenario.dosed - np.transpose(by_group)
    stays_open = world.capacity[-7:].any(axis=0)
    for name, is_open in zip(world.vaccines, scenario.open_to, strict=True):
        given = by_day(world, schedule, vaccine=name).sum(axis=0)
        idle = world.holdings[name] - world.taken(name, given)
        people_wait = (waiting[:, is_open] >= 2).any(axis=1)
        rounding = world.taken(name, 2 + len(is_open)) + 1
        assert not (stays_open & people_wait & (idle > rounding)).any()
