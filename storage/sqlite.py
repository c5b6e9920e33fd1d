"""SQLite. What waits for the disk goes to aiosqlite's thread, and the rest is done in place.

A statement takes some microseconds, and the trip to a thread and back takes many times that.
"""

import asyncio
import sqlite3
import time
from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import asynccontextmanager
from pathlib import Path

import aiosqlite

from domain.text import Refusal, _
from storage.migrate import format_of
from storage.sql import BATCH_ROWS, Row, Sql, StorageFailure, stored

RETRY_SECONDS, MOST_RETRIES = 0.005, 2000  # while another process writes
MERGED_PAGES = 64
STEPS_BETWEEN_LOOKS = 20_000  # at the clock
_PRAGMAS = (
    "journal_mode = WAL",
    "foreign_keys = ON",
    "temp_store = MEMORY",  # for the journal that each savepoint keeps
    "secure_delete = ON",  # what has been erased must not stay in a free page
    "busy_timeout = 0",  # last: from here on, `begin` waits without blocking
)
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB")
_FAILURES = (*_DAMAGE, "SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN")


class Unreadable(Refusal):
    """The file cannot be opened as a database."""


class Sqlite(Sql):
    def __init__(self, connection: sqlite3.Connection, durable: bool) -> None:
        self._in_place = connection
        self._in_thread = aiosqlite.Connection(lambda: connection, iter_chunk_size=64)
        self._durable = durable
        self._changes_at_begin = 0
        self._watch = _Watch()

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
                await format_of(sql)  # before anything that could write to one that is newer
                for pragma in (f"synchronous = {'FULL' if durable else 'OFF'}", *_PRAGMAS):
                    await connection.execute_fetchall(f"PRAGMA {pragma}")
            except (sqlite3.Error, StorageFailure) as error:
                raise _cannot_open(path, error) from error
            yield sql

    async def begin(self, *, reading: bool = False) -> None:
        await asyncio.sleep(0)  # so that a run of reads cannot starve the other tasks
        self._watch = _Watch()
        for retries_left in reversed(range(MOST_RETRIES)):
            try:
                self._in_place.execute("BEGIN" if reading else "BEGIN IMMEDIATE")
                break
            except sqlite3.DatabaseError as error:
                if not (error.sqlite_errorname.startswith("SQLITE_BUSY") and retries_left):
                    raise StorageFailure(str(error)) from error
            await asyncio.sleep(RETRY_SECONDS)
        self._changes_at_begin = self._in_place.total_changes

    async def commit(self) -> None:
        with self._watch:
            if self._durable and self._in_place.total_changes != self._changes_at_begin:
                await self._in_thread.commit()
            else:
                self._in_place.commit()

    async def rollback(self) -> None:
        await self._in_thread.rollback()  # there, behind a commit that may still be running

    async def all(self, statement: str, *values: object) -> list[Row]:
        with self._watch:
            cursor = self._in_place.execute(statement, stored(values))
            return _named(cursor, cursor.fetchall())

    async def run(self, statement: str, *values: object) -> None:
        with self._watch:
            self._in_place.execute(statement, stored(values)).fetchall()

    async def run_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        with self._watch:
            self._in_place.executemany(statement, map(stored, rows))

    async def batches(self, statement: str) -> AsyncIterator[list[Row]]:
        cursor = self._in_place.execute(statement)
        while rows := cursor.fetchmany(BATCH_ROWS):
            yield _named(cursor, rows)

    async def has_table(self, name: str) -> bool:
        return bool(await self.all("SELECT 1 FROM sqlite_master WHERE name = ?", name))

    @asynccontextmanager
    async def loading(self, tables: Sequence[str]) -> AsyncIterator[None]:
        await self.run("PRAGMA defer_foreign_keys = ON")
        yield

    async def index_tokens(self, table: str, column: str) -> None:
        index = f"{table}_index"
        add = f"INSERT INTO {index} (rowid, {column}) VALUES (new.id, new.{column});"
        drop = (
            f"INSERT INTO {index} ({index}, rowid, {column}) "
            f"VALUES ('delete', old.id, old.{column});"
        )
        await self.run(
            f"CREATE VIRTUAL TABLE {index} USING fts5({column}, content = {table}, "
            "content_rowid = id, tokenize = ascii, detail = none, columnsize = 0)"
        )
        for change, steps in (("INSERT", add), ("DELETE", drop), ("UPDATE", drop + add)):
            await self.run(
                f"CREATE TRIGGER {index}_{change} AFTER {change} ON {table} BEGIN {steps} END"
            )

    def holding_tokens(self, table: str, column: str) -> str:
        # Tokens are in lower case, so none is taken for AND, OR or NOT.
        return f"SELECT rowid AS found FROM {table}_index WHERE {table}_index MATCH ?"

    async def purge_tokens(self, table: str, *, is_begun: bool) -> bool:
        """FTS5 only marks a deletion, until its segments are merged. A negative size begins a
        merge of them all, and one that found work changes two rows or more."""
        index, before = f"{table}_index", self._in_place.total_changes
        pages = MERGED_PAGES if is_begun else -MERGED_PAGES
        await self.run(f"INSERT INTO {index} ({index}, rank) VALUES ('merge', ?)", pages)
        return self._in_place.total_changes - before >= 2

    @asynccontextmanager
    async def time_limit(self, seconds: float) -> AsyncIterator[None]:
        """The event loop cannot stop a statement that runs in place, so SQLite is asked to."""
        ends_at = time.monotonic() + seconds
        self._in_place.set_progress_handler(lambda: time.monotonic() > ends_at, STEPS_BETWEEN_LOOKS)
        try:
            yield
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname == "SQLITE_INTERRUPT":
                raise TimeoutError from None
            raise
        finally:
            self._in_place.set_progress_handler(None, 0)

    async def forbid_writing(self) -> None:
        await self.run("PRAGMA query_only = ON")

    async def is_sound(self) -> bool:
        try:
            found = await self._in_thread.execute_fetchall("PRAGMA integrity_check(1)")
        except sqlite3.DatabaseError:
            return False
        return [row[0] for row in found] == ["ok"]

    async def copy_to(self, path: Path) -> None:
        """A consistent copy, also while another connection writes."""
        with self._watch:
            await self._in_thread.execute("VACUUM INTO ?", (str(path),))


class _Watch:
    """On a full disk SQLite may undo the whole transaction, and would then store what followed
    by itself. So after such a failure, nothing more of that transaction is run."""

    def __init__(self) -> None:
        self._failure: StorageFailure | None = None

    def __enter__(self) -> None:
        if self._failure:
            raise self._failure

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if error and getattr(error, "sqlite_errorname", "").startswith(_FAILURES):
            self._failure = StorageFailure(str(error))
            raise self._failure from error


def _named(cursor: sqlite3.Cursor, rows: list[tuple[object, ...]]) -> list[Row]:
    """Several times quicker than `sqlite3.Row`, which searches for each name."""
    names = [column[0] for column in cursor.description] if rows else []
    return [dict(zip(names, row, strict=True)) for row in rows]


def _cannot_open(path: Path, error: Exception) -> Refusal:
    reason = _("Cannot open the database {path}: {why}", path=str(path), why=str(error))
    if not getattr(error.__cause__ or error, "sqlite_errorname", "").startswith(_DAMAGE):
        return Unreadable(reason)
    remedy = _(
        "Move the data folder aside, and restore its newest backup: {command}",
        command="opsroom restore FILE",
    )
    return Unreadable(reason, remedy)
