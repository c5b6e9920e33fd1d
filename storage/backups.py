"""A backup is one SQLite file, whichever database it came from, with the plan inside it."""

import asyncio
import os
import shutil
import tempfile
import threading
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress
from pathlib import Path

from domain.text import Refusal, _
from storage import migrate
from storage.locations import Location, connect, in_transaction
from storage.sql import Sql, StorageFailure, marks
from storage.sqlite import Sqlite, Unreadable

FLUSHED_EVERY_SECONDS = 0.05
_PLAN = "backed_up_plan"


async def back_up(location: Location, target: Path, plan: bytes | None) -> None:
    """The file has its name only once it has been checked and is on the disk."""
    with _scratch_beside(target) as draft:
        async with connect(location) as source, _flushing(draft.parent):
            await _copy_into_file(source, draft)
        async with Sqlite.open(draft) as copy:
            async with in_transaction(copy):
                await copy.run(f"CREATE TABLE {_PLAN} (content BLOB)")
                await copy.run(f"INSERT INTO {_PLAN} VALUES (?)", plan)
            await _require_sound(copy, target)
            await copy.run("PRAGMA journal_mode = DELETE")  # so that it is whole in one file
        _put_in_place(draft, target)


async def restore(backup: Path, location: Location) -> bytes | None:
    """Only into a database that holds nobody. Returns the plan that was in the backup."""
    folder = location if isinstance(location, Path) else Path(tempfile.gettempdir(), "restoring")
    with _scratch_beside(folder) as draft:
        shutil.copyfile(backup, draft)  # opening the backup itself would write to it
        async with AsyncExitStack() as stack:
            try:
                source = await stack.enter_async_context(Sqlite.open(draft))
            except Unreadable:
                raise _damaged(backup) from None
            await _require_sound(source, backup)
            has_plan = await source.has_table(_PLAN)
            plan: bytes | None = await source.value(f"SELECT * FROM {_PLAN}") if has_plan else None
            async with in_transaction(source):
                await migrate.migrate(source, migrate.latest_format())
            await copy_all(source, location)
    return plan


async def copy_all(source: Sql, location: Location) -> None:
    """In one transaction, so that a copy that fails leaves nothing."""
    async with (
        connect(location) as target,
        in_transaction(source, reading=True),
        in_transaction(target),
    ):
        number = await migrate.format_of(source)
        await migrate.migrate(target, number)
        tables = migrate.tables(number)
        await _require_unused(target)
        async with target.loading(tables):
            for table in tables:
                await target.run(f"DELETE FROM {table}")  # what a first start has laid out
                await _copy_table(source, target, table)


async def _copy_into_file(source: Sql, path: Path) -> None:
    if isinstance(source, Sqlite):
        await source.copy_to(path)
    else:
        await copy_all(source, path)


async def _copy_table(source: Sql, target: Sql, table: str) -> None:
    async for rows in source.batches(f"SELECT * FROM {table}"):
        columns = list(rows[0])
        statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks(columns)})"
        await target.run_many(statement, (list(row.values()) for row in rows))


async def _require_unused(target: Sql) -> None:
    for table in ("people", "items", "sites"):
        if await target.has_table(table) and await target.one(f"SELECT 1 FROM {table} LIMIT 1"):
            raise Refusal(_("That database is in use, and was left as it is. Give an empty one."))


async def _require_sound(sql: Sqlite, name: Path) -> None:
    if not await sql.is_sound() or await migrate.format_of(sql) == 0:
        raise _damaged(name)


def _damaged(name: Path) -> Refusal:
    return Refusal(_("{path} is damaged, or is not a backup.", path=str(name)))


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=target.parent) as folder:
            yield Path(folder, target.name)
    except (OSError, StorageFailure) as error:
        why = getattr(error, "strerror", None) or str(error)
        raise Refusal(_("Cannot write {path}: {why}", path=str(target), why=why)) from error


@asynccontextmanager
async def _flushing(folder: Path) -> AsyncIterator[None]:
    """Little by little. Flushed all at once, a large copy holds up the service's own commits."""
    has_ended = threading.Event()

    def flush() -> None:
        while not has_ended.wait(FLUSHED_EVERY_SECONDS):
            for path in folder.iterdir():
                with suppress(OSError), path.open("r+b") as file:
                    os.fsync(file.fileno())

    flushing = asyncio.create_task(asyncio.to_thread(flush))
    try:
        yield
    finally:
        has_ended.set()
        await flushing


def _put_in_place(draft: Path, target: Path) -> None:
    draft.chmod(0o600)
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    draft.replace(target)
    if os.name == "posix":
        folder = os.open(target.parent, os.O_RDONLY)
        os.fsync(folder)
        os.close(folder)
