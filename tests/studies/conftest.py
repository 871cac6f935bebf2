from typing import NamedTuple

import pandas as pd
import pytest

from envyvax.basics.notes import collecting_notes
from envyvax.report import style
from envyvax.strategies import optimal
from envyvax.studies import layout
from envyvax.studies.uncertainty import study as uncertainty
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


@pytest.fixture(scope="module")
def brief_search():
    """For tests of what is done with an optimal plan, and not of how good it is."""
    with pytest.MonkeyPatch.context() as patch:
        for name in "SHORT_DESCENT", "LONG_DESCENT":
            patch.setattr(f"envyvax.strategies.optimum.search.{name}", 5)
        yield


@pytest.fixture(scope="session")
def run_study(tmp_path_factory):
    """Run a command line's study in this process, with no MLflow.

    Without `save`, its figures are kept in `figures` for a test to read, and not written.
    To save time, it uses one process unless given `cores`, draws at a low resolution, and hedges
    over two draws. Without `search`, the optimal plans are past their limit and left out.
    """

    def run_study(*overrides, save=True, search=True, cores=1):
        folder, figures = tmp_path_factory.mktemp("study"), {}
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("LOKY_MAX_CPU_COUNT", str(cores))
            patch.setitem(style.SETTINGS, "figure.dpi", 40)
            patch.setattr(uncertainty, "HEDGE_DRAWS", 2)
            if not search:
                patch.setattr(optimal, "MAX_CHOICES", 1)
            if not save:
                patch.setattr(
                    layout, "save_figure", lambda f, _, name, __: figures.update({name: f})
                )
            job = checked(*overrides)
            with collecting_notes(notes := list(job.about.notes)):
                headlines = job.work.run(job.config, job.scenario, folder)
        return Finished(folder, headlines, notes, job.about.parameters, figures)

    return run_study
