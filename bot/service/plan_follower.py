"""Brings the running service's edges into line with the plan, whichever process has changed it."""

import asyncio
import contextlib
import logging
from collections.abc import Callable

from bot.service.lifetime import Job
from bot.service.plan_file import PlanFile
from domain.feed_alerts.sources import AlertSource
from domain.plan.schema import Plan
from handlers.core.context import Workspace
from handlers.feed_alerts import own_areas
from locales import gazetteer
from storage.sql import StorageFailure
from storage.store import Store

log = logging.getLogger(__name__)

LOOKS_EVERY_SECONDS = 1


class PlanFollower:
    def __init__(
        self,
        workspace: Workspace,
        file: PlanFile,
        poller_of: Callable[[str], Job],
        wake_the_sweep: Callable[[], None],
    ) -> None:
        self._workspace = workspace
        self._file = file
        self._poller_of = poller_of
        self._wake_the_sweep = wake_the_sweep
        self._followed: Plan | None = None
        self._pollers: dict[str, tuple[AlertSource, asyncio.Task[None]]] = {}
        self._has_news = asyncio.Event()
        workspace.database.after_commit(self._on_commit)

    async def run(self) -> None:
        async with asyncio.TaskGroup() as pollers:
            while True:
                self._has_news.clear()
                with contextlib.suppress(StorageFailure):  # which the monitor reports
                    await self._look(pollers)
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(LOOKS_EVERY_SECONDS):
                        await self._has_news.wait()

    def _on_commit(self, store: Store) -> None:
        if store.plans.has_changed:
            self._has_news.set()

    async def _look(self, pollers: asyncio.TaskGroup) -> None:
        async with self._workspace.turn(reading=True) as turn:
            if turn.plan is self._followed:
                return
            await self._file.bring_up_to_date(turn)
        log.info("Revision %s of the plan is in force", self._workspace.revision)
        self._followed = turn.plan
        self._wake_the_sweep()
        self._poll(self._workspace.plan, pollers)
        await asyncio.to_thread(_load_the_towns, turn.plan)

    def _poll(self, plan: Plan, pollers: asyncio.TaskGroup) -> None:
        for key, (source, task) in list(self._pollers.items()):
            if plan.feeds.get(key) != source:
                task.cancel()
                del self._pollers[key]
        for key, source in plan.feeds.items():
            if source.url and key not in self._pollers:
                self._pollers[key] = source, pollers.create_task(self._poller_of(key)())


def _load_the_towns(plan: Plan) -> None:
    """Now, so that no alarm waits for them."""
    gazetteer.towns(gazetteer.countries_of(plan))
    for source in plan.feeds.values():
        for country in own_areas.countries_of(plan, source):
            gazetteer.towns((country,))
