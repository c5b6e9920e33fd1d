"""The roll call mechanism: a message to many, with each reply tracked."""

from datetime import datetime

from domain.value import Value


class Entry(Value):
    subject: str
    person_id: int
    asked_at: datetime
    reply: str | None = None
    replied_at: datetime | None = None
