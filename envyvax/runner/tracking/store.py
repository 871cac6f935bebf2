"""Find and open the MLflow store, without ever showing its password.

A store is a SQLite file (the default), a database server, or an MLflow *tracking server*, which is
reached over HTTP. Runs are recorded in one of its *experiments*.
"""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote

from envyvax.runner.tracking import database_server, sqlite_file
from envyvax.text import printable

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Experiment

DEFAULT_DATABASE = Path("runs/mlflow.db")
DEFAULT_EXPERIMENT = "envyvax"
ANSWER_SECONDS = 15  # a server that is silent for longer counts as down
WORD = r"[^\W_]+"
# The user's own settings win. The default timeouts and retries would take minutes to give up.
ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_LOGGING_LEVEL": "ERROR",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": str(ANSWER_SECONDS),
    "PGCONNECT_TIMEOUT": str(ANSWER_SECONDS),
}


@dataclass(frozen=True)
class Store:
    """Where runs are recorded. `uri` may hold a password: show `address` in its place."""

    uri: str
    experiment_name: str | None = None
    experiment_id: str | None = None

    @classmethod
    def from_environment(cls, database: Path | None = None) -> "Store":
        """The store that the MLFLOW_ variables name, or else the SQLite file `database`."""
        uri = os.environ.get("MLFLOW_TRACKING_URI", "")
        if database or not uri:
            uri = sqlite_file.uri_of((database or DEFAULT_DATABASE).resolve())
        elif file := cls(uri).database:  # its path may be relative
            _, mark, query = uri.partition("?")
            uri = sqlite_file.uri_of(file) + mark + query
        name = os.environ.get("MLFLOW_EXPERIMENT_NAME") or None
        return cls(uri, name, os.environ.get("MLFLOW_EXPERIMENT_ID") or None)

    @property
    def database(self) -> Path | None:
        """Its SQLite file, if it is one."""
        if not self.uri.startswith(sqlite_file.PREFIX):
            return None
        path = self.uri.removeprefix(sqlite_file.PREFIX).partition("?")[0]
        return Path(unquote(path, errors="surrogateescape")).resolve()

    @property
    def is_tracking_server(self) -> bool:
        return self.uri.startswith(("http://", "https://"))

    @property
    def is_database_server(self) -> bool:
        scheme, mark, _ = self.uri.partition("://")
        return bool(mark) and scheme.partition("+")[0] in database_server.SCHEMES

    @property
    def address(self) -> str:
        """The URI without its user, its password or its query, which may hold one too."""
        scheme, mark, rest = self.uri.partition("://")
        if not mark:
            return self.uri
        place, _, query = rest.partition("?")
        if "@" in query:  # either side of the ? may then be the password
            return f"{scheme}://..."
        return f"{scheme}://{place.rpartition('@')[2]}"

    def cause_of(self, error: Exception) -> str:
        """One line with no secret in it. A library may quote any piece of a URI it has misread."""
        text = str(error).partition("\n")[0].replace(self.uri, self.address).rstrip(".")
        secret = _words(self.uri) - _words(self.address)
        text = re.sub(WORD, lambda word: "***" if word[0].lower() in secret else word[0], text)
        return text[:300]

    def probe(self) -> None:
        """Raise ConnectionError if the store cannot be reached, much sooner than MLflow would."""
        _set_environment()
        if self.is_database_server:
            database_server.probe(self.uri)
        elif self.is_tracking_server:
            _probe_tracking_server(self.uri)
        elif printable(str(self.database)) != str(self.database):  # SQLAlchemy would open another
            raise ConnectionError("a folder in its path has a name that is not UTF-8")


def connect(store: Store) -> tuple["MlflowClient", "Experiment"]:
    """A client, and an experiment that is ready for runs. Makes or mends the store if need be."""
    _set_environment()
    from mlflow import MlflowClient

    if database := store.database:
        with sqlite_file.taking_turns(database):
            if not database.exists():
                sqlite_file.create_database(database)
            client = MlflowClient(store.uri)
            sqlite_file.follow_move(database)
            return client, _experiment(client, store, sqlite_file.artifacts_beside(database))
    # A database holds no files, so they go where those of the default store would.
    artifacts = sqlite_file.artifacts_beside(DEFAULT_DATABASE.resolve())
    with database_server.taking_turns(store.uri):
        client = MlflowClient(store.uri)
        return client, _experiment(client, store, artifacts if store.is_database_server else None)


def _set_environment() -> None:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)


def _probe_tracking_server(uri: str) -> None:
    import requests

    try:
        requests.get(f"{uri.rstrip('/')}/health", timeout=ANSWER_SECONDS)
    except requests.exceptions.SSLError:
        pass  # it is up, and MLflow knows the user's certificates
    except requests.RequestException:
        raise ConnectionError("the server does not answer") from None


def _words(uri: str) -> set[str]:
    """The words of a URI, in each spelling in which a library might quote them."""
    return set(re.findall(WORD, f"{uri} {unquote(uri)} {quote(uri, errors='replace')}".lower()))


def _experiment(client: "MlflowClient", store: Store, artifacts: str | None) -> "Experiment":
    """The store's experiment, made or restored if need be. A new one keeps files in `artifacts`."""
    from mlflow import MlflowException

    name = store.experiment_name or DEFAULT_EXPERIMENT
    if store.experiment_id:
        name = client.get_experiment(store.experiment_id).name
        if store.experiment_name not in (None, name):
            raise ValueError("MLFLOW_EXPERIMENT_ID and _NAME name different experiments")
    experiment = client.get_experiment_by_name(name)
    if experiment is None:
        tags = {"mlflow.experimentKind": "custom_model_development"}
        if store.database:
            tags[sqlite_file.OWN_ARTIFACTS_TAG] = "true"
        try:
            return client.get_experiment(client.create_experiment(name, artifacts, tags))
        except MlflowException:  # another process may have got there first
            experiment = client.get_experiment_by_name(name)
            if experiment is None:
                raise
    if experiment.lifecycle_stage == "deleted":  # its name can be neither used nor taken again
        client.restore_experiment(experiment.experiment_id)
    return experiment
