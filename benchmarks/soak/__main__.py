"""The real process under mixed traffic and faults, killed again and again: `make soak`.

It fails if an input is lost or applied twice, a deadline does not fire exactly once, a message
is not delivered, or more are repeated than could have been in flight.
"""

import argparse
import asyncio
import os
import random
import statistics
import sys
import time
from collections import defaultdict
from contextlib import AbstractAsyncContextManager, AsyncExitStack, nullcontext

from benchmarks.service import enrol, scratch_folder, stored
from benchmarks.soak import audit, backlog
from benchmarks.soak.browser import BrowserMessages
from benchmarks.soak.dialogs import AbandonedDialogs
from benchmarks.soak.edits import Edits
from benchmarks.soak.files import Files
from benchmarks.soak.forwards import Forwards
from benchmarks.soak.imports import Imports
from benchmarks.soak.kind import Kind
from benchmarks.soak.plain import PlainMessages
from benchmarks.soak.plan import PlanChanges
from benchmarks.soak.replies import Replies
from benchmarks.soak.searches import Searches
from benchmarks.soak.stall import DUMPS_ITS_STACK, explained
from benchmarks.soak.traffic import CAST, PLAN, SERVING, Traffic
from tests.support.nodes import Node
from tests.support.postgres import Cluster
from tests.support.rig import MANIFEST
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

KINDS: tuple[type[Kind], ...] = (
    PlainMessages,
    AbandonedDialogs,
    Replies,
    Edits,
    Forwards,
    Files,
    BrowserMessages,
    PlanChanges,
    Searches,
    Imports,
)
ACTIVE, STANDING_BY = "This node is active", "standing by"
RESTART_DATABASE_EVERY, FREEZE_EVERY, REPORT_EVERY = 10, 25, 50  # kills
LONGEST_TAKEOVER, QUIET_WITHIN_SECONDS = 10, 900


class Soak:
    def __init__(self, traffic: Traffic, nodes: list[Node], cluster: Cluster | None) -> None:
        self.traffic, self.nodes, self.cluster = traffic, nodes, cluster
        self.chance = traffic.chance
        self.interruptions: list[float] = []
        self.waits: dict[tuple[str, str], list[float]] = defaultdict(list)  # by cause and sign

    def waiting_for(self, wanted: str, seconds: float = 60) -> AbstractAsyncContextManager[None]:
        return explained(wanted, seconds, self.nodes, self.traffic.telegram, self.traffic.slack)

    async def _first_to_log(self, sign: str, among: list[Node] | None = None) -> Node:
        async with self.waiting_for(f"“{sign}”"):
            while True:
                for each in among or self.nodes:
                    if each.has_logged(sign):
                        return each
                await asyncio.sleep(0.02)

    async def kill_the_only_node(self) -> None:
        [node] = self.nodes
        if self.chance.random() > 0.1:  # the rest die while they start
            await self._first_to_log(SERVING)
        await asyncio.sleep(self.chance.uniform(0, 1.5))
        await node.kill()
        self.interruptions.append(time.time())
        await node.start()

    async def interrupt_the_active_node(self, how: str) -> None:
        active = await self._first_to_log(SERVING)
        [standby] = [each for each in self.nodes if each is not active]
        await self._first_to_log(STANDING_BY, [standby])
        await asyncio.sleep(self.chance.uniform(0, 1))
        began = time.time()
        if how == "kill":
            await active.kill()
            active.lines.clear()
        elif how == "freeze":
            active.freeze()
        else:
            for each in self.nodes:
                each.lines.clear()
            await asyncio.to_thread(self.cluster.control, "restart", "--mode=immediate")
        self.interruptions.append(time.time())
        for sign in (ACTIVE, SERVING):  # the second may wait out the platform's faults too
            await self._first_to_log(sign)
            self.waits[how, sign].append(time.time() - began)
        if how == "kill":
            await active.start()
        elif how == "freeze":
            active.thaw()
            await self._first_to_log(STANDING_BY, [active])
            self.interruptions.append(time.time())  # it may have sent what it had already picked

    async def run(self, kills: int) -> None:
        began = time.monotonic()
        for number in range(1, kills + 1):
            if number % REPORT_EVERY == 0:
                minutes, items = (time.monotonic() - began) / 60, len(self.traffic.items)
                print(f"kill {number}, {minutes:.0f} minutes, {items} items", flush=True)
            if self.cluster is None:
                await self.kill_the_only_node()
                continue
            await self.interrupt_the_active_node("kill")
            if number % RESTART_DATABASE_EVERY == 0 or number == kills:
                await self.interrupt_the_active_node("database restart")
            if number % FREEZE_EVERY == 0 or number == kills:
                await self.interrupt_the_active_node("freeze")

    def report_takeovers(self) -> list[str]:
        for (how, sign), times in self.waits.items():
            median, worst = statistics.median(times), max(times)
            print(
                f"{len(times)} × {how}, until “{sign}”: median {median:.1f} s, worst {worst:.1f} s"
            )
        slowest = max(self.waits["kill", ACTIVE] + self.waits["freeze", ACTIVE], default=0)
        return [f"a takeover took {slowest:.1f} s"] if slowest > LONGEST_TAKEOVER else []


async def soak(kills: int, seed: int, cluster: Cluster | None) -> list[str]:
    async with AsyncExitStack() as stack:
        telegram = await stack.enter_async_context(TelegramStandIn(rates=False))
        slack = await stack.enter_async_context(SlackStandIn(manifest=MANIFEST, rates=False))
        traffic = Traffic(telegram, slack, random.Random(seed))
        kinds = [each(traffic) for each in KINDS]
        async with stored(PLAN) as workspace, workspace.turn() as turn:
            for cast in (CAST, *(each.cast for each in kinds)):
                for user, standing in cast.items():
                    await enrol(turn, slack if isinstance(user, str) else telegram, user, standing)
        for kind in kinds:
            await kind.prepare()
        settings = {
            **DUMPS_ITS_STACK,
            "TELEGRAM_BOT_TOKEN": telegram.token,
            "TELEGRAM_API_URL": telegram.url,
            "SLACK_BOT_TOKEN": slack.bot_token,
            "SLACK_APP_TOKEN": slack.app_token,
            "SLACK_API_URL": slack.url,
        }
        nodes = traffic.nodes
        for _node in range(1 + bool(cluster)):
            nodes.append(await stack.enter_async_context(Node(**settings)))
        run = Soak(traffic, nodes, cluster)
        async with asyncio.TaskGroup() as flows:  # so that a slip in one ends the soak at once
            for each in (traffic, *kinds):
                flows.create_task(each.flow())
            flows.create_task(backlog.regulate(traffic))
            await run.run(kills)
            traffic.stop()
        async with run.waiting_for("quiet", QUIET_WITHIN_SECONDS):
            await audit.until_quiet(traffic)
        faults = [f"a node exited with {code}" for each in nodes if (code := await each.stop())]
        print(f"{kills} kills on {'PostgreSQL, two nodes' if cluster else 'SQLite'}, seed {seed}")
        faults += run.report_takeovers()
        return faults + await audit.audit(traffic, kinds, run.interruptions)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--postgres", action="store_true")
    asked = parser.parse_args()
    with (
        scratch_folder(PLAN),
        Cluster(durable=True) if asked.postgres else nullcontext() as cluster,
    ):
        os.environ["OPSROOM_DATABASE_URL"] = cluster.url if cluster else ""
        faults = asyncio.run(soak(asked.kills, asked.seed, cluster))
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
