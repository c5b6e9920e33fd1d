"""Many small pieces of work in a few turns, such as one for each of a thousand open chats.

With a turn each they would wait for the disk a thousand times, and an alarm would queue behind
them all. Here it waits for one short turn at most.
"""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import cast

from handlers.core.context import Outcome, Result, Turn, Workspace
from storage.sql import StorageFailure

MOST_IN_A_TURN = 50


@dataclass(eq=False)
class _Piece:
    work: Callable[[Turn], Awaitable[object]]
    outcome: Outcome | None = None  # once its turn has been committed


class SharedTurns:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._waiting: list[_Piece] = []
        self._leading = asyncio.Lock()

    async def run(self, work: Callable[[Turn], Awaitable[Result]]) -> Result:
        """The first in line does its own work and that of those behind it."""
        self._waiting.append(piece := _Piece(work))
        try:
            async with self._leading:
                while piece.outcome is None:
                    await self._take_a_turn()
        finally:
            self._waiting.remove(piece)
        return cast(Result, piece.outcome.result())

    async def _take_a_turn(self) -> None:
        async with self._workspace.turn() as turn:
            some = [each for each in self._waiting if each.outcome is None][:MOST_IN_A_TURN]
            outcomes = [await _alone(turn, each) for each in some]
        for piece, outcome in zip(some, outcomes, strict=True):
            piece.outcome = outcome


async def _alone(turn: Turn, piece: _Piece) -> Outcome:
    try:
        async with turn.store.attempt():
            return Outcome(piece, await piece.work(turn))
    except StorageFailure:
        raise
    except Exception as error:
        return Outcome(piece, error=error)
