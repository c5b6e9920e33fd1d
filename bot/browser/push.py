"""Web Push as a platform that only sends. It wakes a phone whose browser is closed."""

import json
from datetime import datetime, timedelta
from http import HTTPStatus
from urllib.parse import urlsplit

import aiohttp

from bot.browser import push_keys
from bot.channel import Rejected, Throttled, Unexplained, Unreachable
from bot.delivery.pages import Layout, Page
from domain.events import Chat
from domain.messages import RINGING, Document, RemoteFile
from domain.messaging.push import PUSH, Subscription, is_a_push_service
from handlers.core.context import Workspace
from handlers.messaging.sending import PUSH_STALE_AFTER

REFUSED_FOR_GOOD_AFTER = timedelta(minutes=2)
LONGEST_TITLE, LONGEST_BODY = 100, 600  # characters; all of it must fit in 4,096 bytes
# A notification has room for two buttons, so a choice among more is left to the chat.
_ONE_TAP = ("ack ", "received ", "ring ")


class PushChannel:
    name = PUSH
    layout = Layout(command_prefix="/", page_size=1_000_000, can_be_silent=False)
    pace = None

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._refused_since: dict[str, datetime] = {}  # by device

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        async with self._workspace.turn() as turn:
            device = await turn.store.subscriptions.get(chat.id)
            key, contact = await push_keys.private_key(turn), await push_keys.contact(turn)
        if device is None:
            raise Unreachable("signed out")
        if not is_a_push_service(device.endpoint, self._workspace.plan.push.hosts):
            await self._drop(device)
            raise Unreachable("not in push.hosts")
        origin = "{0.scheme}://{0.netloc}".format(urlsplit(device.endpoint))
        headers = push_keys.signed(key, origin, contact, self._workspace.clock())
        await self._post(device, push_keys.encrypted(device, _notification(page)), headers)
        return ""

    async def _post(self, device: Subscription, body: bytes, signature: dict[str, str]) -> None:
        lifetime = str(int(PUSH_STALE_AFTER.total_seconds()))
        headers = {**signature, "TTL": lifetime, "Urgency": "high", "Content-Encoding": "aes128gcm"}
        async with (
            aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(20), trust_env=True) as session,
            session.post(
                device.endpoint, data=body, headers=headers, allow_redirects=False
            ) as answer,
        ):
            status, wait = answer.status, answer.headers.get("Retry-After", "")
        if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE) or self._stays_refused(device, status):
            await self._drop(device)
            raise Unreachable(f"HTTP {status}")
        if status == HTTPStatus.TOO_MANY_REQUESTS:
            raise Throttled(timedelta(seconds=int(wait) if wait.isdecimal() else 5))
        if status >= HTTPStatus.MULTIPLE_CHOICES:
            raise Unexplained(f"HTTP {status}") if status < 500 else ConnectionError(status)

    def _stays_refused(self, device: Subscription, status: int) -> bool:
        """A filter's refusal may pass. One that lasts must not leave its person counted on."""
        now = self._workspace.clock()
        if status not in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            self._refused_since.pop(device.id, None)
            return False
        return now - self._refused_since.setdefault(device.id, now) >= REFUSED_FOR_GOOD_AFTER

    async def _drop(self, device: Subscription) -> None:
        self._refused_since.pop(device.id, None)
        async with self._workspace.turn() as turn:
            await turn.store.subscriptions.delete(device)
            await turn.roster_changed()

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        """Each push must show a notification, so a change to a card is left to the chat."""

    async def fetch(self, file: RemoteFile) -> bytes:
        raise Rejected("a notification has no files")


def _notification(page: Page) -> bytes:
    title, _newline, body = page.text.partition("\n")
    key = next((each for each in page.keys if each.command.startswith(_ONE_TAP)), None)
    shown = {
        "title": title[:LONGEST_TITLE],
        "body": body[:LONGEST_BODY],
        # A notification replaces one with the same tag, which only a page's own repeat may do.
        "tag": page.ref if page.ref and page.kind in RINGING else page.digest,
        "button": {"label": key.label, "command": key.command} if key else None,
    }
    return json.dumps(shown, ensure_ascii=False).encode()
