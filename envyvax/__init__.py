"""Share scarce vaccine doses between competing guidelines, without envy."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from envyvax.api import compare, simulate
    from envyvax.basics.errors import InputError, InputWarning, SolverError
    from envyvax.model.line import Line
    from envyvax.model.scenario import Scenario
    from envyvax.model.strategy import Strategy
    from envyvax.results.campaign import Campaign

__version__ = "1.3.0"
__all__ = [
    "Campaign",
    "InputError",
    "InputWarning",
    "Line",
    "Scenario",
    "SolverError",
    "Strategy",
    "compare",
    "simulate",
]

# Each name is imported when it is first used, so that `--help` loads no numerical library.
_HOMES = {
    "Campaign": "results.campaign",
    "InputError": "basics.errors",
    "InputWarning": "basics.errors",
    "Line": "model.line",
    "Scenario": "model.scenario",
    "SolverError": "basics.errors",
    "Strategy": "model.strategy",
    "compare": "api",
    "simulate": "api",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'envyvax' has no attribute '{name}'")
    return getattr(importlib.import_module(f"envyvax.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
