"""The centre's checklists, opened as the level and the hour require."""

from dataclasses import replace

from domain.checklists import Checklist, Step, numbered
from domain.incident import level_tasks
from domain.incident.level_tasks import OPENS_AFTER, Phase
from domain.incident.levels import Level
from domain.incident.situation import Situation
from domain.messages import Message, Summary
from domain.people.members import Permission, Person
from domain.refusals import say_which
from domain.tasks import Task
from domain.text import Refusal, Text, _, dotted
from handlers.checklists import assignees, checklist
from handlers.core import commands
from handlers.core.context import Call, RosterWatch, Turn
from handlers.core.hooks import Command, Duties, Timer
from handlers.incident import lookup, timers
from handlers.messaging import sending
from locales.arguments import Arguments


def _level(situation: Situation) -> Level:
    """Tasks follow the level to work by. The return to normal follows the highest one reached."""
    level = situation.level or Level.E0
    return max(level, situation.incident.peak) if situation.incident.ended_at else level


def open_lists(turn: Turn, situation: Situation) -> list[Checklist]:
    incident, level = situation.incident, _level(situation)
    age = (incident.ended_at or turn.now) - incident.happened_at
    phases = [phase for phase, after in OPENS_AFTER.items() if age >= after or not after]
    phases += [Phase.RETURN] if incident.ended_at else []
    is_active = level and not incident.retracted
    return [level_tasks.checklist(phase, level) for phase in phases] if is_active else []


def _title(situation: Situation) -> Text:
    return dotted(situation.incident.ref, _level(situation).name)


def _card_key(situation: Situation, each: Checklist) -> str:
    return f"{situation.incident.ref} list {each.key}"


async def _card(
    turn: Turn, situation: Situation, each: Checklist, *, whole: bool = False
) -> Message:
    owner = replace(owner_of(situation), title=_title(situation))
    return await checklist.card(turn, owner, each, whole=whole)


def owner_of(situation: Situation) -> checklist.Owner:
    async def refresh(turn: Turn) -> None:
        await follow(turn, situation)

    return checklist.Owner(situation.incident.ref, situation.incident.title, refresh)


async def follow(turn: Turn, situation: Situation) -> Situation:
    """Edits the lists that are out, and sends those that this level has not had yet."""
    incident = situation.incident
    opened = set(incident.lists_opened)
    for each in open_lists(turn, situation):
        card, key = await _card(turn, situation, each), _card_key(situation, each)
        await turn.store.outbox.refresh(key, card)
        name = f"{each.key} {_level(situation).name}"
        if name not in opened and (each.key == Phase.RETURN or not incident.ended_at):
            opened.add(name)
            await sending.send(turn, card, people=await lookup.in_command(turn, incident), card=key)
    if opened == set(incident.lists_opened):
        return situation
    return await lookup.save(turn, incident.but(lists_opened=tuple(sorted(opened))))


async def send_all(turn: Turn, situation: Situation, people: list[Person]) -> None:
    for each in open_lists(turn, situation):
        card = await _card(turn, situation, each)
        await sending.send(turn, card, people=people, card=_card_key(situation, each))


async def on_phase(turn: Turn, ref: str) -> None:
    situation = await follow(turn, await lookup.load(turn, ref))
    await timers.set_next(turn, situation.incident, timers.PHASE)


def _open_steps(turn: Turn, situation: Situation) -> list[Step]:
    return [step for each in open_lists(turn, situation) for step in each.steps]


async def _follow_people(turn: Turn) -> None:
    for incident in await turn.store.incidents.ongoing():
        situation, in_charge = (
            await lookup.of(turn, incident),
            await lookup.in_command(turn, incident),
        )
        steps = _open_steps(turn, situation)
        await assignees.free_the_abandoned(turn, owner_of(situation), steps, in_charge)


async def _held(turn: Turn, holder_id: int, taker: Person) -> list[Summary]:
    found = []
    for incident in await turn.store.incidents.ongoing():
        situation = await lookup.of(turn, incident)
        steps = _open_steps(turn, situation)
        found += await assignees.held(turn, owner_of(situation), steps, holder_id, taker)
    return found


async def assigned_to(turn: Turn, situation: Situation, person: Person) -> list[Task]:
    return await assignees.tasks_of(turn, owner_of(situation), _open_steps(turn, situation), person)


async def show(call: Call, args: Arguments) -> None:
    if situation := await lookup.named(call, args, "checklist", even_if_ended=True):
        if not open_lists(call, situation):
            raise Refusal(_("Checklists open once the level is E1 or higher."))
        if args.peek() != checklist.WHOLE:
            await send_all(call, situation, [call.person])
            return
        for each in open_lists(call, situation):
            await call.reply(await _card(call, situation, each, whole=True))


async def step(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "step", even_if_ended=True)
    if situation is None:
        return
    if args.peek() == checklist.WHOLE:
        await commands.run(call, "checklist", f"{situation.incident.ref} {checklist.WHOLE}")
        return
    number = args.number()
    if number is None:
        raise say_which(f"step {situation.incident.ref} 5 done")
    found = numbered(_open_steps(call, situation), number)
    if found is None:
        raise Refusal(
            _("Step {number} is not on the checklists at this level and hour.", number=number)
        )
    await checklist.work_on(call, owner_of(situation), found, args)


PARTS = (
    Command("checklist", show, _("Show an incident's checklists"), Permission.WATCH),
    Command("step", step, private=True),
    Timer(timers.PHASE, on_phase),
    RosterWatch(_follow_people),
    Duties(_held),
)
