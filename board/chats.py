"""Which chats a person has in the browser."""

from dataclasses import dataclass

from aiohttp import web

from board import words
from domain.events import BROWSER, Chat, Sender
from domain.people.members import Person
from domain.text import Text
from handlers.core.context import Turn
from handlers.core.policy import people_rules, sight


@dataclass(frozen=True)
class Tab:
    chat: Chat
    name: Text
    room: str | None = None
    is_in_use: bool = True  # a room's chat is, once a manager has bound it


async def sender_for(turn: Turn, person: Person) -> Sender:
    accounts = await turn.store.people.accounts([person])
    own = next((each for each in accounts if each.platform == BROWSER), None)
    if own is None:
        raise web.HTTPUnauthorized
    return Sender(platform=BROWSER, id=own.user_id, name=person.name)


async def tabs(turn: Turn, person: Person) -> list[Tab]:
    """Their own first. A room is open to its members and to those who see every item."""
    bound = {each.chat for each in await turn.store.rooms.everything()}
    rooms = [
        Tab(chat := Chat.of_room(BROWSER, room), turn.plan.name_of(room), room, chat in bound)
        for room in turn.plan.rooms
        if sight.may_enter(person, room)
    ]
    own = Tab((await sender_for(turn, person)).private_chat, words.PRIVATE_CHAT)
    may_bind = await people_rules.BIND_ROOMS.allows(turn, person)
    return [own, *(each for each in rooms if each.is_in_use or may_bind)]


async def named(turn: Turn, person: Person, chat_id: str) -> Chat:
    """No name means their own."""
    chats = [each.chat for each in await tabs(turn, person)]
    chat = next((each for each in chats if chat_id in ("", each.id)), None)
    if chat is None:
        raise web.HTTPForbidden
    return chat
