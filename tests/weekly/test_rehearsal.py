"""Plans that are carried out and made again, week after week."""

import itertools

import pytest

from tests.weekly.rehearsal import PACKS, Rehearsal, World

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")


def test_nothing_goes_wrong_in_the_clinics_despite_no_shows_losses_and_a_late_delivery():
    world = World(
        seed=4,
        weeks=6,
        regions=3,
        after_days=16,
        dropout=0.25,
        wastage=0.1,
        slips=(3,),
        ship_on=("Tue", "Fri"),
        count_on="Fri",
    )
    rehearsal = Rehearsal(world)
    *_, last_plan = rehearsal.weeks()
    totals = rehearsal.totals
    assert totals["not in the store"] == totals["impossible"] == 0
    assert totals["turned away"] + totals["empty slots"] + totals["late"] < 50
    delivered = sum(doses for day, _, doses in rehearsal.deliveries if day < 7 * world.weeks)
    assert totals["started"] + totals["second doses"] > 0.6 * delivered
    assert last_plan.scenario.history.dropout_on_record[1] == pytest.approx(0.25, abs=0.02)


@pytest.mark.parametrize("strategy", ["oldest_first", "envy_free"])
def test_a_week_that_is_carried_out_exactly_continues_the_same_plan(strategy):
    world = World(weeks=4, regions=3, after_days=16, most_no_shows=0, slips=(), wastage=0.1)
    rehearsal = Rehearsal(world, strategy)
    rehearsal.stock["District A", "Alfavax"] = 0.0
    rehearsal.count_stock(-1)
    for earlier, later in itertools.pairwise(rehearsal.weeks()):
        totals = []
        for plan in earlier, later:
            rows = plan.schedule[plan.schedule["date"] >= later.scenario.supply.start]
            by_date = rows.pivot_table("doses", "date", ["dose", "group"], "sum", observed=True)
            totals.append(by_date)
        apart = totals[0].sub(totals[1], fill_value=0).fillna(0).cumsum().abs()
        assert apart.max(axis=None) < world.regions * max(PACKS.values())  # the rounding to packs
