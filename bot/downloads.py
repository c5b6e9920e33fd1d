"""Fetches the files that a handler will read, without holding up anybody else's input."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping, Sequence

from bot.channel import Channel
from domain.events import Event, Incoming
from domain.limits import FILE_BYTES
from domain.messages import Document
from handlers.core import router
from handlers.core.context import Workspace

log = logging.getLogger(__name__)

DOWNLOAD_SECONDS = 60
WAITED_FOR_SECONDS = 0.2  # a quick one keeps its place among its sender's messages


class Downloads:
    def __init__(
        self,
        workspace: Workspace,
        sources: Mapping[str, Channel],
        handle: Callable[[Incoming], Awaitable[object]],
    ) -> None:
        self._workspace, self._sources, self._handle = workspace, sources, handle
        self._under_way: set[asyncio.Task[None]] = set()

    async def ready(self, events: Sequence[Event]) -> list[Event]:
        """Those that can be handled now. The others are stored, and handled when their file is."""
        fetching = {
            each.key: asyncio.create_task(self._with_document(each))
            for each in events
            if isinstance(each, Incoming) and await self._is_wanted(each)
        }
        if not fetching:
            return list(events)
        await asyncio.wait(fetching.values(), timeout=WAITED_FOR_SECONDS)
        ready: list[Event] = []
        for event in events:
            task = fetching.get(event.key)
            if task and not task.done() and isinstance(event, Incoming):
                async with self._workspace.turn() as turn:
                    await turn.store.inputs.await_download(event)
                self._follow(task)
            else:
                ready.append(task.result() if task else event)
        return ready

    async def run(self) -> None:
        """Takes up those that a restart cut off, and ends them all when the service stops."""
        try:
            await self.resume()
            await asyncio.Event().wait()
        finally:
            for task in self._under_way:
                task.cancel()

    async def resume(self) -> None:
        async with self._workspace.turn() as turn:
            waiting = await turn.store.inputs.awaiting_download()
        for event in waiting:
            self._follow(self._with_document(event))

    async def finish(self) -> None:
        await asyncio.gather(*self._under_way)

    def _follow(self, fetching: Awaitable[Incoming]) -> None:
        async def handle() -> None:
            event = await fetching
            await self._handle(event)  # which skips it if it has been seen
            async with self._workspace.turn() as turn:
                await turn.store.inputs.downloaded(event)

        self._under_way.add(task := asyncio.create_task(handle()))
        task.add_done_callback(self._under_way.discard)

    async def _is_wanted(self, event: Incoming) -> bool:
        if not event.files or event.files[0].size > FILE_BYTES:
            return False
        async with self._workspace.turn() as turn:
            return await router.wants_document(turn, event)

    async def _with_document(self, event: Incoming) -> Incoming:
        file = event.files[0]
        try:
            async with asyncio.timeout(DOWNLOAD_SECONDS):
                content = await self._sources[file.platform].fetch(file)
        except Exception as error:  # the handler tells the sender
            log.warning("Could not download a file: %s", type(error).__name__)
            return event
        return event.but(document=Document(name=file.name, content=content))
