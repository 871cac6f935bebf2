"""MLflow's own conventions."""

import sqlite3
import sys
from pathlib import Path
from unittest import mock

import pytest
import sqlalchemy
from mlflow import MlflowClient

from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.store import Store, connect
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


DATABASE = Store("postgresql://ann:sesame@127.0.0.1/db")


def test_a_database_without_its_driver_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(ConnectionError, match=r'pip install "psycopg\[binary\]"'):
        DATABASE.probe()


def stand_in_for_postgresql(monkeypatch, connect):
    """SQLAlchemy then gets its connections from `connect`, whatever the URI."""
    create_engine = sqlalchemy.create_engine
    monkeypatch.setattr(
        sqlalchemy,
        "create_engine",
        lambda _, **options: create_engine("sqlite://", creator=connect, **options),
    )


def test_a_database_that_is_down_is_asked_once_and_reported_in_one_line(monkeypatch):
    refuse = mock.Mock(side_effect=sqlite3.OperationalError("Connection refused\n  Is it up?"))
    stand_in_for_postgresql(monkeypatch, refuse)
    with pytest.raises(ConnectionError) as refusal:
        DATABASE.probe()
    assert (refuse.call_count, DATABASE.cause_of(refusal.value)) == (1, "Connection refused")


def test_a_databases_tables_are_made_under_its_lock_and_its_artifacts_go_under_runs(monkeypatch):
    events = []

    class Connection(sqlite3.Connection):
        def close(self):
            events.append("unlock")

    def open_connection():
        connection = sqlite3.connect(":memory:", factory=Connection)
        connection.create_function("pg_advisory_xact_lock", 1, lambda _: events.append("lock"))
        return connection

    client = mock.Mock(**{"get_experiment_by_name.return_value": None})
    stand_in_for_postgresql(monkeypatch, open_connection)
    monkeypatch.setattr("mlflow.MlflowClient", lambda _: events.append("make tables") or client)
    connect(DATABASE)
    assert events == ["lock", "make tables", "unlock"]
    assert client.create_experiment.call_args.args[1] == (Path.cwd() / "runs/artifacts").as_uri()
