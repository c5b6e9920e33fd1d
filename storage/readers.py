"""Long reads, each in a thread and on a connection of its own, so that no writer waits for one."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack
from typing import TypeVar

from domain.text import Refusal, _
from storage.locations import Location, connect, in_transaction
from storage.sql import Sql, StorageFailure, Unavailable

Result = TypeVar("Result")
Reading = Callable[[Sql], Awaitable[Result]]

# One is left for pages while the other runs a search. More would only share the one
# interpreter, and take a larger part of it from the writer.
READERS = 2
SILENCE_SECONDS = 2  # past a read's limit, after which the server is taken to be gone


class TookTooLong(Refusal):
    def __init__(self, seconds: float) -> None:
        reason = _(
            "That took more than {seconds} seconds, so it was stopped. Ask for less at a time.",
            seconds=round(seconds),
        )
        super().__init__(reason)


class Readers:
    def __init__(self, location: Location) -> None:
        self.location = location
        self._all = [_Reader(location) for _each in range(READERS)]
        self._free = asyncio.LifoQueue[_Reader]()  # so the second starts only if it is needed
        for each in self._all:
            self._free.put_nowait(each)

    async def read(self, work: Reading[Result], seconds: float) -> Result:
        reader = await self._free.get()
        reading = reader.start(work, seconds)
        # A thread cannot be cancelled, so its reader is free only when it has finished.
        reading.add_done_callback(lambda _done: self._free.put_nowait(reader))
        return await asyncio.shield(reading)

    async def aclose(self) -> None:
        await asyncio.gather(*(each.aclose() for each in self._all))


class _Reader:
    def __init__(self, location: Location) -> None:
        self._location = location
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="reader")
        self._loop: asyncio.Runner | None = None
        self._connection = AsyncExitStack()
        self._sql: Sql | None = None
        self._is_closing = False

    def start(self, work: Reading[Result], seconds: float) -> asyncio.Future[Result]:
        return self._in_thread(self._read(work, seconds))

    async def aclose(self) -> None:
        self._is_closing = True
        if self._loop:
            if sql := self._sql:
                self._loop.get_loop().call_soon_threadsafe(sql.hang_up)
            await self._in_thread(self._disconnect())
            await asyncio.wrap_future(self._thread.submit(self._loop.close))
        self._thread.shutdown()

    def _in_thread(self, work: Coroutine[None, None, Result]) -> asyncio.Future[Result]:
        self._loop = self._loop or asyncio.Runner()
        return asyncio.wrap_future(self._thread.submit(self._loop.run, work))

    async def _read(self, work: Reading[Result], seconds: float) -> Result:
        was_idle = self._sql is not None
        try:
            return await _within(seconds, await self._connected(), work)
        except TimeoutError:
            raise TookTooLong(seconds) from None
        except StorageFailure as failure:
            await self._disconnect()
            if was_idle and not self._is_closing:  # a firewall may have dropped it meanwhile
                return await self._read(work, seconds)
            reason = _("The database could not be read: {why}", why=str(failure))
            raise Unavailable(reason) from failure

    async def _connected(self) -> Sql:
        if self._sql is None:
            sql = await self._connection.enter_async_context(connect(self._location))
            await sql.forbid_writing()
            self._sql = sql
        return self._sql

    async def _disconnect(self) -> None:
        self._sql = None
        await self._connection.aclose()


async def _within(seconds: float, sql: Sql, work: Reading[Result]) -> Result:
    giving_up = asyncio.get_running_loop().call_later(seconds + SILENCE_SECONDS, sql.hang_up)
    try:
        async with in_transaction(sql, reading=True), sql.time_limit(seconds):
            return await work(sql)
    finally:
        giving_up.cancel()
