"""Rows that time whole processes, in a temporary folder."""

import functools
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import Row, baseline
from tests.command import COMMAND

FLOOR = [sys.executable, str(Path(__file__).with_name("floor.py"))]
FOLDER = tempfile.TemporaryDirectory()


def once(command, status=0, **environment):
    """Seconds, and peak megabytes as GNU time would report them."""
    ours = {name: value for name, value in os.environ.items() if not name.startswith("MLFLOW_")}
    # A child inherits its parent's peak, so a small process stands in between.
    relay = (
        "import resource, subprocess as s, sys, time; began = time.perf_counter()\n"
        "status = s.call(sys.argv[1:], stdout=s.DEVNULL, stderr=s.DEVNULL)\n"
        "peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss\n"
        "print(status, time.perf_counter() - began, peak / 1000)"
    )
    relayed = [sys.executable, "-c", relay, *command]
    ended, taken, peak = subprocess.check_output(
        relayed, cwd=FOLDER.name, env=ours | environment
    ).split()
    assert int(ended) == status, command
    return float(taken), float(peak)


def in_turns(*commands, repeats=5, status=0):
    """Median (seconds, megabytes) of each, warm. Taking turns spreads the noise evenly."""
    rounds = [[once(command, status) for command in commands] for _ in range(repeats + 1)][1:]
    return [
        tuple(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)
    ]


@functools.cache
def run_and_floor():
    return in_turns(COMMAND, FLOOR)


def default_run():
    ours, floor = run_and_floor()
    yield Row("time of a warm default run; the floor", ours[0], floor[0], 1.5)
    yield Row("its peak memory; the floor's", ours[1], floor[1], 1.5, "MB")


def paper():
    ((taken, _),) = in_turns([*COMMAND, "study=paper"], repeats=1)
    yield Row("`study=paper`, whole process; R", taken, baseline(), 50)


def sweep_job():
    commands = [
        [*program, "--multirun", "figures=false", f"seed=range({jobs})"]
        for program in (COMMAND, FLOOR)
        for jobs in (2, 32)
    ]
    few, many, few_empty, many_empty = (taken for taken, _ in in_turns(*commands, repeats=3))
    what = "each further job of a sweep, `figures=false`; an empty Hydra job"
    yield Row(what, (many - few) / 30, (many_empty - few_empty) / 30, 2.5)


def help_and_refusal():
    floor = run_and_floor()[1][0]
    yield Row("`--help`; the floor", in_turns([*COMMAND, "--help"])[0][0], floor, 0.5)
    yield Row("refusing `V=0`; the floor", in_turns([*COMMAND, "V=0"], status=1)[0][0], floor, 0.5)


def first_run():
    warm = run_and_floor()[0][0]
    colds = [once(COMMAND, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=FOLDER.name))[0] for _ in range(3)]
    yield Row(
        "what compiling adds to the first run; R", statistics.median(colds) - warm, baseline(), 12
    )
