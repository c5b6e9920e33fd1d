"""Tells a message that will never be confirmed from a platform that is having trouble."""

from dataclasses import dataclass
from datetime import datetime

from bot.channel import Unconfirmed, Unexplained
from domain.status.vitals import Duty, Vitals

MOST_STRIKES = 5


@dataclass
class _Record:
    failed_at: datetime
    failures: int = 0
    strikes: int = 0


class Strikes:
    """A failure counts against a message only if the platform has worked since its last one."""

    def __init__(self, platform: str, vitals: Vitals) -> None:
        self._platform, self._vitals = platform, vitals
        self._records: dict[int, _Record] = {}

    def add(self, delivery_id: int, error: BaseException, now: datetime, is_urgent: bool) -> None:
        """That it receives does not show that it sends, so for a page only a send counts."""
        record = self._records.setdefault(delivery_id, _Record(now))
        sent_at = self._vitals.pulse(self._platform, Duty.SENDING).worked_at
        if isinstance(error, Unconfirmed) and not is_urgent:
            record.strikes += self._vitals.has_worked_since(self._platform, record.failed_at)
        elif isinstance(error, Unconfirmed | Unexplained):
            record.strikes += sent_at is not None and sent_at > record.failed_at
        record.failed_at, record.failures = now, record.failures + 1

    def failures(self, delivery_id: int) -> int:
        return self._records[delivery_id].failures

    def is_out(self, delivery_id: int) -> bool:
        return self._records[delivery_id].strikes >= MOST_STRIKES

    def forget(self, delivery_id: int) -> None:
        self._records.pop(delivery_id, None)

    def forget_all(self) -> None:
        self._records.clear()
