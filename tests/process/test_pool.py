import functools
import multiprocessing
import os
import signal
import subprocess
import sys
import time

import joblib
import pytest
from threadpoolctl import threadpool_info

from envyvax.basics.errors import InputError, InputWarning
from envyvax.basics.notes import note
from envyvax.process import pool
from envyvax.process.pool import run_on_all_cores
from envyvax.process.workers import Lost, Workers

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and POSIX signals")

WAITING_PROGRAM = """
import os, sys, time, joblib
from envyvax.process import interrupts
from envyvax.process.pool import run_on_all_cores

def wait():
    os.write(1, b"busy\\n")
    time.sleep(float(sys.argv[1]))

joblib.cpu_count = lambda: 2
interrupts.listen()
try:
    run_on_all_cores("Waiting", [int, *[wait] * 1000])
except KeyboardInterrupt:
    sys.exit(128 + interrupts.received())
"""


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(joblib, "cpu_count", lambda: 2)
    before = set(multiprocessing.active_children())
    yield
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("method", sorted({pool.START_METHOD, "spawn"}))
def test_results_keep_their_order(monkeypatch, method):
    monkeypatch.setattr(pool, "START_METHOD", method)
    tasks = [functools.partial(pow, number, 2) for number in range(50)]
    assert run_on_all_cores("Squaring", tasks) == [number**2 for number in range(50)]


def test_the_first_task_runs_here_and_the_rest_in_two_workers():
    first, *rest = run_on_all_cores("Asking", [os.getpid] * 9)
    assert first == os.getpid()
    assert len(set(rest) - {first}) == 2


def test_one_core_starts_no_worker(monkeypatch):
    monkeypatch.setattr(joblib, "cpu_count", lambda: 1)
    assert run_on_all_cores("Asking", [os.getpid] * 4) == [os.getpid()] * 4


@linux_only
def test_workers_have_their_own_signals_and_one_blas_thread():
    def state():
        threads = {library["num_threads"] for library in threadpool_info()}
        return signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM), threads

    earlier = signal.signal(signal.SIGTERM, print)
    try:
        states = run_on_all_cores("Asking", [state] * 3)
    finally:
        signal.signal(signal.SIGTERM, earlier)
    assert states[1:] == [(signal.SIG_IGN, signal.SIG_DFL, {1})] * 2


def test_a_workers_error_and_warning_reach_the_parent():
    with pytest.raises(ZeroDivisionError):
        run_on_all_cores("Dividing", [int, int, functools.partial(divmod, 1, 0)])
    with pytest.warns(InputWarning, match="assumed"):
        run_on_all_cores("Warning", [int, int, functools.partial(note, "key", "It was assumed.")])


def test_a_task_that_exits_is_not_taken_for_a_dead_worker():
    with pytest.raises(SystemExit):
        run_on_all_cores("Exiting", [int, int, sys.exit])


@linux_only
def test_a_workers_start_up_does_not_count_against_its_task():
    with Workers(time.sleep, 2, "fork", functools.partial(time.sleep, 1.5)) as workers:
        results = dict(workers.run([0, 600], seconds_each=0.9))
    assert results == {0: None, 600: Lost(-signal.SIGKILL, timed_out=True)}


def test_a_worker_that_dies_is_reported():
    with pytest.raises(InputError, match="worker process died"):
        run_on_all_cores("Dying", [int, int, functools.partial(os._exit, 1)])


@linux_only
@pytest.mark.parametrize(
    ("send", "number", "task_seconds", "status"),
    [
        ("killpg", "SIGINT", 600, 130),
        ("killpg", "SIGTERM", 600, 143),
        ("kill", "SIGTERM", 600, 143),
        ("kill", "SIGKILL", 0.1, -9),
    ],
)
def test_a_signal_leaves_no_traceback_and_no_worker(send, number, task_seconds, status):
    command = [sys.executable, "-c", WAITING_PROGRAM, str(task_seconds)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        assert [process.stdout.readline() for _ in range(2)] == [b"busy\n"] * 2
        getattr(os, send)(process.pid, getattr(signal, number))
        try:
            # The workers hold these pipes too, so this returns only once they are gone.
            _, errors = process.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert (process.returncode, errors) == (status, b"")
