"""How the package tells its user that something is wrong."""

import contextlib
import warnings
from collections.abc import Iterator
from contextvars import ContextVar


class InputError(ValueError):
    """Input that cannot be used. The message gives the key or file, the cause and the remedy."""


class InputWarning(UserWarning):
    """Input that was used, but only by making an assumption that the user should see."""


class SolverError(RuntimeError):
    """A search or a linear programme failed on valid input. No result is returned."""


_notes = ContextVar[list[str] | None]("notes", default=None)


def warn(message: str) -> None:
    """State an assumption: as a note where they are being collected, and else as a warning."""
    if (notes := _notes.get()) is None:
        warnings.warn(message, InputWarning, stacklevel=2)
    elif message not in notes:
        notes.append(message)


@contextlib.contextmanager
def collecting_notes(notes: list[str]) -> Iterator[None]:
    token = _notes.set(notes)
    try:
        yield
    finally:
        _notes.reset(token)
