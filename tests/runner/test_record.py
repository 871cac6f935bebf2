"""What the store holds after a mishap: a run that is deleted, a refusal, an answer that is lost."""

import os
import sqlite3
from unittest import mock

import pytest
from mlflow import MlflowClient, MlflowException
from mlflow.store.tracking.sqlalchemy_store import SqlAlchemyStore

from envyvax.runner.sweep.mailbox import JobEnd, Mailbox
from envyvax.runner.tracking import recorder
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.store import Store


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    return tmp_path_factory.mktemp("runs") / "mlflow.db"


@pytest.fixture
def record(database, request):
    """A recorder in this process, with an experiment of its own, and the command's run made."""

    def start(own):
        started = recorder._Recorder(store, mock.Mock(entry=own))
        started.start()
        return started

    store = Store(Store.from_environment(database).uri, request.node.name)
    with mock.patch.dict(os.environ):
        yield start


def client_of(database):
    return MlflowClient(Store.from_environment(database).uri)


def runs(database, started):
    """Those that the UI shows, in the order of their names."""
    found = client_of(database).search_runs([started.receipt().experiment_id])
    return sorted(found, key=lambda run: run.info.run_name)


def statuses(database, started):
    return [(run.info.run_name, run.info.status) for run in runs(database, started)]


def finished(name, **parameters):
    return Entry(name, parameters, status="FINISHED", metrics={"envy": 0.5})


def test_a_run_that_is_deleted_in_the_ui_stays_deleted_and_costs_no_other(database, record):
    started = record(Entry("sweep", {}))
    started.keep_up({0: Entry("a", {})})
    client_of(database).delete_run(runs(database, started)[0].info.run_id)
    started.keep_up({0: finished("a"), 1: finished("b")})
    assert statuses(database, started) == [("b", "FINISHED"), ("sweep", "RUNNING")]
    started.finish(finished("sweep"), {})
    assert statuses(database, started) == [("b", "FINISHED"), ("sweep", "FINISHED")]
    assert started.receipt().failure is None


def test_a_run_that_is_gone_for_good_costs_no_other(database, record):
    started = record(Entry("sweep", {}))
    started.keep_up({0: Entry("a", {})})
    with sqlite3.connect(database) as store:  # as `mlflow gc` does
        gone = runs(database, started)[0].info.run_id
        store.execute("DELETE FROM runs WHERE run_uuid = ?", [gone])
    store.close()
    started.finish(finished("sweep"), {0: finished("a"), 1: finished("b")})
    assert statuses(database, started) == [("b", "FINISHED"), ("sweep", "FINISHED")]
    assert "not found" in started.receipt().failure


def test_a_refused_batch_is_noticed_though_logging_is_asynchronous(database, record, monkeypatch):
    monkeypatch.setenv("MLFLOW_ENABLE_ASYNC_LOGGING", "true")
    refuse = mock.Mock(side_effect=MlflowException("It is too large"))
    monkeypatch.setattr(SqlAlchemyStore, "log_batch", refuse)
    started = record(Entry("run", {}))
    started.finish(finished("run", V=1), {})
    (run,) = runs(database, started)
    assert run.info.status == "FAILED"
    assert run.data.tags["envyvax.failure"].endswith("It is too large")


def lose_one_answer(monkeypatch, who_asks_again):
    create_run = MlflowClient.create_run

    def time_out_once(*arguments):
        monkeypatch.setattr(MlflowClient, "create_run", create_run)
        create_run(*arguments)
        if who_asks_again == "envyvax":
            raise MlflowException("504 Gateway Timeout")
        return create_run(*arguments)

    monkeypatch.setattr(MlflowClient, "create_run", time_out_once)


@pytest.mark.parametrize("who_asks_again", ["mlflow", "envyvax"])
def test_a_run_whose_answer_was_lost_is_there_once(database, record, monkeypatch, who_asks_again):
    record(Entry("another command's", {}))
    lose_one_answer(monkeypatch, who_asks_again)
    started = record(Entry("run", {}))
    started.finish(finished("run"), {})
    assert statuses(database, started) == [("another command's", "RUNNING"), ("run", "FINISHED")]
    assert started.receipt().failure is None


def test_an_answer_that_is_lost_at_the_very_end_costs_no_run(database, record, monkeypatch):
    started = record(Entry("sweep", {}))
    lose_one_answer(monkeypatch, "envyvax")
    started.finish(finished("sweep"), {0: finished("a")})
    assert statuses(database, started) == [("a", "FINISHED"), ("sweep", "FINISHED")]
    assert started.receipt().failure is None


def test_a_param_is_cut_only_at_mlflows_limit_and_then_says_so(database, record):
    started = record(finished("run", whole="w" * 6000, cut="c" * 6001))
    (run,) = runs(database, started)
    assert run.data.params == {"whole": "w" * 6000, "cut": "c" * 5997 + "..."}


def test_a_jobs_first_outcome_stands(tmp_path):
    mailbox = Mailbox(tmp_path)
    outcomes = [JobEnd(finished("job")), JobEnd(Entry("job", {}, status="KILLED"))]
    for number, (first, second) in enumerate([outcomes, outcomes[::-1]]):
        mailbox.post_outcome(number, first)
        mailbox.post_outcome(number, second)
        assert mailbox.outcome(number) == first
