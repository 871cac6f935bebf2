"""The last lines of a run or a sweep: where its results went."""

from pathlib import Path

from envyvax.runner import console
from envyvax.runner.shell import say
from envyvax.runner.tracking.recording import Recording


def show_places(folder: Path, recording: Recording) -> None:
    """A database server holds no files, so the folder that does is named too."""
    console.show_places(folder, recording)
    if recording.store.is_database_server and not recording.failure:
        say(f"MLflow artifacts: {recording.artifacts}")
