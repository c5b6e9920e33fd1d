import asyncio
from datetime import timedelta

from domain.plan.parsing import parse_plan
from handlers.core.context import Workspace
from handlers.core.hooks import Procedures, Timer
from main import wall_clock
from scheduler.sweep import Sweep
from scheduler.waker import SAFETY_SECONDS, Waker
from storage.database import Database
from tests.support.world import PROCEDURES


async def test_a_new_deadline_wakes_the_sweep_also_when_it_is_already_late(tmp_path):
    fired = asyncio.Queue()

    async def fire(turn, subject):
        fired.put_nowait(subject)

    procedures = Procedures([*PROCEDURES.timers.values(), Timer("test", fire)])
    async with Database.open(tmp_path / "test.db") as database:
        workspace = Workspace(database, parse_plan(), wall_clock, procedures)
        waking = asyncio.create_task(Waker(workspace, Sweep(workspace)).run())
        async with asyncio.timeout(
            SAFETY_SECONDS - 1
        ):  # so it is not the safety tick that wakes it
            for subject, seconds in (("first", 0), ("late", -30), ("ahead", 0.02)):
                async with workspace.turn() as turn:
                    due_at = turn.now + timedelta(seconds=seconds)
                    await turn.store.deadlines.set("test", subject, due_at)
                assert await fired.get() == subject
        waking.cancel()
        await asyncio.gather(waking, return_exceptions=True)


async def test_a_sweep_that_raises_does_not_end_the_waking(tmp_path):
    sweeps = asyncio.Queue()

    async def sweep():
        sweeps.put_nowait(True)
        raise ZeroDivisionError

    async with Database.open(tmp_path / "test.db") as database:
        workspace = Workspace(database, parse_plan(), wall_clock, PROCEDURES)
        waking = asyncio.create_task(Waker(workspace, sweep).run())
        async with asyncio.timeout(SAFETY_SECONDS - 1):
            await sweeps.get()
            async with workspace.turn() as turn:
                await turn.store.deadlines.set("test", "", turn.now)
            assert await sweeps.get()
        waking.cancel()
        await asyncio.gather(waking, return_exceptions=True)
