"""The roll call mechanism: who was asked, who has answered what, and the chase of the silent.

Each silent person is asked again, then their first deputy, then their second. A step that could
reach nobody is skipped at once.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta

from domain.messages import Message, compose, strong
from domain.people import Person
from domain.roll_calls import Chase, Entry, RollCall
from domain.text import Text, _, dotted, listed, spaced
from handlers import post
from handlers.turn import Timer, Turn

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
    for person in people:
        await store.save_entry(Entry(subject=call.subject, person_id=person.id, asked_at=turn.now))
    await post.send(
        turn, call.message, people=people, rooms=rooms, card=call.subject, expires_at=expires_at
    )
    if not people:
        return
    if call.chased:
        await _chase(turn, call, only_unreachable=True)
        await _set_timer(turn, call, first_chase_at)
    watchers = await turn.store.people.by_ids(call.watcher_ids)
    await post.send(
        turn, await tally(turn, call), people=watchers, card=call.tally_card, expires_at=expires_at
    )


async def stop(turn: Turn, subject: str) -> None:
    await turn.store.deadlines.clear(CHASE, subject)
    if call := await turn.store.roll_calls.get(subject):
        await turn.store.roll_calls.save(call.but(chased=False))


async def add_watcher(turn: Turn, subject: str, person: Person) -> None:
    call = await turn.store.roll_calls.get(subject)
    if call and person.id not in call.watcher_ids:
        await turn.store.roll_calls.save(call.but(watcher_ids=(*call.watcher_ids, person.id)))
        await post.send(turn, await tally(turn, call), people=[person], card=call.tally_card)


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
        await stop(turn, subject)
        await supersede(turn, subject, message)


async def record_reply(turn: Turn, call: RollCall, person: Person, reply: str) -> bool:
    """For them, and for the silent whose deputy they were asked as. Says whether it is news."""
    entries = await turn.store.roll_calls.entries(call.subject)
    own = [each for each in entries if each.person_id == person.id]
    standing_in = [each for each in entries if person.id in each.deputy_ids]
    if not own and not standing_in:  # they saw it in a room
        own = [Entry(subject=call.subject, person_id=person.id, asked_at=turn.now)]
    changed = [each for each in own if (each.reply, each.replied_by) != (reply, person.id)]
    changed += [each for each in standing_in if each.reply is None]
    for entry in changed:
        answered = entry.but(reply=reply, replied_by=person.id, replied_at=turn.now)
        await turn.store.roll_calls.save_entry(answered)
    if changed:
        await turn.record("replied", call.subject, person, reply)
        await turn.store.outbox.withdraw(call.subject, call.message.kind, [person.id])
        await turn.store.outbox.refresh(call.tally_card, await tally(turn, call))
    return bool(changed)


async def on_unreachable(turn: Turn, subject: str) -> None:
    """One of its messages has bounced."""
    if call := await turn.store.roll_calls.get(subject):
        if call.chased:
            await _chase(turn, call, only_unreachable=True)
        await turn.store.outbox.refresh(call.tally_card, await tally(turn, call))


async def fire(turn: Turn, subject: str) -> None:
    call = await turn.store.roll_calls.get(subject)
    if call is None or not call.chased:
        return
    silent = await _chase(turn, call, only_unreachable=False)
    message = await tally(turn, call)
    await turn.store.outbox.refresh(call.tally_card, message)
    if any(entry.chase is not Chase.GIVEN_UP for entry in silent):
        await _set_timer(turn, call)
    elif silent and call.watcher_ids:
        request = strong(_("⚠️ Some have still not confirmed. Please phone them."))
        watchers = await turn.store.people.by_ids(call.watcher_ids) or await post.managers(turn)
        await post.send(
            turn,
            message.but(lines=(request, *message.lines)),
            people=watchers,
            card=call.tally_card,
        )


async def _set_timer(turn: Turn, call: RollCall, at: datetime | None = None) -> None:
    wait = timedelta(minutes=turn.plan.roll_calls.chase_minutes)
    await turn.store.deadlines.set(CHASE, call.subject, at or turn.now + wait)


async def _chase(turn: Turn, call: RollCall, *, only_unreachable: bool) -> list[Entry]:
    """Returns the entries that are still silent."""
    people = turn.store.people
    silent = []
    for entry in await turn.store.roll_calls.entries(call.subject):
        person = await people.get(entry.person_id)
        if entry.reply or person is None:
            continue
        asked = await people.by_ids([entry.person_id, *entry.deputy_ids])
        is_due = not only_unreachable or not await people.reachable(asked)
        silent.append(await _next_step(turn, call, entry, person) if is_due else entry)
    return silent


async def _next_step(turn: Turn, call: RollCall, entry: Entry, person: Person) -> Entry:
    ids = dict(zip(list(Chase)[1:], (person.id, *person.deputy_slots, None), strict=True))
    for step in (each for each in Chase if each > entry.chase):
        entry = entry.but(chase=step)
        if not (
            found := await turn.store.people.reachable(await turn.store.people.by_ids([ids[step]]))
        ):
            continue
        preface = call.reminder or _("You have not confirmed this yet.")
        if step is not Chase.ASKED_AGAIN:
            preface = _(
                "{name} has not answered, so this comes to you as deputy.", name=person.name
            )
            entry = entry.but(deputy_ids=(*entry.deputy_ids, found[0].id))
        again = call.message.but(lines=(preface, *call.message.lines))
        await post.send(turn, again, people=found, card=call.subject)
        break
    await turn.store.roll_calls.save_entry(entry)
    return entry


async def tally(turn: Turn, call: RollCall) -> Message:
    """A line for each reply, then the silent, and apart from them those we cannot reach."""
    entries = {each.person_id: each for each in await turn.store.roll_calls.entries(call.subject)}
    people = await turn.store.people.by_ids(entries)
    silent = [person for person in people if entries[person.id].reply is None]
    reachable = {person.id for person in await turn.store.people.reachable(silent)}
    lines: list[Text] = []
    for key, label in call.replies.items():
        names = [
            await _replier(turn, p, entries[p.id]) for p in people if entries[p.id].reply == key
        ]
        lines += [_counted(label, names)] if names else []
    for label, is_reachable in ((_("No answer yet"), True), (_("Unreachable"), False)):
        group = [person for person in silent if (person.id in reachable) == is_reachable]
        lines += [_counted(label, [person.name for person in group])] if group else []
        for person in group if call.chased else []:
            lines += await _phones(turn, person)
    return compose(call.tally_kind, strong(call.heading), *lines, ref=call.message.ref)


def _counted(label: Text, names: list[Text]) -> Text:
    return _("{label} ({count}): {names}", label=label, count=len(names), names=listed(names))


async def _replier(turn: Turn, person: Person, entry: Entry) -> Text:
    if entry.replied_by == person.id:
        return person.name
    deputy = await turn.store.people.name_of(entry.replied_by)
    return _("{deputy} for {name}", deputy=deputy, name=person.name)


async def _phones(turn: Turn, person: Person) -> list[Text]:
    deputies = await turn.store.people.by_ids(person.deputy_ids)
    numbers: list[Text] = [listed(person.contact.phones)] if person.contact.phones else []
    numbers += [
        _("deputy {name} {phone}", name=each.name, phone=each.contact.phones[0])
        for each in deputies
        if each.contact.phones
    ]
    return [spaced("📞", dotted(person.name, *numbers))] if numbers else []


PARTS = (Timer(CHASE, fire),)
