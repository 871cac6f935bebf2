"""Nested keys as dotted ones: {"epidemic": {"R0": 2}} has the key "epidemic.R0"."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

TableTest = Callable[[Mapping[Any, Any]], bool]


def _never(table: Mapping[Any, Any]) -> bool:
    return False


def entries(
    table: Mapping[Any, Any], prefix: str = "", keep_whole: TableTest = _never
) -> Iterator[tuple[str, Any]]:
    """Every entry with its dotted key. A nested table comes whole, and then what is in it.

    `prefix` goes before each key, and ends with its own dot. The tables that `keep_whole`
    accepts are not opened.
    """
    for name, value in table.items():
        key = f"{prefix}{name}"
        yield key, value
        if isinstance(value, Mapping) and not keep_whole(value):
            yield from entries(value, f"{key}.", keep_whole)


def leaves(
    table: Mapping[Any, Any], prefix: str = "", keep_whole: TableTest = _never
) -> dict[str, Any]:
    """By dotted key, the entries that are single values, or tables to keep whole."""
    return {
        key: value
        for key, value in entries(table, prefix, keep_whole)
        if not isinstance(value, Mapping) or keep_whole(value)
    }
