import datetime
import math
from dataclasses import replace

import numpy as np
import pytest

import envyvax
from envyvax.basics.ages import AgeRange
from envyvax.basics.notes import collecting_notes
from envyvax.epidemic import seir
from envyvax.epidemic.course import Epidemic
from envyvax.epidemic.follow import follow
from envyvax.epidemic.system import ENDED, FIRST_DOSED, UNPROTECTED, S
from envyvax.epidemic.timetable import check_timing
from envyvax.logistics.doses import History
from envyvax.logistics.products import Product, Protection
from envyvax.strategies.maximize_benefit import MaximizeBenefit
from tests.epidemic.worlds import (
    FIRST_DAY,
    PRODUCTS,
    assert_same_course,
    batches,
    by_age,
    given,
    random_world,
    real_world,
    run_outbreak,
    world,
)

DAILY = np.full((60, 9), 10.0)
HARMLESS = by_age([0.0] * 9)


def with_product(scenario, *protection, **keys):
    return replace(scenario, vaccines=(Product("x", protection=protection, **keys),))


def after(days):
    return FIRST_DAY + datetime.timedelta(days)


@pytest.mark.parametrize("seed", range(3))
def test_the_final_size_equation_holds_with_prior_immunity(seed):
    immune = np.linspace(0, 0.1 * seed, 9)
    scenario = random_world(seed, fatality=HARMLESS, horizon=3000, immune=by_age(immune))
    generation, attack = 5 * scenario.mixing.transmission, np.ones(9)
    for _ in range(2000):
        attack = 1 - immune - (0.995 - immune) * np.exp(-generation @ attack)
    assert np.abs(np.linalg.eigvals(generation)).max() == pytest.approx(1.5)
    infections = Epidemic(scenario).finish().outcomes["infections"]
    assert infections == pytest.approx(attack @ scenario.population.people, rel=1e-6)


@pytest.mark.parametrize("kind", ["all_or_nothing", "leaky", "products"])
@pytest.mark.parametrize(("r0", "days"), [(1.5, 5), (18, 1), (100, 0.1)])
def test_people_are_conserved_and_no_compartment_is_negative(kind, r0, days):
    build = real_world if kind == "products" else random_world
    scenario = build(1, leaky=kind == "leaky", reproduction_number=r0, infectious_days=days)
    epidemic, people = Epidemic(scenario), scenario.population.people
    epidemic.doses[:] = people / 12
    # The fastest epidemic takes thousands of steps a day, so it is followed for fewer days.
    for day in range(1, 45 if r0 < 100 else 6):
        epidemic.advance_to(day)
        assert epidemic.state.min() >= 0
        dead = epidemic.state[ENDED] * epidemic.setting.system.burden[1]
        counted = epidemic.state[:ENDED].sum(axis=0) + dead
        np.testing.assert_allclose(counted.reshape(-1, 9).sum(axis=0), people, rtol=1e-11)


@pytest.mark.parametrize("leaky", [False, True])
def test_a_vaccine_without_efficacy_has_no_effect(leaky):
    outbreak = run_outbreak(random_world(2, leaky=leaky, efficacy=0.0), DAILY)
    assert_same_course(outbreak.vaccinated, outbreak.unvaccinated)


def test_doses_stay_in_their_group_and_those_that_find_nobody_are_unused():
    with pytest.warns(envyvax.InputWarning, match="straddle"):
        epidemic = Epidemic(world([100] * 9, np.ones((9, 9)), groups=["0-14", "15+"]))
    epidemic.doses[0] = [1000.0, 0.0]
    outbreak, pool = epidemic.outbreak(), 150 * 0.7 * 0.9975
    assert [outbreak.doses[0], outbreak.unused_doses[0]] == pytest.approx([pool, 1000 - pool])
    assert (epidemic.state[S].reshape(3, -1)[FIRST_DOSED] > 0).tolist() == [True] * 2 + [False] * 8


def test_a_second_dose_equal_to_the_first_changes_nothing():
    dose, scenario = Protection(0.6, 0.8, 0.3, 5), random_world(3)
    one = run_outbreak(with_product(scenario, dose), DAILY)
    two = run_outbreak(with_product(scenario, dose, dose, interval=21), DAILY)
    assert_same_course(one.vaccinated, two.vaccinated)


def test_a_first_dose_that_does_nothing_is_a_delay_of_the_second():
    dose, idle, scenario = Protection(0.6, 0.8, 0.3, 4), Protection(0, 0, 0, 0), random_world(3)
    late = run_outbreak(with_product(scenario, replace(dose, delay_days=25)), DAILY)
    two = run_outbreak(with_product(scenario, idle, dose, interval=21), DAILY)
    shifted = run_outbreak(
        with_product(scenario, replace(dose, delay_days=0)), np.vstack([0 * DAILY[:25], DAILY])
    )
    assert late.metrics == shifted.metrics
    assert late.doses.nonzero()[0][0] == 25
    # They differ only in who is infectious, and so passed over, on the day of each dose.
    assert two.metrics == pytest.approx(late.metrics, rel=0.01)


def test_efficacy_against_severe_disease_alone_leaves_infections_almost_unchanged():
    metrics = run_outbreak(
        with_product(random_world(4), Protection(0, 0.9, 0, 0)), 3 * DAILY
    ).metrics
    assert abs(metrics["infections_averted"]) < 0.01 * metrics["infections"]
    for outcome in ("deaths", "admissions", "years_lost"):
        assert metrics[f"{outcome}_averted"] > 0.1 * metrics[outcome]


def test_a_band_s_years_lost_are_those_of_the_people_who_die_in_it():
    young, old = AgeRange(0, 5), AgeRange(5, math.inf)
    tables = {"fatality": {young: 0.1, old: 0}, "remaining_life": {young: 80, old: 1}}
    with pytest.warns(envyvax.InputWarning, match="straddle"):
        scenario = world([100] * 9, np.ones((9, 9)), groups=["0-4", "5+"], **tables)
    metrics = run_outbreak(scenario, np.zeros((1, 2))).metrics
    assert metrics["years_lost"] == pytest.approx(80 * metrics["deaths"])


def test_a_disease_without_the_tables_has_no_such_outcomes():
    outbreak = run_outbreak(random_world(0, admissions=None), DAILY)
    named = ["infections", "deaths", "years_lost"]
    assert list(outbreak.metrics) == [*named, *(f"{name}_averted" for name in named)]
    assert list(outbreak.table())[-3:] == ["years_lost", "years_lost_no_vaccine", "date"]


def test_protection_wanes_before_day_0_and_counts_in_its_reproduction_number():
    scenario = random_world(5, start=after(50), immune=0.2)
    scenario = with_product(scenario, Protection(1, 1, 0, 10), waning_days=80)
    outbreak = run_outbreak(scenario, 0.5 * scenario.population.people[None])
    protected = 0.5 * math.exp(-40 / 80)
    assert outbreak.starting_reproduction_number == pytest.approx(1.5 * 0.795 * (1 - protected))
    assert (outbreak.start, outbreak.plan_day) == (after(50), -50)
    assert outbreak.table().date[1] == after(51)
    assert outbreak.vaccinated.by_day["infections"][0] == 0


def test_an_earlier_start_is_a_later_plan():
    early = run_outbreak(random_world(6, start=after(-30)), DAILY)
    late = run_outbreak(random_world(6), np.vstack([0 * DAILY[:30], DAILY]))
    assert early.metrics == late.metrics
    assert early.plan_day == 30


def test_dated_history_acts_as_the_same_doses_in_a_plan_and_stays_without_the_plan():
    scenario = replace(random_world(7, start=after(-20)), vaccines=PRODUCTS[:1])
    owed = given((11, 0, 8, 500))
    history = History(given((-10, 0, 8, 500)), True, owed=owed, settled=owed)
    recorded = run_outbreak(replace(scenario, history=history), DAILY)
    doses = np.zeros((11, 9))
    doses[10, 8] = 500
    planned = run_outbreak(replace(random_world(7), vaccines=PRODUCTS[:1]), doses)
    assert_same_course(recorded.unvaccinated, planned.vaccinated, 1e-12)
    assert recorded.doses.sum() == pytest.approx(DAILY.sum())


@pytest.mark.parametrize(("vaccines", "track", "share"), [((), 2, 0.9), (PRODUCTS, 5, 1)])
def test_undated_history_starts_on_the_last_dose_s_track(vaccines, track, share):
    scenario = replace(random_world(8), vaccines=vaccines, history=History(given((0, 0, 8, 500))))
    tracks = Epidemic(scenario).state[:ENDED].sum(axis=0).reshape(-1, 9)[:, 8]
    assert tracks[track] == pytest.approx(500 * share)
    refusing = 0.3 * scenario.population.people[8]
    assert tracks[UNPROTECTED] == pytest.approx(refusing + 500 * (1 - share))


def test_counselors_move_one_epidemic_on_and_never_start_it_again(monkeypatch):
    days, run = [], seir.run
    monkeypatch.setattr(seir, "run", lambda *args: days.append(np.ptp(args[4])) or run(*args))
    scenario = real_world(9)
    scenario = replace(scenario, counselors=replace(scenario.counselors, scores=None))
    allocation, outbreak = follow(scenario, MaximizeBenefit())
    to_last_batch, to_horizon = 40 + 56, 40 + 120
    assert sum(days) == to_last_batch + 2 * to_horizon  # with the plan, and without
    assert outbreak.metrics == run_outbreak(scenario, allocation.doses).metrics


def test_undated_history_of_several_products_starts_on_each_one_s_last_track():
    history = History(given((0, 0, 8, 500), (0, 1, 8, 200), (0, 2, 3, 100)))
    scenario = replace(random_world(8), vaccines=PRODUCTS, history=history)
    expected = np.zeros((5, 9))  # three first doses, and then two second doses
    expected[3, 8], expected[4, 8], expected[2, 3] = 500, 200, 100
    tracks = Epidemic(scenario).state[:ENDED].sum(axis=0).reshape(-1, 9)
    np.testing.assert_allclose(tracks[FIRST_DOSED:], expected)


@pytest.mark.parametrize(
    ("start", "vaccines", "said"),
    [
        (0, (), []),
        (-50, (), ["The last 10 batches come after the epidemic's 100 days"]),
        (-30, PRODUCTS[:1], ["With the delay to protection, 4 batches come after"]),
        (7, (), ["The first 7 batches come before the epidemic starts on 2027-03-08"]),
    ],
)
def test_batches_outside_the_epidemic_are_noted(start, vaccines, said):
    scenario, notes = random_world(0, start=after(start), horizon=100), []
    with collecting_notes(notes):
        check_timing(replace(scenario, vaccines=vaccines, supply=batches([1] * 60)))
    assert all(note.startswith(text) for note, text in zip(notes, said, strict=True))
