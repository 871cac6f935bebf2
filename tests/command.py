"""Run the command as a user does, and read what it left."""

import contextlib
import json
import multiprocessing
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import requests
from hydra._internal.utils import get_args_parser
from hydra.types import RunMode

from envyvax.runner.cli import main
from envyvax.runner.hydra.composition import Session
from envyvax.runner.hydra.launching import rehearsing
from envyvax.runner.job import prepare_job
from envyvax.runner.sweep import launchers
from envyvax.runner.sweep.plan import plan_sweep
from envyvax.runner.tracking import sqlite_file
from envyvax.runner.tracking.sqlite_file import create_database

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "envyvax"]
QUICK = ["figures=false", "compare=[]", "V=1000"]

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.preloaded"])


def start(folder, *arguments, **environment):
    """Start the command in a new interpreter."""
    return subprocess.Popen(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        env={k: v for k, v in os.environ.items() if not k.startswith("MLFLOW_")} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def finish(process):
    out, err = process.communicate(timeout=300)
    return SimpleNamespace(status=process.returncode, out=out, err=err)


class Forked:
    """The command, forked from a process that has done all loading. It stands in for a Popen.

    A new store is copied from a ready one, and a sweep's workers are forked too. `before` is
    called in the process, first.
    """

    def __init__(self, folder, *arguments, before=None, **environment):
        self._streams = tempfile.TemporaryDirectory()
        self._paths = [Path(self._streams.name, name) for name in ("out", "err")]
        given = folder, list(map(str, arguments)), environment, self._paths, before
        self._process = FORKS.Process(target=_command, args=given)
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def printed_so_far(self):
        return self._paths[0].read_text() if self._paths[0].exists() else ""

    def communicate(self, timeout=300):
        self._process.join(timeout)
        self._process.kill()
        self.returncode = self.poll()
        with self._streams:
            return [path.read_text() for path in self._paths]


def _command(folder, argv, environment, paths, before):
    from tests.preloaded import EMPTY_STORE

    def copy_store(database):
        draft = database.with_suffix(".draft")
        draft.write_bytes(EMPTY_STORE)
        draft.replace(database)

    os.setsid()
    os.chdir(folder)
    os.environ.update(environment)
    for stream, path in zip((sys.stdout, sys.stderr), paths, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), stream.fileno())
    sqlite_file.create_database = copy_store
    launchers.START_METHOD = "fork"
    if before:
        before()
    sys.argv = ["envyvax", *argv]
    main()


def really_create_stores():
    """For `before`."""
    sqlite_file.create_database = create_database


def really_spawn_workers():
    """For `before`."""
    launchers.START_METHOD = "spawn"


launch = Forked


def attempt(folder, *arguments, **options):
    """Run the command in a new process. Keywords in capitals are environment variables."""
    return finish(launch(folder, *arguments, **options))


def checked(*argv):
    """From a command line to its checked job, in this process."""
    with mock.patch.object(sys, "path", list(sys.path)):
        session = Session(get_args_parser().parse_args(list(map(str, argv))))
        config = session.compose(session.overrides, RunMode.RUN)
        with rehearsing(config) as settings:
            return prepare_job(settings.checked())


def planned(*argv):
    """From a command line to the plan of its sweep, in this process."""
    with mock.patch.object(sys, "path", list(sys.path)):
        session = Session(get_args_parser().parse_args(["-m", *map(str, argv)]))
        return plan_sweep(session, session.compose(session.overrides, RunMode.MULTIRUN))


def run(folder, *arguments, **environment):
    """A command that must succeed quietly. `.folder` is the folder that it printed."""
    return succeeded(attempt(folder, *arguments, **environment), folder)


def succeeded(done, folder):
    assert (done.status, done.err) == (0, "")
    done.folder = folder / printed(done, "Folder")
    return done


def printed(done, label):
    (line,) = (line for line in done.out.splitlines() if line.startswith(f"{label}: "))
    return line.removeprefix(f"{label}: ")


def summary(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def recorded(folder):
    """The runs in the store under `folder`, oldest first, read without MLflow."""
    database = folder / "runs/mlflow.db"
    if not database.exists():
        return []
    with contextlib.closing(sqlite3.connect(database, timeout=20)) as store:

        def table(name, run_id):
            query = f"SELECT key, value FROM {name} WHERE run_uuid = ?"
            return dict(store.execute(query, [run_id]))

        query = "SELECT run_uuid, name, status FROM runs ORDER BY start_time"
        return [
            SimpleNamespace(
                id=run_id,
                name=name,
                status=status,
                params=table("params", run_id),
                tags=table("tags", run_id),
                metrics=table("latest_metrics", run_id),
            )
            for run_id, name, status in store.execute(query).fetchall()
        ]


def contents(folder):
    """The bytes of every file under `folder`, by its path."""
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def wait_for(condition, process=None):
    deadline = time.monotonic() + 120
    while not condition():
        assert process is None or process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.05)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@contextlib.contextmanager
def mlflow_server(command, folder):
    """Start `command`, which binds to the loopback address, on a free port. Yields its URL."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    url = f"http://127.0.0.1:{port}"

    def answers():
        with contextlib.suppress(requests.RequestException):
            return requests.get(f"{url}/health", timeout=2).ok

    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            [*command, "--port", str(port)],
            cwd=folder,
            env=os.environ | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"},
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    try:
        wait_for(answers, server)
        yield url
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()
