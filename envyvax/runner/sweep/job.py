"""One job of a sweep. It may run in another process, or on another machine."""

import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from omegaconf import read_write

from envyvax.config.parameters import run_name
from envyvax.inputs.snapshots import reading_snapshots
from envyvax.model.errors import InputError, SolverError
from envyvax.process import interrupts, progress
from envyvax.report.folder import TRACEBACK
from envyvax.runner.hydra.composition import set_up_process
from envyvax.runner.hydra.launching import Callbacks, run_job
from envyvax.runner.hydra.names import restored
from envyvax.runner.hydra.overrides import overridden_keys
from envyvax.runner.job import carry_out, prepare_job
from envyvax.runner.sweep.mailbox import JobEnd, Mailbox, Order
from envyvax.runner.tracking.entry import Entry


@dataclass(frozen=True)
class JobRunner:
    """Runs any job of one sweep, given its number. This is all that a launcher sends to a worker.

    `swept` are the keys that have several values, and `optional` those that need not suit each
    strategy.
    """

    mailbox: Mailbox
    config_dir: Path
    callbacks: Callbacks
    swept: tuple[str, ...]
    optional: tuple[str, ...]

    def __call__(self, number: int, cluster_id: str | None = None) -> str | None:
        """Run the job and post its outcome. Returns why it failed, or None if it did not."""
        if not self.mailbox.awaits(number):  # it stood in a queue meanwhile
            return None
        set_up_process(self.config_dir)
        order = self.mailbox.order(number)
        if cluster_id:
            with read_write(order.composed.hydra):
                order.composed.hydra.job.id = cluster_id
        attempt = _Attempt(self, number, order)
        try:
            with (
                progress.shown(False),
                reading_snapshots(self.mailbox.snapshots),
                interrupts.stopping_when(lambda: not self.mailbox.awaits(number)),
            ):
                run_job(order.composed, attempt.folder, self.callbacks, attempt.run)
        except OSError as error:  # from making the folder, or Hydra's files in it
            attempt.fail(f"{attempt.folder} cannot be written ({error.strerror}). Check the disk.")
        finally:
            # One that was stopped, or pre-empted, has no outcome yet.
            if attempt.outcome.entry.status != "RUNNING":
                with interrupts.shielded():
                    self.mailbox.post_outcome(number, attempt.outcome)
        interrupts.checkpoint()
        return attempt.outcome.entry.failure

    def report_loss(self, number: int, cause: str) -> None:
        """For a launcher whose job has ended. It changes nothing if the job gave an outcome."""
        if self.mailbox.awaits(number):
            self.mailbox.post_loss(number, _overrides_as_name(self.mailbox.order(number)), cause)


class _Attempt:
    """One go at one job. Its `outcome` is filled in as it runs."""

    def __init__(self, runner: JobRunner, number: int, order: Order) -> None:
        self.folder = Path(order.composed.hydra.runtime.output_dir)
        # A refused job has an entry too, so that the UI shows the hole in the sweep.
        self.outcome = JobEnd(Entry(_overrides_as_name(order), {}))
        self._runner = runner
        self._number = number
        self._order = order

    def run(self) -> dict[str, float]:
        """Hydra's task. Its callbacks get the metrics, or the failure as an InputError."""
        details = self.folder / TRACEBACK
        try:
            self._carry_out()
        except (InputError, SolverError) as error:
            interrupts.checkpoint()
            self.fail(str(error))
        except Exception as error:
            interrupts.checkpoint()  # compiled code may turn an interrupt into another exception
            details.write_text(traceback.format_exc(), encoding="utf-8", errors="replace")
            self.fail(f"{type(error).__name__}: {error} (see {details})")
        if not self.outcome.is_finished:
            raise InputError(self.outcome.entry.failure)
        details.unlink(missing_ok=True)  # that of an earlier sweep's job
        return self.outcome.entry.metrics

    def fail(self, cause: str) -> None:
        self.outcome.entry.end("FAILED", cause)

    def _carry_out(self) -> None:
        settings, swept = self._order.settings, self._runner.swept
        if isinstance(settings, str):
            raise InputError(settings)
        job = prepare_job(settings.checked(), self._runner.optional)
        job.check_folder(self.folder, "hydra.sweep.dir")

        entry = self.outcome.entry
        self.outcome.parameters = dict(job.about.parameters)
        overrides = self._order.composed.hydra.overrides.task
        entry.parameters = _swept_values(overrides, swept) | self.outcome.parameters
        entry.name = run_name(job.config, entry.parameters, settings.overridden, swept)
        self._runner.mailbox.post_start(self._number, entry)

        self.outcome.notes = carry_out(job, self.folder, entry).notes
        entry.end("FINISHED")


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
