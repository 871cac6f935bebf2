"""`envyvax --ui`: MLflow's UI on the store that runs are recorded in."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from envyvax.basics.errors import InputError
from envyvax.runner.shell import command, say
from envyvax.runner.tracking.store import DEFAULT_DATABASE, Store, connect

HOST = "127.0.0.1"
USUAL_PORT = 5000
ANY_FREE_PORT = 0


def way_in(store: Store, experiment_id: str) -> str:
    """How to see the runs: a tracking server's page, or the command that opens any other store."""
    if store.is_tracking_server:
        return _runs_page(store.address, experiment_id)
    if store.database in (None, DEFAULT_DATABASE.resolve()):
        return command("--ui")
    return command("--ui", store.database)


def serve(database: Path | None, port: int | None) -> None:
    """Serve the store until Ctrl-C. A tracking server has its own UI, whose address is printed."""
    store = Store.from_environment(database)
    if store.is_tracking_server:
        say(f"Open: {_runs_page(store.address, _open_experiment(store))}")
        return
    if store.database and not store.database.is_file():
        raise InputError(
            f"There is no store at {store.database}. Start from the folder that holds runs/, "
            "or give the path of mlflow.db after --ui."
        )
    port = _free_port(port)
    say(f"Open: {_runs_page(f'http://{HOST}:{port}', _open_experiment(store))}")
    say("It takes some seconds to start. Ctrl-C stops it.")
    # With one worker and no job runner it starts sooner, in a fraction of the memory.
    options = ["--host", HOST, "--port", str(port), "--workers", "1"]
    settings = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"} | os.environ
    settings["MLFLOW_BACKEND_STORE_URI"] = store.uri  # a command line would show its password
    with subprocess.Popen([sys.executable, "-m", "mlflow", "ui", *options], env=settings) as server:
        try:
            if server.wait():
                raise InputError("MLflow's UI stopped. Its own message is above.")
        finally:
            server.terminate()


def _open_experiment(store: Store) -> str:
    """The experiment's id. Opening the store also mends one that was moved."""
    try:
        store.probe()
        _, experiment = connect(store)
    except Exception as error:
        raise InputError(
            f"MLflow could not open {store.address}: {store.cause_of(error)}. "
            "Mend the store, or change or unset MLFLOW_TRACKING_URI."
        ) from None
    return str(experiment.experiment_id)


def _runs_page(site: str, experiment_id: str) -> str:
    """The list of runs. The UI's own first page is about traces, of which there are none."""
    return f"{site.rstrip('/')}/#/experiments/{experiment_id}/runs?workflowType=machine_learning"


def _free_port(asked: int | None) -> int:
    """The port that was asked for, or else the usual one, or else any."""
    candidates = [USUAL_PORT, ANY_FREE_PORT] if asked is None else [asked]
    for port in candidates:
        try:
            with socket.create_server((HOST, port)) as trial:
                return int(trial.getsockname()[1])
        except (OSError, OverflowError):
            continue
    raise InputError(f"Port {port} cannot be used. Choose another with --port, or leave it out.")
