"""Wakes the open pages that a commit concerns, and streams to them as server-sent events."""

import asyncio
import contextlib
import json
from collections import Counter
from collections.abc import AsyncIterator, Iterable

from aiohttp import web

from storage.database import Database
from storage.store import Store

BOARD = "board"
HEARTBEAT_SECONDS = 10  # a page that hears nothing for much longer says that it is cut off
MOST_STREAMS_A_PASS = 20
MOST_REDRAWS_A_SECOND = 14  # of all pages together


class Stream:
    def __init__(self, response: web.StreamResponse) -> None:
        self.topics: set[str] = set()
        self.is_open = True
        self.wake = asyncio.Event()
        self._response = response

    async def send(self, event: str, data: object) -> None:
        line = json.dumps(data, ensure_ascii=False)
        async with asyncio.timeout(HEARTBEAT_SECONDS * 3):  # it may have stopped reading
            await self._response.write(f"event: {event}\ndata: {line}\n\n".encode())

    async def wait(self, topics: Iterable[str]) -> bool:
        """Says whether there is news. Otherwise it has sent a heartbeat."""
        self.topics = set(topics)
        try:
            async with asyncio.timeout(HEARTBEAT_SECONDS):
                await self.wake.wait()
        except TimeoutError:
            await self.send("beat", None)
            return False
        self.wake.clear()
        return True


class Hub:
    def __init__(self, database: Database) -> None:
        self._streams: set[Stream] = set()
        self._counts: Counter[int] = Counter()
        self._next_redraw_at = 0.0
        database.after_commit(self._on_commit)

    async def wait_to_redraw(self) -> None:
        """So that however many boards are open, drawing them leaves time for messages."""
        now = asyncio.get_running_loop().time()
        own = max(now, self._next_redraw_at)
        self._next_redraw_at = own + 1 / MOST_REDRAWS_A_SECOND
        await asyncio.sleep(own - now)

    @contextlib.asynccontextmanager
    async def streaming(
        self, request: web.Request, response: web.StreamResponse, pass_id: int
    ) -> AsyncIterator[Stream]:
        if self._counts[pass_id] >= MOST_STREAMS_A_PASS:
            raise web.HTTPTooManyRequests
        response.content_type = "text/event-stream"
        response.headers["X-Accel-Buffering"] = "no"  # or nginx would hold events back
        self._streams.add(stream := Stream(response))
        self._counts[pass_id] += 1
        try:
            with contextlib.suppress(ConnectionError, TimeoutError):
                await response.prepare(request)
                yield stream
        finally:
            self._streams.discard(stream)
            self._counts[pass_id] -= 1

    async def close(self, _app: web.Application) -> None:
        for stream in self._streams:
            stream.is_open = False
            stream.wake.set()

    def _on_commit(self, store: Store) -> None:
        topics = set(store.transcripts.changed_chats)
        if store.journal.has_news or store.outbox.has_news:
            topics.add(BOARD)
        people_changed = store.people.has_changed or store.staging.has_stored
        access_changed = people_changed or store.rooms.has_changed or store.passes.has_ended
        for stream in self._streams if topics or access_changed else ():
            # One that has yet to name its topics is in its first read, and may have missed this.
            if access_changed or not stream.topics or not topics.isdisjoint(stream.topics):
                stream.wake.set()
