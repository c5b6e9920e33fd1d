"""Does the long work that messages wait for, each person's in the order that it came."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

from domain.events import Event, Incoming, Sender
from domain.limits import READ_SECONDS
from handlers.core.context import Outcome, Result, Turn, Workspace
from handlers.core.errands import SetAside
from storage.sql import StorageFailure
from storage.store import Store

log = logging.getLogger(__name__)

RETRY_SECONDS = 1

Handle = Callable[[Turn, Event], Awaitable[object]]  # it raises SetAside for work that it lacks


class Errands:
    def __init__(self, workspace: Workspace, handle: Handle) -> None:
        self._workspace, self._handle = workspace, handle
        self._worker = _OneAtATime(workspace)
        self._under_way: dict[Sender | None, asyncio.Task[None]] = {}
        self.is_running = False
        self._wake = asyncio.Event()
        self._wake.set()  # for those that a restart cut off
        workspace.database.after_commit(self._on_commit)

    async def run(self) -> None:
        self.is_running = True
        try:
            while True:
                await self._wake.wait()
                await self._trying_again(self._take_up())
        finally:
            self.is_running = False
            for task in self._under_way.values():
                task.cancel()

    async def finish(self) -> None:
        while self._wake.is_set() or self._under_way:
            await self._take_up()
            await asyncio.gather(*self._under_way.values())

    def _on_commit(self, store: Store) -> None:
        if store.errands.has_news:
            self._wake.set()

    async def _take_up(self) -> None:
        self._wake.clear()
        async with self._workspace.turn(reading=True) as turn:
            for number, event in await turn.store.errands.waiting():
                if event.sender not in self._under_way:
                    work = self._carry_out(number, event)
                    self._under_way[event.sender] = asyncio.create_task(work)

    async def _carry_out(self, number: int, event: Incoming) -> None:
        try:
            await self._trying_again(self._until_handled(number, event))
        finally:
            del self._under_way[event.sender]
            self._wake.set()  # for their next

    async def _trying_again(self, work: Awaitable[None]) -> None:
        try:
            await work
        except StorageFailure:
            log.warning("Long work could not use the database, and will be tried again")
            await asyncio.sleep(RETRY_SECONDS)
            self._wake.set()

    async def _until_handled(self, number: int, event: Incoming) -> None:
        outcomes: list[Outcome] = []
        while lacking := await self._try(number, event, outcomes):
            outcomes.append(await self._outcome_of(lacking))

    async def _try(self, number: int, event: Event, outcomes: list[Outcome]) -> SetAside | None:
        async with self._workspace.turn() as turn:
            turn.outcomes = outcomes
            try:
                await self._handle(turn, event)
            except SetAside as lacking:
                return lacking
            await turn.store.errands.done(number)
        return None

    async def _outcome_of(self, errand: SetAside) -> Outcome:
        try:
            return Outcome(errand.key, await errand.work(self._worker))
        except StorageFailure:
            raise
        except Exception as error:  # which the handler meets, as if it had done the work itself
            return Outcome(errand.key, error=error)


class _OneAtATime:
    """So that however many people search, a reader is left for the board."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._reading = asyncio.Lock()
        self.read_apart, self.write = workspace.read_apart, workspace.write

    async def read(
        self, work: Callable[[Turn], Awaitable[Result]], seconds: float = READ_SECONDS
    ) -> Result:
        async with self._reading:
            return await self._workspace.read(work, seconds)
