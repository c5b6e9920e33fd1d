"""Keeps sending within a platform's rates, with a little held back for pages."""

from dataclasses import dataclass
from datetime import datetime, timedelta

_EVERYONE = ""


@dataclass(frozen=True)
class Rate:
    """In any stretch of time, at most `burst` sends and one more for each `seconds` of it."""

    seconds: float
    burst: int


@dataclass(frozen=True)
class Pace:
    private: Rate
    shared: Rate
    overall: Rate


class Pacer:
    def __init__(self, pace: Pace | None) -> None:
        self._pace = pace
        self._paid_until: dict[str, datetime] = {}

    def free_at(self, chat: str, shared: bool, urgent: bool, now: datetime) -> datetime:
        """Routine traffic leaves the last of each burst, so that a page never waits behind it."""
        moments = [now]
        for key, rate in self._rates(chat, shared):
            credit = timedelta(seconds=rate.seconds) * (rate.burst - (1 if urgent else 2))
            moments.append(self._paid_until.get(key, now) - credit)
        return max(moments)

    def spend(self, chat: str, shared: bool, now: datetime) -> None:
        for key, rate in self._rates(chat, shared):
            start = max(self._paid_until.get(key, now), now)
            self._paid_until[key] = start + timedelta(seconds=rate.seconds)

    def _rates(self, chat: str, shared: bool) -> list[tuple[str, Rate]]:
        if self._pace is None:
            return []
        own = self._pace.shared if shared else self._pace.private
        return [(chat, own), (_EVERYONE, self._pace.overall)]


class Backoff:
    """Waits that double from a second up to half a minute."""

    def __init__(self) -> None:
        self.failures = 0

    def next_wait(self) -> timedelta:
        self.failures += 1
        return timedelta(seconds=min(2 ** min(self.failures - 1, 5), 30))
