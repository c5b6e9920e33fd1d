"""A rule lists the grounds on which something is allowed. Any one will do, and none denies.

A ground must be something that was given to the person, by a role, the plan or somebody else.
It is never something that they can do to themselves.
"""

from collections.abc import Awaitable, Callable, Iterable
from typing import Any, Generic, TypeVar

from domain.people.members import Permission, Person
from domain.plan.schema import Plan
from domain.refusals import not_allowed
from domain.text import Refusal, Text
from handlers.core.context import Call, Turn

Thing = TypeVar("Thing")
Ground = Callable[[Turn, Person, Thing], Awaitable[bool]]
Reason = Callable[[Turn, Thing], Awaitable[Refusal]]


class Rule(Generic[Thing]):
    def __init__(self, *grounds: Ground[Thing], otherwise: Reason[Thing] | None = None) -> None:
        self._grounds = grounds
        self._otherwise = otherwise

    async def allows(self, turn: Turn, person: Person, thing: Thing) -> bool:
        for ground in self._grounds:
            if await ground(turn, person, thing):
                return True
        return False

    async def require(self, call: Call, thing: Thing) -> None:
        await self.require_of(call, call.person, thing)

    async def require_of(self, turn: Turn, person: Person, thing: Thing) -> None:
        if not await self.allows(turn, person, thing):
            raise await self._otherwise(turn, thing) if self._otherwise else not_allowed()

    async def among(self, turn: Turn, people: Iterable[Person], thing: Thing) -> list[Person]:
        return [each for each in people if await self.allows(turn, each, thing)]


class Right(Rule[None]):
    """A rule that concerns no one thing."""

    async def allows(self, turn: Turn, person: Person, thing: None = None) -> bool:
        return await super().allows(turn, person, None)

    async def require(self, call: Call, thing: None = None) -> None:
        await super().require(call, None)


def role(permission: Permission) -> Ground[Any]:
    async def holds(_turn: Turn, person: Person, _thing: object) -> bool:
        return person.may(permission)

    return holds


def named(audience: Callable[[Plan], Iterable[str]]) -> Ground[Any]:
    """Being in one of the roles or groups that the plan lists."""

    async def is_named(turn: Turn, person: Person, _thing: object) -> bool:
        return any(key in person.roles or key in person.groups for key in audience(turn.plan))

    return is_named


def team(*keys: str) -> Ground[Any]:
    return named(lambda _plan: keys)


def listed_on(ids: Callable[[Thing], Iterable[int | None]]) -> Ground[Thing]:
    """Being one of the people that the thing itself names."""

    async def is_one(_turn: Turn, person: Person, thing: Thing) -> bool:
        return person.id in ids(thing)

    return is_one


def both(first: Ground[Thing], second: Ground[Thing]) -> Ground[Thing]:
    async def hold(turn: Turn, person: Person, thing: Thing) -> bool:
        return await first(turn, person, thing) and await second(turn, person, thing)

    return hold


def saying(*reasons: Text) -> Reason[Any]:
    async def refusal(_turn: Turn, _thing: object) -> Refusal:
        return Refusal(*reasons)

    return refusal


ASSESSOR, WATCHER = role(Permission.ASSESS), role(Permission.WATCH)
MANAGER, ADMIN = role(Permission.MANAGE), role(Permission.ADMINISTER)
