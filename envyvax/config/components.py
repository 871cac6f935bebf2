"""Build a strategy or a study from its config, whether it is bundled or the user's own."""

import functools
import inspect
import pkgutil
from collections.abc import Callable, Collection, Mapping
from typing import Any

from envyvax.config.presets import NOT_ARGUMENTS
from envyvax.config.schema import Config
from envyvax.inputs.presets import load_preset
from envyvax.model.errors import InputError
from envyvax.model.notes import warn
from envyvax.model.strategy import Strategy
from envyvax.strategies.from_file import FromFile


def build(group: str, keys: Mapping[str, Any], optional: Collection[str] = ()) -> Any:
    """`optional` keys were given to a whole sweep, so a class that does not take one drops it."""
    name, target = keys["name"], str(keys.get("_target_"))
    try:
        maker, accepted = _resolved(target)
    except (ImportError, AttributeError, ValueError, TypeError) as error:
        raise InputError(
            f"{group}={name}: _target_ {target} cannot be loaded ({error}). Give module.Class, "
            "with the module in the current folder or in --config-dir."
        ) from None
    arguments = {key: value for key, value in keys.items() if key not in NOT_ARGUMENTS}
    for key in arguments.keys() - accepted if accepted is not None else ():
        if f"{group}.{key}" not in optional:
            raise InputError(f"{group}={name} takes no {group}.{key}. Leave it out.")
        warn(f"{group}.{key} has no effect on {group}={name}.")
        del arguments[key]
    try:
        return maker(**_built(arguments))
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{group}={name} cannot be built: {error}. Check its YAML file.") from None


def build_strategy(config: Config, optional: Collection[str] = ()) -> Strategy:
    strategy = FromFile() if config.plan else build("strategy", config.strategy, optional)
    if not isinstance(strategy, Strategy):
        raise InputError("strategy._target_ must name a subclass of envyvax.Strategy.")
    return strategy


def bundled_strategy(name: str) -> Strategy:
    """As its preset has it."""
    preset = load_preset("strategy", name)
    strategy: Strategy = (
        FromFile() if "file" in preset else build("strategy", {"name": name, **preset})
    )
    return strategy


def _resolved(target: str) -> tuple[Callable[..., Any], Collection[str] | None]:
    maker = pkgutil.resolve_name(target)
    return maker, _parameters_of(maker)


@functools.cache
def _parameters_of(maker: Callable[..., Any]) -> Collection[str] | None:
    """None if it takes any."""
    parameters = inspect.signature(maker).parameters
    return None if any(p.kind is p.VAR_KEYWORD for p in parameters.values()) else set(parameters)


def _built(value: Any) -> Any:
    """An argument may itself name a `_target_`, as under Hydra's `instantiate`."""
    if isinstance(value, list):
        return [_built(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    keys = {
        key: _built(item) for key, item in value.items() if key not in ("_convert_", "_recursive_")
    }
    if "_target_" not in keys:
        return keys
    maker, is_partial = pkgutil.resolve_name(keys.pop("_target_")), keys.pop("_partial_", False)
    call = functools.partial(maker, *keys.pop("_args_", ()), **keys)
    return call if is_partial else call()
