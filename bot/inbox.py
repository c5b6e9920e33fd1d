"""The one way in. Whoever calls `process` confirms to the platform only after it returns."""

import logging
import traceback
from collections.abc import Mapping, Sequence

from bot.channel import Channel
from bot.delivery.pages import word
from bot.downloads import Downloads
from bot.errands import Errands
from domain.events import Event
from handlers.core import router
from handlers.core.context import Turn, Workspace
from handlers.core.errands import SetAside
from locales.writer import Writer

log = logging.getLogger(__name__)

LONGEST_TOAST = 700


class Inbox:
    def __init__(self, workspace: Workspace, sources: Mapping[str, Channel]) -> None:
        self.workspace = workspace
        self.sources = sources
        self.downloads = Downloads(workspace, sources, lambda event: self._handle([event]))
        self.errands = Errands(workspace, _handle_alone)

    async def process(self, events: Sequence[Event]) -> dict[str, str]:
        """Handles a batch in one transaction. Returns a toast for the events that have one."""
        toasts = await self._handle(await self.downloads.ready(events))
        if not self.errands.is_running:  # a program that drives the inbox itself expects answers
            await self.errands.finish()
        return toasts

    async def _handle(self, events: Sequence[Event]) -> dict[str, str]:
        toasts = {}
        async with self.workspace.turn() as turn:
            turn.outcomes = ()
            for event in await turn.store.inputs.new_among(events, turn.now):
                if toast := await _handle_or_set_aside(turn, event):
                    writer = self._writer(event, toast)
                    lines = (word(each, writer).text for each in (toast.line, *toast.rest))
                    toasts[event.key] = "\n".join(lines)[:LONGEST_TOAST]
        for event in events:
            self.workspace.vitals.counts[event.chat.platform, "received"] += 1
        return toasts

    def _writer(self, event: Event, toast: router.Toast) -> Writer:
        source = self.sources.get(event.chat.platform)
        prefix = source.layout.command_prefix if source else "/"
        return Writer(toast.language, self.workspace.plan.timezone, prefix)


async def _handle_or_set_aside(turn: Turn, event: Event) -> router.Toast | None:
    try:
        return await _handle_alone(turn, event)
    except SetAside as errand:
        return await router.set_aside(turn, errand)


async def _handle_alone(turn: Turn, event: Event) -> router.Toast | None:
    try:
        async with turn.store.attempt():
            return await router.handle(turn, event)
    except SetAside:
        raise
    except Exception as error:
        log.error("An input failed (%s); see `opsroom export failures`", type(error).__name__)
        await turn.store.inputs.keep_failed(event, traceback.format_exc(), turn.now)
        await router.apologise(turn, event)
        return None
