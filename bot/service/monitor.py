"""Watches the service from within: notices outages, and sends the heartbeat while all is well."""

import asyncio
import logging
from datetime import datetime, timedelta

import aiohttp

from domain.status.vitals import Duty
from handlers.core.context import Turn, Workspace
from handlers.status import health, outages

log = logging.getLogger(__name__)

LOOKS_EVERY_SECONDS = 10
AN_OUTAGE = timedelta(seconds=60)
HEARTBEAT_EVERY = timedelta(seconds=60)
LAST_ALIVE = "last alive"


class Monitor:
    def __init__(
        self, workspace: Workspace, session: aiohttp.ClientSession, heartbeat_url: str | None
    ) -> None:
        self._workspace = workspace
        self._session = session
        self._heartbeat_url = heartbeat_url
        self._beat_at: datetime | None = None
        self._down: dict[str, datetime] = {}
        self._stores_since = workspace.clock()

    async def run(self) -> None:
        while True:
            await self.look()
            await asyncio.sleep(LOOKS_EVERY_SECONDS)

    async def look(self) -> None:
        """It writes each time, which is also how a full disk is found before it matters."""
        vitals, clock = self._workspace.vitals, self._workspace.clock
        try:
            async with self._workspace.turn() as turn:
                await self._notice_lost_storage(turn)
                down = await self._notice_outages(turn)
                await turn.store.settings.put(LAST_ALIVE, turn.now.isoformat())
                found = await health.check(turn, vitals)
        except Exception:
            vitals.storing.fail(clock())
            log.exception("Nothing can be stored, so nothing is being confirmed")
            return
        vitals.storing.beat(clock())
        self._down = down
        if not found.stuck:
            await self._send_heartbeat(clock())

    async def _notice_lost_storage(self, turn: Turn) -> None:
        """Only afterwards can admins be told, since a message has to be stored too."""
        if since := self._workspace.vitals.storing.failing_since:
            self._stores_since = turn.now
            if turn.now - since >= AN_OUTAGE:
                await outages.storage_is_back(turn, since)

    async def _notice_outages(self, turn: Turn) -> dict[str, datetime]:
        """Returns the platforms that are down, and since when."""
        vitals = self._workspace.vitals
        failing = {name: at for name in vitals.platforms if (at := vitals.failing_since(name))}
        down = {
            name: since
            for name, since in failing.items()
            # No platform can work while nothing is stored, so that time is not held against it.
            if turn.now - max(since, self._stores_since) >= AN_OUTAGE
        }
        for name in down.keys() - self._down.keys():
            await outages.platform_is_down(turn, name, failing[name])
        back = [
            name
            for name, since in self._down.items()
            if name not in failing and vitals.has_worked_since(name, since)
        ]
        for name in back:
            await outages.platform_is_back(turn, name)
        last_alive = await turn.store.settings.get(LAST_ALIVE)
        was_away = last_alive and turn.now - datetime.fromisoformat(last_alive) >= AN_OUTAGE
        # One that only sends has lost no answer.
        if was_away or any((name, Duty.RECEIVING) in vitals.pulses for name in back):
            await outages.ask_again(turn)
        return {name: since for name, since in (self._down | down).items() if name not in back}

    async def _send_heartbeat(self, now: datetime) -> None:
        if not self._heartbeat_url or (
            self._beat_at and abs(now - self._beat_at) < HEARTBEAT_EVERY
        ):
            return
        try:
            timeout = aiohttp.ClientTimeout(LOOKS_EVERY_SECONDS)
            async with self._session.get(self._heartbeat_url, timeout=timeout) as response:
                response.raise_for_status()
            self._beat_at = now
        except (aiohttp.ClientError, TimeoutError, ValueError) as error:
            log.warning("The heartbeat was not taken: %s", type(error).__name__)
