import importlib
import json
import re
import sys
from pathlib import Path

import pandas as pd
import pytest
from mlflow import MlflowClient

import envyvax
from envyvax.report import comparison, figures
from tests.command import (
    COMMAND,
    QUICK,
    attempt,
    mlflow_server,
    planned,
    printed,
    really_spawn_workers,
    recorded,
    run,
    summary,
    write,
)

SWEEP = ["strategy=random,envy_free", "-m", "seed=3", "country=jp", *QUICK]
OWN_STRATEGY = {
    "mine/strategy/faulty.yaml": "_target_: faulty.Faulty",
    "mine/faulty.py": (
        "import envyvax\n"
        "class Faulty(envyvax.Strategy):\n"
        "    def decide(self, line):\n"
        "        return 1 / 0\n"
    ),
    "mine/witness.py": (
        "import json, hydra.experimental.callback as hydra\n"
        "class Witness(hydra.Callback):\n"
        "    def __init__(self):\n"
        "        self.end_of = lambda job: [job.status.name, job._return_value]\n"
        "    def on_job_end(self, config, job_return, **_):\n"
        "        end = self.end_of(job_return)\n"
        "        with open('seen.txt', 'a') as seen:\n"
        "            print(json.dumps(end, default=str), file=seen)\n"
    ),
}
WITNESSED = "+hydra.callbacks.witness._target_=witness.Witness"


def seen(folder):
    return [json.loads(line) for line in (folder / "seen.txt").read_text().splitlines()]


def assert_as_simulated(results):
    assert results.strategy.tolist() == ["random", "envy_free"]
    for row in results.to_dict("records"):
        expected = envyvax.simulate("JPN", strategy=row["strategy"], V=1000, seed=3).metrics
        assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-12)


def results_of(folder):
    return pd.read_csv(folder / "results.csv")


def test_a_sweep_is_one_parent_with_a_child_for_each_job(tmp_path):
    done = run(tmp_path, "-m", "strategy=glob(*)", "strategy.ages=20-49", "country=usa,BR", *QUICK)
    results = results_of(done.folder)
    assert len(results) == 14
    assert list(results)[:3] == ["strategy", "country", "benefit_gap"]
    parent, *children = recorded(tmp_path)
    assert parent.name == "sweep: strategy, country (14 jobs)"
    assert parent.params["country"] == "USA,BRA"
    assert {child.tags["mlflow.parentRunId"] for child in children} == {parent.id}
    assert {stored.status for stored in recorded(tmp_path)} == {"FINISHED"}
    assert [child.metrics["efficiency"] for child in children] == pytest.approx(
        results.efficiency.tolist()
    )
    assert "priority BRA default strategy.ages=20-49 compare=[] V=1000" in {
        child.name for child in children
    }
    assert list(tmp_path.glob(f"runs/artifacts/{parent.id}/artifacts/results.csv"))
    assert "B" not in parent.params  # balanced has its own
    assert "left out strategy=from_file" in done.out
    assert "left out strategy=optimal" in done.out
    assert "left out strategy=nash" in done.out
    row = next(line.split() for line in done.out.splitlines() if "envy_free" in line)
    efficiency = envyvax.simulate(V=1000).metrics["efficiency"]
    assert (row[1], row[5]) == ("USA", f"{100 * efficiency:.3g}%")

    # The first release stored strategy.ages with every job, whether its strategy took it or not.
    job = done.folder / "2"
    for old in ("", "  ages: 20-49\n"):
        text = (job / "resolved_config.yaml").read_text()
        write(job, {"resolved_config.yaml": text.replace("\nstrategy:\n", f"\nstrategy:\n{old}")})
        again = run(tmp_path, "--config-dir", job, "--config-name", "resolved_config")
        assert summary(again.folder)["metrics"] == summary(job)["metrics"]


def spawn_workers_beside_a_plugin():
    really_spawn_workers()
    sys.path.append(str(Path("installed").resolve()))
    importlib.import_module("hydra_plugins.site_name")


def test_joblib_gives_the_serial_results_with_a_callback_and_a_plugins_resolver(tmp_path):
    plugin = "import omegaconf\nomegaconf.OmegaConf.register_new_resolver('site', lambda: 'north')"
    write(tmp_path, OWN_STRATEGY | {"installed/hydra_plugins/site_name.py": plugin})
    keys = ["hydra/launcher=joblib", "hydra.launcher.n_jobs=1", "+hydra.job.env_set.SITE=${site:}"]
    keys += ["--config-dir=mine", WITNESSED]
    done = run(tmp_path, *SWEEP, *keys, before=spawn_workers_beside_a_plugin)
    assert_as_simulated(results_of(done.folder))
    assert [stored.status for stored in recorded(tmp_path)] == ["FINISHED"] * 3
    assert [status for status, _ in seen(tmp_path)] == ["COMPLETED"] * 2


def test_the_ui_serves_a_moved_store_and_submitit_records_the_serial_results_to_it(tmp_path):
    run(tmp_path, *QUICK, MLFLOW_TRACKING_URI="sqlite:///old/my.db")
    (tmp_path / "old").rename(tmp_path / "new")
    with mlflow_server([*COMMAND, "--ui", "new/my.db"], tmp_path) as url:
        client, log = MlflowClient(url), (tmp_path / "server.log").read_text()
        (moved,) = client.search_runs(re.findall(rf"Open: {url}/#/experiments/(\d+)/runs", log))
        assert moved.info.artifact_uri.startswith((tmp_path / "new").as_uri())

        server = {"MLFLOW_TRACKING_URI": url, "MLFLOW_EXPERIMENT_NAME": "cluster"}
        write(tmp_path, OWN_STRATEGY)
        keys = ["hydra/launcher=submitit_local", "--config-dir=mine", WITNESSED]
        done = run(tmp_path, "-m", "strategy=random", "seed=3", *keys, *QUICK, **server)
        experiment = client.get_experiment_by_name("cluster").experiment_id
        parent, child = client.search_runs([experiment], order_by=["start_time"])
        assert child.data.tags["mlflow.parentRunId"] == parent.info.run_id
        assert (parent.info.status, child.info.status) == ("FINISHED", "FINISHED")
    assert printed(done, "MLflow UI").startswith(f"{url}/#/experiments/{experiment}/runs")
    expected = envyvax.simulate(strategy="random", V=1000, seed=3).metrics
    assert seen(tmp_path) == [["COMPLETED", pytest.approx(expected, rel=1e-12)]]
    assert len(list(tmp_path.glob("mlartifacts/**/plan.csv"))) == 1
    assert not (tmp_path / "runs/mlflow.db").exists()


def test_failing_jobs_are_named_and_the_rest_are_summarised(tmp_path):
    write(tmp_path, OWN_STRATEGY)
    keys = ["strategy=faulty,oldest_first", "V=0,1000", *QUICK[:2], "hydra.sweep.dir=out"]
    done = attempt(tmp_path, "-m", "--config-dir", "mine", *keys, WITNESSED)
    assert done.status == 1
    assert "job 1 (strategy=faulty V=1000): ZeroDivisionError" in done.err
    assert "job 2 (strategy=oldest_first V=0): V=0 is not allowed" in done.err
    assert "Traceback" not in done.err
    assert results_of(tmp_path / "out").job.tolist() == [3]
    assert [stored.status for stored in recorded(tmp_path)] == ["FAILED"] * 4 + ["FINISHED"]
    *failed, finished = seen(tmp_path)
    assert [status for status, _ in failed] == ["FAILED"] * 3
    assert "V=0 is not allowed" in failed[0][1]
    assert finished == ["COMPLETED", summary(tmp_path / "out/3")["metrics"]]


def test_callbacks_see_how_a_single_run_ended(tmp_path):
    write(tmp_path, OWN_STRATEGY)
    done = run(tmp_path, "--config-dir=mine", WITNESSED, *QUICK)
    attempt(tmp_path, "--config-dir=mine", WITNESSED, "strategy=faulty")
    metrics = summary(done.folder)["metrics"]
    assert seen(tmp_path) == [["COMPLETED", metrics], ["FAILED", "division by zero"]]


def test_a_sweep_over_files_lists_them_by_name(tmp_path):
    table = "age,people\n0-14,{}\n15-24,100\n25-64,400\n65+,100\n"
    write(tmp_path, {"côte nord.csv": table.format(100), "sud.csv": table.format(300)})
    done = run(
        tmp_path,
        "-m",
        "population.file=côte nord.csv,sud.csv",
        *QUICK[:2],
        "hydra.run.dir=out",
    )
    assert done.folder == tmp_path / "out"
    assert "N" not in recorded(tmp_path)[0].params
    results = results_of(done.folder)
    assert results["population.file"].tolist() == ["côte nord.csv", "sud.csv"]
    assert [stored.name for stored in recorded(tmp_path)][2] == "sud envy_free default compare=[]"
    assert results.efficiency[0] != pytest.approx(results.efficiency[1])


def test_shuffled_jobs_keep_their_labels_and_a_reused_folder_holds_only_the_new_ones(tmp_path):
    run(tmp_path, "-m", "country=shuffle(USA,jp,NER,Brazil,KEN)", "hydra.sweep.dir=out", *QUICK)
    results = results_of(tmp_path / "out")
    assert sorted(results.country) == ["BRA", "JPN", "KEN", "NER", "USA"]
    for row in results.itertuples():
        assert summary(tmp_path / f"out/{row.job}")["parameters"]["country"] == row.country
        expected = envyvax.simulate(row.country, V=1000).metrics["efficiency"]
        assert row.efficiency == pytest.approx(expected)

    unlisted = {key: value for key, value in summary(tmp_path / "out").items() if key != "jobs"}
    write(tmp_path, {"out/4/mine.txt": "keep", "out/summary.json": json.dumps(unlisted)})
    done = attempt(tmp_path, "-m", "d=5,0", "hydra.sweep.dir=out", *QUICK)
    assert done.status == 1
    left = {path.name: {p.name for p in path.iterdir()} for path in tmp_path.glob("out/[0-9]")}
    assert "summary.json" in left.pop("0")
    assert left == {"1": {".hydra"}, "4": {"mine.txt"}}

    for grid in (7, 8):
        run(tmp_path, "-m", f"d={grid}", "hydra.sweep.subdir=d/${d}", "hydra.sweep.dir=out", *QUICK)
    assert {path.name for path in tmp_path.glob("out/*/*")} == {"8", "mine.txt"}


@pytest.mark.parametrize(
    ("keys", "swept", "differing"),
    [
        (["+experiment=a,b"], {"experiment": "a,b"}, {"V", "country"}),
        (["d=500,1000", "V=${d}"], {"d": "500,1000"}, {"V"}),
        (["d=0,1000", "V=${d}"], {"d": "0,1000"}, {"V"}),
    ],
)
def test_a_sweep_records_as_shared_only_what_all_its_jobs_share(tmp_path, keys, swept, differing):
    presets = {"a": "V: 500", "b": "{defaults: [override /country: JPN], V: 1000}"}
    write(tmp_path, {f"experiment/{n}.yaml": f"# @package _global_\n{presets[n]}" for n in presets})
    common = ["--config-dir=.", "figures=false", "compare=[]", "hydra.sweep.dir=out"]
    attempt(tmp_path, "-m", *keys, *common)
    job = summary(tmp_path / "out/1")["parameters"]
    expected = {key: value for key, value in job.items() if key not in differing} | swept
    assert summary(tmp_path / "out")["parameters"] == expected
    assert recorded(tmp_path)[0].params == {key: str(value) for key, value in expected.items()}


def test_a_sweep_in_a_file_is_read_as_the_command_line_is(tmp_path):
    params = "{country: 'Brazil,JP', strategy: 'priority,random', strategy.ages: 20-49, d: '5,6'}"
    hydra = f"{{mode: MULTIRUN, sweeper: {{params: {params}}}}}"
    write(tmp_path, {"mine.yaml": f"{{defaults: [config, _self_], hydra: {hydra}}}"})
    plan = planned("--config-dir", tmp_path, "--config-name=mine", "d=7")
    labels = [list(values.values()) for values in plan.values]
    assert labels == [[c, s] for c in ("BRA", "JPN") for s in ("priority", "random")]
    assert plan.sample.about.parameters.items() >= {"strategy.ages": "20-49", "d": 7}.items()


def keep_the_title():
    comparison.draw_comparison = lambda *_, title, **__: Path("title.txt").write_text(title)
    figures.run_figures = lambda _: ()


def test_the_figures_title_names_what_was_swept_and_what_is_shared(tmp_path):
    run(tmp_path, "-m", "country=KEN,JPN", "V=5000", "compare=[]", before=keep_the_title)
    title = "Sweep over country: Envy-free, scored by default"
    assert (tmp_path / "title.txt").read_text() == title


def test_a_sweep_says_when_a_strategy_brought_what_the_others_lack(tmp_path):
    write(tmp_path, {"plan.csv": "batch,65+\n1,50\n"})
    keys = ["strategy=from_file,oldest_first", "strategy.file=plan.csv", "N=100", "compare=[]"]
    done = run(tmp_path, "-m", *keys, "figures=false")
    assert "Only from_file had the batches" in summary(done.folder)["notes"][0]
