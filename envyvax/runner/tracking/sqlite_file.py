"""A store in a SQLite file, with its artifacts in a folder beside it: make one, and mend one."""

import contextlib
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

PREFIX = "sqlite:///"
# Marks an experiment whose artifacts lie beside the file, and so move with it.
OWN_ARTIFACTS_TAG = "envyvax.artifacts_beside_store"


def uri_of(database: Path) -> str:
    return PREFIX + quote(database.as_posix(), safe="/:", errors="surrogateescape")


def artifacts_beside(database: Path) -> str:
    """The URI of the folder for the artifacts."""
    return (database.parent / "artifacts").as_uri()


@contextlib.contextmanager
def taking_turns(database: Path) -> Iterator[None]:
    """Hold the file's lock. Processes that create a store together break it for good."""
    from filelock import FileLock

    database.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(database.with_name(f".{database.name}.lock")):
        yield


def create_database(database: Path) -> None:
    """Build it aside and then move it in, so that a store is never half made."""
    from hydra.core.utils import env_override
    from mlflow import MlflowClient

    # Without a pool, MLflow closes the file after each call. Windows cannot rename an open one.
    with (
        env_override({"MLFLOW_SQLALCHEMYSTORE_POOLCLASS": "NullPool"}),
        tempfile.TemporaryDirectory(prefix=".new-", dir=database.parent) as scratch,
    ):
        fresh = Path(scratch, database.name)
        MlflowClient(uri_of(fresh)).get_experiment("0")
        fresh.replace(database)


def follow_move(database: Path) -> None:
    """If the store was moved, point its runs at the artifacts that are beside it now.

    MLflow stores absolute paths and has no call to change them, so this needs SQL.
    """
    artifacts = artifacts_beside(database)
    with contextlib.closing(sqlite3.connect(database, timeout=20)) as connection, connection:
        moved = connection.execute(
            "SELECT experiment_id, artifact_location FROM experiments JOIN experiment_tags "
            "USING (experiment_id) WHERE key = ? AND artifact_location != ?",
            (OWN_ARTIFACTS_TAG, artifacts),
        ).fetchall()
        for experiment_id, old in moved:
            names = {"id": experiment_id, "old": old, "new": artifacts}
            connection.execute(
                "UPDATE runs SET artifact_uri = :new || substr(artifact_uri, length(:old) + 1) "
                "WHERE experiment_id = :id AND instr(artifact_uri, :old) = 1",
                names,
            )
            connection.execute(
                "UPDATE experiments SET artifact_location = :new WHERE experiment_id = :id", names
            )
