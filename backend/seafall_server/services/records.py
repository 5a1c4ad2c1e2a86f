"""What lists and edits have in common."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import UUID

from sqlalchemy import Select, func, update
from sqlalchemy.orm import Session

from seafall_server.db.base import Revised
from seafall_server.db.tables import INSTALLATION_ID, InstallationSettings, Organisation
from seafall_server.services.errors import ConflictError

Item = TypeVar("Item")


class Window(NamedTuple):
    limit: int
    offset: int


class Found(NamedTuple, Generic[Item]):
    items: Sequence[Item]
    total: int


def page_of(db: Session, query: Select[Item], window: Window) -> Found[Item]:
    items = db.scalars(query.limit(window.limit).offset(window.offset)).all()
    if len(items) < window.limit and (items or not window.offset):  # the last page, so there is no need to count
        return Found(items, window.offset + len(items))
    return Found(
        items, db.scalar(query.with_only_columns(func.count(), maintain_column_froms=True).order_by(None)) or 0
    )


def revise(db: Session, record: Revised, seen_revision: int, name: str) -> None:
    """Begin a change. From here to the transaction's end, nobody else can change the record."""
    if record.revision != seen_revision:
        raise ConflictError(
            f"{name} has changed since you read it: you have revision {seen_revision}, and it is now at "
            f"{record.revision}. Read it again, and make your change to that."
        )
    record.revision += 1
    db.flush()


def take_turn(db: Session, organisation_id: UUID | None) -> None:
    """Wait until no other transaction has the organisation, or with None the installation, and keep it to the end."""
    table = Organisation if organisation_id else InstallationSettings
    # An update that changes nothing is the one lock that both databases have.
    row = update(table).where(table.id == (organisation_id or INSTALLATION_ID))
    db.execute(row.values(revision=table.revision), execution_options={"synchronize_session": False})


class Difference(NamedTuple):
    path: str
    before: Any
    after: Any


def differences(before: Any, after: Any, path: str = "") -> list[Difference]:
    """Between two JSON values, by the paths that refusals use. What one of them lacks is None."""
    if isinstance(before, dict) and isinstance(after, dict):
        pairs = [(f"{path}.{key}".lstrip("."), before.get(key), after.get(key)) for key in before | after]
    elif isinstance(before, list) and isinstance(after, list):
        old, new = dict(enumerate(before)), dict(enumerate(after))
        pairs = [(f"{path}[{index}]", old.get(index), new.get(index)) for index in old | new]
    else:
        return [] if before == after else [Difference(path, before, after)]
    return [found for its_path, old_part, new_part in pairs for found in differences(old_part, new_part, its_path)]
