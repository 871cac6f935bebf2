"""Seeded random campaigns with capacity, shipping days and packs, checked from the inputs and from
schedule.csv and shipments.csv alone. ENVYVAX_TEST_SEEDS=100 tries more of them.
"""

import os

import numpy as np
import pandas as pd
import pytest

from envyvax.report.tables import write_csv
from tests.results.random_campaigns import DAY_0, REGIONS, World, dated

SEEDS = int(os.environ.get("ENVYVAX_TEST_SEEDS", 2))
STRATEGIES = ["envy_free", "oldest_first", "balanced", "random", "priority", "optimal", "nash"]
DAYS = 3700

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


class BusyWorld(World):
    """A world with `capacity[day, region]`, shipping days and packs."""

    def __init__(self, seed):
        super().__init__(seed, STRATEGIES[seed % len(STRATEGIES)], regions=[1, 3, 4, 4])
        random = self.random
        self.every = int(random.choice([1, 3, 7]))
        self.packs = {name: int(random.choice([1, 6, 50])) for name in self.vaccines}
        for name, pack in self.packs.items():
            self.options["vaccines"]["products"][name]["pack"] = pack
        self.options["ship_every"] = self.every

        self.capacity = np.zeros((DAYS, len(self.regions)), int)
        typical = self.people.sum(axis=1) * random.choice([0.004, 0.02, 0.2]) + 2
        rows = []
        for index, region in enumerate(self.regions):
            days = sorted(random.choice(np.arange(-5, 70), 3, replace=False).tolist())
            levels = np.ceil(typical[index] * random.uniform(0.4, 1.6, 3)).astype(int)
            levels[random.integers(1, 3)] *= random.random() < 0.6  # a closure, or the end
            levels[0] = max(levels[0], 1)
            days[1:] = [max(days[1], 1), max(days[2], 2)]
            self.capacity[:, index] = levels[0]
            for day, level in zip(days, levels.tolist(), strict=True):
                self.capacity[max(day, 0) :, index] = level
                rows.append((day, region, level))
        table = dated(pd.DataFrame(rows, columns=["day", "region", "doses"])).drop(columns="day")
        self.options["capacity"] = {"file": table}


def read_back(table, path):
    write_csv(table, path)
    rows = pd.read_csv(path)
    assert [(pd.Timestamp(date).date() - DAY_0).days for date in rows["date"][:5]] == list(
        rows["day"][:5]
    )
    return rows.assign(region=rows.get("region", REGIONS[0]))


@pytest.fixture(scope="module", params=range(6 * SEEDS))
def run(request, tmp_path_factory):
    world, folder = BusyWorld(request.param), tmp_path_factory.mktemp("busy")
    campaign = world.simulate()
    schedule = read_back(campaign.schedule, folder / "schedule.csv")
    has_regions = len(world.regions) > 1
    shipments = read_back(campaign.shipments, folder / "shipments.csv") if has_regions else None
    return world, campaign, schedule, shipments


def by_day(world, rows, **where):
    """`[day, region]`."""
    for column, value in where.items():
        rows = rows[rows[column].to_numpy() == value]
    table = np.zeros((DAYS, len(world.regions)), int)
    regions = pd.Index(world.regions).get_indexer(rows["region"])
    np.add.at(table, (rows["day"].to_numpy(int), regions), rows["doses"].to_numpy(int))
    return table


def held(world, name):
    """What the nation has received by each day."""
    have = world.have(name)
    return np.pad(have, (0, DAYS - len(have)), mode="edge")


def test_no_day_or_region_exceeds_its_capacity(run):
    world, _, schedule, _ = run
    assert np.all(by_day(world, schedule) <= world.capacity)


def test_no_second_dose_of_the_plan_is_late_and_none_from_history_is_early(run):
    world, campaign, schedule, _ = run
    history = world.given.assign(group=world.given["group"].map(world.members(campaign)))
    missed = 0
    for name, (interval, _) in world.vaccines.items():
        own = schedule[schedule["vaccine"] == name]
        if not interval:
            assert set(own["dose"]) <= {1}
            continue
        for group in {*own["group"], *history["group"]}:
            due = np.roll(by_day(world, own, dose=1, group=group), interval, axis=0)
            from_history = by_day(world, own, dose=2, group=group) - due
            assert from_history.min() >= 0
            for index, region in enumerate(world.regions):
                earlier = history[(history["region"] == region) & (history["group"] == group)]
                owed = world.owed(name, earlier) if len(earlier) else np.zeros(1)
                owed = np.pad(owed, (0, DAYS - len(owed)), mode="edge")
                assert np.all(from_history[:, index].cumsum() <= owed)
                missed += owed[-1] - from_history[:, index].sum()
    assert campaign.second_doses["missed"] == pytest.approx(missed)


def test_shipments_are_the_fewest_whole_packs_that_cover_each_region(run):
    world, campaign, schedule, shipments = run
    shipping_day = np.arange(DAYS) // world.every * world.every
    for name, pack in world.packs.items():
        used = by_day(world, schedule, vaccine=name).cumsum(axis=0)
        if shipments is None:
            assert np.all(used[:, 0] <= held(world, name)[shipping_day])
            continue
        own = shipments[shipments["vaccine"] == name]
        assert not (own["day"] % world.every).any()
        assert not (own["doses"] % pack).any()
        sent = by_day(world, own).cumsum(axis=0)
        assert np.all(used <= sent)
        assert np.all(sent.sum(axis=1) <= held(world, name))
        left_at_next_shipment = (sent - used)[world.every - 1 :: world.every]
        assert left_at_next_shipment.max() < pack
        if pack > 1:
            assert own["packs"].tolist() == (own["doses"] // pack).tolist()
            row = campaign.packs.set_index("vaccine").loc[name]
            margin = min(len(world.regions) * (pack - 1), held(world, name)[-1])
            assert row.tolist() == [pack, margin, sent[-1].sum(), (sent - used)[-1].sum()]


def test_the_schedule_is_the_plan_after_its_waits(run):
    world, campaign, schedule, _ = run
    first, plan = schedule[schedule["dose"] == 1], campaign.plan
    groups, members = list(campaign.scenario.population.groups), world.members(campaign)
    decided_on = campaign.scenario.supply.days
    for group in groups:
        decided = np.bincount(decided_on, plan[group], DAYS).cumsum()
        given = by_day(world, first, group=group)
        assert np.all(given.sum(axis=1).cumsum() <= decided)
        people = world.people[:, [members[band] == group for band in world.bands]].sum(axis=1)
        assert np.all(given.sum(axis=0) <= np.ceil(people * world.uptake))
    unbooked = plan[groups].sum().sum() - first["doses"].sum()
    assert unbooked == (campaign.waits.unbooked if campaign.waits else 0)
    if campaign.waits and len(first) and not unbooked:
        waited = first["day"] @ first["doses"] - decided_on @ plan[groups].sum(axis=1)
        assert campaign.waits.mean == pytest.approx(waited / first["doses"].sum())
    left = sum(held(world, name)[-1] for name in world.vaccines) - schedule["doses"].sum()
    assert campaign.unused_doses == pytest.approx(left, abs=2 * len(world.vaccines))
    doses_a_day = by_day(world, schedule).sum(axis=1)[: len(campaign.daily)]
    daily = campaign.daily
    assert (daily["first_doses"] + daily["second_doses"]).tolist() == doses_a_day.tolist()
    assert daily["capacity"].tolist() == world.capacity.sum(axis=1)[: len(daily)].tolist()


@pytest.mark.parametrize("seed", range(3 * SEEDS))
def test_with_one_product_a_capacity_that_never_binds_reaches_as_many(seed):
    world = World(seed, STRATEGIES[seed % 5], products=1)
    free = world.simulate()
    roomy = world.simulate(capacity={"daily": 10**11})
    started = [run.schedule.query("dose == 1")["doses"].sum() for run in (free, roomy)]
    assert started[0] == started[1]
    assert roomy.second_doses == pytest.approx(free.second_doses, abs=1)
