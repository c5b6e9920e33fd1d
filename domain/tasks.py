"""Something that waits for one person, whichever procedure it comes from."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum

from domain.messages import Button
from domain.text import Text


class Pressure(IntEnum):
    """The most pressing first."""

    ALARM = 0
    PAGE = 1
    URGENT = 2  # they have taken it, and it could not wait
    DECISION = 3
    ANSWER = 4
    OWN = 5
    DESK = 6  # it is for any of its members


@dataclass(frozen=True)
class Task:
    key: str  # one that two procedures find is listed once
    pressure: Pressure
    since: datetime
    line: Text
    button: Button
    ref: str | None = None  # that its button names
    item_ref: str | None = None
    gravity: int = 1  # among those of one pressure, as an item's. A call-out is as grave as life.
