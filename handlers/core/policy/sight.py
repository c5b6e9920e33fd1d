"""Who sees which items, and where: a person, a room, a briefing, the wall or a key."""

from collections.abc import Collection

from domain.items import EVERYTHING, NOTHING, Item, Sight
from domain.people.access_keys import Grant, Pass
from domain.people.members import OPS_ROOM, Permission, Person
from domain.plan.schema import Plan
from handlers.core.context import Call
from handlers.core.hooks import Command, Scope

CONTROL_ROOM = "control-room"
# For whatever goes to a list in the plan. An alarm tells where somebody is in danger.
CIRCULATED = Sight(every_desk=True)


def of_person(plan: Plan, person: Person) -> Sight:
    if person.may(Permission.WATCH):
        return EVERYTHING
    own = of_groups(plan, person.groups)
    return own.but(person_id=person.id, alarms=CONTROL_ROOM in person.groups)


def of_groups(plan: Plan, keys: Collection[str]) -> Sight:
    """A forum sees the desks that its reminder lists."""
    forums = (forum for key, forum in plan.forums.items() if key in keys)
    desks = frozenset(keys).union(*(forum.desks for forum in forums))
    return Sight(desks=desks, groups=desks)


def of_rooms(plan: Plan, rooms: Collection[str]) -> Sight:
    """Of a chat, which may be bound to several."""
    return EVERYTHING if OPS_ROOM in rooms else of_groups(plan, rooms)


def of_briefing(plan: Plan, scope: Scope) -> Sight:
    return CIRCULATED if scope.is_general else of_groups(plan, scope.desks)


def of_pass(plan: Plan, held: Pass, person: Person | None) -> Sight:
    """The wall hangs in the operations room, and a key that reads was made by an admin."""
    if Grant.SESSION in held.grants:
        return of_person(plan, person) if person else NOTHING
    return EVERYTHING if {Grant.WALL, Grant.READ} & set(held.grants) else NOTHING


def of_reply(call: Call) -> Sight:
    """What both the caller and the room that they asked in may see."""
    own = of_person(call.plan, call.person)
    return own.but(within=call.room_sight) if call.room_address and call.room_sight else own


def choose_place_of_replies(call: Call, command: Command) -> None:
    if command.private:
        call.room_address = None
    elif not command.any_room:
        keep_from_desk_rooms(call)


def keep_private(call: Call) -> None:
    """The room is told only that the answer is elsewhere."""
    call.room_sight = None


def keep_from_desk_rooms(call: Call) -> None:
    """What follows is answered in private, unless it was asked in the operations room."""
    if call.room_sight != EVERYTHING:
        call.room_sight = None


def may_enter(person: Person, room: str) -> bool:
    """On the platforms that are our own. That is also who may fetch the room's files."""
    return room in person.groups or person.may(Permission.WATCH)


def room_for(item: Item) -> str:
    """Where an item's files go."""
    return OPS_ROOM if item.is_alarm else item.desk
