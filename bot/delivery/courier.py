"""Empties the outbox for one platform: most urgent first, paced, and retried until it is taken.

Each platform has a courier of its own, so that trouble on one never holds up another.
"""

import asyncio
import contextlib
import logging
from collections.abc import Mapping
from datetime import datetime, timedelta

from bot.channel import Channel
from bot.delivery.next_request import Parcel
from bot.delivery.pacing import Request
from bot.delivery.picking import Lane, Picked, Picker
from bot.delivery.results import Results
from handlers.core.context import Workspace
from storage.sql import StorageFailure
from storage.store import Store

log = logging.getLogger(__name__)

LONGEST_SLEEP = timedelta(seconds=5)  # another process may have queued something


class Courier:
    def __init__(
        self, workspace: Workspace, channel: Channel, sources: Mapping[str, Channel]
    ) -> None:
        self._workspace = workspace
        self._channel = channel
        self._sources = sources
        self._in_flight: dict[Lane, tuple[Parcel, asyncio.Task[Parcel]]] = {}
        self._picker = Picker(channel, workspace.clock())
        self._results = Results(channel.name, workspace.vitals)
        self._wake = asyncio.Event()
        self._wake.set()
        workspace.database.after_commit(self._on_commit)

    @property
    def has_news(self) -> bool:
        return self._wake.is_set()

    async def run(self) -> None:
        try:
            while True:
                pause = await self._step_safely()
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(pause.total_seconds()):
                        await self._wake.wait()
        finally:
            await self._land()

    async def drain(self) -> datetime | None:
        """Sends all that may go now, and says when the rest may."""
        while True:
            resume_at = await self._step()
            if not self._in_flight and not self.has_news:
                return resume_at
            await asyncio.gather(*self._tasks(), return_exceptions=True)

    def _on_commit(self, store: Store) -> None:
        if store.outbox.has_news:
            self._wake.set()

    def _tasks(self) -> list[asyncio.Task[Parcel]]:
        return [task for _parcel, task in self._in_flight.values()]

    async def _step_safely(self) -> timedelta:
        try:
            resume_at = await self._step()
        except Exception:
            log.exception("Delivery on %s could not use the database", self._channel.name)
            await asyncio.sleep(1)
            return timedelta(0)
        if resume_at is None:
            return LONGEST_SLEEP
        return min(resume_at - self._workspace.clock(), LONGEST_SLEEP)

    async def _step(self, *, starting: bool = True) -> datetime | None:
        """In one transaction, records what has finished and picks what goes next."""
        self._wake.clear()
        finished = [lane for lane, (_parcel, task) in self._in_flight.items() if task.done()]
        busy = self._in_flight.keys() - finished
        async with self._workspace.turn() as turn:
            self._picker.follow_clock(turn.now)
            for lane in finished:
                await self._results.record(turn, *self._in_flight[lane], self._picker.holds)
            picked = await self._picker.pick(turn, busy) if starting else Picked()
        for lane in finished:
            del self._in_flight[lane]
        for lane, (parcel, request) in picked.parcels.items():
            task = asyncio.create_task(self._send(parcel, request))
            task.add_done_callback(lambda _task: self._wake.set())
            self._in_flight[lane] = (parcel, task)
        if picked.has_more:
            self._wake.set()
        if starting and not (self._in_flight or picked.resumes):
            self._results.rest()
        return min(picked.resumes, default=None)

    async def _send(self, parcel: Parcel, request: Request) -> Parcel:
        try:
            return await parcel.advance(self._channel, self._sources)
        finally:
            request.answered_at = self._workspace.clock()

    async def _land(self) -> None:
        """On the way out, gives requests a moment to finish, so that they are not sent twice."""
        if tasks := self._tasks():
            await asyncio.wait(tasks, timeout=2)
            with contextlib.suppress(StorageFailure):
                await self._step(starting=False)
        for task in self._tasks():
            task.cancel()
