import re

import numpy as np
import pandas as pd
import pytest

from envyvax import simulate
from envyvax.basics.errors import InputError
from envyvax.basics.notes import Level, at_level
from envyvax.studies.uncertainty import study
from envyvax.studies.uncertainty.ranges import Range, sobol_draws
from envyvax.studies.uncertainty.summary import sensitivity_table, summary_table
from tests.command import checked
from tests.epidemic.worlds import run_outbreak

pytestmark = pytest.mark.usefixtures("brief_search")

STUDY = ("study=uncertainty", "N=1000", "epidemic.horizon_days=60")
SHORT = (*STUDY, "study.daily_share=0.04", "study.total_share=0.1")
KEYS = {"N": 1000, "V": [40, 40, 20], "uptake": 0.7}
PRIORITIES = [f"priority {ages}" for ages in ("0-19", "20-49", "20+", "60+", "0+")]
PLANS = ["envy_free", "oldest_first", "nash", *PRIORITIES, "optimal", "hedged"]
OUTCOMES = ["infections", "deaths", "admissions", "years_lost"]
METRICS = [*OUTCOMES, *(f"{outcome}_averted" for outcome in OUTCOMES)]
FIRST = "vaccines.products.Vaccine.first"
LEVEL = "epidemic.contact_level"


def epidemic(**keys):
    return {"horizon_days": 60, **keys}


def assert_replayed(row, central, drawn):
    """The row is the central campaign's plan, in the epidemic of the drawn one."""
    expected = run_outbreak(drawn.scenario, central.allocation.doses).metrics
    assert row[METRICS].to_dict() == pytest.approx(expected)


@pytest.fixture(scope="module")
def usual(run_study, brief_search):
    return run_study(*SHORT, "study.draws=16", save=False)


def test_each_plan_is_made_once_and_run_unchanged_through_each_draw(usual):
    results = usual.table()
    assert list(results) == ["draw", "epidemic.R0", "epidemic.efficacy", "strategy", *METRICS]
    assert list(results["strategy"]) == PLANS * 16
    assert list(results["draw"]) == [draw for draw in range(1, 17) for _ in PLANS]
    rows = results.query("draw == 11").set_index("strategy")
    [(number, efficacy)] = set(zip(rows["epidemic.R0"], rows["epidemic.efficacy"], strict=True))
    drawn = simulate("USA", "epidemic", epidemic=epidemic(R0=number, efficacy=efficacy), **KEYS)
    for name in "envy_free", "oldest_first", "nash", "priority 60+", "optimal":
        central = simulate("USA", "epidemic", name.split()[0], epidemic=epidemic(), **KEYS)
        assert_replayed(rows.loc[name], central, drawn)
    assert rows["deaths"]["envy_free"] != pytest.approx(drawn.metrics["deaths"])


def test_the_usual_ranges_lie_around_the_runs_values(usual):
    draws = usual.table().groupby("draw").first()
    for key, low, high in ("epidemic.R0", 1.125, 1.875), ("epidemic.efficacy", 0.8, 1):
        # Sobol points put one draw in each equal part.
        assert sorted((16 * (draws[key] - low) / (high - low)).astype(int)) == list(range(16))
        assert any(f"{key} from {low} to {high}" in note for note in usual.notes)
    notes = " ".join(checked(*STUDY, "vaccines=two_dose", "epidemic.R0=2").about.notes)
    assert f"R0 from 1.5 to 2.5, {FIRST}.infection from 0.4 to 0.6" in notes
    assert "second.infection from 0.8 to 0.95." in notes  # no higher than against severe disease
    notes = " ".join(checked(*STUDY, "epidemic.efficacy={0-59:0.9,60+:0.05}").about.notes)
    assert "efficacy.0-59 from 0.8 to 1, epidemic.efficacy.60+ from 0 to 0.15" in notes


def test_the_summary_the_headlines_and_the_notes_agree_with_the_results(usual):
    results, summary = usual.table(), usual.table("summary").set_index(["outcome", "strategy"])
    assert list(summary.index) == [(outcome, plan) for outcome in OUTCOMES for plan in PLANS]
    expected = {}
    for outcome in "infections", "deaths":
        values = results[outcome].to_numpy().reshape(16, -1)
        regret = (values - values.min(axis=1, keepdims=True)).mean(axis=0)
        assert summary["mean_regret"][outcome].tolist() == pytest.approx(regret.tolist())
        for index in 0, 1, 2, 8, 9:
            expected[f"median_{outcome}_under_{PLANS[index]}"] = np.median(values[:, index])
            expected[f"mean_regret_in_{outcome}_under_{PLANS[index]}"] = regret[index]
        share = np.mean(values.argmin(axis=1) == regret.argmin())
        verdict = (
            f"regret is {PLANS[regret.argmin()]}, which is the best in {share:.0%} of the draws"
        )
        assert any(f"For {outcome}," in note and verdict in note for note in usual.notes)
    assert usual.headlines == pytest.approx(expected)
    assert set(summary["matters_most"]) == {"epidemic.R0"}
    assert not {"V", "T", "strategy"} & usual.parameters.keys()


def test_the_figure_shows_the_summary(usual):
    summary, shares = usual.table("summary"), usual.table("sensitivity")
    figure = usual.figures["uncertainty"]
    assert "16 draws · optimal for infections and deaths" in figure.texts[1].get_text()
    for panels, outcome in zip(np.reshape(figure.axes, (2, 4)), OUTCOMES, strict=False):
        spread, best, regret, causes = panels
        rows = summary[summary["outcome"] == outcome]
        assert spread.get_xlabel() == outcome.capitalize()
        names = [label.get_text() for label in spread.get_yticklabels()]
        assert names[::3] == ["Envy-free", "0-19 first", "60+ first", "Optimal, hedged"]
        for axes, dot, ends in (
            (spread, "median", ["low", "high"]),
            (regret, "mean_regret", ["mean_regret", "worst_regret"]),
        ):
            lines, dots = axes.collections
            np.testing.assert_allclose(np.array(lines.get_segments())[..., 0], rows[ends])
            np.testing.assert_allclose(dots.get_offsets(), np.transpose([rows[dot], range(10)]))
        np.testing.assert_allclose(best.containers[0].datavalues, rows["share_best"])
        explains = (
            shares[shares["outcome"] == outcome]["share_of_variance"].to_numpy().reshape(10, 2)
        )
        *keys, rest = (bars.datavalues for bars in causes.containers)
        np.testing.assert_allclose(keys, explains.T)
        np.testing.assert_allclose(rest, np.maximum(1 - explains.sum(axis=1), 0), atol=1e-12)
    legend = [text.get_text() for text in figure.legends[0].get_texts()]
    assert legend[:2] == ["epidemic.R0: 1.125 to 1.875", "epidemic.efficacy: 0.8 to 1"]


def test_the_hedged_plan_is_best_on_average_where_the_central_value_misleads(run_study):
    finished = run_study(
        *SHORT,
        *("study.vary={epidemic.fatality.20-29:[0.3,0.5]}", "study.draws=4", "study.priorities=0+"),
        *("strategy=optimal", "strategy.goals=deaths"),
    )
    tables = {f"{name}.csv" for name in ("results", "summary", "sensitivity")}
    assert finished.files == {*tables, "uncertainty.png", "uncertainty.pdf"}
    averted = finished.table().groupby("strategy")["deaths_averted"].mean()
    assert averted.idxmax() == "hedged"
    assert averted["hedged"] > 1.5 * averted["optimal"]
    assert any("fatality.20-29=0.000109539, which is outside" in note for note in finished.notes)


@pytest.mark.filterwarnings("ignore::envyvax.InputWarning")
def test_own_tables_vaccines_and_history_on_any_number_of_cores(run_study, tmp_path, monkeypatch):
    tables = {
        "population": "age,people\n0-19,200\n20-64,600\n65+,200\n",
        "scores": "group,spread,harm\n0-19,5,1\n20-64,4,3\n65+,1,9\n",
        "supply": "date,doses\n2021-01-04,60\n2021-01-11,90\n2021-02-01,120\n",
        "given": "date,age,doses\n2021-01-05,65+,50\n",
    }
    files = {key: tmp_path / f"{key}.csv" for key in tables}
    for key, text in tables.items():
        files[key].write_text(text)
    overrides = [
        *(*STUDY, "vaccines=two_dose", "strategy=balanced", "study.priorities=70+"),
        *(f"{key}.file={file}" for key, file in files.items()),
        f"study.vary={{{FIRST}.delay_days:[3,4],epidemic:{{immune:[0,0.3]}}}}",
        "study.vary.vaccines.products.Vaccine.waning_days=[20,90]",
        *("study.draws=3", "figures=false"),
    ]
    # Only the draws go to other processes, so the plans are made once for both runs.
    made, make_plans = {}, study._make_plans
    monkeypatch.setattr(
        study, "_make_plans", lambda *a: made.update(made or make_plans(*a)) or made
    )
    finished = [run_study(*overrides, cores=cores) for cores in (1, 2)]
    pd.testing.assert_frame_equal(*(one.table() for one in finished), check_exact=True)
    assert finished[0].parameters["V"] == "supply.file"
    assert "study.daily_share" not in finished[0].parameters

    rows = finished[1].table().query("draw == 3").set_index("strategy")
    assert "mean_regret_in_deaths_under_balanced" in finished[1].headlines
    delay, immune, waning = rows.iloc[0, 1:4]
    first = {"infection": 0.5, "severe": 0.8, "delay_days": delay}
    second = {"after_days": 21, "infection": 0.9, "severe": 0.95, "delay_days": 7}
    vaccines = {"products": {"Vaccine": {"first": first, "second": second, "waning_days": waning}}}
    keys = {"N": 1000, "uptake": 0.7, "supply": files["supply"], "given": files["given"]}
    for name, strategy in ("balanced",) * 2, ("priority 70+", {"name": "priority", "ages": "70+"}):
        run = (files["population"], files["scores"], strategy)
        central = simulate(*run, epidemic=epidemic(), vaccines="two_dose", **keys)
        drawn = simulate(*run, epidemic=epidemic(immune=immune), vaccines=vaccines, **keys)
        assert_replayed(rows.loc[name], central, drawn)


def test_draws_are_seeded_and_days_are_whole():
    ranges = {"epidemic.R0": Range(1, 2), "epidemic.horizon_days": Range(10, 13)}
    draws = sobol_draws(ranges, 16, seed=1)
    assert sorted(draw["epidemic.horizon_days"] for draw in draws) == sorted([10, 11, 12, 13] * 4)
    assert sobol_draws(ranges, 5, seed=1) == draws[:5]
    for others in sobol_draws(ranges, 16, seed=2), sobol_draws(ranges, 16, seed=1, stream=1):
        assert not [draw for draw in others if draw in draws]


def test_the_summary_of_a_worked_example():
    deaths = {"a": [10, 20, 30, 40, 50], "b": [14, 20, 29, 38, 90], "c": [60] * 5}
    results = pd.DataFrame(
        {"draw": n, "x": n, "strategy": plan, "deaths": values[n]}
        for n in range(5)
        for plan, values in deaths.items()
    ).eval("deaths_averted = 100 - deaths")
    sensitivity = sensitivity_table(results, ["deaths"], {"x": Range(0, 4)})
    assert sensitivity.iloc[0].tolist() == ["deaths", "a", "x", 0, 4, pytest.approx(1)]
    a, b, c = summary_table(results, ["deaths"], sensitivity).iloc[:, 2:].to_numpy().tolist()
    assert a == pytest.approx([30, 12, 48, 70, 52, 88, 0.5, 0.6, 2, "x"])
    assert b[6:] == pytest.approx([0.5, 8.8, 40, "x"])
    assert c[6:] == pytest.approx([0, 30.6, 50, ""])


@pytest.mark.parametrize(
    ("keys", "draws", "words"),
    [
        (2, 16, "for 2 keys, the summary and the shares of variance are rough. Give 32 or"),
        (2, 32, None),
        (9, 32, "for 9 keys, the shares of variance are rough. Give 128 or"),
        (9, 16, "the shares of variance are left empty. Give 128 or"),
    ],
)
def test_more_keys_need_more_draws(keys, draws, words):
    ages = [*(f"{start}-{start + 9}" for start in range(0, 80, 10)), "80+"]
    ranges = ",".join(f"epidemic.fatality.{band}:[0,0.2]" for band in ages[:keys])
    notes = checked(*SHORT, f"study.vary={{{ranges}}}", f"study.draws={draws}").about.notes
    said = [note for note in notes if note.startswith(f"With {draws} draws")]
    assert [words in note for note in said] == ([True] if words else [])


def test_admission_ratios_explain_none_of_the_deaths(run_study):
    bands = [f"{start}-{start + 4}" for start in range(25, 80, 5)]
    ranges = ["epidemic.R0:[1.2,2.5]", *(f"epidemic.admissions.{band}:[0,0.2]" for band in bands)]
    overrides = f"study.vary={{{','.join(ranges)}}}", "study.draws=32", "study.priorities=0+"
    finished = run_study(*SHORT, *overrides, "figures=false", search=False)
    deaths = finished.table("sensitivity").query("outcome == 'deaths'")
    shares = deaths.pivot(index="strategy", columns="key", values="share_of_variance")
    assert shares.sum(axis=1).max() <= 1
    assert shares.pop("epidemic.R0").min() > 0.99
    assert shares.to_numpy().max() < 0.005


def test_with_too_few_draws_no_key_is_said_to_matter(run_study):
    finished = run_study(*SHORT, "study.draws=4", "study.priorities=0+", save=False, search=False)
    assert finished.table("sensitivity")["share_of_variance"].isna().all()
    assert finished.table("summary")["matters_most"].isna().all()
    assert not any("matters most" in note for note in finished.notes)
    panel = finished.figures["uncertainty"].axes[3]
    assert ([text.get_text() for text in panel.texts], panel.containers) == (["Too few draws"], [])


def test_varying_an_interval_warns_that_the_first_doses_stay():
    key = "vaccines.products.Vaccine.second.after_days"
    notes = checked(*SHORT, "vaccines=two_dose", f"study.vary.{key}=[21,84]").about.notes
    [warning] = at_level(notes, Level.ALERT)
    assert "First doses stay as they were" in warning
    assert f"-m {key}=21,84" in warning


@pytest.mark.parametrize("when", ["20", "2021-01-24"])
def test_an_entry_of_the_contact_levels_can_vary(run_study, tmp_path, when):
    (supply := tmp_path / "supply.csv").write_text("date,doses\n2021-01-04,60\n2021-01-11,90\n")
    finished = run_study(
        *(*STUDY, f"supply.file={supply}", f"{LEVEL}={{5:1.2,{when}:0.7}}", "study.priorities=0+"),
        *(f"study.vary={{{LEVEL}.{when}:[0.4,0.9]}}", "study.draws=4", "figures=false"),
        search=False,
    )
    row = finished.table().query("strategy == 'nash'").iloc[-1]
    keys = {"N": 1000, "uptake": 0.7, "supply": supply}
    central, drawn = (
        simulate("USA", "epidemic", "nash", epidemic=epidemic(contact_level=levels), **keys)
        for levels in ({5: 1.2, 20: 0.7}, {5: 1.2, 20: row[f"{LEVEL}.{when}"]})
    )
    assert_replayed(row, central, drawn)
    assert set(finished.table("summary")["matters_most"]) == {f"{LEVEL}.{when}"}


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("study.vary=3", "study.vary must give its values by name"),
        ("study.vary.epidemic.R0=2", "R0=2 is not a range"),
        ("study.vary.epidemic.R0=[2,1]", "is not a range"),
        ("study.vary.epidemic.R0=[1,high]", "R0=high is not allowed"),
        ("study.vary.epidemic.R0=[0,2]", "study.vary: epidemic.R0=0.0 is not allowed"),
        ("study.vary={epidemic.R0:[1,2],epidemic:{R0:[1,3]}}", "names epidemic.R0 twice"),
        ("study.vary.epidemic.r0=[1,2]", "Did you mean epidemic.R0"),
        ("study.vary.uptake=[0.5,1]", "uptake is not a key of the epidemic or the vaccines"),
        ("study.vary.epidemic.source=[1,2]", "is not a number"),
        ("study.vary.epidemic.vaccine=[1,2]", "is not a number"),
        ("study.vary.epidemic.fatality=[0,1]", "is a table. Vary a number in it: epidemic.fat"),
        ("study.vary.epidemic.horizon_days=[9.5,20]", "whole number"),
        ("study.vary={epidemic.immune:[0,0.8],epidemic.seed_exposed:[0,0.3]}", "leaves no room"),
        (f"study.vary.{FIRST}.infection=[0,1]", "needs vaccines"),
        ("vaccines=two_dose study.vary.epidemic.efficacy=[0,1]", f"Vary {FIRST}.infection"),
        ("vaccines=two_dose study.vary.vaccines.products.X.waning_days=[9,99]", "not a known key"),
        (
            f"vaccines=two_dose study.vary={{{FIRST}:{{infection:[0.4,0.7],severe:[0.6,0.9]}}}}",
            "severe is below its infection",
        ),
        (f"study.vary={{{LEVEL}.30:[0.5,1]}}", f'Add one, as in "{LEVEL}={{30:0.7}}"'),
        (f"{LEVEL}={{20:0.7}} study.vary.{LEVEL}.30=[0.5,1]", f"Vary one of {LEVEL}.20"),
        (f"{LEVEL}={{20:0.7}} study.vary.{LEVEL}=[0.5,1]", f"Vary one of {LEVEL}.20"),
        (f"{LEVEL}={{20:0.7}} study.vary.{LEVEL}.20=[50,90]", "a factor from 0 to 10"),
        ("vaccines=two_dose study.vary.vaccines.products.Vaccine.pack=[5,9]", "sets the batches"),
        ("study.draws=1", "study.draws=1 is not allowed"),
        ("V=100 study.daily_share=0.1", "V replaces study.daily_share"),
        ("T=7", "Give V with T"),
        ("strategy=balanced", "fixed scores"),
    ],
)
def test_refusals(overrides, message):
    with pytest.raises(InputError, match=re.escape(message)):
        checked("study=uncertainty", *overrides.split())
