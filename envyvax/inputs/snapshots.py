"""Read a user's file as it was at an earlier moment.

A sweep copies its tables when it is launched, and its jobs read those *snapshots*, so that a later
edit changes none of them. Messages and parameters still name the user's own file: only the code
that opens it asks `path_to_read`.
"""

import contextlib
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path

_snapshots = ContextVar[Mapping[Path, Path] | None]("snapshots", default=None)


@contextlib.contextmanager
def reading_snapshots(snapshots: Mapping[Path, Path]) -> Iterator[None]:
    """`snapshots` maps each file, as the config names it, to the copy to read within the block."""
    token = _snapshots.set(snapshots)
    try:
        yield
    finally:
        _snapshots.reset(token)


def path_to_read(file: Path) -> Path:
    """Where the bytes of a user's file are: in its snapshot if it has one, or else in itself."""
    return (_snapshots.get() or {}).get(file, file)
