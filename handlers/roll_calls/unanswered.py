"""The roll calls that wait for one person's answer, or for them to phone the silent."""

from datetime import timedelta

from domain.messages import RINGING, Link, Message, Strong, button
from domain.people.members import Person
from domain.roll_calls import Chase, RollCall
from domain.tasks import Pressure, Task
from domain.text import Text, _, dotted
from handlers.core.context import Call, Turn
from handlers.core.hooks import Tasks
from handlers.messaging import sending
from handlers.roll_calls.tallies import PLEASE_PHONE, tally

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
        found.append(Task(each.subject, pressure, turn.now, _gist(message), answer, message.ref))
    for each in await _to_phone_about(turn, person):
        line = dotted(each.message.ref, PLEASE_PHONE.strong)
        whom = button(_("To phone"), f"todo {each.tally_card}")
        found.append(Task(each.tally_card, Pressure.ANSWER, turn.now, line, whom, each.message.ref))
    return found


def _gist(message: Message) -> Text:
    lines = (each.strong if isinstance(each, Strong) else each for each in message.lines)
    return dotted(*[each for each in lines if each and not isinstance(each, Link)][:2])


async def _to_phone_about(turn: Turn, person: Person) -> list[RollCall]:
    """Those whose chase has got to where this person was asked to phone the silent."""
    found = []
    for each in await turn.store.roll_calls.chased_since(turn.now - STALE_AFTER):
        if person.id in (*each.phoner_ids, *each.watcher_ids) and not each.superseded:
            reached = Chase.FIRST_DEPUTY if person.id in each.phoner_ids else Chase.GIVEN_UP
            entries = await turn.store.roll_calls.entries(each.subject)
            silent = [e.person_id for e in entries if e.reply is None and e.chase >= reached]
            found += [each] if await turn.store.people.by_ids(silent) else []
    return found


async def ask_again(call: Call, subject: str) -> bool:
    """Says whether it still waits for them."""
    for each in await _awaiting(call, call.person):
        if each.subject == subject:
            await sending.send(call, each.message, people=[call.person], card=subject)
            return True
    for each in await _to_phone_about(call, call.person):
        if each.tally_card == subject:
            await call.reply(await tally(call, each))
            return True
    return False


PARTS = (Tasks(_find),)
