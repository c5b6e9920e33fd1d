"""The connection, and the two ways to use it: a short transaction, and a long read beside it."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import aclosing, asynccontextmanager

from domain.messages import Message
from storage import migrate
from storage.fresh import Fresh
from storage.locations import Location, connect, in_transaction
from storage.readers import Readers, Result
from storage.sql import Sql
from storage.store import Store

BeforeMigrating = Callable[[int], Awaitable[None]]  # it is given the format that is to be left


class Database:
    def __init__(self, sql: Sql, readers: Readers | None = None) -> None:
        self._sql = sql
        self._readers = readers
        self.location = readers.location if readers else None
        # Tasks on one connection would share one transaction, so they take turns.
        self._turn = asyncio.Lock()
        self._unwritten: dict[str, Message] = {}
        self._fresh = Fresh()
        self.was_migrated = False  # from an earlier format, as it was opened
        self._listeners: list[Callable[[Store], None]] = []

    @classmethod
    @asynccontextmanager
    async def open(
        cls,
        location: Location,
        *,
        durable: bool = True,
        before_migrating: BeforeMigrating | None = None,
    ) -> AsyncIterator["Database"]:
        async with (
            connect(location, durable=durable) as sql,
            aclosing(Readers(location)) as readers,
        ):
            database = cls(sql, readers)
            await database.bring_up_to_date(before_migrating)
            yield database

    async def bring_up_to_date(self, before_migrating: BeforeMigrating | None) -> None:
        async with self.transaction(reading=True):
            found = await migrate.format_of(self._sql)
        if found == migrate.latest_format():
            return
        if found and before_migrating:
            await before_migrating(found)
        async with self.transaction():
            await migrate.migrate(self._sql, migrate.latest_format())
        self.was_migrated = bool(found)

    def after_commit(self, listener: Callable[[Store], None]) -> None:
        self._listeners.append(listener)

    @asynccontextmanager
    async def transaction(self, *, reading: bool = False) -> AsyncIterator[Store]:
        async with self._turn, in_transaction(self._sql, reading=reading):
            yield (store := Store(self._sql, self._unwritten, self._fresh))
        for listener in self._listeners:
            listener(store)

    async def read(self, work: Callable[[Store], Awaitable[Result]], seconds: float) -> Result:
        """The work runs in another thread, on one moment's data, and cannot write."""
        if self._readers is None:
            async with self.transaction(reading=True) as store:
                return await work(store)
        return await self._readers.read(lambda sql: work(Store(sql, {})), seconds)
