"""One run or study: check it, and then compute it, publish its folder and record it."""

import contextlib
import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from envyvax.config.schema import Config
from envyvax.model.errors import InputWarning
from envyvax.model.notes import collecting_notes, warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy
from envyvax.process.progress import stage
from envyvax.report.folder import staging
from envyvax.report.saving import check_run_folder, publish_run, save_campaign
from envyvax.results.description import Description
from envyvax.runner.tracking.recording import Recording
from envyvax.scenario.request import check
from envyvax.studies.study import Study, check_study

if TYPE_CHECKING:
    from envyvax.results.campaign import Campaign


class Job(NamedTuple):
    """Everything that can be refused about it has been."""

    config: Config
    scenario: Scenario
    work: Strategy | Study
    about: Description

    def check_folder(self, folder: Path, key: str) -> None:
        check_run_folder(folder, self.about, None if self.config.study else self.scenario, key)


class Result(NamedTuple):
    """`campaign` is None for a study."""

    metrics: dict[str, float]
    notes: list[str]
    campaign: "Campaign | None"


def prepare_job(config: Config, excused: Collection[str] = ()) -> Job:
    """`excused` keys were given to a sweep over strategies, and need not suit each of them."""
    with _input_warnings_as_notes():
        return Job(config, *(check_study(config) if config.study else check(config, excused)))


def carry_out(
    job: Job,
    folder: Path,
    recording: Recording,
    on_answer: Callable[["Campaign"], object] = lambda _: None,
) -> Result:
    """Call it while `recording` is running. `on_answer` gets the campaign as soon as it exists."""
    series = {}
    with _input_warnings_as_notes():
        if isinstance(job.work, Strategy):
            campaign = _run_campaign(job, job.work, on_answer)
            result = Result(campaign.metrics, campaign.notes, campaign)
            files = save_campaign(campaign, folder)
            stepped = campaign.batches.drop(columns=["batch", "doses"]).select_dtypes("number")
            series = {str(name): column.tolist() for name, column in stepped.items()}
        else:
            notes = list(job.about.notes)
            with staging(folder) as staged, collecting_notes(notes):
                result = Result(job.work.run(job.config, job.scenario, staged), notes, None)
                about = replace(job.about, notes=notes)
                files = publish_run(staged, folder, about, {"metrics": result.metrics})
    recording.log_metrics(result.metrics, series)
    recording.log_files(folder, files)
    return result


def _run_campaign(
    job: Job, strategy: Strategy, on_answer: Callable[["Campaign"], object]
) -> "Campaign":
    batches = len(job.scenario.supply.doses)
    with stage("Running the campaign", batches) as advance:
        from envyvax.results.run import compared, run_campaign

        campaign = run_campaign(job.scenario, strategy, job.about, advance)
    on_answer(campaign)
    with stage("Comparing with the other strategies", batches * len(job.about.rivals)) as advance:
        return compared(campaign, advance)


@contextlib.contextmanager
def _input_warnings_as_notes() -> Iterator[None]:
    """A user's own strategy makes a note with `warnings.warn(text, InputWarning)`."""
    show = warnings.showwarning

    def note(message: Warning | str, category: type[Warning], *rest: Any) -> None:
        if issubclass(category, InputWarning):
            warn(str(message))
        else:
            show(message, category, *rest)

    # The list stands behind those of the steps within, so that `warn` never comes back here.
    with warnings.catch_warnings(action="always", category=InputWarning), collecting_notes([]):
        warnings.showwarning = note  # type: ignore[assignment]
        yield
