"""The roll calls that wait for one person's answer."""

from datetime import timedelta

from domain.messages import RINGING, button
from domain.people.members import Person
from domain.roll_calls import RollCall
from domain.tasks import Pressure, Task
from domain.text import _, spaced
from handlers.core.context import Call, Turn
from handlers.core.hooks import Tasks
from handlers.messaging import sending

STALE_AFTER = timedelta(days=2)


async def _awaiting(turn: Turn, person: Person) -> list[RollCall]:
    asked = await turn.store.roll_calls.awaiting(person.id, since=turn.now - STALE_AFTER)
    return [each for each in asked if each.chased and not each.superseded and each.message.buttons]


async def _find(turn: Turn, person: Person) -> list[Task]:
    """One answer of several would mislead, so that button shows the question again."""
    found = []
    for each in await _awaiting(turn, person):
        message = each.message
        again = button(_("Answer"), f"todo {each.subject}")
        answer = message.buttons[0] if len(message.buttons) == 1 else again
        pressure = Pressure.PAGE if message.kind in RINGING else Pressure.ANSWER
        line = spaced("📣", each.heading)
        found.append(Task(each.subject, pressure, turn.now, line, answer, message.ref))
    return found


async def ask_again(call: Call, subject: str) -> bool:
    """Says whether it still waits for them."""
    for each in await _awaiting(call, call.person):
        if each.subject == subject:
            await sending.send(call, each.message, people=[call.person], card=subject)
            return True
    return False


PARTS = (Tasks(_find),)
