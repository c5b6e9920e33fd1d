"""Of the nodes that share a PostgreSQL database, one is active and the others wait to be."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from contextlib import aclosing
from typing import TYPE_CHECKING

from storage.database import BeforeMigrating, Database
from storage.locations import connect_to_postgres
from storage.readers import Readers
from storage.sql import StorageFailure, Unavailable

if TYPE_CHECKING:
    from storage.postgres import Postgres

log = logging.getLogger(__name__)

TRIES_EVERY_SECONDS, PINGS_EVERY_SECONDS = 0.5, 1

Work = Callable[[Database], Coroutine[None, None, None]]


async def take_turns(
    url: str, before_migrating: BeforeMigrating, work: Work, take_over: Work | None = None
) -> None:
    """Does the work whenever this node has the lock, and stops it the moment that it has not.

    `take_over` does it in every case but a start that finds no other node active.
    """
    has_said = False
    while True:
        try:
            async with (
                aclosing(Readers(url)) as readers,
                connect_to_postgres(url) as sql,
                asyncio.TaskGroup() as group,
            ):
                has_said = False
                group.create_task(_fail_with(sql))
                has_waited = await _wait_for_the_lock(sql)
                database = Database(sql, readers)
                group.create_task(_keep_alive(database))
                await database.bring_up_to_date(before_migrating)
                first, work = work, take_over or work
                await (work if has_waited else first)(database)
        except* (StorageFailure, Unavailable):
            if not has_said:
                log.warning("The database cannot be reached; this node is not active")
            has_said = True
        await asyncio.sleep(TRIES_EVERY_SECONDS)


async def _wait_for_the_lock(sql: "Postgres") -> bool:
    """Says whether it had to."""
    if await sql.awaits_a_replica():
        log.error("PostgreSQL waits for a replica that is not connected; see `opsroom doctor`")
    if must_wait := not await sql.try_to_lead():
        log.info("Another session holds the lock; this node is standing by")
        # Asked again and again, since one long wait could not be told from a dead server.
        while not await sql.try_to_lead():  # noqa: ASYNC110
            await asyncio.sleep(TRIES_EVERY_SECONDS)
    log.info("This node is active")
    return must_wait


async def _fail_with(sql: "Postgres") -> None:
    await sql.watch()
    raise StorageFailure("the connection has gone")


async def _keep_alive(database: Database) -> None:
    while True:
        await asyncio.sleep(PINGS_EVERY_SECONDS)
        async with database.transaction(reading=True):
            pass
