"""Records as they are published: wide bands, and no products."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import envyvax
from envyvax.basics.notes import Level, at_level
from envyvax.config.arguments import from_arguments
from envyvax.config.compose import revised
from envyvax.logistics.doses import Doses
from envyvax.scenario.build import build_scenario

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

PEOPLE = {"0-17": 20_000, "18-39": 30_000, "40-64": 32_000, "65+": 18_000}
SCORES = {
    "spread": {"0-17": 8, "18-39": 12, "40-64": 6, "65+": 1},
    "lives": {"0-17": 1, "18-39": 2, "40-64": 7, "65+": 20},
}
ADULTS_ONLY = {"0-17": 0, "18-39": 1, "40-64": 1, "65+": 1}
PRODUCTS = {
    "products": {
        "Adult": {"ages": "18+", "second": {"after_days": 60}},
        "Any": {"second": {"after_days": 10}},
        "Once": {"ages": "18+"},
    }
}


def table(header, *rows):
    return pd.DataFrame(rows, columns=header.split(","))


SUPPLY = table(
    "date,vaccine,doses",
    ("2027-01-25", "Adult", 3000),
    ("2027-01-25", "Any", 4000),
    ("2027-01-25", "Once", 1500),
    ("2027-03-08", "Any", 9000),
)


def scenario_of(population=PEOPLE, **keys):
    arguments = {"population": population, "utility": SCORES, "N": "all"}
    return build_scenario(from_arguments(arguments | keys))


def by_product(doses):
    return np.bincount(doses.product, doses.count, 3)


def noted(scenario, words):
    return any(words in note for note in scenario.notes)


@pytest.mark.parametrize(
    ("doses", "keys", "dosed"),
    [
        (8000, {}, [3600, 4400]),  # by years, since all could have had it
        (8000, {"uptake": 0.5}, [3600, 4400]),
        (8000, {"uptake": ADULTS_ONLY}, [0, 8000]),
        (8000, {"uptake": ADULTS_ONLY | {"0-17": 0.5}}, [2000, 6000]),  # 10,000 to 30,000 willing
        (8000, {"vaccines": {"products": {"X": {"ages": "18+"}}}}, [0, 8000]),
        (33_000, {"uptake": ADULTS_ONLY}, [3000, 30_000]),  # the adults cannot hold them
    ],
)
def test_a_band_is_split_among_those_who_could_have_had_the_dose(doses, keys, dosed):
    scenario = scenario_of(given=table("age,first doses", ("Under 40", doses)), **keys)
    np.testing.assert_allclose(scenario.dosed, [[*dosed, 0, 0]], atol=1e-9)


def test_only_the_part_of_a_group_within_the_band_can_hold_its_doses():
    given = table("age,doses", ("0-44", 3640))
    scenario = scenario_of(given=given, uptake=ADULTS_ONLY)
    np.testing.assert_allclose(scenario.dosed, [[0, 3000, 640, 0]])  # a fifth of 40-64


def test_each_product_of_a_band_goes_to_its_own_ages_and_second_doses_follow():
    given = table(
        "date,vaccine,age,first,second",
        ("2027-02-01", "Adult", "0-39", 1000, 0),
        ("2027-02-01", "Any", "0-39", 2000, 0),
        ("2027-02-20", "Adult", "0-39", 0, 400),
    )
    history = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given).history
    cells = zip(history.owed.product, history.owed.group, history.owed.count, strict=True)
    assert {(product, group): count for product, group, count in cells} == pytest.approx(
        {(0, 1): 600, (1, 0): 900, (1, 1): 1100}
    )


def test_a_band_is_split_region_by_region():
    people = table(
        "district,age,people",
        *(("N", age, people) for age, people in PEOPLE.items()),
        *(("S", age, people / 10) for age, people in PEOPLE.items()),
    )
    given = table("district,age,doses", ("N", "0-39", 5000), ("S", "0-39", 3500))
    scenario = scenario_of({"file": people, "by": "district"}, given=given, uptake=ADULTS_ONLY)
    np.testing.assert_allclose(scenario.dosed[:, :2], [[0, 5000], [500, 3000]], atol=1e-9)


def test_without_a_table_first_doses_follow_the_courses_delivered():
    given = table("date,age,doses", ("2027-02-01", "65+", 2500), ("2027-02-01", "0-17", 100))
    scenario = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given)
    # 1,500, 2,000 and 1,500 courses had come, and children can have only one product.
    np.testing.assert_allclose(by_product(scenario.history.first), [750, 1100, 750])
    np.testing.assert_allclose(scenario.opening_stock, [2250, 2900, 750])
    assert noted(scenario, "in proportion to the courses delivered")


def test_without_a_table_second_doses_go_to_those_due_first():
    given = table(
        "date,age,first,second", ("2027-02-01", "65+", 2500, 0), ("2027-02-12", "65+", 0, 1100)
    )
    history = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given).history
    np.testing.assert_allclose(by_product(history.second), [100, 1000, 0])
    np.testing.assert_allclose(by_product(history.owed), [650, 0, 0])


@pytest.mark.parametrize("dates", [{}, {"date": "2027-01-02"}], ids=["no dates", "no deliveries"])
def test_with_nothing_to_go_by_doses_are_of_the_first_product_open_to_their_group(dates):
    given = table("age,doses", ("65+", 500), ("0-17", 100)).assign(**dates)
    history = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given).history
    np.testing.assert_allclose(by_product(history.first), [500, 100, 0])


BY_AGE = table(
    "date,age,doses",
    ("2027-02-01", "0-17", 500),
    ("2027-02-01", "65+", 1500),
    ("2027-02-02", "40-64", 1000),
)


def test_the_table_by_product_shares_each_dates_doses_and_sets_the_stock():
    products = table(
        "date,vaccine,doses",
        ("2027-02-01", "Adult", 1200),
        ("2027-02-01", "Any", 800),
        ("2027-02-02", "Once", 1050),
        ("2027-02-03", "Any", 77),  # after the record by age
    )
    scenario = scenario_of(
        vaccines=PRODUCTS, supply=SUPPLY, given=BY_AGE, given_by_vaccine=products
    )
    first = scenario.history.first
    cells = zip(first.day, first.product, first.group, first.count, strict=True)
    assert {(day, product, group): count for day, product, group, count in cells} == pytest.approx(
        {(-2, 0, 3): 1200, (-2, 1, 0): 500, (-2, 1, 3): 300, (-1, 2, 2): 1000}, abs=1e-3
    )
    assert scenario.opening_stock == (1800, 3200, 450)
    assert noted(scenario, "3,000 and 3,050 first doses")


def test_a_table_by_product_that_stops_early_draws_an_alert():
    products = table("date,vaccine,doses", ("2027-02-01", "Any", 2000))
    scenario = scenario_of(
        vaccines=PRODUCTS, supply=SUPPLY, given=BY_AGE, given_by_vaccine=products
    )
    (alert,) = at_level(scenario.notes, Level.ALERT)
    assert alert.endswith(
        "So the stock may be 1,000 too high. The table by product stops on 2027-02-01: bring it "
        "up to 2027-02-02."
    )


def test_regions_that_get_packs_mid_campaign_are_said_to_start_empty():
    people = table("district,age,people", *((d, *row) for d in "NS" for row in PEOPLE.items()))
    keys = {"given": BY_AGE, "vaccines": {"products": {"X": {"pack": 10}}}, "V": 50_000}
    assert noted(scenario_of({"file": people, "by": "district"}, **keys), "starts with none")
    assert not noted(scenario_of(**keys), "starts with none")


@pytest.mark.parametrize("weekly", ["given", "given_by_vaccine"])
@pytest.mark.parametrize("dated_by", [0, 6], ids=["first day", "last day"])
def test_a_weekly_table_is_matched_with_a_daily_one(weekly, dated_by):
    days = pd.date_range("2027-02-01", periods=21)
    daily = pd.DataFrame({"date": days, "age": "65+", "vaccine": ["Any"] * 14 + ["Adult"] * 7})
    by_week = daily[dated_by::7].assign(doses=700)
    frames = {"given": daily.assign(doses=100), "given_by_vaccine": daily.assign(doses=100)}
    frames[weekly] = by_week
    given = {"file": frames["given"].drop(columns="vaccine"), "until": "2027-02-21"}
    products = frames["given_by_vaccine"].drop(columns="age")
    scenario = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given, given_by_vaccine=products)
    np.testing.assert_allclose(by_product(scenario.history.first), [700, 1400, 0], atol=1e-3)


def test_a_table_by_product_without_dates_is_met_in_total():
    products = table("vaccine,doses", ("Adult", 1200), ("Any", 1500), ("Once", 300))
    scenario = scenario_of(
        vaccines=PRODUCTS, supply=SUPPLY, given=BY_AGE, given_by_vaccine=products
    )
    np.testing.assert_allclose(by_product(scenario.history.first), [1200, 1500, 300], atol=1e-3)
    assert not noted(scenario, "differ")


def test_no_product_goes_to_a_group_that_it_is_closed_to_while_another_will_do():
    products = table("date,vaccine,doses", ("2027-02-01", "Adult", 2000))
    first = scenario_of(
        vaccines=PRODUCTS, supply=SUPPLY, given=BY_AGE, given_by_vaccine=products
    ).history.first
    assert first.product[first.group == 0].tolist() == [1]
    assert first.count.sum() == pytest.approx(3000)


@pytest.mark.parametrize("seed", range(8))
def test_sharing_keeps_every_rows_doses_and_no_second_dose_is_of_a_one_dose_product(seed):
    random = np.random.default_rng(seed)
    dates = pd.date_range("2027-01-20", periods=12, freq="3D")
    given = table("date,age", *((date, age) for date in dates for age in PEOPLE))
    given = given.assign(first=random.integers(0, 300, 48), second=random.integers(0, 200, 48))
    products = table("date,vaccine", *((d, p) for d in dates[::2] for p in PRODUCTS["products"]))
    products = products.assign(first=random.integers(0, 900, 18), second=random.integers(0, 90, 18))
    keys = {"given_by_vaccine": {"file": products, "cumulative": False}} if seed % 2 else {}
    given_keys = {"file": given, "cumulative": False}
    history = scenario_of(vaccines=PRODUCTS, supply=SUPPLY, given=given_keys, **keys).history
    for doses, column in (history.first, "first"), (history.second, "second"):
        by_row = np.zeros((12, 4))
        np.add.at(by_row, ((doses.day + 34) // 3, doses.group), doses.count)
        np.testing.assert_allclose(by_row.ravel(), given[column], atol=1e-6)
    both = Doses.joined(history.first, history.second)
    assert set(both.product[both.group == 0]) == {1}


def test_doses_at_ages_that_the_population_lacks_still_leave_the_stock():
    adults = {age: people for age, people in PEOPLE.items() if age != "0-17"}
    scores = {name: {age: row[age] for age in adults} for name, row in SCORES.items()}
    supply = table("date,doses", ("2027-01-25", 4000), ("2027-03-01", 100))
    scenario = scenario_of(adults, utility=scores, supply=supply, given=BY_AGE)
    assert scenario.dosed.sum() == 2500
    assert scenario.opening_stock == (1000,)
    assert noted(scenario, "500 doses for 0-17, whom the population lacks")


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"vaccines": PRODUCTS}, "Add given.file"), ({"given": BY_AGE}, "vaccines=covid19_2021")],
)
def test_a_table_by_product_needs_a_record_and_products(keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        scenario_of(given_by_vaccine=table("vaccine,doses", ("Any", 5)), **keys)


def test_a_product_given_outside_its_ages_goes_to_those_who_could_have_had_another():
    products = {"products": {"Teen": {"ages": "12+"}, "Adult": {"ages": "18+"}}}
    supply = table("date,vaccine,doses", ("2027-03-01", "Teen", 10))
    given = table("date,vaccine,age,doses", ("2027-02-01", "Adult", "0-17", 90))
    scenario = scenario_of(vaccines=products, supply=supply, given=given)
    np.testing.assert_allclose(scenario.dosed, [[0, 90, 0, 0, 0]])


def test_a_guess_of_over_twice_the_people_is_a_question_and_a_layout_is_an_answer():
    given = table("age,doses", ("65+", 150_000), ("40-64", 60_000))
    with pytest.raises(envyvax.InputError, match=r"210,000 first doses for 100,000 people"):
        scenario_of(given=given)
    layout = {"columns": {"group": "age", "first": "doses"}}
    assert noted(scenario_of(given={"file": given, "layout": layout}), "disagree")


FILES = Path(__file__).parents[1] / "data/inputs/records"


def test_the_small_published_tables_come_out_as_their_rules_say():
    world = {"population": FILES / "people.csv", "utility": FILES / "scores.csv"}
    under_40 = scenario_of(**world, given=FILES / "15_under_40.csv", uptake=ADULTS_ONLY)
    np.testing.assert_allclose(under_40.dosed, [[0, 8000, 9000, 15_000]])

    world |= {"vaccines": "covid19_2021", "supply": FILES / "10_deliveries.csv"}
    world |= {"given": FILES / "10_no_product.csv"}
    by_courses = scenario_of(**world).opening_stock  # 2,000 and 1,500 courses had come
    assert by_courses == pytest.approx([4000 - 5000 * 4 / 7, 0, 3000 - 5000 * 3 / 7, 0])
    by_table = scenario_of(**world, given_by_vaccine=FILES / "11_no_age.csv").opening_stock
    assert by_table == (1000, 0, 1000, 0)


CHECKS = Path(__file__).parents[1] / "data" / "inputs" / "checks"
ALL_DOSES = {
    "vaccines": "covid19_2021",
    "given": CHECKS / "all_doses_given.csv",
    "supply": CHECKS / "all_doses_supply.csv",
}


def by_vaccine(*doses, **columns):
    rows = zip(["2027-01-04", "2027-01-25"], ["Pfizer"] * 2, doses, strict=True)
    layout = {"columns": {"date": "date", "vaccine": "vaccine", **columns}} if columns else None
    return {"file": table("date,vaccine,n", *rows), "layout": layout}


@pytest.mark.parametrize(
    ("by_product", "stock"),
    [
        (CHECKS / "all_doses_by_vaccine.csv", 1500),
        (by_vaccine(1000, 1500, count="n"), 1500),
        (by_vaccine(1000, 500), 1500),  # first doses alone, so the record's second doses count
        (by_vaccine(1000, 1000, all="n"), 2000),
        (by_vaccine(1000, 1000, first="n"), 1000),
    ],
)
def test_a_table_by_product_may_hold_all_doses(by_product, stock):
    assert scenario_of(**ALL_DOSES, given_by_vaccine=by_product).opening_stock[0] == stock


def test_a_table_by_product_that_fits_neither_reading_asks():
    with pytest.raises(envyvax.InputError, match=r"(?s)2,000 doses.*1,500 first.*choose: 1 .*all"):
        scenario_of(**ALL_DOSES, given_by_vaccine=by_vaccine(1000, 1000))


def test_a_stored_run_whose_table_by_product_fits_neither_reading_still_opens():
    config = from_arguments(ALL_DOSES | {"given_by_vaccine": by_vaccine(1000, 1000)})
    assert build_scenario(revised(config, rules_version=2)).opening_stock[0] == 1000


def test_a_table_by_product_is_described_by_what_the_run_uses():
    rows = [("2027-01-04", "Pfizer", 1000), ("2027-01-25", "Pfizer", 1500)]
    by_product = table("date,vaccine,n", *rows, ("2027-03-01", "Pfizer", 900))
    inputs = scenario_of(**ALL_DOSES, given_by_vaccine=by_product).inputs
    (content,) = (each.content for each in inputs if each.key == "given_by_vaccine")
    assert content == "2,500 doses of Pfizer, 2027-01-04 to 2027-01-25"


def test_a_weekly_record_ends_on_its_weeks_last_day():
    tables = {"given": CHECKS / "weeks_given.csv", "supply": CHECKS / "weeks_supply.csv"}
    scenario = scenario_of(**tables)
    assert (str(scenario.supply.start), scenario.opening_stock) == ("2027-01-18", (200,))
    assert envyvax.simulate("PRT", N=100_000, **tables).schedule["doses"].sum() == 1000


@pytest.mark.parametrize(
    ("title", "dates", "until", "start"),
    [
        ("week beginning", ["2027-01-04", "2027-01-11"], None, "2027-01-18"),
        ("week ending", ["2027-01-10", "2027-01-17"], None, "2027-01-18"),
        ("start date", ["2027-01-04", "2027-01-05"], None, "2027-01-06"),
        ("month", ["2027-01", "2027-02"], None, "2027-03-01"),
        ("week", ["2027-W01", "2027-W02"], "2027-01-13", "2027-01-18"),
        ("week", ["2027-W01", "2027-W02"], "2027-01-20", "2027-01-21"),
    ],
)
def test_the_plan_starts_after_all_the_days_of_the_last_row(title, dates, until, start):
    record = table(f"{title},age,first doses", *((date, "65+", 70) for date in dates))
    scenario = scenario_of(given={"file": record, "until": until}, V=100)
    assert str(scenario.supply.start) == start


@pytest.mark.parametrize("key", ["given", "population"])
def test_labels_that_fit_no_group_show_a_layout(key):
    rows = table("group,n", ("0-39", 900), ("40+", 700), ("Nurses", 30))
    with pytest.raises(envyvax.InputError, match=r'group: {Nurses: "\?"}}  # <- choose: 0-17, 18'):
        scenario_of(**{key: rows})


@pytest.mark.parametrize("cumulative", [False, True])
def test_observed_counts_are_described_by_what_the_fit_uses(cumulative):
    deaths = np.full(10, 70)
    dates = pd.date_range("2027-01-03", periods=10, freq="7D")
    file = pd.DataFrame({"week ending": dates, "deaths": deaths.cumsum() if cumulative else deaths})
    keys = {"file": file, "cumulative": cumulative, "since": "2027-01-11", "until": "2027-02-22"}
    scenario = build_scenario(from_arguments({"epidemic": "covid19", "observed": keys}))
    (content,) = (each.content for each in scenario.inputs)
    assert content.startswith("420 deaths in weekly")
    assert content.endswith("2027-01-17 to 2027-02-21; 280 in the 4 fitted weeks")
