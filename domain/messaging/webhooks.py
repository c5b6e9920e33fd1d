"""Which entries of the journal other systems hear of."""

from datetime import datetime, timedelta
from enum import StrEnum

from domain.value import Value

PLATFORM = "webhook"
GIVEN_UP_AFTER = timedelta(days=1)


class EventType(StrEnum):
    ITEM_LOGGED = "item.logged"
    ITEM_ESCALATED = "item.escalated"
    ITEM_ACKNOWLEDGED = "item.acknowledged"
    ITEM_RESOLVED = "item.resolved"
    ITEM_REOPENED = "item.reopened"
    ITEM_NOTED = "item.noted"
    ITEM_MOVED = "item.moved"
    ITEM_WORSENED = "item.worsened"
    INCIDENT_OPENED = "incident.opened"
    INCIDENT_ASSESSED = "incident.assessed"
    INCIDENT_DECLARED = "incident.declared"
    INCIDENT_ANNOUNCED = "incident.announced"
    INCIDENT_RETRACTED = "incident.retracted"
    INCIDENT_ENDED = "incident.ended"
    CALLOUT_STANDBY = "callout.standby"
    CALLOUT_DECLARED = "callout.declared"
    CALLOUT_STOOD_DOWN = "callout.stood-down"
    REPORT_REPORTED = "report.reported"


class Subject(Value):
    ref: str


class WebhookEvent(Value):
    """It says only what has changed. The receiver reads the rest with a key of its own."""

    id: str
    type: EventType
    timestamp: datetime
    data: Subject


def event_type(action: str, ref: str) -> EventType | None:
    subjects = {"INC": "incident", "CALL": "callout"}
    subject = "report" if action == "reported" else subjects.get(ref.partition("-")[0], "item")
    return next((each for each in EventType if each == f"{subject}.{action}"), None)
