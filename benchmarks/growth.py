"""Replies, the sweep and the board with 10,000 people's records, against a tenth of them.

The real handlers and web server run in this process, on a simulated clock. Nothing waits for
the disk or for a platform, since costs that do not grow would hide those that do. The two sizes
take turns, so that a slow moment of the machine falls on both.
"""

import asyncio
import statistics
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path

import aiohttp

from benchmarks.history import FIRST_USER, write_history
from benchmarks.service import INCIDENT, add_person, scratch_folder
from board import server
from bot.core import Core
from bot.drill.stage import PLATFORM, Stage
from domain.clock import SimulatedClock
from domain.events import Chat, Incoming, Sender
from domain.plan.parsing import parse_plan
from handlers.items import new_items
from handlers.people import access_keys
from main import open_scratch

PLAN = "procedures = { meetings = false }"
SIZES, ROUNDS, DUE_AT_ONCE, LIMIT = (1_000, 10_000), 41, 5, 1.3
MANAGER, ON_CALL = 1, 2
_keys = count()


class Site:
    def __init__(self, core: Core, clock: SimulatedClock, browser: aiohttp.ClientSession) -> None:
        self.core, self.clock, self.browser = core, clock, browser
        self.times: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.times[name].append(1000 * (time.perf_counter() - began))

    async def say(self, text: str, user: int = MANAGER, room: str = "") -> None:
        sender = Sender(platform=PLATFORM, id=str(user))
        chat = Chat(platform=PLATFORM, id=room, shared=True) if room else sender.private_chat
        said = Incoming(key=str(next(_keys)), chat=chat, sender=sender, text=text)
        await self.core.inbox.process([said])
        for courier in self.core.couriers:
            await courier.drain()

    async def go_round(self) -> None:
        async with self.core.workspace.turn() as turn:
            ref = (await new_items.log(turn, "blood", "No platelets", None)).ref
        await self.say("/assess INC-1")
        await self._reply("a dialog answer", "12")
        await self.say("/cancel")
        await self._reply("/issue", "/issue hospitals No oxygen")
        for command in ("show", "ack", "resolve"):
            await self._reply(f"/{command}", f"/{command} {ref}")
        for command in ("/incident INC-1", "/open", "/decisions", "/search oxygen"):
            await self._reply(command, command)
        await self._reply("/open from one desk's member", "/open", FIRST_USER)
        await self._reply("/search for a word that is nowhere", "/search helicopter")
        await self._sweep()
        with self.timing("the board"):
            await (await self.browser.get("/")).read()

    async def _reply(self, name: str, text: str, user: int = MANAGER) -> None:
        with self.timing(f"reply to {name}"):
            await self.say(text, user)

    async def _sweep(self) -> None:
        async with self.core.workspace.turn() as turn:
            due = [await new_items.log(turn, "blood", "Late", None) for _n in range(DUE_AT_ONCE)]
            for item in due:
                await turn.store.deadlines.set("item", item.ref, turn.now)
        with self.timing(f"the sweep, with {DUE_AT_ONCE} due"):
            await self.core.sweep()
        with self.timing("the sweep, with none due"):
            await self.core.sweep()
        for item in due:
            await self.say(f"/resolve {item.ref}")
        self.clock.now += timedelta(seconds=5)


@asynccontextmanager
async def site_with(people: int) -> AsyncIterator[Site]:
    clock = SimulatedClock(datetime(2026, 12, 20, 9, 5, tzinfo=UTC))
    stage = Stage(clock, lambda delivered: None, isolates=True)
    opening = open_scratch(
        Path(f"{people}.db"), parse_plan(PLAN), clock, [stage], with_browser=True
    )
    async with opening as core, server.serving(core, "127.0.0.1:0") as address:
        async with core.workspace.turn() as turn:
            await write_history(turn, people)
            for user, standing in ((MANAGER, "manager liaison"), (ON_CALL, "oncall")):
                await add_person(turn, PLATFORM, user, standing)
            link = (await access_keys.wall_link(turn, "", None))[-1].url
        jar = aiohttp.CookieJar(unsafe=True)
        async with aiohttp.ClientSession(address, cookie_jar=jar, raise_for_status=True) as browser:
            await browser.get(link)
            site = Site(core, clock, browser)
            for number, room in enumerate(("ops", *turn.plan.desks), start=2):
                await site.say(f"/bind {room}", room=f"-{number}")
            for step in INCIDENT:
                await site.say(step)
            await core.settle()
            yield site
        async with core.workspace.turn() as turn:
            assert not await turn.store.inputs.failed()


async def main() -> None:
    async with site_with(SIZES[0]) as small, site_with(SIZES[1]) as large:
        for site in (small, large) * ROUNDS:
            await site.go_round()
    for name in small.times:
        before, after = (statistics.median(each.times[name]) for each in (small, large))
        over = "  (over the limit)" if after > LIMIT * before else ""
        print(f"{name}: {before:.2f} ms, then {after:.2f} ms: × {after / before:.2f}{over}")


if __name__ == "__main__":
    with scratch_folder(PLAN):
        asyncio.run(main())
