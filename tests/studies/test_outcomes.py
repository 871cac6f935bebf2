import re

import numpy as np
import pytest
import yaml

from envyvax import simulate
from envyvax.basics.errors import InputError
from envyvax.config.compose import from_composed
from envyvax.runner.job import prepare_job
from tests.command import ROOT, checked

SHORT = ("study=outcomes", "study.daily_share=0.04", "study.total_share=0.1", "study.points=3")
QUICK = (*SHORT, "study.R0=1.5", "epidemic.horizon_days=60", "figures=false")
OUTCOMES = ("infections", "deaths")
PERCENTS = [f"{outcome}_averted_percent" for outcome in OUTCOMES]
TITLES = [
    *("Envy-free", "0-19 first", "20-49 first", "20+ first", "60+ first", "All ages alike"),
    *(
        "Oldest first",
        "Nash compromise",
        "Best for infections",
        "Best for deaths",
        "Fairest to both",
    ),
]


def plans_of(finished):
    results = finished.table().fillna({"ages": "", "goals": ""})
    return results.set_index((results["strategy"] + " " + results.ages + results.goals).str.strip())


@pytest.fixture(scope="module")
def preset(run_study):
    return run_study("study=outcomes", "study.R0=1.5", "study.points=3")


@pytest.fixture(scope="module")
def own(run_study):
    return run_study(
        *SHORT[:-1],
        *("study.R0=[1.2,3]", "study.priorities=[[80+,20-49]]", "study.points=5"),
        *("epidemic.R0=2.2", "epidemic.efficacy=0.5", "epidemic.horizon_days=60"),
        *("utility=concentrated", "country=JPN", "N=1000", "uptake=0.9"),
        save=False,
    )


def test_the_preset_gives_what_single_runs_give(preset):
    figures = {f"{name}.{kind}" for name in ("outcomes", "trade_offs") for kind in ("png", "pdf")}
    assert preset.files == {"results.csv", "trade_offs.csv", *figures}
    results = plans_of(preset)
    assert list(results["ages"]) == ["", "0-19", "20-49", "20+", "60+", "0+", *[""] * 5]
    people = simulate(N="all").scenario.population.total
    keys = {"N": "all", "V": [0.002 * people] * 150, "uptake": 0.7}
    strategies = {"priority 60+": {"name": "priority", "ages": "60+"}}
    for name in "envy_free", "oldest_first", "nash", "priority 60+":
        last_day = simulate("USA", "epidemic", strategies.get(name, name), **keys).epidemic.iloc[-1]
        averted = last_day["deaths_no_vaccine"] - last_day["deaths"]
        assert results["deaths_averted"][name] == pytest.approx(averted)
        percent = 100 * averted / last_day["deaths_no_vaccine"]
        assert results["deaths_averted_percent"][name] == pytest.approx(percent)
    # Bubar et al. found these two best, at this R0.
    priorities = results.query("strategy == 'priority'")
    assert priorities["deaths_averted"].idxmax() == "priority 60+"
    assert priorities["infections_averted"].idxmax() == "priority 20-49"
    assert not {"V", "T", "seed", "strategy"} & preset.parameters.keys()


def test_the_manuals_table_is_what_the_preset_gives(preset):
    row = re.search(r"^\| 1\.5 \|(.*)", (ROOT / "docs/studies.md").read_text("utf-8"), re.M)[1]
    stated = np.reshape([float(number) for number in re.findall(r"[\d.]+", row)], (-1, 2))
    plans = ["envy_free", "nash", "oldest_first", "priority 20-49", "priority 60+"]
    plans += ["optimal infections", "optimal deaths", "optimal infections, deaths"]
    measured = plans_of(preset).loc[plans, PERCENTS].to_numpy()
    np.testing.assert_allclose(stated[:5], measured[:5], atol=0.05)
    np.testing.assert_allclose(stated[5:], measured[5:], atol=0.3)  # a search varies by machine


def test_the_headlines_are_the_rows_at_the_runs_r0(preset, own):
    for finished, number in (preset, 1.5), (own, 2.2):
        rows = plans_of(finished).query(f"R0 == {number}")
        expected = {"at_R0": number}
        named = {name: name for name in ("envy_free", "oldest_first", "nash")}
        named["the_fairest_plan"] = "optimal infections, deaths"
        for outcome, column in zip(OUTCOMES, PERCENTS, strict=True):
            best = rows.query("strategy == 'priority'")[column].idxmax()
            plans = named | {"the_best_priority": best, "the_best_plan": f"optimal {outcome}"}
            for name, plan in plans.items():
                expected[f"percent_of_{outcome}_averted_by_{name}"] = rows[column][plan]
        for name, plan in named.items():
            least = min(rows[c][plan] / rows[c].max() for c in PERCENTS)
            expected[f"percent_of_the_best_that_{name}_attains_on_both"] = 100 * least
        assert finished.headlines == pytest.approx(expected)


def test_attainment_is_a_share_of_the_optimal_plan_which_no_strategy_passes(preset, own):
    for finished in preset, own:
        for _, rows in plans_of(finished).groupby("R0"):
            for outcome in OUTCOMES:
                averted = rows[f"{outcome}_averted"]
                shares = averted / averted[f"optimal {outcome}"]
                assert rows[f"{outcome}_attained"].tolist() == pytest.approx(shares.tolist())
            worse = rows[["infections_attained", "deaths_attained"]].min(axis=1)
            assert worse["optimal infections, deaths"] == pytest.approx(worse.max())


def test_the_users_keys_and_own_r0_are_used(own):
    results = plans_of(own)
    assert results["R0"].tolist() == [1.2] * 7 + [2.2] * 7 + [3] * 7
    keys = {"N": 1000, "V": [40, 40, 20], "uptake": 0.9}
    for row in results.query("strategy != 'optimal' or (R0 == 3 and goals != '')").itertuples():
        epidemic = {"R0": row.R0, "efficacy": 0.5, "horizon_days": 60}
        arguments = {
            "priority": {"ages": ["80+", "20-49"]},
            "optimal": {"goals": row.goals.split(", ")},
        }
        strategy = {"name": row.strategy, **arguments.get(row.strategy, {})}
        # The optimal plans are over the epidemic's bands, whatever the utility's groups are.
        utility, tolerance = ("epidemic", 2e-3) if row.goals else ("concentrated", 1e-6)
        metrics = simulate("JPN", utility, strategy, epidemic=epidemic, **keys).metrics
        for outcome in row.goals.split(", ") if row.goals else OUTCOMES:
            name = f"{outcome}_averted"
            assert getattr(row, name) == pytest.approx(metrics[name], tolerance)


def test_the_curve_runs_from_one_best_plan_to_the_other_by_its_weights(own):
    results = plans_of(own)
    for number, curve in own.table("trade_offs").groupby("R0"):
        rows, curve = results[results["R0"] == number], curve.set_index("infections_weight")
        assert list(curve.index) == [0, 0.25, 0.5, 0.75, 1]
        plans = ["optimal deaths", "optimal infections, deaths", "optimal infections"]
        columns = [*PERCENTS, "deaths", "infections_averted"]
        np.testing.assert_allclose(curve.loc[[0, 0.5, 1], columns], rows.loc[plans, columns], 1e-6)
        short = 1 - curve[PERCENTS] / curve[PERCENTS].max()
        assert short[PERCENTS[0]].is_monotonic_decreasing
        assert short[PERCENTS[1]].is_monotonic_increasing
    # At the last R0 the goals pull far apart, so the weighted shortfalls must meet.
    assert short.max().min() > 0.1
    weighted = short.to_numpy() * np.transpose([curve.index, 1 - curve.index])
    np.testing.assert_allclose(*weighted.T, atol=0.005)


def test_the_figures_show_the_tables(own):
    results, curves = plans_of(own), own.table("trade_offs")
    titles = ["Envy-free", "80+, 20-49 first", *TITLES[-5:]]
    plans = dict(zip(titles, results.index.unique(), strict=True))
    worse = results[["infections_attained", "deaths_attained"]].min(axis=1)
    series = [*(results[column] / 100 for column in PERCENTS), worse]
    for axes, shares in zip(own.figures["outcomes"].axes, series, strict=True):
        assert [line.get_label() for line in axes.lines] == titles
        for line in axes.lines:
            np.testing.assert_allclose(
                line.get_data(), [[1.2, 2.2, 3], shares[plans[line.get_label()]]]
            )
    for axes, number in zip(own.figures["trade_offs"].axes, (1.2, 2.2, 3), strict=True):
        assert (axes.get_title("left"), axes.get_xlabel()) == (
            f"R0 = {number}",
            "Infections averted",
        )
        curve, *points = axes.lines
        np.testing.assert_allclose(100 * curve.get_xydata(), curves[number == curves.R0][PERCENTS])
        assert [line.get_label() for line in points] == titles
        drawn = np.vstack([line.get_xydata() for line in points])
        np.testing.assert_allclose(100 * drawn, results[number == results.R0][PERCENTS])


def test_daily_doses_follow_a_history_and_include_second_doses(run_study, tmp_path):
    (given := tmp_path / "given.csv").write_text("date,age,doses\n2021-01-04,80+,20\n")
    finished = run_study(*QUICK, "vaccines=two_dose", f"given.file={given}", "N=1000")
    results = plans_of(finished)
    supply = {"2021-01-05": 40, "2021-01-06": 40, "2021-01-07": 20}
    keys = {"N": 1000, "V": supply, "uptake": 0.7, "vaccines": "two_dose", "given": given}
    campaign = simulate("USA", "epidemic", epidemic={"horizon_days": 60}, **keys)
    assert campaign.plan.select_dtypes("number").drop(columns="batch").sum().sum() == 40
    assert results["deaths_averted"]["envy_free"] == pytest.approx(
        campaign.metrics["deaths_averted"]
    )
    assert results["deaths_attained"]["optimal deaths"] == pytest.approx(1)


def test_where_nothing_can_be_averted_every_plan_attains_it(run_study):
    results = run_study(*QUICK, "epidemic.efficacy=0").table()
    assert set(results["deaths_attained"]) == set(results["infections_attained"]) == {1}


def test_past_the_limits_of_the_search_the_other_plans_still_run(run_study):
    finished = run_study(*QUICK[:-1], save=False, search=False)
    assert finished.files == {"results.csv"}
    assert [line.get_label() for line in finished.figures["outcomes"].axes[-1].lines] == TITLES[:8]
    assert not any("best_plan" in name or "attains" in name for name in finished.headlines)
    assert any("optimal plans are left out" in note for note in finished.notes)


def test_a_study_stored_before_it_had_points_is_still_built():
    document = yaml.safe_load(yaml.safe_dump(dict(checked("study=outcomes").config.document)))
    del document["study"]["points"]
    document["study"]["_target_"] = "envyvax.runner.studies.outcomes.Outcomes"
    assert len(prepare_job(from_composed(document, {}, ())).scenario.supply.doses) == 150


def test_doses_after_the_horizon_are_noted():
    [note] = checked("study=outcomes", "epidemic.horizon_days=59").about.notes
    assert "The last 91 batches come after the epidemic's 59 days" in note


def test_a_usual_priority_that_fits_nobody_is_left_out(tmp_path):
    (adults := tmp_path / "adults.csv").write_text("age,people\n20-59,700\n60+,300\n")
    keys = "study=outcomes", f"population.file={adults}"
    assert any("priority 0-19 is left out" in note for note in checked(*keys).about.notes)
    with pytest.raises(InputError, match=r"study\.priorities: 0-19 adds no age"):
        checked(*keys, "study.priorities=[0-19]")


@pytest.mark.parametrize(
    "override",
    [
        "study.R0=[0]",
        "study.priorities=[elders]",
        "study.priorities=[[20+,60+]]",
        "study.daily_share=1e-9",
        "study.total_share=30",
        "study.points=4",
        "V=100",
    ],
)
def test_refusals_name_the_key(override):
    with pytest.raises(InputError, match=override.partition("=")[0]):
        checked("study=outcomes", override)
