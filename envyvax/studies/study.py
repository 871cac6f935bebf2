"""What the runner asks of a study."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import ClassVar

from envyvax.config.components import build
from envyvax.config.parameters import parameters_of
from envyvax.config.presets import NOT_ARGUMENTS
from envyvax.config.schema import Config
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes
from envyvax.model.scenario import Scenario
from envyvax.results.description import Description
from envyvax.scenario.build import build_scenario
from envyvax.scenario.request import note_inputs


class Study(ABC):
    """Built from `conf/study/<name>.yaml`. `scenario` is the one that `scenario_of` gave."""

    decides: ClassVar[frozenset[str]]
    """The top-level keys that the study sets for itself. A user who gives one is refused."""

    def scenario_of(self, config: Config) -> Scenario:
        return build_scenario(config)

    def unused_keys(self, config: Config) -> frozenset[str]:
        """Those that are left out of its parameters, since they do not say what ran."""
        return self.decides

    @abstractmethod
    def check(self, config: Config, scenario: Scenario) -> None:
        """Raise InputError for what the study cannot do, before anything is written."""

    @abstractmethod
    def run(self, config: Config, scenario: Scenario, folder: Path) -> dict[str, float]:
        """Write results.csv and the figures into `folder`, and return the headline metrics."""


def check_study(config: Config) -> tuple[Scenario, Study, Description]:
    keys, name = config.study or {}, config.choice("study")
    study = build("study", keys)
    if not isinstance(study, Study):
        raise InputError("study._target_ must name one of envyvax's studies.")
    for key in sorted((study.decides | {"compare"}) & config.asked):
        own = ", ".join(f"study.{argument}" for argument in keys if argument not in NOT_ARGUMENTS)
        raise InputError(f"study={name} chooses {key} itself. Leave it out, or use {own}.")
    notes: list[str] = []
    with collecting_notes(notes):
        scenario = study.scenario_of(config)
        note_inputs(config, scenario)
        study.check(config, scenario)
    unused = study.unused_keys(config)
    parameters = {
        key: value
        for key, value in parameters_of(config, scenario).items()
        if unused.isdisjoint({key, key.partition(".")[0]})
    }
    about = Description(
        config.place,
        config.title("utility"),
        name,
        parameters,
        notes,
        scenario.inputs,
        config=config.document,
        figures=config.figures,
    )
    return scenario, study, about
