"""Alembic's entry. Seafall hands it a connection; the `alembic` command uses the data folder's database."""

from contextlib import nullcontext
from typing import Literal

from alembic import context

from seafall_server.db.base import UtcTime
from seafall_server.db.migrate import migrating
from seafall_server.db.tables import Run
from seafall_server.installation import Installation
from seafall_server.settings import Settings


def _render_item(kind: str, item: object, _context: object) -> str | Literal[False]:
    """A drafted migration is not to import this version's code."""
    return "sa.DateTime" if kind == "type" and isinstance(item, UtcTime) else False


given = context.config.attributes.get("connection")
with nullcontext(given) if given else migrating(Installation(Settings()).engine) as connection:
    context.configure(connection, target_metadata=Run.metadata, render_as_batch=True, render_item=_render_item)
    with context.begin_transaction():
        context.run_migrations()
