"""Turns Telegram's updates into events."""

import re

from telegram import CallbackQuery, Message, Update, User
from telegram import Chat as TelegramChat
from telegram import Location as TelegramLocation

from bot.telegram.channel import PLATFORM
from domain.events import Chat, ChatMoved, Event, Incoming, Location, Sender, card_of
from domain.messages import FileKind, RemoteFile

ALLOWED_UPDATES = ("message", "edited_message", "channel_post", "callback_query")
ANONYMOUS_ADMIN = 1087968824  # one placeholder that every anonymous admin shares
_ADDRESSEE = re.compile(r"\W{0,8}[/／]\w+@(\w+)")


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
    text = message.text or message.caption or ""
    addressee = _ADDRESSEE.match(text)
    if addressee and addressee[1].lower() != (bot.username or "").lower():
        return None
    if not text and (edited or not message.effective_attachment):
        return None  # a live location moving, or a service message
    user, place = message.from_user, message.location
    is_named = user and user.id != ANONYMOUS_ADMIN and not message.sender_chat
    return Incoming(
        key=key,
        chat=_chat(message.chat, _thread(message)),
        sender=_sender(user) if user and is_named else None,
        text=text,
        addressed=addressee is not None,
        edited=edited,
        location=_location(place),
        files=_files(message),
    )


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
