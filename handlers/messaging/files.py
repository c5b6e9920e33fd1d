"""Passing on what people attach: photos, voice notes, contacts and the rest."""

from collections.abc import Iterable, Sequence

from domain.events import Incoming
from domain.messages import FileKind, Kind, Link, Message, RemoteFile, compose
from domain.messaging.attachments import Attached
from domain.people.members import OPS_ROOM, Person
from domain.text import Text, _, dotted, spaced
from handlers.core.context import Call, Turn
from handlers.messaging import sending

_NAMES: dict[FileKind, Text] = {
    FileKind.VOICE: _("🎤 Voice note"),
    FileKind.AUDIO: _("🔊 Recording"),
    FileKind.VIDEO: _("🎬 Video"),
    FileKind.ROUND_VIDEO: _("🎬 Video"),
}
UNREADABLE = _("I cannot read that kind of message. Please write, speak or send a photo.")


def describe(file: RemoteFile) -> Text:
    symbols = {FileKind.CONTACT: "👤", FileKind.VENUE: "📍", FileKind.PHOTO: "📷"}
    return _NAMES.get(file.kind) or spaced(symbols.get(file.shown_as, "📎"), file.name)


async def share(
    turn: Turn,
    ref: str,
    sender: str,
    files: Iterable[RemoteFile],
    *,
    rooms: Sequence[str] = (),
    people: Sequence[Person] = (),
) -> None:
    for file in files:
        number = await turn.store.settings.next_number("attachments")
        attached = Attached(id=number, ref=ref, sender=sender, file=file, at=turn.said_at)
        await turn.store.attachments.add(attached)
        for message in _messages(ref, sender, file):
            await sending.send(turn, message, rooms=rooms, people=people)


def _messages(ref: str, sender: str, file: RemoteFile) -> list[Message]:
    caption = compose(Kind.ATTACHMENT, dotted(ref, sender, _NAMES.get(file.kind)), ref=ref)
    if file.kind in (FileKind.CONTACT, FileKind.VENUE):
        link = [Link(url=file.link)] if file.link else []
        return [caption.but(lines=(*caption.lines, describe(file), *link))]
    if file.kind is FileKind.ROUND_VIDEO:  # it can carry no caption
        return [caption, caption.but(file=file, is_silent=True)]
    return [caption.but(file=file)]


async def relay(call: Call, ref: str, message: Incoming, people: list[Person]) -> None:
    """A note on something that is no item, for those in charge of it and the operations room."""
    others = [each for each in people if each.id != call.person.id]
    is_in_ops = any(each.room == OPS_ROOM for each in await call.store.rooms.of_chat(message.chat))
    rooms = [] if is_in_ops else [OPS_ROOM]
    if text := message.words:
        await call.did("noted", ref, text)
        news = _("{name} has added a note to {ref}.", ref=ref, name=call.person.name)
        await sending.send(
            call, compose(Kind.NOTICE, news, text, ref=ref), people=others, rooms=rooms
        )
    await share(call, ref, call.person.name, message.files, people=others, rooms=rooms)
