"""The roll call mechanism: who was asked, who has answered what, and the chase of the silent.

Each silent person is asked again, then their first deputy, then their second. A step that could
reach nobody is skipped at once.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta

from domain.messages import Message
from domain.messaging.deliveries import Delivery
from domain.people.members import Person
from domain.roll_calls import Chase, Entry, RollCall
from domain.text import Text, _
from handlers.core import audiences, availability
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.messaging import fallback, sending
from handlers.messaging.fallback import Pager, Unanswered
from handlers.messaging.outcomes import Undelivered
from handlers.roll_calls.tallies import PLEASE_PHONE, ask_to_phone
from handlers.roll_calls.tallies import tally as tally

CHASE = "roll-call"


async def start(
    turn: Turn,
    call: RollCall,
    people: list[Person],
    rooms: Iterable[str] = (),
    expires_at: datetime | None = None,
    first_chase_at: datetime | None = None,
) -> None:
    store = turn.store.roll_calls
    for card in (call.subject, call.tally_card):  # in case the subject has been asked before
        await turn.store.outbox.retire(card)
    await store.save(call)
    await store.clear_entries(call.subject)
    await _enter(turn, call, people)
    await sending.send(
        turn, call.message, people=people, rooms=rooms, card=call.subject, expires_at=expires_at
    )
    if not people:
        return
    await fallback.end(turn, call.subject)
    await fallback.begin(turn, call.subject, call.message, people)
    if call.chased:
        await _chase(turn, call, only_unreachable=True)
        await _set_timer(turn, call, first_chase_at)
    if watchers := await turn.store.people.by_ids(call.watcher_ids):
        message = (await tally(turn, call)).but(is_silent=True)
        await sending.send(
            turn, message, people=watchers, card=call.tally_card, expires_at=expires_at
        )


async def extend(turn: Turn, subject: str, message: Message, people: list[Person]) -> None:
    """Edits what was asked, and asks those of the people who have not been asked yet."""
    call = await turn.store.roll_calls.get(subject)
    if call is None:
        return
    call = call.but(message=message)
    await turn.store.roll_calls.save(call)
    await turn.store.outbox.refresh(subject, message)
    asked = {each.person_id for each in await turn.store.roll_calls.entries(subject)}
    await ask_also(turn, call, [person for person in people if person.id not in asked])


async def ask_also(turn: Turn, call: RollCall, people: list[Person], *preface: Text) -> None:
    if not people:
        return
    message = call.message.but(lines=(*preface, *call.message.lines))
    await _enter(turn, call, people)
    await sending.send(turn, message, people=people, card=call.subject)
    await fallback.begin(turn, call.subject, message, people)
    await _chase(turn, call, only_unreachable=True)
    if await turn.store.deadlines.get(CHASE, call.subject) is None:
        await _set_timer(turn, call)


async def _enter(turn: Turn, call: RollCall, people: list[Person]) -> None:
    await turn.store.roll_calls.save_entries(
        Entry(subject=call.subject, person_id=person.id, asked_at=turn.now, place=place)
        for place, person in enumerate(people)
    )


async def _refresh_tally(turn: Turn, call: RollCall) -> None:
    if call.watcher_ids:
        await turn.store.outbox.refresh(call.tally_card, await tally(turn, call))


async def stop(turn: Turn, subject: str) -> None:
    await turn.store.deadlines.clear(CHASE, subject)
    if call := await turn.store.roll_calls.get(subject):
        await turn.store.roll_calls.save(call.but(chased=False))


async def add_watcher(turn: Turn, subject: str, person: Person) -> None:
    call = await turn.store.roll_calls.get(subject)
    if call and person.id not in call.watcher_ids:
        await turn.store.roll_calls.save(call.but(watcher_ids=(*call.watcher_ids, person.id)))
        await sending.send(turn, await tally(turn, call), people=[person], card=call.tally_card)


async def supersede(turn: Turn, subject: str, message: Message) -> None:
    """Edits what was asked, and its tally, into the news that it no longer holds."""
    if call := await turn.store.roll_calls.get(subject):
        await turn.store.roll_calls.save(call.but(message=message, superseded=True))
        await turn.store.outbox.refresh(call.subject, message)
        await turn.store.outbox.refresh(call.tally_card, message)


async def close(turn: Turn, subject: str, message: Message) -> None:
    """For when one answer settles it for everyone who was asked."""
    if call := await turn.store.roll_calls.get(subject):
        await turn.store.outbox.withdraw(subject, call.message.kind)
        await fallback.end(turn, subject)
        await stop(turn, subject)
        await supersede(turn, subject, message)


async def record_reply(
    turn: Turn, call: RollCall, person: Person, reply: str, *, stands_in: bool = True
) -> bool:
    """For them, and for the silent whose deputy they were asked as. Says whether it is news.

    A deputy who does not stand in answers only for themselves, and the chase goes on.
    """
    entries = await turn.store.roll_calls.entries_for(call.subject, person.id)
    own = [each for each in entries if each.person_id == person.id]
    standing_in = [each for each in entries if person.id in each.deputy_ids]
    if not stands_in:
        await _reopen(turn, call, [each for each in standing_in if each.replied_by == person.id])
        standing_in = []
    if not own and not standing_in:  # they saw it in a room
        own = [Entry(subject=call.subject, person_id=person.id, asked_at=turn.now)]
    theirs = own + [each for each in standing_in if each.replied_by in (None, person.id)]
    changed = [each for each in theirs if (each.reply, each.replied_by) != (reply, person.id)]
    if changed:
        await turn.store.roll_calls.save_entries(
            each.but(reply=reply, replied_by=person.id, replied_at=turn.said_at) for each in changed
        )
        await turn.record("replied", call.subject, person, reply)
        await turn.store.outbox.withdraw(call.subject, call.message.kind, [person.id])
        if not stands_in and call.chased:
            await _chase(turn, call, only_unreachable=True)
        await _refresh_tally(turn, call)
    return bool(changed)


async def _reopen(turn: Turn, call: RollCall, entries: list[Entry]) -> None:
    await turn.store.roll_calls.save_entries(
        each.but(reply=None, replied_by=None, replied_at=None) for each in entries
    )
    if entries and call.chased and await turn.store.deadlines.get(CHASE, call.subject) is None:
        await _set_timer(turn, call)


async def on_unreachable(turn: Turn, subject: str) -> None:
    """One of its messages has bounced."""
    if call := await turn.store.roll_calls.get(subject):
        if call.chased:
            await _chase(turn, call, only_unreachable=True)
        await _refresh_tally(turn, call)


async def fire(turn: Turn, subject: str) -> None:
    call = await turn.store.roll_calls.get(subject)
    if call is None or not call.chased:
        return
    silent = await _chase(turn, call, only_unreachable=False)
    await _refresh_tally(turn, call)
    if any(entry.chase is not Chase.GIVEN_UP for entry in silent):
        await _set_timer(turn, call)
    elif silent and call.watcher_ids:
        message = await tally(turn, call)
        watchers = await turn.store.people.by_ids(call.watcher_ids) or await audiences.managers(
            turn
        )
        await sending.send(
            turn,
            message.but(lines=(PLEASE_PHONE, *message.lines)),
            people=watchers,
            card=call.tally_card,
        )


async def _set_timer(turn: Turn, call: RollCall, at: datetime | None = None) -> None:
    wait = timedelta(minutes=call.chase_minutes or turn.plan.roll_calls.chase_minutes)
    await turn.store.deadlines.set(CHASE, call.subject, at or turn.now + wait)


async def _chase(turn: Turn, call: RollCall, *, only_unreachable: bool) -> list[Entry]:
    """Returns the entries that are still silent. A thousand must not hold up an alarm, so it
    reads and writes them together."""
    people = {person.id: person for person in await turn.store.people.everyone()}
    reachable = {each.id for each in await availability.can_be_rung(turn, people.values())}
    entries = await turn.store.roll_calls.entries(call.subject)
    silent = [each for each in entries if not each.reply and each.person_id in people]
    declined = {each.person_id for each in entries if each.reply}

    def awaited(entry: Entry) -> set[int]:
        """A deputy who has answered only for themselves has declined."""
        has_declined = bool(entry.deputy_ids) and entry.deputy_ids[-1] in declined
        return set() if has_declined else {entry.person_id, *entry.deputy_ids}

    due = [each for each in silent if not (only_unreachable and reachable & awaited(each))]
    steps = [
        (each, each.stepped(people[each.person_id], reachable))
        for each in due
        if each.chase is not Chase.GIVEN_UP
    ]
    moved = {after.person_id: after for _before, after in steps}
    await turn.store.roll_calls.save_entries(moved.values())
    await _ask_again(turn, call, [*moved.values()], people)
    to_phone = [
        people[after.person_id]
        for before, after in steps
        if before.chase <= Chase.ASKED_AGAIN < after.chase
    ]
    await ask_to_phone(turn, call, PLEASE_PHONE, to_phone)
    return [moved.get(each.person_id, each) for each in silent]


async def _ask_again(
    turn: Turn, call: RollCall, entries: list[Entry], people: dict[int, Person]
) -> None:
    async def ask(preface: Text, recipients: list[Person]) -> None:
        again = call.message.but(lines=(preface, *call.message.lines))
        await sending.send(turn, again, people=recipients, card=call.subject)
        await fallback.begin(turn, call.subject, again, recipients)

    themselves = [people[each.person_id] for each in entries if each.chase is Chase.ASKED_AGAIN]
    await ask(call.reminder or _("You have not confirmed this yet."), themselves)
    for entry in entries:
        if entry.chase in (Chase.FIRST_DEPUTY, Chase.SECOND_DEPUTY):
            name = people[entry.person_id].name
            preface = _("{name} has not answered, so this comes to you as deputy.", name=name)
            await ask(preface, [people[entry.deputy_ids[-1]]])


async def _on_undelivered(turn: Turn, delivery: Delivery, bounced: bool) -> None:
    if bounced and delivery.post.card:
        await on_unreachable(turn, delivery.post.card)


async def _unanswered(turn: Turn, subject: str) -> Unanswered | None:
    call = await turn.store.roll_calls.get(subject)
    if call is None or not call.chased:
        return None
    entries = await turn.store.roll_calls.entries(subject)
    silent = [each for each in entries if each.reply is None]
    asked = {each for entry in silent for each in (entry.person_id, *entry.deputy_ids)}
    return Unanswered(call.message, asked - {each.replied_by for each in entries})


PARTS = (Timer(CHASE, fire), Undelivered(_on_undelivered), Pager(_unanswered))
