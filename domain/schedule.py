"""The schedule mechanism: a local time that recurs, once per local date."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from domain.value import Value


@dataclass(frozen=True)
class Routine:
    key: str
    times: tuple[time, ...]
    lead: timedelta = timedelta(0)  # how long before each its work begins


@dataclass(frozen=True)
class Occurrence:
    key: str
    slot: str  # the local date and time as planned, which a change of the clocks cannot repeat
    at: datetime


def slot_name(day: date, at: time) -> str:
    return f"{day.isoformat()} {at:%H:%M}"


class Meeting(Value):
    id: int
    forum: str
    slot: str | None  # None for a meeting that a manager added
    starts_at: datetime
    skipped: bool = False
    changed: bool = False  # by a manager, so a change of the plan leaves it alone
    reminded: bool = False
    guests: tuple[str, ...] = ()  # teams that are called to this one meeting

    @property
    def ref(self) -> str:
        return f"MTG-{self.id}"


class Deadline(Value):
    kind: str
    subject: str
    due_at: datetime
    failures: int = 0  # in a row
