"""Where the data is: an SQLite file, or the address of a PostgreSQL database."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from domain.text import Refusal, _
from storage.sql import Sql
from storage.sqlite import Sqlite

if TYPE_CHECKING:
    from storage.postgres import Postgres

Location = Path | str


def connect(location: Location, *, durable: bool = True) -> AbstractAsyncContextManager[Sql]:
    if isinstance(location, Path):
        return Sqlite.open(location, durable=durable)
    return connect_to_postgres(location)


def connect_to_postgres(url: str) -> AbstractAsyncContextManager["Postgres"]:
    try:
        from storage.postgres import Postgres
    except ImportError:
        command = "pip install -c constraints.txt '.[postgres]'"
        raise Refusal(_("PostgreSQL needs an extra: {command}", command=command)) from None
    return Postgres.open(url)


@asynccontextmanager
async def in_transaction(sql: Sql, *, reading: bool = False) -> AsyncIterator[None]:
    """One that is only `reading` sees one moment's data, and keeps no writer waiting."""
    try:
        await sql.begin(reading=reading)
        yield
        await sql.commit()
    except BaseException:
        # Shielded, because a cancelled task would leave its transaction open.
        await asyncio.shield(sql.rollback())
        raise
