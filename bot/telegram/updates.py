"""Turns Telegram's updates into events."""

import contextlib
import logging
import re
from typing import Any

from telegram import (
    Bot,
    CallbackQuery,
    Message,
    MessageOrigin,
    MessageOriginChannel,
    MessageOriginChat,
    MessageOriginHiddenUser,
    MessageOriginUser,
    Update,
    User,
)
from telegram import Chat as TelegramChat
from telegram import Location as TelegramLocation

from bot.telegram.channel import PLATFORM
from domain.events import Chat, ChatMoved, Event, Forward, Incoming, Location, Sender, card_of
from domain.messages import FileKind, RemoteFile

log = logging.getLogger(__name__)

ALLOWED_UPDATES = ("message", "edited_message", "channel_post", "callback_query")
ANONYMOUS_ADMIN = 1087968824  # one placeholder that every anonymous admin shares
_OF_A_MESSAGE = ("message_id", "date", "chat", "from", "text", "caption")
_PLAIN_FIELDS = {"message": _OF_A_MESSAGE, "edited_message": (*_OF_A_MESSAGE, "edit_date")}
_ADDRESSEE = re.compile(r"\W{0,8}[/／]\w+@(\w+)")


def parsed(raw: dict[str, Any], bot: Bot) -> Update:
    """Where the SDK cannot parse all of it, its sender and its words still arrive."""
    with contextlib.suppress(Exception):
        return Update.de_json(raw, bot)
    for kind, plain in _PLAIN_FIELDS.items():
        with contextlib.suppress(Exception):
            fields = {key: value for key, value in raw[kind].items() if key in plain}
            if "forward_origin" in raw[kind]:  # it must not become a command
                hidden = {"type": "hidden_user", "date": fields["date"], "sender_user_name": ""}
                fields["forward_origin"] = hidden
            return Update.de_json({"update_id": raw["update_id"], kind: fields}, bot)
    log.error("Telegram: an update could not be read, and was passed over")
    return Update(raw["update_id"])


def to_event(update: Update, bot: User) -> Event | None:
    key = f"{bot.id}:{update.update_id}"
    if update.callback_query:
        return _press(key, update.callback_query)
    message = update.message or update.edited_message or update.channel_post
    if message is None:
        return None
    if message.migrate_to_chat_id:
        return ChatMoved(key=key, chat=_chat(message.chat), new_id=str(message.migrate_to_chat_id))
    if message.migrate_from_chat_id:
        old = Chat(platform=PLATFORM, id=str(message.migrate_from_chat_id), shared=True)
        return ChatMoved(key=key, chat=old, new_id=str(message.chat.id))
    return _said(key, message, bot, edited=update.edited_message is not None)


def _press(key: str, query: CallbackQuery) -> Incoming | None:
    if query.data is None or query.message is None:
        return None
    # An old message is "inaccessible": it has a chat and little else.
    thread = _thread(query.message) if isinstance(query.message, Message) else ""
    chat = _chat(query.message.chat, thread)
    return Incoming(
        key=key, chat=chat, sender=_sender(query.from_user), text=query.data, pressed=True
    )


def _said(key: str, message: Message, bot: User, edited: bool) -> Incoming | None:
    text = _text(message)
    addressee = None if message.forward_origin else _ADDRESSEE.match(text)
    if addressee and addressee[1].lower() != (bot.username or "").lower():
        return None
    is_service = message.pinned_message or message.message_auto_delete_timer_changed
    is_private = message.chat.type == TelegramChat.PRIVATE and not is_service
    if not (text or message.effective_attachment or is_private):
        return None
    mention = re.match(rf"\W{{0,8}}@{re.escape(bot.username or '')}\b[\s:,]*", text, re.IGNORECASE)
    user = message.from_user
    is_named = user and user.id != ANONYMOUS_ADMIN and not message.sender_chat
    return Incoming(
        key=key,
        chat=_chat(message.chat, _thread(message)),
        sender=_sender(user) if user and is_named else None,
        text=text[mention.end() :] if mention else text,
        addressed=bool(addressee or mention),
        edited=edited,
        location=_location(message.location),
        files=_files(message),
        message_id=str(message.message_id),
        sent_at=message.edit_date or message.date,
        reply_to=_replied_to(message, bot),
        forward=_forward(message.forward_origin),
        album=message.media_group_id or "",
    )


def _text(message: Message) -> str:
    """With the addresses that its links hide."""
    text = message.text or message.caption or (message.poll.question if message.poll else "")
    entities = (*message.entities, *message.caption_entities)
    return "\n".join([text, *dict.fromkeys(each.url for each in entities if each.url)])


def _replied_to(message: Message, bot: User) -> str | None:
    earlier = message.reply_to_message
    is_ours = earlier and earlier.from_user and earlier.from_user.id == bot.id
    return str(earlier.message_id) if earlier and is_ours else None


def _forward(origin: MessageOrigin | None) -> Forward | None:
    match origin:
        case MessageOriginChannel(chat=chat):
            link = f"{chat.link}/{origin.message_id}" if chat.link else None
            return Forward(origin=chat.effective_name or "", at=origin.date, link=link)
        case MessageOriginChat(sender_chat=chat):
            return Forward(origin=chat.effective_name or "", at=origin.date)
        case MessageOriginUser(sender_user=user):
            return Forward(origin=user.full_name, at=origin.date)
        case MessageOriginHiddenUser(sender_user_name=name):
            return Forward(origin=name, at=origin.date)
    return Forward(at=origin.date) if origin else None


def _chat(chat: TelegramChat, thread: str = "") -> Chat:
    shared = chat.type != TelegramChat.PRIVATE
    return Chat(platform=PLATFORM, id=str(chat.id), thread=thread if shared else "", shared=shared)


def _thread(message: Message) -> str:
    return str(message.message_thread_id or "") if message.is_topic_message else ""


def _sender(user: User) -> Sender:
    return Sender(
        platform=PLATFORM, id=str(user.id), name=user.full_name, locale=user.language_code
    )


def _files(message: Message) -> tuple[RemoteFile, ...]:
    if contact := message.contact:
        parts = (contact.first_name, contact.last_name, contact.phone_number)
        return (card_of(PLATFORM, " ".join(filter(None, parts))),)
    if venue := message.venue:
        name = ", ".join(filter(None, (venue.title, venue.address)))
        return (card_of(PLATFORM, name, _location(venue.location)),)
    kinds = (
        (message.photo[-1] if message.photo else None, FileKind.PHOTO, "photo.jpg"),  # the largest
        (message.voice, FileKind.VOICE, "voice.ogg"),
        (message.audio, FileKind.AUDIO, "audio.mp3"),
        (message.video, FileKind.VIDEO, "video.mp4"),
        (message.video_note, FileKind.ROUND_VIDEO, "video.mp4"),
        (message.document, FileKind.DOCUMENT, "file"),
    )
    return tuple(
        RemoteFile(
            platform=PLATFORM,
            id=file.file_id,
            name=getattr(file, "file_name", None) or name,
            is_photo=kind is FileKind.PHOTO,
            size=file.file_size or 0,
            kind=kind,
        )
        for file, kind, name in kinds
        if file
    )


def _location(place: TelegramLocation | None) -> Location | None:
    return Location(latitude=place.latitude, longitude=place.longitude) if place else None
