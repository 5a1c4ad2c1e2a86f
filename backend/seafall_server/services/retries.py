"""Another try for an ensemble's members that failed or were cancelled."""

from uuid import UUID

from sqlalchemy import or_, update

from seafall_server.db.tables import Run, User
from seafall_server.installation import Installation
from seafall_server.services import audit, members, submission
from seafall_server.services.access import owned, require_planner
from seafall_server.services.attempts import WAITING_AGAIN
from seafall_server.services.errors import ConflictError
from seafall_server.services.records import take_turn
from seafall_server.vocabulary import RunKind, RunStatus

_STOPPED = RunStatus.FAILED, RunStatus.CANCELLED


def retry(installation: Installation, user: User, run_id: UUID) -> None:
    """Queue a stopped run again: a member with its ensemble, and an ensemble with those members that stopped."""
    with installation.transaction() as db:
        run = owned(db, user, Run, run_id)
        require_planner(user, "retry runs")
        take_turn(db, user.organisation_id)
        whole = db.get_one(Run, run.parent_id or run.id)
        if whole.kind != RunKind.ENSEMBLE:
            raise ConflictError("Only an ensemble or one of its members can be retried. Start this run anew.")
        stopped = [each for each in (run, *members.of(db, run.id)) if each.status in _STOPPED]
        if not stopped:
            raise ConflictError("Nothing has failed or been cancelled here, so there is nothing to retry.")
        if whole.status in _STOPPED:
            submission.require_room(db, installation, user)
        again = update(Run).where(
            or_(Run.id.in_([run.id, whole.id]), Run.parent_id == run.id), Run.status.in_(_STOPPED)
        )
        db.execute(again.values(**WAITING_AGAIN, error=None, finished_at=None, lost_attempts=0))
        audit.note(db, user, "run.retried", run)
    installation.broker.nudge(len(stopped))
