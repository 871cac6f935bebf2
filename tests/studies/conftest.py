from typing import NamedTuple

import pandas as pd
import pytest

from envyvax.model.notes import collecting_notes
from envyvax.studies import layout
from tests.command import checked


class Finished(NamedTuple):
    folder: object
    headlines: dict
    notes: list
    parameters: dict
    figures: dict

    def table(self, name="results"):
        return pd.read_csv(self.folder / f"{name}.csv")

    @property
    def files(self):
        return {path.name for path in self.folder.iterdir()}


@pytest.fixture(scope="session")
def run_study(tmp_path_factory):
    """Run a command line's study in this process, with no MLflow.

    Without `save`, its figures are kept in `figures` for a test to read, and not written.
    """

    def run_study(*overrides, save=True):
        job, folder = checked(*overrides), tmp_path_factory.mktemp("study")
        figures = {}
        with (
            collecting_notes(notes := list(job.about.notes)),
            pytest.MonkeyPatch.context() as patch,
        ):
            if not save:
                patch.setattr(
                    layout, "save_figure", lambda f, _, name, __: figures.update({name: f})
                )
            headlines = job.work.run(job.config, job.scenario, folder)
        return Finished(folder, headlines, notes, job.about.parameters, figures)

    return run_study
