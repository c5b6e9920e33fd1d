"""Notices that the system clock has jumped, before any work is done by the new time."""

import logging
from datetime import datetime, timedelta

from domain.text import _
from handlers.core import trusted_time
from handlers.core.context import Turn
from handlers.core.hooks import ClockSetBack, Timer
from handlers.messaging.outcomes import tell_admins
from scheduler import sweep
from storage.sql import StorageFailure

log = logging.getLogger(__name__)

NOTED_EVERY = timedelta(seconds=10)
LEAP = sweep.LONGEST_DAY  # the sweep runs at least each midnight, so no gap is this long
WORTH_TELLING = timedelta(minutes=5)
_LAST_SEEN = "clock last seen"


class Timekeeper:
    def __init__(self) -> None:
        self._noted_at: datetime | None = None

    async def __call__(self, turn: Turn) -> None:
        """It goes by the database, so a jump is also seen across a restart or a takeover."""
        if self._noted_at and timedelta(0) <= turn.now - self._noted_at < NOTED_EVERY:
            return
        stored = await turn.store.settings.get(_LAST_SEEN)
        gap = turn.now - datetime.fromisoformat(stored) if stored else timedelta(0)
        await turn.store.settings.put(_LAST_SEEN, turn.now.isoformat())
        if gap < -NOTED_EVERY:
            await _set_back(turn, -gap)
        elif gap > LEAP:
            await _leapt(turn, gap, was_running=self._noted_at is not None)
        self._noted_at = turn.now


async def _set_back(turn: Turn, by: timedelta) -> None:
    """Each wait keeps its length. If it undoes a jump forward, some come early, and none late."""
    log.warning("The clock has been set back by %s", by)
    await trusted_time.note_jump(turn, -by)
    for timer in turn.procedures.all(Timer):
        waits = {} if timer.follows_calendar else await turn.store.deadlines.of_kind(timer.kind)
        for subject, due_at in waits.items():
            await turn.store.deadlines.set(timer.kind, subject, due_at - by)
    for each in turn.procedures.all(ClockSetBack):
        await _follow_alone(turn, each, by)
    await sweep.begin_day(turn)
    if by >= WORTH_TELLING:
        news = _(
            "⚠️ The server's clock has gone back by {duration}. Deadlines have been moved with it.",
            duration=by,
        )
        await tell_admins(turn, news)


async def _follow_alone(turn: Turn, hook: ClockSetBack, by: timedelta) -> None:
    """A fault here would otherwise fail every turn."""
    try:
        async with turn.store.attempt():
            await hook.follow(turn, by)
    except StorageFailure:
        raise
    except Exception as error:
        log.error("%s could not follow the clock: %s", hook.follow.__module__, type(error).__name__)


async def _leapt(turn: Turn, by: timedelta, *, was_running: bool) -> None:
    """After a start it is most likely downtime, which the admins know of."""
    log.warning("The clock is %s ahead of when the service last ran", by)
    await trusted_time.note_jump(turn, by)
    if was_running:
        news = _(
            "⚠️ The server's clock is {duration} ahead of when the bot last ran. If it was not "
            "stopped for that long, correct the clock. Nothing old is deleted before {time}.",
            duration=by,
            time=turn.now + trusted_time.DOUBTED_FOR,
        )
        await tell_admins(turn, news)
