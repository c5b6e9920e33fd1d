"""SQLite. What waits for the disk goes to aiosqlite's thread, and the rest is done in place.

A statement takes some microseconds, and the trip to a thread and back takes twenty times that.
"""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import asynccontextmanager
from pathlib import Path

import aiosqlite

from domain.text import Refusal, _
from storage.sql import Row, Sql, stored

RETRY_SECONDS, MOST_RETRIES = 0.005, 2000  # while another process writes
_PRAGMAS = (
    "journal_mode = WAL",
    "foreign_keys = ON",
    "busy_timeout = 0",  # last: from here on, `begin` waits without blocking
)


class Sqlite(Sql):
    def __init__(self, connection: sqlite3.Connection, durable: bool) -> None:
        connection.row_factory = sqlite3.Row
        self._in_place = connection
        self._in_thread = aiosqlite.Connection(lambda: connection, iter_chunk_size=64)
        self._durable = durable
        self._changes_at_begin = 0

    @classmethod
    @asynccontextmanager
    async def open(cls, path: Path, *, durable: bool = True) -> AsyncIterator["Sqlite"]:
        """If `durable`, a commit is on the disk before it returns. Scratch data need not be."""
        try:
            opened = sqlite3.connect(path, 10, isolation_level=None, check_same_thread=False)
        except sqlite3.Error as error:
            raise _cannot_open(path, error) from error
        sql = cls(opened, durable)
        async with sql._in_thread as connection:
            try:
                for pragma in (f"synchronous = {'FULL' if durable else 'OFF'}", *_PRAGMAS):
                    await connection.execute_fetchall(f"PRAGMA {pragma}")
            except sqlite3.Error as error:
                raise _cannot_open(path, error) from error
            yield sql

    async def begin(self) -> None:
        await asyncio.sleep(0)  # so that a run of reads cannot starve the other tasks
        for retries_left in reversed(range(MOST_RETRIES)):
            try:
                self._in_place.execute("BEGIN IMMEDIATE")
                break
            except sqlite3.OperationalError as error:
                if not (error.sqlite_errorname.startswith("SQLITE_BUSY") and retries_left):
                    raise
            await asyncio.sleep(RETRY_SECONDS)
        self._changes_at_begin = self._in_place.total_changes

    async def commit(self) -> None:
        if self._durable and self._in_place.total_changes != self._changes_at_begin:
            await self._in_thread.commit()
        else:
            self._in_place.commit()

    async def rollback(self) -> None:
        await self._in_thread.rollback()  # there, behind a commit that may still be running

    async def all(self, statement: str, *values: object) -> list[Row]:
        return [dict(row) for row in self._in_place.execute(statement, stored(values))]

    async def run_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        self._in_place.executemany(statement, map(stored, rows))


def _cannot_open(path: Path, error: sqlite3.Error) -> Refusal:
    return Refusal(_("Cannot open the database {path}: {why}", path=str(path), why=str(error)))
