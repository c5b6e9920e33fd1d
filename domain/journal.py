"""The append-only record of who did what, and when."""

from datetime import datetime

from domain.value import Value


class JournalEntry(Value):
    at: datetime
    actor_id: int | None  # None for the bot itself
    action: str
    ref: str
    detail: str = ""
