"""Nested keys as dotted ones: {"epidemic": {"R0": 2}} has the key "epidemic.R0"."""

from collections.abc import Iterator, Mapping
from typing import Any


def entries(table: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every entry with its dotted key. A nested table comes whole, and then what is in it.

    `prefix` goes before each key, and ends with its own dot.
    """
    for name, value in table.items():
        key = f"{prefix}{name}"
        yield key, value
        if isinstance(value, Mapping):
            yield from entries(value, f"{key}.")


def leaves(table: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """The entries that are not themselves tables, by dotted key."""
    return {key: value for key, value in entries(table, prefix) if not isinstance(value, Mapping)}
