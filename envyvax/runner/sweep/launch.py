"""A whole sweep: plan it, run its jobs, summarise those that finished, and record it all."""

from pathlib import Path

from omegaconf import DictConfig

from envyvax.basics.errors import InputError
from envyvax.process import interrupts
from envyvax.process.progress import stage
from envyvax.report.folder import MULTIRUN, SUMMARY, check_folder, staging, sweep_away_staging
from envyvax.runner import console
from envyvax.runner.hydra import launching
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.sweeping import pin_sweep_folder
from envyvax.runner.shell import say
from envyvax.runner.sweep.job import JobRunner
from envyvax.runner.sweep.launchers import launch_jobs
from envyvax.runner.sweep.mailbox import ENDED, STARTED, Mailbox
from envyvax.runner.sweep.plan import SweepPlan, plan_sweep
from envyvax.runner.sweep.summary import summarise
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.store import Store


def run_sweep(session: Session, master: DictConfig) -> None:
    """Run the sweep, as one MLflow run with a child for each job.

    Raises InputError at the end if any job failed or was lost, or could not be recorded.
    """
    callbacks = launching.announce(master)
    folder = pin_sweep_folder(master)
    plan = plan_sweep(session, master)
    set_up = launching.set_up_for_jobs(master, callbacks, session.config_dir)
    figures = ["comparison.png"] if plan.sample.config.figures else []
    check_folder(folder, ["results.csv", MULTIRUN, *figures], "hydra.sweep.dir")

    recording = Recording(Store.from_environment())
    try:
        with staging(folder) as hidden:
            mailbox = Mailbox(hidden)
            mailbox.open(plan.orders, plan.tables)
            runner = JobRunner(mailbox, set_up, plan.optional)
            with recording.running(plan.name, plan.swept_values, mailbox) as entry:
                with launching.multirun(master, folder, callbacks):
                    launcher_failure = _run_jobs(master, plan, runner)
                    with interrupts.shielded():
                        failures = _wind_up(plan, mailbox, launcher_failure, folder, entry)
                interrupts.checkpoint()
                if failures:
                    heading = f"The sweep has failures ({len(failures)}):"
                    raise InputError("\n  ".join([heading, *failures]))
    except InputError as error:
        if recording.failure:  # the user must hear of both
            raise InputError(f"{error}\n  {recording.failure}.") from None
        raise
    finally:
        with interrupts.shielded():
            sweep_away_staging(folder)
            console.show_places(folder, recording)
    if recording.failure:
        raise console.unrecorded(recording.failure, folder)


def _run_jobs(master: DictConfig, plan: SweepPlan, runner: JobRunner) -> str | None:
    """Returns why the launcher stopped, if it did. An interrupt waits for the next checkpoint."""
    try:
        with stage(
            "Running the sweep", len(plan.orders), lambda: len(runner.mailbox.posted(ENDED))
        ):
            launch_jobs(master, plan.overrides, runner)
    except (Exception, KeyboardInterrupt) as error:
        if interrupts.received():
            return None
        if isinstance(error, InputError):
            return str(error)
        return f"The launcher stopped: {' '.join(str(error).split())[:400]}"
    return None


def _wind_up(
    plan: SweepPlan, mailbox: Mailbox, launcher_failure: str | None, folder: Path, entry: Entry
) -> list[str]:
    """Whatever happened, summarise the jobs that finished. Returns a line for each failure."""
    mailbox.close()
    outcomes = {number: mailbox.outcome(number) for number in sorted(mailbox.posted(ENDED))}
    finished = {number: outcome for number, outcome in outcomes.items() if outcome.is_finished}
    failures = [
        f"{plan.label(number)}: {outcome.entry.failure}"
        for number, outcome in outcomes.items()
        if number not in finished
    ]
    entry.metrics = {"jobs_finished": float(len(finished)), "jobs_failed": float(len(failures))}
    if launcher_failure:
        failures.append(launcher_failure)

    if not finished and (folder / SUMMARY).exists():
        say(f"0 of {len(plan.orders)} jobs finished, so the folder keeps its earlier results.")
        return failures
    for number in mailbox.posted(STARTED).union(outcomes):  # a cluster's id may be in its name
        plan.folders[number] = mailbox.order(number).subdir
    summarise(plan, finished, failures, folder, entry)
    for number, subdir in enumerate(plan.folders):
        if number not in finished and (folder / subdir).is_dir():
            launching.rewrite_hydra_files(mailbox.order(number).composed)
    return failures
