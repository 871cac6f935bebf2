"""Turn Ctrl-C, SIGTERM and a closed terminal into one exception, so that one clean-up serves all.

Any of those signals is an *interrupt*, and raises KeyboardInterrupt wherever the program is. Two
things keep that safe:

    a shield       holds the exception back during a step that must not be left half done
    a checkpoint   raises it if a shield held it back, or if a library swallowed it
"""

import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

WATCH_SECONDS = 0.5
HANGUP: int | None = getattr(signal, "SIGHUP", None)  # Windows has none


@dataclass
class _State:
    received: int | None = None
    shields: int = 0


_state = _State()


def listen() -> None:
    """Start to treat the signals as interrupts. Call it once, in the main process."""
    signal.signal(signal.SIGINT, _on_signal)
    signal.signal(signal.SIGTERM, _on_signal)
    if HANGUP and signal.getsignal(HANGUP) != signal.SIG_IGN:  # as it is under nohup
        signal.signal(HANGUP, _on_signal)
    sys.unraisablehook = _hide_lost_interrupt


def leave_terminal_to_parent() -> None:
    """Ignore Ctrl-C and a closed terminal, which reach workers too. Their parent ends them."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if HANGUP:
        signal.signal(HANGUP, signal.SIG_IGN)


def stop_cleanly_when_terminated() -> None:
    """For a worker that writes files: treat its parent's SIGTERM as an interrupt."""
    _state.shields = 0  # a forked one was started under a shield
    signal.signal(signal.SIGTERM, _on_signal)


@contextlib.contextmanager
def deaf_children(start_method: str) -> Iterator[None]:
    """Have a process that is spawned in the block ignore Ctrl-C from its very start.

    It would otherwise print a traceback while it loads. A forked one inherits a shield instead.
    """
    if start_method == "fork" or threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextlib.contextmanager
def stopping_when(condition: Callable[[], bool]) -> Iterator[None]:
    """For a job that no signal reaches: stop at the next checkpoint once `condition` holds."""
    block_ended = threading.Event()

    def watch() -> None:
        while not block_ended.wait(WATCH_SECONDS):
            if condition():
                _state.received = _state.received or signal.SIGTERM

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        block_ended.set()
        watcher.join()


def received() -> int | None:
    """The number of the signal that interrupted this process, if any has."""
    return _state.received


def checkpoint() -> None:
    """Raise again an interrupt that a library swallowed, or that a shield held back."""
    if _state.received and not _state.shields:
        raise KeyboardInterrupt


@contextlib.contextmanager
def shielded() -> Iterator[None]:
    """Finish a short step that must not be left half done. A signal waits for a checkpoint."""
    _state.shields += 1
    try:
        yield
    finally:
        _state.shields -= 1


def _on_signal(number: int, _frame: object) -> None:
    if number == HANGUP and _state.received:
        return  # the shell and the kernel each send one, and the second would break the clean-up
    _state.received = number
    if not _state.shields:
        raise KeyboardInterrupt


def _hide_lost_interrupt(unraisable: Any) -> None:
    """Python prints an exception raised in a finaliser. A checkpoint will raise this one again."""
    if not isinstance(unraisable.exc_value, KeyboardInterrupt):
        sys.__unraisablehook__(unraisable)
