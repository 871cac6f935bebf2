"""One job of a sweep. It may run in another process, or on another machine."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from envyvax.basics.errors import InputError, SolverError
from envyvax.config.parameters import run_name
from envyvax.inputs.snapshots import reading_snapshots
from envyvax.process import interrupts, progress
from envyvax.report.folder import TRACEBACK
from envyvax.runner.hydra.composition import Settings
from envyvax.runner.hydra.launching import Callbacks, run_job
from envyvax.runner.hydra.sweeping import Order, order_for
from envyvax.runner.job import carry_out, prepare_job
from envyvax.runner.sweep.mailbox import JobEnd, Mailbox
from envyvax.runner.tracking.entry import Entry


@dataclass(frozen=True)
class JobRunner:
    """Runs any job of one sweep, given its number. This is all that a launcher sends to a worker.

    `set_up` readies the process for Hydra, and returns the callbacks. `optional` are the keys that
    need not suit each strategy.
    """

    mailbox: Mailbox
    set_up: Callable[[], Callbacks]
    optional: tuple[str, ...]

    def __call__(self, number: int, cluster_id: str | None = None) -> str | None:
        """Run the job and post its outcome. Returns why it failed, or None if it did not."""
        if not self.mailbox.awaits(number):  # it stood in a queue meanwhile
            return None
        callbacks = self.set_up()  # first, since an order holds classes of Hydra's plugins
        order = self.mailbox.order(number)
        # A refused job has an entry too, so that the UI shows the hole in the sweep.
        outcome = JobEnd(Entry(order.name, {}))
        try:
            if cluster_id:  # the folder may be named after it
                order = order_for(order.composed, order.values, cluster_id)
                self.mailbox.post_order(number, order)
            with (
                progress.shown(False),
                reading_snapshots(self.mailbox.snapshots),
                interrupts.stopping_when(lambda: not self.mailbox.awaits(number)),
            ):
                run_job(order.composed, callbacks, partial(self._carry_out, number, order, outcome))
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
            outcome = self.mailbox.outcome(number)
            outcome.entry.end("KILLED", cause)
            self.mailbox.post_outcome(number, outcome)

    def _carry_out(
        self, number: int, order: Order, outcome: JobEnd, settings: Settings
    ) -> dict[str, float]:
        """Hydra's task. It fills in the `outcome`, and returns the metrics for the callbacks."""
        job = prepare_job(settings.checked(), self.optional)
        job.check_folder(order.folder, "hydra.sweep.dir")

        entry = outcome.entry
        outcome.parameters = dict(job.about.parameters)
        # The UI tells jobs apart by a swept key that is no parameter, such as a user's own group.
        # A strategy's keys are left to the parameters, since not each strategy takes them.
        swept = {key: cell for key, cell in order.values.items() if not key.startswith("strategy.")}
        entry.parameters = swept | outcome.parameters
        entry.name = run_name(job.config, entry.parameters, settings.overridden, order.values)
        self.mailbox.post_outcome(number, outcome)

        outcome.notes = carry_out(job, order.folder, entry).notes
        entry.end("FINISHED")
        (order.folder / TRACEBACK).unlink(missing_ok=True)  # that of an earlier sweep's job
        return entry.metrics


def _cause_of_failure(error: BaseException, folder: Path) -> str:
    """One line for the error in hand. One that nobody foresaw also leaves its traceback."""
    if isinstance(error, InputError | SolverError):
        return str(error)
    try:
        (folder / TRACEBACK).write_text(traceback.format_exc(), encoding="utf-8", errors="replace")
    except OSError as refusal:
        return f"{folder} cannot be written ({refusal.strerror}). Check the disk."
    return f"{type(error).__name__}: {error} (see {folder / TRACEBACK})"
