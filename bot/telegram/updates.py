"""Turns Telegram's updates into events. It reads only the fields that it uses."""

import contextlib
import logging
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from telegram import User
from telegram.constants import MessageAttachmentType

from bot.telegram.channel import PLATFORM
from domain.events import Chat, ChatMoved, Event, Forward, Incoming, Location, Sender, card_of
from domain.messages import FileKind, RemoteFile

log = logging.getLogger(__name__)

Json = Mapping[str, Any]

ALLOWED_UPDATES = ("message", "edited_message", "channel_post", "callback_query")
ANONYMOUS_ADMIN = 1087968824  # one placeholder that every anonymous admin shares
_PLAIN_FIELDS = (
    "message_id",
    "date",
    "edit_date",
    "chat",
    "from",
    "sender_chat",
    "text",
    "caption",
)
_ATTACHMENTS = frozenset(each.value for each in MessageAttachmentType)
_NOT_SAID = frozenset({"pinned_message", "message_auto_delete_timer_changed"})
_FILES = (
    ("photo", FileKind.PHOTO, "photo.jpg"),
    ("voice", FileKind.VOICE, "voice.ogg"),
    ("audio", FileKind.AUDIO, "audio.mp3"),
    ("video", FileKind.VIDEO, "video.mp4"),
    ("video_note", FileKind.ROUND_VIDEO, "video.mp4"),
    ("document", FileKind.DOCUMENT, "file"),
)
_ADDRESSEE = re.compile(r"\W{0,8}[/／]\w+@(\w+)")


def to_event(update: Json, bot: User) -> Event | None:
    """Where part of a message is in a form that we do not know, its sender and words arrive."""
    with contextlib.suppress(Exception):
        return _event(update, bot)
    for kind in ("message", "edited_message"):
        with contextlib.suppress(Exception):
            plain = {key: value for key, value in update[kind].items() if key in _PLAIN_FIELDS}
            if "forward_origin" in update[kind]:  # it must not become a command
                plain["forward_origin"] = {"date": plain["date"]}
            return _event({"update_id": update["update_id"], kind: plain}, bot)
    log.error("Telegram: an update could not be read, and was passed over")
    return None


def press_id(update: Json) -> str | None:
    """By which a press is answered."""
    press = update.get("callback_query")
    return press.get("id") if isinstance(press, dict) else None


def _event(update: Json, bot: User) -> Event | None:
    key = f"{bot.id}:{update['update_id']}"
    if press := update.get("callback_query"):
        return _press(key, press)
    message = update.get("message") or update.get("edited_message") or update.get("channel_post")
    if message is None:
        return None
    if new_id := message.get("migrate_to_chat_id"):
        return ChatMoved(key=key, chat=_chat(message), new_id=str(new_id))
    if old_id := message.get("migrate_from_chat_id"):
        old = Chat(platform=PLATFORM, id=str(old_id), shared=True)
        return ChatMoved(key=key, chat=old, new_id=str(message["chat"]["id"]))
    return _said(key, message, bot, edited="edited_message" in update)


def _press(key: str, press: Json) -> Incoming | None:
    if "data" not in press or "message" not in press:
        return None
    # An old message is "inaccessible": it has a chat and little else.
    chat, sender = _chat(press["message"]), _sender(press["from"])
    return Incoming(key=key, chat=chat, sender=sender, text=press["data"], pressed=True)


def _said(key: str, message: Json, bot: User, edited: bool) -> Incoming | None:
    text, chat, origin = _text(message), _chat(message), message.get("forward_origin")
    addressee = None if origin else _ADDRESSEE.match(text)
    if addressee and addressee[1].lower() != (bot.username or "").lower():
        return None
    is_private = not chat.shared and _NOT_SAID.isdisjoint(message)
    if not (text or is_private or _ATTACHMENTS & message.keys()):
        return None
    mention = re.match(rf"\W{{0,8}}@{re.escape(bot.username or '')}\b[\s:,]*", text, re.IGNORECASE)
    user = message.get("from")
    is_named = user and user["id"] != ANONYMOUS_ADMIN and "sender_chat" not in message
    return Incoming(
        key=key,
        chat=chat,
        sender=_sender(user) if user and is_named else None,
        text=text[mention.end() :] if mention else text,
        addressed=bool(addressee or mention),
        edited=edited,
        location=_location(message.get("location")),
        files=_files(message),
        message_id=str(message["message_id"]),
        sent_at=_moment(message.get("edit_date") or message["date"]),
        reply_to=_replied_to(message, bot),
        forward=_forward(origin) if origin else None,
        album=message.get("media_group_id", ""),
    )


def _text(message: Json) -> str:
    """With the addresses that its links hide."""
    text = message.get("text") or message.get("caption") or message.get("poll", {}).get("question")
    entities = (*message.get("entities", ()), *message.get("caption_entities", ()))
    links = dict.fromkeys(each["url"] for each in entities if each.get("url"))
    return "\n".join([text or "", *links])


def _replied_to(message: Json, bot: User) -> str | None:
    earlier = message.get("reply_to_message", {})
    return str(earlier["message_id"]) if earlier.get("from", {}).get("id") == bot.id else None


def _forward(origin: Json) -> Forward:
    source = origin.get("chat") or origin.get("sender_chat") or origin.get("sender_user") or {}
    name = source.get("title") or _full_name(source) or origin.get("sender_user_name", "")
    is_public = origin.get("type") == "channel" and source.get("username")
    link = f"https://t.me/{source['username']}/{origin['message_id']}" if is_public else None
    return Forward(origin=name, at=_moment(origin["date"]), link=link)


def _chat(message: Json) -> Chat:
    chat = message["chat"]
    shared = chat["type"] != "private"
    is_in_topic = shared and message.get("is_topic_message")
    thread = str(message.get("message_thread_id", "")) if is_in_topic else ""
    return Chat(platform=PLATFORM, id=str(chat["id"]), thread=thread, shared=shared)


def _sender(user: Json) -> Sender:
    locale = user.get("language_code")
    return Sender(platform=PLATFORM, id=str(user["id"]), name=_full_name(user), locale=locale)


def _full_name(person: Json) -> str:
    return " ".join(filter(None, (person.get("first_name"), person.get("last_name"))))


def _files(message: Json) -> tuple[RemoteFile, ...]:
    if contact := message.get("contact"):
        return (card_of(PLATFORM, f"{_full_name(contact)} {contact['phone_number']}".strip()),)
    if venue := message.get("venue"):
        name = ", ".join(filter(None, (venue["title"], venue.get("address"))))
        return (card_of(PLATFORM, name, _location(venue["location"])),)
    return tuple(_file(message[key], kind, name) for key, kind, name in _FILES if message.get(key))


def _file(given: Any, kind: FileKind, usual_name: str) -> RemoteFile:
    file = given[-1] if kind is FileKind.PHOTO else given  # the largest of its sizes
    return RemoteFile(
        platform=PLATFORM,
        id=file["file_id"],
        name=file.get("file_name") or usual_name,
        is_photo=kind is FileKind.PHOTO,
        size=file.get("file_size") or 0,
        kind=kind,
    )


def _location(place: Json | None) -> Location | None:
    return Location(latitude=place["latitude"], longitude=place["longitude"]) if place else None


def _moment(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
