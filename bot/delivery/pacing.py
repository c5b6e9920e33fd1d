"""Keeps sending within a platform's rates, with a little held back for pages."""

from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta

from domain.rates import Allowance, Rate

_EVERYONE = ""
_SECOND = timedelta(seconds=1.01)  # with a little for the clocks' grain
_SLOWEST_ARRIVAL = timedelta(seconds=0.5)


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
    """With no pace, everything may go at once."""

    def __init__(self, pace: Pace | None) -> None:
        self._overall = Allowance(pace.overall) if pace else None
        self._chats = {False: Allowance(pace.private), True: Allowance(pace.shared)} if pace else {}
        self._window = Window(pace.most_in_a_second if pace else 1)

    def free_at(self, chat: str, shared: bool, urgent: bool, now: datetime) -> datetime:
        if self._overall is None:
            return now
        own = self._chats[shared].free_at(chat, now, leaving=_kept_for_pages(urgent))
        return max(own, self._overall.free_at(_EVERYONE, now, leaving=_kept_for_pages(urgent)))

    def platform_free_at(self, urgent: bool, now: datetime) -> datetime:
        if self._overall is None:
            return now
        evenly = self._overall.free_at(_EVERYONE, now, leaving=_kept_for_pages(urgent))
        return max(evenly, self._window.free_at(now))

    def spend(self, chat: str, shared: bool, now: datetime) -> Request:
        if self._overall:
            self._chats[shared].spend(chat, now)
            self._overall.spend(_EVERYONE, now)
        self._window.add(request := Request(now))
        return request


def _kept_for_pages(urgent: bool) -> int:
    """Routine traffic leaves the last of each burst, so that a page never waits behind it."""
    return 0 if urgent else 1


class Backoff:
    """Waits that double from a second up to half a minute."""

    def __init__(self) -> None:
        self.failures = 0

    def next_wait(self) -> timedelta:
        self.failures += 1
        return timedelta(seconds=min(2 ** min(self.failures - 1, 5), 30))
