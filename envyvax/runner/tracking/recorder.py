"""The recorder: a second process, and the only one of a command that talks to the store.

So a run need not wait while MLflow loads, a sweep's jobs need neither the store nor its password,
and someone is left to mark the runs KILLED when the command is killed outright.

The recorder starts with the command's entry, and is sent it once more when the command ends. It
answers with a `Receipt`. Entries wait in a *backlog* until they are written. After an error of the
store the backlog only grows, and is tried again at the end.
"""

import contextlib
import logging
import os
import signal
import threading
import time
from multiprocessing.connection import Connection
from typing import NamedTuple, Protocol

from envyvax.process import interrupts
from envyvax.runner.shell import complain
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.store import Store
from envyvax.runner.tracking.writer import Writer

POLL_SECONDS = 0.5
RETRY_AFTER_SECONDS = 2  # a store that has only just failed to open is not asked again


class Jobs(Protocol):
    """What the recorder needs of a sweep."""

    def new_entries(self) -> dict[int, Entry]:
        """The entries that have changed since the last call, by the number of their job."""

    def close(self) -> None:
        """Tell the jobs to stop."""

    def discard(self) -> None:
        """Delete what the sweep kept only for its own use."""


class Receipt(NamedTuple):
    """`failure` says why something is not in the store. `artifacts` is where their files go."""

    failure: str | None
    experiment_id: str = ""
    artifacts: str = ""


def record(
    store: Store, entry: Entry, jobs: Jobs | None, pipe: Connection, commands_end: Connection
) -> None:
    """The recorder's life. `jobs` is None unless the command is a sweep."""
    commands_end.close()
    _outlive_the_command()
    if "MLFLOW_LOGGING_LEVEL" not in os.environ:
        logging.disable()  # MLflow and SQLAlchemy log a traceback for every error that they raise
    command = _Command(entry, jobs, pipe)
    recorder = _Recorder(store, command)
    recorder.start()
    while not command.ended.wait(POLL_SECONDS if jobs else None):
        recorder.keep_up(jobs.new_entries() if jobs else {})
    recorder.finish(command.entry, jobs.new_entries() if jobs else {})
    command.tell(recorder.receipt())
    if jobs and command.was_killed:
        jobs.discard()


def _outlive_the_command() -> None:
    """Signals are left to the command, which then says how it ended."""
    interrupts.leave_terminal_to_parent()
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if hasattr(os, "setsid"):
        os.setsid()  # out of reach of a `kill -9` of the command's whole group


class _Command:
    """The command, as the recorder sees it. A thread waits for its end, even if the store hangs."""

    def __init__(self, entry: Entry, jobs: Jobs | None, pipe: Connection) -> None:
        self.entry = entry
        self.ended = threading.Event()
        self.was_killed = False
        self._jobs = jobs
        self._pipe = pipe
        threading.Thread(target=self._wait_for_end, daemon=True).start()

    def tell(self, receipt: Receipt | None) -> None:
        """None only says that the store answers."""
        with contextlib.suppress(OSError):
            self._pipe.send(receipt)

    def tell_of_progress(self) -> None:
        if self.ended.is_set():  # before that nobody reads, and the pipe would fill
            self.tell(None)

    def _wait_for_end(self) -> None:
        try:
            self.entry = self._pipe.recv()
        except (EOFError, OSError):
            self.was_killed = True
            self.entry.end("KILLED")
            if self._jobs:
                self._jobs.close()
        self.ended.set()


class _Recorder:
    """Holds the backlog, by job as the Writer knows them, and decides when to try the store."""

    def __init__(self, store: Store, command: _Command) -> None:
        self._backlog: dict[int | None, Entry] = {None: command.entry}
        self._store = store
        self._command = command
        self._writer: Writer | None = None
        self._failure: str | None = None
        self._failed_at = 0.0

    def start(self) -> None:
        """Open the store, and make the command's own run."""
        if self._open():
            self.keep_up({})
        elif not self._command.ended.is_set():
            complain(f"Warning: {self._failure}. The run goes on, and tries again at its end.")

    def keep_up(self, entries: dict[int, Entry]) -> None:
        """Add these to the backlog, and write it all unless the store has failed."""
        self._backlog.update(entries.items())
        if self._writer is None or self._failure:
            return
        try:
            for job, entry in list(self._backlog.items()):
                self._writer.write(job, entry)
                del self._backlog[job]
        except Exception as error:
            self._note_failure(error)

    def finish(self, own: Entry, jobs_entries: dict[int, Entry]) -> None:
        """Write all that is left. `own` is the command's entry, as it ended."""
        is_too_soon = time.monotonic() - self._failed_at < RETRY_AFTER_SECONDS
        if self._writer is None and is_too_soon:
            return
        if not self._open() or self._writer is None:
            return
        try:
            for job, entry in (self._backlog | jobs_entries | {None: own}).items():
                self._write_or_mark_failed(self._writer, job, entry)
            self._writer.end_running_runs()
        except Exception as error:  # the store takes nothing any more
            self._note_failure(error)

    def receipt(self) -> Receipt:
        if self._writer is None:
            return Receipt(self._failure)
        return Receipt(self._failure, self._writer.experiment_id, self._writer.artifact_location)

    def _open(self) -> bool:
        """Whether the store answers, and has a Writer."""
        self._failure = None
        try:
            self._store.probe()
            self._command.tell(None)
            self._writer = self._writer or Writer(self._store, self._command.tell_of_progress)
        except Exception as error:
            self._note_failure(error)
        return self._failure is None

    def _write_or_mark_failed(self, writer: Writer, job: int | None, entry: Entry) -> None:
        """A run that cannot be recorded whole is not FINISHED, and does not hold up the others."""
        with contextlib.suppress(Exception):  # it gets a second try, as those of `keep_up` do
            return writer.write(job, entry)
        try:
            writer.write(job, entry)
        except Exception as error:
            cause = self._note_failure(error)
            self._store.probe()  # raises if the fault is not this run's alone
            with contextlib.suppress(Exception):
                writer.mark_failed(job, cause)

    def _note_failure(self, error: Exception) -> str:
        """The first error is kept, since later ones only follow from it."""
        if self._failure is None:
            cause = self._store.cause_of(error)
            self._failure = f"MLflow could not record to {self._store.address}: {cause}"
            self._failed_at = time.monotonic()
        return self._failure
