"""Empties the outbox for one platform: most urgent first, paced, and retried until it is taken.

Each platform has a courier of its own, so that trouble on one never holds up another.
"""

import asyncio
import contextlib
import logging
from collections.abc import Mapping
from datetime import datetime, timedelta

from bot.channel import Channel, LockedOut, Moved, Rejected, Throttled, Unreachable
from bot.delivery.next_request import Parcel, pack
from bot.delivery.pacing import Pacer, Request
from bot.delivery.retries import Holds, Traffic
from domain.messages import Priority
from domain.messaging.deliveries import Waiting
from domain.status.vitals import Duty
from handlers.core.chats import chat_moved
from handlers.core.context import Turn, Workspace
from handlers.messaging import outcomes
from storage.sql import StorageFailure
from storage.store import Store

log = logging.getLogger(__name__)

MOST_IN_FLIGHT = 24
LONGEST_SLEEP = timedelta(seconds=5)  # another process may have queued something

# A chat takes one request at a time, which keeps its order. Files have a lane of their own,
# so that a slow upload cannot hold up a page.
Lane = tuple[str, bool]


class Courier:
    def __init__(
        self, workspace: Workspace, channel: Channel, sources: Mapping[str, Channel]
    ) -> None:
        self._workspace = workspace
        self._channel = channel
        self._sources = sources
        self._pacer = Pacer(channel.pace)
        self._in_flight: dict[Lane, tuple[Parcel, asyncio.Task[Parcel]]] = {}
        self._holds = Holds()
        self._last_step = workspace.clock()
        self._locked_out = False
        self._pulse = workspace.vitals.pulse(channel.name, Duty.SENDING)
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
        async with self._workspace.turn() as turn:
            self._follow_clock(turn.now)
            for lane in finished:
                await self._settle(turn, *self._in_flight[lane])
            busy = self._in_flight.keys() - finished
            parcels, resume_at = await self._pick(turn, busy) if starting else ({}, None)
        for lane in finished:
            del self._in_flight[lane]
        for lane, (parcel, request) in parcels.items():
            task = asyncio.create_task(self._send(parcel, request))
            task.add_done_callback(lambda _task: self._wake.set())
            self._in_flight[lane] = (parcel, task)
        return resume_at

    async def _send(self, parcel: Parcel, request: Request) -> Parcel:
        try:
            return await parcel.advance(self._channel, self._sources)
        finally:
            request.answered_at = self._workspace.clock()

    def _follow_clock(self, now: datetime) -> None:
        """If the system clock is set back, moments in its future would stop all sending."""
        if now < self._last_step:
            self._pacer, self._holds = Pacer(self._channel.pace), Holds()
        self._last_step = now

    async def _pick(
        self, turn: Turn, busy: set[Lane]
    ) -> tuple[dict[Lane, tuple[Parcel, Request]], datetime | None]:
        parcels: dict[Lane, tuple[Parcel, Request]] = {}
        resumes = []
        async with contextlib.aclosing(turn.store.outbox.waiting(self._channel.name)) as queue:
            async for waiting in queue:
                if len(busy) + len(parcels) >= MOST_IN_FLIGHT:
                    break
                lane = (waiting.chat, waiting.priority == Priority.FILE)
                if lane in busy:
                    continue
                platform_free_at = self._pacer.platform_free_at(waiting.is_urgent, turn.now)
                if platform_free_at > turn.now:  # and so it is for all that are behind this one
                    resumes.append(platform_free_at)
                    break
                if (free_at := self._free_at(waiting, turn.now)) > turn.now:
                    resumes.append(free_at)
                elif parcel := await self._pack(turn, waiting):
                    parcels[lane] = (
                        parcel,
                        self._pacer.spend(waiting.chat, waiting.shared, turn.now),
                    )
                else:
                    self._wake.set()  # that one needed no request, and another may wait behind it
        if not (parcels or resumes or busy):
            self._pulse.rest()
        return parcels, min(resumes, default=None)

    def _free_at(self, waiting: Waiting, now: datetime) -> datetime:
        paced = self._pacer.free_at(waiting.chat, waiting.shared, waiting.is_urgent, now)
        return max(paced, self._holds.free_at(waiting.chat, Traffic.of(waiting.priority), now))

    async def _pack(self, turn: Turn, waiting: Waiting) -> Parcel | None:
        delivery = await turn.store.outbox.get(waiting.id)
        expires_at = delivery.post.expires_at
        if expires_at and expires_at <= turn.now and not delivery.pages:
            await turn.store.outbox.withdraw_one(delivery)
            return None
        try:
            parcel = await pack(turn, delivery, self._channel)
        except (KeyError, ValueError, IndexError) as error:
            # A slip in a catalog must cost one message, not the whole queue.
            log.exception("Could not word message %s", waiting.id)
            await outcomes.rejected(turn, delivery, type(error).__name__)
            return None
        if parcel.next_page is not None:
            return parcel
        await turn.store.outbox.record_pages(parcel.deliveries, parcel.sent, complete=True)
        return None

    async def _settle(self, turn: Turn, parcel: Parcel, task: asyncio.Task[Parcel]) -> None:
        chat, traffic = parcel.chat.id, Traffic.of(parcel.priority)
        error = task.exception()
        self._workspace.vitals.counts[self._channel.name, "not-sent" if error else "sent"] += 1
        match error:
            case None:
                after = task.result()
                complete = after.next_page is None
                await turn.store.outbox.record_pages(after.deliveries, after.sent, complete)
                await outcomes.arrived(turn, after.deliveries[0])
                self._holds.release(chat, traffic)
                self._locked_out = False
                self._pulse.beat(turn.now)
            case Moved(new_id):
                await chat_moved(turn, parcel.chat, new_id)
            case Unreachable(reason):
                for delivery in parcel.deliveries:
                    await outcomes.bounced(turn, delivery, reason)
            case Rejected(reason):
                for delivery in parcel.deliveries:
                    await outcomes.rejected(turn, delivery, reason)
            case Throttled(wait):
                log.warning("%s asks us to wait %s", self._channel.name, wait)
                self._holds.throttle(chat, traffic, turn.now, wait)
            case _:
                self._pulse.fail(turn.now)
                if self._holds.back_off(chat, traffic, turn.now):
                    why = type(error).__name__
                    log.warning("A send on %s will be tried again: %s", self._channel.name, why)
                if isinstance(error, LockedOut) and not self._locked_out:
                    await outcomes.locked_out(turn, self._channel.name, error.reason)
                    self._locked_out = True

    async def _land(self) -> None:
        """On the way out, gives requests a moment to finish, so that they are not sent twice."""
        if tasks := self._tasks():
            await asyncio.wait(tasks, timeout=2)
            with contextlib.suppress(StorageFailure):
                await self._step(starting=False)
        for task in self._tasks():
            task.cancel()
