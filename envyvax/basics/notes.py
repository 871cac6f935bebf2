"""Notes: what a run tells its user without stopping. They all travel by this one channel.

A note has one of three levels. From the most to the least pressing:

    alert        the plan may be a poor one, or impossible to carry out
    assumption   something was taken for granted that could change a number
    remark       worth knowing, and harmless

Code at any depth calls `alert`, `note` or `remark`. Whoever runs that code gathers the notes with
`collecting_notes`. Where nobody does, as at the end of `simulate`, a note is an `InputWarning`.
"""

import contextlib
import enum
import warnings
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import Self

from envyvax.basics.errors import InputWarning


class Level(enum.IntEnum):
    """How pressing a note is. The most pressing sorts first."""

    ALERT = 0
    ASSUMPTION = 1
    REMARK = 2


class Note(str):
    """A note's text, which also knows the config `key` that it is about, and its `level`.

    It is a `str` because the public `notes` of a Scenario and of a Campaign are texts.
    """

    key: str
    level: Level

    def __new__(cls, text: str, key: str = "", level: Level = Level.ASSUMPTION) -> Self:
        made = super().__new__(cls, text)
        made.key = key
        made.level = level
        return made


_collected = ContextVar[list[str] | None]("notes", default=None)


def alert(key: str, text: str) -> None:
    """Say that the plan may be a poor one, or impossible to carry out."""
    send(Note(text, key, Level.ALERT))


def note(key: str, text: str) -> None:
    """State an assumption that could change a number."""
    send(Note(text, key, Level.ASSUMPTION))


def remark(key: str, text: str) -> None:
    """Say something that changes no number."""
    send(Note(text, key, Level.REMARK))


def send(text: str) -> None:
    """Add a note to those being collected, once, or else issue it as an InputWarning."""
    notes = _collected.get()
    if notes is None:
        warnings.warn(str(text), InputWarning, stacklevel=3)
    elif text not in notes:
        notes.append(text)


@contextlib.contextmanager
def collecting_notes(notes: list[str]) -> Iterator[None]:
    """Append to `notes` every note that is sent within the block."""
    token = _collected.set(notes)
    try:
        yield
    finally:
        _collected.reset(token)


def level_of(text: str) -> Level:
    """A note's level. Plain text, as from a user's own strategy, counts as an assumption."""
    return text.level if isinstance(text, Note) else Level.ASSUMPTION


def at_level(notes: Iterable[str], level: Level) -> list[str]:
    """The notes of one level, in the order in which they were made."""
    return [text for text in notes if level_of(text) is level]
