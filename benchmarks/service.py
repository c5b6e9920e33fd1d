"""What the benchmarks share: a scratch data folder, and the real process on a stand-in."""

import os
import tempfile
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, chdir, contextmanager
from pathlib import Path

from bot.cli.common import wall_clock
from domain.events import Sender
from domain.plan_text import parse_plan
from domain.text import Language
from handlers.invitations import read_standing
from handlers.turn import Turn, Workspace
from main import open_scratch
from tests.program import finish, launch
from tests.standins.telegram import TelegramStandIn


@contextmanager
def scratch_folder(plan: str) -> Iterator[None]:
    """Also the working folder, which keeps it away from any .env with real tokens."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ.update(OPSROOM_DATA=folder, OPSROOM_LISTEN="127.0.0.1:0")
        os.environ.update(SLACK_BOT_TOKEN="", SLACK_APP_TOKEN="", OPSROOM_DATABASE_URL="")
        Path("plan.toml").write_text(plan)
        yield


@asynccontextmanager
async def stored(plan: str) -> AsyncIterator[Workspace]:
    async with open_scratch(Path("opsroom.db"), parse_plan(plan), wall_clock, []) as core:
        yield core.workspace


async def enrol(turn: Turn, telegram: TelegramStandIn, user: int, standing: str) -> None:
    name = f"User {user}"
    telegram.add_user(user, name, started=True)
    roles, groups = read_standing(turn.plan, standing)
    person = await turn.store.people.add(name, Language.ENGLISH, roles, groups)
    await turn.store.people.link(person.id, Sender(platform="telegram", id=str(user)))


@asynccontextmanager
async def running(telegram: TelegramStandIn) -> AsyncIterator[int]:
    """Yields the process's id."""
    service = await launch("run", TELEGRAM_BOT_TOKEN=telegram.token, TELEGRAM_API_URL=telegram.url)
    try:
        await telegram.until(lambda: "getUpdates" in telegram.calls, 60)
        yield service.pid
    finally:
        service.terminate()
        await finish(service)
