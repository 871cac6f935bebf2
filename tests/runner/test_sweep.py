import shlex
import sys

import pandas as pd
import pytest
from mlflow import MlflowClient

import envyvax
from tests.command import QUICK, attempt, mlflow_server, printed, recorded, run, write

SWEEP = ["strategy=random,envy_free", "-m", "seed=3", "country=jp", *QUICK]
OWN_STRATEGY = {
    "mine/strategy/faulty.yaml": "_target_: faulty.Faulty",
    "mine/faulty.py": (
        "import envyvax\n"
        "class Faulty(envyvax.Strategy):\n"
        "    def decide(self, line):\n"
        "        return 1 / 0\n"
    ),
}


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
    assert "priority BRA default strategy.ages=20-49 V=1000" in {child.name for child in children}
    assert list(tmp_path.glob(f"runs/artifacts/{parent.id}/artifacts/results.csv"))


def test_joblib_gives_the_serial_results(tmp_path):
    assert_as_simulated(results_of(run(tmp_path, *SWEEP, "hydra/launcher=joblib").folder))
    assert [stored.status for stored in recorded(tmp_path)] == ["FINISHED"] * 3


def test_submitit_gives_the_serial_results_and_records_to_a_server(tmp_path):
    command = (
        f"MLFLOW_SERVER_ENABLE_JOB_EXECUTION=false {shlex.quote(sys.executable)} -m mlflow server "
        "--backend-store-uri sqlite:///server.db --workers 1"
    )
    with mlflow_server(command, tmp_path) as url:
        done = run(tmp_path, *SWEEP, "hydra/launcher=submitit_local", MLFLOW_TRACKING_URI=url)
        client = MlflowClient(url)
        experiment = client.get_experiment_by_name("envyvax").experiment_id
        parent, *children = client.search_runs([experiment], order_by=["start_time"])
        assert [child.data.tags["mlflow.parentRunId"] for child in children] == [
            parent.info.run_id
        ] * 2
        assert {stored.info.status for stored in (parent, *children)} == {"FINISHED"}
    assert printed(done, "MLflow UI").startswith(f"{url}/#/experiments/{experiment}/runs")
    assert_as_simulated(results_of(done.folder))
    assert len(list(tmp_path.glob("mlartifacts/**/plan.csv"))) == 2
    assert not (tmp_path / "runs/mlflow.db").exists()


def test_failing_jobs_are_named_and_the_rest_are_summarised(tmp_path):
    write(tmp_path, OWN_STRATEGY)
    keys = ["strategy=faulty,oldest_first", "V=0,1000", "figures=false", "hydra.sweep.dir=out"]
    done = attempt(tmp_path, "-m", "--config-dir", "mine", *keys)
    assert done.status == 1
    assert "job 1 (strategy=faulty V=1000): ZeroDivisionError" in done.err
    assert "job 2 (strategy=oldest_first V=0): V=0 is not allowed" in done.err
    assert "Traceback" not in done.err
    assert results_of(tmp_path / "out").job.tolist() == [3]
    assert [stored.status for stored in recorded(tmp_path)] == ["FAILED"] * 4 + ["FINISHED"]


def test_a_sweep_over_files_lists_them_by_name(tmp_path):
    table = "age,people\n0-14,{}\n15-24,100\n25-64,400\n65+,100\n"
    write(tmp_path, {"côte nord.csv": table.format(100), "sud.csv": table.format(300)})
    done = run(
        tmp_path,
        "-m",
        "population.file=côte nord.csv,sud.csv",
        "figures=false",
        "hydra.run.dir=out",
    )
    assert done.folder == tmp_path / "out"
    assert "N" not in recorded(tmp_path)[0].params
    results = results_of(done.folder)
    assert results["population.file"].tolist() == ["côte nord.csv", "sud.csv"]
    assert [stored.name for stored in recorded(tmp_path)][2] == "sud envy_free default"
    assert results.efficiency[0] != pytest.approx(results.efficiency[1])
