"""Webhooks as a platform, so that the outbox orders and retries them.

They are signed as the Standard Webhooks specification says.
"""

import base64
import hmac
from collections.abc import Callable, Mapping
from http import HTTPStatus

import aiohttp

from bot.channel import LockedOut, Rejected
from bot.delivery.pages import Layout, Page
from domain.clock import Clock
from domain.events import Chat
from domain.messages import Document, RemoteFile
from domain.messaging.webhooks import PLATFORM, WebhookEvent
from domain.plan.sections import Webhook

TIMEOUT = aiohttp.ClientTimeout(total=15)
_NEVER_TAKEN = (400, 410, 413, 422)


class WebhookChannel:
    name = PLATFORM
    layout = Layout(command_prefix="", page_size=1_000_000, isolates=False)
    pace = None

    def __init__(self, hooks: Mapping[str, Webhook], secret: bytes, clock: Clock) -> None:
        self.hooks: Callable[[], Mapping[str, Webhook]] = lambda: hooks
        self._secret = secret
        self._clock = clock
        self._session = aiohttp.ClientSession(timeout=TIMEOUT)

    async def aclose(self) -> None:
        await self._session.close()

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        if chat.id not in self.hooks():
            raise Rejected(f"webhooks.{chat.id} is not in the plan")
        event = WebhookEvent.model_validate_json(page.text)
        url, headers = self.hooks()[chat.id].url, self._headers(event.id, page.text)
        posting = self._session.post(url, data=page.text, headers=headers, allow_redirects=False)
        async with posting as response:
            reason = f"{chat.id}: HTTP {response.status}"
        if response.status in _NEVER_TAKEN:
            raise Rejected(reason)
        if response.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            raise LockedOut(reason)
        if not HTTPStatus.OK <= response.status < HTTPStatus.MULTIPLE_CHOICES:
            raise ConnectionError(reason)
        return event.id

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        raise Rejected("a webhook cannot be edited")

    async def fetch(self, file: RemoteFile) -> bytes:
        raise Rejected("a webhook has no files")

    def _headers(self, event_id: str, body: str) -> dict[str, str]:
        sent_at = str(int(self._clock().timestamp()))
        signature = hmac.digest(self._secret, f"{event_id}.{sent_at}.{body}".encode(), "sha256")
        return {
            "Content-Type": "application/json",
            "webhook-id": event_id,
            "webhook-timestamp": sent_at,
            "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
        }
