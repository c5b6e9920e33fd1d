"""Works out which chats a message goes to."""

from collections.abc import Iterable
from datetime import datetime
from uuid import uuid4

from domain.messages import Message
from domain.messaging.deliveries import Address, Post
from domain.people.members import OPS_ROOM, Person
from handlers.core import audiences
from handlers.core.context import Turn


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
        await turn.store.outbox.add(post, addresses, turn.now)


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
