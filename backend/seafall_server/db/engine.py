"""The connection to SQLite or PostgreSQL."""

import sqlite3
import sys
from pathlib import Path

from sqlalchemy import URL, Engine, create_engine, event, make_url

LOCK_WAIT_S = 20
CONNECT_WAIT_S = 5
CONNECTIONS = 20
# A transaction that began by reading could not wait for its turn to write. Python is to change this default.
_BEGIN_AT_FIRST_WRITE: dict[str, int] = {}
if sys.version_info >= (3, 12):
    _BEGIN_AT_FIRST_WRITE["autocommit"] = sqlite3.LEGACY_TRANSACTION_CONTROL


def open_postgresql(url: str) -> Engine:
    address = make_url(url).set(drivername="postgresql+psycopg")
    options = " ".join([f"-c lock_timeout={LOCK_WAIT_S}s", *address.normalized_query.get("options", ())])
    return create_engine(
        address,
        connect_args={"connect_timeout": CONNECT_WAIT_S, "options": options},
        # Whatever the server's default: a service takes a lock, and then reads what came before it.
        isolation_level="READ COMMITTED",
        pool_size=CONNECTIONS,
        max_overflow=0,
        # So that a restart of the database fails no request that comes after it.
        pool_pre_ping=True,
        hide_parameters=True,
    )


def open_sqlite(file: Path) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(file)),
        connect_args={"timeout": LOCK_WAIT_S} | _BEGIN_AT_FIRST_WRITE,
        pool_size=0,  # keep one for each thread, since a new one has to read the schema
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        # With a write-ahead log, requests read while the worker writes.
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
