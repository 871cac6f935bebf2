"""Read and check what several studies take from the config."""

from collections.abc import Iterable

from envyvax.config.compose import revised
from envyvax.config.schema import Config
from envyvax.inputs.countries import country_code
from envyvax.inputs.presets import preset_names
from envyvax.model.errors import InputError
from envyvax.scenario.build import build_scenario
from envyvax.strategies.priority import Priority


def listed(key: str, value: object) -> list[object]:
    """A list, or one value in place of it."""
    values = list(value) if isinstance(value, list | tuple) else [value]
    if not values:
        raise InputError(f"{key} is empty. Give at least one value.")
    return values


def country_codes(key: str, value: object) -> list[str]:
    if value == "all":
        return list(preset_names("country"))
    return list(dict.fromkeys(country_code(str(name), key) for name in listed(key, value)))


def priority(key: str, ages: object) -> tuple[str, Priority]:
    """A label for these ages, and the strategy that serves them first."""
    try:
        return ", ".join(map(str, listed(key, ages))), Priority(ages)
    except InputError as error:
        raise InputError(str(error).replace("strategy.ages", key)) from None


def check_sizes(codes: Iterable[str], config: Config) -> None:
    """With N=all each area has its own size, which may be unknown or take too many batches."""
    if config.N == "all":
        for code in codes:
            build_scenario(revised(config, country=code))
