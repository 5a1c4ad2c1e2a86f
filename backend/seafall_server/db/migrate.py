"""Bringing a database up to this version's tables."""

from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, Engine

from seafall_server import bundled

_BEGINNINGS = {
    # SQLite changes a table by dropping it, which with foreign keys on would take the rows that refer to it.
    # Python's driver opens no transaction for DDL; this one makes the upgrade all or nothing.
    "sqlite": ("PRAGMA foreign_keys = OFF", "BEGIN IMMEDIATE"),
    "postgresql": ("SET LOCAL lock_timeout = 0", "SELECT pg_advisory_xact_lock(1)"),
}


def migrate(engine: Engine, revision: str = "head") -> None:
    config = Config()
    config.set_main_option("script_location", str(bundled.MIGRATIONS).replace("%", "%%"))
    with migrating(engine) as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, revision)


@contextmanager
def migrating(engine: Engine) -> Iterator[Connection]:
    """A transaction in which tables may be changed. A second process waits for the first."""
    with engine.begin() as connection:
        connection.detach()  # it is not to serve anything else
        for statement in _BEGINNINGS[engine.name]:
            connection.exec_driver_sql(statement)
        yield connection
        has_changed = engine.name == "sqlite" and connection.exec_driver_sql("SELECT total_changes()").scalar()
        if has_changed and (table := connection.exec_driver_sql("PRAGMA foreign_key_check").scalar()):
            raise RuntimeError(f"The migration would leave rows of {table} that refer to nothing")
