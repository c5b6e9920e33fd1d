"""Who may see an item, and who may act on it."""

from domain.events import Chat
from domain.items import Item
from domain.people.members import Person
from domain.text import Refusal, _
from handlers.core import availability
from handlers.core.context import Turn
from handlers.core.policy import sight
from handlers.core.policy.rule import MANAGER, WATCHER, Ground, Right, Rule, both, listed_on, saying


async def _is_in_sight(turn: Turn, person: Person, item: Item) -> bool:
    return await turn.store.items.is_in_sight(item.ref, sight.of_person(turn.plan, person))


async def was_paged(turn: Turn, person: Person, item: Item) -> bool:
    return await turn.store.outbox.was_sent(item.ref, item.page_kind, person.id)


async def _has_no_owner(turn: Turn, person: Person, item: Item) -> bool:
    return item.owner_id is None


async def _is_on_its_desk(turn: Turn, person: Person, item: Item) -> bool:
    return (sight.CONTROL_ROOM if item.is_alarm else item.desk) in person.groups


async def _has_not_gone_up(turn: Turn, person: Person, item: Item) -> bool:
    return item.escalated_at is None


async def _is_not_hiding(turn: Turn, person: Person, _thing: None) -> bool:
    return person.id not in await availability.hiding(turn)


async def _is_shown_there(turn: Turn, person: Person, where: tuple[Item, Chat]) -> bool:
    """To them, or to the room that they write in. A note gives its writer nothing."""
    item, chat = where
    rooms = [each.room for each in await turn.store.rooms.of_chat(chat)]
    in_room = rooms and await turn.store.items.is_in_sight(
        item.ref, sight.of_rooms(turn.plan, rooms)
    )
    return bool(in_room) or await _is_in_sight(turn, person, item)


async def _is_another_desks(turn: Turn, item: Item) -> Refusal:
    return Refusal(_("{ref} belongs to another desk.", ref=item.ref))


async def _is_not_theirs(turn: Turn, item: Item) -> Refusal:
    if item.owner_id is None:
        return await _is_another_desks(turn, item)
    return Refusal(_("{ref} is for its owner or the operations room to settle.", ref=item.ref))


async def _is_for_the_paged(turn: Turn, item: Item) -> Refusal:
    return Refusal(_("Only those who are paged for {ref} can acknowledge it.", ref=item.ref))


_OWNER: Ground[Item] = listed_on(lambda item: [item.owner_id])
_REPORTER: Ground[Item] = listed_on(lambda item: [item.reporter_id])
_CONCERNED = Rule(_REPORTER, _is_on_its_desk, was_paged)

SEE = Rule(_is_in_sight, otherwise=_is_another_desks)
SETTLE = Rule(WATCHER, _OWNER, both(_has_no_owner, _CONCERNED.allows), otherwise=_is_not_theirs)
WORK_ON = Rule(SETTLE.allows, was_paged, otherwise=_is_not_theirs)
# A reporter must not be able to silence the page for their own item.
ACKNOWLEDGE = Rule(
    WATCHER, was_paged, both(_has_not_gone_up, WORK_ON.allows), otherwise=_is_for_the_paged
)
GIVE_BACK = Rule[Item](WATCHER, listed_on(lambda item: [item.handler_id]))
# Nothing may wait for somebody who has called for help, least of all their own alarm.
HOLD = Right(
    _is_not_hiding, otherwise=saying(_("Your alarm is still open, so others will take this."))
)


ADOPT = Right(WATCHER)  # somebody else's unfinished dialog, once it has been passed on

ADD_WORDS = Rule(_is_shown_there)  # by a reply to its card, or by an edit

WAIVE = Right(MANAGER)
MOVE = Right(WATCHER)  # to another desk. Whoever works on it may say which incident it is of.
