"""A limit on rate: each caller has a burst, which refills evenly."""

from dataclasses import dataclass
from datetime import datetime, timedelta

MOST_CALLERS = 10_000  # beyond which those who owe nothing are forgotten


@dataclass(frozen=True)
class Rate:
    """In any stretch of time, at most `burst` uses and one more for each `seconds` of it."""

    seconds: float
    burst: int


class Allowance:
    def __init__(self, rate: Rate) -> None:
        self._interval = timedelta(seconds=rate.seconds)
        self._burst = rate.burst
        self._paid_until: dict[str, datetime] = {}

    def free_at(self, caller: str, now: datetime, *, leaving: int = 0) -> datetime:
        """When the caller may next spend one, and still have `leaving` more in hand."""
        credit = self._interval * (self._burst - 1 - leaving)
        return max(self._owes_until(caller, now) - credit, now)

    def spend(self, caller: str, now: datetime) -> None:
        if len(self._paid_until) > MOST_CALLERS:
            self._paid_until = {key: at for key, at in self._paid_until.items() if at > now}
        self._paid_until[caller] = self._owes_until(caller, now) + self._interval

    def _owes_until(self, caller: str, now: datetime) -> datetime:
        """A debt beyond the whole burst means that the clock was set back, so it is forgiven."""
        paid_until = self._paid_until.get(caller, now)
        return paid_until if now < paid_until <= now + self._interval * self._burst else now
