"""Sending to Telegram. No parse mode is ever used, so users' text cannot become markup."""

import contextlib
import logging
import os
from collections.abc import Awaitable, Callable, Iterator
from datetime import timedelta
from functools import partial
from typing import Any

from rich.cells import cell_len
from telegram import Bot, BotCommandScopeChat, MessageEntity
from telegram import Message as TelegramMessage
from telegram.error import (
    BadRequest,
    ChatMigrated,
    Forbidden,
    InvalidToken,
    RetryAfter,
    TelegramError,
)

from bot.channel import LockedOut, Moved, Rejected, Throttled, Unconfirmed, Unreachable
from bot.delivery.pacing import Pace
from bot.delivery.pages import Layout, Page
from bot.delivery.picking import MOST_IN_FLIGHT
from bot.telegram.plain_calls import PlainCalls
from bot.telegram.transport import Unanswered, new_transport
from domain.events import Chat
from domain.messages import Document, FileKind, RemoteFile
from domain.messaging.worded import Key, Style
from domain.rates import Rate

log = logging.getLogger(__name__)

PLATFORM = "telegram"
ROW_WIDTH = 34  # characters of labels that fit across a phone
LARGEST_PHOTO = 10_000_000
_PLAYABLE = {
    FileKind.VOICE: (".ogg", ".oga", ".opus", ".mp3", ".m4a"),
    FileKind.AUDIO: (".mp3", ".m4a"),
    FileKind.VIDEO: (".mp4",),
}
_CHAT_IS_CLOSED = ("chat not found", "not enough rights", "no rights", "write_forbidden", "peer_id")
_TOPIC_IS_CLOSED = ("thread not found", "topic_closed", "topic_deleted")
_NOTHING_TO_EDIT = ("not modified", "to edit not found", "can't be edited", "message_id_invalid")
# Just inside 1 a second to a chat, 20 a minute to a group and 30 a second in all.
PACE = Pace(
    private=Rate(1.05, 3), shared=Rate(3.6, 3), overall=Rate(1 / 30, 3), most_in_a_second=30
)


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


class TelegramChannel:
    name = PLATFORM
    layout = Layout(command_prefix="/", page_size=4096, size_of=utf16_length)

    def __init__(self, token: str, api_url: str, is_paced: bool = True) -> None:
        self.pace = PACE if is_paced else None
        # With no pace, two polls' worth, so that the replies keep up with the polls.
        self.most_in_flight = MOST_IN_FLIGHT if is_paced else 200
        os.environ.setdefault("PTB_TIMEDELTA", "1")  # or every 429 warns of a deprecation
        host = api_url.rstrip("/")
        self._requests = sending, polling = new_transport(), new_transport()
        self.calls = PlainCalls(sending, f"{host}/bot{token}")
        self.polls = PlainCalls(polling, f"{host}/bot{token}")  # never behind sends
        self.bot = Bot(
            token,
            base_url=f"{host}/bot",
            base_file_url=f"{host}/file/bot",
            request=sending,
            get_updates_request=polling,
        )

    async def aclose(self) -> None:
        for request in self._requests:
            await request.shutdown()

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        return await self._send(chat, page, file)

    async def resend(self, chat: Chat, page: Page, file: RemoteFile) -> str:
        """By its id, to which the limit on downloads does not apply."""
        return await self._send(chat, page, file)

    async def _send(self, chat: Chat, page: Page, file: Document | RemoteFile | None) -> str:
        with _send_errors():
            try:
                message_id = await self._post(chat, page, file)
            except BadRequest as error:
                if not chat.thread or not _says(error, _TOPIC_IS_CLOSED):
                    raise
                message_id = await self._post(chat.but(thread=""), page, file)
        if page.menu:
            await self._set_menu(chat, page.menu)
        return str(message_id)

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        with _send_errors():
            try:
                where = {"chat_id": int(chat.id), "message_id": int(remote_id)}
                await self.calls.edit_text(where | _content(page))
            except BadRequest as error:
                if not _says(error, _NOTHING_TO_EDIT):
                    raise

    async def fetch(self, file: RemoteFile) -> bytes:
        with _send_errors():
            remote = await self.bot.get_file(file.id)
            return bytes(await remote.download_as_bytearray())

    async def _post(self, chat: Chat, page: Page, file: Document | RemoteFile | None) -> int:
        where: dict[str, Any] = {"chat_id": int(chat.id)}
        if chat.thread:
            where["message_thread_id"] = int(chat.thread)
        if page.is_silent:
            where["disable_notification"] = True
        if file is None:
            return await self.calls.send_text(where | _content(page))
        if isinstance(file, RemoteFile):
            return await self._post_file(file.shown_as, file.id, page, where)
        upload = where | {"filename": file.name}
        return await self._post_file(_uploaded_as(file), file.content, page, upload)

    async def _post_file(
        self, kind: FileKind, file: str | bytes, page: Page, fields: dict[str, Any]
    ) -> int:
        bot = self.bot
        if kind is FileKind.ROUND_VIDEO:
            return (await bot.send_video_note(video_note=file, **fields)).message_id
        methods: dict[FileKind, Callable[..., Awaitable[TelegramMessage]]] = {
            FileKind.PHOTO: partial(bot.send_photo, photo=file),
            FileKind.VOICE: partial(bot.send_voice, voice=file),
            FileKind.AUDIO: partial(bot.send_audio, audio=file),
            FileKind.VIDEO: partial(bot.send_video, video=file),
        }
        send = methods.get(kind, partial(bot.send_document, document=file))
        return (await send(caption=page.text[:512], **fields)).message_id

    async def _set_menu(self, chat: Chat, menu: tuple[tuple[str, str], ...]) -> None:
        try:
            await self.bot.set_my_commands(menu, scope=BotCommandScopeChat(int(chat.id)))
        except TelegramError as error:
            # The message has gone, and raising would send it again.
            log.warning("Could not set a chat's command menu: %s", error)


@contextlib.contextmanager
def _send_errors() -> Iterator[None]:
    try:
        yield
    except RetryAfter as error:
        wait = error.retry_after
        raise Throttled(wait if isinstance(wait, timedelta) else timedelta(seconds=wait)) from None
    except ChatMigrated as error:
        raise Moved(str(error.new_chat_id)) from None
    except InvalidToken:
        raise LockedOut("Unauthorized") from None  # its own text may hold the token
    except Forbidden as error:
        raise Unreachable(error.message) from None
    except Unanswered:
        raise Unconfirmed from None
    except BadRequest as error:
        failure = Unreachable if _says(error, _CHAT_IS_CLOSED + _TOPIC_IS_CLOSED) else Rejected
        raise failure(error.message) from None


def _uploaded_as(file: Document) -> FileKind:
    """Telegram plays only some formats, and takes the others as documents."""
    if file.is_photo:
        return FileKind.PHOTO if len(file.content) <= LARGEST_PHOTO else FileKind.DOCUMENT
    is_playable = file.name.lower().endswith(_PLAYABLE.get(file.kind, ()))
    return file.kind if is_playable else FileKind.DOCUMENT


def _says(error: TelegramError, phrases: tuple[str, ...]) -> bool:
    return any(phrase in error.message.lower() for phrase in phrases)


def _content(page: Page) -> dict[str, Any]:
    return {
        "text": page.text,
        "entities": _entities(page),
        "reply_markup": {"inline_keyboard": _keyboard(page.keys)} if page.keys else None,
        "link_preview_options": {"is_disabled": True},
    }


def _entities(page: Page) -> list[dict[str, object]]:
    entities: list[dict[str, object]] = []
    offset = 0
    for row in page.rows:
        length = utf16_length(row.text)
        if row.style is Style.STRONG and length:
            entities.append({"type": MessageEntity.BOLD, "offset": offset, "length": length})
        offset += length + 1
    return entities


def _keyboard(keys: tuple[Key, ...]) -> list[list[dict[str, str]]]:
    """Buttons in a row share its width equally, so the longest label decides how many fit."""
    rows: list[list[Key]] = []
    for key in keys:
        row = [*rows[-1], key] if rows else []
        if (
            0 < len(row) <= (6 if all(k.label.isdigit() for k in row) else 3)
            and len(row) * max(cell_len(k.label) for k in row) <= ROW_WIDTH
        ):
            rows[-1] = row
        else:
            rows.append([key])
    return [[{"text": k.label, "callback_data": k.command} for k in row] for row in rows]
