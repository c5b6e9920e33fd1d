"""The browser as a platform. Sending is writing to a transcript, which open pages then read."""

from datetime import datetime, timedelta
from functools import partial
from uuid import uuid4

from bot.browser.media import media_type
from bot.channel import Rejected
from bot.delivery.pages import Layout, Page
from bot.shared_turns import SharedTurns
from domain.events import BROWSER, Chat
from domain.messages import RINGING, Document, FileKind, RemoteFile
from domain.messaging.transcripts import Attachment, Content, Said, StoredFile
from domain.messaging.worded import Row
from domain.people.members import Person
from handlers.core.context import Turn, Workspace

SECRETS_KEPT_FOR = timedelta(minutes=15)
_REVISIONS = "transcripts"
_HIDDEN = Content(rows=(Row("🔒 ••••••••"),))


class BrowserChannel:
    name = BROWSER
    layout = Layout(command_prefix="/", page_size=1_000_000)
    pace = None
    most_in_flight = 200

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._turns = workspace, SharedTurns(workspace)
        # Codes and keys never reach the disk. After a restart the message shows dots.
        self._secrets: dict[str, tuple[datetime, Content, StoredFile | None]] = {}

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        return await self._turns.run(partial(self._write, chat, page, file))

    async def _write(self, chat: Chat, page: Page, file: Document | None, turn: Turn) -> str:
        said_id = uuid4().hex
        stored = _stored(said_id, chat, file, turn.now) if file else None
        content = _content(page).but(file=attachment(stored) if stored else None)
        if page.is_secret:
            self._secrets[said_id] = (turn.now + SECRETS_KEPT_FOR, content, stored)
            content, stored = _HIDDEN, None
        if stored:
            await turn.store.transcripts.save_file(stored)
        await append(turn, said_id, chat, content)
        return said_id

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        await self._turns.run(partial(_rewrite, remote_id, page))

    async def fetch(self, file: RemoteFile) -> bytes:
        async with self._workspace.turn() as turn:
            stored = await turn.store.transcripts.file(file.id)
        if stored is None:
            raise Rejected("the file is gone")
        return stored.content

    def revealed(self, said: Said) -> Said:
        self._forget_old_secrets()
        return said.but(content=self._secrets[said.id][1]) if said.id in self._secrets else said

    async def file(self, turn: Turn, file_id: str) -> StoredFile | None:
        self._forget_old_secrets()
        if file_id in self._secrets:
            return self._secrets[file_id][2]
        return await turn.store.transcripts.file(file_id)

    def _forget_old_secrets(self) -> None:
        now = self._workspace.clock()
        self._secrets = {key: each for key, each in self._secrets.items() if each[0] > now}


async def _rewrite(said_id: str, page: Page, turn: Turn) -> None:
    if said := await turn.store.transcripts.get(said_id):
        content = _content(page).but(file=said.content.file, rings=said.content.rings)
        revision = await turn.store.settings.next_number(_REVISIONS)
        await turn.store.transcripts.save(said.but(content=content, revision=revision))


async def append(
    turn: Turn,
    said_id: str,
    chat: Chat,
    content: Content,
    author: Person | None = None,
    at: datetime | None = None,
) -> None:
    number = await turn.store.settings.next_number(_REVISIONS)
    said = Said(
        id=said_id,
        chat=chat.id,
        position=number,
        revision=number,
        at=at or turn.now,
        author_id=author.id if author else None,
        author=author.name if author else "",
        content=content,
    )
    await turn.store.transcripts.save(said)


async def last_revision(turn: Turn) -> int:
    return await turn.store.settings.last_number(_REVISIONS)


def attachment(file: StoredFile) -> Attachment:
    kind = FileKind.of(file.name, media_type(file.content) or "application/octet-stream")
    return Attachment(id=file.id, name=file.name, is_photo=kind is FileKind.PHOTO, kind=kind)


def _stored(file_id: str, chat: Chat, file: Document, now: datetime) -> StoredFile:
    return StoredFile(id=file_id, chat=chat.id, name=file.name, content=file.content, at=now)


def _content(page: Page) -> Content:
    return Content(
        rows=page.rows, keys=page.keys, rings=page.kind in RINGING and not page.is_silent
    )
