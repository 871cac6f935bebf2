"""Record a command in MLflow, through its recorder. A store that fails never costs the results."""

import contextlib
import gc
import importlib
import multiprocessing
import os
import time
from collections.abc import Iterator, Mapping
from multiprocessing.connection import Connection
from typing import Any

from envyvax.process import interrupts, progress
from envyvax.process.workers import START_METHOD
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.recorder import Jobs, Receipt, record
from envyvax.runner.tracking.store import Store

# How long the command waits, at its end, for a sign of life from the store.
PATIENCE_SECONDS = 120
PATIENCE_WHEN_STOPPED = 30  # making a new store takes some of this
PATIENCE_WHEN_STOPPED_AND_NEVER_ANSWERED = 3


class Recording:
    """The record of one command.

    Once `running` is over, `failure` says why something is not in the store, if anything is not.
    `experiment_id` and `artifacts` then say where the runs and their files went.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.failure: str | None = None
        self.experiment_id = ""
        self.artifacts = ""

    @contextlib.contextmanager
    def running(
        self, name: str, parameters: Mapping[str, object], jobs: Jobs | None = None
    ) -> Iterator[Entry]:
        """Yields the run's entry, for the block to add its results to.

        The run ends as FINISHED, FAILED or KILLED, according to how the block ends. A sweep gives
        its `jobs`, which become the run's children.
        """
        entry = Entry(name, dict(parameters))
        with interrupts.shielded():
            recorder, pipe = self._start_recorder(entry, jobs)
        try:
            interrupts.checkpoint()
            yield entry
            entry.end("FINISHED")
        except BaseException as error:
            if isinstance(error, KeyboardInterrupt) or interrupts.received():
                entry.end("KILLED")
            else:
                entry.end("FAILED", str(error))
            raise
        finally:
            with interrupts.shielded(), progress.stage("Recording in MLflow"), pipe:
                self.failure, self.experiment_id, self.artifacts = _receipt_for(entry, pipe)
                if recorder.is_alive():
                    recorder.kill()
                    recorder.join()

    def _start_recorder(self, entry: Entry, jobs: Jobs | None) -> tuple[Any, Connection]:
        """Its process, and this end of its pipe."""
        if START_METHOD == "fork":  # both processes need pandas, and then share one copy
            importlib.import_module("pandas")
            gc.freeze()  # a collection would copy every page that they share
        context: Any = multiprocessing.get_context(START_METHOD)
        ours, theirs = context.Pipe()
        recorder = context.Process(target=record, args=(self.store, entry, jobs, theirs, ours))
        # If it cannot start, the closed pipe tells of that at the end.
        with theirs, interrupts.deaf_children(START_METHOD), contextlib.suppress(OSError):
            recorder.start()
        if START_METHOD == "fork":  # a worker's copy would hide the command's death from it
            os.register_at_fork(after_in_child=ours.close)
        return recorder, ours


def _receipt_for(entry: Entry, pipe: Connection) -> Receipt:
    """Send the recorder the ended entry, and wait for as long as it makes progress."""
    has_answered, last_heard = False, time.monotonic()
    try:
        pipe.send(entry)
        while time.monotonic() - last_heard < _patience(has_answered):
            if pipe.poll(0.2):
                receipt: Receipt | None = pipe.recv()
                if receipt:
                    return receipt
                has_answered, last_heard = True, time.monotonic()
    except (EOFError, OSError):
        return Receipt("The process that records in MLflow ended early")
    return Receipt("The MLflow store has stopped answering")


def _patience(has_answered: bool) -> float:
    if not interrupts.received():
        return PATIENCE_SECONDS
    return PATIENCE_WHEN_STOPPED if has_answered else PATIENCE_WHEN_STOPPED_AND_NEVER_ANSWERED
