"""From `/sos` to the control room's page, in the real process: at rest, and under long work.

The database has 10,000 people and a million journal rows. The long work all runs at once, and
each part begins again as soon as it ends. Pacing is off, or one guard's chat would set the rate.
"""

import argparse
import asyncio
import itertools
import os
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext

from benchmarks.history import NEVER_TOGETHER, write_history
from benchmarks.service import enrol, megabytes, running, scratch_folder, stored
from tests.support.postgres import Cluster
from tests.support.program import launch
from tests.support.standins.posted import Posted
from tests.support.standins.telegram import TelegramStandIn

PLAN = "procedures = { meetings = false, open_problems = false }\nbackups.every_hours = 0"
CALLER, GUARD, SEARCHER, EXPORTER, IMPORTER = range(1, 6)
CAST = {
    CALLER: "participant",
    GUARD: "participant control-room",
    SEARCHER: "manager",
    EXPORTER: "admin",
    IMPORTER: "admin",
}
IMPORTED_ROWS, LONGEST_PAUSE, AIM_MS = 10_000, 0.2, 100
FEWEST_ROUNDS = 2  # of each kind of long work


class Bench:
    def __init__(self, telegram: TelegramStandIn) -> None:
        self.telegram = telegram
        self.done: Counter[str] = Counter()
        self._alarms = itertools.count(1)
        self._chance = random.Random(1)

    async def _next_for(self, user: int, is_it: Callable[[Posted], object]) -> Posted:
        messages, start = self.telegram.messages, len(self.telegram.messages)

        def found() -> list[Posted]:
            return [each for each in messages[start:] if each.chat == str(user) and is_it(each)]

        await self.telegram.until(found, 300)
        return found()[0]

    async def alarms(self, count: int) -> list[float]:
        """Milliseconds. The guard closes each as false before the next is raised."""
        delays = []
        for _alarm in range(count):
            await asyncio.sleep(self._chance.uniform(0, LONGEST_PAUSE))
            ref, raised_at = f"ALM-{next(self._alarms)}", time.time()
            self.telegram.say(CALLER, "/sos Intruder")
            page = await self._next_for(GUARD, lambda each, ref=ref: ref in each.text)
            delays.append(1000 * (page.at - raised_at))
            for step in (f"/alarm {ref} close", "False alarm", "now", "/send"):
                self.telegram.say(GUARD, step)
            await self._next_for(GUARD, lambda each: "is closed" in each.text)
        return delays

    async def search(self) -> None:
        self.telegram.say(SEARCHER, f"/search {NEVER_TOGETHER}")
        await self._next_for(SEARCHER, lambda each: "found" in each.text or "stopped" in each.text)

    async def export_in_chat(self) -> None:
        self.telegram.say(EXPORTER, "/roster")
        await self._next_for(EXPORTER, lambda each: each.file)

    async def import_in_chat(self) -> None:
        """The first adds 10,000 people and invites them. Each later one changes them all."""
        number = self.done["import_in_chat"]
        rows = (f"Nurse {n},050-{number % 9 + 1}{n:06},hospitals" for n in range(IMPORTED_ROWS))
        table = "\n".join(["Name,Mobile,Desks", *rows]).encode()
        self.telegram.send_document(IMPORTER, "roster.csv", table)
        self.telegram.press(IMPORTER, await self._next_for(IMPORTER, lambda each: each.buttons))
        await self._next_for(IMPORTER, lambda e: "imported" in e.text if number else e.file)

    async def export_the_journal(self) -> None:
        await _command("export", "journal", "--json")

    async def back_up(self) -> None:
        await _command("backup", "copy.db", "--overwrite")

    async def again_and_again(self, name: str) -> None:
        while True:
            await getattr(self, name)()
            self.done[name] += 1


async def _command(*args: str) -> None:
    process = await launch(*args)
    try:
        while await process.stdout.read(1 << 20):
            pass
        assert await process.wait() == 0, await process.stderr.read()
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()


def report(name: str, delays: list[float]) -> None:
    percentiles = statistics.quantiles(delays, n=100, method="inclusive")
    over = sum(each > AIM_MS for each in delays)
    print(
        f"{len(delays)} alarms {name}: median {percentiles[49]:.0f} ms, 99th percentile "
        f"{percentiles[98]:.0f} ms, worst {max(delays):.0f} ms; {over} over {AIM_MS} ms"
    )


async def main(people: int, alarms: int, loads: list[str]) -> None:
    async with TelegramStandIn(rates=False) as telegram:
        async with stored(PLAN) as workspace, workspace.turn() as turn:
            await write_history(turn, people)
            for user, standing in CAST.items():
                await enrol(turn, telegram, user, standing)
        async with running(telegram, OPSROOM_PACING="off") as pid:
            bench = Bench(telegram)
            await bench.alarms(3)  # behind the work of a start
            report("at rest", await bench.alarms(alarms // 5))
            async with asyncio.TaskGroup() as group:
                work = [group.create_task(bench.again_and_again(each)) for each in loads]
                delays = await bench.alarms(alarms)
                while any(bench.done[each] < FEWEST_ROUNDS for each in loads):
                    delays += await bench.alarms(10)
                report("under long work", delays)
                for each in work:
                    each.cancel()
            print(f"finished meanwhile: {dict(bench.done)}; peak {megabytes(pid):.0f} MB")


LOADS = ["search", "export_in_chat", "import_in_chat", "export_the_journal", "back_up"]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=10_000)
    parser.add_argument("--alarms", type=int, default=500)
    parser.add_argument("--only", nargs="+", choices=LOADS, default=LOADS)
    parser.add_argument("--postgres", action="store_true")
    asked = parser.parse_args()
    with scratch_folder(PLAN), Cluster(durable=True) if asked.postgres else nullcontext() as server:
        os.environ["OPSROOM_DATABASE_URL"] = server.url if server else ""
        asyncio.run(main(asked.people, asked.alarms, asked.only))
