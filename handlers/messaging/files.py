"""Passing on what people attach: photos, voice notes, contacts and the rest."""

from collections.abc import Iterable, Sequence

from domain.messages import FileKind, Kind, Link, Message, RemoteFile, compose
from domain.people.members import Person
from domain.text import Text, _, dotted, spaced
from handlers.core.context import Turn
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
    for message in (each for file in files for each in _messages(ref, sender, file)):
        await sending.send(turn, message, rooms=rooms, people=people)


def _messages(ref: str, sender: str, file: RemoteFile) -> list[Message]:
    caption = compose(Kind.ATTACHMENT, dotted(ref, sender, _NAMES.get(file.kind)), ref=ref)
    if file.kind in (FileKind.CONTACT, FileKind.VENUE):
        link = [Link(url=file.link)] if file.link else []
        return [caption.but(lines=(*caption.lines, describe(file), *link))]
    if file.kind is FileKind.ROUND_VIDEO:  # it can carry no caption
        return [caption, caption.but(file=file, is_silent=True)]
    return [caption.but(file=file)]
