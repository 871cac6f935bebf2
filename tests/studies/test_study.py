"""What every study can rely on: its two steps, and that a stored one repeats."""

import copy

import pytest
import yaml

from envyvax.basics.notes import collecting_notes
from envyvax.studies.study import Study
from tests.command import checked

SHORT = ("N=1000", "epidemic.horizon_days=40", "study.daily_share=0.05", "study.total_share=0.1")


class Own(Study):
    """A user's study, whose `run` takes no design."""

    decides = frozenset()

    def check(self, config, scenario):
        return True

    def run(self, config, scenario, folder):
        return {"people": scenario.population.total}


def test_a_study_that_takes_no_design_is_run_without_one(run_study, tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "study/own.yaml").write_text(f"_target_: {__name__}.Own\n")
    finished = run_study("--config-dir", tmp_path, "study=own", "N=70")
    assert finished.headlines == {"people": pytest.approx(70)}


@pytest.mark.parametrize("name", ["outcomes", "uncertainty"])
def test_checking_leaves_nothing_behind(name):
    job = checked(f"study={name}", *SHORT)
    study = job.work.study
    before = copy.copy(vars(study))
    other = checked(f"study={name}", *SHORT, "epidemic.R0=4")
    with collecting_notes([]):
        design = study.check(other.config, other.scenario)
    assert vars(study) == before
    if name == "uncertainty":
        assert design.ranges["epidemic.R0"] == (3, 5)
    else:
        assert design.scenarios[-1].mixing.disease.reproduction_number == 4


@pytest.mark.parametrize(
    "overrides",
    [
        ("study=frontier", "study.points=2", "V=2500"),
        ("study=outcomes", "study.R0=1.5", "study.priorities=0+", *SHORT),
        ("study=uncertainty", "study.draws=2", "study.priorities=0+", *SHORT),
    ],
    ids=lambda overrides: overrides[0],
)
def test_a_study_stored_before_nash_repeats_without_it(run_study, tmp_path, overrides):
    document = dict(checked(*overrides, "figures=false").config.document)
    strategies = {}
    for name in "new", "old":
        stored = {"defaults": ["base", "_self_"], **document}
        (tmp_path / f"{name}.yaml").write_text(yaml.safe_dump(stored, sort_keys=False))
        finished = run_study("--config-dir", tmp_path, "--config-name", name, search=False)
        strategies[name] = set(finished.table()["strategy"])
        document.pop("rules_version", None)
    assert strategies["new"] - strategies["old"] == {"nash"}
