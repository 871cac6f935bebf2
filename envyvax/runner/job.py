"""One run or study, alone or in a sweep: check it, then compute it and publish its folder."""

import contextlib
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from envyvax.basics.errors import InputError, InputWarning
from envyvax.basics.notes import collecting_notes, send
from envyvax.config.schema import Config
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.folder import staging
from envyvax.report.saving import check_run_folder, publish_run, save_campaign
from envyvax.results.description import Description
from envyvax.runner.tracking.entry import Entry
from envyvax.scenario.request import check
from envyvax.studies.study import CheckedStudy, check_study

if TYPE_CHECKING:
    from envyvax.results.campaign import Campaign

OnAnswer = Callable[["Campaign"], object]


class Job(NamedTuple):
    """A run or a study that has passed every check. `work` is its strategy, or the study."""

    config: Config
    scenario: Scenario
    work: Strategy | CheckedStudy
    about: Description

    def check_folder(self, folder: Path, key: str) -> None:
        """Refuse a folder that cannot take its files. `key` is the one that chooses another."""
        check_run_folder(folder, self.about, None if self.config.study else self.scenario, key)


class Result(NamedTuple):
    """What a finished job has to show. `campaign` is None for a study."""

    metrics: dict[str, float]
    notes: list[str]
    campaign: "Campaign | None"


@contextlib.contextmanager
def _exit_as_failure() -> Iterator[None]:
    """A user's strategy may call sys.exit(), which would end the command without a word."""
    try:
        yield
    except SystemExit as error:
        call = traceback.extract_tb(error.__traceback__)[-1]
        raise InputError(
            f"sys.exit({error}) was called at {call.filename}, line {call.lineno}. "
            "To stop a run, raise envyvax.InputError."
        ) from None


@_exit_as_failure()
def prepare_job(config: Config, optional: Collection[str] = ()) -> Job:
    """Read the inputs and check them, or raise InputError.

    The `optional` keys were given to a sweep over strategies, and need not suit each of them.
    """
    with _warned_notes() as warned:
        job = Job(config, *(check_study(config) if config.study else check(config, optional)))
    return job._replace(about=_with_notes(job.about, warned))


@_exit_as_failure()
def carry_out(job: Job, folder: Path, entry: Entry, on_answer: OnAnswer | None = None) -> Result:
    """Compute the job, publish its files in `folder`, and add its results to its MLflow `entry`.

    `on_answer` gets the campaign as soon as it exists, before the slower comparison and files.
    """
    if isinstance(job.work, Strategy):
        with collecting_notes([]):  # those of the comparison are not about this campaign
            campaign = _run_campaign(job, job.work, on_answer)
            files = save_campaign(campaign, folder)
        result = Result(campaign.metrics, campaign.notes, campaign)
        by_batch = campaign.batches.drop(columns=["batch", "doses"]).select_dtypes("number")
        entry.add_series({str(name): column.tolist() for name, column in by_batch.items()})
    else:
        result, files = _run_study(job, job.work, folder)
    entry.metrics = dict(result.metrics)
    entry.add_files(folder, files)
    return result


def _run_campaign(job: Job, strategy: Strategy, on_answer: OnAnswer | None) -> "Campaign":
    batches = len(job.scenario.supply.doses)
    with stage("Running the campaign", batches) as advance, _warned_notes() as warned:
        from envyvax.results.run import compared, run_campaign
        from envyvax.results.stranded import with_stranded_alert

        campaign = run_campaign(job.scenario, strategy, job.about, advance)
        campaign = with_stranded_alert(campaign, strategy)
    campaign = replace(campaign, about=_with_notes(campaign.about, warned))
    if on_answer:
        on_answer(campaign)
    with stage("Comparing with the other strategies", batches * len(job.about.rivals)) as advance:
        return compared(campaign, advance)


def _run_study(job: Job, study: CheckedStudy, folder: Path) -> tuple[Result, list[str]]:
    """Also returns the names of its files."""
    notes = list(job.about.notes)
    with staging(folder) as staged:
        with _warned_notes() as warned, collecting_notes(notes):
            metrics = study.run(job.config, job.scenario, staged)
        about = _with_notes(replace(job.about, notes=notes), warned)
        files = publish_run(staged, folder, about, {"metrics": metrics})
    return Result(metrics, list(about.notes), None), files


@contextlib.contextmanager
def _warned_notes() -> Iterator[list[str]]:
    """Yields a list that holds, after the block, the notes that were issued as warnings.

    A user's own strategy makes a note with `warnings.warn(text, InputWarning)`.
    """
    notes: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        yield notes
    for warning in caught:
        if issubclass(warning.category, InputWarning):
            notes.append(str(warning.message))
        else:
            warnings.warn_explicit(
                warning.message, warning.category, warning.filename, warning.lineno
            )


def _with_notes(about: Description, more: list[str]) -> Description:
    notes = list(about.notes)
    with collecting_notes(notes):
        for text in more:
            send(text)
    return replace(about, notes=notes)
