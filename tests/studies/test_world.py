import math

import pandas as pd
import pytest

from envyvax import simulate
from envyvax.basics.errors import InputError
from envyvax.config.compose import revised
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.studies.arguments import country_codes
from envyvax.studies.world import campaigns
from tests.command import checked

FEW = "study.countries=[NER,JPN,TUV]"


@pytest.fixture(scope="module")
def sample(run_study):
    return run_study("study=world", f"study.countries=[{','.join(preset_names('country')[::16])}]")


def test_every_area_is_run_by_default():
    default = load_preset("study", "world")["countries"]
    assert len(country_codes("study.countries", default)) == 236


def test_the_papers_claims_hold_in_a_sample_of_the_areas(sample):
    results = sample.table()
    assert sample.files == {"results.csv", "figure_8.png", "figure_8.pdf"}
    assert len(results) == len(results[["country", "utility", "strategy"]].drop_duplicates())
    assert len(results) == 15 * 4 * 5
    wide = results.pivot(index=["country", "utility"], columns="strategy")
    assert set(wide["benefit_gap"].idxmin(axis=1)) == {"envy_free"}
    assert set(wide["cumulative_gap"].drop(columns="random").idxmin(axis=1)) == {"envy_free"}
    assert sample.headlines["mean_efficiency_of_envy_free"] == pytest.approx(0.86, abs=0.01)


def test_the_headlines_are_means_over_the_cases(sample):
    expected = {}
    for strategy in "envy_free", "oldest_first", "random":
        rows = sample.table().query(f"strategy == '{strategy}'")
        for metric in "cumulative_gap", "efficiency":
            expected[f"mean_{metric}_of_{strategy}"] = sum(rows[metric]) / len(rows)
    assert sample.headlines == pytest.approx(expected)


def test_envy_free_keeps_the_papers_rule_when_it_divides_exactly(run_study, monkeypatch):
    # The rules differ only where the counselors agree, as under none of the paper's utilities.
    agreed = {"A": {"0-24": 1, "25-64": 2, "65+": 9}, "B": {"0-24": 1, "25-64": 4, "65+": 7}}
    monkeypatch.setattr(
        campaigns,
        "revised",
        lambda config, country, utility: revised(
            config, country=country, utility={"scores": agreed}
        ),
    )
    keys = {"d": math.inf, "V": 1000}
    results = run_study("study=world", "study.countries=USA", "d=inf", "V=1000", "figures=false")
    efficiency = {
        choice: simulate("USA", agreed, {"name": "envy_free", "choice": choice}, **keys).metrics[
            "efficiency"
        ]
        for choice in ("least_gap", "undominated")
    }
    assert results.headlines["mean_efficiency_of_envy_free"] == pytest.approx(
        efficiency["least_gap"]
    )
    assert efficiency["undominated"] > efficiency["least_gap"] + 0.01


def test_each_row_is_a_single_run_with_the_same_keys_on_any_number_of_cores(run_study):
    keys = {"N": 5000, "V": 400, "d": 17, "B": 300, "seed": 7, "uptake": 0.8}
    overrides = ["study=world", FEW, "figures=false", *(f"{k}={v}" for k, v in keys.items())]
    tables = []
    for cores in 1, 2:
        finished = run_study(*overrides, cores=cores)
        assert finished.files == {"results.csv"}
        tables.append(finished.table())
    pd.testing.assert_frame_equal(*tables, check_exact=True)
    for case, row in tables[1].set_index(["country", "utility", "strategy"]).iterrows():
        assert row.dropna().to_dict() == pytest.approx(simulate(*case, **keys).metrics)


def test_real_sizes_work_where_they_are_known(run_study):
    finished = run_study("study=world", "study.countries=Japan", "N=all", "V=3e7", "figures=false")
    expected = simulate("JPN", N="all", V=3e7).metrics["cumulative_gap"]
    assert finished.table()["cumulative_gap"][4] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ([FEW, "N=all"], "total of Tuvalu is not known"),
        (["study.countries=[Narnia]"], "study.countries=Narnia is not known"),
        (["study.countries=[]"], "study.countries is empty"),
        (["country=BRA"], "chooses country itself"),
        (["T=7"], "chooses T itself"),
        (["capacity.daily=50"], "chooses capacity itself"),
        (["ship_every=7"], "chooses ship_every itself"),
    ],
)
def test_refusals(overrides, message):
    with pytest.raises(InputError, match=message):
        checked("study=world", *overrides)
