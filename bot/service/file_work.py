"""Gives the service's imports and exports a turn in a process of their own."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import datetime
from functools import partial

from bot.service import apart
from domain.limits import FILE_SECONDS
from domain.plan.schema import Plan
from handlers.core.context import Result, Turn
from handlers.procedures import procedures_for
from storage.database import Database
from storage.locations import Location, connect

MOST_AT_ONCE = 2


class InOwnProcess:
    def __init__(self, location: Location) -> None:
        self._location = location
        self._running = asyncio.Semaphore(MOST_AT_ONCE)

    async def __call__(
        self, work: Callable[[Turn], Awaitable[Result]], plan: Plan, now: datetime
    ) -> Result:
        async with self._running:
            return await apart.run(partial(_there, self._location, work, plan, now), FILE_SECONDS)


async def _there(
    location: Location, work: Callable[[Turn], Awaitable[Result]], plan: Plan, now: datetime
) -> Result:
    # Not `Database.open`: if a newer version has been installed meanwhile, that would migrate.
    async with connect(location) as sql, Database(sql).transaction(reading=True) as store:
        return await work(Turn(store, plan, now, procedures_for(plan)))
