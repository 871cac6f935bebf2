"""Keys that hold the user's own names, typed with no + and no inner quotes, and --check."""

import os
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml

import envyvax
from envyvax.basics.errors import InputError
from envyvax.runner.cli import obey
from envyvax.runner.sweep.summary import _title
from tests.command import QUICK, checked, planned, recorded, run, summary, write


def composed(capsys, *overrides):
    obey([*overrides, "--cfg", "job"])
    return yaml.safe_load(capsys.readouterr().out)


def test_a_layout_is_taken_as_it_is_typed(capsys):
    overrides = [
        'given.layout={columns: {first: "n, dose"}, labels: {group: {"0": null, 24: 18-24}}}',
        "given.layout.columns.date=jour",
        "given.layout.columns.group=[âge de,à]",
        "given.layout.titles={group}:{dose}",
        "given.layout.date_format=%d/%m/%Y, %H",
        "given.layout.keep.Nom région=[01,Côte d'Or,${x}]",
        "given.layout.labels.count.<5=0",
        "given.layout.labels.group.1.5=1-2",
        "given.layout.labels.group.24=20-24",
        "given.layout.header_rows=2",
    ]
    assert composed(capsys, *overrides)["given"]["layout"] == {
        "columns": {"first": "n, dose", "date": "jour", "group": ["âge de", "à"]},
        "titles": "{group}:{dose}",
        "date_format": "%d/%m/%Y, %H",
        "keep": {"Nom région": ["01", "Côte d'Or", "\\${x}"]},
        "labels": {"group": {"0": None, "24": "20-24", "1.5": "1-2"}, "count": {"<5": 0}},
        "header_rows": 2,
    }


def test_weights_and_contact_levels_are_taken_as_they_are_typed(capsys):
    config = composed(
        capsys,
        *("strategy=nash", "strategy.weights={A:1.5,Dr. B:3,}", "strategy.weights.Santé=2"),
        *("epidemic=covid19", "epidemic.contact_level={2021-03-15:0.7, 10:0.5}"),
        "epidemic.contact_level.2021-04-01=1",
    )
    assert config["strategy"]["weights"] == {"A": 1.5, "Dr. B": 3, "Santé": 2}
    assert config["epidemic"]["contact_level"] == {"2021-03-15": 0.7, 10: 0.5, "2021-04-01": 1}


def test_a_sweep_over_a_weight_is_labelled_by_the_counselors_own_name(tmp_path):
    write(tmp_path, {"scores.csv": "age,Santé,B\n0-14,1,9\n15-24,2,5\n25-64,4,3\n65+,9,1\n"})
    keys = ["strategy=nash", "scores.file=scores.csv", "strategy.weights.Santé=1,3"]
    results = pd.read_csv(run(tmp_path, "-m", *keys, *QUICK).folder / "results.csv")
    assert results["strategy.weights.Santé"].tolist() == [1, 3]
    strategy = {"name": "nash", "weights": {"Santé": 3}}
    expected = envyvax.simulate(strategy=strategy, scores=tmp_path / "scores.csv", V=1000).metrics
    assert results.benefit_gap[1] == pytest.approx(expected["benefit_gap"])
    assert results.benefit_gap[0] != pytest.approx(expected["benefit_gap"])
    assert recorded(tmp_path)[2].name.startswith("weight=3 (Santé) nash")


@pytest.mark.parametrize(
    ("keys", "strategies"),
    [
        (["strategy=glob([nash,random])"], ["nash", "random"]),
        (["strategy=glob([n*,random])", "strategy.weights.A=2"], ["nash", "random"]),
    ],
)
def test_glob_takes_nash_when_it_is_named_or_given_weights(keys, strategies):
    assert [values["strategy"] for values in planned(*keys).values] == strategies


def test_check_reads_by_the_layout_and_writes_nothing(tmp_path, monkeypatch, capsys):
    write(tmp_path, {"s.csv": "jour,reçues,autres\n2021-01-04,700,1\n2021-01-11,500,1\n"})
    monkeypatch.chdir(tmp_path)
    layout = ["supply.layout.columns.date=jour", "supply.layout.columns.count=reçues"]
    obey(["--check", "supply.file=s.csv", *layout])
    assert "1,200 doses in 2 batches" in capsys.readouterr().out
    assert [path.name for path in tmp_path.iterdir()] == ["s.csv"]


@pytest.mark.skipif(os.name == "nt", reason="names on Windows are never bytes")
def test_a_file_whose_name_is_not_utf_8_is_run_recorded_and_repeated(tmp_path):
    name = os.fsdecode(b"c\xf4te.csv")
    table = "age,people\n0-14,2000\n15-24,1000\n25-64,5000\n65+,2000\n"
    write(tmp_path, {name: table, "sud.csv": table})
    folder = run(tmp_path, "-m", f"population.file={name},sud.csv", *QUICK).folder
    assert [stored.status for stored in recorded(tmp_path)] == ["FINISHED"] * 3
    again = run(tmp_path, "--config-dir", folder / "0", "--config-name=resolved_config").folder
    assert summary(again)["metrics"] == summary(folder / "1")["metrics"]


def test_a_files_weights_give_way_to_another_strategy_and_typed_ones_do_not(tmp_path):
    text = "defaults: [config, override strategy: nash, _self_]\nstrategy: {weights: {A: 3}}"
    write(tmp_path, {"mine.yaml": text})
    mine = ["--config-dir", tmp_path, "--config-name", "mine"]
    assert checked(*mine, "strategy=nash").work.weights == {"A": 3}
    assert checked(*mine, "strategy=oldest_first").config.strategy.keys() == {"name", "_target_"}
    with pytest.raises(InputError, match=r"takes no strategy\.weights"):
        checked(*mine, "strategy=oldest_first", "strategy.weights.A=2")


def test_the_command_lines_vaccines_are_not_mixed_with_a_files_own(tmp_path):
    text = "defaults: [config, _self_]\nvaccines: {name: mine, products: {Uno: {ages: 15+}}}"
    write(tmp_path, {"mine.yaml": text})
    mine = ["--config-dir", tmp_path, "--config-name", "mine"]
    assert checked(*mine).about.parameters["vaccines"] == "mine"
    assert checked(*mine, "vaccines=null").scenario.vaccines == ()
    with pytest.raises(InputError, match=r"mixed with the vaccines of your YAML file \(Uno\)"):
        checked(*mine, "vaccines=two_dose")


def test_a_sweep_over_weights_is_not_titled_with_the_first_jobs():
    sample = checked("strategy=nash", "strategy.weights.A=3")
    over_weights = SimpleNamespace(sample=sample, swept=["w"], varying={"strategy.weights.A"})
    assert _title(over_weights, {"strategy": "nash"}) == "Sweep over w: nash"
    over_size = SimpleNamespace(sample=sample, swept=["V"], varying={"V"})
    assert _title(over_size, {"strategy": "nash"}) == "Sweep over V: Nash compromise (A weighs 3)"
