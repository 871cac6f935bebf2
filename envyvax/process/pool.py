"""Run a study's tasks on all cores.

Each worker has a pipe of its own and shares no lock, so it can be killed at any moment. The
standard pools can hang when that happens, and joblib's workers would import everything again.
"""

import contextlib
import gc
import multiprocessing
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from envyvax.model.errors import InputError
from envyvax.model.notes import collecting_notes, warn
from envyvax.process import interrupts
from envyvax.process.progress import stage

Result = TypeVar("Result")
Tasks = Sequence[Callable[[], object]]

# A forked process starts with its parent's libraries and kernels. Only Linux forks safely.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def run_on_all_cores(label: str, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """The tasks' results, in order. The first runs here, so that kernels compile only once.

    No task may call HiGHS, whose threads do not survive a fork.
    """
    with stage(label):
        results = {0: tasks[0]()}
    # The workers start first: a fork should not copy the thread that draws the bar.
    with _workers(tasks) as pipes, stage(label, len(tasks)) as advance:
        advance()
        here = ((index, tasks[index]()) for index in range(1, len(tasks)))
        for index, result in _hand_out(pipes, len(tasks)) if pipes else here:
            results[index] = result
            advance()
    return [results[index] for index in range(len(tasks))]


@contextlib.contextmanager
def _workers(tasks: Tasks) -> Iterator[list[Connection]]:
    from joblib import cpu_count  # type: ignore[import-untyped]

    count = min(cpu_count(), len(tasks) - 1)
    context: Any = multiprocessing.get_context(START_METHOD)
    pipes: list[Connection] = []
    processes = []
    try:
        with interrupts.shielded():
            for _ in range(count if count > 1 else 0):
                ours, theirs = context.Pipe()
                pipes.append(ours)
                process = context.Process(target=_serve, args=(tasks, theirs, pipes), daemon=True)
                process.start()
                processes.append(process)
                theirs.close()
        yield pipes
    finally:
        with interrupts.shielded():
            for process in processes:
                process.kill()
            for process, pipe in zip(processes, pipes, strict=False):
                process.join()
                pipe.close()


def _hand_out(pipes: list[Connection], count: int) -> Iterator[tuple[int, Any]]:
    """Give each idle worker the next task, and yield results as they come."""
    waiting, idle = list(range(count - 1, 0, -1)), list(pipes)
    busy: dict[Connection, int] = {}
    while waiting or busy:
        try:
            while waiting and idle:
                pipe = idle.pop()
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            pipe = cast(Connection, wait(list(busy))[0])
            result, error, notes = pipe.recv()
        except (EOFError, ConnectionError):
            raise InputError(
                "A worker process died, perhaps for lack of memory. "
                "Use fewer cores, with LOKY_MAX_CPU_COUNT=1."
            ) from None
        for note in notes:
            warn(note)
        if error:
            raise error
        idle.append(pipe)
        yield busy.pop(pipe), result


def _serve(tasks: Tasks, pipe: Connection, parents_ends: list[Connection]) -> None:
    interrupts.leave_to_parent()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    threadpool_limits(1)
    gc.freeze()  # a collection would otherwise copy every page inherited from the parent
    for end in parents_ends:  # so that the pipe closes even if the parent is killed outright
        end.close()
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_attempt(tasks[pipe.recv()]))


def _attempt(task: Callable[[], object]) -> tuple[object, Exception | None, list[str]]:
    notes: list[str] = []
    try:
        with collecting_notes(notes):
            return task(), None, notes
    except Exception as error:
        error.add_note(traceback.format_exc())
        return None, error, notes
