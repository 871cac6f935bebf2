"""A store in a database server, such as PostgreSQL, which MLflow reaches through SQLAlchemy."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sqlalchemy import Connection

SCHEMES = ("postgresql", "mysql", "mssql")
# The package to install, for each driver whose module has another name or needs a compiler.
PACKAGES = {"psycopg": '"psycopg[binary]"', "psycopg2": "psycopg2-binary", "MySQLdb": "mysqlclient"}
LOCK_NUMBER = int.from_bytes(b"envyvax")  # any will do, if every envyvax takes the same


def probe(uri: str) -> None:
    """Raise ConnectionError if the database cannot be used. MLflow would retry for two minutes."""
    with _connection(uri):
        pass


@contextlib.contextmanager
def taking_turns(uri: str) -> Iterator[None]:
    """Let one command at a time, on any machine, make MLflow's tables in a PostgreSQL database."""
    if not uri.startswith("postgresql"):
        yield
        return
    from sqlalchemy import text

    with _connection(uri) as connection:  # the lock goes when the connection does
        connection.execute(text("SELECT pg_advisory_xact_lock(:lock)"), {"lock": LOCK_NUMBER})
        yield


def _connection(uri: str) -> "Connection":
    from sqlalchemy import NullPool, create_engine
    from sqlalchemy.exc import DBAPIError

    try:
        return create_engine(uri, poolclass=NullPool).connect()
    except ModuleNotFoundError as error:
        package = PACKAGES.get(str(error.name), error.name)
        raise ConnectionError(f"its driver is missing (pip install {package})") from None
    except DBAPIError as error:
        raise ConnectionError(str(error.orig)) from None
