"""A test page on one route to one person."""

from datetime import datetime

from domain.value import Value


class Ring(Value):
    code: str  # its answer gives this, which shows by which route it came
    test: int
    person_id: int
    route: str  # a platform; empty for somebody who has none
    sent_at: datetime
    answered_at: datetime | None = None
