"""A strict Slack on loopback, for the real SDK to talk to.

This is the side a test sees: it builds the workspace, acts as its people and injects faults.
"""

import time

from aiohttp import web

from tests.support.standins.posted import Observable
from tests.support.standins.slack_api import APP_TOKEN, BOT_TOKEN, WebApi, message_changed
from tests.support.standins.slack_manifest import Grants, check_manifest
from tests.support.standins.slack_rules import Refused
from tests.support.standins.slack_socket import SocketMode, envelope_for, retry_of
from tests.support.standins.slack_text import as_delivered, escape, unescape
from tests.support.standins.slack_workspace import (
    APP,
    BOT_USER,
    TEAM,
    Conversation,
    File,
    User,
    Workspace,
)

MAX_REQUEST_BYTES = 64 * 2**20


class SlackStandIn(Observable):
    bot_token = BOT_TOKEN
    app_token = APP_TOKEN
    bot_user = BOT_USER

    def __init__(self, now=time.time, manifest=None, rates=True):
        super().__init__()
        if manifest is not None and (problems := check_manifest(manifest)):
            raise ValueError("invalid manifest: " + "; ".join(problems))
        self._grants = Grants(manifest)
        self._workspace = Workspace(now)
        self._socket_mode = SocketMode(self._workspace, self._grants, self.changed, self._on_reply)
        self._api = WebApi(self._workspace, self._grants, self._socket_mode, rates)
        self.messages = self._workspace.posted
        self.ephemeral = self._api.ephemeral  # replies by ack(text) or respond(), to one user
        self.violations = self._api.violations
        self.calls = self._api.calls

    async def __aenter__(self):
        app = web.Application(middlewares=[self._announce], client_max_size=MAX_REQUEST_BYTES)
        app.router.add_route("*", "/api/{method}", self._api.serve_method)
        app.router.add_post("/upload/{file}", self._api.serve_upload)
        app.router.add_get("/files/{file}", self._api.serve_download)
        app.router.add_post("/respond/{user}", self._api.serve_response_url)
        app.router.add_get("/link", self._socket_mode.serve)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        host, port = self._runner.addresses[0]
        self._api.origin = f"http://{host}:{port}"
        self.url = f"{self._api.origin}/api/"
        return self

    async def __aexit__(self, *exception):
        await self._socket_mode.drop(abrupt=True)  # a polite close would invite a reconnection
        await self._runner.cleanup()

    @property
    def connected(self):
        return bool(self._socket_mode.sockets)

    @property
    def connections(self):
        return self._socket_mode.connections

    @property
    def rate_limited(self):
        """How often the bot outran a channel's rate. Injected faults do not count."""
        return self._api.rate_limited

    @property
    def unacknowledged(self):
        """The envelopes out on an open socket, including echoes of the bot's own posts."""
        return [delivery.envelope for delivery in self._socket_mode.in_flight.values()]

    async def acked(self, envelope, seconds=20):
        """Waits until the envelope, or an automatic retry of it, is acknowledged."""
        delivery = self._socket_mode.deliveries[envelope["envelope_id"]]
        await self.until(lambda: delivery.acked or delivery.lost, seconds)
        assert delivery.acked, f"this {envelope['type']} envelope was lost or never delivered"

    # The workspace

    def add_user(self, id, name, locale="en-US", **profile):  # noqa: A002
        self._workspace.users[id] = User(id, name, locale, **profile)

    def add_channel(self, id, members):  # noqa: A002
        self._workspace.conversations[id] = Conversation(id, {*members, BOT_USER})

    def kick(self, channel):
        self._workspace.conversations[channel].members.discard(BOT_USER)

    def readmit(self, channel):
        self._workspace.conversations[channel].members.add(BOT_USER)

    def archive(self, channel):
        self._workspace.conversations[channel].archived = True

    def delete_channel(self, channel):
        del self._workspace.conversations[channel]

    def revoke_scope(self, scope):
        self._grants.scopes = [each for each in self._grants.scopes if each != scope]

    def deactivate(self, user):
        self._workspace.users[user].active = False

    def buttons_of(self, posted):
        return self._workspace.bot_messages[posted.id].content.buttons

    def delete_message(self, posted):
        """Updates to it now fail. It stays in `messages`, the record of what was sent."""
        self._workspace.bot_messages[posted.id].deleted = True

    # What people do

    async def say(self, user, text):
        event = self._typed(user, text)
        return await self._socket_mode.publish_direct(self._workspace.direct(user), event)

    async def mention(self, user, channel, text):
        conversation = self._place(user, channel)
        event = self._typed(user, text) | {"type": "app_mention", "channel": channel}
        event["text"] = f"<@{BOT_USER}> {event['text']}"
        return await self._socket_mode.publish(
            "app_mention", event, deliverable=BOT_USER in conversation.members
        )

    async def deliver(self, user, markup, channel=None, **fields):
        """A message in Slack's own markup, with any further fields of its event."""
        conversation, event = self._place(user, channel), self._typed(user, "") | fields
        event |= {"text": markup}
        if channel is None:
            return await self._socket_mode.publish_direct(conversation, event)
        if f"<@{BOT_USER}>" in markup:  # Slack then sends both events
            mention = event | {"type": "app_mention", "channel": channel}
            await self._socket_mode.publish("app_mention", mention)
        said = event | {"type": "message", "channel": channel, "channel_type": "channel"}
        return await self._socket_mode.publish("message.channels", said)

    async def reply(self, user, posted, text):
        conversation = self._workspace.bot_messages[posted.id].conversation
        channel = None if conversation.id.startswith("D") else conversation.id
        return await self.deliver(user, as_delivered(text), channel, thread_ts=posted.id)

    async def forward(self, user, text, author, at, link):
        shared = {"is_share": True, "author_name": author, "ts": f"{at:.6f}", "from_url": link}
        return await self.deliver(user, "", attachments=[shared | {"text": as_delivered(text)}])

    async def use_shortcut(self, user, channel, author, text):
        payload = self._interaction(user) | {
            "type": "message_action",
            "callback_id": "log-problem",
            "team": {"id": TEAM},
            "user": {"id": user, "team_id": TEAM},
            "channel": {"id": channel},
            "message": {"type": "message", **self._typed(author, text)},
        }
        return await self._socket_mode.send(envelope_for("interactive", payload))

    async def command(self, user, text, channel=None, name="/ops"):
        conversation = self._place(user, channel)
        payload = self._interaction(user) | {
            "command": name,
            "text": as_delivered(text) if self._grants.marks_up_links(name) else escape(text),
            "team_id": TEAM,
            "channel_id": conversation.id,
            "channel_name": conversation.name,
            "user_id": user,
            "user_name": user.lower(),
        }
        envelope = envelope_for("slash_commands", payload)
        return await self._socket_mode.send(envelope, self._grants.has_command(name))

    async def press(self, user, posted, index=0, value=None, names=True):
        """Presses a button. With `value`, it may be one since edited away, or a forged one."""
        message = self._workspace.bot_messages[posted.id]
        conversation = message.conversation
        payload = self._interaction(user) | {
            "type": "block_actions",
            "team": {"id": TEAM},
            "user": {"id": user, "team_id": TEAM},
            "channel": {"id": conversation.id},
            "container": {
                "type": "message",
                "message_ts": posted.id,
                "channel_id": conversation.id,
                "is_ephemeral": False,
            },
            "message": message.as_json(),
            "actions": [self._pressed_button(message, index, value)],
        }
        if names:
            payload["team"]["domain"] = "stand-in"
            payload["user"] |= {"username": user.lower(), "name": user.lower()}
            payload["channel"]["name"] = conversation.name
        return await self._socket_mode.send(envelope_for("interactive", payload))

    def home_of(self, user):
        return self._api.homes.get(user)

    async def open_home(self, user, tab="home"):
        event = {"type": "app_home_opened", "user": user, "tab": tab}
        event |= {"channel": self._workspace.direct(user).id, "ts": self._workspace.new_ts()}
        return await self._socket_mode.publish("app_home_opened", event)

    async def press_at_home(self, user, index=0):
        """Such a press names no channel, and has no address for an answer."""
        payload = self._interaction(user) | {
            "type": "block_actions",
            "team": {"id": TEAM},
            "user": {"id": user, "team_id": TEAM},
            "container": {"type": "view", "view_id": "V1"},
            "view": {"id": "V1", "type": "home"},
            "actions": [self.home_of(user).buttons[index]],
        }
        del payload["response_url"]
        return await self._socket_mode.send(envelope_for("interactive", payload))

    async def edit(self, user, envelope, text):
        """Edits a direct message, given the envelope that `say` returned for it."""
        original = envelope["payload"]["event"]
        previous = {key: original[key] for key in ("type", "user", "ts", "text")}
        current = previous | {"text": as_delivered(text)}
        event = message_changed(previous, current, self._workspace.new_ts())
        return await self._socket_mode.publish_direct(self._workspace.direct(user), event)

    async def send_file(self, user, name, content, mimetype, text=""):
        file_id = self._workspace.new_id("F")
        self._workspace.files[file_id] = File(name, len(content), content, mimetype)
        url = f"{self._api.origin}/files/{file_id}"
        file = {
            "id": file_id,
            "name": name,
            "mimetype": mimetype,
            "size": len(content),
            "url_private": url,
            "url_private_download": url,
        }
        event = self._typed(user, text) | {"subtype": "file_share", "files": [file]}
        return await self._socket_mode.publish_direct(self._workspace.direct(user), event)

    # What goes wrong

    async def redeliver(self, envelope):
        return await self._socket_mode.send(retry_of(envelope))

    async def request_reconnect(self):
        await self._socket_mode.request_reconnect()

    async def drop_socket(self, abrupt=False):
        """The SDK reconnects at once after a close frame, but only at its next ping if `abrupt`."""
        await self._socket_mode.drop(abrupt)

    def fail_next(self, method, error=None, status=200, retry_after=None, times=1):
        """`retry_after` alone means a 429. A 5xx status without an `error` has no JSON body."""
        if retry_after is not None and status == 200:
            status = 429
        error = error or {200: "internal_error", 429: "ratelimited"}.get(status)
        self._api.failures[method].extend([Refused(error, status, retry_after)] * times)

    def drop_next(self, method):
        """Carries the next request out, then hangs up instead of answering."""
        self._api.drops[method] += 1

    @property
    def queued_faults(self):
        """How many failures and hang-ups each method still has coming."""
        failures = {method: len(each) for method, each in self._api.failures.items() if each}
        return {"failures": failures, "drops": dict(+self._api.drops)}

    @web.middleware
    async def _announce(self, request, handler):
        try:
            return await handler(request)
        finally:
            self.changed()

    def _on_reply(self, user, message):
        self._api.reply_privately(user, message)

    def _place(self, user, channel):
        if channel is None:
            return self._workspace.direct(user)
        conversation = self._workspace.conversations[channel]
        assert user in conversation.members, f"{user} cannot type in {channel}: not a member"
        return conversation

    def _typed(self, user, text):
        ts = self._workspace.new_ts()
        return {"user": user, "team": TEAM, "text": as_delivered(text), "ts": ts}

    def _interaction(self, user):
        return {
            "api_app_id": APP,
            "trigger_id": self._workspace.new_id("trigger"),
            "response_url": f"{self._api.origin}/respond/{user}",
        }

    def _pressed_button(self, message, index, value):
        if value is None:
            button = message.content.buttons[index]
        elif value in message.past_buttons:
            button = message.past_buttons[value]
        else:
            genuine = message.content.buttons or list(message.past_buttons.values())
            button = genuine[index] | {"value": value}
        # The label comes back escaped whether or not it was sent that way.
        label = button["text"] | {"text": escape(unescape(button["text"]["text"]))}
        return button | {"text": label, "action_ts": self._workspace.new_ts()}
