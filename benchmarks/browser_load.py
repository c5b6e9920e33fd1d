"""A call-out to 1,000 browser chats, with 20 boards open, in the real process.

Everybody then answers at a random moment within one minute. A reply is timed from the tap
to its arrival on that person's stream.
"""

import asyncio
import json
import random
import resource
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import aiohttp

from benchmarks.service import add_person, megabytes, scratch_folder, stored
from domain.events import BROWSER
from domain.people.codes import hash_code
from handlers.people import access_keys, invitations
from tests.support.nodes import Node
from tests.support.standins.posted import Observable

PLAN = 'profile = "hospital"'
CHATS, BOARDS, ANSWERED_WITHIN = 1000, 20, 60


@dataclass
class Page(Observable):
    """One signed-in browser, and what its stream has brought."""

    session: aiohttp.ClientSession
    code: str
    events: list[tuple[float, Any]] = field(default_factory=list)

    def __post_init__(self) -> None:
        super().__init__()
        self.headers = {
            "Cookie": f"opsroom={self.code}",
            "X-CSRF-Token": hash_code(f"csrf {self.code}"),
        }

    async def listen(self, path: str) -> None:
        async with self.session.get(path, headers=self.headers) as stream:
            async for line in stream.content:
                if line.startswith(b"data: {"):
                    self.events.append((time.time(), json.loads(line[6:])))
                    self.changed()

    async def send(self, text: str, label: str | None = None) -> None:
        message = {"id": uuid4().hex, "text": text, "label": label}
        async with self.session.post("/chat/send", json=message, headers=self.headers) as response:
            await response.read()

    async def next(self, is_it: Callable[[Any], object], after: float) -> tuple[float, Any]:
        def found() -> list[tuple[float, Any]]:
            return [(at, each) for at, each in self.events if at > after and is_it(each)]

        await self.until(found, 120)
        return found()[0]

    async def press_the_first_button(self, event: Any) -> None:
        key = _buttons(event)[0]
        await self.send(key["command"], key["label"])


def _from_the_bot(event: Any) -> list[Any]:
    return [each for each in event["messages"] if not each["own"]]


def _buttons(event: Any) -> list[Any]:
    return [key for each in _from_the_bot(event) for key in each["content"]["keys"]]


async def sign_everyone_in() -> list[str]:
    """The staff, then the managers at the boards, and last the switchboard."""
    async with stored(PLAN) as workspace, workspace.turn() as turn:
        departments = turn.plan.callout.order[:13]
        staff = [f"participant {departments[number % 13]}" for number in range(CHATS)]
        for number, standing in enumerate(
            [*staff, *["manager"] * BOARDS, "participant switchboard"]
        ):
            await add_person(turn, BROWSER, number, standing)
        people = await turn.store.people.everyone()
        return [await access_keys.open_session(turn, each) for each in people]


async def answer(page: Page, call: Any, delay: float) -> float:
    await asyncio.sleep(delay)
    tapped_at = time.time()
    await page.press_the_first_button(call)
    at, _reply = await page.next(_from_the_bot, tapped_at)
    return 1000 * (at - tapped_at)


async def measure(chats: list[Page], boards: list[Page], operator: Page) -> None:
    asked_at = time.time()
    await operator.send("/callout Bus crash; 40")
    _at, review = await operator.next(_buttons, asked_at)
    tapped_at = time.time()
    await operator.press_the_first_button(review)
    calls = [await each.next(_buttons, tapped_at) for each in chats]
    shown = [await each.next(lambda page: "Bus crash" in str(page), tapped_at) for each in boards]
    for name, arrivals in (("chats", calls), ("boards", shown)):
        waits = [at - tapped_at for at, _event in arrivals]
        print(f"call-out, {len(waits)} {name}: first {min(waits):.2f} s, last {max(waits):.2f} s")

    chance = random.Random(1)
    replies = await asyncio.gather(
        *(
            answer(page, call, chance.uniform(0, ANSWERED_WITHIN))
            for page, (_at, call) in zip(chats, calls, strict=True)
        )
    )
    median, high = statistics.median(replies), statistics.quantiles(replies, n=20)[-1]
    print(f"replies: median {median:.0f} ms, 95th percentile {high:.0f} ms")
    print(f"the slowest reply took {max(replies):.0f} ms")
    redraws = statistics.median(len(each.events) for each in boards)
    print(f"a board was redrawn {redraws:.0f} times")


async def main() -> None:
    codes = await sign_everyone_in()
    async with Node() as node:
        await node.logs("in force")
        async with stored(PLAN) as workspace, workspace.turn() as turn:
            address = await turn.store.settings.get(invitations.WEB_ADDRESS)
        session = aiohttp.ClientSession(
            address,
            connector=aiohttp.TCPConnector(limit=0),
            timeout=aiohttp.ClientTimeout(),
            raise_for_status=True,
            read_bufsize=1 << 20,
        )
        async with session, asyncio.TaskGroup() as group:
            pages = [Page(session, each) for each in codes]
            chats, boards, operator = pages[:CHATS], pages[CHATS:-1], pages[-1]
            streams = []
            for page in pages:
                path = "/?live" if page in boards else "/chat/live"
                streams.append(group.create_task(page.listen(path)))
                await page.next(bool, 0)
            await asyncio.sleep(3)
            await measure(chats, boards, operator)
            print(f"peak {megabytes(node.process.pid):.0f} MB")
            for each in streams:
                each.cancel()


if __name__ == "__main__":
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with scratch_folder(PLAN):
        asyncio.run(main())
