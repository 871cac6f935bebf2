"""Check what was asked, for the command and for Python alike. All refusals happen here.

A sweep over strategies gives each job the same keys, though a key such as `strategy.ages` suits
only some. Those keys are *optional*: a strategy that does not take one goes without it.
"""

import functools
from collections.abc import Collection, Iterable, Mapping, Sequence

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes, note, remark, send
from envyvax.config.components import build_strategy, bundled_strategy
from envyvax.config.parameters import as_plain, parameters_of
from envyvax.config.schema import Config
from envyvax.inputs.presets import load_preset, preset_names
from envyvax.model.scenario import Scenario
from envyvax.model.strategy import Strategy, declared
from envyvax.results.description import Description, words_of
from envyvax.results.size import check_size
from envyvax.scenario.build import build_scenario
from envyvax.scenario.fitting import with_fitted_keys
from envyvax.text import suggestion

QUICK_SECONDS = 3  # a rival that would take longer is compared only on request
KEYS_THAT_SOME_STRATEGIES_READ = frozenset({"d", "seed"})


def check(
    config: Config, optional: Collection[str] = (), strategy: Strategy | None = None
) -> tuple[Scenario, Strategy, Description]:
    """Everything that a run needs, or InputError.

    Args:
        config: what was asked.
        optional: the keys that a sweep gave to all its strategies.
        strategy: an object of the user's own, in place of the one that the config names.

    Returns:
        The scenario, the strategy, and what the run's files will say of both.
    """
    notes: list[str] = []
    with collecting_notes(notes):
        if strategy is None:
            strategy = build_strategy(config, optional)
        scenario, (adapted,) = checked_scenario(config, [strategy], optional)
        rivals = _rivals(config, scenario)
        _note_idle_strategy_keys(config, strategy, adapted, config.asked.difference(optional))
    config = with_fitted_keys(config, scenario)
    name = config.choice("strategy")
    parameters = parameters_of(config, adapted)
    if strategy.is_bundled:
        for key, value in strategy.settled_keys(adapted).items():
            parameters[f"strategy.{key}"] = value
    about = Description(
        config.place,
        config.title("utility"),
        name,
        parameters,
        notes,
        scenario.inputs,
        config=stored_document(config, optional),
        rivals=rivals,
        figures=config.figures,
        **words_of(name, strategy, scenario),
    )
    return scenario, strategy, about


def checked_scenario(
    config: Config, strategies: Sequence[Strategy], optional: Collection[str] = ()
) -> tuple[Scenario, list[Scenario]]:
    """A scenario that is within the limits and suits all these strategies, or InputError.

    Also returns the scenario as each strategy would run it. Its notes are sent.
    """
    boundaries = [age for strategy in strategies for age in strategy.age_boundaries]
    at_bands = any(strategy.splits_at_bands for strategy in strategies)
    scenario = build_scenario(config, boundaries, at_bands)
    check_size(scenario)
    note_inputs(config, scenario, optional)
    return scenario, [strategy.adapt_scenario(scenario) for strategy in strategies]


def stored_document(config: Config, optional: Collection[str] = ()) -> dict[str, object]:
    """The config from which the run repeats: without what a sweep gave its strategy in vain."""
    name = config.choice("strategy")
    keys = dict(config.strategy)
    if name in preset_names("strategy"):
        preset = load_preset("strategy", name)
        for key in keys.keys() - preset.keys():
            if key != "name" and f"strategy.{key}" in optional:
                del keys[key]
        if "choice" in preset:  # without the key it would repeat as a run of the first rules
            keys.setdefault("choice", None)
    return {**config.document, "strategy": keys}


def note_inputs(config: Config, scenario: Scenario, optional: Collection[str] = ()) -> None:
    """Send the scenario's own notes, and what a study or a run should know about its inputs."""
    for text in scenario.notes:
        send(text)
    _note_country(config)
    if config.utility.caveat and not config.scores:
        note("utility", config.utility.caveat)
    _note_epidemic(config)
    if config.plan and scenario.has_schedule:
        remark("strategy.file", "strategy.file sets the batches: no stock is checked against it.")
    _note_idle_supply_keys(config, scenario, config.asked.difference(optional))


def _note_country(config: Config) -> None:
    if config.country.caveat and not config.population:
        note("country", config.country.caveat)
    has_own_counts = any([config.supply, config.given, config.stock, config.plan, config.observed])
    if has_own_counts and not (config.population or config.names_country):
        note(
            "country", f"No country or population.file was given, so this plans for {config.place}."
        )
    label = config.document["country"].get("name")
    if label and str(label) != config.country.title:
        note(
            "country.name",
            f"country.name={label} changes nothing: these are the people of {config.place}. "
            f"To plan for another, give country={label}.",
        )


def _note_epidemic(config: Config) -> None:
    if not config.epidemic:
        return
    if config.epidemic.caveat:
        note("epidemic", config.epidemic.caveat)
    if config.vaccines and config.vaccines.caveat:
        note("vaccines", config.vaccines.caveat)
    if config.vaccines and {"epidemic.efficacy", "epidemic.vaccine"} & config.changes.keys():
        note("epidemic.efficacy", "vaccines replaces epidemic.efficacy and epidemic.vaccine.")


def _note_idle_supply_keys(config: Config, scenario: Scenario, asked: Collection[str]) -> None:
    days_matter = config.epidemic or scenario.has_schedule or scenario.supply.start
    if "T" in asked and not days_matter:
        remark("T", "T has no effect without an epidemic.")
    has_second_doses = any(product.interval for product in scenario.products)
    for key in ("second_doses", "reserve_days"):
        if key in asked and (config.plan or not has_second_doses):
            remark(key, f"{key} has no effect without deliveries of a two-dose vaccine.")


def _note_idle_strategy_keys(
    config: Config, strategy: Strategy, adapted: Scenario, asked: Collection[str]
) -> None:
    name = config.choice("strategy")
    read = declared(strategy, "reads", KEYS_THAT_SOME_STRATEGIES_READ)
    for key in sorted(KEYS_THAT_SOME_STRATEGIES_READ):
        if key in asked and key not in read:
            remark(
                key,
                f"{key} has no effect on strategy={name}; only the report's comparison uses it.",
            )
    if "B" in asked and adapted.slope != config.B:
        subject = "A real campaign" if adapted.mode.decides_by_group else f"strategy={name}"
        remark("B", f"{subject} runs with B={as_plain(adapted.slope)}, whatever B says.")


def _rivals(config: Config, scenario: Scenario) -> Mapping[str, Strategy | str]:
    """The strategies of the report's comparison by name, or the reason why one is left out."""
    own_name = config.choice("strategy")
    if config.compare is None:
        return _quick_rivals([name for name in _usual_rivals() if name != own_name], scenario)
    return _requested_rivals([name for name in config.compare if name != own_name], scenario)


def _quick_rivals(names: Iterable[str], scenario: Scenario) -> dict[str, Strategy | str]:
    """Nobody asked for these, so a slow one is left out, and one that does not fit says why."""
    rivals: dict[str, Strategy | str] = {}
    slow = []
    for name in names:
        rival = _rival(name)
        if rival.expected_seconds(scenario) > QUICK_SECONDS:
            rivals[name] = "Left out, since it would take long."
            slow.append(name)
        else:
            rivals[name] = rival
    if slow:
        remark(
            "compare",
            "The report's comparison leaves out what would take long. "
            f'To wait for it, add "compare=[{",".join(slow)}]".',
        )
    return rivals


def _requested_rivals(names: Iterable[str], scenario: Scenario) -> dict[str, Strategy]:
    """These were asked for, so each must be known and must fit the scenario."""
    known = preset_names("strategy")
    rivals = {}
    for name in names:
        if name not in known:
            raise InputError(f"compare={name} is not known. {suggestion(name, known)}")
        rivals[name] = _rival(name)
        try:
            with collecting_notes([]):
                rivals[name].adapt_scenario(scenario)
        except InputError as refusal:
            raise InputError(f"compare={name}: {refusal}") from None
    return rivals


_rival = functools.cache(bundled_strategy)  # a comparison runs copies


@functools.cache
def _usual_rivals() -> list[str]:
    """The bundled strategies that need no arguments, the default one first."""
    names = []
    for name in preset_names("strategy"):
        preset = load_preset("strategy", name)
        sets_arguments = any(value for key, value in preset.items() if key != "_target_")
        if not sets_arguments and "file" not in preset:
            names.append(name)
    return sorted(names, key=lambda name: name != "envy_free")
