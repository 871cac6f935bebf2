"""What holds for every real campaign. ENVYVAX_TEST_SEEDS=200 tries more of them."""

import itertools
import os

import numpy as np
import pandas as pd
import pytest

import envyvax
from tests.results.random_campaigns import COLUMNS, DAY_0, HORIZON, REGIONS, World

SEEDS = int(os.environ.get("ENVYVAX_TEST_SEEDS", 2))
RUNS = [
    *(("envy_free", counselors) for counselors in (2, 3, 4, 5)),
    ("balanced", 2),
    ("balanced", 3),
    ("maximize_benefit", 2),
    ("minimize_benefit", 4),
    ("oldest_first", 2),
    ("optimal", 2),
    ("priority", 2),
    ("random", 5),
]

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


@pytest.fixture(
    scope="module",
    params=[(seed, *RUNS[seed % len(RUNS)]) for seed in range(SEEDS * 8)],
    ids=lambda run: "-".join(map(str, run)),
)
def run(request):
    world = World(*request.param)
    campaign = world.simulate()
    return world, campaign, schedule_of(campaign), history_of(world, campaign)


def schedule_of(campaign):
    """With plain text, a region in every run, and days from DAY_0."""
    schedule = campaign.schedule.assign(region=campaign.schedule.get("region", REGIONS[0]))
    schedule["day"] = np.array([(date - DAY_0).days for date in schedule["date"]], int)
    return schedule[COLUMNS].astype(dict.fromkeys(["vaccine", "region", "group"], object))


def history_of(world, campaign):
    return world.given.assign(group=world.given["group"].map(world.members(campaign)))


def running(rows, **where):
    """The doses of these rows up to each day."""
    chosen = np.ones(len(rows), bool)
    for column, value in where.items():
        chosen &= rows[column].to_numpy() == value
    days, doses = (rows[column].to_numpy(int)[chosen] for column in ("day", "doses"))
    return np.cumsum(np.bincount(days, doses, HORIZON))


def willing_and_dosed(world, campaign, history):
    """By region and group."""
    people = pd.DataFrame(world.people.T, world.bands, world.regions)
    willing = people.groupby(world.members(campaign)).sum().T * world.uptake
    dosed = willing * 0
    for row in history[history["dose"] == 1].itertuples():
        dosed.loc[row.region, row.group] += row.doses
    return np.maximum(willing, dosed), dosed


def test_doses_are_conserved_and_the_stock_is_never_negative(run):
    world, campaign, schedule, _ = run
    at_the_end = 0
    for name in world.vaccines:
        first, second = (running(schedule, vaccine=name, dose=dose) for dose in (1, 2))
        left = world.have(name) - first - second
        assert left.min() >= 0
        at_the_end += left[-1]
        stock = campaign.stock[campaign.stock["vaccine"] == name]
        assert stock["stock"].tolist() == left[stock["day"]].tolist()
        totals = {"delivered": world.have(name), "first_doses": first, "second_doses": second}
        for column, total in totals.items():
            assert np.array_equal(running(stock.assign(doses=stock[column])), total)
    if campaign.epidemic is not None:
        at_the_end += campaign.epidemic["unused_doses"].sum()
    assert campaign.unused_doses == pytest.approx(at_the_end, abs=2 * len(world.vaccines))


def test_nobody_gets_a_product_that_is_not_open_to_them(run):
    world, campaign, schedule, _ = run
    members = world.members(campaign)
    for name, vaccine in world.vaccines.items():
        closed = {members[band] for band in world.bands if band not in vaccine.open_to}
        assert not closed & set(schedule["group"][schedule["vaccine"] == name])


def test_a_second_dose_follows_its_first_as_soon_as_it_is_due_and_in_stock(run):
    world, campaign, schedule, history = run
    missed = 0
    for name, (interval, _) in world.vaccines.items():
        own = schedule[schedule["vaccine"] == name]
        started = own[(own["dose"] == 1) & bool(interval)]
        due = started.assign(day=started["day"] + (interval or 0))
        for region, group in set(zip(own["region"], own["group"], strict=True)):
            earlier = history[(history["region"] == region) & (history["group"] == group)]
            given = running(own, dose=2, region=region, group=group)
            planned = running(due, region=region, group=group)
            assert np.all(planned <= given)
            assert np.all(given <= planned + world.owed(name, earlier))
        owed = running(due) + world.owed(name, history)
        given = running(own, dose=2)
        assert np.array_equal(given, np.minimum(owed, world.have(name) - running(own, dose=1)))
        missed += owed[-1] - given[-1]
    counts = campaign.second_doses
    assert counts["missed"] == pytest.approx(missed)
    assert counts["given"] == pytest.approx(running(schedule, dose=2)[-1], abs=len(world.vaccines))


def test_no_dose_of_a_batch_is_unused_while_someone_it_is_open_to_waits(run):
    world, campaign, _, history = run
    willing, dosed = willing_and_dosed(world, campaign, history)
    waiting = (willing - dosed).sum()
    members, groups = world.members(campaign), list(waiting.index)
    keys = (
        [((row.date - DAY_0).days, row.vaccine) for row in campaign.plan.itertuples()]
        if len(campaign.plan)
        else []
    )
    exact = dict(zip(keys, campaign.doses[groups].to_numpy(), strict=True))
    tolerance = 1e-6 + 1e-10 * world.size
    for day, name, size in world.batches():
        doses = exact.pop((day, name), np.zeros(len(groups)))
        line = waiting[list({members[band] for band in world.vaccines[name].open_to})].sum()
        assert doses.sum() == pytest.approx(min(size, line), abs=tolerance)
        waiting -= doses
        assert waiting.min() > -tolerance
    assert not np.any(list(exact.values()))
    drift = (campaign.plan[groups].to_numpy() - campaign.doses[groups].to_numpy()).cumsum(axis=0)
    assert np.all(np.abs(drift) < 1)


def test_regions_sum_to_the_plan_and_only_those_behind_get_first_doses(run):
    world, campaign, schedule, history = run
    willing, dosed = willing_and_dosed(world, campaign, history)
    for group in willing:
        first = schedule[(schedule["dose"] == 1) & (schedule["group"] == group)]
        given = np.array([running(first, region=region) for region in world.regions])
        national = np.bincount(campaign.scenario.supply.days, campaign.plan[group], HORIZON)
        assert np.array_equal(given.sum(axis=0), np.cumsum(national))
        people, had = willing[[group]].to_numpy(), dosed[[group]].to_numpy() + given
        assert np.all(had <= np.ceil(people))
        best_served = np.where(given > 0, (had - 1) / people, 0).max(axis=0)
        assert np.all(best_served <= ((had + 1) / people).min(axis=0))


@pytest.mark.parametrize("seed", range(3 * SEEDS))
def test_planning_again_from_the_schedule_gives_the_same_remainder(seed):
    world = World(seed, ["envy_free", "oldest_first", "priority"][seed % 3])
    for name, used in world.given.groupby("vaccine")["doses"].sum().items():
        # Doses beyond the deliveries are forgiven only while they would make the stock negative.
        world.deliveries[-50, name] = max(world.deliveries[-50, name], used)
    campaign = world.simulate()
    schedule, until = schedule_of(campaign), int(world.random.integers(1, 50))
    done = pd.concat([history_of(world, campaign), schedule])
    again = schedule_of(world.simulate(done, until))
    remainder = schedule[schedule["day"] > until]
    cells = itertools.product(campaign.scenario.population.groups, world.regions)
    parts = [{"group": group, "region": region} for group, region in cells]
    # Doses that are overdue all fall due anew on the first day, and so lose their order.
    overdue = campaign.second_doses["late"] or campaign.second_doses["missed"]
    for dose in 1, 2:
        for part in [{}] if dose == 2 and overdue else parts:
            totals = [running(rows, dose=dose, **part) for rows in (again, remainder)]
            assert totals[0] == pytest.approx(totals[1], abs=8)


@pytest.mark.parametrize("seed", range(2 * SEEDS))
def test_scoring_the_schedule_from_a_file_gives_its_first_doses(seed, tmp_path):
    world = World(seed, "envy_free")
    world.deliveries[9, "Alfavax"] += world.size  # so that there are first doses to score
    campaign = world.simulate()
    campaign.schedule.to_csv(tmp_path / "schedule.csv", index=False)
    scored = world.simulate(
        supply=None, strategy={"name": "from_file", "file": tmp_path / "schedule.csv"}
    )
    ours, theirs = schedule_of(campaign), schedule_of(scored)
    assert scored.stock["stock"].min() >= 0
    for group in campaign.scenario.population.groups:
        totals = [running(rows, group=group, dose=1) for rows in (ours, theirs)]
        assert totals[0] == pytest.approx(totals[1], abs=1)


def test_regions_change_nothing_national_in_a_run_without_vaccines():
    people = pd.DataFrame(
        [["Eastvale", 101, 57, 310, 33], ["Northmoor", 7, 0, 45, 12], ["Westfield", 70, 61, 2, 90]],
        columns=["region", "0-14", "15-24", "25-64", "65+"],
    )
    keys = {"N": "all", "V": 27.5, "uptake": 0.77}
    national = envyvax.simulate(people.drop(columns="region").sum().to_dict(), **keys)
    regional = envyvax.simulate({"file": people, "by": "region"}, **keys)
    pd.testing.assert_frame_equal(regional.plan, national.plan)
    summed = regional.schedule.groupby(["day", "group"], observed=True)["doses"].sum()
    assert summed.tolist() == national.schedule["doses"].tolist()
    assert not regional.stock["stock"].any()
    given = regional.schedule.pivot_table("doses", "region", "group", "sum", 0, observed=True)
    assert np.abs(given.to_numpy() - 0.77 * people.iloc[:, 1:].to_numpy()).max() < 1


def test_a_history_without_regions_is_spread_over_them_with_its_second_doses():
    people = pd.DataFrame({"region": ["Eastvale", "Northmoor"], "a": [300, 100], "b": [50, 50]})
    campaign = envyvax.simulate(
        {"file": people, "by": "region"},
        {"Even": {"a": 1, "b": 1}, "Uneven": {"a": 1, "b": 2}},
        N="all",
        vaccines="two_dose",
        supply=pd.DataFrame({"date": ["2027-02-01"], "doses": [82]}),
        given=pd.DataFrame({"date": ["2027-02-28"], "group": ["a"], "first doses": [41]}),
    )
    assert schedule_of(campaign).to_numpy().tolist() == [
        [20, "Vaccine", 2, "Eastvale", "a", 31],
        [20, "Vaccine", 2, "Northmoor", "a", 10],
    ]
