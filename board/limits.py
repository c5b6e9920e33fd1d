"""Limits on rate, kept in memory so that a flood is turned away before it reaches the database."""

from datetime import datetime

from aiohttp import web

from domain.rates import Allowance, Rate


class RateLimit:
    def __init__(self, seconds: float, burst: int) -> None:
        self._allowance = Allowance(Rate(seconds, burst))
        self._retry_after = str(max(round(seconds), 1))

    def spend(self, caller: str, now: datetime) -> None:
        if self._allowance.free_at(caller, now) > now:
            raise web.HTTPTooManyRequests(headers={"Retry-After": self._retry_after})
        self._allowance.spend(caller, now)
