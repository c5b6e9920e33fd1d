"""What other agencies are told of an incident. Each is one CAP message, and never changes."""

from datetime import datetime
from enum import StrEnum

from domain.incident.levels import Level
from domain.incident.news import Report
from domain.value import Value


class Occasion(StrEnum):
    ONGOING = "ongoing"
    ENDED = "ended"
    RETRACTED = "retracted"


class Notice(Value):
    identifier: str
    incident_ref: str
    sender: str
    sent: datetime
    occasion: Occasion
    level: Level | None  # as declared
    report: Report
    earlier: tuple[tuple[str, str, datetime], ...]  # sender, identifier and time of each
