"""A drill for tests: the real handlers on a real database, driven by script lines."""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.drill.player import Drill
from bot.drill.script import parse_step
from domain.plan.parsing import amended, parse_plan
from handlers.procedures import procedures_for
from main import open_scratch
from storage.database import Database
from tests.support.postgres import location

PROCEDURES = procedures_for(parse_plan())
START = "clock 2026-12-20 09:00 Asia/Jerusalem"
# Two routines speak unprompted in any drill, so only their own tests switch them on.
QUIET = "procedures = { meetings = false, open_problems = false }"
CAST = """
person field liaison en hospitals
person chief manager en
person duty oncall en
"""


def plain(text):
    return re.sub("[\u200f\u2066-\u2069]", "", text)


class Mail(list):
    """Delivered messages, oldest first."""

    def to(self, *recipients):
        return Mail(each for each in self if each.to in recipients)

    def kind(self, *kinds):
        return Mail(each for each in self.new if each.page.kind in kinds)

    def about(self, ref):
        return Mail(each for each in self if each.page.ref == ref)

    @property
    def new(self):
        return Mail(each for each in self if not each.edit)

    @property
    def ringing(self):
        return Mail(each for each in self if each.rings)

    @property
    def edits(self):
        return Mail(each for each in self if each.edit)

    @property
    def text(self):
        return plain("\n".join(each.page.text for each in self))

    @property
    def buttons(self):
        return [key.label for key in self[-1].page.keys]

    @property
    def times(self):
        return [f"{each.at:%H:%M}" for each in self]

    @property
    def recipients(self):
        return sorted(each.to for each in self)


@cache
def empty_database():
    """Made once, since every test would spend as long on the same migrations."""

    async def migrate(path):
        async with Database.open(path, durable=False):
            pass

    with TemporaryDirectory() as folder, ThreadPoolExecutor() as thread:  # a loop may be running
        path = Path(folder, "empty.db")
        thread.submit(asyncio.run, migrate(path)).result()
        return path.read_bytes()


class World:
    def __init__(self, folder, plan=""):
        self.mail = Mail()
        self.folder, self.plan, self.location = folder, plan, location(folder / "test.db")
        self.expects_failures = False
        if isinstance(self.location, Path) and not self.location.exists():
            self.location.write_bytes(empty_database())
        self.drill = Drill(
            open_scratch,
            self.location,
            amended(parse_plan(QUIET), plan),
            self.mail.append,
        )

    async def play(self, script):
        """Returns what these lines made the bot send."""
        before = len(self.mail)
        for line in script.splitlines():
            if step := parse_step(line):
                await self.drill.play(step)
        return Mail(self.mail[before:])

    async def read(self, query):
        async with (await self.drill.core()).workspace.turn() as turn:
            return await query(turn.store)

    async def item(self, ref):
        return await self.read(lambda store: store.items.get(ref))

    async def failures(self):
        return await self.read(lambda store: store.inputs.failed())


NEWS = """
field: /news
field taps {hazard}
field taps It has happened
field: Bam
field taps Now
{magnitude}
field taps Review and send
field taps Send
"""


def news(hazard="Flood", magnitude=None):
    return NEWS.format(hazard=hazard, magnitude=f"field: {magnitude}" if magnitude else "")


def incident(hazard="Flood", magnitude=None):
    return news(hazard, magnitude) + "chief: /confirm NEWS-1 eoc\n"


def assessment(figures, *place, by="field"):
    """`place` is the answers that say which place, once there is a choice."""
    steps = [f"/assess INC-1 {figures}", *place, "/send", "/send"]
    return "".join(f"{by}: {step}\n" for step in steps)
