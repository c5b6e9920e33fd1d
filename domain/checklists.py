"""The checklist mechanism: steps, each with an owner, ticked by whom and when."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from domain.text import Text
from domain.value import Value


@dataclass(frozen=True)
class Step:
    number: int  # stored and typed, so it must never be given to another step
    text: Text


@dataclass(frozen=True)
class Checklist:
    key: str
    title: Text
    steps: tuple[Step, ...]


def numbered(steps: Iterable[Step], number: int | None) -> Step | None:
    return next((each for each in steps if each.number == number), None)


class Status(StrEnum):
    OPEN = "open"
    DONE = "done"
    NOT_APPLICABLE = "na"


class Mark(Value):
    subject: str
    number: int
    status: Status = Status.OPEN
    owner_id: int | None = None
    marked_by: int | None = None
    marked_at: datetime | None = None
