"""A line on the terminal that says what is being done, and how far it is.

A *stage* is one labelled piece of work, such as "Running the campaign". Only the outermost stage
is drawn, and only if it lasts long enough to be seen. Each of its steps is also a checkpoint.
"""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any

from envyvax.process import interrupts

REDRAW_SECONDS = 0.2

_shown = ContextVar("shown", default=False)


@contextlib.contextmanager
def shown(visible: bool = True) -> Iterator[None]:
    """Stages are drawn only in here, so a call from Python stays silent."""
    token = _shown.set(visible)
    try:
        yield
    finally:
        _shown.reset(token)


@contextlib.contextmanager
def stage(
    label: str, total: int | None = None, count: Callable[[], int] | None = None
) -> Iterator[Callable[[], None]]:
    """Show `label` during the block, with a bar if the `total` of its steps is known.

    Yields a function to call after each step. Where the steps happen in other processes, `count`
    tells how many are done.
    """
    done = 0

    def advance() -> None:
        nonlocal done
        done += 1
        interrupts.checkpoint()

    interrupts.checkpoint()
    if not (_shown.get() and sys.stderr.isatty()):
        yield advance
        return
    finished = threading.Event()
    # A thread keeps the clock going through one long call, such as the first compilation.
    steps_done = count or (lambda: done)
    drawing = threading.Thread(target=_draw, args=(label, total, steps_done, finished))
    drawing.start()
    try:
        with shown(False):
            yield advance
    finally:
        finished.set()
        drawing.join()


def _draw(
    label: str, total: int | None, count: Callable[[], int], finished: threading.Event
) -> None:
    """Redraw the line until the stage has `finished`, and then clear it."""
    if finished.wait(REDRAW_SECONDS):
        return
    from tqdm import tqdm

    layout = "{desc} {bar:20} {n:,}/{total:,} [{elapsed}]" if total else "{desc} [{elapsed}]"
    bar = tqdm(desc=label, total=total, bar_format=layout, leave=False, ncols=79, nrows=24)
    with bar, _watching_numba() as is_compiling:
        while not finished.wait(REDRAW_SECONDS):
            bar.n = count()
            bar.set_description_str(f"{label} (compiling, once)" if is_compiling() else label)


@contextlib.contextmanager
def _watching_numba() -> Iterator[Callable[[], bool]]:
    """Yields a test of whether Numba has had to compile. It never imports Numba."""
    with contextlib.ExitStack() as stack:
        recorders: list[Any] = []

        def is_compiling() -> bool:
            # Another thread may not have imported Numba yet, or be halfway through it.
            events = sys.modules.get("numba.core.event")
            install = getattr(events, "install_recorder", None)
            if install and not recorders:
                recorders.append(stack.enter_context(install("numba:compile")))
            return any(recorder.buffer for recorder in recorders)

        yield is_compiling
