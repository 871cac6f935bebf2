"""A command without --multirun: one campaign, or one study."""

from pathlib import Path

from omegaconf import DictConfig

from envyvax.config.parameters import run_name
from envyvax.runner import console
from envyvax.runner.hydra.composition import Session, settings_from
from envyvax.runner.hydra.launching import callbacks_of, launch_one
from envyvax.runner.hydra.overrides import overridden_keys
from envyvax.runner.job import Job, carry_out, prepare_job
from envyvax.runner.places import show_places
from envyvax.runner.tracking.entry import Entry
from envyvax.runner.tracking.recording import Recording
from envyvax.runner.tracking.store import Store


def run_single(session: Session, composed: DictConfig, folder: Path) -> None:
    """Check the job, run it in `folder` and record it. Nothing is written before it is checked."""
    job = prepare_job(settings_from(composed, composed.hydra), session.inherited_keys(composed))
    callbacks = callbacks_of(composed)
    job.check_folder(folder, "hydra.run.dir")
    console.show_inputs(job)

    recording = Recording(Store.from_environment())
    name = run_name(job.config, job.about.parameters, overridden_keys(session.overrides))
    with recording.running(name, job.about.parameters) as entry:
        launch_one(session, composed, folder, callbacks, lambda: _run_and_show(job, folder, entry))
    show_places(folder, recording)
    if recording.failure:
        raise console.unrecorded(recording.failure, folder)


def _run_and_show(job: Job, folder: Path, entry: Entry) -> dict[str, float]:
    """Returns the metrics, for Hydra's callbacks."""
    result = carry_out(job, folder, entry, console.show_answer)
    if result.campaign:
        console.show_alerts(result.campaign)
    else:
        console.show_study(run_name(job.config, job.about.parameters, ()), result.metrics)
    console.show_notes(result.notes)
    return result.metrics
