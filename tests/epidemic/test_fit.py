"""observed.*: an epidemic whose values are known is reported, and then fitted."""

import datetime
import functools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

import envyvax
from envyvax.basics.notes import Level, at_level
from envyvax.config.arguments import from_arguments
from envyvax.epidemic import scatter
from envyvax.epidemic.observed import implied_reports
from envyvax.inputs.presets import load_preset
from envyvax.results.run import run_campaign
from envyvax.scenario.build import build_scenario
from tests.command import checked

pytestmark = pytest.mark.filterwarnings("ignore::envyvax.InputWarning")

UNTIL = datetime.date(2027, 2, 28)  # a Sunday
BEGAN = UNTIL - datetime.timedelta(150)
PEOPLE = {f"{age}-{age + 4}": 3e6 for age in range(0, 80, 5)} | {"80+": 3e6}
DOSES_SO_FAR = pd.DataFrame(
    {"date": date, "age": age, "doses": 60_000}
    for date in pd.date_range(end=UNTIL, periods=70)
    for age in ("25-64", "65+")
)
WORLD = {"population": PEOPLE, "N": "all", "vaccines": "two_dose", "given": DOSES_SO_FAR}
WORLD["V"] = {"2027-03-01": 4e6, "2027-03-22": 2e6}
SEEDS = {1.1: 5e-3, 1.3: 4e-4, 1.6: 8e-6}  # for each R0, so that thousands die in a week


def ago(days):
    return UNTIL - datetime.timedelta(days)


@functools.cache
def true_reports(r0=1.3, outcome="deaths", lag=14, lockdown=None):
    """The expected reports on each day, from an epidemic that began long before the fit."""
    epidemic = {"R0": r0, "start": BEGAN, "seed_exposed": 0, "seed_infectious": SEEDS[r0]}
    epidemic["contact_level"] = lockdown and {ago(35): lockdown}
    days = envyvax.simulate(epidemic=epidemic, **WORLD).epidemic
    dates = [date + datetime.timedelta(lag) for date in days["date"]]
    return pd.Series(np.diff(days[f"{outcome}_no_vaccine"], prepend=0), dates)[:UNTIL]


def drawn(expected, seed=0):
    return pd.Series(np.random.default_rng(seed).poisson(expected), expected.index)


@pytest.fixture(scope="module")
def daily():
    return drawn(true_reports())


def table(counts, name="deaths"):
    return pd.DataFrame({"date": [str(date) for date in counts.index], name: counts.to_numpy()})


def fitted(counts, epidemic="covid19", world=WORLD, cumulative=False, **keys):
    """The scenario that starts from these counts by date."""
    file = table(counts, keys.get("outcome", "deaths"))
    observed = {"file": file, "cumulative": cumulative, **keys}
    return build_scenario(from_arguments(world | {"epidemic": epidemic, "observed": observed}))


@pytest.fixture(scope="module")
def usual(daily):
    return fitted(daily)


def said(scenario, words, level=None):
    notes = scenario.notes if level is None else at_level(scenario.notes, level)
    return any(words in text for text in notes)


def deaths_of_the_immune(scenario):
    fatality = np.repeat([*load_preset("epidemic", "covid19")["fatality"].values()], 2)[:-1]
    return scenario.population.total * np.mean(fatality * [*scenario.fit.keys["immune"].values()])


@pytest.mark.parametrize("r0", SEEDS)
def test_r0_comes_back_from_poisson_counts_with_doses_under_way(r0):
    for seed in range(3):
        scenario = fitted(drawn(true_reports(r0), seed))
        assert scenario.fit.reproduction_number == pytest.approx(r0, abs=0.05)
        assert not at_level(scenario.notes, Level.ALERT)


def test_r0_comes_back_from_a_share_of_admissions():
    counts = drawn(0.4 * true_reports(outcome="admissions", lag=3))
    fit = fitted(counts, outcome="admissions", share=0.4, weeks=5).fit
    assert fit.reproduction_number == pytest.approx(1.3, abs=0.05)
    assert fit.start == ago(35 + 3 + 14)
    ratios = load_preset("epidemic", "covid19")["admissions"].values()
    admitted = 3e6 * np.dot([*fit.keys["immune"].values()], [*ratios])
    assert 0.4 * admitted == pytest.approx(counts[: ago(49)].sum(), rel=1e-5)
    assert fit.assumptions[0].startswith("40% of admissions are reported, 3 days after")


def test_a_change_of_contacts_acts_in_the_fit_and_a_fit_that_lacks_it_is_poor():
    counts = true_reports(1.6, lockdown=0.3).round()
    told = fitted(counts, {"contact_level": {ago(35): 0.3}})
    assert told.fit.reproduction_number == pytest.approx(1.6, abs=0.05)
    assert not told.fit.is_poor
    untold = fitted(counts)
    assert untold.fit.is_poor
    worst = np.abs(untold.fit.observed - untold.fit.modelled).argmax()
    week = f"the week to {untold.fit.week_ends[worst]} had {untold.fit.observed[worst]:,.0f} deaths"
    assert said(untold, f"The fit is poor: {week}", Level.ALERT)


def test_the_fit_sets_the_keys_as_the_manual_says(daily, usual):
    fit, disease = usual.fit, usual.mixing.disease
    assert fit.week_ends == (ago(21), ago(14), ago(7), UNTIL)
    assert fit.observed.tolist() == daily[-28:].to_numpy().reshape(4, 7).sum(axis=1).tolist()
    assert (disease.start, disease.horizon) == (ago(56), 365 + 56)
    assert deaths_of_the_immune(usual) == pytest.approx(daily[: ago(42)].sum(), rel=1e-5)
    tables = pd.DataFrame(fit.keys)
    assert list(tables.index) == list(PEOPLE)
    np.testing.assert_allclose(tables["seed_exposed"] / tables["seed_infectious"], 3 / 5, rtol=1e-5)
    assert fit.seeds == pytest.approx((tables["seed_exposed"] + tables["seed_infectious"]).mean())
    assert fit.immune == pytest.approx(tables["immune"].mean())


@pytest.mark.parametrize("cumulative", [False, True])
def test_since_drops_the_earlier_counts(daily, cumulative):
    scenario = fitted(daily.cumsum() if cumulative else daily, cumulative=cumulative, since=ago(60))
    assert scenario.fit.keys == fitted(daily[ago(60) :]).fit.keys
    assert deaths_of_the_immune(scenario) == pytest.approx(daily[ago(60) : ago(42)].sum(), 1e-5)
    assert not said(scenario, "mid-epidemic")


def test_since_may_leave_nobody_immune_or_drop_nothing(daily, usual):
    assert fitted(daily.cumsum(), cumulative=True, since=ago(27)).fit.immune == 0
    assert fitted(daily, since="2020-01-01").fit.keys == usual.fit.keys
    assert not said(usual, "Immunity is counted")


def test_seeds_by_age_are_shares_of_their_own_bands():
    seeds = {"seed_exposed": {"0-19": 0.4, "20+": 0}, "seed_infectious": {"0-79": 0, "80+": 0.1}}
    immune = {"0-19": 0.5, "20+": 0.9}
    keys = {"population": PEOPLE, "N": "all"}
    day_0 = envyvax.simulate(epidemic=seeds | {"immune": immune}, **keys).epidemic.loc[0]
    assert [day_0["exposed"], day_0["infectious"]] == pytest.approx([0.4 * 12e6, 0.1 * 3e6])
    with pytest.raises(envyvax.InputError, match=r"0.4 of those aged 0. Give at most 0.6"):
        envyvax.simulate(epidemic=seeds | {"immune": 0.7}, **keys)


def likelihood(fit, expected):
    return poisson.logpmf(fit.observed, expected).sum()


def test_the_ordinary_keys_give_the_fitted_curve_and_none_nearby_is_likelier(usual):
    def weekly(**changes):
        keys = dict(usual.fit.keys, horizon_days=42)
        for key, factor in changes.items():
            keys[key] = factor * keys[key] if key == "R0" else dict(factor * pd.Series(keys[key]))
        return np.diff(envyvax.simulate(epidemic=keys, **WORLD).epidemic["deaths"][14::7])

    np.testing.assert_allclose(weekly(), usual.fit.modelled, rtol=1e-9)
    best = likelihood(usual.fit, usual.fit.modelled)
    for factor in (0.9995, 1.0005):
        assert likelihood(usual.fit, weekly(R0=factor)) < best
        assert likelihood(usual.fit, weekly(seed_exposed=factor, seed_infectious=factor)) < best


def test_without_scatter_the_interval_ends_where_chi_squared_says(daily, monkeypatch):
    monkeypatch.setattr(scatter, "scatter_of", lambda counts: scatter.NO_SCATTER)
    fit = fitted(daily).fit
    best = likelihood(fit, fit.modelled)
    dispersion = max(likelihood(fit, fit.observed) - best, 1)  # the deviance over two spare weeks
    for end in fit.interval:
        held = fitted(daily, {"R0": end}, fit=["seeds", "immune"]).fit
        assert best - likelihood(fit, held.modelled) == pytest.approx(1.92 * dispersion, rel=0.05)


@pytest.mark.parametrize(
    ("names", "own"),
    [
        (["seeds", "immune"], {"R0": 1.3}),
        (["R0", "seeds"], {"immune": 0.2}),
        (["R0"], {"seed_exposed": 3e-4, "seed_infectious": 3e-4}),
        (["immune"], {"R0": 1.3, "seed_exposed": 3e-4}),
    ],
)
def test_what_is_not_to_be_fitted_stays(daily, names, own):
    scenario = fitted(daily, own, fit=names)
    disease = scenario.mixing.disease
    values = vars(disease) | {"R0": disease.reproduction_number}
    assert {key: values[key] for key in own} == own
    assert not own.keys() & scenario.fit.keys.keys()
    assert (scenario.fit.interval is None) == ("R0" not in names)
    if "seeds" in names:
        assert scenario.fit.modelled.sum() == pytest.approx(scenario.fit.observed.sum(), rel=0.01)


def weekends_on_monday(counts):
    """Saturday's and Sunday's events are reported on the Monday, and those rows are absent."""
    total = counts.cumsum()[[date.weekday() < 5 for date in counts.index]]
    return total.diff().fillna(0).astype(int)


def test_running_totals_weekly_counts_and_a_weekly_rhythm_give_the_same_fit(daily, usual):
    sundays = daily.cumsum()[::-7][::-1]
    weekly = sundays.diff().fillna(sundays.iloc[0]).astype(int)
    all_on_sunday = weekly.reindex(daily.index, fill_value=0)
    holes = daily.cumsum().drop([ago(3), ago(4), ago(17)])
    for counts, cumulative in [
        (daily.cumsum(), True),
        (sundays, True),
        (weekly, False),
        (all_on_sunday, False),
        (holes, True),
    ]:
        assert fitted(counts, cumulative=cumulative).fit.keys == usual.fit.keys


def test_weekends_without_rows_end_the_fit_on_a_friday(daily):
    scenario = fitted(weekends_on_monday(daily))
    assert scenario.fit.keys == fitted(daily, until=ago(2)).fit.keys
    assert said(scenario, "skips the same days every week")


def test_only_weeks_that_end_by_until_count(daily):
    sundays = daily.cumsum()[::-7][::-1]
    scenario = fitted(sundays, cumulative=True, until=ago(3))
    assert scenario.fit.keys == fitted(daily[: ago(7)]).fit.keys
    assert said(scenario, f"The fit ends on {ago(7)}")


def test_a_week_that_reaches_into_the_plan_is_said_to_be_left_out(daily):
    totals = daily.cumsum()[: ago(6)][::-7][::-1]
    totals[ago(-1)] = totals.iloc[-1] + 500
    assert said(fitted(totals, cumulative=True), f"The fit ends on {ago(6)}. The next count")


def test_a_gap_before_the_fitted_weeks_is_noted(daily, usual):
    with_gap = pd.concat([daily[: ago(75)], daily[ago(50) :]])
    assert said(fitted(with_gap), f"no counts from {ago(75)} to {ago(50)}")
    assert not said(usual, "no counts from")


def test_counts_from_the_plan_s_first_day_on_are_not_used(daily, usual):
    later = pd.Series([9999, -20_000], [ago(-1), ago(-2)])
    assert fitted(pd.concat([daily, later])).fit.keys == usual.fit.keys


def test_a_total_that_is_missing_at_a_week_s_end_is_bridged(daily, usual):
    scenario = fitted(daily.cumsum().drop(ago(7)), cumulative=True)
    moved = (daily[ago(6)] - daily[ago(7)]) / 2
    np.testing.assert_allclose(scenario.fit.observed - usual.fit.observed, [0, 0, moved, -moved])
    assert said(scenario, f"no count for {ago(7)}, where a fitted week ends")


@pytest.mark.parametrize("cumulative", [True, False])
def test_a_downward_correction_comes_off_the_days_before(daily, usual, cumulative):
    counts = daily.copy()
    counts[ago(6)] = -30
    scenario = fitted(counts.cumsum() if cumulative else counts, cumulative=cumulative)
    lower_by = usual.fit.observed - scenario.fit.observed
    assert lower_by.tolist() == [0, 0, 30, daily[ago(6)]]
    assert said(scenario, f"falls by 30 on {ago(6)}")


def test_few_events_are_fitted_with_an_alert_and_days_with_none_may_be_left_out():
    counts = drawn(0.002 * true_reports())
    scenario = fitted(counts, share=0.002)
    assert (counts[-28:] == 0).any()
    low, high = scenario.fit.interval
    assert low < 1.3 < high
    doubt = f"{counts[-28:].sum()} deaths, R0 could be anything from {low:.2f} to {high:.2f}"
    assert said(scenario, doubt, Level.ALERT)
    assert said(fitted(counts, share=0.002, fit="seeds"), "so it is rough", Level.ALERT)
    counts[UNTIL] = max(counts[UNTIL], 1)
    sparse = fitted(counts[counts > 0], share=0.002)
    assert sparse.fit.keys == fitted(counts, share=0.002).fit.keys
    assert said(sparse, "Each is taken as 0")


@pytest.mark.parametrize("week", [1, 2, 3])
def test_a_week_of_zeros_is_a_poor_fit_and_no_failure(daily, week):
    counts = daily.copy()
    counts[ago(7 * week + 6) : ago(7 * week)] = 0
    scenario = fitted(counts)
    assert said(scenario, "The fit is poor", Level.ALERT)
    assert not said(scenario, "The last week")


def test_a_poor_fit_is_judged_week_by_week_and_a_vague_one_by_its_interval():
    def weekly(*counts):
        dates = [ago(7 * back) for back in reversed(range(len(counts)))]
        return fitted(pd.Series(counts, dates), weeks=len(counts))

    assert weekly(122, 217, 2879).fit.is_poor
    assert not weekly(4279, 3626, 3407, 3423).fit.is_poor  # beyond chance, but near
    assert said(weekly(65, 55), "The fit says little", Level.ALERT)


def test_a_file_that_ends_early_is_fitted_to_its_end_and_says_so(daily):
    scenario = fitted(daily[: ago(30)])
    assert scenario.fit.until == ago(30)
    assert said(scenario, "runs on unchecked for 30 days", Level.ALERT)


def test_a_file_that_begins_mid_epidemic_says_so_unless_its_total_holds_the_past(daily, usual):
    assert not said(usual, "mid-epidemic")
    assert said(fitted(daily[-50:]), "seems to begin mid-epidemic")
    total = fitted(daily.cumsum()[-50:], cumulative=True)
    assert total.fit.keys == usual.fit.keys
    assert not said(total, "mid-epidemic")
    short = fitted(daily.cumsum()[-36:], cumulative=True)
    first_week = daily[ago(34) : ago(28)].sum()
    assert deaths_of_the_immune(short) == pytest.approx(daily[: ago(35)].sum() - first_week, 1e-5)
    assert said(short, "carried back")


@pytest.mark.parametrize(
    ("change", "keys", "message"),
    [
        (lambda c: 0 * c, {}, "has 0 deaths in the 28 days to 2027-02-28, and a fit needs 20"),
        (lambda c: c.mask(c.index < ago(6), 0), {}, "fall in one week"),
        (lambda c: c.drop(ago(10)), {}, "no count for 2027-02-18. Add each"),
        (lambda c: c[::-7][::-1].drop(ago(14)), {}, "between 2027-02-07 and 2027-02-21"),
        (lambda c: c[-22:], {}, "has 3 whole weeks up to 2027-02-28.*observed.weeks=3"),
        (lambda c: c[:-5], {"until": UNTIL}, "ends on 2027-02-23, before observed.until"),
        (lambda c: c, {"until": "2020-01-01"}, "too late for observed.until=2020-01-01"),
        (lambda c: c, {"share": 0.001}, "in the 28 days.*over 90% of these 51,000,000 people"),
        (lambda c: c.mask(c.index == BEGAN + datetime.timedelta(20), 10**6), {}, "before the fit"),
        (lambda c: c, {"since": ago(26)}, "since=2027-02-02 leaves 3 whole weeks.*weeks=3"),
        (lambda c: c, {"since": ago(-9)}, "leaves 0 whole weeks"),
        (lambda c: c, {"weeks": 1}, "shows no trend"),
        (lambda c: c, {"fit": ["r0"]}, "one or more of R0, seeds and immune"),
        (lambda c: c, {"epidemic": None}, "is for an epidemic"),
        (lambda c: c, {"epidemic": {"contact_level": {3: 0.5}}}, "moves day 0. Give dates"),
        (lambda c: c, {"epidemic": {"horizon_days": 3600}}, "Give 1 to 3,594"),
        (lambda c: c, {"epidemic": "influenza_1918", "outcome": "admissions"}, "not count them"),
        (lambda c: c, {"epidemic": {"R0": 1.5}}, r'keep it with "observed.fit=\[seeds,immune\]"'),
        (lambda c: c, {"epidemic": {"seed_exposed": 0.1}}, r"observed.fit=\[R0,immune\]"),
        (lambda c: c, {"epidemic": {"immune": 0.1}, "fit": "immune"}, "out, or observed.file"),
        (lambda c: c, {"epidemic": {"start": BEGAN}}, "sets epidemic.start"),
        (lambda c: c, {"epidemic": {"R0": 0.01}, "share": 0.1, "fit": "seeds"}, "No epidemic fits"),
    ],
)
def test_what_cannot_be_fitted_is_refused(daily, change, keys, message):
    with pytest.raises(envyvax.InputError, match=message):
        fitted(change(daily), **keys)


def test_a_supply_without_dates_starts_after_the_observations_of_the_whole_population(daily):
    scenario = fitted(daily, world={"population": PEOPLE})
    assert scenario.supply.start == ago(-1)
    assert scenario.population.total == 51e6
    assert not said(scenario, "give N=all")
    smaller = fitted(daily, world={"population": PEOPLE, "N": 17e6})
    assert deaths_of_the_immune(smaller) == pytest.approx(daily[: ago(42)].sum(), rel=1e-5)
    assert said(smaller, "N=17,000,000 people")


def test_a_scored_plan_s_doses_act_in_the_fit_and_another_plan_s_are_noted(daily, usual):
    record = {"name": "from_file", "file": DOSES_SO_FAR}
    world = {"population": PEOPLE, "N": "all", "vaccines": "two_dose"}
    scored = fitted(daily, world=world | {"strategy": record}, until=UNTIL)
    assert scored.fit.keys == usual.fit.keys
    planned = fitted(daily, world=world | {"V": {ago(69): 1e6}}, until=UNTIL)
    assert planned.fit.reproduction_number < usual.fit.reproduction_number
    assert said(planned, "the fit leaves its doses out")


def test_compare_and_optimal_start_from_the_fit(daily, usual):
    strategies = ["oldest_first", {"name": "optimal", "goals": "deaths"}]
    observed = {"file": table(daily), "cumulative": False}
    short = {"horizon_days": 60}
    from_fit = envyvax.compare(strategies, epidemic=short, observed=observed, **WORLD)
    by_hand = usual.fit.keys | {"horizon_days": 56 + 60}
    unfitted = envyvax.compare(strategies, epidemic=by_hand, **WORLD)
    assert from_fit[unfitted.columns].equals(unfitted)


def test_a_run_records_the_fitted_keys_and_repeats_from_them(daily, usual, tmp_path):
    observed = {"file": table(daily), "cumulative": False}
    keys = {"epidemic": "covid19", "observed": observed, "figures": False, "compare": []}
    campaign = envyvax.simulate(**WORLD, **keys)
    for key, value in usual.fit.keys.items():
        assert campaign.about.parameters[f"epidemic.{key}"] == value
        assert campaign.about.config["epidemic"][key] == value
    curve = implied_reports(usual.fit, campaign.outbreak.vaccinated, usual.fit.week_ends)
    np.testing.assert_allclose(curve, usual.fit.modelled)

    stored = "--config-dir", campaign.save(tmp_path), "--config-name", "resolved_config"
    again = checked(*stored)
    assert again.scenario.fit.keys == usual.fit.keys
    assert run_campaign(again.scenario, again.work).metrics == campaign.metrics
    assert not said(again.scenario, "replaced by a new fit")

    longer = checked(*stored, "observed.weeks=6").scenario
    assert (longer.fit.start, longer.mixing.disease.horizon) == (ago(70), 365 + 70)
    assert said(longer, "replaced by a new fit")
    with pytest.raises(envyvax.InputError, match="R0 is fitted to observed"):
        checked(*stored, "epidemic.R0=2")
