"""Who may answer a roll call."""

from domain.people.members import Person
from domain.roll_calls import RollCall
from handlers.core.context import Call, Turn
from handlers.core.policy import sight


async def was_asked(turn: Turn, person: Person, subject: str) -> bool:
    """For themselves, or as a deputy."""
    entries = await turn.store.roll_calls.entries(subject)
    return any(person.id in (each.person_id, *each.deputy_ids) for each in entries)


async def may_answer(call: Call, asked: RollCall) -> bool:
    """Those who were asked, and those who have read it in a room."""
    if await was_asked(call, call.person, asked.subject):
        return True
    shown_in = await call.store.outbox.rooms_shown(asked.subject)
    here = {each.room for each in await call.store.rooms.of_chat(call.event.chat)}
    return any(room in here or sight.may_enter(call.person, room) for room in shown_in)
