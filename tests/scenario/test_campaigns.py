"""Products, history and plans from a file, on cases small enough to work out by hand."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest

import envyvax

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

PEOPLE = {"0-19": 400, "20-59": 400, "60+": 200}
SCORES = {"spread": {"0-19": 4, "20-59": 2, "60+": 1}, "lives": {"0-19": 1, "20-59": 2, "60+": 9}}
WORTH = np.array([[4, 2, 1], [1, 2, 9]]) / [[2600], [3000]]
TWO = {"products": {"Duo": {"second": {"after_days": 10}}}}
MIXED = {"products": {"Old": {"ages": "60+"}, "Any": {"names": ["Generic"]}}}


def table(header, *rows):
    return pd.DataFrame(rows, columns=header.split(","))


def simulate(strategy="oldest_first", population=PEOPLE, **keys):
    return envyvax.simulate(population, SCORES, strategy, **{"N": "all"} | keys)


def noted(campaign, words):
    return any(words in note for note in campaign.notes)


def test_benefits_count_history_and_means_are_weighted_by_doses():
    campaign = simulate(given=table("age,doses", ("60+", 150)), V=[100, 10])
    np.testing.assert_allclose(campaign.doses, [[0, 50, 50], [0, 10, 0]])
    so_far = np.array([[0, 50, 200], [0, 60, 200]]) @ WORTH.T
    np.testing.assert_allclose(campaign.batches.filter(like="cumulative"), so_far)
    gap = np.average(np.ptp(so_far, axis=1), weights=[100, 10])
    assert campaign.metrics["cumulative_gap"] == pytest.approx(gap)
    mean = np.average(so_far.mean(axis=1), weights=[100, 10])
    assert campaign.metrics["mean_cumulative_benefit"] == pytest.approx(mean)
    assert campaign.coverage == pytest.approx({"0-19": 0, "20-59": 0.15, "60+": 1})


def test_a_batch_is_cut_to_those_it_is_open_to_and_valued_against_all():
    supply = table(
        "date,vaccine,doses",
        *(("2027-01-01", "Old", 250), ("2027-01-02", "Old", 30), ("2027-01-02", "Generic", 100)),
    )
    campaign = simulate("envy_free", vaccines=MIXED, supply=supply)
    assert campaign.batches["vaccine"].tolist() == ["Old", "Old", "Any"]
    assert campaign.batches["doses"].tolist() == [200, 0, 100]
    doses = campaign.doses[list(PEOPLE)].to_numpy()
    np.testing.assert_allclose(campaign.batches.filter(like="benefit"), doses @ WORTH.T)
    np.testing.assert_allclose(campaign.chosen.sum(axis=1), doses, atol=1e-9)
    assert campaign.unused_doses == 80
    assert "efficiency" not in campaign.metrics
    with pytest.raises(envyvax.InputError, match="open to the same people"):
        simulate("balanced", vaccines=MIXED, supply=supply)


def test_each_counselor_chooses_whom_they_value():
    chosen = simulate("envy_free", V=[100], numerics="exact").chosen[0]
    assert np.flatnonzero(chosen.ravel() > 1e-9).tolist() == [0, 5]  # spread: 0-19; lives: 60+
    assert chosen.sum() == pytest.approx(100)


def test_groups_split_at_a_products_ages_and_the_others_stay_out():
    campaign = simulate(vaccines={"products": {"Teen": {"ages": "15+"}}}, V=1000)
    assert campaign.coverage == pytest.approx({"0-14": 0, "15-19": 1, "20-59": 1, "60+": 1})
    assert campaign.batches["doses"].tolist() == [700]
    assert campaign.batches["cumulative_spread"].tolist() == pytest.approx([1])


@pytest.mark.parametrize("dosed", [60, 150])
def test_balanced_lets_the_guideline_that_is_behind_catch_up_as_brute_force_does(dosed):
    sizes, start = [60, 120], np.array([0, 0, dosed])
    campaign = simulate("balanced", given=table("age,doses", ("60+", dosed)), V=sizes)
    splits = [
        np.array(
            [
                (a, b, n - a - b)
                for a, b in itertools.product(range(0, n + 1, 3), repeat=2)
                if a + b <= n
            ]
        )
        for n in sizes
    ]
    first, both = start + splits[0][:, None], start + splits[0][:, None] + splits[1]
    gaps = sum(n * np.ptp(x @ WORTH.T, axis=-1) for n, x in zip(sizes, (first, both), strict=True))
    least = gaps[(both <= [400, 400, 200]).all(axis=-1)].min() / sum(sizes)
    assert least - 2e-3 <= campaign.metrics["cumulative_gap"] <= least + 1e-9


def test_once_level_balanced_takes_the_greatest_benefit():
    campaign = simulate("balanced", given=table("age,doses", ("60+", 10)), V=[100])
    # On the line of equal benefits the best end has no dose for 20-59.
    lead = WORTH[1] - WORTH[0]
    young = 110 * lead[2] / (lead[2] - lead[0])
    np.testing.assert_allclose(campaign.doses, [[young, 0, 100 - young]], atol=1e-5)


def test_the_opening_stock_is_what_came_less_what_was_given_or_inferred():
    supply = table("date,doses", ("2027-01-01", 300), ("2027-01-25", 100))
    given = table("date,age,first", ("2027-01-02", "60+", 80), ("2027-01-14", "60+", 40))
    campaign = simulate(vaccines=TWO, supply=supply, given=given)
    assert str(campaign.scenario.supply.start) == "2027-01-15"
    # 300 - 120 - 80 are left; 40 are owed on day 9, so 60 start, and day 10 pays for them.
    assert campaign.stock.loc[0, ["delivered", "first_doses"]].tolist() == [100, 60]
    assert campaign.batches["doses"].tolist() == [60, 20]
    assert campaign.second_doses == {"given": 120, "late": 0, "missed": 0}


def test_more_doses_than_came_leave_no_stock_and_may_leave_no_first_dose():
    supply = table("date,doses", ("2027-01-01", 50), ("2027-01-20", 45))
    campaign = simulate(
        "envy_free",
        vaccines=TWO,
        supply=supply,
        given=table("date,age,first", ("2027-01-02", "60+", 60)),
    )
    assert noted(campaign, "10 more doses of Duo than were delivered")
    assert campaign.second_doses == {"given": 45, "late": 45, "missed": 15}
    assert campaign.schedule[["day", "dose", "doses"]].to_numpy().tolist() == [[17, 2, 45]]
    assert all(map(math.isfinite, campaign.metrics.values()))


def test_the_dosed_were_willing_region_by_region():
    people = table(
        "district,age,people", *((d, age, n / 2) for d in "NS" for age, n in PEOPLE.items())
    )
    given = table("district,age,doses", ("N", "60+", 90), ("S", "60+", 10), ("S", "0-19", 230))
    campaign = simulate(
        population={"file": people, "by": "district"}, given=given, uptake=0.5, V=[1]
    )
    np.testing.assert_allclose(campaign.scenario.population.willing, [330, 200, 140])
    assert noted(campaign, "than willing people in 60+ of N (by 40)")
    assert noted(campaign, "than people in 0-19 of S (by 30)")


def test_a_historys_ages_are_fitted_to_the_groups():
    given = table("age,doses", ("10-29", 100), ("30-59", 5), ("60-79", 20), ("80+", 10))
    campaign = simulate(given=given, V=[1])
    np.testing.assert_allclose(campaign.scenario.waiting, [350, 345, 170])
    assert noted(campaign, "10-29 straddle")


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "schedule.csv"])
def test_a_runs_own_plan_scores_as_it_ran(name, tmp_path):
    supply = {"2027-01-01": 150, "2027-01-08": 90, "2027-02-01": 400}
    first = simulate(vaccines=TWO, V=supply, figures=False, compare=[])
    plan = {"name": "from_file", "file": first.save(tmp_path) / name}
    again = simulate(plan, vaccines=TWO)
    pd.testing.assert_frame_equal(again.schedule, first.schedule)
    assert again.metrics == pytest.approx(first.metrics)


def test_an_overdrawn_group_is_scored_up_to_its_people_and_rivals_get_the_whole_batches():
    plan = {"name": "from_file", "file": table("batch,20-59,60+", (1, 0, 150), (2, 30, 150))}
    campaign = simulate(plan)
    np.testing.assert_allclose(campaign.doses, [[0, 0, 150], [0, 30, 50]])
    assert noted(campaign, "overdraws 60+ (100)")
    scored = envyvax.compare([plan, "oldest_first"], population=PEOPLE, utility=SCORES, N="all")
    so_far = np.array([[0, 0, 150], [0, 130, 200]]) @ WORTH.mean(axis=0)
    mean = np.average(so_far, weights=[150, 180])
    assert scored.loc["oldest_first", "mean_cumulative_benefit"] == pytest.approx(mean)


def product(**keys):
    return {"products": {"Duo": keys}}


DATED = table("date,age,doses", ("2027-01-02", "60+", 80))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"vaccines": product(second={"after_days": -3})},
            "Duo.second.after_days=-3 is not allowed",
        ),
        ({"vaccines": product(second={})}, "Duo.second.after_days is missing"),
        ({"vaccines": product(age="12+")}, "Did you mean vaccines.products.Duo.ages"),
        ({"vaccines": product(ages="adults")}, "not a range of ages"),
        ({"vaccines": product(groups=["nurses"])}, "there is no group nurses"),
        ({"vaccines": product(first={"infection": 0.9, "severe": 0.5})}, "severe is below"),
        (
            {"vaccines": product(first={"delay_days": 9}, second={"after_days": 5})},
            "before the first",
        ),
        ({"vaccines": {"products": dict.fromkeys(map(str, range(21)))}}, "limit is 20"),
        ({"vaccines": {"products": {"A": {"names": ["b"]}, "B": {}}}}, "names both"),
        ({"vaccines": TWO, "epidemic": "covid19"}, "does not say how each dose protects"),
        ({"vaccines": MIXED}, "Give supply.file with a column of products"),
        (
            {"vaccines": MIXED, "supply": table("date,vaccine,doses", ("2027-01-01", "New", 5))},
            "New",
        ),
        ({"vaccines": TWO, "second_doses": "later"}, "from_deliveries or reserved"),
        ({"given": DATED, "V": [5]}, "has dates and the deliveries have none"),
        ({"given": {"file": DATED, "until": "soon"}}, "given.until=soon is not allowed"),
        ({"given": DATED, "V": 0.1, "T": 3000}, "past the year 9999"),
        ({"strategy": "from_file"}, "Add strategy.file"),
        ({"strategy": {"name": "from_file", "file": DATED}, "V": 5}, "strategy.file replaces V"),
        ({"compare": ["from_file"]}, "compare=from_file"),
        ({"compare": ["oldestfirst"]}, "Did you mean oldest_first"),
        ({"V": {"2027-01-01": 5, "soon": 5}}, "soon is not a date"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        simulate(**keys)


def test_a_group_that_is_split_stays_open_to_its_product():
    products = {"Named": {"groups": ["60+"]}}
    people = {"0-19": 400, "20-59": 400, "60-79": 150, "80+": 50}
    campaign = simulate(
        {"name": "priority", "ages": "80+"}, people, vaccines={"products": products}, V=[80]
    )
    assert campaign.coverage == pytest.approx({"0-19": 0, "20-59": 0, "60-79": 0.2, "80+": 1})


def test_products_for_the_same_people_can_be_balanced_beside_one_that_never_comes():
    products = {"Adult": {"ages": "20+"}, "Child": {"ages": "0-19"}}
    supply = table("date,vaccine,doses", *((f"2027-01-0{d}", "Adult", 250) for d in (1, 2, 3, 4)))
    campaign = simulate(
        "balanced",
        vaccines={"products": products},
        supply=supply,
        given=table("age,doses", ("0-19", 100)),
    )
    assert campaign.batches["doses"].tolist() == pytest.approx([250, 250, 100, 0])
    assert 0 <= campaign.metrics["efficiency"] <= 1


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"given": table("age,first,second", ("60+", 100, 20)), "vaccines": TWO},
            "80 fewer second",
        ),
        (
            {
                "strategy": {"name": "from_file", "file": table("batch,60+", (1, 5), (2, 5))},
                "vaccines": TWO,
            },
            "T=1 days apart",
        ),
        (
            {"given": table("age,doses", ("80+", 10)), "epidemic": "covid19", "V": [1]},
            "finer ages than the groups 60+",
        ),
        ({"given": pd.Series({"60+": 300}), "V": [1]}, "than people in 60+ (by 100)"),
    ],
)
def test_what_a_table_leaves_open_is_noted(keys, words):
    campaign = simulate(**keys)
    assert noted(campaign, words)
    assert max(campaign.coverage.values()) <= 1
