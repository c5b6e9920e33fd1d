"""What the stand-ins share: a message as its reader sees it, and a way to wait for one."""

import asyncio
from dataclasses import dataclass, field


@dataclass
class Posted:
    chat: str  # a private chat goes by its user's id on both platforms
    id: str
    text: str  # as displayed: markup applied, escapes undone
    at: float
    thread: str | None = None
    buttons: list[tuple[str, str]] = field(default_factory=list)  # label, payload
    file: tuple[str, bytes] | None = None  # name, content
    file_kind: str | None = None  # as the platform shows it
    edits: int = 0
    is_silent: bool = False


class Observable:
    """Lets a test wait for a condition without sleeping."""

    def __init__(self):
        self._changed = asyncio.Event()

    def changed(self):
        self._changed.set()
        self._changed = asyncio.Event()

    async def until(self, condition, seconds=20):
        async with asyncio.timeout(seconds):
            while not condition():
                await self._changed.wait()
