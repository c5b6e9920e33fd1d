"""Keeps one platform's listener connected. A platform that has worked never stops the service."""

import contextlib
import logging

from bot.service.lifetime import Listener
from domain.text import Language, Refusal, spaced
from handlers.core.context import Workspace
from handlers.status import outages
from locales.writer import Writer
from storage.sql import StorageFailure

log = logging.getLogger(__name__)


class Watched:
    """A listener whose refusal is told to the admins, once, and then tried again."""

    def __init__(self, platform: str, listener: Listener, workspace: Workspace) -> None:
        self._platform, self._listener, self._workspace = platform, listener, workspace
        self._is_told = False

    async def connect(self) -> None:
        try:
            await self._listener.connect()
        except Refusal as refusal:
            if not self._is_told:
                async with self._workspace.turn() as turn:
                    await outages.cannot_start(turn, self._platform, refusal)
                log.error("%s", Writer(Language.ENGLISH).text(spaced(*refusal.reasons)))
            self._is_told = True
            raise ConnectionError from None
        # Not raised, which would connect it for a second time.
        with contextlib.suppress(StorageFailure):
            async with self._workspace.turn() as turn:
                await outages.has_connected(turn, self._platform)

    async def listen(self) -> None:
        await self._listener.listen()

    async def aclose(self) -> None:
        await self._listener.aclose()
