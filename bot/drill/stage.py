"""The drill's platform: it keeps what is delivered, and reports each message as it comes."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bot.channel import Rejected, Unreachable
from bot.delivery.pages import Layout, Page
from domain.clock import Clock
from domain.events import Chat
from domain.messages import Document, RemoteFile

PLATFORM = "drill"


@dataclass(frozen=True)
class Delivered:
    at: datetime
    to: str  # a handle, or a room with "#" before it
    page: Page
    edit: bool = False
    file: Document | None = None

    @property
    def rings(self) -> bool:
        return not self.edit and not self.page.is_silent

    def as_json(self) -> str:
        record = {
            "at": self.at.isoformat(),
            "to": self.to,
            "kind": self.page.kind,
            "ref": self.page.ref,
            "text": self.page.text,
            "buttons": [key.label for key in self.page.keys],
            "edit": self.edit,
            "rings": self.rings,
            "file": self.file.name if self.file else None,
        }
        return json.dumps(record, ensure_ascii=False)


class Stage:
    name = PLATFORM
    pace = None

    def __init__(self, clock: Clock, watch: Callable[[Delivered], None], isolates: bool) -> None:
        self.layout = Layout(command_prefix="/", page_size=1_000_000, isolates=isolates)
        self.shown: list[tuple[Chat, Page]] = []  # as it now reads, oldest first
        self.blocked: set[str] = set()
        self.is_down = False
        self._clock = clock
        self._watch = watch

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        self._require_working(chat)
        self.shown.append((chat, page))
        self._watch(Delivered(self._clock(), chat.id, page, file=file))
        return str(len(self.shown) - 1)

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        self._require_working(chat)
        if int(remote_id) < len(self.shown):  # a restored database knows of earlier messages
            self.shown[int(remote_id)] = (chat, page)
            self._watch(Delivered(self._clock(), chat.id, page, edit=True))

    async def fetch(self, file: RemoteFile) -> bytes:
        try:
            return Path(file.id).read_bytes()  # noqa: ASYNC240  (nothing else runs in a drill)
        except OSError as error:
            raise Rejected(str(error.strerror)) from None

    def _require_working(self, chat: Chat) -> None:
        if self.is_down:
            raise ConnectionError
        if chat.id in self.blocked:
            raise Unreachable("blocked")
