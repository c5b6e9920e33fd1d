"""The one way in. Whoever calls `process` confirms to the platform only after it returns."""

import logging
import traceback
from collections.abc import Sequence

from bot.pages import word
from domain.events import Event
from handlers import router
from handlers.turn import Turn, Workspace
from locales.writer import Writer

log = logging.getLogger(__name__)


class Inbox:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace

    async def process(self, events: Sequence[Event]) -> dict[str, str]:
        """Handles a batch in one transaction. Returns a toast for the events that have one."""
        toasts = {}
        async with self.workspace.turn() as turn:
            for event in events:
                is_new = await turn.store.inputs.is_new(event, turn.now)
                if is_new and (toast := await _handle_alone(turn, event)):
                    writer = Writer(toast.language, turn.plan.timezone)
                    toasts[event.key] = word(toast.line, writer).text
        return toasts


async def _handle_alone(turn: Turn, event: Event) -> router.Toast | None:
    try:
        async with turn.store.attempt():
            return await router.handle(turn, event)
    except Exception as error:
        log.error("An input failed (%s); see `opsroom export failures`", type(error).__name__)
        await turn.store.inputs.keep_failed(event, traceback.format_exc(), turn.now)
        await router.apologise(turn, event)
        return None
