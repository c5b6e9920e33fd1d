"""What an item or a roll call is about: a kind and a key. Neither is ever parsed out of text."""

from enum import StrEnum

from domain.value import Value


class About(StrEnum):
    """Each is stored. The comment says what its key is."""

    INCIDENT = "incident"  # its reference
    CALLOUT = "callout"  # its reference
    NEED = "need"  # what that incident or call-out waits for
    BULLETIN = "bulletin"  # the kind of report that the headquarters owes
    LATE_REPORTS = "late-reports"  # a form
    SITE = "site"  # the name of the one that an alarm is at
    CALLER = "caller"  # the id of whoever raised an alarm at no known site
    FAULT = "fault"  # a unit
    OUT_OF_ACTION = "out-of-action"  # the id of the hospital's report that no longer holds
    DRAFT = "draft"  # the id of a dialog that was left unfinished
    DECIDED_FOR = "decided-for"  # a desk that must know of a decision
    HANDOVER = "handover"  # a post
    TAKER = "taker"  # the id of whoever takes that post over
    GIVER = "giver"  # and of somebody who hands it over

    def of(self, key: str | int) -> "Relation":
        return Relation(kind=self, key=str(key))


class Relation(Value):
    kind: About
    key: str


class Purpose(StrEnum):
    """Of a roll call. Its key is a reference, except for a report's."""

    ANNOUNCEMENT = "announcement"
    RETRACTION = "retraction"
    PATROL = "patrol"
    DECISION = "receipt"
    RELOCATION = "order"
    STANDBY = "standby"
    CALLOUT = "declared"
    MEETING = "meeting"
    REPORT = "report"

    def of(self, key: str) -> "Topic":
        return Topic(purpose=self, key=key)


class Topic(Value):
    purpose: Purpose
    key: str

    @property
    def subject(self) -> str:
        """The name that its cards, deadlines and buttons go by, so it can never change."""
        if self.purpose is Purpose.MEETING:
            return self.key
        is_report = self.purpose is Purpose.REPORT
        return f"{self.purpose} {self.key}" if is_report else f"{self.key} {self.purpose}"
