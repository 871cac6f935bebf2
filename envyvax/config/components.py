"""Build a strategy or a study from its config, whether it is bundled or the user's own.

Its section names a class in `_target_`, and the other keys are that class's arguments.
"""

import functools
import inspect
import pkgutil
from collections.abc import Callable, Collection, Mapping
from typing import Any

from envyvax.basics.errors import InputError
from envyvax.basics.notes import remark
from envyvax.config.presets import NOT_ARGUMENTS
from envyvax.config.schema import Config
from envyvax.inputs.presets import load_preset
from envyvax.model.strategy import Strategy
from envyvax.strategies.from_file import FromFile


def build(group: str, keys: Mapping[str, Any], optional: Collection[str] = ()) -> Any:
    """The object that a group's section `keys` describes, or InputError.

    `optional` are dotted keys that a sweep gave to all its options. A class that does not take
    one of them goes without it, with a note.
    """
    name, target = keys["name"], str(keys.get("_target_"))
    try:
        maker = _bundled(target) if target.startswith("envyvax.") else pkgutil.resolve_name(target)
        accepted = _parameters_of(maker)
    except (ImportError, AttributeError, ValueError, TypeError) as error:
        raise InputError(
            f"{group}={name}: _target_ {target} cannot be loaded ({error}). Give module.Class, "
            "with the module in the current folder, in --config-dir or on PYTHONPATH."
        ) from None
    arguments = {key: value for key, value in keys.items() if key not in NOT_ARGUMENTS}
    surplus = set() if accepted is None else arguments.keys() - accepted
    for key in sorted(surplus):
        if f"{group}.{key}" not in optional:
            raise InputError(f"{group}={name} takes no {group}.{key}. Leave it out.")
        remark(f"{group}.{key}", f"{group}.{key} has no effect on {group}={name}.")
        del arguments[key]
    try:
        return maker(**_built(arguments))
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{group}={name} cannot be built: {error}. Check its YAML file.") from None


def build_strategy(config: Config, optional: Collection[str] = ()) -> Strategy:
    """The config's strategy. The keys of from_file are a table's, which the scenario holds."""
    if config.plan:
        return FromFile()
    strategy = build("strategy", config.strategy, optional)
    if not isinstance(strategy, Strategy):
        raise InputError("strategy._target_ must name a subclass of envyvax.Strategy.")
    return strategy


def bundled_strategy(name: str) -> Strategy:
    """A new object of the bundled strategy of this name, with the arguments of its preset."""
    if name == "from_file":
        return FromFile()
    strategy: Strategy = build("strategy", {"name": name, **load_preset("strategy", name)})
    return strategy


# A user's class is looked up each time, since a notebook may have defined it anew.
_bundled = functools.cache(pkgutil.resolve_name)


@functools.cache
def _parameters_of(maker: Callable[..., Any]) -> Collection[str] | None:
    """The names of the arguments that `maker` takes, or None if it takes any name."""
    parameters = inspect.signature(maker).parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return None
    return set(parameters)


def _built(value: Any) -> Any:
    """An argument, with each `_target_` inside it built, as Hydra's `instantiate` would."""
    if isinstance(value, list):
        return [_built(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    keys = {
        key: _built(item) for key, item in value.items() if key not in ("_convert_", "_recursive_")
    }
    if "_target_" not in keys:
        return keys
    maker = pkgutil.resolve_name(keys.pop("_target_"))
    is_partial = keys.pop("_partial_", False)
    positional = keys.pop("_args_", ())
    call = functools.partial(maker, *positional, **keys)
    return call if is_partial else call()
