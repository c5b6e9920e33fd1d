"""The Web API: tokens, scopes, rates, injected faults and the methods themselves."""

import json
import math
from collections import Counter, defaultdict, deque

from aiohttp import web

from tests.support.standins.posted import Posted
from tests.support.standins.slack_rules import Content, Refused, Violation
from tests.support.standins.slack_workspace import BOT_ID, BOT_USER, TEAM, File

BOT_TOKEN = "xoxb-stand-in"
APP_TOKEN = "xapp-stand-in"
BURST = 3
OPENS_A_MINUTE = 50


class PostingRate:
    """A token bucket for each channel, refilled at one token a second."""

    def __init__(self, now):
        self._now = now
        self._full_at = {}

    def spend(self, channel_id):
        now = self._now()
        full_at = max(now, self._full_at.get(channel_id, now))
        wait = round(full_at - now - (BURST - 1), 6)  # epoch floats blur below a microsecond
        if wait > 0:
            raise Refused("ratelimited", status=429, retry_after=math.ceil(wait))
        self._full_at[channel_id] = full_at + 1


class WebApi:
    def __init__(self, workspace, grants, socket_mode, rates):
        self.origin = None  # known once the server listens
        self.calls = []
        self.violations = []
        self.ephemeral = []
        self.homes = {}  # by user
        self.rate_limited = 0
        self.failures = defaultdict(deque)
        self.drops = Counter()
        self._opened = []
        self._workspace = workspace
        self._grants = grants
        self._socket_mode = socket_mode
        self._rate = PostingRate(workspace.now) if rates else None
        self._methods = {
            "apps.connections.open": (self._open_connection, None),
            "auth.test": (self._test_auth, None),
            "chat.postMessage": (self._post_message, "chat:write"),
            "chat.update": (self._update_message, "chat:write"),
            "conversations.info": (self._describe_conversation, "channels:read"),
            "conversations.open": (self._open_conversation, "im:write"),
            "files.completeUploadExternal": (self._complete_upload, "files:write"),
            "files.getUploadURLExternal": (self._start_upload, "files:write"),
            "users.info": (self._describe_user, "users:read"),
            "views.publish": (self._publish_view, None),
        }

    async def serve_method(self, request):
        method = request.match_info["method"]
        arguments = await read_arguments(request)
        self.calls.append(method)
        if self.failures[method]:
            return refusal_response(self.failures[method].popleft())
        try:
            answer = await self._call(method, bearer(request) or arguments.get("token"), arguments)
            response = web.json_response({"ok": True, **answer})
            response.headers["X-OAuth-Scopes"] = ",".join(self._grants.scopes)
        except Refused as refusal:
            self._record(method, refusal)
            response = refusal_response(refusal)
        if self.drops[method]:
            self.drops[method] -= 1
            request.transport.abort()
        return response

    async def serve_upload(self, request):
        file = self._workspace.files[request.match_info["file"]]
        content = await request.read()
        if len(content) != file.size:
            self.violations.append(f"upload: {len(content)} bytes after announcing {file.size}")
            raise web.HTTPBadRequest
        file.content = content
        return web.Response(text=f"OK - {file.size}")

    async def serve_download(self, request):
        if bearer(request) != BOT_TOKEN or not self._grants.has_scope("files:read"):
            # Slack answers with its sign-in page, which a careless bot takes for the file.
            self.violations.append("download: needs the bot token and the scope files:read")
            return web.Response(text="<html>Sign in</html>", content_type="text/html")
        file = self._workspace.files[request.match_info["file"]]
        return web.Response(body=file.content, headers={"Content-Type": file.mimetype})

    async def serve_response_url(self, request):
        self.reply_privately(request.match_info["user"], await request.json())
        return web.Response(text="ok")

    def reply_privately(self, user_id, message):
        try:
            content = Content(message.get("text"), message.get("blocks"))
        except Violation as violation:
            self._record("ephemeral reply", violation)
            return
        self._flag_unescaped("ephemeral reply", content)
        ts, now = self._workspace.new_ts(), self._workspace.now()
        self.ephemeral.append(Posted(user_id, ts, content.displayed, now))

    async def _call(self, method, token, arguments):
        if method not in self._methods:
            raise Violation("unknown_method", "the stand-in has no such method")
        if not token:
            raise Violation("not_authed", "no token")
        if token != (APP_TOKEN if method == "apps.connections.open" else BOT_TOKEN):
            raise Refused("invalid_auth")
        carry_out, scope = self._methods[method]
        if not self._grants.has_scope(scope):
            raise Violation("missing_scope", f"the manifest lacks {scope}")
        return await carry_out(arguments)

    async def _describe_conversation(self, arguments):
        found = self._workspace.conversations.get(arguments.get("channel"))
        if found is None:
            raise Refused("channel_not_found")
        state = {"is_member": BOT_USER in found.members, "is_archived": found.archived}
        return {"channel": {"id": found.id, **state}}

    def _record(self, method, refusal):
        if isinstance(refusal, Violation):
            self.violations.append(f"{method}: {refusal.error}: {refusal.reason}")
        if refusal.status == 429:
            self.rate_limited += 1

    def _flag_unescaped(self, method, content):
        if content.unescaped:
            self.violations.append(f"{method}: unescaped {' '.join(content.unescaped)}")

    def _admit(self, method, conversation, arguments):
        conversation.require_writable()
        mrkdwn = is_true(arguments.get("mrkdwn", True))
        content = Content(arguments.get("text"), structured(arguments, "blocks"), mrkdwn)
        if self._rate:
            self._rate.spend(conversation.id)
        self._flag_unescaped(method, content)
        return content

    async def _echo(self, conversation, event):
        if conversation.partner:
            await self._socket_mode.publish_direct(conversation, event)

    async def _open_connection(self, arguments):
        origin = self.origin.replace("http://", "ws://")
        return {"url": f"{origin}/link?ticket={self._socket_mode.new_ticket()}"}

    async def _test_auth(self, arguments):
        team = {"url": f"{self.origin}/", "team": "Stand-in", "team_id": TEAM}
        return team | {"user": "bot", "user_id": BOT_USER, "bot_id": BOT_ID}

    async def _open_conversation(self, arguments):
        user_id, now = required(arguments, "users"), self._workspace.now()
        self._opened = [at for at in self._opened if now - at < 60]
        if self._rate and len(self._opened) >= OPENS_A_MINUTE:
            wait = math.ceil(self._opened[0] + 60 - now)
            raise Refused("ratelimited", status=429, retry_after=wait)
        self._opened.append(now)
        if user_id == BOT_USER:
            raise Refused("cannot_dm_bot")
        if not self._workspace.user(user_id).active:
            raise Refused("user_disabled")
        return {"channel": {"id": self._workspace.direct(user_id).id}}

    async def _describe_user(self, arguments):
        user = self._workspace.user(required(arguments, "user"))
        description = {
            "id": user.id,
            "team_id": TEAM,
            "name": user.id.lower(),
            "real_name": user.name,
            "deleted": not user.active,
            "is_bot": False,
            "profile": {"real_name": user.name, "display_name": ""},  # often left empty
        }
        description["is_restricted"] = user.is_guest
        if user.email and self._grants.has_scope("users:read.email"):
            description["profile"]["email"] = user.email
        if is_true(arguments.get("include_locale")):
            description["locale"] = user.locale
        return {"user": description}

    async def _post_message(self, arguments):
        channel = required(arguments, "channel")
        if channel in self._workspace.users:  # only this method takes a user for a channel
            channel = self._workspace.direct(channel).id
        conversation = self._workspace.conversation(channel)
        content = self._admit("chat.postMessage", conversation, arguments)
        message = self._workspace.post(conversation, content, arguments.get("thread_ts"))
        await self._echo(conversation, message.as_json())
        return {"channel": conversation.id, "ts": message.posted.id, "message": message.as_json()}

    async def _update_message(self, arguments):
        conversation = self._workspace.conversation(required(arguments, "channel"))
        ts = required(arguments, "ts")
        message = self._workspace.bot_messages.get(ts)
        if message is None or message.conversation.id != conversation.id:
            raise Violation("message_not_found", f"nothing was posted as {ts!r} in this channel")
        if message.deleted:
            raise Refused("message_not_found")
        previous = message.as_json()
        message.show(self._admit("chat.update", conversation, arguments))
        message.posted.edits += 1
        change = message_changed(previous, message.as_json(), self._workspace.new_ts())
        await self._echo(conversation, change)
        return {"channel": conversation.id, "ts": ts, "message": message.as_json()}

    async def _publish_view(self, arguments):
        view = structured(arguments, "view")
        if view.get("type") != "home":
            raise Violation("invalid_arguments", "only a Home tab is published")
        self.homes[required(arguments, "user_id")] = Content(None, view["blocks"])
        return {"view": view}

    async def _start_upload(self, arguments):
        file = File(required(arguments, "filename"), int(required(arguments, "length")))
        if file.size < 1:
            raise Violation("invalid_arguments", "an empty file")
        file_id = self._workspace.new_id("F")
        self._workspace.files[file_id] = file
        return {"file_id": file_id, "upload_url": f"{self.origin}/upload/{file_id}"}

    async def _complete_upload(self, arguments):
        entries = structured(arguments, "files") or []
        files = [self._workspace.files.get(entry["id"]) for entry in entries]
        if not files or any(file is None or file.content is None for file in files):
            raise Violation("file_not_found", "completing a file that was not uploaded")
        channel = arguments.get("channel_id") or arguments.get("channels")
        if channel:
            await self._share(files, self._workspace.conversation(channel), arguments)
        return {"files": entries}

    async def _share(self, files, conversation, arguments):
        conversation.require_writable()
        comment = None
        if arguments.get("initial_comment"):
            comment = Content(arguments["initial_comment"])
            self._flag_unescaped("files.completeUploadExternal", comment)
        thread = arguments.get("thread_ts")
        for file in files:
            message = self._workspace.post(conversation, comment, thread, (file.name, file.content))
            await self._echo(conversation, message.as_json() | {"subtype": "file_share"})


def message_changed(previous, current, ts):
    return {
        "subtype": "message_changed",
        "hidden": True,
        "ts": ts,
        "message": current | {"edited": {"user": current["user"], "ts": ts}},
        "previous_message": previous,
    }


def refusal_response(refusal):
    headers = {} if refusal.retry_after is None else {"Retry-After": str(refusal.retry_after)}
    if refusal.error is None:  # a gateway in front of Slack does not speak JSON
        return web.Response(status=refusal.status, headers=headers, content_type="text/html")
    answer = {"ok": False, "error": refusal.error}
    return web.json_response(answer, status=refusal.status, headers=headers)


async def read_arguments(request):
    if request.content_type == "application/json" and request.can_read_body:
        return {**request.query, **await request.json()}
    return {**request.query, **await request.post()}


def bearer(request):
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


def required(arguments, name):
    if not arguments.get(name):
        raise Violation("invalid_arguments", f"{name} is missing")
    return arguments[name]


def structured(arguments, name):
    """Form-encoded requests carry lists as JSON strings."""
    value = arguments.get(name)
    try:
        return json.loads(value) if isinstance(value, str) else value
    except ValueError:
        raise Violation("invalid_arguments", f"{name} is not JSON") from None


def is_true(value):
    return value in (True, "1", "true")
