"""The connection, and the one way to use it: a transaction."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path

import aiosqlite

from domain.messages import Message
from domain.text import Refusal, _
from storage.migrate import migrate
from storage.sql import Sql
from storage.store import Store

_PRAGMAS = (
    "busy_timeout = 10000",
    "journal_mode = WAL",
    "synchronous = FULL",  # a commit is on the disk before the platform hears of it
    "foreign_keys = ON",
)


class Database:
    def __init__(self, connection: aiosqlite.Connection) -> None:
        self._connection = connection
        # Tasks on one connection would share one transaction, so they take turns.
        self._turn = asyncio.Lock()
        self._unwritten: dict[str, Message] = {}
        self._listeners: list[Callable[[Store], None]] = []

    @classmethod
    @asynccontextmanager
    async def open(cls, path: Path) -> AsyncIterator["Database"]:
        connection = aiosqlite.connect(path, isolation_level=None)
        try:
            try:
                await connection
                database = await cls(connection)._prepared()
            except sqlite3.Error as error:
                reason = _("Cannot open the database {path}: {why}", path=str(path), why=str(error))
                raise Refusal(reason) from error
            yield database
        finally:
            await connection.close()

    def after_commit(self, listener: Callable[[Store], None]) -> None:
        self._listeners.append(listener)

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Store]:
        async with self._turn:
            store = Store(Sql(self._connection), self._unwritten)
            try:
                await store.sql.run("BEGIN IMMEDIATE")
                yield store
                await store.sql.run("COMMIT")
            except BaseException:
                # Shielded, because a cancelled task would leave its transaction open.
                await asyncio.shield(self._connection.rollback())
                raise
        for listener in self._listeners:
            listener(store)

    async def _prepared(self) -> "Database":
        self._connection.row_factory = sqlite3.Row
        for pragma in _PRAGMAS:
            await self._connection.execute_fetchall(f"PRAGMA {pragma}")
        async with self.transaction() as store:
            await migrate(store.sql)
        return self
