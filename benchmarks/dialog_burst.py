"""2,000 dialog answers from 200 people at once, and lone answers, beside two stock bots.

Ours syncs every answer to the disk before it confirms or replies. Pacing is off. The bots take
turns, round by round, so that a slow minute of the machine falls on all of them.
"""

import asyncio
import os
import statistics
import sys
import time
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.service import (
    INCIDENT,
    cpu_seconds,
    enrol,
    megabytes,
    running,
    scratch_folder,
    stored,
)
from tests.support.standins.telegram import TelegramStandIn

PLAN = 'profile = "county"'
PEOPLE, MANAGER, ROUNDS, IDLE_SECONDS = range(1, 201), 1000, 7, 30
RIVALS = Path(__file__).with_name("rivals.py")

Start = Callable[[TelegramStandIn], AbstractAsyncContextManager[int]]


def answers(user: int) -> list[str]:
    """A whole rapid assessment, up to its review. The figures differ, so no cache can help."""
    deciding = [f"{user}", f"{user + 300}", f"about {user + 3000:,}", "unknown", "1", "water"]
    return [*deciding, f"{user + 20}", f"{user + 600}", f"{user // 3}%", "I am on site"]


async def exchange(telegram: TelegramStandIn, messages: list[tuple[int, str]]) -> float:
    """Seconds until each has had its reply."""
    expected, began = len(telegram.messages) + len(messages), time.time()
    for user, text in messages:
        telegram.say(user, text)
    await telegram.until(lambda: len(telegram.messages) >= expected, 120)
    return telegram.messages[-1].at - began


@asynccontextmanager
async def opsroom(telegram: TelegramStandIn) -> AsyncIterator[int]:
    async with stored(PLAN) as workspace, workspace.turn() as turn:
        for user in (*PEOPLE, MANAGER):
            await enrol(turn, telegram, user, "manager" if user == MANAGER else "liaison")
    async with running(telegram, OPSROOM_PACING="off") as pid:
        for step in INCIDENT:
            telegram.say(MANAGER, step)
        await telegram.until(lambda: len(telegram.messages) > len(PEOPLE))
        await asyncio.sleep(2)
        yield pid


def rival(python: str, name: str) -> Start:
    @asynccontextmanager
    async def start(telegram: TelegramStandIn) -> AsyncIterator[int]:
        for user in PEOPLE:
            telegram.add_user(user, f"User {user}")
        tokens = {"TELEGRAM_BOT_TOKEN": telegram.token, "TELEGRAM_API_URL": telegram.url}
        process = await asyncio.create_subprocess_exec(
            python, RIVALS, name, env=os.environ | tokens
        )
        try:
            await telegram.until(lambda: "getUpdates" in telegram.calls, 60)
            yield process.pid
        finally:
            process.kill()
            await process.wait()

    return start


async def open_dialogs(telegram: TelegramStandIn) -> None:
    for step in ("/cancel", "/assess INC-1"):
        await exchange(telegram, [(user, step) for user in PEOPLE])
    await asyncio.sleep(1)


@dataclass
class Contender:
    name: str
    telegram: TelegramStandIn
    pid: int
    rates: list[float] = field(default_factory=list)

    async def take_a_burst(self) -> None:
        await open_dialogs(self.telegram)
        steps = zip(*map(answers, PEOPLE), strict=True)
        burst = [pair for step in steps for pair in zip(PEOPLE, step, strict=True)]
        self.rates.append(len(burst) / await exchange(self.telegram, burst))
        replies = self.telegram.messages[-len(burst) :]
        assert all(each.text.startswith("✔️") for each in replies), "an answer was not taken"

    async def answer_alone(self) -> list[float]:
        await open_dialogs(self.telegram)
        milliseconds = []
        for user in PEOPLE:
            await asyncio.sleep(0.05)
            milliseconds.append(1000 * await exchange(self.telegram, [(user, answers(user)[0])]))
        return milliseconds

    async def report(self) -> None:
        alone, rates = await self.answer_alone(), self.rates
        print(
            f"{self.name}: median {statistics.median(rates):.0f} answers a second "
            f"({min(rates):.0f} to {max(rates):.0f}); "
            f"alone, median {statistics.median(alone):.1f} ms, "
            f"95th percentile {statistics.quantiles(alone, n=20)[-1]:.1f} ms; "
            f"peak {megabytes(self.pid):.0f} MB"
        )


async def main(rivals_python: str | None) -> None:
    starts: dict[str, Start] = {"opsroom": opsroom}
    if rivals_python:
        starts |= {name: rival(rivals_python, name) for name in ("python-telegram-bot", "aiogram")}
    async with AsyncExitStack() as stack:
        contenders = []
        for name, start in starts.items():
            telegram = await stack.enter_async_context(TelegramStandIn(rates=False))
            pid = await stack.enter_async_context(start(telegram))
            contenders.append(Contender(name, telegram, pid))
        for each in contenders * ROUNDS:
            await each.take_a_burst()
        for each in contenders:
            await each.report()
        used = cpu_seconds(ours := contenders[0].pid)
        await asyncio.sleep(IDLE_SECONDS)
        print(f"opsroom, idle: {(cpu_seconds(ours) - used) / IDLE_SECONDS:.2%} of a core")


if __name__ == "__main__":
    python = os.path.abspath(sys.argv[1]) if sys.argv[1:] else None
    with scratch_folder(PLAN):
        asyncio.run(main(python))
