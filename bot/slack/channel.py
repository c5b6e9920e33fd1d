"""Sending to Slack."""

import contextlib
from collections.abc import Iterator
from datetime import timedelta
from urllib.parse import urlsplit

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.channel import LockedOut, Rejected, Throttled, Unconfirmed, Unexplained, Unreachable
from bot.delivery.pacing import Pace
from bot.delivery.pages import Layout, Page
from bot.network import may_have_arrived
from bot.slack import blocks
from domain.events import Chat
from domain.messages import RINGING, Document, Kind, RemoteFile
from domain.messaging.worded import Row
from domain.rates import Rate

PLATFORM = "slack"
LARGEST_FILE = 20_000_000

BAD_TOKEN = {"invalid_auth", "not_authed", "account_inactive", "token_revoked", "token_expired"}
_CHAT_IS_CLOSED = {
    *("not_in_channel", "channel_not_found", "is_archived", "restricted_action"),
    *("user_disabled", "user_not_found", "cannot_dm_bot", "messages_tab_disabled"),
    *("restricted_action_read_only_channel", "restricted_action_thread_only_channel"),
}
_THREAD_IS_CLOSED = {
    *("restricted_action_thread_locked", "restricted_action_non_threadable_channel"),
    *("cannot_reply_to_message", "thread_not_found", "invalid_thread_ts"),
}
_PASSING = {
    *("internal_error", "fatal_error", "service_unavailable", "request_timeout"),
    *("team_added_to_org", "org_login_required", "message_limit_exceeded"),
}
_MESSAGE_IS_WRONG = {
    *("invalid_blocks", "invalid_blocks_format", "msg_blocks_too_long", "msg_too_long", "no_text"),
    *("invalid_arguments", "missing_scope", "file_uploads_disabled", "blocked_file_type"),
}
_NOTHING_TO_EDIT = {"message_not_found", "cant_update_message", "edit_window_closed"}


class SlackChannel:
    name = PLATFORM
    pace = Pace(
        private=Rate(1.05, 3), shared=Rate(1.05, 3), overall=Rate(0.1, 20), most_in_a_second=30
    )

    def __init__(self, token: str, api_url: str, command: str) -> None:
        # With its text given twice, a page stays well under what Slack has been seen to refuse.
        self.layout = Layout(
            f"{command} ",
            page_size=2900,
            size_of=blocks.escaped_length,
            can_be_silent=False,
            has_threads=True,
        )
        self._session = aiohttp.ClientSession(
            timeout=aiohttp.ClientTimeout(30, connect=10), trust_env=True
        )
        self._direct_channels: dict[str, str] = {}
        self.client = AsyncWebClient(
            token,
            base_url=api_url.rstrip("/") + "/",
            session=self._session,
            retry_handlers=[],  # the outbox decides what is sent again
        )

    async def aclose(self) -> None:
        await self._session.close()

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        try:
            return await self._post(chat, page, file, page.under.split()[1] if page.under else None)
        except Unexplained as error:
            if not page.under or error.reason not in _THREAD_IS_CLOSED:
                raise
            return await self._post(chat, page, file, None)

    async def _post(self, chat: Chat, page: Page, file: Document | None, thread: str | None) -> str:
        with _send_errors():
            if file:
                await self.client.files_upload_v2(
                    channel=await self._channel(chat),
                    content=file.content,
                    filename=file.name,
                    title=blocks.escape(page.text),
                    thread_ts=thread,
                )
                return ""
            # A user's id will do here, so no page waits for `conversations.open` and its low rate.
            posted = await self.client.chat_postMessage(
                channel=self._direct_channels.get(chat.id, chat.id),
                thread_ts=thread,
                reply_broadcast=True if thread and page.kind in RINGING else None,
                mrkdwn=False,
                unfurl_links=False,
                **blocks.content(page),
            )
        if not chat.shared:
            self.learn_direct_channel(chat.id, posted["channel"])
        return f"{posted['channel']} {posted['ts']}"

    async def answer_in_place(self, response_url: str, text: str) -> None:
        """Shown only to whoever pressed, where they pressed. It is an extra, so it may fail."""
        page = Page(Kind.REPLY, None, (Row(text),))
        body = {"response_type": "ephemeral", "replace_original": False, **blocks.content(page)}
        with contextlib.suppress(aiohttp.ClientError, TimeoutError):
            if self._is_slack(response_url):
                async with self._session.post(response_url, json=body):
                    return

    def is_direct_channel_of(self, user_id: str, channel: str) -> bool:
        return self._direct_channels.get(user_id) == channel

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        channel, timestamp = remote_id.split()
        with _send_errors():
            try:
                await self.client.chat_update(channel=channel, ts=timestamp, **blocks.content(page))
            except SlackApiError as error:
                if error_code(error) not in _NOTHING_TO_EDIT:
                    raise

    async def fetch(self, file: RemoteFile) -> bytes:
        if file.size > LARGEST_FILE:
            raise Rejected("file_too_large")
        if not self._is_slack(file.id):
            raise Rejected("external_file")  # the request would hand our token to its host
        headers = {"Authorization": f"Bearer {self.client.token}"}
        async with self._session.get(file.id, headers=headers) as response:
            if 400 <= response.status < 500 and response.status != 429:
                raise Rejected(f"HTTP {response.status}")
            response.raise_for_status()
            return await response.read()

    def _is_slack(self, url: str) -> bool:
        given, own = urlsplit(url), urlsplit(self.client.base_url)
        return given.scheme == own.scheme and f".{given.netloc}".endswith(f".{own.netloc}")

    async def _channel(self, chat: Chat) -> str:
        if chat.shared:
            return chat.id
        if chat.id not in self._direct_channels:
            opened = await self.client.conversations_open(users=chat.id)
            self._direct_channels[chat.id] = opened["channel"]["id"]
        return self._direct_channels[chat.id]

    def learn_direct_channel(self, user_id: str, channel: str) -> None:
        self._direct_channels[user_id] = channel


def error_code(error: SlackApiError) -> str:
    """Empty where the answer was not Slack's own JSON, as from a gateway."""
    data = getattr(error.response, "data", None)
    return str(data.get("error", "")) if isinstance(data, dict) else ""


@contextlib.contextmanager
def _send_errors() -> Iterator[None]:
    try:
        yield
    except SlackApiError as error:
        code, status = error_code(error), getattr(error.response, "status_code", 500)
        if status == 429 or code in ("ratelimited", "rate_limited"):
            headers = {name.lower(): value for name, value in error.response.headers.items()}
            raise Throttled(timedelta(seconds=_seconds(headers.get("retry-after", "")))) from None
        if code in BAD_TOKEN:
            raise LockedOut(code) from None
        if code in _CHAT_IS_CLOSED:
            raise Unreachable(code) from None
        if code in _MESSAGE_IS_WRONG:
            raise Rejected(code) from None
        if code and code not in _PASSING:
            raise Unexplained(code) from None
        raise
    except (aiohttp.ClientError, TimeoutError) as error:
        if may_have_arrived(error):
            raise Unconfirmed from None
        raise


def _seconds(retry_after: str) -> int:
    """A gateway may give a date in its place."""
    return int(retry_after) if retry_after.isdecimal() else 1
