"""The three busy methods, with plain values going and coming back.

The SDK would build an object for every button and every update, which costs more than the
request. It also parses a poll's updates all at once, so that an odd one would block the rest.
"""

import json
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from pydantic_core import to_json
from telegram.error import (
    BadRequest,
    ChatMigrated,
    Conflict,
    Forbidden,
    InvalidToken,
    NetworkError,
    RetryAfter,
    TelegramError,
)

from bot.telegram.transport import READ_SECONDS, Transport

_ERRORS: dict[int, type[TelegramError]] = {
    HTTPStatus.BAD_REQUEST: BadRequest,
    HTTPStatus.UNAUTHORIZED: InvalidToken,
    HTTPStatus.FORBIDDEN: Forbidden,
    HTTPStatus.CONFLICT: Conflict,
}


class PlainCalls:
    def __init__(self, transport: Transport, bot_url: str) -> None:
        self._transport, self._url = transport, bot_url

    async def send_text(self, fields: Mapping[str, object]) -> int:
        """Returns the message's id."""
        message_id: int = (await self._call("sendMessage", fields))["message_id"]
        return message_id

    async def edit_text(self, fields: Mapping[str, object]) -> None:
        await self._call("editMessageText", fields)

    async def updates(self, offset: int | None, wait: int, kinds: Sequence[str]) -> list[Any]:
        fields = {"offset": offset, "timeout": wait, "allowed_updates": kinds}
        updates: list[Any] = await self._call("getUpdates", fields, wait + READ_SECONDS)
        return updates

    async def _call(
        self, method: str, fields: Mapping[str, object], seconds: float = READ_SECONDS
    ) -> Any:
        form = {
            name: value if isinstance(value, str) else to_json(value).decode()
            for name, value in fields.items()
            if value is not None
        }
        status, body = await self._transport.post_form(f"{self._url}/{method}", form, seconds)
        try:
            # Not pydantic's reader, which refuses the half of an emoji that a name may end with.
            answer = json.loads(body.decode(errors="replace"))
            if status < HTTPStatus.MULTIPLE_CHOICES:
                return answer["result"]
        except (ValueError, KeyError, TypeError):
            raise TelegramError("Invalid server response") from None
        raise _error(status, answer)


def _error(status: int, answer: Mapping[str, Any]) -> TelegramError:
    """The one that the SDK's own methods raise."""
    advice = answer.get("parameters") or {}
    if new_id := advice.get("migrate_to_chat_id"):
        return ChatMigrated(new_id)
    if seconds := advice.get("retry_after"):
        return RetryAfter(seconds)
    return _ERRORS.get(status, NetworkError)(answer.get("description") or f"HTTP {status}")
