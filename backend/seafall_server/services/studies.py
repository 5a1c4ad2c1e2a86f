"""What is built on runs: members and their retries, comparisons, the usual alternatives, and files to take away."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING
from uuid import UUID

from sqlalchemy import or_, update

from seafall import InputError, Scenario
from seafall.errors import Problem
from seafall.scenario.base import name_key
from seafall.studies.alternatives import SwapProduct, alternative, parse_change
from seafall_server.db.tables import Run, User
from seafall_server.installation import Installation
from seafall_server.services import audit, documents, members, resolution, submission, wells
from seafall_server.services.access import owned, require_planner
from seafall_server.services.attempts import WAITING_AGAIN
from seafall_server.services.errors import ConflictError
from seafall_server.services.records import take_turn
from seafall_server.services.results import StoredResult
from seafall_server.vocabulary import RunKind, RunStatus

if TYPE_CHECKING:
    from seafall.results.finished import Finished
    from seafall.results.transect.result import TransectResult
    from seafall.studies.comparison import Comparison

_STOPPED = RunStatus.FAILED, RunStatus.CANCELLED
_ENTRIES = "substances", "solids", "products"
# A report takes seconds and much memory, and matplotlib is not safe for threads.
_EXPORTING = Lock()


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


def finished(installation: Installation, user: User, run_id: UUID) -> "Finished":
    """Its ocean files go by their names alone, since their folders are the server's."""
    from seafall.results.finished import read_finished
    from seafall.results.listings import with_file_names

    stored = StoredResult(installation, user, run_id)
    if stored.kind == RunKind.BENTHOS:
        raise ConflictError(f"Run {run_id} is of the kind benthos, which has no EIFs to compare.")
    with _reading(stored.folder):
        result = read_finished(stored.folder)
    return replace(result, scenario=with_file_names(result.scenario))


def _transect_result(stored: StoredResult) -> "TransectResult":
    from seafall.results.transect.result import read_transect_result

    with _reading(stored.folder):
        result = read_transect_result(stored.folder)
    if result is None:
        raise ConflictError("The run's summary.json is missing or damaged. Restore it, or run again.")
    return result


@contextmanager
def _reading(folder: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise ConflictError(str(error).replace(f"{folder}/", "the run's ")) from None


def comparison(installation: Installation, user: User, base_id: UUID, others: Sequence[UUID]) -> "Comparison":
    from seafall.studies.comparison import Comparison

    return Comparison([finished(installation, user, each) for each in (base_id, *others)])


def study(
    installation: Installation, user: User, run_id: UUID, others: Sequence[UUID]
) -> "Finished | Comparison | TransectResult":
    if others:
        return comparison(installation, user, run_id, others)
    stored = StoredResult(installation, user, run_id)
    return _transect_result(stored) if stored.kind == RunKind.BENTHOS else finished(installation, user, run_id)


def exported(result: "Finished | Comparison | TransectResult", ending: str, map_name: str | None) -> bytes:
    from seafall.studies.subjects import subject_of

    try:
        with _EXPORTING:
            return subject_of(result).file(f".{ending}", map_name)
    except InputError as error:
        keys = {"--to": "format", "--map": "map"}
        raise InputError(Problem(keys.get(path, path), message) for path, message in error.problems) from None


def create_alternative(installation: Installation, user: User, well_id: UUID, given: object) -> UUID:
    """The library's entries are needed to make the change, but the alternative goes on naming them."""
    document = wells.find(installation, user, well_id)[1]
    require_planner(user, "add wells")
    with documents.faults_under("change"):
        change = parse_change(given)
    stated = documents.parse(Scenario, document, "scenario")
    with documents.faults_under("scenario"):
        resolved = resolution.resolve(installation, user, stated).scenario
    if isinstance(change, SwapProduct):
        resolved = _knowing(installation, user, resolved, change.new)
    with documents.faults_under("change"):
        changed = alternative(resolved, change)
    own = {name_key(entry.name) for key in _ENTRIES for entry in getattr(stated, key)}
    kept = {key: [entry for entry in getattr(changed, key) if name_key(entry.name) in own] for key in _ENTRIES}
    return wells.create(installation, user, documents.document_of(changed.model_copy(update=kept)), well_id)


def _knowing(installation: Installation, user: User, scenario: Scenario, name: str) -> Scenario:
    """With the library's entry of this name written in."""
    amounts = {"contents_t": {name: 0.0}, "contents_mg_kg": None}
    naming = scenario.model_copy(
        update={"discharges": [scenario.discharges[0].in_amounts().model_copy(update=amounts)]}
    )
    try:
        known = resolution.resolve(installation, user, naming).scenario
    except InputError as error:
        raise InputError(Problem("change.new", message) for _, message in error.problems) from None
    return scenario.model_copy(update={key: getattr(known, key) for key in _ENTRIES})
