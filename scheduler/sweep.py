"""Fires the deadlines that are due. They are rows, so downtime delays them and loses none."""

import logging
import traceback
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta
from functools import partial

from domain.plan.schema import Plan
from domain.schedule import Deadline
from domain.status.breaches import Breach, Promise
from handlers.core import trusted_time
from handlers.core.context import RosterWatch, Turn, Workspace
from handlers.core.hooks import Daily, EveryDay, Timer
from handlers.meetings import forums
from handlers.people.erasure import OLD_MESSAGES, REMEMBERED_FOR
from handlers.status import watchdog
from scheduler import daily
from storage.sql import StorageFailure

log = logging.getLogger(__name__)

Job = Callable[[Turn], Awaitable[None]]

BATCH = 200
LONGEST_DAY = timedelta(hours=26)
DAILY_JOB = "daily-job"
RETRY_AFTER = timedelta(minutes=1)
LAID_OUT_AHEAD = timedelta(days=3)


class Sweep:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._plan: Plan | None = None  # by which the day has been laid out
        self._next_day = workspace.clock()
        self._watched_at = workspace.clock()  # what was queued before a start needs time to leave

    async def __call__(self) -> datetime:
        """Returns when it next has work."""
        if not self._next_day - LONGEST_DAY < self._workspace.clock() < self._next_day:
            self._plan = None
        while True:
            async with self._workspace.turn() as turn:
                is_laid_out = turn.plan is self._plan
                waiting = await (_fire_batch(turn) if is_laid_out else begin_day(turn))
            if not is_laid_out:
                self._plan = turn.plan
                self._next_day = daily.next_midnight(turn.plan.timezone, turn.now)
            elif waiting is None or waiting.due_at > turn.now:
                await self._keep_watch()
                return min(waiting.due_at, self._next_day) if waiting else self._next_day

    async def _keep_watch(self) -> None:
        workspace = self._workspace
        if abs(workspace.clock() - self._watched_at) >= watchdog.LOOKS_EVERY:
            self._watched_at = workspace.clock()
            try:
                async with workspace.turn() as turn:
                    workspace.vitals.breaches = await watchdog.keep_watch(turn)
            except StorageFailure:
                raise
            except Exception as error:
                log.error("The watchdog could not look: %s", type(error).__name__)
                workspace.vitals.breaches = [Breach(Promise.DEADLINES_WORK, ("watchdog",))]


async def begin_day(turn: Turn) -> None:
    """Each job is a deadline, so one that fails is tried again and holds up no other."""
    for name in _daily_jobs(turn):
        await _fire_alone(turn, Deadline(kind=DAILY_JOB, subject=name, due_at=turn.now))


def _daily_jobs(turn: Turn) -> dict[str, Job]:
    jobs: dict[str, Job] = {"meetings": _lay_out_meetings}
    for work in turn.procedures.all(Daily):
        jobs[work.kind] = partial(_lay_out, work=work)
    prepares = [each.prepare for each in turn.procedures.all(EveryDay)]
    for number, job in enumerate([*prepares, *(e.check for e in turn.procedures.all(RosterWatch))]):
        jobs[f"{job.__module__} {number}"] = job
    return jobs | {"forgetting": _forget}


async def _lay_out_meetings(turn: Turn) -> None:
    routines, zone = forums.routines(turn.plan), turn.plan.timezone
    await forums.lay_out(
        turn, daily.occurrences(routines, zone, turn.now, turn.now + LAID_OUT_AHEAD)
    )


async def _forget(turn: Turn) -> None:
    cutoff = await trusted_time.now(turn) - REMEMBERED_FOR
    await turn.store.inputs.forget_seen_before(cutoff)
    await turn.store.invitations.forget_knocks_before(cutoff)
    await turn.store.passes.forget_receipts_before(cutoff)
    await turn.store.deadlines.set(OLD_MESSAGES, "0", turn.now)


async def _lay_out(turn: Turn, work: Daily) -> None:
    """Only what has yet to begin, so that a restart never fires one twice."""
    deadlines = turn.store.deadlines
    wanted = {}
    for routine in work.routines(turn.plan):
        after = turn.now + routine.lead
        for each in daily.occurrences([routine], turn.plan.timezone, after, after + LAID_OUT_AHEAD):
            wanted[f"{each.key} {each.at.isoformat()}"] = each.at - routine.lead
    stored = await deadlines.of_kind(work.kind)
    for subject in stored.keys() - wanted.keys():
        if stored[subject] > turn.now:  # the plan has changed
            await deadlines.clear(work.kind, subject)
    for subject, due_at in wanted.items() - stored.items():
        await deadlines.set(work.kind, subject, due_at)


async def _fire(turn: Turn, deadline: Deadline) -> None:
    """One whose procedure has been switched off is dropped."""
    if timer := turn.procedures.by_key(Timer).get(deadline.kind):
        await timer.fire(turn, deadline.subject)
    elif deadline.kind == DAILY_JOB and (job := _daily_jobs(turn).get(deadline.subject)):
        await job(turn)
    elif work := turn.procedures.by_key(Daily).get(deadline.kind):
        key, at = deadline.subject.split()
        waiting = await turn.store.deadlines.of_kind(work.kind)
        # After downtime, only the last of those that were missed.
        is_overtaken = any(
            each.split()[0] == key and due <= turn.now for each, due in waiting.items()
        )
        if not is_overtaken and key in (routine.key for routine in work.routines(turn.plan)):
            await work.fire(turn, key, datetime.fromisoformat(at))


async def _fire_batch(turn: Turn) -> Deadline | None:
    """Returns the first deadline that is left."""
    for _count in range(BATCH):
        deadline = await turn.store.deadlines.first()
        if deadline is None or deadline.due_at > turn.now:
            return deadline
        await _fire_alone(turn, deadline)
    return await turn.store.deadlines.first()


async def _fire_alone(turn: Turn, deadline: Deadline) -> None:
    try:
        async with turn.store.attempt():
            await turn.store.deadlines.clear(deadline.kind, deadline.subject)
            await _fire(turn, deadline)
    except StorageFailure:
        raise
    except Exception:
        log.error("The %s deadline of %s failed; trying again", deadline.kind, deadline.subject)
        if not deadline.failures:
            await turn.store.inputs.keep_failed(deadline, traceback.format_exc(), turn.now)
        await turn.store.deadlines.set(
            deadline.kind, deadline.subject, turn.now + RETRY_AFTER, deadline.failures + 1
        )
