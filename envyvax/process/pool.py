"""Run a study's tasks on all cores, as if they had run here: with their notes and their errors."""

import functools
import gc
import traceback
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from envyvax.basics.errors import InputError
from envyvax.basics.notes import collecting_notes, send
from envyvax.process.cores import usable_cores
from envyvax.process.progress import stage
from envyvax.process.workers import START_METHOD, Lost, Workers

Result = TypeVar("Result")


class _Reply(NamedTuple):
    """What a worker sends back: the task's result or its error, and its notes."""

    result: Any
    error: BaseException | None
    notes: list[str]


def run_on_all_cores(label: str, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """The tasks' results, in order. `label` is for the progress bar.

    The first task runs here, so that kernels compile only once. No task may call HiGHS, whose
    threads do not survive a fork.
    """
    with stage(label):
        results = {0: tasks[0]()}
    others = range(1, len(tasks))
    count = min(usable_cores(), len(others))
    if count <= 1:
        with stage(label, len(tasks)) as advance:
            advance()
            for number in others:
                results[number] = tasks[number]()
                advance()
    else:
        workers = Workers(functools.partial(_attempt, tasks), count, START_METHOD, _set_up_worker)
        # The workers start first: a fork should not copy the thread that draws the bar.
        with workers, stage(label, len(tasks)) as advance:
            advance()
            for number, reply in workers.run(others):
                results[number] = _result_of(reply)
                advance()
    return [results[number] for number in range(len(tasks))]


def _result_of(reply: _Reply | Lost) -> Any:
    if isinstance(reply, Lost):
        raise InputError(
            "A worker process died, perhaps for lack of memory. "
            "Use fewer cores, with LOKY_MAX_CPU_COUNT=1."
        )
    for text in reply.notes:
        send(text)
    if reply.error:
        raise reply.error
    return reply.result


def _attempt(tasks: Sequence[Callable[[], object]], number: int) -> _Reply:
    """Run one task, in a worker."""
    notes: list[str] = []
    try:
        with collecting_notes(notes):
            return _Reply(tasks[number](), None, notes)
    except (Exception, SystemExit) as error:
        error.add_note(traceback.format_exc())
        return _Reply(None, error, notes)


def _set_up_worker() -> None:
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    threadpool_limits(1)
    gc.freeze()  # a collection would otherwise copy every page inherited from the parent
