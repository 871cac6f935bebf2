"""The studies of an epidemic under clinics' capacity, and from a fit to reported deaths."""

import datetime

import pytest
import yaml

from envyvax import InputError, simulate
from tests.command import checked

pytestmark = [
    pytest.mark.filterwarnings("ignore::envyvax.InputWarning"),
    pytest.mark.usefixtures("brief_search"),
]

QUICK = ("study.priorities=60+", "epidemic.horizon_days=60", "uptake=1", "figures=false")
UNTIL = datetime.date(2021, 2, 28)


def day(offset):
    return (UNTIL + datetime.timedelta(offset)).isoformat()


@pytest.fixture(scope="module")
def clinics(tmp_path_factory):
    """The old live in the hills, where there is little room, so their doses wait."""
    tables = {
        "population": "region,0-59,60+\nCity,800,20\nHills,30,150\n",
        "capacity": "region,doses\nCity,45\nHills,5\n",
        "supply": "date,doses\n2021-01-04,200\n",
    }
    folder = tmp_path_factory.mktemp("clinics")
    files = {key: folder / f"{key}.csv" for key in tables}
    for key, text in tables.items():
        files[key].write_text(text)
    return files


def overrides_of(files):
    return [*(f"{key}.file={file}" for key, file in files.items()), "population.by=region", *QUICK]


def under_capacity(files, strategy, **epidemic):
    return simulate(
        {"file": files["population"], "by": "region"},
        "epidemic",
        strategy,
        capacity={"file": files["capacity"]},
        supply=files["supply"],
        epidemic={"horizon_days": 60, **epidemic},
    )


def test_uncertainty_replays_the_doses_on_the_days_of_their_appointments(run_study, clinics):
    keys = "study=uncertainty", "study.vary.epidemic.R0=[2,3]", "study.draws=2"
    rows = run_study(*keys, *overrides_of(clinics), search=False).table()
    row = rows.query("strategy == 'oldest_first'").iloc[-1]
    campaign = under_capacity(clinics, "oldest_first", R0=row["epidemic.R0"])
    assert campaign.waits.longest > 14
    assert row["deaths_averted"] == pytest.approx(campaign.metrics["deaths_averted"])


def test_outcomes_scores_every_plan_and_the_curve_as_booked(run_study, clinics):
    keys = "study=outcomes", "study.R0=1.5", "study.points=3", *overrides_of(clinics)
    finished = run_study(*keys)
    results, curve = finished.table(), finished.table("trade_offs")
    for name in "nash", "oldest_first":
        averted = results.query(f"strategy == '{name}'")["deaths_averted"].item()
        assert averted == pytest.approx(under_capacity(clinics, name).metrics["deaths_averted"])
    best = results.query("goals == 'deaths'")
    assert best["deaths_averted"].item() == pytest.approx(curve["deaths_averted"][0])
    assert best["deaths_attained"].item() == pytest.approx(1)


def test_the_studies_take_a_count_a_calendar_and_losses(run_study, clinics, tmp_path):
    stock = tmp_path / "stock.csv"
    stock.write_text("date,region,doses\n2021-01-03,City,300\n2021-01-03,Hills,0\n")
    second = {"grace_days": 6, "dropout": 0.3, "after_days": 19}
    keys = [*overrides_of(clinics), f"stock.file={stock}", "ship_on=Tue", "reserve_days=7"]
    keys += ["vaccines=two_dose", "capacity.weekdays={Sat:0,Sun:0}"]
    keys += [f"++vaccines.products.Vaccine.second.{key}={value}" for key, value in second.items()]

    def averted(r0):
        campaign = simulate(
            {"file": clinics["population"], "by": "region"},
            "epidemic",
            "oldest_first",
            capacity={"file": clinics["capacity"], "weekdays": {"Sat": 0, "Sun": 0}},
            supply=clinics["supply"],
            stock=stock,
            ship_on="Tue",
            reserve_days=7,
            vaccines={"name": "two_dose", "products": {"Vaccine": {"second": second}}},
            epidemic={"horizon_days": 60, "R0": r0},
        )
        return campaign.metrics["deaths_averted"]

    vary = "study=uncertainty", "study.vary.epidemic.R0=[2,3]", "study.draws=2"
    row = run_study(*vary, *keys, search=False).table().query("strategy == 'oldest_first'").iloc[-1]
    assert row["deaths_averted"] == pytest.approx(averted(row["epidemic.R0"]))
    results = run_study(
        "study=outcomes", "study.R0=1.5", "study.points=3", *keys, save=False
    ).table()
    by_strategy = results.groupby("strategy")["deaths_averted"].max()
    assert by_strategy["optimal"] >= by_strategy["oldest_first"] == pytest.approx(averted(1.5))
    with pytest.raises(InputError, match="dropout sets the batches"):
        checked(*vary, *keys, "study.vary.vaccines.products.Vaccine.second.dropout=[0,0.5]")
    with pytest.raises(InputError, match=r"no stock\.file"):
        checked("study=frontier", f"stock.file={stock}")


def test_the_optimal_plans_follow_batches_that_depend_on_the_plan(run_study, tmp_path):
    tables = {
        "population": "age,people\n0-11,100\n12-17,300\n18-59,150\n60+,50\n",
        "supply": "date,vaccine,doses\n2021-01-04,Pfizer,400\n2021-01-04,Janssen,200\n",
    }
    overrides = ["study=uncertainty", "study.draws=2", "study.vary.epidemic.R0=[1.5,1.500001]"]
    for key, text in tables.items():
        (tmp_path / f"{key}.csv").write_text(text)
        overrides.append(f"{key}.file={tmp_path / key}.csv")
    overrides += ["vaccines=covid19_2021", "capacity.daily=60", *QUICK]
    overrides += ["strategy=optimal", "strategy.goals=infections"]
    assert checked(*overrides).scenario.batches_depend_on_plan
    averted = run_study(*overrides).table().groupby("strategy")["infections_averted"].mean()
    single = simulate(
        tmp_path / "population.csv",
        "epidemic",
        {"name": "optimal", "goals": "infections"},
        vaccines="covid19_2021",
        supply=tmp_path / "supply.csv",
        capacity={"daily": 60},
        epidemic={"horizon_days": 60},
    )
    assert averted["optimal"] == pytest.approx(single.metrics["infections_averted"], rel=1e-4)
    assert averted["hedged"] == pytest.approx(averted["optimal"], rel=0.05)
    assert averted["hedged"] > averted["oldest_first"]


@pytest.fixture(scope="module")
def deaths(tmp_path_factory):
    """Invented daily deaths, which grow by 2% a day and have a weekly rhythm."""
    file = tmp_path_factory.mktemp("observed") / "deaths.csv"
    rows = [f"{day(offset)},{round((30 + offset % 7) * 1.02**offset)}" for offset in range(-200, 1)]
    file.write_text("\n".join(["date,deaths", *rows]))
    return file


OTHER_CONTACTS = "deaths_averted_lower_contacts", "deaths_averted_higher_contacts"


def fitted_study(name, deaths, *more):
    supply = "N=1e7", "study.daily_share=0.05", "study.total_share=0.1"
    return f"study={name}", f"observed.file={deaths}", *supply, *QUICK, *more


def with_later_r0(deaths, r0, level=1):
    """A single run in which contacts, after the counts, make up for the change of R0."""
    keys = {"N": 1e7, "V": {day(1): 5e5, day(2): 5e5}, "observed": deaths}
    levels = {day(-30): level}

    def run():
        epidemic = {"horizon_days": 60, "contact_level": levels}
        return simulate("USA", "epidemic", "oldest_first", epidemic=epidemic, **keys)

    fitted = run().scenario.fit.reproduction_number
    levels[day(1)] = level * (r0 or fitted) / fitted
    return fitted, run().metrics


def test_uncertainty_starts_from_the_fit_and_draws_r0_for_after_it(run_study, deaths):
    more = "study.draws=2", f"epidemic.contact_level={{{day(-30)}:0.9}}", "strategy=random"
    finished = run_study(*fitted_study("uncertainty", deaths, *more), search=False)
    fitted, _ = with_later_r0(deaths, None, level=0.9)
    assert finished.parameters["epidemic.R0"] == fitted != 1.5
    notes = " ".join(finished.notes)
    ends = finished.table("sensitivity").query("key == 'epidemic.R0'").iloc[0][["low", "high"]]
    assert ends.tolist() == pytest.approx([0.75 * fitted, 1.25 * fitted])
    assert f"R0 stays at {fitted:g} up to {UNTIL}" in notes
    assert "not fitted again" not in notes  # no dose is given before the counts end

    only_r0 = fitted_study("uncertainty", deaths, *more, "study.vary.epidemic.R0=[2,3]")
    finished = run_study(*only_r0, search=False)
    rows = finished.table().query("strategy == 'oldest_first'")
    summary = finished.table("summary").set_index(["outcome", "strategy"])
    for name in OTHER_CONTACTS:
        median = summary.loc[("deaths", "oldest_first"), name.replace("deaths", "median")]
        assert median == pytest.approx(rows[name].mean())  # of two draws
    row = rows.iloc[0]
    _, metrics = with_later_r0(deaths, row["epidemic.R0"], level=0.9)
    for name in "deaths", "deaths_averted", *OTHER_CONTACTS:
        assert row[name] == pytest.approx(metrics[name], rel=1e-4)


def test_a_key_that_changes_the_fitted_weeks_is_named(deaths):
    levels = f"epidemic.contact_level={{{day(0)}:0.9,{day(1)}:0.8}}"
    keys = [f"epidemic.contact_level.{day(0)}", f"epidemic.contact_level.{day(1)}"]
    vary = f"study.vary={{{keys[0]}:[0.7,1],{keys[1]}:[0.7,1]}}"
    notes = checked(*fitted_study("uncertainty", deaths, levels, vary)).about.notes
    assert any(f"not fitted again for other values of {keys[0]}, so" in note for note in notes)


def test_a_fitted_table_can_vary_as_one_share(deaths):
    job = checked(*fitted_study("uncertainty", deaths, "study.vary.epidemic.immune=[0.5,0.6]"))
    made_for = f"made for epidemic.immune={job.scenario.fit.immune:g}, which is outside"
    assert any(made_for in note for note in job.about.notes)


def test_outcomes_is_printed_at_the_fitted_r0_and_repeats(run_study, deaths, tmp_path):
    overrides = fitted_study("outcomes", deaths, "study.R0=2")
    finished = run_study(*overrides, search=False)
    rows = finished.table().query("strategy == 'oldest_first'")
    fitted, _ = with_later_r0(deaths, None)
    assert finished.headlines["at_R0"] == fitted
    assert rows["R0"].tolist() == [fitted, 2]
    expected = [with_later_r0(deaths, r0)[1]["deaths"] for r0 in rows["R0"]]
    assert rows["deaths"].tolist() == pytest.approx(expected, rel=1e-4)

    for suffix, factor in ("lower_contacts", 0.8), ("higher_contacts", 1.25):
        _, run = with_later_r0(deaths, factor * fitted)
        percent = 100 * run["deaths_averted"] / (run["deaths"] + run["deaths_averted"])
        headline = finished.headlines[f"percent_of_deaths_averted_by_oldest_first_{suffix}"]
        assert headline == pytest.approx(percent, rel=1e-3)
    assert any("the plans compared" in note for note in finished.notes)

    stored = {"defaults": ["base", "_self_"], **checked(*overrides).about.config}
    (tmp_path / "stored.yaml").write_text(yaml.safe_dump(stored, sort_keys=False))
    again = run_study("--config-dir", tmp_path, "--config-name", "stored", search=False)
    assert again.table().equals(finished.table())
