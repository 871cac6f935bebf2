"""A sweep's results: its table, its figure, and what it prints."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from envyvax.basics.notes import collecting_notes, note
from envyvax.model.strategy import Strategy
from envyvax.process import interrupts
from envyvax.process.progress import stage
from envyvax.report.folder import publish, staging
from envyvax.report.tables import write_csv
from envyvax.report.words import format_metric
from envyvax.results.fewest_deaths import fewest_deaths
from envyvax.runner import console
from envyvax.runner.shell import say
from envyvax.runner.sweep.mailbox import JobEnd
from envyvax.runner.sweep.plan import SweepPlan
from envyvax.runner.tracking.entry import Entry

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_ROWS_SHOWN = 24
MOST_NOTES_SHOWN = 8


def summarise(
    plan: SweepPlan, finished: dict[int, JobEnd], failures: list[str], folder: Path, entry: Entry
) -> None:
    """Publish the sweep's files in `folder`, add them to its `entry`, and print its table.

    `finished` are the outcomes of those jobs, by number. `entry` holds the counts of jobs already.
    """
    results = _results(plan, finished)
    parameters = [outcome.parameters for outcome in finished.values()]
    shared = plan.shared(parameters)
    notes = list(plan.notes)
    with collecting_notes(notes):
        _note_unlike_jobs(plan, parameters)
        _note_fewest_deaths(plan, finished)
        if interrupts.received():
            note("", "The sweep was stopped. results.csv lists the jobs that had finished.")
    summary = {
        "parameters": shared | plan.swept_values,
        "metrics": entry.metrics,
        "failures": failures,
        "notes": notes,
        "jobs": plan.folders,
    }
    with staging(folder) as staged, stage("Summarising the sweep"):
        write_csv(results, staged / "results.csv")
        if finished and plan.sample.config.figures:
            from envyvax.report.comparison import draw_comparison

            limit = None if interrupts.received() else _exact_limit(plan)
            table, title = results.drop(columns="job"), _title(plan, shared)
            draw_comparison(table, list(plan.swept), staged, limit=limit, title=title)
        files = publish(staged, folder, summary, [plan.folders[number] for number in finished])
    entry.parameters = shared | plan.swept_values
    entry.add_files(folder, files)

    say(f"{len(finished)} of {len(plan.values)} jobs finished.")
    if finished:
        say(_as_text(plan, results))
    jobs_notes = [text for outcome in finished.values() for text in outcome.notes]
    console.show_notes(dict.fromkeys([*notes, *jobs_notes]), MOST_NOTES_SHOWN)


def _results(plan: SweepPlan, finished: dict[int, JobEnd]) -> "DataFrame":
    """A row for each finished job: its swept values, its metrics and, last, its number."""
    import pandas as pd

    rows = [plan.values[number] | outcome.entry.metrics for number, outcome in finished.items()]
    results = pd.DataFrame(rows, columns=None if rows else list(plan.swept))
    results["job"] = list(finished)
    return results


def _as_text(plan: SweepPlan, results: "DataFrame") -> str:
    """The table for the terminal: swept values as they were given, and metrics rounded."""
    table = results.drop(columns="job")
    for name in table.columns:
        if name in plan.swept:
            table[name] = [str(plan.values[number][name]) for number in results["job"]]
        else:
            table[name] = [format_metric(name, value) for value in table[name]]
    return table.to_string(index=False, max_rows=MOST_ROWS_SHOWN)


def _note_unlike_jobs(plan: SweepPlan, parameters: Sequence[Mapping[str, object]]) -> None:
    """A strategy may bring an epidemic, or batches, that the other jobs lack."""
    has_epidemic = ["epidemic" in job for job in parameters]
    if any(has_epidemic) and not all(has_epidemic) and "epidemic" not in plan.swept:
        note(
            "epidemic",
            "Only some jobs ran an epidemic. Add epidemic=covid19 to compare them all on it.",
        )
    has_own_batches = [job.get("V") == "strategy.file" for job in parameters]
    if any(has_own_batches) and not all(has_own_batches):
        note(
            "strategy.file",
            "Only from_file had the batches of strategy.file. Its report compares other "
            "strategies on those.",
        )


def _note_fewest_deaths(plan: SweepPlan, finished: dict[int, JobEnd]) -> None:
    """Jobs that differ in their strategy alone are rival plans for one epidemic."""
    if any(key.partition(".")[0] != "strategy" for key in plan.varying):
        return
    plans = {}
    for number, outcome in finished.items():
        title = " ".join(f"{key}={value}" for key, value in plan.values[number].items())
        plans[title] = outcome.entry.metrics
    if verdict := fewest_deaths(plans):
        note("strategy", verdict.sentence)


def _title(plan: SweepPlan, shared: Mapping[str, object]) -> str:
    """What was swept, and what it was swept on as far as all jobs share it."""
    config, about = plan.sample.config, plan.sample.about
    varying_tables = {key.removesuffix(".file") for key in plan.varying}
    common = []
    if "strategy" in shared and about.title:
        # A title may give the first job's arguments, such as its weights.
        arguments_vary = any(key.startswith("strategy.") for key in plan.varying)
        common.append(config.choice("strategy") if arguments_vary else about.title)
    if "country" in shared and "population" not in varying_tables and about.place:
        common.append(about.place)
    if "utility" in shared and "scores" not in varying_tables:
        common.append(f"scored by {about.utility}")
    for group in "epidemic", "vaccines", "study":
        if group in shared:
            common.append(f"{group}={config.choice(group)}")
    title = f"Sweep over {', '.join(plan.swept) or 'nothing'}"
    return f"{title}: {', '.join(common)}" if common else title


def _exact_limit(plan: SweepPlan) -> dict[str, float] | None:
    """Where a sweep over d alone is heading: the metrics of the same campaign with d=inf."""
    job = plan.sample
    if plan.varying != {"d"} or not isinstance(job.work, Strategy):
        return None
    from envyvax.results.run import run_campaign

    return run_campaign(replace(job.scenario, grid=math.inf), job.work).metrics
