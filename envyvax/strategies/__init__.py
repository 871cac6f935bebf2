"""The rules that decide who gets each batch: a class in a file of its name, and a YAML file."""

import functools
import importlib
import pkgutil
from collections.abc import Mapping

from envyvax.model.strategy import Strategy


@functools.cache
def bundled_strategies() -> Mapping[str, type[Strategy]]:
    """By name. Their modules load Numba and SciPy only when a campaign needs them."""
    strategies = {}
    for found in pkgutil.iter_modules(__path__):
        if found.ispkg:
            continue
        module = importlib.import_module(f"{__name__}.{found.name}")
        for member in vars(module).values():
            is_strategy = isinstance(member, type) and issubclass(member, Strategy)
            if is_strategy and member.__module__ == module.__name__:
                strategies[found.name] = member
    return strategies


def title_of(name: str) -> str:
    """A strategy's name for a reader. A user's own strategy goes by the name that it was given."""
    return bundled_strategies()[name].title if name in bundled_strategies() else name
