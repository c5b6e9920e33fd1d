"""What the benchmarks share: a scratch data folder, and the real process on a stand-in."""

import os
import re
import tempfile
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, chdir, contextmanager
from pathlib import Path

from bot.cli.options import wall_clock
from domain.events import Sender
from domain.plan.parsing import parse_plan
from domain.text import Language
from handlers.core.context import Turn, Workspace
from handlers.people.invitations import read_standing
from main import open_scratch
from tests.support.nodes import Node
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

INCIDENT = ("/news", "Flood", "It has happened", "Bam", "/send", "/send", "/confirm NEWS-1 eoc")
_NOT_INHERITED = "(OPSROOM|SLACK|TELEGRAM)_.*|.*_PROXY|PYTHONDONTWRITEBYTECODE"


@contextmanager
def scratch_folder(plan: str) -> Iterator[None]:
    """Also the working folder, which keeps it away from any .env with real tokens."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name in [each for each in os.environ if re.fullmatch(_NOT_INHERITED, each, re.I)]:
            del os.environ[name]
        os.environ.update(OPSROOM_DATA=folder, OPSROOM_LISTEN="127.0.0.1:0")
        Path("plan.toml").write_text(plan)
        yield


@asynccontextmanager
async def stored(plan: str) -> AsyncIterator[Workspace]:
    location = os.environ.get("OPSROOM_DATABASE_URL") or Path("opsroom.db")
    async with open_scratch(location, parse_plan(plan), wall_clock, []) as core:
        yield core.workspace


async def enrol(
    turn: Turn, platform: TelegramStandIn | SlackStandIn, user: int | str, standing: str
) -> None:
    is_slack = isinstance(platform, SlackStandIn)
    platform.add_user(user, f"User {user}", **({} if is_slack else {"started": True}))
    await add_person(turn, "slack" if is_slack else "telegram", user, standing)


async def add_person(turn: Turn, platform: str, user: int | str, standing: str) -> None:
    roles, groups = read_standing(turn.plan, standing)
    person = await turn.store.people.add(f"User {user}", Language.ENGLISH, roles, groups)
    await turn.store.people.link(person.id, Sender(platform=platform, id=str(user)))


@asynccontextmanager
async def running(telegram: TelegramStandIn, **settings: str) -> AsyncIterator[int]:
    """Yields the process's id."""
    tokens = {"TELEGRAM_BOT_TOKEN": telegram.token, "TELEGRAM_API_URL": telegram.url}
    async with Node(**tokens, **settings) as node:
        await node.logs("connected as")
        yield node.process.pid
        await node.stop()


def megabytes(pid: int) -> float:
    """The most that it has held. This and the next need Linux."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
