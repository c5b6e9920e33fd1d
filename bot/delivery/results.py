"""Records what came of each request to one platform, and when to try it again."""

import asyncio
import logging
import traceback

from bot.channel import LockedOut, Moved, Rejected, Throttled, Unconfirmed, Unexplained, Unreachable
from bot.delivery.next_request import Parcel
from bot.delivery.retries import Holds, Traffic
from bot.delivery.strikes import Strikes
from bot.network import scrubbed
from domain.messages import Priority
from domain.status.vitals import Duty, Vitals
from handlers.core.chats import chat_moved
from handlers.core.context import Turn
from handlers.messaging import outcomes
from storage.sql import StorageFailure

log = logging.getLogger(__name__)

NAMED_AFTER_FAILURES = 3


class Results:
    def __init__(self, platform: str, vitals: Vitals) -> None:
        self._platform = platform
        self._counts = vitals.counts
        self._pulse = vitals.pulse(platform, Duty.SENDING)
        self._locked_out = False
        self._strikes = Strikes(platform, vitals)

    def rest(self) -> None:
        self._strikes.forget_all()
        self._pulse.rest()

    async def record(
        self, turn: Turn, parcel: Parcel, task: asyncio.Task[Parcel], holds: Holds
    ) -> None:
        """A fault in what follows from one result must not stop the platform."""
        try:
            async with turn.store.attempt():
                await self._record(turn, parcel, task, holds)
        except StorageFailure:
            raise
        except Exception as error:
            log.error("The result of a send could not be followed up: %s", type(error).__name__)
            await turn.store.inputs.keep_failed(parcel.chat, traceback.format_exc(), turn.now)
            for delivery in parcel.deliveries:
                await turn.store.outbox.record_failure(delivery, type(error).__name__)

    async def _record(
        self, turn: Turn, parcel: Parcel, task: asyncio.Task[Parcel], holds: Holds
    ) -> None:
        chat, traffic = parcel.chat.id, Traffic.of(parcel.priority)
        error = task.exception()
        self._counts[self._platform, "not-sent" if error else "sent"] += 1
        match error:
            case None:
                await self._arrived(turn, task.result())
                holds.release(chat, traffic)
            case Moved(new_id):
                await chat_moved(turn, parcel.chat, new_id)
            case Unreachable(reason):
                for delivery in parcel.deliveries:
                    await outcomes.bounced(turn, delivery, scrubbed(reason))
            case Rejected(reason):
                for delivery in parcel.deliveries:
                    await outcomes.rejected(turn, delivery, scrubbed(reason))
            case Throttled(wait):
                log.warning("%s asks us to wait %s", self._platform, wait)
                holds.throttle(chat, traffic, turn.now, wait)
            case _:
                is_first = holds.back_off(chat, traffic, turn.now)
                await self._failed(turn, error, is_first)
                if await self._is_given_up(turn, parcel, error):
                    holds.release(chat, traffic)

    async def _arrived(self, turn: Turn, parcel: Parcel) -> None:
        complete = parcel.next_page is None
        self._strikes.forget(parcel.deliveries[0].id)
        await turn.store.outbox.record_pages(parcel.deliveries, parcel.sent, complete)
        await outcomes.arrived(turn, parcel.deliveries[0])
        if self._locked_out:
            await outcomes.platform_runs(turn, self._platform)
        self._locked_out = False
        self._pulse.beat(turn.now)

    async def _failed(self, turn: Turn, error: BaseException, is_first: bool) -> None:
        self._pulse.fail(turn.now)
        if is_first:
            why = type(error).__name__
            log.warning("A send on %s will be tried again: %s", self._platform, why)
        if isinstance(error, LockedOut) and not self._locked_out:
            await outcomes.locked_out(turn, self._platform, scrubbed(error.reason))
            self._locked_out = True

    async def _is_given_up(self, turn: Turn, parcel: Parcel, error: BaseException) -> bool:
        first = parcel.deliveries[0]
        self._strikes.add(first.id, error, turn.now, parcel.priority <= Priority.PAGE)
        if self._strikes.failures(first.id) == NAMED_AFTER_FAILURES:
            await outcomes.struggling(turn, first)
        if not (isinstance(error, Unconfirmed | Unexplained) and self._strikes.is_out(first.id)):
            return False
        for delivery in parcel.deliveries:
            await outcomes.rejected(turn, delivery, scrubbed(error.reason))
        return True
