"""Worker processes that run numbered tasks, and of which any may die without harm to the rest.

Each worker has a pipe of its own and shares no lock, so it can be killed at any moment. The pools
of the standard library and of joblib hang when that happens, or end all their other tasks.
"""

import contextlib
import math
import multiprocessing
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, NamedTuple, Self, TypeVar, cast

from envyvax.process import interrupts
from envyvax.process.cores import limit_cores, usable_cores

Result = TypeVar("Result")

# A forked process starts with its parent's libraries and kernels. Only Linux forks safely.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
CLEAN_UP_SECONDS = 2  # between asking a worker to stop and killing it


class Lost(NamedTuple):
    """In place of a result, when a task's worker died or was killed for taking too long.

    A negative `exit_code` is the number of the signal that killed it.
    """

    exit_code: int
    timed_out: bool


class Workers(Generic[Result]):
    """So many processes, from the start of a `with` block to its end, that each call `task`.

    Each worker gets an equal share of the cores, and calls `set_up` once. `task` takes a number,
    and a worker in which it raises is lost.
    """

    def __init__(
        self,
        task: Callable[[int], Result],
        count: int,
        start_method: str,
        set_up: Callable[[], None],
    ) -> None:
        self._task = task
        self._set_up = set_up
        self._count = count
        self._start_method = start_method
        self._cores_each = max(usable_cores() // count, 1)
        self._processes: dict[Connection, Any] = {}

    def __enter__(self) -> Self:
        try:
            for _ in range(self._count):
                self._start_worker()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with interrupts.shielded():
            for process in self._processes.values():
                process.terminate()
            deadline = time.monotonic() + CLEAN_UP_SECONDS
            for pipe, process in list(self._processes.items()):
                process.join(max(deadline - time.monotonic(), 0))
                self._end_worker(pipe)

    def run(
        self, numbers: Iterable[int], seconds_each: float | None = None
    ) -> Iterator[tuple[int, Result | Lost]]:
        """Yield each number with its task's result, as they finish. A lost worker is replaced.

        A task's `seconds_each` count from when its worker, which may be starting up, takes it.
        """
        waiting = deque(numbers)
        idle = list(self._processes)
        busy: dict[Connection, tuple[int, float]] = {}  # the number, and when it was taken
        while waiting or busy:
            while waiting and len(busy) < self._count:
                pipe = idle.pop() if idle else self._start_worker()
                busy[pipe] = waiting.popleft(), math.inf
                with contextlib.suppress(OSError):  # it has died, which `recv` will show
                    pipe.send(busy[pipe][0])

            ready = wait(list(busy), timeout=1 if seconds_each else None)
            for pipe, (number, since) in list(busy.items()):
                result: Result | Lost
                if pipe in ready:
                    result = self._receive(pipe)
                elif seconds_each and time.monotonic() - since > seconds_each:
                    result = Lost(self._end_worker(pipe), timed_out=True)
                else:
                    continue
                if since == math.inf and not isinstance(result, Lost):  # it only says "taken"
                    busy[pipe] = number, time.monotonic()
                    continue
                del busy[pipe]
                if not isinstance(result, Lost):
                    idle.append(pipe)
                yield number, result

    def _receive(self, pipe: Connection) -> Result | Lost:
        try:
            result: Result = pipe.recv()
        except (EOFError, OSError):
            self._processes[pipe].join(CLEAN_UP_SECONDS)  # for its own exit code
            return Lost(self._end_worker(pipe), timed_out=False)
        return result

    def _start_worker(self) -> Connection:
        """Returns the parent's end of its pipe."""
        context: Any = multiprocessing.get_context(self._start_method)
        ours, theirs = cast(tuple[Connection, Connection], context.Pipe())
        # A fork inherits these, and would keep them open if the parent were killed outright.
        inherited = [*self._processes, ours] if self._start_method == "fork" else []
        process = context.Process(
            target=_serve, args=(self._set_up, self._task, theirs, inherited, self._cores_each)
        )
        with theirs, interrupts.shielded(), interrupts.deaf_children(self._start_method):
            process.start()
            self._processes[ours] = process
        return ours

    def _end_worker(self, pipe: Connection) -> int:
        """Returns its exit code."""
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()
        return int(process.exitcode)


def _serve(
    set_up: Callable[[], None],
    task: Callable[[int], object],
    pipe: Connection,
    inherited: list[Connection],
    cores: int,
) -> None:
    """A worker's life: answer each number that arrives, until the parent has gone."""
    interrupts.leave_terminal_to_parent()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    limit_cores(cores)
    for end in inherited:
        end.close()
    with contextlib.suppress(EOFError, ConnectionError, KeyboardInterrupt):
        set_up()
        while True:
            number = pipe.recv()
            pipe.send("taken")
            pipe.send(task(number))
