"""Listens over Socket Mode, and acknowledges an envelope only after it has been committed."""

import asyncio
import contextlib
import logging
import re
from collections.abc import Coroutine, Iterator
from typing import Any
from uuid import uuid4

import aiohttp
from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncAck, AsyncApp
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.errors import SlackApiError

from bot.inbox import Inbox
from bot.slack import home, payloads
from bot.slack.channel import BAD_TOKEN, SlackChannel, error_code
from bot.slack.payloads import Payload
from domain.events import Incoming, Sender
from domain.people.codes import code_in
from domain.status.vitals import Duty
from domain.text import Refusal, _

log = logging.getLogger(__name__)

WATCH_SECONDS = 15
PROFILE_SECONDS = 1.5  # of the three that Slack allows for an acknowledgement
_REFUSED = BAD_TOKEN | {"not_allowed_token_type", "missing_scope"}


class SlackListener:
    def __init__(self, channel: SlackChannel, app_token: str, inbox: Inbox) -> None:
        self._channel = channel
        self._app_token = app_token
        self._inbox = inbox
        self._pulse = inbox.workspace.vitals.pulse(channel.name, Duty.RECEIVING)
        self._pulse.fail(inbox.workspace.clock())  # until it has connected
        self._handler: AsyncSocketModeHandler | None = None
        # Bolt gives each envelope a task, so two quick answers could otherwise swap places.
        self._in_order = asyncio.Lock()
        self._answers: set[asyncio.Task[None]] = set()
        self._team_id = ""

    async def connect(self) -> None:
        """Raises a Refusal for what only the operator can mend."""
        client = self._channel.client
        # Both tokens are tried first, since the SDK would retry a refused one for ever.
        with token_check("SLACK_BOT_TOKEN"):
            identity = await client.auth_test()
        with token_check("SLACK_APP_TOKEN"):
            opened = await client.apps_connections_open(app_token=self._app_token)
        self._team_id = identity.get("team_id", "")
        authorized = AuthorizeResult.from_auth_test_response(
            auth_test_response=identity, bot_token=client.token
        )
        self._handler = AsyncSocketModeHandler(
            self._app(authorized), self._app_token, web_client=client
        )
        self._handler.client.wss_uri = opened["url"]
        try:
            async with asyncio.timeout(WATCH_SECONDS):
                await self._handler.connect_async()  # type: ignore[no-untyped-call]
        except TimeoutError:
            await self.aclose()
            raise
        self._pulse.beat(self._inbox.workspace.clock())
        log.info("Slack: connected to %s", identity.get("team"))

    async def listen(self) -> None:
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            try:
                await self.check_connection()
            except Exception:  # whatever the SDK meets, the other platform must go on
                log.exception("Slack: could not look at the connection")

    async def check_connection(self) -> None:
        if self._handler and not await self._handler.client.is_connected():
            log.warning("Slack: not connected; commands and presses are lost until it is")
            # The SDK reconnects by itself, but would retry an expired address for ever.
            self._handler.client.wss_uri = None
            self._pulse.fail(self._inbox.workspace.clock())
        else:
            self._pulse.beat(self._inbox.workspace.clock())

    async def aclose(self) -> None:
        for answer in self._answers:
            answer.cancel()
        if self._handler:
            async with self._in_order:
                await self._handler.close_async()  # type: ignore[no-untyped-call]

    def _app(self, authorized: AuthorizeResult) -> AsyncApp:
        async def authorize() -> AuthorizeResult:
            return authorized

        async def on_message(event: Payload) -> None:
            incoming = payloads.from_message(event, authorized.bot_user_id)
            if incoming and not incoming.chat.shared:
                self._channel.learn_direct_channel(incoming.chat.id, event["channel"])
            await self._take(incoming)

        async def on_command(body: Payload, ack: AsyncAck) -> None:
            command = payloads.from_command(body, uuid4().hex)
            is_ours = self._channel.is_direct_channel_of(
                body["user_id"], body.get("channel_id", "")
            )
            answer = await self._take(
                command.but(is_elsewhere=not (command.chat.shared or is_ours))
            )
            await ack()
            self._answer_in_place(body, answer)

        async def on_press(body: Payload, ack: AsyncAck) -> None:
            is_at_home = body.get("view", {}).get("type") == "home"
            press = payloads.from_press(body, uuid4().hex).but(is_elsewhere=is_at_home)
            answer = await self._take(press)
            await ack()
            self._answer_in_place(body, answer)
            if is_at_home:
                self._draw_home(body["user"]["id"], answer)

        async def on_home(event: Payload) -> None:
            if event.get("tab") == "home":
                self._draw_home(event["user"])

        async def on_shortcut(body: Payload, ack: AsyncAck) -> None:
            answer = await self._take(
                payloads.from_shortcut(body, uuid4().hex).but(is_elsewhere=True)
            )
            await ack()
            self._answer_in_place(body, answer)

        quiet = logging.getLogger(f"{__name__}.bolt")
        quiet.setLevel(logging.ERROR)
        app = AsyncApp(
            client=self._channel.client,
            authorize=authorize,
            logger=quiet,
            process_before_response=True,
            request_verification_enabled=False,  # the socket is already ours alone
        )
        anything = re.compile(".*")
        app.event(re.compile("^(message|app_mention)$"))(on_message)
        app.event("app_home_opened")(on_home)
        app.command(anything)(on_command)
        app.action(anything)(on_press)
        app.message_shortcut(anything)(on_shortcut)
        return app

    async def _take(self, incoming: Incoming | None) -> str | None:
        """Returns what to show its sender, where its answer has gone somewhere else."""
        if incoming is None:
            return None
        async with self._in_order:
            if incoming.sender and await self._may_be_joining(incoming, incoming.sender):
                incoming = incoming.but(sender=await self._with_profile(incoming.sender))
            return (await self._inbox.process([incoming])).get(incoming.key)

    async def _may_be_joining(self, incoming: Incoming, sender: Sender) -> bool:
        workspace = self._inbox.workspace
        if code_in(incoming.text):
            return True
        if incoming.chat.shared or not workspace.plan.invitations.by_slack_email:
            return False
        async with workspace.turn() as turn:
            return await turn.store.people.by_account(sender) is None

    def _answer_in_place(self, body: Payload, answer: str | None) -> None:
        if answer and (url := body.get("response_url")):
            self._meanwhile(self._channel.answer_in_place(url, answer))

    def _draw_home(self, user_id: str, answer: str | None = None) -> None:
        sender = Sender(platform=self._channel.name, id=user_id)
        self._meanwhile(home.publish(self._inbox.workspace, self._channel, sender, answer))

    def _meanwhile(self, work: Coroutine[Any, Any, None]) -> None:
        """In a task of its own, since the acknowledgement leaves only when the listener returns."""
        self._answers.add(task := asyncio.create_task(work))
        task.add_done_callback(self._answers.discard)

    async def finish_answers(self) -> None:
        await asyncio.gather(*self._answers)

    async def _with_profile(self, sender: Sender) -> Sender:
        """Somebody is joining, and Slack's events carry neither a name nor a language."""
        try:
            async with asyncio.timeout(PROFILE_SECONDS):
                found = await self._channel.client.users_info(user=sender.id, include_locale=True)
        except (SlackApiError, aiohttp.ClientError, TimeoutError):
            return sender
        user = found["user"]
        name = user.get("real_name") or user.get("profile", {}).get("real_name") or user.get("name")
        return Sender(
            platform=sender.platform,
            id=sender.id,
            name=name or sender.name,
            locale=user.get("locale"),
            email=_vouched_email(user, self._team_id),
        )


def _vouched_email(user: Payload, team_id: str) -> str | None:
    """Only a full member's. A guest's, or one from another organisation, proves nothing."""
    marks = ("is_restricted", "is_ultra_restricted", "is_stranger", "is_bot", "deleted")
    is_member = user.get("team_id") == team_id and not any(map(user.get, marks))
    email: str | None = user.get("profile", {}).get("email")
    return email if is_member and user.get("is_email_confirmed", True) else None


@contextlib.contextmanager
def token_check(name: str) -> Iterator[None]:
    try:
        yield
    except SlackApiError as error:
        if (code := error_code(error)) in _REFUSED:
            reason = _(
                "Slack refused {name} ({reason}); copy it again from the app's settings.",
                name=name,
                reason=code,
            )
            raise Refusal(reason) from None
        raise
