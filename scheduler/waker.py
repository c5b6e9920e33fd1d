"""Wakes the sweep on the real clock, through APScheduler."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from handlers.core.context import Workspace
from storage.store import Store

log = logging.getLogger(__name__)

SAFETY_SECONDS = 15  # covers a jump of the system clock, and a sweep that failed


class Waker:
    def __init__(self, workspace: Workspace, sweep: Callable[[], Awaitable[datetime]]) -> None:
        self._sweep = sweep
        self._due = asyncio.Event()
        self._alarm_at: datetime | None = None
        # By default APScheduler drops a job that is more than a second late.
        self._scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        workspace.database.after_commit(self._on_commit)

    async def run(self) -> None:
        self._scheduler.start()
        try:
            while True:
                self._due.clear()
                self._alarm_at = None
                try:
                    self._set_alarm(await self._sweep())
                except Exception:
                    log.exception("The sweep failed and will be tried again")
                # On the event loop's own clock, which the system's cannot set back.
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(SAFETY_SECONDS):
                        await self._due.wait()
        finally:
            self._scheduler.shutdown(wait=False)

    def wake(self) -> None:
        self._due.set()

    def _on_commit(self, store: Store) -> None:
        if store.plans.has_changed:
            self.wake()
        if store.deadlines.earliest_set:
            self._set_alarm(store.deadlines.earliest_set)

    def _set_alarm(self, at: datetime) -> None:
        if self._alarm_at is None or at < self._alarm_at:
            self._alarm_at = at
            self._scheduler.add_job(
                self._ring, "date", run_date=at, id="due", replace_existing=True
            )

    async def _ring(self) -> None:
        # The job only rings: APScheduler would skip a run while the last was still sweeping.
        self._due.set()
