"""Check what was asked, for the command and for `simulate` alike. All refusals happen here."""

import functools
from collections.abc import Collection

from envyvax.config.components import build_strategy, bundled_strategy
from envyvax.config.parameters import as_plain, parameters_of
from envyvax.config.schema import Config
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes, warn
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy, declared
from envyvax.results.description import Description, words_of
from envyvax.results.size import check_size
from envyvax.scenario.build import build_scenario
from envyvax.text import suggestion

QUICK_SECONDS = 3  # a rival that would take longer is compared only on request


def check(
    config: Config, excused: Collection[str] = (), strategy: Strategy | None = None
) -> tuple[Scenario, Strategy, Description]:
    """`excused` keys were given to a sweep over strategies, and need not suit each of them."""
    notes: list[str] = []
    with collecting_notes(notes):
        strategy = build_strategy(config, excused) if strategy is None else strategy
        scenario = build_scenario(config, strategy.age_boundaries)
        check_size(scenario)
        note_inputs(config, scenario, excused)
        adapted = strategy.adapt_scenario(scenario)
        rivals = _rivals(config, scenario)
        _note_idle_keys(config, strategy, adapted, config.asked.difference(excused))
    name = config.choice("strategy")
    about = Description(
        config.place,
        config.title("utility"),
        name,
        parameters_of(config, adapted),
        notes,
        scenario.inputs,
        config=stored_document(config, excused),
        rivals=rivals,
        figures=config.figures,
        **words_of(name, strategy, scenario),
    )
    return scenario, strategy, about


def stored_document(config: Config, excused: Collection[str] = ()) -> dict[str, object]:
    """The config from which the run repeats: without what a sweep gave it in vain."""
    preset = (name := config.choice("strategy")) in preset_names("strategy") and load_preset(
        "strategy", name
    )
    keys = {
        key: value
        for key, value in config.strategy.items()
        if f"strategy.{key}" not in excused or not preset or key in preset
    }
    return {**config.document, "strategy": keys}


def note_inputs(config: Config, scenario: Scenario, excused: Collection[str] = ()) -> None:
    """The scenario's own notes, and what a study or a run should know about its inputs."""
    caveats = [*scenario.notes, None if config.population else config.country.caveat]
    if (config.supply or config.given or config.plan) and not (
        config.population or "country" in config.asked or config.country.code != "USA"
    ):
        caveats.append(
            f"No country or population.file was given, so this plans for {config.place}."
        )
    if (label := config.document["country"].get("name")) and str(label) != config.country.title:
        caveats.append(
            f"country.name={label} changes nothing: these are the people of {config.place}. "
            f"To plan for another, give country={label}."
        )
    caveats.append(None if config.scores else config.utility.caveat)
    if config.epidemic:
        caveats += [config.epidemic.caveat, config.vaccines.caveat if config.vaccines else None]
        if config.vaccines and {"epidemic.efficacy", "epidemic.vaccine"} & config.changes.keys():
            caveats.append("vaccines replaces epidemic.efficacy and epidemic.vaccine.")
    if config.plan and scenario.has_schedule:
        caveats.append("strategy.file sets the batches: no stock is checked against it.")
    asked = config.asked.difference(excused)
    if "T" in asked and not (config.epidemic or scenario.has_schedule or scenario.supply.start):
        caveats.append("T has no effect without an epidemic.")
    if "second_doses" in asked and (config.plan or not any(p.interval for p in scenario.products)):
        caveats.append("second_doses has no effect without deliveries of a two-dose vaccine.")
    for caveat in filter(None, caveats):
        warn(caveat)


def _note_idle_keys(
    config: Config, strategy: Strategy, adapted: Scenario, asked: Collection[str]
) -> None:
    name = config.choice("strategy")
    optional = frozenset({"d", "seed"})
    for key in sorted(
        optional.intersection(asked).difference(declared(strategy, "reads", optional))
    ):
        warn(f"{key} has no effect on strategy={name}; only the report's comparison uses it.")
    if "B" in asked and adapted.slope != config.B:
        subject = "A real campaign" if adapted.mode.decides_by_group else f"strategy={name}"
        warn(f"{subject} runs with B={as_plain(adapted.slope)}, whatever B says.")


def _rivals(config: Config, scenario: Scenario) -> dict[str, Strategy | str]:
    """Those that were asked for must fit. The others may say why they do not."""
    rivals: dict[str, Strategy | str] = {}
    for name in _usual_rivals() if config.compare is None else config.compare:
        if name == config.choice("strategy"):
            continue
        if name not in preset_names("strategy"):
            raise InputError(
                f"compare={name} is not known. {suggestion(name, preset_names('strategy'))}"
            )
        rival = rivals[name] = _rival(name)
        if config.compare is not None:
            try:
                with collecting_notes([]):
                    rival.adapt_scenario(scenario)
            except InputError as refusal:
                raise InputError(f"compare={name}: {refusal}") from None
        elif rival.expected_seconds(scenario) > QUICK_SECONDS:
            rivals[name] = "Left out, since it would take long."
    if slow := ",".join(name for name, rival in rivals.items() if isinstance(rival, str)):
        warn(
            "The report's comparison leaves out what would take long. "
            f'To wait for it, add "compare=[{slow}]".'
        )
    return rivals


_rival = functools.cache(bundled_strategy)  # a comparison runs copies


@functools.cache
def _usual_rivals() -> list[str]:
    """The bundled strategies that take no arguments, the default one first."""
    names = [name for name in preset_names("strategy") if len(load_preset("strategy", name)) == 1]
    return sorted(names, key=lambda name: name != "envy_free")
