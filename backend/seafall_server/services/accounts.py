"""Users: added from the command line or invited, changed, disabled and reset. None is ever deleted."""

import re
from datetime import timedelta
from typing import Any
from uuid import UUID

from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.orm import Session

from seafall import InputError
from seafall_server.db.base import now
from seafall_server.db.tables import AuditEvent, Credential, Organisation, User
from seafall_server.installation import Installation
from seafall_server.services import audit, credentials, organisations
from seafall_server.services.access import require_admin, require_installation_admin
from seafall_server.services.errors import ConflictError, NotAllowedError, NotFoundError, TooManyError
from seafall_server.services.records import Found, Window, page_of, revise, take_turn
from seafall_server.vocabulary import CredentialKind, Role

FIRST_ADMIN_EMAIL = "admin@localhost"
FIRST_ORGANISATION = "My organisation"
MOST_REFUSED_ADDRESSES, REFUSALS_WINDOW = 3, timedelta(days=1)
_REFUSED = "organisation.refused_an_address"


def add_user(
    installation: Installation, email: str, organisation_name: str, role: Role, installation_admin: bool = False
) -> User:
    """The user, added with the organisation where they are new. An existing user is never changed."""
    email, organisation_name = _checked_email(email, "EMAIL"), " ".join(organisation_name.split())
    if not (organisation_name.isprintable() and 0 < len(organisation_name) <= 200):
        raise InputError.at("--organisation", f"{organisation_name!r} is not a name of 1 to 200 letters")
    _require_admin_role(role, installation_admin, "--installation-admin")
    with installation.transaction() as db:
        take_turn(db, None)
        organisation = organisations.named(db, organisation_name) or Organisation(name=organisation_name)
        user = db.scalar(select(User).where(User.email == email))
        if user is None:
            user = User(email=email, organisation=organisation, role=role, installation_admin=installation_admin)
            db.add(user)
            audit.note(db, None, "user.added", user, role=role, installation_admin=installation_admin)
        elif user.disabled:
            raise InputError.at("EMAIL", f"{email} is disabled. An admin can enable the user again")
        elif user.organisation is not organisation or user.role != role or installation_admin > user.installation_admin:
            raise InputError.at(
                "EMAIL",
                f"{email} exists already, as {user.role} in {user.organisation.name!r}. "
                "Give that role and organisation to get a new token or link",
            )
        return user


def first_admin(installation: Installation) -> User:
    """The installation's admin who was added first. An installation without one gets one."""
    with installation.transaction() as db:
        admin = db.scalar(select(User).where(User.installation_admin, ~User.disabled).order_by(User.created_at))
    return admin or add_user(installation, FIRST_ADMIN_EMAIL, FIRST_ORGANISATION, Role.ADMIN, installation_admin=True)


def invite(
    installation: Installation,
    admin: User,
    email: str,
    role: Role,
    organisation_id: UUID | None,
    asking_token: str | None,
) -> tuple[User, str]:
    """The new user, and the secret of the link that signs them in."""
    require_admin(admin, "invite users")
    email = _checked_email(email, "email")
    with installation.transaction() as db:
        take_turn(db, None)
        organisation = organisations.visible(db, admin, organisation_id or admin.organisation_id)
        _require_lasting(db, asking_token)
        _require_free(db, admin, email)
        db.add(user := User(email=email, organisation=organisation, role=role))
        audit.note(db, admin, "user.invited", user, role=role)
        return user, credentials.add(db, user, CredentialKind.SIGN_IN_LINK)[1]


def by_email(
    installation: Installation, admin: User, window: Window, text: str, organisation_id: UUID | None
) -> Found[User]:
    require_admin(admin, "list users")
    query = select(User).where(User.email.contains(text.lower(), autoescape=True)).order_by(User.email)
    with installation.transaction() as db:
        if organisation_id or not admin.installation_admin:
            organisation = organisations.visible(db, admin, organisation_id or admin.organisation_id)
            query = query.where(User.organisation_id == organisation.id)
        return page_of(db, query, window)


def change(installation: Installation, admin: User, user_id: UUID, revision: int, values: dict[str, Any]) -> User:
    """`values` may hold `email`, `role`, `installation_admin` and `disabled`."""
    with installation.transaction() as db:
        take_turn(db, None)
        user = _managed(db, admin, user_id)
        if "email" in values:
            values = values | {"email": _checked_email(values["email"], "email")}
            if values["email"] != user.email:
                _require_free(db, admin, values["email"])
        revise(db, user, revision, user.email)
        if values.get("installation_admin"):
            require_installation_admin(admin, "make another")
        in_charge = {
            "the installation": User.installation_admin.is_(True),
            "this organisation": (User.organisation_id == user.organisation_id) & (User.role == Role.ADMIN),
        }
        had_admins = {what: _count_enabled(db, who) for what, who in in_charge.items()}
        changes = audit.changes({key: getattr(user, key) for key in values}, values)
        for key, value in values.items():
            setattr(user, key, value)
        _require_admin_role(user.role, user.installation_admin, "installation_admin")
        for what, who in in_charge.items():
            # An installation's admin can always give an organisation a new one.
            is_safe = what != "the installation" and admin.installation_admin
            if had_admins[what] and not _count_enabled(db, who) and not is_safe:
                raise ConflictError(f"{user.email} is the last admin of {what}. Make another first.")
        if user.disabled:
            db.execute(delete(Credential).where(Credential.user_id == user.id))
        audit.note(db, admin, "user.changed", user, **changes)
    return user


def reset(installation: Installation, admin: User, user_id: UUID, asking_token: str | None) -> tuple[User, str]:
    """Take the password away and end every sign-in. Gives the secret of a link with which to set a new one."""
    with installation.transaction() as db:
        user = _managed(db, admin, user_id)
        _require_lasting(db, asking_token)
        if user.disabled:
            raise ConflictError(f"{user.email} is disabled. Enable the user first.")
        _forget_password(db, admin, user)
        return user, credentials.add(db, user, CredentialKind.SIGN_IN_LINK)[1]


def reset_by_email(installation: Installation, email: str) -> User:
    email = _checked_email(email, "EMAIL")
    with installation.transaction() as db:
        user = db.scalar(select(User).where(User.email == email, ~User.disabled))
        if user is None:
            raise InputError.at("EMAIL", f"there is no user {email}, or the user is disabled")
        _forget_password(db, None, user)
    return user


def _forget_password(db: Session, actor: User | None, user: User) -> None:
    user.password_hash = None
    credentials.end_sign_ins(db, user)
    audit.note(db, actor, "user.reset", user)


def _managed(db: Session, admin: User, user_id: UUID) -> User:
    user = db.get(User, user_id)
    if user is None or not (admin.installation_admin or user.organisation_id == admin.organisation_id):
        raise NotFoundError(f"There is no user {user_id}.")
    require_admin(admin, "change users")
    if user.installation_admin:
        require_installation_admin(admin, "change or reset another")
    return user


def _count_enabled(db: Session, who: ColumnElement[bool]) -> int:
    return db.scalar(select(func.count(User.id)).where(who, ~User.disabled)) or 0


def _require_lasting(db: Session, asking_token: str | None) -> None:
    if credentials.expiry_of(db, asking_token):
        raise NotAllowedError("A token that expires cannot make a sign-in link, which would outlive it. Sign in.")


def _require_free(db: Session, admin: User, email: str) -> None:
    """Call it before any change, since a refusal is committed.

    An address signs in to one account, so a refusal shows that another organisation has it. Such refusals are
    rationed, and the installation's admins see them.
    """
    lately = AuditEvent.record_id == admin.organisation_id, AuditEvent.created_at > now() - REFUSALS_WINDOW
    refusals = db.scalar(select(func.count()).where(AuditEvent.action == _REFUSED, *lately)) or 0
    if refusals >= MOST_REFUSED_ADDRESSES and not admin.installation_admin:
        message = "Too many addresses that are in use have been tried. Wait a day, or ask the installation's admin."
        raise TooManyError(message, int(REFUSALS_WINDOW.total_seconds()))
    if organisation_id := db.scalar(select(User.organisation_id).where(User.email == email)):
        if organisation_id != admin.organisation_id and not admin.installation_admin:
            audit.note(db, admin, _REFUSED, admin.organisation, email=email)
            db.commit()
        raise ConflictError(f"{email} has an account already.")


def _require_admin_role(role: Role, installation_admin: bool, key: str) -> None:
    if installation_admin and role != Role.ADMIN:
        raise InputError.at(key, f"an admin of the installation needs the role admin, not {role}")


def _checked_email(email: str, key: str) -> str:
    email = email.strip().lower()
    if not (re.fullmatch(r"[^@\s]+@[^@\s]+", email) and email.isprintable() and len(email) <= 254):
        raise InputError.at(key, f"{email!r} is not an email address, such as planner@example.com")
    return email
