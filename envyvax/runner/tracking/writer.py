"""Write entries to the store. This is the only code that makes or changes MLflow's runs."""

import contextlib
import getpass
import os
import re
import uuid
from collections.abc import Callable, Iterable
from pathlib import Path, PurePosixPath

from envyvax import __version__
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.store import Store, connect
from envyvax.text import printable

PARENT_TAG = "mlflow.parentRunId"
FAILURE_TAG = "envyvax.failure"
COMMAND_TAG = "envyvax.command"  # the same on every run that one command makes
LONGEST_TEXT = 6000  # MLflow's limit for a param


class Writer:
    """An open store, with the runs of one command.

    A run is known by its `job`: its number in a sweep, or None for the command's own run, which
    must be written first. Writing an entry again, as after an error, brings its run up to date.
    `on_progress` is called whenever the store has answered.
    """

    def __init__(self, store: Store, on_progress: Callable[[], None]) -> None:
        self._client, experiment = connect(store)
        self.experiment_id = str(experiment.experiment_id)
        self.artifact_location = str(experiment.artifact_location)
        self._on_progress = on_progress
        self._command_id = uuid.uuid4().hex
        self._run_ids: dict[int | None, str] = {}

    def write(self, job: int | None, entry: Entry) -> None:
        """Bring the job's run up to date with its entry, unless the user has deleted the run."""
        if job not in self._run_ids:
            self._run_ids[job] = self._create_run(job, entry)
        run_id = self._run_ids[job]
        try:
            self._log_values(run_id, entry)
            self._on_progress()
            for name in entry.files:
                within = str(PurePosixPath(name).parent)
                file = Path(entry.folder, name)
                self._client.log_artifact(run_id, str(file), None if within == "." else within)
                self._on_progress()
            if entry.status != "RUNNING":
                self._end(run_id, entry.status, entry.failure, entry.ended)
        except Exception:
            if self._client.get_run(run_id).info.lifecycle_stage != "deleted":
                raise

    def mark_failed(self, job: int | None, cause: str) -> None:
        """For a run that could not be recorded whole. KeyError if it could not even be made."""
        self._end(self._run_ids[job], "FAILED", cause, None)

    def end_running_runs(self) -> None:
        """Leave none of this command's runs RUNNING.

        Those are jobs that never said how they ended, and *copies*: a request for a new run whose
        answer is lost is made again, by MLflow or by the recorder.
        """
        running = f"tags.`{COMMAND_TAG}` = '{self._command_id}' and attributes.status = 'RUNNING'"
        for run in self._client.search_runs([self.experiment_id], running, max_results=50_000):
            self._end(run.info.run_id, "KILLED", None, None)
            if run.info.run_id not in self._run_ids.values():
                with contextlib.suppress(Exception):  # a server may let nobody delete
                    self._client.delete_run(run.info.run_id)

    def _create_run(self, job: int | None, entry: Entry) -> str:
        tags = {
            "envyvax.version": __version__,
            COMMAND_TAG: self._command_id,
            "mlflow.source.name": "envyvax",
            "mlflow.user": _user(),
        }
        if job is not None:
            tags[PARENT_TAG] = self._run_ids[None]
        run = self._client.create_run(
            self.experiment_id, entry.started, tags, printable(entry.name)
        )
        return str(run.info.run_id)

    def _log_values(self, run_id: str, entry: Entry) -> None:
        """Log the parameters, the metrics and the series. MLflow ignores those that it has."""
        from mlflow.entities import Metric, Param

        parameters = [
            Param(key, _fitted(str(value)))
            for key, value in zip(
                clean_keys(entry.parameters), entry.parameters.values(), strict=True
            )
        ]
        # A metric is a series with one point, at step 0.
        all_series = [[(0, _legible(value))] for value in entry.metrics.values()]
        all_series += entry.series.values()
        keys = clean_keys([*entry.metrics, *entry.series])
        moment = entry.ended or entry.started
        points = [
            Metric(key, value, moment, step)
            for key, series in zip(keys, all_series, strict=True)
            for step, value in series
        ]
        if parameters or points:
            # Asynchronous logging, which the user may have turned on, would hide a refusal.
            self._client.log_batch(run_id, metrics=points, params=parameters, synchronous=True)

    def _end(self, run_id: str, status: str, cause: str | None, moment: int | None) -> None:
        if cause:
            self._client.set_tag(run_id, FAILURE_TAG, _fitted(cause), synchronous=True)
        self._client.set_terminated(run_id, status, moment)
        self._on_progress()


def clean_keys(names: Iterable[str]) -> list[str]:
    """Distinct keys that MLflow accepts. One bad key would lose a whole batch of metrics."""
    keys: list[str] = []
    for name in names:
        stem = re.sub(r"[^\w.\- ]", "_", name.replace("+", "plus"))[:240]
        key, copies = stem, 1
        while key in keys:
            copies += 1
            key = f"{stem}_{copies}"
        keys.append(key)
    return keys


def _fitted(text: str) -> str:
    """Text that MLflow accepts. If it had to be cut, it ends in dots."""
    text = printable(text)
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."


def _user() -> str:
    try:
        return os.environ.get("MLFLOW_TRACKING_USERNAME") or getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name, as in some containers
        return "unknown"


def _legible(value: float) -> float:
    """The UI cuts a long number short, exponent and all, so 9.4646e-17 would read as 9.46."""
    return float(f"{value:.3g}") if abs(value) < 1e-6 else value
