"""The connection, and the one way to use it: a transaction."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path

from domain.messages import Message
from storage.migrate import migrate
from storage.sql import Sql
from storage.sqlite import Sqlite
from storage.store import Store


class Database:
    def __init__(self, sql: Sql) -> None:
        self._sql = sql
        # Tasks on one connection would share one transaction, so they take turns.
        self._turn = asyncio.Lock()
        self._unwritten: dict[str, Message] = {}
        self._listeners: list[Callable[[Store], None]] = []

    @classmethod
    @asynccontextmanager
    async def open(cls, path: Path, *, durable: bool = True) -> AsyncIterator["Database"]:
        async with Sqlite.open(path, durable=durable) as sql:
            database = cls(sql)
            async with database.transaction():
                await migrate(sql)
            yield database

    def after_commit(self, listener: Callable[[Store], None]) -> None:
        self._listeners.append(listener)

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Store]:
        async with self._turn:
            store = Store(self._sql, self._unwritten)
            try:
                await self._sql.begin()
                yield store
                await self._sql.commit()
            except BaseException:
                # Shielded, because a cancelled task would leave its transaction open.
                await asyncio.shield(self._sql.rollback())
                raise
        for listener in self._listeners:
            listener(store)
