import math

import numpy as np
import pytest

from envyvax import simulate
from envyvax.basics.errors import InputError
from envyvax.inputs.presets import preset_names
from tests.command import checked

BENEFIT = "mean_cumulative_benefit"
QUICK = ("study=frontier", "study.points=3")


def assert_under_the_curve(finished):
    results, curve = finished.table(), finished.table("frontier")
    drawn = np.interp(results["imbalance"], curve["allowed_imbalance"], curve[BENEFIT])
    assert results["shortfall"].tolist() == pytest.approx(list(drawn - results[BENEFIT]), abs=1e-8)
    assert results["shortfall"].min() == 0
    on_it = results.query("strategy in ('balanced', 'maximize_benefit')")
    assert on_it["shortfall"].tolist() == [0, 0]


def test_every_strategy_is_placed_as_a_run_with_plain_steps(run_study):
    keys = {"V": 500, "seed": 3, "uptake": 0.9}
    finished = run_study(*QUICK, "country=BRA", "d=20", *(f"{k}={v}" for k, v in keys.items()))
    assert finished.files == {"results.csv", "frontier.csv", "frontier.png", "frontier.pdf"}
    assert_under_the_curve(finished)
    results = finished.table()
    assert set(results["strategy"]) == {"nash", *preset_names("strategy")} - {
        "from_file",
        "optimal",
    }
    assert results["d"].dropna().tolist() == [20, math.inf]
    for row in results.fillna({"d": 20}).to_dict("records"):
        campaign = simulate("BRA", strategy=row["strategy"], d=row["d"], B=math.inf, **keys)
        gaps = campaign.batches["cumulative_A"] - campaign.batches["cumulative_B"]
        assert row["imbalance"] == pytest.approx(gaps.abs().max())
        assert row["efficiency"] == pytest.approx(campaign.metrics["efficiency"])


def test_own_tables_of_named_groups_and_a_short_supply(run_study, tmp_path):
    tables = {
        "population": "group,people\nnurses,200\nteachers,300\nresidents,100\nothers,1400\n",
        "scores": "group,spread,harm\nnurses,9,3\nteachers,7,1\nresidents,1,20\nothers,2,2\n",
        "supply": "date,doses\n2021-01-04,100\n2021-01-11,250\n2021-01-25,400\n",
    }
    for key, text in tables.items():
        (tmp_path / f"{key}.csv").write_text(text)
    files = [f"{key}.file={tmp_path / key}.csv" for key in tables]
    finished = run_study(*QUICK, *files, "d=inf", "figures=false")
    assert_under_the_curve(finished)
    assert finished.files == {"results.csv", "frontier.csv"}
    assert len(finished.table()) == 7
    assert any("priority strategy is left out" in note for note in finished.notes)


def test_three_counselors(run_study):
    assert_under_the_curve(run_study(*QUICK, "utility=three_guidelines", "V=3400", "figures=false"))


def test_an_epidemic_adds_its_outcomes(run_study):
    finished = run_study(*QUICK, "epidemic=covid19", "V=1000", "T=7", "figures=false")
    expected = simulate(V=1000, T=7, B=math.inf, epidemic="covid19").metrics["deaths_averted"]
    assert finished.table()["deaths_averted"][0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("utility=epidemic", "fixed scores"),
        ("vaccines=two_dose", "takes neither vaccines nor given.file"),
        ("capacity.daily=50", "takes no capacity"),
        ("B=50", "chooses B itself"),
        ("study.points=1", "study.points"),
        ("study.ages=elders", "study.ages=elders is not a range"),
    ],
)
def test_refusals(override, message):
    with pytest.raises(InputError, match=message):
        checked("study=frontier", override)
