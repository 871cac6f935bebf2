"""Turn what a user typed into a value of the right kind, or refuse it.

Each check takes the `key` to name in its InputError, and the `value` that was typed for it.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from envyvax.basics.errors import InputError
from envyvax.text import suggestion


def number(key: str, value: Any, accept: Callable[[float], bool], wanted: str) -> float:
    """`value` as a number that `accept` allows. `wanted` says in words which those are.

    Text is read too, since YAML takes `inf` and `1e4` for text.
    """
    is_yamls_infinity = isinstance(value, str) and value == ".inf"
    try:
        parsed = math.inf if is_yamls_infinity else float(value)
    except (TypeError, ValueError, OverflowError):
        parsed = math.nan
    if isinstance(value, bool) or math.isnan(parsed) or not accept(parsed):
        raise InputError(f"{key}={value} is not allowed. Give {wanted}.")
    return parsed


def positive(key: str, value: object) -> float:
    return number(key, value, lambda x: 0 < x < math.inf, "a number above 0")


def non_negative(key: str, value: object) -> float:
    return number(key, value, lambda x: 0 <= x < math.inf, "a number of 0 or more")


def share(key: str, value: object) -> float:
    return number(key, value, lambda x: 0 <= x <= 1, "a share from 0 to 1, such as 0.8")


def whole(key: str, value: object, least: int, most: int) -> int:
    wanted = f"a whole number from {least:,} to {most:,}"
    return int(number(key, value, lambda x: least <= x <= most and x.is_integer(), wanted))


def flag(key: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key}={value} is not allowed. Give true or false.")
    return value


def mapping(key: str, value: object, example: str) -> dict[str, Any]:
    """A table keyed by label. A bare list is refused, since positions are easily mixed up."""
    items = getattr(value, "items", None)
    table = dict(items()) if callable(items) else {}
    if not table:
        raise InputError(f"{key} must give its values by name, such as {example}.")
    if any(isinstance(label, bool) for label in table):
        raise InputError(f"{key} has a name that YAML read as true or false. Put it in quotes.")
    return {str(label): item for label, item in table.items()}


def only_keys(section: str, table: Mapping[str, object], known: Iterable[str]) -> None:
    """Refuse a key of `table` that is not `known`. `section` is "" for the top level."""
    prefix = f"{section}." if section else ""
    names = list(known)
    for key in table:
        if key not in names:
            remedy = suggestion(f"{prefix}{key}", [prefix + name for name in names])
            raise InputError(f"{prefix}{key} is not a known key. {remedy}")
