"""Plays a drill's steps against the real handlers and a real database."""

from collections.abc import Callable, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from bot.channel import Channel
from bot.core import Core
from bot.delivery.pages import Page
from bot.drill import steps
from bot.drill.hands import Hands
from bot.drill.stage import PLATFORM, Delivered, Stage
from domain.clock import Clock, SimulatedClock
from domain.events import Chat, Incoming, Sender
from domain.feed_alerts.sources import POSTED
from domain.messaging.worded import Key
from domain.people.members import OPS_ROOM, Binding, Person
from domain.plan import documents
from domain.plan.parsing import amended
from domain.plan.schema import Plan
from domain.refusals import not_a_choice
from domain.text import Language, Refusal, _
from feeds import reading
from handlers.alarms import register, units
from handlers.core.errands import InPlace
from handlers.core.policy import sight
from handlers.feed_alerts import intake
from handlers.messaging.outcomes import tell_admins
from handlers.people.invitations import read_standing
from handlers.plan import changing
from handlers.registers.importing import Upload
from locales import sheets
from locales.arguments import Arguments
from locales.decoding import read_bytes
from locales.folding import bare, spellings
from storage.locations import Location

OpenCore = Callable[[Location, Plan, Clock, Sequence[Channel]], AbstractAsyncContextManager[Core]]


class Drill:
    def __init__(
        self,
        open_core: OpenCore,
        database: Location,
        plan: Plan,
        watch: Callable[[Delivered], None],
        isolates: bool = True,
        platform: str = PLATFORM,
    ) -> None:
        self.plan = plan
        self.clock = SimulatedClock(datetime.now(UTC).replace(second=0, microsecond=0))
        self.handles: list[str] = []
        self._open_core = open_core
        self._database = database
        self._platform = platform
        self._stage = Stage(self.local_time, watch, isolates)
        self._hands = Hands(self._stage)
        self._running = AsyncExitStack()
        self._core: Core | None = None
        self._keys = count(1)
        self._is_settled = False

    def local_time(self) -> datetime:
        return self.clock.now.astimezone(self.plan.timezone)

    def skip_inputs(self, used: int) -> None:
        """On a database that an earlier drill has written, where its inputs count as seen."""
        self._keys = count(used + 1)

    async def aclose(self) -> None:
        await self._running.aclose()

    async def core(self) -> Core:
        if self._core is None:
            self._core = await self._start()
            for room in self.plan.rooms:
                await self._bind(room, self.plan.language)
        return self._core

    async def play(self, step: steps.Step) -> None:
        match step:
            case steps.UnitCall():
                await self._unit_calls(step)
            case steps.TakeAlerts():
                await self._take_alerts(step)
            case steps.Wait():
                await self._wait(step)
            case _ if isinstance(step, steps.Action):
                await self._act(step)
            case steps.Block() | steps.Outage() | steps.Jump():
                await self._suffer(step)
            case _:
                await self._set_up(step)

    async def _set_up(self, step: steps.Setup) -> None:
        match step:
            case steps.SetClock():
                self._set_clock(step)
            case steps.AmendPlan() if self._core:
                await self._change_plan(amended(self.plan, step.toml))
            case steps.AmendPlan():
                self._amend_plan(step.toml)
            case steps.AddPerson():
                await self._add_person(step)
            case steps.AddStranger():
                self._add_handle(step.handle)
            case steps.SetDeputies():
                await self._set_deputies(step)
            case steps.SetRoomLanguage():
                await self._bind(self._room(step.room), step.language)
            case steps.AddSite():
                await self._add_site(step)

    async def _start(self) -> Core:
        opening = self._open_core(self._database, self.plan, self.clock, [self._stage])
        return await self._running.enter_async_context(opening)

    def _set_clock(self, step: steps.SetClock) -> None:
        self._amend_plan(f'timezone = "{step.zone.key}"')
        self.clock.now = step.start

    def _amend_plan(self, toml: str) -> None:
        if self._core:
            raise Refusal(_("Set the clock before any other step."))
        self.plan = amended(self.plan, toml)

    async def _change_plan(self, plan: Plan) -> None:
        """As the settings pages would, half-way through."""
        core, rooms = await self.core(), self.plan.rooms
        async with core.workspace.turn() as turn:
            text = documents.with_table((await changing.in_force(turn)).text, plan.source)
            await changing.apply(turn, await changing.propose(turn, text), None)
        self.plan = plan
        for room in (each for each in plan.rooms if each not in rooms):
            await self._bind(room, plan.language)
        await core.settle()

    async def _wait(self, step: steps.Wait) -> None:
        core = await self.core()
        if not step.down:
            await core.pass_time(self.clock, step.duration)
            return
        await core.settle()
        await self._running.aclose()
        self.clock.now += step.duration
        self._core = await self._start()
        await self._core.settle()

    async def _suffer(self, step: steps.Mishap) -> None:
        core = await self.core()
        await core.settle()
        match step:
            case steps.Block(chat=name):
                is_room = name.startswith("#")
                chat = self._room_chat(self._room(name[1:])) if is_room else self._sender(name)
                (self._stage.blocked.add if step.is_blocked else self._stage.blocked.discard)(
                    chat.id
                )
            case steps.Outage():
                self._stage.is_down = step.is_on
            case steps.Jump():
                self.clock.now += step.by
        await core.settle()

    async def _bind(self, room: str, language: Language) -> None:
        async with (await self.core()).workspace.turn() as turn:
            await turn.store.rooms.bind(
                Binding(room=room, chat=self._room_chat(room), language=language)
            )

    def _add_handle(self, handle: str) -> None:
        if handle in self.handles:
            raise Refusal(_("{name} is already in use; choose another", name=handle))
        self.handles.append(handle)

    async def _add_person(self, step: steps.AddPerson) -> None:
        roles, groups = read_standing(self.plan, step.standing)
        self._add_handle(step.handle)
        async with (await self.core()).workspace.turn() as turn:
            person = await turn.store.people.add(step.handle, step.language, roles, groups)
            await turn.store.people.link(person.id, self._sender(step.handle))

    async def _set_deputies(self, step: steps.SetDeputies) -> None:
        person, *deputies = [await self._person(each) for each in (step.handle, *step.deputies)]
        if person:
            async with (await self.core()).workspace.turn() as turn:
                await turn.store.people.save(person.with_deputies([d.id for d in deputies if d]))

    async def _add_site(self, step: steps.AddSite) -> None:
        table = sheets.as_file("site.csv", [[*step.cells], [*step.cells.values()]], False)
        async with (await self.core()).workspace.turn() as turn:
            found = await register.prepare(turn, table, None)
            staged = await register.REGISTER.stage(
                InPlace(turn), Upload(table, None), found.digest, None
            )
            await register.REGISTER.put_in_place(turn, staged)
            for _before, unit in found.units:
                await units.new_key(turn, unit, None)

    async def _unit_calls(self, step: steps.UnitCall) -> None:
        core = await self.core()
        async with core.workspace.turn() as turn:
            unit, _site = await units.find(turn, step.unit)
            await (units.press if step.is_alarm else units.heartbeat)(turn, unit)
        await core.settle()

    async def _take_alerts(self, step: steps.TakeAlerts) -> None:
        core, found = await self.core(), reading.read(read_bytes(Path(step.path)))
        if found.problems:
            raise Refusal(*found.problems)
        async with core.workspace.turn() as turn:
            summaries = [each.summary for each in found.pointers if each.summary]
            for alert in intake.in_order([*found.alerts, *summaries]):
                await intake.take(turn, POSTED, alert)
            if why := found.why_an_index_gave_nothing():
                await tell_admins(turn, *why)
        await core.settle()

    async def _act(self, step: steps.Action) -> None:
        core = await self.core()
        if not self._is_settled:  # what is due at the start waits until the cast is complete
            await core.settle()
            self._is_settled = True
        sender, key = self._sender(step.handle), str(next(self._keys))
        event = Incoming(key=key, chat=sender.private_chat, sender=sender, message_id=key)
        if isinstance(step, steps.Say) and step.room:
            event = event.but(chat=self._room_chat(self._room(step.room)))
        if isinstance(step, steps.Tap):
            chat, button = await self._button(step)
            event = event.but(text=button.command, chat=chat, pressed=True)
        else:
            event = self._hands.complete(event, step, self.clock.now)
        await core.inbox.process([event])
        await core.settle()

    async def _button(self, step: steps.Tap) -> tuple[Chat, Key]:
        """By number, on the newest message that has buttons; by label, wherever it was last."""
        visible = {step.handle} if step.in_private else await self._chats_of(step.handle)
        pages = [
            (chat, page) for chat, page in self._stage.shown if chat.id in visible and page.keys
        ]
        number = Arguments(step.button).number() if " " not in step.button else None
        for chat, page in reversed(pages if number is None else pages[-1:]):
            for position, key in enumerate(_in_order(page), start=1):
                if position == number or (number is None and _is_labelled(key, step.button)):
                    return chat, key
        raise Refusal(_("{name} sees no button “{text}”.", name=step.handle, text=step.button))

    async def _chats_of(self, handle: str) -> set[str]:
        person = await self._person(handle)
        rooms = set(person.groups) if person else set()
        if person and sight.may_enter(person, OPS_ROOM):
            rooms.add(OPS_ROOM)
        return {handle, *(self._room_chat(room).id for room in rooms)}

    async def _person(self, handle: str) -> Person | None:
        async with (await self.core()).workspace.turn() as turn:
            return await turn.store.people.by_account(self._sender(handle))

    def _sender(self, handle: str) -> Sender:
        if handle not in self.handles:
            raise not_a_choice(handle, self.handles)
        return Sender(platform=self._platform, id=handle, name=handle)

    def _room_chat(self, room: str) -> Chat:
        return Chat.of_room(self._platform, room)

    def _room(self, room: str) -> str:
        if room not in self.plan.rooms:
            raise not_a_choice(room, self.plan.rooms)
        return room


def _is_labelled(key: Key, text: str) -> bool:
    return bare(text) in {bare(key.label), *spellings(key.source)}


def _in_order(page: Page) -> list[Key]:
    """A step keeps its place in a script, however many of the steps are drawn."""
    steps = [each for each in page.keys if each.label[:1].isdigit()] or list(page.keys)
    return [*steps, *page.folded, *page.keys[len(steps) :]]
