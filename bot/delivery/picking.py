"""Chooses what leaves next on one platform: the most urgent that its rates and retries allow."""

import contextlib
import logging
from dataclasses import dataclass, field
from datetime import datetime

from bot.channel import Channel, Roomy
from bot.delivery.next_request import Packer, Parcel
from bot.delivery.pacing import Pacer, Request
from bot.delivery.retries import Holds, Traffic
from domain.messages import Kind, Priority
from domain.messaging.deliveries import Delivery, Waiting
from handlers.core import availability
from handlers.core.context import Turn
from handlers.messaging import outcomes
from storage.sql import StorageFailure

log = logging.getLogger(__name__)

MOST_IN_FLIGHT = 24  # and so what a crash may send twice
# A chat takes one request at a time, which keeps its order. Files have a lane of their own,
# so that a slow upload cannot hold up a page.
Lane = tuple[str, bool]


@dataclass
class Picked:
    parcels: dict[Lane, tuple[Parcel, Request]] = field(default_factory=dict)
    resumes: list[datetime] = field(default_factory=list)  # when those that must wait may go
    has_more: bool = False  # one needed no request, and another may wait behind it


class Picker:
    def __init__(self, channel: Channel, now: datetime) -> None:
        self._channel = channel
        self._pacer = Pacer(channel.pace)
        self._most = channel.most_in_flight if isinstance(channel, Roomy) else MOST_IN_FLIGHT
        self._last_look = now
        self._packer: Packer | None = None  # of this pick, once there is something to pack
        self.holds = Holds()

    def follow_clock(self, now: datetime) -> None:
        """If the system clock is set back, moments in its future would stop all sending."""
        if now < self._last_look:
            self._pacer, self.holds = Pacer(self._channel.pace), Holds()
        self._last_look = now

    async def pick(self, turn: Turn, busy: set[Lane]) -> Picked:
        picked, self._packer = Picked(), None
        in_line = turn.store.outbox.waiting(self._channel.name, self._most)
        async with contextlib.aclosing(in_line) as queue:
            async for waiting in queue:
                if len(busy) + len(picked.parcels) >= self._most:
                    break
                if _lane(waiting) in busy:
                    continue
                platform_free_at = self._pacer.platform_free_at(waiting.is_urgent, turn.now)
                if platform_free_at > turn.now:  # and so it is for all that are behind this one
                    picked.resumes.append(platform_free_at)
                    break
                await self._consider(turn, waiting, picked)
        return picked

    async def _consider(self, turn: Turn, waiting: Waiting, picked: Picked) -> None:
        paced = self._pacer.free_at(waiting.chat, waiting.shared, waiting.is_urgent, turn.now)
        held = self.holds.free_at(waiting.chat, Traffic.of(waiting.priority), turn.now)
        if (free_at := max(paced, held)) > turn.now:
            picked.resumes.append(free_at)
        elif parcel := await self._pack(turn, waiting):
            request = self._pacer.spend(waiting.chat, waiting.shared, turn.now)
            picked.parcels[_lane(waiting)] = (parcel, request)
        else:
            picked.has_more = True

    async def _pack(self, turn: Turn, waiting: Waiting) -> Parcel | None:
        """A damaged row, or a slip in a catalog, must cost one message and not the whole queue."""
        try:
            parcel = await self._read_and_word(turn, waiting)
        except StorageFailure:
            raise
        except Exception as error:
            log.error("Could not word message %s: %s", waiting.id, type(error).__name__)
            await outcomes.unsendable(turn, waiting.id, type(error).__name__)
            return None
        if parcel and parcel.next_page is None:
            await turn.store.outbox.record_pages(parcel.deliveries, parcel.sent, complete=True)
            return None
        return parcel

    async def _read_and_word(self, turn: Turn, waiting: Waiting) -> Parcel | None:
        delivery = await turn.store.outbox.get(waiting.id)
        self._packer = self._packer or Packer(turn, self._channel, await availability.hiding(turn))
        if not delivery.pages and self._must_not_leave(turn, delivery, self._packer):
            await turn.store.outbox.withdraw_one(delivery)
            return None
        return await self._packer.pack(delivery)

    def _must_not_leave(self, turn: Turn, delivery: Delivery, packer: Packer) -> bool:
        """Where nothing can be sent silently, somebody in hiding gets only answers."""
        post = delivery.post
        if post.expires_at and post.expires_at <= turn.now:
            return True
        is_answer = post.priority is Priority.REPLY or delivery.kind is Kind.ALARM_STATUS
        would_sound = not self._channel.layout.can_be_silent and not is_answer
        return would_sound and packer.is_for_somebody_hiding(delivery)


def _lane(waiting: Waiting) -> Lane:
    return waiting.chat, waiting.priority == Priority.FILE
