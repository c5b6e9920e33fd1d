"""Fills a scratch database by playing the `demo` drill, timed so that it ends now."""

from contextlib import aclosing
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.drill import script
from bot.drill.player import Drill, OpenCore
from domain.events import BROWSER
from domain.plan.parsing import parse_plan
from domain.plan.schema import Plan


async def fill(open_core: OpenCore, database: Path, now: datetime, zone: ZoneInfo) -> Plan:
    """Its players have accounts in the browser, and so their chats have a history."""
    steps = [step for line in script.load("demo").splitlines() if (step := script.parse_step(line))]
    length = sum((step.duration for step in steps if isinstance(step, script.Wait)), timedelta())
    drill = Drill(open_core, database, parse_plan(), lambda _delivered: None, platform=BROWSER)
    async with aclosing(drill):
        for step in steps:
            is_clock = isinstance(step, script.SetClock)
            await drill.play(script.SetClock(now - length, zone) if is_clock else step)
    return drill.plan
