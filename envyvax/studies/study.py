"""What the runner asks of a study.

A study has two steps. `check` refuses what cannot be done, before a folder or an MLflow run
exists, and `run` does the work. A study's *design* is whatever `check` settled on the way, such
as the plans to compare. It is handed to `run`, so that the study itself keeps no state.
"""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar, NamedTuple

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes
from envyvax.config.components import build
from envyvax.config.parameters import parameters_of
from envyvax.config.presets import NOT_ARGUMENTS
from envyvax.config.schema import Config
from envyvax.model.scenario import Scenario
from envyvax.results.description import Description
from envyvax.scenario.build import build_scenario
from envyvax.scenario.fitting import with_fitted_keys
from envyvax.scenario.request import note_inputs


class Study(ABC):
    """A set of campaigns. The keys of `conf/study/<name>.yaml` are its constructor's arguments."""

    decides: ClassVar[frozenset[str]]
    """The top-level keys that the study sets for itself. A user who gives one is refused."""

    def scenario_of(self, config: Config) -> Scenario:
        """The scenario that `check` and `run` are given."""
        return build_scenario(config)

    def unused_keys(self, config: Config) -> frozenset[str]:
        """The keys to leave out of the recorded parameters, since they do not say what ran."""
        return self.decides

    @abstractmethod
    def check(self, config: Config, scenario: Scenario) -> object:
        """Raise InputError for what the study cannot do. Returns its design, if it has one."""

    @abstractmethod
    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        """Write results.csv and the figures into `folder`, and return the headline metrics.

        A study that adds a parameter named `design` receives there what `check` returned.
        """


class CheckedStudy(NamedTuple):
    """A study that is ready to run, with the design that its `check` returned."""

    study: Study
    design: object

    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        """Run the study into `folder`, and return its headline metrics."""
        run: Callable[..., dict[str, float]] = self.study.run
        if "design" in inspect.signature(run).parameters:
            return run(config, scenario, folder, design=self.design)
        return run(config, scenario, folder)


def check_study(config: Config) -> tuple[Scenario, CheckedStudy, Description]:
    """Build the study that `config` names, and refuse all that can be refused about it."""
    study = build("study", config.study or {})
    if not isinstance(study, Study):
        raise InputError("study._target_ must name one of envyvax's studies.")
    _refuse_decided_keys(config, study)
    notes: list[str] = []
    with collecting_notes(notes):
        scenario = study.scenario_of(config)
        note_inputs(config, scenario)
        design = study.check(config, scenario)

    config = with_fitted_keys(config, scenario)
    unused = study.unused_keys(config)
    parameters = {}
    for key, value in parameters_of(config, scenario).items():
        section = key.partition(".")[0]
        if key not in unused and section not in unused:
            parameters[key] = value
    about = Description(
        config.place,
        config.title("utility"),
        config.choice("study"),
        parameters,
        notes,
        scenario.inputs,
        config=config.document,
        figures=config.figures,
    )
    return scenario, CheckedStudy(study, design), about


def _refuse_decided_keys(config: Config, study: Study) -> None:
    """A key that the study would overrule is refused, rather than silently ignored."""
    overruled = (study.decides | {"compare"}) & config.asked
    if not overruled:
        return
    own_keys = [f"study.{key}" for key in config.study or {} if key not in NOT_ARGUMENTS]
    raise InputError(
        f"study={config.choice('study')} chooses {min(overruled)} itself. "
        f"Leave it out, or use {', '.join(own_keys)}."
    )
