"""What an outside agency says of a hazard, in whichever format it came."""

import hashlib
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum

from domain.events import Location, StorableText
from domain.feed_alerts.geography import Area, km_between
from domain.incident.news import Hazard, NewsKind, Severity
from domain.value import Value

# Agencies differ over one quake by this much. Japan's gives only the minute.
SAME_QUAKE_TIME, SAME_QUAKE_KM, SAME_QUAKE_MAGNITUDE = timedelta(seconds=75), 150, Decimal("1.2")


class Status(StrEnum):
    ACTUAL = "actual"
    EXERCISE = "exercise"
    TEST = "test"
    SYSTEM = "system"
    DRAFT = "draft"
    UNKNOWN = "unknown"


class Action(StrEnum):
    ALERT = "alert"
    UPDATE = "update"
    CANCEL = "cancel"
    ALL_CLEAR = "all-clear"
    OTHER = "other"  # an acknowledgement, or an error message

    @property
    def withdraws(self) -> bool:
        return self in (Action.CANCEL, Action.ALL_CLEAR)


class Wording(Value):
    language: str
    headline: StorableText
    place: StorableText = ""
    details: StorableText = ""


class Grade(Value):
    """What an alert says of one of its areas."""

    name: StorableText
    also: tuple[StorableText, ...] = ()  # its code, and what it lies in
    depth: int = 0  # 1 for a part of another of the alert's areas, 2 for a part of that
    severity: Severity
    rank: int  # on the agency's own scale, which may be finer
    words: StorableText = ""  # the agency's own
    expected: datetime | None = None
    was_lifted: bool = False


class Alert(Value):
    id: StorableText
    keys: tuple[StorableText, ...]  # any that it shares with another makes them one event
    agency: StorableText
    status: Status
    action: Action = Action.ALERT
    sent: datetime
    hazard: Hazard = Hazard.OTHER
    kind: NewsKind = NewsKind.HAPPENED
    severity: Severity = Severity.UNKNOWN
    time: datetime | None = None  # when it happened, or is expected
    expires: datetime | None = None
    magnitude: Decimal | None = None
    location: Location | None = None
    area: Area = Area()
    area_names: tuple[StorableText, ...] = ()  # with their codes
    wordings: tuple[Wording, ...] = ()
    link: str | None = None
    grades: tuple[Grade, ...] = ()
    bulletin: StorableText = ""  # its kind, where an agency issues several about one event
    is_in_own_area: bool | None = None  # once its grades or its coordinates have settled that

    @property
    def digest(self) -> str:
        """Of what it says. USGS sends a quake again whenever somebody reports having felt it."""
        said = self.model_dump_json(exclude={"id", "keys", "sent", "link"})
        return hashlib.blake2s(said.encode(), digest_size=8).hexdigest()

    def has_expired(self, now: datetime, oldest: timedelta) -> bool:
        if self.hazard is Hazard.EARTHQUAKE and (self.time or self.sent) < now - oldest:
            return True
        return self.expires <= now if self.expires else self.sent < now - oldest

    def is_same_quake(self, other: "Alert") -> bool:
        are_quakes = self.hazard is other.hazard is Hazard.EARTHQUAKE
        if not (are_quakes and self.time and other.time and self.location and other.location):
            return False
        magnitudes = [each.magnitude for each in (self, other) if each.magnitude is not None]
        return (
            abs(self.time - other.time) <= SAME_QUAKE_TIME
            and km_between(self.location, other.location) <= SAME_QUAKE_KM
            and max(magnitudes, default=0) - min(magnitudes, default=0) <= SAME_QUAKE_MAGNITUDE
        )


class Sighting(Value):
    """One source's latest word on one event."""

    id: int
    source: str
    alert: Alert
    digest: str
    news_ref: str | None = None
    time: datetime  # of the event, or else when it was seen
    seen_at: datetime
    bulletins: tuple[Alert, ...] = ()  # from which `alert` is put together


class SourceState(Value):
    """What a source's last poll left to remember."""

    url: str
    has_been_read: bool = False
    etag: str | None = None
    last_modified: str | None = None
    links_read: tuple[str, ...] = ()
    problems_told: tuple[str, ...] = ()
    failures: int = 0
    failing_since: datetime | None = None
    entries: int = 0  # in it, when it last changed
    of_other_kinds: int = 0  # among those, such as forecasts of ashfall
