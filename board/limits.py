"""Limits on rate, kept in memory so that a flood is turned away before it reaches the database."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from aiohttp import web

MOST_CALLERS = 10_000  # beyond which those who owe nothing are forgotten


@dataclass
class RateLimit:
    """Each caller has a burst, which refills by one every `seconds`."""

    seconds: float
    burst: int
    _paid_until: dict[str, datetime] = field(default_factory=dict)

    def spend(self, caller: str, now: datetime) -> None:
        if len(self._paid_until) > MOST_CALLERS:
            self._paid_until = {key: at for key, at in self._paid_until.items() if at > now}
        interval = timedelta(seconds=self.seconds)
        paid_until = max(self._paid_until.get(caller, now), now)
        # A gap beyond the whole burst means that the clock was set back, not a flood.
        if interval * (self.burst - 1) < paid_until - now <= interval * self.burst:
            raise web.HTTPTooManyRequests(headers={"Retry-After": str(max(round(self.seconds), 1))})
        self._paid_until[caller] = min(paid_until, now + interval * (self.burst - 1)) + interval
