"""Polls one source. Each has a poller of its own, so that a slow one holds up no other."""

import asyncio
import logging
import traceback
from dataclasses import dataclass, field
from datetime import timedelta

import aiohttp

from domain.feed_alerts.alerts import Alert, SourceState
from domain.text import Refusal, Text, excerpt, labelled, spaced
from feeds import fetching, jma, reading
from feeds.fetching import Fetched, Unavailable
from feeds.reading import Pointer
from handlers.core.context import Turn, Workspace
from handlers.feed_alerts import intake, sources

log = logging.getLogger(__name__)

LONGEST_BACKOFF, LONGEST_RETRY_AFTER = timedelta(minutes=10), timedelta(hours=1)
LINKS_AT_ONCE, MOST_LINKS_A_POLL, ALERTS_A_TRANSACTION = 8, 48, 50


@dataclass
class Harvest:
    alerts: list[Alert]
    problems: list[Text]
    links_read: list[str] = field(default_factory=list)
    is_complete: bool = True
    entries: int = 0
    of_other_kinds: int = 0


class Poller:
    def __init__(self, workspace: Workspace, session: aiohttp.ClientSession, key: str) -> None:
        self._workspace = workspace
        self._session = session
        self._key = key
        self._source = workspace.plan.feeds[key]
        self._interval = timedelta(seconds=self._source.every_seconds)

    async def run(self) -> None:
        while True:
            try:
                pause = await self.poll()
            except Exception:
                log.exception("Polling %s failed, and will be tried again", self._key)
                pause = self._interval
            await asyncio.sleep(pause.total_seconds())

    async def poll(self) -> timedelta:
        """Returns how long to wait before the next."""
        async with self._workspace.turn() as turn:
            state = await sources.state_of(turn, self._key)
        given = {"If-None-Match": state.etag, "If-Modified-Since": state.last_modified}
        headers = {name: value for name, value in given.items() if value}
        try:
            fetched = await fetching.fetch(self._session, self._source, state.url, headers)
            harvest = await self._harvest(fetched, state) if fetched else None
        except Refusal as refusal:
            return await self._back_off(refusal)
        if fetched and harvest:
            await self._take(harvest, is_backlog=not state.has_been_read)
            # With links left to read, the next poll must not be told that nothing has changed.
            state = state.but(
                etag=fetched.etag if harvest.is_complete else None,
                last_modified=fetched.last_modified if harvest.is_complete else None,
                links_read=tuple(harvest.links_read),
                entries=harvest.entries,
                of_other_kinds=harvest.of_other_kinds,
            )
        async with self._workspace.turn() as turn:
            await sources.was_read(turn, self._key, state, harvest.problems if harvest else None)
        return self._interval

    async def _back_off(self, refusal: Refusal) -> timedelta:
        async with self._workspace.turn() as turn:
            failures = await sources.failed(turn, self._key, spaced(*refusal.reasons))
        asked = timedelta(seconds=refusal.retry_after if isinstance(refusal, Unavailable) else 0)
        doubled: timedelta = self._interval * 2 ** min(failures - 1, 10)
        return max(min(doubled, LONGEST_BACKOFF), min(asked, LONGEST_RETRY_AFTER), self._interval)

    async def _harvest(self, fetched: Fetched, state: SourceState) -> Harvest:
        found = await asyncio.to_thread(reading.read, fetched.content)
        harvest = Harvest(found.alerts, found.problems)
        harvest.entries = len(found.alerts) + len(found.pointers)
        harvest.of_other_kinds = sum(jma.is_unwanted(each.link) for each in found.pointers)
        unread = []
        for pointer in (each for each in found.pointers if not jma.is_unwanted(each.link)):
            if pointer.version in state.links_read or not state.has_been_read:
                harvest.links_read.append(pointer.version)
            else:
                unread.append(pointer)
        unread.sort(key=lambda each: -each.updated.timestamp() if each.updated else 0)
        harvest.is_complete = len(unread) <= MOST_LINKS_A_POLL
        turns = asyncio.Semaphore(LINKS_AT_ONCE)
        await asyncio.gather(*(self._follow(e, harvest, turns) for e in unread[:MOST_LINKS_A_POLL]))
        return harvest

    async def _follow(self, pointer: Pointer, harvest: Harvest, turns: asyncio.Semaphore) -> None:
        try:
            async with turns:
                fetched = await fetching.fetch(self._session, self._source, pointer.link, {})
            found = await asyncio.to_thread(reading.read, fetched.content if fetched else b"")
            harvest.alerts += found.alerts  # an index behind a link is not followed further
            harvest.problems += found.problems
        except Refusal as refusal:
            if pointer.summary:
                harvest.alerts.append(pointer.summary)
            else:
                name = excerpt(pointer.title or pointer.id)
                harvest.problems.append(labelled(name, spaced(*refusal.reasons)))
                if isinstance(refusal, Unavailable):
                    harvest.is_complete = False
                    return
        harvest.links_read.append(pointer.version)

    async def _take(self, harvest: Harvest, *, is_backlog: bool) -> None:
        """In short transactions, so that a long feed does not keep an alarm waiting."""
        alerts = intake.in_order(harvest.alerts)
        for start in range(0, len(alerts), ALERTS_A_TRANSACTION):
            async with self._workspace.turn() as turn:
                for alert in alerts[start : start + ALERTS_A_TRANSACTION]:
                    harvest.problems += await self._take_alone(turn, alert, is_backlog)

    async def _take_alone(self, turn: Turn, alert: Alert, is_backlog: bool) -> list[Text]:
        try:
            async with turn.store.attempt():
                await intake.take(turn, self._key, alert, is_backlog=is_backlog)
        except Exception as error:
            await turn.store.inputs.keep_failed(alert, traceback.format_exc(), turn.now)
            return [labelled(excerpt(alert.id), type(error).__name__)]
        return []
