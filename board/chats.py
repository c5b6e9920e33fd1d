"""Which chats a person has in the browser."""

from dataclasses import dataclass

from aiohttp import web

from board import words
from domain.events import BROWSER, Chat, Sender
from domain.people.members import Permission, Person
from domain.text import Text
from handlers.core.context import Turn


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
        if room in person.groups or person.may(Permission.WATCH)
    ]
    own = Tab((await sender_for(turn, person)).private_chat, words.PRIVATE_CHAT)
    return [own, *(each for each in rooms if each.is_in_use or person.may(Permission.MANAGE))]


async def named(turn: Turn, person: Person, chat_id: str) -> Chat:
    """No name means their own."""
    chats = [each.chat for each in await tabs(turn, person)]
    chat = next((each for each in chats if chat_id in ("", each.id)), None)
    if chat is None:
        raise web.HTTPForbidden
    return chat
