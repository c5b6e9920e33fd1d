"""What the browser chat sends. The page repeats a message until it is answered, under one id."""

from datetime import datetime, timedelta
from typing import Annotated
from uuid import uuid4

from aiohttp import web
from pydantic import Field, StringConstraints

from board import bodies, chats, presence, visitors
from board.limits import RateLimit
from board.site import site_of
from bot.browser import channel
from domain.events import BROWSER, Incoming, Location, StorableText
from domain.limits import FILE_BYTES, MESSAGE_CHARACTERS
from domain.messages import RemoteFile
from domain.messaging.transcripts import Content, StoredFile
from domain.messaging.worded import Row
from domain.people.members import Person
from domain.text import Refusal, _, excerpt
from domain.value import Value
from handlers.core.context import Turn

UPLOADS = web.AppKey("uploads", RateLimit)

_A_YEAR_MS = 365 * 86_400_000

routes = web.RouteTableDef()


class Outgoing(Value):
    id: Annotated[str, StringConstraints(pattern=r"^[\w-]+$", min_length=8, max_length=64)]
    chat: StorableText = ""
    text: StorableText = ""
    label: Annotated[StorableText, Field(max_length=200)] | None = None  # of a pressed button
    location: Location | None = None
    file: StorableText | None = None
    is_elsewhere: bool = False  # pressed on a notification, which then shows the answer
    reply_to: StorableText | None = None
    # In the phone's queue. A length of time, since the phone's clock may be wrong.
    waited_ms: int = 0

    def sent_at(self, now: datetime) -> datetime:
        return now - timedelta(milliseconds=min(max(self.waited_ms, 0), _A_YEAR_MS))


@routes.post("/chat/send")
async def send(request: web.Request) -> web.Response:
    site, message = site_of(request), await bodies.read(request, Outgoing)
    if len(message.text) > MESSAGE_CHARACTERS:
        raise Refusal(_("A message may have up to {most} characters.", most=MESSAGE_CHARACTERS))
    async with site.workspace.turn() as turn:
        _visitor, person = await visitors.signed_in(request, turn)
        chat = await chats.named(turn, person, message.chat)
        file = await turn.store.transcripts.file(message.file) if message.file else None
        if message.file and (file is None or file.chat != chat.id):
            raise web.HTTPNotFound
        event = Incoming(
            key=f"{person.id}:{message.id}",
            chat=chat,
            sender=await chats.sender_for(turn, person),
            text=message.text,
            pressed=message.label is not None,
            location=message.location,
            files=(_remote(file),) if file else (),
            message_id=message.id,
            sent_at=message.sent_at(turn.now),
            reply_to=message.reply_to,
            is_elsewhere=message.is_elsewhere,
        )
        if not (event.pressed and chat.shared):
            await _echo(turn, person, event, message.label, file)
        revision = await channel.last_revision(turn)
    await presence.note(site, None if message.is_elsewhere else person)
    toasts = await site.inbox.process([event])
    toast = toasts.get(event.key) if event.pressed else None
    # The answers come after that revision, in that chat.
    return web.json_response({"toast": toast, "chat": chat.id, "revision": revision})


async def _echo(
    turn: Turn, person: Person, event: Incoming, label: str | None, file: StoredFile | None
) -> None:
    if await turn.store.transcripts.get(event.key):
        return
    answered = await turn.store.transcripts.get(event.reply_to) if event.reply_to else None
    quoted = answered.content.rows[:1] if answered and answered.chat == event.chat.id else ()
    texts = [
        *(f"↩️ {excerpt(each.text, 60)}" for each in quoted),
        label or event.text,
        f"📍 {event.location}" if event.location else "",
    ]
    content = Content(
        rows=tuple(Row(text=each) for each in texts if each),
        file=channel.attachment(file) if file else None,
    )
    await channel.append(turn, event.key, event.chat, content, person, event.time_by(turn.now))


def _remote(file: StoredFile) -> RemoteFile:
    shown = channel.attachment(file)
    return RemoteFile(
        platform=BROWSER,
        id=file.id,
        name=file.name,
        is_photo=shown.is_photo,
        size=len(file.content),
        kind=shown.kind,
    )


@routes.post("/chat/files")
async def upload(request: web.Request) -> web.Response:
    """The body is read between two transactions, so that a slow line holds nothing up."""
    site = site_of(request)
    async with site.workspace.turn() as turn:
        _visitor, person = await visitors.signed_in(request, turn)
        request.app[UPLOADS].spend(person.ref, turn.now)
        chat = await chats.named(turn, person, request.query.get("chat", ""))
    content = await request.clone(client_max_size=FILE_BYTES + 1).read()
    printable = "".join(filter(str.isprintable, request.query.get("name", "")))
    name = excerpt(printable[-100:], 100) or "file"
    async with site.workspace.turn() as turn:
        file = StoredFile(id=uuid4().hex, chat=chat.id, name=name, content=content, at=turn.now)
        await turn.store.transcripts.save_file(file)
    return web.json_response({"id": file.id})
