"""Keeps sending within a platform's rates, with a little held back for pages."""

from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta

_EVERYONE = ""
_SECOND = timedelta(seconds=1.01)  # with a little for the clocks' grain
_SLOWEST_ARRIVAL = timedelta(seconds=0.5)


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
    most_in_a_second: int


@dataclass
class Request:
    started_at: datetime
    answered_at: datetime | None = None


class Window:
    """Holds a limit on each second as the platform counts it, which is by arrival.

    A request may leave late, so even spacing alone would let some bunch up. But it had arrived
    when its answer came, less the quickest round trip that has been seen.
    """

    def __init__(self, most: int) -> None:
        self._recent: deque[Request] = deque(maxlen=most)

    def add(self, request: Request) -> None:
        self._recent.append(request)

    def free_at(self, now: datetime) -> datetime:
        if len(self._recent) != self._recent.maxlen:
            return now
        oldest = self._recent[0]
        arrived_by = oldest.started_at + _SLOWEST_ARRIVAL
        if oldest.answered_at:
            quickest = min(e.answered_at - e.started_at for e in self._recent if e.answered_at)
            arrived_by = min(arrived_by, oldest.answered_at - quickest)
        return arrived_by + _SECOND


class Pacer:
    def __init__(self, pace: Pace | None) -> None:
        self._pace = pace
        self._paid_until: dict[str, datetime] = {}
        self._window = Window(pace.most_in_a_second if pace else 1)

    def free_at(self, chat: str, shared: bool, urgent: bool, now: datetime) -> datetime:
        return self._free_at(self._rates(chat, shared), urgent, now)

    def platform_free_at(self, urgent: bool, now: datetime) -> datetime:
        if self._pace is None:
            return now
        evenly = self._free_at([(_EVERYONE, self._pace.overall)], urgent, now)
        return max(evenly, self._window.free_at(now))

    def _free_at(self, rates: list[tuple[str, Rate]], urgent: bool, now: datetime) -> datetime:
        """Routine traffic leaves the last of each burst, so that a page never waits behind it."""
        moments = [now]
        for key, rate in rates:
            credit = timedelta(seconds=rate.seconds) * (rate.burst - (1 if urgent else 2))
            moments.append(self._paid_until.get(key, now) - credit)
        return max(moments)

    def spend(self, chat: str, shared: bool, now: datetime) -> Request:
        for key, rate in self._rates(chat, shared):
            start = max(self._paid_until.get(key, now), now)
            self._paid_until[key] = start + timedelta(seconds=rate.seconds)
        self._window.add(request := Request(now))
        return request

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
