"""Long work that a message needs, done where no other message waits for it.

A handler asks for it with `in_background`. That undoes the handler's turn and stores the message.
When the work is done the handler runs again from its start, so every right is checked anew, and
this time `in_background` returns the result.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import TypeVar, cast

from domain.limits import READ_SECONDS
from handlers.core.context import Call, Turn, Worker

Result = TypeVar("Result")


class SetAside(Exception):
    def __init__(self, call: Call, key: object, work: Callable[[Worker], Awaitable[object]]):
        super().__init__()
        self.event, self.person, self.key, self.work = call.event, call.person, key, work
        self.is_for_a_room = call.room_address is not None


@dataclass(frozen=True)
class InPlace:
    """The worker of a caller who has a turn already, and so does all the work within it."""

    turn: Turn

    async def read(
        self, work: Callable[[Turn], Awaitable[Result]], seconds: float = READ_SECONDS
    ) -> Result:
        return await work(self.turn)

    async def read_apart(self, work: Callable[[Turn], Awaitable[Result]]) -> Result:
        return await work(self.turn)

    async def write(self, work: Callable[[Turn], Awaitable[Result]]) -> Result:
        return await work(self.turn)


async def in_background(
    call: Call, key: object, work: Callable[[Worker], Awaitable[Result]]
) -> Result:
    """Once for a message. `key` names all that the result rests on and that may change
    meanwhile. The work must use the turns that its worker gives it, and never `call`'s store."""
    if call.outcomes is None:
        return await work(InPlace(call))
    for each in call.outcomes:
        if each.key == key:
            return cast(Result, each.result())
    raise SetAside(call, key, work)


async def go_on_with(call: Call, command: str) -> None:
    """Once this turn is stored, its person's next step is taken as if they had pressed it."""
    await call.store.errands.add(call.event.as_press(command))
