"""A Hydra multirun: one parent MLflow run, a child for each job, and a summary of them all."""

import math
import os
from dataclasses import replace
from pathlib import Path

import pandas as pd
from omegaconf import DictConfig

from envyvax.model.errors import InputError
from envyvax.model.strategy import Strategy
from envyvax.report.tables import write_csv
from envyvax.runner import console, interrupts
from envyvax.runner.composition import Session, plain_errors
from envyvax.runner.folder import check_folder, publish, staging, sweep_away_staging
from envyvax.runner.overrides import folder_override
from envyvax.runner.progress import stage
from envyvax.runner.store import Store
from envyvax.runner.sweep_job import Outcome, SweepJob
from envyvax.runner.sweep_plan import SweepPlan, plan_sweep
from envyvax.runner.tracking import Recording

MOST_ROWS_SHOWN = 24
MOST_NOTES_SHOWN = 8


def run_sweep(session: Session, master: DictConfig, folder: Path) -> None:
    plan = plan_sweep(session, master)
    check_folder(folder, "hydra.sweep.dir")
    store = Store.from_environment()
    recording = Recording(store)
    with recording.running(_name(plan), _parameters(plan)):
        if recording.failure:
            console.show_warning(f"{recording.failure}. The sweep goes on without it.")
        with staging(folder) as mailbox:
            task = SweepJob(
                mailbox.resolve(),
                store if recording.run_id else None,
                recording.run_id,
                os.getpid(),
                session.config_dir,
                tuple(plan.swept),
                plan.shared_keys,
            )
            crash = None
            try:
                _launch(session, plan, task, folder)
            except (Exception, KeyboardInterrupt) as error:
                crash = error
            with interrupts.shielded():
                outcomes = task.outcomes()
        # Whatever happened, the jobs that finished are summarised.
        with interrupts.shielded():
            sweep_away_staging(folder)
            recording.close_children()
            failures = _summarise(plan, outcomes, folder, recording)
            console.show_places(folder, recording)
        interrupts.checkpoint()
        if crash:
            failures.append(f"The launcher stopped: {' '.join(str(crash).split())[:400]}")
        if failures:
            raise InputError("\n  ".join([f"The sweep has failures ({len(failures)}):", *failures]))
    problems = [recording.failure, *(outcome.unrecorded for outcome in outcomes.values())]
    if problem := next(filter(None, problems), None):
        raise console.unrecorded(problem, folder)


def _launch(session: Session, plan: SweepPlan, task: SweepJob, folder: Path) -> None:
    overrides = [
        *session.overrides,
        folder_override("hydra.sweep.dir", folder),
        "hydra.mode=MULTIRUN",
    ]
    with stage("Running the sweep", len(plan.values), task.count), plain_errors():
        session.hydra.multirun(session.config_name, task, overrides)


def _name(plan: SweepPlan) -> str:
    return f"sweep: {', '.join(plan.swept)} ({len(plan.values)} jobs)" if plan.swept else "sweep"


def _parameters(plan: SweepPlan) -> dict[str, object]:
    """What all jobs share, and the values of what they do not."""
    follows = {"N": ["V"], "population.file": ["N", "V"], "strategy": ["B"]}
    varying = {*plan.swept, *(key for swept in plan.swept for key in follows.get(swept, ()))}
    shared = {
        key: value
        for key, value in plan.sample.parameters.items()
        if not {key, key.partition(".")[0]} & varying
    }
    return shared | {
        key: ",".join(dict.fromkeys(str(values[key]) for values in plan.values))
        for key in plan.swept
    }


def _summarise(
    plan: SweepPlan, outcomes: dict[int, Outcome], folder: Path, recording: Recording
) -> list[str]:
    """Write, record and show the results. Returns a line for each job that failed."""
    ordered = sorted(outcomes.items())
    finished = {number: outcome for number, outcome in ordered if not outcome.failure}
    failures = [f"job {n} ({plan.label(n)}): {o.failure}" for n, o in ordered if o.failure]
    rows = [plan.values[n] | outcome.metrics | {"job": n} for n, outcome in finished.items()]
    results = pd.DataFrame(rows, columns=None if rows else [*plan.swept, "job"])
    results["job"] = results.pop("job")
    counts = {"jobs_finished": float(len(finished)), "jobs_failed": float(len(failures))}
    parameters = _parameters(plan)
    with staging(folder) as staged, stage("Summarising the sweep"):
        write_csv(results, staged / "results.csv")
        if rows and plan.sample.settings.figures:
            from envyvax.report.comparison import draw_comparison

            limit = None if interrupts.received() else _exact_limit(plan)
            draw_comparison(results.drop(columns="job"), plan.swept, staged, limit=limit)
        summary = {"parameters": parameters, "metrics": counts, "failures": failures}
        files = publish(staged, folder, summary)
        recording.log_metrics(counts, {})
        recording.log_files(folder, files)

    print(f"{len(finished)} of {len(plan.values)} jobs finished.")
    if rows:
        shown = results.drop(columns="job")
        print(
            shown.to_string(index=False, max_rows=MOST_ROWS_SHOWN, na_rep="-", float_format=_short)
        )
    notes = dict.fromkeys(note for outcome in finished.values() for note in outcome.notes)
    console.show_notes(notes, MOST_NOTES_SHOWN)
    return failures


def _short(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < math.inf else f"{round(value, 12):.4g}"


def _exact_limit(plan: SweepPlan) -> dict[str, float] | None:
    """Where a sweep over d alone is heading: the same campaign with d=inf."""
    job = plan.sample
    if plan.swept != ["d"] or not isinstance(job.work, Strategy):
        return None
    exact = replace(job.experiment, scenario=replace(job.experiment.scenario, grid=math.inf))
    return exact.run(job.work).metrics
