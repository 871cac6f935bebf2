"""Rows that time whole processes, in a temporary folder."""

import contextlib
import functools
import math
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.measuring import Row, baseline
from tests.command import COMMAND, ROOT

FLOOR = [sys.executable, str(Path(__file__).with_name("floor.py"))]
MLFLOW_ALONE = [sys.executable, str(Path(__file__).with_name("mlflow_alone.py"))]
FOLDER = tempfile.TemporaryDirectory()
LAST_METRIC = b"Largest envy"


def started(command, **environment):
    ours = {name: value for name, value in os.environ.items() if not name.startswith("MLFLOW_")}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, cwd=FOLDER.name, env=ours | environment, **streams)


def once(command, status=0, **environment):
    """Seconds until the exit, and until the metrics are on screen if they ever are."""
    began = time.perf_counter()
    with started(command, **environment) as process:
        shown = [time.perf_counter() - began for line in process.stdout if LAST_METRIC in line]
    assert process.returncode == status, command
    return time.perf_counter() - began, min(shown, default=math.inf)


def in_turns(*commands, repeats=5, status=0):
    """The medians of `once` for each, warm. Taking turns spreads the noise evenly."""
    rounds = [[once(command, status) for command in commands] for _ in range(repeats + 1)][1:]
    return [
        tuple(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)
    ]


def peak_megabytes(command):
    """The most that it and its children hold at once, a page that they share counting once."""
    peak = 0
    with started(command) as process:
        while process.poll() is None:
            with contextlib.suppress(OSError):  # one of them has just ended
                children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
                peak = max(peak, sum(map(_kilobytes, [process.pid, *children.split()])))
            time.sleep(0.01)
    assert process.returncode == 0, command
    return peak / 1000


def _kilobytes(pid):
    memory = Path(f"/proc/{pid}/smaps_rollup").read_text()
    return sum(map(int, re.findall(r"^Pss: +(\d+)", memory, re.MULTILINE)))


@functools.cache
def run_and_floor():
    return in_turns(COMMAND, FLOOR, MLFLOW_ALONE)


def default_run():
    (ended, answered), (floor, _), (alone, _) = run_and_floor()
    yield Row("a warm default run's metrics on screen; MLflow alone", answered, alone, 0.55)
    yield Row("its exit; MLflow alone", ended, alone, 1.15)
    yield Row("its exit; the floor", ended, floor, 1.5)
    ours, theirs = map(peak_megabytes, (COMMAND, FLOOR))
    yield Row("its peak memory, in both its processes; the floor's", ours, theirs, 1.8, "MB")


def italy():
    """The first command of docs/italy.md. Its files cannot be bundled, so it may have no row."""
    if not (files := ROOT.parent / "shared/italy").is_dir():
        return
    page = (ROOT / "docs/italy.md").read_text(encoding="utf-8")
    for file in files.glob("*.csv"):
        shutil.copyfile(file, Path(FOLDER.name, file.name))
    for name, text in re.findall(r"`(\w+\.\w+)`:\n\n```\w+\n(.*?)```", page, re.DOTALL):
        Path(FOLDER.name, name).write_text(text, encoding="utf-8")
    keys = page.split("```sh\npython -m envyvax ")[1].splitlines()[0].split()
    (taken, _), (default, _) = in_turns([*COMMAND, *keys], COMMAND, repeats=3)
    yield Row(
        "Italy with regions, capacity and packs, whole process; a default run", taken, default, 2
    )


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
