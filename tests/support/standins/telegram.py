"""A strict Telegram Bot API on loopback, for the real SDK to talk to.

    async with TelegramStandIn(now=clock) as tg:
        bot = Bot(tg.token, base_url=f"{tg.url}/bot", base_file_url=f"{tg.url}/file/bot")

This file is the HTTP server and its faults. What people can do is in `telegram_world`, what the
bot can do in `telegram_methods`. Where Telegram would quietly repair a request, say by cutting
a row of buttons short, the stand-in refuses it and adds it to `violations`.
"""

import asyncio
import time
from collections import Counter, defaultdict, deque
from http import HTTPStatus

from aiohttp import web

from tests.support.standins.telegram_chats import BOT
from tests.support.standins.telegram_methods import BotApi
from tests.support.standins.telegram_rules import (
    MAX_DOWNLOAD,
    MEGABYTE,
    RateLimited,
    Refusal,
    Violation,
)


async def read_form(request):
    """Return the request's fields as strings, and each upload as (name, content)."""
    if request.content_type != "multipart/form-data":
        return {**request.query, **await request.post()}
    form = {}
    async for part in await request.multipart():
        content = bytes(await part.read())
        form[part.name] = (part.filename, content) if part.filename else content.decode()
    return form


def error_response(refusal):
    body = {"ok": False, "error_code": refusal.status, "description": refusal.description}
    if refusal.parameters:
        body["parameters"] = refusal.parameters
    return web.json_response(body, status=refusal.status)


class TelegramStandIn(BotApi):
    def __init__(self, now=time.time, rates=True):
        super().__init__(now, rates)
        self.url = None
        self.token = f"{BOT['id']}:stand-in-token-for-tests"
        self.username = BOT["username"]
        self.calls = []
        self.violations = []
        self.rate_limited = 0
        self._failures = defaultdict(deque)
        self._drops = Counter()
        self.downloads_may_end = asyncio.Event()
        self.downloads_may_end.set()
        self.relay_status = None  # while set, something in between answers with its own page

    async def __aenter__(self):
        app = web.Application(client_max_size=64 * MEGABYTE)
        app.router.add_route("*", "/bot{token}/{method}", self._serve_method)
        app.router.add_get("/file/bot{token}/files/{file_id}", self._serve_file)
        # Cancelling the poll of a bot that has gone away keeps it from fetching anything.
        self._runner = web.AppRunner(
            app, access_log=None, handler_cancellation=True, shutdown_timeout=1
        )
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        host, port = self._runner.addresses[0]
        self.url = f"http://{host}:{port}"
        return self

    async def __aexit__(self, *exception):
        self._closing = True
        self.changed()
        await self._runner.cleanup()

    def fail_next(self, method, status, description="", retry_after=None, times=1):
        """Refuse the next calls without carrying them out. "download" means fetching a file."""
        description = description or HTTPStatus(status).phrase
        parameters = {} if retry_after is None else {"retry_after": retry_after}
        for _ in range(times):
            self._failures[method].append(Refusal(description, status, **parameters))

    def drop_next(self, method):
        """Carry the next call out, then hang up without answering."""
        self._drops[method] += 1

    @property
    def queued_faults(self):
        """How many failures and hang-ups each method still has coming."""
        failures = Counter({method: len(each) for method, each in self._failures.items()})
        return {"failures": dict(+failures), "drops": dict(+self._drops)}

    async def _serve_method(self, request):
        return await self._serve(request, request.match_info["method"], self._call_method)

    async def _serve_file(self, request):
        return await self._serve(request, "download", self._download)

    async def _serve(self, request, method, respond):
        self.calls.append(method)
        if self.relay_status:
            page = f"<html>Access to {request.path} is denied</html>"
            return web.Response(status=self.relay_status, text=page, content_type="text/html")
        hang_up = False
        try:
            params = await read_form(request)
            if request.match_info["token"] != self.token:
                raise Refusal("Unauthorized", 401)
            if self._failures[method]:
                raise self._failures[method].popleft()
            hang_up = self._take_drop(method)
            response = await respond(request, params)
        except Refusal as refusal:
            self._record(method, refusal)
            response = error_response(refusal)
        finally:
            self.changed()
        if hang_up and request.transport:
            request.transport.close()
        return response

    async def _call_method(self, request, params):
        method = self._methods.get(request.match_info["method"])
        if method is None:
            raise Violation("Not Found", 404)
        return web.json_response({"ok": True, "result": await method(params)})

    async def _download(self, request, params):
        await self.downloads_may_end.wait()
        _, content = self._files.get(request.match_info["file_id"], (None, None))
        if content is None or len(content) > MAX_DOWNLOAD:
            raise Violation("Not Found", 404)
        return web.Response(body=content)

    def _take_drop(self, method):
        if not self._drops[method]:
            return False
        self._drops[method] -= 1
        return True

    def _record(self, method, refusal):
        if isinstance(refusal, Violation):
            self.violations.append(f"{method}: {refusal.description}")
        elif isinstance(refusal, RateLimited):
            self.rate_limited += 1
