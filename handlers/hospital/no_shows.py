"""Those who will not come are replaced, and those who have not come are phoned."""

from datetime import timedelta

from domain.hospital.callouts import Callout, by_department
from domain.messages import strong
from domain.people.members import Person
from domain.text import _
from handlers.core import availability
from handlers.core.context import RosterWatch, Turn
from handlers.core.hooks import Timer
from handlers.core.policy import hospital_rules
from handlers.hospital import current, live_card
from handlers.hospital.live_card import CANNOT
from handlers.roll_calls import roll_call, tallies

OVERDUE = "callout-overdue"
GRACE = timedelta(minutes=2)
LATE = strong(_("⚠️ These said that they would be here by now. Please phone them."))


async def replace(turn: Turn, callout: Callout, absent: Person) -> None:
    """By their deputy, and failing one by the next on their list who has not been called."""
    asked = await turn.store.roll_calls.get(callout.roll_call)
    entries = await turn.store.roll_calls.entries(callout.roll_call)
    answered = {each.person_id for each in entries if each.reply}
    called = {each for entry in entries for each in (entry.person_id, *entry.deputy_ids)}
    deputies = [await turn.store.people.get(each) for each in absent.deputy_ids]
    candidates = [each for each in deputies if each and each.id not in answered]
    if callout.declared_at:
        candidates += [each for each in await _colleagues(turn, absent) if each.id not in called]
    busy = {callout.started_by, *(each.person_id for each in callout.holdings)}
    free = await availability.can_be_rung(turn, [e for e in candidates if e.id not in busy])
    if asked:
        why = _("{name} cannot come, so you are called in their place.", name=absent.name)
        await roll_call.ask_also(turn, asked, await _on_the_staff(turn, free), why)


async def _on_the_staff(turn: Turn, people: list[Person]) -> list[Person]:
    return (await hospital_rules.TAKE_PART.among(turn, people, None))[:1]


async def _colleagues(turn: Turn, person: Person) -> list[Person]:
    own_list = by_department(turn.plan.callout.order, [person])
    return [each for key in own_list for each in (await current.departments(turn)).get(key, [])]


async def _follow_people(turn: Turn) -> None:
    """Somebody who is removed while they are awaited is not coming either."""
    callout = await current.under_way(turn)
    entries = await turn.store.roll_calls.entries(callout.roll_call) if callout else []
    members = {e.id for e in await turn.store.people.by_ids(each.person_id for each in entries)}
    for entry in (each for each in entries if each.person_id not in members):
        await turn.store.roll_calls.delete_entry(entry)
        removed = await turn.store.people.removed(entry.person_id)
        is_covered = entry.reply == CANNOT or entry.replied_by not in (None, entry.person_id)
        if callout and removed and not is_covered:
            await replace(turn, callout, removed)
        await live_card.redraw(turn, "")


async def expect(turn: Turn, callout: Callout, person: Person, minutes: int | None) -> None:
    """On the minute, so that the switchboard gets one list and not a message for each."""
    subject = f"{callout.ref} {person.id}"
    if minutes is None:
        await turn.store.deadlines.clear(OVERDUE, subject)
        return
    due_at = turn.said_at + timedelta(minutes=minutes) + GRACE
    await turn.store.deadlines.set(OVERDUE, subject, due_at.replace(second=0, microsecond=0))


async def overdue(turn: Turn, callout: Callout) -> list[Person]:
    """Having taken a card, they are here."""
    promised = {
        each.replied_by: each.replied_at + timedelta(minutes=int(each.reply))
        for each in await turn.store.roll_calls.entries(callout.roll_call)
        if each.reply and each.reply.isdecimal() and each.replied_at
    }
    late = {person_id for person_id, at in promised.items() if at < turn.now}
    return await turn.store.people.by_ids(late - {each.person_id for each in callout.holdings})


async def _list_the_overdue(turn: Turn, subject: str) -> None:
    waiting = await turn.store.deadlines.of_kind(OVERDUE)
    due = {subject, *(each for each, at in waiting.items() if at <= turn.now)}
    for each in due:
        await turn.store.deadlines.clear(OVERDUE, each)
    callout = await current.under_way(turn)
    if callout and (asked := await turn.store.roll_calls.get(callout.roll_call)):
        people = [e for e in await overdue(turn, callout) if f"{callout.ref} {e.id}" in due]
        await tallies.ask_to_phone(turn, asked, LATE, people)


PARTS = (Timer(OVERDUE, _list_the_overdue), RosterWatch(_follow_people))
