"""Fixed sets of words that the database, the API and the command line share."""

from enum import StrEnum


class Role(StrEnum):
    """A viewer reads. A planner also keeps wells, ocean data and runs. An admin also keeps the library and users."""

    VIEWER = "viewer"
    PLANNER = "planner"
    ADMIN = "admin"


class RunStatus(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNDER_WAY = (RunStatus.QUEUED, RunStatus.RUNNING)


class RunKind(StrEnum):
    SIMULATION = "simulation"
    ENSEMBLE = "ensemble"
    SENSITIVITY = "sensitivity"
    BENTHOS = "benthos"


class CredentialKind(StrEnum):
    API_TOKEN = "api_token"
    SIGN_IN_LINK = "sign_in_link"
    COOKIE = "cookie"


class EntryKind(StrEnum):
    SUBSTANCE = "substance"
    SOLID = "solid"
    PRODUCT = "product"


class Scope(StrEnum):
    """Who has a library entry. Of entries with one name, private wins over shared, and shared over built-in."""

    BUILT_IN = "built_in"
    SHARED = "shared"
    PRIVATE = "private"
