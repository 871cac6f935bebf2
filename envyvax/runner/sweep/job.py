"""One job of a sweep. It may run in another process, or on another machine."""

import functools
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from envyvax.config.parameters import run_name
from envyvax.inputs.snapshots import reading_snapshots
from envyvax.model.errors import InputError, SolverError
from envyvax.process import interrupts, progress
from envyvax.report.folder import TRACEBACK
from envyvax.runner.hydra.composition import Settings
from envyvax.runner.hydra.launching import Callbacks, raise_if_failed, run_job
from envyvax.runner.hydra.names import restored
from envyvax.runner.hydra.overrides import overridden_keys
from envyvax.runner.hydra.sweeping import Order, order_for
from envyvax.runner.job import carry_out, prepare_job
from envyvax.runner.sweep.mailbox import JobEnd, Mailbox
from envyvax.runner.tracking.entry import Entry


@dataclass(frozen=True)
class JobRunner:
    """Runs any job of one sweep, given its number. This is all that a launcher sends to a worker.

    `set_up` readies the process for Hydra, and returns the callbacks. `swept` are the keys that
    have several values, and `optional` those that need not suit each strategy.
    """

    mailbox: Mailbox
    set_up: Callable[[], Callbacks]
    swept: tuple[str, ...]
    optional: tuple[str, ...]

    def __call__(self, number: int, cluster_id: str | None = None) -> str | None:
        """Run the job and post its outcome. Returns why it failed, or None if it did not."""
        if not self.mailbox.awaits(number):  # it stood in a queue meanwhile
            return None
        callbacks = self.set_up()
        order = self.mailbox.order(number)
        if cluster_id:  # the folder may be named after it
            order = order_for(order.composed, cluster_id)
            self.mailbox.post_order(number, order)
        # A refused job has an entry too, so that the UI shows the hole in the sweep.
        outcome = JobEnd(Entry(_overrides_as_name(order), {}))
        task = functools.partial(self._carry_out, number, order, outcome)
        try:
            with (
                progress.shown(False),
                reading_snapshots(self.mailbox.snapshots),
                interrupts.stopping_when(lambda: not self.mailbox.awaits(number)),
            ):
                raise_if_failed(run_job(order.composed, callbacks, task))
        except (Exception, SystemExit) as error:
            interrupts.checkpoint()  # compiled code may turn an interrupt into another exception
            outcome.entry.end("FAILED", _cause_of_failure(error, order.folder))
        finally:
            # One that was stopped, or pre-empted, has no outcome yet.
            if outcome.entry.status != "RUNNING":
                with interrupts.shielded():
                    self.mailbox.post_outcome(number, outcome)
        interrupts.checkpoint()
        return outcome.entry.failure

    def report_loss(self, number: int, cause: str) -> None:
        """For a launcher whose job has ended. It changes nothing if the job gave an outcome."""
        if self.mailbox.awaits(number):
            self.mailbox.post_loss(number, _overrides_as_name(self.mailbox.order(number)), cause)

    def _carry_out(
        self, number: int, order: Order, outcome: JobEnd, settings: Settings
    ) -> dict[str, float]:
        """Hydra's task. It fills in the `outcome`, and returns the metrics for the callbacks."""
        job = prepare_job(settings.checked(), self.optional)
        job.check_folder(order.folder, "hydra.sweep.dir")

        entry = outcome.entry
        outcome.parameters = dict(job.about.parameters)
        overrides = order.composed.hydra.overrides.task
        entry.parameters = _swept_values(overrides, self.swept) | outcome.parameters
        entry.name = run_name(job.config, entry.parameters, settings.overridden, self.swept)
        self.mailbox.post_start(number, entry)

        outcome.notes = carry_out(job, order.folder, entry).notes
        entry.end("FINISHED")
        (order.folder / TRACEBACK).unlink(missing_ok=True)  # that of an earlier sweep's job
        return entry.metrics


def _cause_of_failure(error: BaseException, folder: Path) -> str:
    """One line. An error that nobody foresaw also leaves its traceback in the job's folder."""
    if isinstance(error, InputError | SolverError):
        return str(error)
    details = "".join(traceback.format_exception(error))
    try:
        (folder / TRACEBACK).write_text(details, encoding="utf-8", errors="replace")
    except OSError as refusal:
        return f"{folder} cannot be written ({refusal.strerror}). Check the disk."
    return f"{type(error).__name__}: {error} (see {folder / TRACEBACK})"


def _overrides_as_name(order: Order) -> str:
    """A name for a job that did not get as far as having a proper one."""
    return restored(" ".join(order.composed.hydra.overrides.task))[:200]


def _swept_values(overrides: Sequence[str], swept: Sequence[str]) -> dict[str, object]:
    """For the UI to tell jobs apart by a key that is no parameter, such as a user's own group."""
    values: dict[str, object] = {}
    for key, override in zip(overridden_keys(overrides), overrides, strict=True):
        if key in swept and not key.startswith("strategy."):  # not each strategy takes those
            value = restored(override.partition("=")[2].strip("'"))
            values[key] = "none" if value == "[]" else value
    return values
