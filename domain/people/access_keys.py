"""A pass lets its holder in over HTTP: a session, the wall's link, a calendar's, or an API key."""

from datetime import datetime
from enum import StrEnum

from domain.value import Value


class Grant(StrEnum):
    SESSION = "session"
    WALL = "wall"
    CALENDAR = "calendar"
    READ = "read"
    NEWS = "news"
    ITEMS = "items"
    REPORTS = "reports"
    ALERTS = "alerts"
    CAP = "cap"
    METRICS = "metrics"


SCOPES = [each for each in Grant if each not in (Grant.SESSION, Grant.WALL, Grant.CALENDAR)]


class Pass(Value):
    id: int
    code_hash: str
    grants: tuple[Grant, ...]
    name: str
    person_id: int | None  # whose it is, and with whom it ends; None from the command line
    expires_at: datetime | None

    @property
    def ref(self) -> str:
        return f"KEY-{self.id}"


class Receipt(Value):
    """The answer to an API call, kept so that a repeat of the call gets it again."""

    pass_id: int
    idempotency_key: str
    request_digest: str
    answer: str
    at: datetime
