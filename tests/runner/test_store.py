"""MLflow's own conventions."""

import pytest
from mlflow import MlflowClient

from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.store import Store
from tests.command import QUICK, printed, run


@pytest.mark.parametrize(
    ("uri", "address"),
    [
        ("https://ann:sesame@host:5000/ml", "https://host:5000/ml"),
        ("postgresql://ann:open@sesame@host/db", "postgresql://host/db"),
        ("postgresql://ann:open/sesame@host/db", "postgresql://host/db"),
        ("postgresql://ann:open%40sesame@host/db", "postgresql://host/db"),
        ("postgresql://host/db?user=ann&password=sesame", "postgresql://host/db"),
        ("postgresql://host/db?password=open@sesame", "postgresql://..."),
        ("postgresql://ann:open?sesame@host/db", "postgresql://..."),
    ],
)
def test_no_piece_of_a_password_is_shown(uri, address):
    store = Store(uri)
    assert store.address == address
    assert store.cause_of(ValueError(f"{uri} failed")) == f"{address} failed"
    assert "sesame" not in store.cause_of(ValueError('could not resolve "sesame@host"'))


def test_the_experiment_is_chosen_by_its_id(tmp_path, monkeypatch):
    done = run(tmp_path, *QUICK, MLFLOW_TRACKING_URI="sqlite:///my.db")
    assert printed(done, "MLflow UI").endswith(f"envyvax --ui {tmp_path}/my.db")
    store = Store.from_environment(tmp_path / "my.db")
    client = MlflowClient(store.uri)
    chosen = client.create_experiment("mine")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", store.uri)
    failures = []
    for number, name in (chosen, ""), (chosen, "other"), ("77", ""):
        monkeypatch.setenv("MLFLOW_EXPERIMENT_ID", number)
        monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", name)
        with (recording := Recording(Store.from_environment())).running("by id", {}):
            pass
        failures.append(recording.failure)
    assert [stored.info.run_name for stored in client.search_runs([chosen])] == ["by id"]
    assert failures[0] is None
    assert "different experiments" in failures[1]
    assert "77" in failures[2]
