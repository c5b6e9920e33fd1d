"""What a handler is given. Its methods are shorthand; the work is done elsewhere."""

import math
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol, TypeVar

from domain.clock import Clock
from domain.events import Incoming, Sender
from domain.forms import Filling
from domain.items import Sight
from domain.journal import JournalEntry
from domain.limits import READ_SECONDS
from domain.messages import Button, Kind, Line, Message, compose
from domain.messaging.deliveries import Address, Post
from domain.people.members import Person
from domain.plan.parsing import parse_plan
from domain.plan.schema import Plan
from domain.status.vitals import Vitals
from domain.text import Refusal, _
from handlers.core import journal, replies
from handlers.core.bell import Bell
from handlers.core.registry import Registry
from storage.database import Database
from storage.store import Store

Result = TypeVar("Result")


@dataclass(frozen=True)
class Outcome:
    """Of long work that was done for a message."""

    key: object
    value: object = None
    error: Exception | None = None

    def result(self) -> object:
        if self.error:
            raise self.error
        return self.value


@dataclass
class Turn:
    """One unit of work, inside a transaction."""

    store: Store
    plan: Plan
    now: datetime
    procedures: Registry
    bell: Bell = field(default_factory=Bell, init=False)
    # None where nobody would come back to a message, so that long work is done in place.
    outcomes: Sequence[Outcome] | None = field(default=None, init=False)

    @property
    def said_at(self) -> datetime:
        """When what started this turn was sent. "Ten minutes ago" and deadlines count from it."""
        return self.now

    async def record(
        self, action: str, ref: str, actor: Person | None, detail: str = "", words: str = ""
    ) -> None:
        await journal.write(self.store, self.plan, self.entry(action, ref, actor, detail), words)

    def entry(self, action: str, ref: str, actor: Person | None, detail: str) -> JournalEntry:
        actor_id, at = (actor.id, self.said_at) if actor else (None, self.now)
        return JournalEntry(at=at, actor_id=actor_id, action=action, ref=ref, detail=detail)

    async def roster_changed(self, *changes: tuple[Person, Person]) -> None:
        """`changes` are people before and after, where their roles or groups have changed."""
        for before, after in changes:
            if before.has_more_than(after):
                for each in self.procedures.all(Demoted):
                    await each.react(self, before, after)
        for watch in self.procedures.all(RosterWatch):
            await watch.check(self)

    async def answer(self, address: Address, message: Message) -> Post:
        return await replies.queue(self.store, self.rung(address, message), message, self.now)

    def rung(self, address: Address, message: Message) -> Address:
        """That address, with whether its copy of the message rings."""
        return self.bell.applied_to(address, message, is_watching=self._is_watching(address))

    def _is_watching(self, address: Address) -> bool:
        return False


@dataclass(frozen=True)
class RosterWatch:
    """Run each day, and whenever it may have changed who is there: somebody has joined, left,
    changed roles, become unreachable or raised an alarm."""

    check: Callable[[Turn], Awaitable[None]]


@dataclass(frozen=True)
class Demoted:
    """Run when somebody has lost a role or a group. It is given them before and after."""

    react: Callable[[Turn, Person, Person], Awaitable[None]]


@dataclass
class Call(Turn):
    """A turn that a known person has started."""

    person: Person
    sender: Sender
    event: Incoming
    room_address: Address | None = None  # where replies go when they are not private
    preface: list[Line] = field(default_factory=list)  # goes above the next question
    replies: list[Message] = field(default_factory=list)
    about: str | None = None  # the reference of replies that have none, refusals too
    filling: Filling | None = None  # the dialog to go on with, where it need not be looked up
    origin: Incoming | None = None  # the plain message that a dialog opened now is begun from
    opened_dialog: bool = False
    holds_floor: bool = False  # its reply asks something, so no dialog resumes below it
    room_sight: Sight | None = None  # what that room may see; None keeps every reply from it
    was_diverted: bool = False  # a reply has gone to the private chat for that reason

    @property
    def said_at(self) -> datetime:
        return self.event.time_by(self.now)

    def _is_watching(self, address: Address) -> bool:
        """Not where their message was held up on its way."""
        is_theirs = address.person_id == self.person.id and not address.chat.shared
        return is_theirs and self.said_at == self.now

    @property
    def came_to(self) -> str | None:
        """The reference of what this call has made or acted on."""
        answers = (each for each in self.replies if each.kind is not Kind.REFUSAL)
        return next((each.ref for each in answers if each.ref), None)

    @property
    def private_address(self) -> Address:
        chat = self.sender.private_chat
        return Address(chat=chat, language=self.person.language, person_id=self.person.id)

    async def reply(self, message: Message, *, privately: bool = False) -> Post:
        message = message.but(ref=message.ref or self.about)
        self.replies.append(message)
        in_room = None if privately else self.room_address
        if in_room and not await replies.fits(self.store, message, self.room_sight):
            in_room, self.was_diverted = None, True
        return await self.answer(in_room or self.private_address, message)

    async def say(
        self, *lines: Line | None, ref: str | None = None, buttons: Sequence[Button] = ()
    ) -> None:
        await self.reply(compose(Kind.REPLY, *lines, ref=ref, buttons=tuple(buttons)))

    async def keep(self, event: Incoming) -> int:
        """Sets a message aside under a number that fits in a button."""
        number = await self.store.settings.next_number("remarks")
        await self.store.inputs.keep_remark(number, self.person.id, event, self.now)
        return number

    async def take_kept(self, number: int | None) -> Incoming:
        event = await self.store.inputs.take_remark(number or 0, self.person.id)
        if event is None:
            raise Refusal(_("That message has already been used."))
        return event

    async def did(self, action: str, ref: str, detail: str = "") -> None:
        await self.record(action, ref, self.person, detail)


class Worker(Protocol):
    """Gives long work its turns. A `Workspace` is one."""

    async def read(
        self, work: Callable[[Turn], Awaitable[Result]], seconds: float = READ_SECONDS
    ) -> Result: ...

    async def read_apart(self, work: Callable[[Turn], Awaitable[Result]]) -> Result: ...

    async def write(self, work: Callable[[Turn], Awaitable[Result]]) -> Result: ...


class Apart(Protocol):
    async def __call__(
        self, work: Callable[[Turn], Awaitable[Result]], plan: Plan, now: datetime
    ) -> Result: ...


@dataclass
class Workspace:
    """What every edge needs in order to start a turn."""

    database: Database
    plan: Plan
    clock: Clock
    procedures: Registry
    vitals: Vitals = field(default_factory=Vitals)
    before_turn: Callable[[Turn], Awaitable[None]] | None = None  # the service's watch on its clock
    # With this it follows the stored plan, whichever process changes that.
    procedures_for: Callable[[Plan], Registry] | None = None
    revision: int = field(default=0, init=False)
    apart: Apart | None = field(default=None, init=False)  # the service's other process

    @asynccontextmanager
    async def turn(self, *, reading: bool = False) -> AsyncIterator[Turn]:
        async with self.database.transaction(reading=reading) as store:
            await self._follow_the_plan(store)
            turn = Turn(store, self.plan, self.clock(), self.procedures)
            if self.before_turn and not reading:
                await self.before_turn(turn)
            yield turn

    async def read(
        self, work: Callable[[Turn], Awaitable[Result]], seconds: float = READ_SECONDS
    ) -> Result:
        """For what may be long. It runs in another thread, by the plan of the last turn."""
        plan, procedures = self.plan, self.procedures
        return await self.database.read(
            lambda store: work(Turn(store, plan, self.clock(), procedures)), seconds
        )

    async def read_apart(self, work: Callable[[Turn], Awaitable[Result]]) -> Result:
        """For reading or writing a whole file. The work and its result must be fit to pickle,
        and the result plain, since many objects would hold up whoever unpickles them."""
        if self.apart:
            return await self.apart(work, self.plan, self.clock())
        return await self.read(work, math.inf)  # a command or a drill keeps nobody waiting

    async def write(self, work: Callable[[Turn], Awaitable[Result]]) -> Result:
        async with self.turn() as turn:
            return await work(turn)

    async def _follow_the_plan(self, store: Store) -> None:
        if self.procedures_for is None:
            return
        number = await store.plans.number_in_force()
        if number != self.revision and (stored := await store.plans.get(number)):
            self.plan = parse_plan(stored.text)
            self.procedures, self.revision = self.procedures_for(self.plan), number
