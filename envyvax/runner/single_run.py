"""A command without --multirun: one campaign, or one study."""

import contextlib

from omegaconf import DictConfig

from envyvax.config.parameters import run_name
from envyvax.runner import console
from envyvax.runner.hydra import launching
from envyvax.runner.hydra.composition import Session, Settings
from envyvax.runner.job import Job, carry_out, prepare_job
from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.store import Store


def run_single(session: Session, composed: DictConfig) -> None:
    """Check the job, run it and record it. Nothing is written before it is checked."""
    callbacks = launching.announce(composed)
    folder = launching.resolved_path(composed, "hydra.run.dir")
    launching.set_folder(composed, folder)

    def check(settings: Settings) -> Job:
        job = prepare_job(settings.checked(), session.inherited_keys(composed))
        job.check_folder(folder, "hydra.run.dir")
        return job

    with launching.rehearsing(composed) as rehearsed:
        checked = check(rehearsed)
    recording = Recording(Store.from_environment())
    until_hydra_is_done = contextlib.ExitStack()  # its files are artifacts too

    def task(settings: Settings) -> dict[str, float]:
        job = checked if settings == rehearsed else check(settings)  # on_job_start came between
        console.show_inputs(job)
        name = run_name(job.config, job.about.parameters, settings.overridden)
        entry = until_hydra_is_done.enter_context(recording.running(name, job.about.parameters))
        result = carry_out(job, folder, entry, console.show_answer)
        if result.campaign:
            console.show_alerts(result.campaign)
        else:
            console.show_study(run_name(job.config, job.about.parameters, ()), result.metrics)
        console.show_notes(result.notes)
        return result.metrics  # for Hydra's callbacks

    with until_hydra_is_done:
        launching.run_job(composed, callbacks, task)
    console.show_places(folder, recording)
    if recording.failure:
        raise console.unrecorded(recording.failure, folder)
