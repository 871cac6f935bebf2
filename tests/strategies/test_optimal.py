import itertools
from dataclasses import replace

import numpy as np
import pytest

import envyvax
from envyvax.basics.notes import Level, at_level
from envyvax.epidemic.follow import allocate
from envyvax.epidemic.replay import Replay
from envyvax.strategies.optimal import Optimal
from envyvax.strategies.optimum.search import Optimiser
from tests.epidemic.worlds import batches, by_age, outside_file, random_world, real_world, world

BOTH = {"infections": 1, "deaths": 1}
WEEKLY = {"V": [250] * 12, "T": 7, "uptake": 0.7, "epidemic": {"horizon_days": 150}}


@pytest.fixture
def without_the_search_by_band(monkeypatch):
    """It takes longer than the search on four groups, and has a test of its own."""
    monkeypatch.setattr("envyvax.strategies.optimal._split_at_bands", lambda scenario: scenario)


def optimal(goals, **keys):
    return envyvax.simulate(strategy={"name": "optimal", "goals": goals}, **WEEKLY | keys)


def tiny(**changes):
    scenario = random_world(0, groups=["0-49", "50+"], horizon=150, **changes)
    return replace(scenario, supply=batches([4000, 4000, 4000], days=[0, 25, 50]))


def test_no_plan_on_a_grid_is_better_in_a_tiny_case():
    scenario = tiny()
    replay, optimiser = Replay(scenario), Optimiser([scenario])
    young = np.array(list(itertools.product(np.linspace(0, 4000, 13), repeat=3)))
    plans = np.stack([young, 4000 - young], axis=2)
    plans = plans[(plans.sum(axis=1) <= scenario.waiting).all(axis=1)]
    averted = np.array([replay.averted(plan)[:2] for plan in plans])
    best = np.array([replay.averted(optimiser.plan({goal: 1}))[i] for i, goal in enumerate(BOTH)])
    assert (averted.max(axis=0) <= best * (1 + 1e-4)).all()
    for weights in ([1, 1], [1, 4]):
        plan = optimiser.plan(dict(zip(BOTH, weights, strict=True)))
        shortfall = ((1 - replay.averted(plan)[:2] / best) * weights).max()
        assert 0 < shortfall <= ((1 - averted / best) * weights).max(axis=1).min() + 1e-3


@pytest.mark.parametrize("index", range(6))
def test_the_best_known_plans_are_matched(index):
    known = outside_file("optimal.json")
    case = known["cases"][index]
    country = outside_file("cases.json")["countries"][case["country"]]
    people, life = country["population"], by_age(known["remaining_life"])
    scenario = world(
        people, country["contact_matrix"], reproduction_number=case["R0"], remaining_life=life
    )
    scenario = replace(scenario, supply=batches([0.002 * sum(people)] * 150))
    replay, optimiser = Replay(scenario), Optimiser([scenario])
    for goal, percent in case["best percent averted"].items():
        shares = replay.averted(optimiser.plan({goal: 1})) / replay.without_plan
        assert 100 * shares[replay.outcomes.index(goal)] > percent - 0.3
    fair = optimiser.plan(BOTH)
    np.testing.assert_allclose(fair.sum(axis=1), scenario.supply.doses)
    assert fair.min() >= 0 and (fair.sum(axis=0) <= scenario.waiting * (1 + 1e-12)).all()
    least = min(optimiser.attained(fair, list(BOTH)).values())
    assert 100 * least > case["least percent attained for [infections,deaths]"] - 0.3


@pytest.mark.parametrize("utility", ["default", "epidemic"])
@pytest.mark.usefixtures("without_the_search_by_band")
def test_no_bundled_strategy_does_better_and_attainments_are_shares_of_the_best(utility):
    campaign = optimal(list(BOTH), utility=utility)
    fair, first_batch = campaign.metrics, campaign.allocation.doses[0]
    assert first_batch[first_batch > 1e-9].min() > 0.2  # no crumbs
    best = {goal: optimal(goal, utility=utility).metrics[f"{goal}_averted"] for goal in BOTH}
    for goal in BOTH:
        assert fair[f"{goal}_attained"] == pytest.approx(fair[f"{goal}_averted"] / best[goal])
    assert fair["deaths_attained"] == pytest.approx(fair["infections_attained"], abs=0.005)
    rivals = ["envy_free", "oldest_first", "maximize_benefit", "minimize_benefit", "random", "nash"]
    for rival in [*rivals, "balanced" if utility == "default" else "priority"]:
        metrics = envyvax.simulate("USA", utility, rival, **WEEKLY).metrics
        shares = [metrics[f"{goal}_averted"] / best[goal] for goal in BOTH]
        assert max(shares) <= 1 + 1e-9
        assert min(shares) <= min(fair[f"{goal}_attained"] for goal in BOTH) + 1e-9


def test_on_coarse_groups_it_says_what_a_plan_by_band_averts_and_one_key_makes_it():
    keys = {"population": "JPN", "epidemic": {"R0": 2, "horizon_days": 150}, "V": [250] * 8, "T": 7}
    coarse, by_band, priority = (
        envyvax.simulate(strategy=strategy, **keys)
        for strategy in (
            {"name": "optimal", "goals": "deaths"},
            {"name": "optimal", "goals": "deaths", "by_band": True},
            {"name": "priority", "ages": ["80+", "70-79", "60-69"]},
        )
    )
    ours, finer, by_rule = (run.metrics["deaths_averted"] for run in (coarse, by_band, priority))
    assert finer >= by_rule > 1.2 * ours
    (warning,) = at_level(coarse.notes, Level.ALERT)
    assert f"averts {finer:.3g} deaths against {ours:.3g}." in warning
    assert "strategy.by_band=true" in warning
    assert len(coarse.doses.columns) == 4 and len(by_band.doses.columns) == 17
    assert not any("by_band" in note for note in by_band.notes)


def test_a_search_by_band_that_is_past_the_limits_is_left_out_with_a_note(monkeypatch):
    monkeypatch.setattr("envyvax.strategies.optimal.MAX_CHOICES", 4)
    notes = optimal("deaths", V=[250], epidemic={"horizon_days": 30}).notes
    assert any("past the search's limits" in note for note in notes)


@pytest.mark.usefixtures("without_the_search_by_band")
def test_it_is_deterministic_and_brings_covid19():
    strategy = {"name": "optimal", "goals": "deaths"}
    first, second = (envyvax.simulate(strategy=strategy, V=[900] * 3, T=20) for _ in range(2))
    assert first.doses.equals(second.doses)
    assert first.outbreak.disease == "covid19"


@pytest.mark.parametrize(("seed", "size"), [(0, 400), (1, 1800), (2, 4000)])
def test_products_go_only_where_they_are_open_and_none_is_unused_while_someone_waits(seed, size):
    scenario, strategy = real_world(seed, size), Optimal("years_lost")
    plan, waiting = Optimiser([scenario]).plan({"years_lost": 1}), scenario.waiting
    for doses, product in zip(plan, scenario.supply.products, strict=True):
        room = waiting * scenario.open_to[product]
        assert (doses >= 0).all() and (doses <= room + 1e-6).all()
        assert doses.sum() == pytest.approx(min(size, room.sum()), abs=1e-6)
        waiting = waiting - doses
    strategy.prepare(scenario)
    given = allocate(scenario, strategy).doses
    np.testing.assert_allclose(given, plan[: len(given)], atol=1e-6)


@pytest.mark.usefixtures("without_the_search_by_band")
def test_a_dose_s_worth_is_what_one_more_would_avert():
    campaign = optimal({"deaths": 2, "admissions": 1})
    replay, doses = Replay(campaign.scenario), campaign.allocation.doses
    more = doses.copy()
    more[3, 1] += 1e-3
    gain = {
        name: replay.metrics(more)[name] - value for name, value in replay.metrics(doses).items()
    }
    assert list(campaign.findings.dose_worth) == ["deaths", "admissions"]
    for goal, worth in campaign.findings.dose_worth.items():
        assert worth.shape == doses.shape
        assert worth[3, 1] == pytest.approx(gain[f"{goal}_averted"] / 1e-3, rel=1e-4)


def test_a_hedged_plan_does_as_well_on_the_mean_as_a_plan_for_either_epidemic():
    scenarios = [tiny(reproduction_number=1.1, efficacy=0.6), tiny(reproduction_number=2.5)]

    def mean_averted(planned_for):
        plan = Optimiser(planned_for).plan({"deaths": 1})
        return np.mean([Replay(scenario).metrics(plan)["deaths_averted"] for scenario in scenarios])

    worse, better = (mean_averted([scenario]) for scenario in scenarios)
    assert min(mean_averted(scenarios), mean_averted(scenarios[::-1])) > 0.9999 * better > worse
    doses = np.full((3, 2), 1000.0)
    worth = [Optimiser([scenario]).dose_worth(doses, "deaths") for scenario in scenarios]
    np.testing.assert_allclose(Optimiser(scenarios).dose_worth(doses, "deaths"), np.mean(worth, 0))


def test_a_goal_s_best_plan_is_searched_for_once():
    searches = []
    optimiser = Optimiser([tiny()], lambda: searches.append(1))
    for weight in (1, 2, 3):
        optimiser.plan({"infections": 1, "deaths": weight})
    assert len(searches) == 2 + 3


@pytest.mark.parametrize("epidemic", [{"efficacy": 0, "horizon_days": 100}, {"horizon_days": 1}])
@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
@pytest.mark.usefixtures("without_the_search_by_band")
def test_where_next_to_nothing_can_be_averted_every_dose_is_still_given(epidemic):
    campaign = optimal(list(BOTH), epidemic=epidemic)
    np.testing.assert_allclose(campaign.allocation.doses.sum(axis=1), 250)
    assert 0 <= campaign.metrics["deaths_attained"] <= 1


@pytest.mark.parametrize(
    ("goals", "keys", "message"),
    [
        ("death", {}, "Did you mean deaths"),
        ([], {}, "strategy.goals=.* is not allowed"),
        ({"deaths": 0}, {}, "strategy.goals.deaths=0"),
        ("admissions", {"epidemic": "influenza_1918"}, "Give epidemic.admissions"),
        ("deaths", {"epidemic": {"horizon_days": 3650, "latent_days": 0.1, "R0": 99}}, "limit is"),
    ],
)
def test_what_cannot_be_optimised_is_refused(goals, keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        optimal(goals, **keys)


def test_too_many_choices_are_refused():
    crowded = replace(random_world(0), supply=batches([0.1] * 23_000, np.arange(23_000) // 100))
    with pytest.raises(envyvax.InputError, match="207,000 numbers"):
        Optimal().adapt_scenario(crowded)
