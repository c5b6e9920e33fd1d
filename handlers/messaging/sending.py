"""Works out which chats a message goes to."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from uuid import uuid4

from domain.events import BROWSER, Chat
from domain.messages import Kind, Message, Priority
from domain.messaging.deliveries import Address, Post
from domain.messaging.push import PUSH
from domain.people.members import OPS_ROOM, Person
from handlers.core import audiences, availability
from handlers.core.context import Turn

PUSH_STALE_AFTER = timedelta(minutes=15)


async def send(
    turn: Turn,
    message: Message,
    *,
    people: Iterable[Person] = (),
    rooms: Iterable[str] = (),
    card: str | None = None,
    expires_at: datetime | None = None,
) -> None:
    """Queues one copy for each chat, however many ways lead to it."""
    await queue(turn, message, await route(turn, people, rooms), card, expires_at)


async def route(turn: Turn, people: Iterable[Person], rooms: Iterable[str]) -> list[Address]:
    recipients = list(people)
    addresses = []
    for room in rooms:
        bindings = await turn.store.rooms.of_room(room)
        addresses += [Address(chat=b.chat, language=b.language, room=room) for b in bindings]
        if not bindings:
            recipients += await audiences.stand_ins_for(turn, room)
    return addresses + await addresses_of(turn, recipients)


async def queue(
    turn: Turn,
    message: Message,
    addresses: list[Address],
    card: str | None = None,
    expires_at: datetime | None = None,
) -> None:
    if addresses:
        post = Post(
            id=uuid4().hex,
            message=message,
            priority=message.priority,
            card=card,
            expires_at=expires_at,
        )
        copies = [turn.rung(each, message) for each in addresses]
        await turn.store.outbox.add(post, copies, turn.now)
        is_pressing = post.priority <= Priority.PAGE or message.kind is Kind.FAULT
        if is_pressing and not message.is_silent:
            await _push(turn, post, [each for each in addresses if each.chat.platform == BROWSER])


async def _push(turn: Turn, post: Post, in_browsers: list[Address]) -> None:
    """As copies of the same post, so that an acknowledgement withdraws one that has not left."""
    if devices := await devices_of(turn, [each for each in in_browsers if not each.chat.shared]):
        expires_at = min(filter(None, (post.expires_at, turn.now + PUSH_STALE_AFTER)))
        await turn.store.outbox.add(post.but(expires_at=expires_at), devices, turn.now)


async def devices_of(turn: Turn, in_browsers: list[Address]) -> list[Address]:
    by_person = {each.person_id: each for each in in_browsers if each.person_id}
    found = await turn.store.subscriptions.of(list(by_person))
    hiding = await availability.hiding(turn) if found else set()
    return [
        by_person[each.person_id].but(chat=Chat(platform=PUSH, id=each.id))
        for each in found
        if each.person_id not in hiding
    ]


async def every_room(turn: Turn) -> list[str]:
    """Those that have a chat, and the operations room even without one."""
    bound = {binding.room for binding in await turn.store.rooms.everything()}
    return [room for room in turn.plan.rooms if room == OPS_ROOM or room in bound]


async def addresses_of(turn: Turn, people: list[Person]) -> list[Address]:
    """In the people's order, which is then the order of sending."""
    languages = {person.id: person.language for person in people}
    places = {person_id: place for place, person_id in enumerate(languages)}
    accounts = await turn.store.people.accounts(people)
    return [
        Address(chat=each.chat, language=languages[each.person_id], person_id=each.person_id)
        for each in sorted(accounts, key=lambda account: places[account.person_id])
    ]


def without(people: Iterable[Person], actor: Person) -> list[Person]:
    return [person for person in people if person.id != actor.id]
