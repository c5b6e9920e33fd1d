"""The one way in. Whoever calls `process` confirms to the platform only after it returns."""

import asyncio
import logging
import traceback
from collections.abc import Mapping, Sequence

from bot.channel import Channel
from bot.delivery.pages import word
from domain.events import Event, Incoming
from domain.limits import FILE_BYTES
from domain.messages import Document
from handlers.core import router
from handlers.core.context import Turn, Workspace
from locales.writer import Writer

log = logging.getLogger(__name__)

DOWNLOAD_SECONDS = 10  # the platform's other input waits meanwhile


class Inbox:
    def __init__(self, workspace: Workspace, sources: Mapping[str, Channel]) -> None:
        self.workspace = workspace
        self._sources = sources

    async def process(self, events: Sequence[Event]) -> dict[str, str]:
        """Handles a batch in one transaction. Returns a toast for the events that have one."""
        toasts = {}
        events = [await self._with_document(event) for event in events]
        async with self.workspace.turn() as turn:
            for event in events:
                is_new = await turn.store.inputs.is_new(event, turn.now)
                if is_new and (toast := await _handle_alone(turn, event)):
                    writer = Writer(toast.language, turn.plan.timezone)
                    toasts[event.key] = word(toast.line, writer).text
        for event in events:
            self.workspace.vitals.counts[event.chat.platform, "received"] += 1
        return toasts

    async def _with_document(self, event: Event) -> Event:
        if not isinstance(event, Incoming) or not event.files:
            return event
        file = event.files[0]
        async with self.workspace.turn() as turn:
            if file.size > FILE_BYTES or not await router.wants_document(turn, event):
                return event
        try:
            async with asyncio.timeout(DOWNLOAD_SECONDS):
                content = await self._sources[file.platform].fetch(file)
        except Exception as error:  # the handler tells the sender
            log.warning("Could not download a file: %s", type(error).__name__)
            return event
        return event.but(document=Document(name=file.name, content=content))


async def _handle_alone(turn: Turn, event: Event) -> router.Toast | None:
    try:
        async with turn.store.attempt():
            return await router.handle(turn, event)
    except Exception as error:
        log.error("An input failed (%s); see `opsroom export failures`", type(error).__name__)
        await turn.store.inputs.keep_failed(event, traceback.format_exc(), turn.now)
        await router.apologise(turn, event)
        return None
