"""Which file to read, and which part of it."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class TableChoice:
    """A user's table. `key` is its config key, such as "population", for use in messages."""

    key: str
    file: Path
    sheet: str | None = None
    column: str | None = None
    where: tuple[str, ...] = ()
