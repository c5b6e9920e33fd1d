"""The web edge on loopback and a simulated clock, with people who use it over HTTP."""

import asyncio
import json
import re
from contextlib import AsyncExitStack
from datetime import UTC, datetime, timedelta
from itertools import count

import aiohttp
from aiohttp.test_utils import unused_port

from board import server
from bot.webhooks import WebhookChannel
from domain.clock import SimulatedClock
from domain.plan.parsing import amended, parse_plan
from handlers.people import access_keys, invitations
from main import open_scratch
from tests.support.postgres import location
from tests.support.world import QUIET, plain

SECRET = b"a secret that is long enough to use"
PAGE = {"Accept": "text/html"}


class Web:
    def __init__(self, folder, plan=""):
        self.clock = SimulatedClock(datetime(2026, 12, 20, 9, tzinfo=UTC))
        self.plan = amended(parse_plan(QUIET), plan)
        self.database = folder / "web.db"
        self.delivers_by_itself = False
        self._running = AsyncExitStack()

    async def start(self, public_url=None):
        hooks = WebhookChannel(self.plan.webhooks, SECRET, self.clock)
        self._running.push_async_callback(hooks.aclose)
        channels = [hooks] if self.plan.webhooks else []
        place = location(self.database)
        opening = open_scratch(place, self.plan, self.clock, channels, with_browser=True)
        self.core = await self._running.enter_async_context(opening)
        port = unused_port() if public_url else 0
        serving = server.serving(self.core, f"127.0.0.1:{port}", public_url)
        address = await self._running.enter_async_context(serving)
        self.url = f"http://127.0.0.1:{port}" if public_url else address
        await self.core.settle()

    async def stop(self):
        async with self.turn() as turn:
            failures = await turn.store.inputs.failed()
        await self._running.aclose()
        assert not failures, failures[0].error

    def deliver_by_itself(self):
        """For a real browser, whose requests the test does not see."""

        async def stop(task):
            task.cancel()
            await asyncio.gather(task, return_exceptions=True)

        self.delivers_by_itself = True
        for courier in self.core.couriers:
            self._running.push_async_callback(stop, asyncio.create_task(courier.run()))

    def turn(self):
        return self.core.workspace.turn()

    async def wait(self, **duration):
        await self.core.pass_time(self.clock, timedelta(**duration))

    async def invitation(self, standing):
        async with self.turn() as turn:
            roles, groups = invitations.read_standing(turn.plan, standing)
            return (await invitations.issue(turn, None, roles=roles, groups=groups)).browser_link

    async def key(self, scopes):
        async with self.turn() as turn:
            code = (await access_keys.new_key(turn, "Dispatch", scopes, None))[-1]
        return await self.client(headers={"Authorization": f"Bearer {code}"})

    async def client(self, **options):
        jar = aiohttp.CookieJar(unsafe=True)
        session = aiohttp.ClientSession(self.url, cookie_jar=jar, **options)
        return Client(self, await self._running.enter_async_context(session))

    async def join(self, name, standing, language="en"):
        client = await self.client()
        link = await self.invitation(standing)
        await client.sign_in(f"{link}?lang={language}", name)
        return client


class Answer:
    def __init__(self, response, body):
        self.status, self.headers, self.path = response.status, response.headers, response.url.path
        self.address = response.url.path_qs
        self.body, self.text = body, plain(body.decode(errors="replace"))

    @property
    def json(self):
        return json.loads(self.body)


class Client:
    _ids = count(10_000_000)

    def __init__(self, web, session):
        self.web, self.session, self.csrf = web, session, ""

    async def request(self, method, path, **options):
        async with self.session.request(method, path, **options) as response:
            answer = Answer(response, await response.read())
        if not self.web.delivers_by_itself:
            await self.web.core.settle()
        return answer

    async def get(self, path, **options):
        return await self.request("GET", path, **options)

    async def post(self, path, headers=None, **options):
        headers = {"X-CSRF-Token": self.csrf, **(headers or {})}
        return await self.request("POST", path, headers=headers, **options)

    async def sign_in(self, link, name=""):
        page = await self.post(link, data={"name": name})
        if token := re.search('"csrf-token" content="(.*?)"', page.text):
            self.csrf = token[1]
        return page

    async def say(self, text, chat="", **fields):
        message = {"id": str(next(self._ids)), "chat": chat, "text": text, **fields}
        return await self.post("/chat/send", json=message)

    async def says(self, *texts):
        for text in texts:
            assert (await self.say(text)).status == 200

    async def messages(self, chat=""):
        return (await self.get("/chat/earlier", params={"chat": chat, "before": 10**9})).json

    async def text(self, chat=""):
        rows = (row for each in await self.messages(chat) for row in each["content"]["rows"])
        return plain("\n".join(row["text"] for row in rows))

    async def last_link(self):
        return re.findall(r"http://\S+", await self.text())[-1]


async def next_event(stream):
    async with asyncio.timeout(10):
        name, data, _gap = [(await stream.content.readline()).decode() for _line in range(3)]
    return name.split()[1], json.loads(data.removeprefix("data: "))


INCIDENT = ("/news", "Flood", "It has happened", "Bam", "/send", "/send", "/confirm NEWS-1 eoc")
