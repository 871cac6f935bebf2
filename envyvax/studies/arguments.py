"""Read and check the kinds of argument that several studies take.

In each function, `key` is the config key that held the value, for messages.
"""

from collections.abc import Iterable

from envyvax.basics.errors import InputError
from envyvax.config.compose import revised
from envyvax.config.schema import Config
from envyvax.inputs.countries import country_code
from envyvax.inputs.presets import preset_names
from envyvax.scenario.build import build_scenario


def as_list(key: str, value: object) -> list[object]:
    """The values of a key that takes either a list or a single value."""
    if not isinstance(value, list | tuple):
        return [value]
    if not value:
        raise InputError(f"{key} is empty. Give at least one value.")
    return list(value)


def country_codes(key: str, value: object) -> list[str]:
    """The codes of "all" countries, or of those named: each once, in the order given."""
    if value == "all":
        return list(preset_names("country"))
    codes = [country_code(str(name), key) for name in as_list(key, value)]
    return list(dict.fromkeys(codes))


def ages_label(key: str, ages: object) -> str:
    """One range of ages or several, as a table shows them: "60+", or "80+, 20-49"."""
    return ", ".join(str(age_range) for age_range in as_list(key, ages))


def check_sizes(codes: Iterable[str], config: Config) -> None:
    """With N=all, refuse an area whose size is unknown or would take too many batches."""
    if config.N == "all":
        for code in codes:
            build_scenario(revised(config, country=code))
