"""What the institutions report: a return is one body's answers to one form."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from domain.figures import Figure
from domain.forms import Answer
from domain.value import Value

# The shipped fields that count what came in during a period, and not how things stand.
IN_24_HOURS, SINCE_THE_LAST = ("severe", "moderate", "minor"), ("admissions",)


class Return(Value):
    id: int
    form: str
    body: str
    author_id: int | None  # None from the HTTP API
    at: datetime
    answers: dict[str, Answer]

    def figure(self, key: str) -> Figure | None:
        answer = self.answers.get(key)
        return answer if isinstance(answer, Figure) else None

    def text(self, key: str) -> str:
        """Empty where there is nothing to tell, or it is not known."""
        answer = self.answers.get(key)
        return answer if isinstance(answer, str) else ""

    def still_true(self, now: datetime, zone: ZoneInfo) -> dict[str, Answer]:
        """The answers that a later report may repeat."""
        is_todays = self.at.astimezone(zone).date() == now.astimezone(zone).date()
        spent = SINCE_THE_LAST if is_todays else (*SINCE_THE_LAST, *IN_24_HOURS)
        return {key: each for key, each in self.answers.items() if key not in spent}


class Round(Value):
    """The latest time that a form was asked for."""

    form: str
    counts_from: datetime
    due_at: datetime


@dataclass(frozen=True)
class Standing:
    """Where one body stands with one form."""

    form: str
    body: str
    last: Return | None
    is_owed: bool  # it has not answered the latest round
    is_stale: bool


class Lesson(Value):
    ref: str
    text: str
    author_id: int | None  # None from the HTTP API
    at: datetime
    forum: str | None = None  # that it concerns; None for whichever meets first
    raised_at: datetime | None = None  # the meeting at which it was raised
    work_ref: str | None = None  # the decision that it became
    closed: bool = False
