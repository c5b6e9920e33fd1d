"""Who is meant by a role, a team or a room."""

from collections.abc import Iterable

from domain.people.members import OPS_ROOM, Person, Role
from handlers.core import availability
from handlers.core.context import Turn


async def audience(turn: Turn, keys: Iterable[str]) -> list[Person]:
    """The people in any of those roles, desks, forums and teams, each once."""
    people = turn.store.people
    found: dict[int, Person] = {}
    for key in keys:
        members = await (people.with_role(Role(key)) if key in set(Role) else people.in_group(key))
        found |= {person.id: person for person in members}
    return list(found.values())


async def people_of(turn: Turn, room: str) -> list[Person]:
    if room == OPS_ROOM:
        return await turn.store.people.with_role(Role.ONCALL, Role.MANAGER)
    return await turn.store.people.in_group(room)


async def stand_ins_for(turn: Turn, room: str) -> list[Person]:
    """Who gets what the room cannot: its people, and managers if none of those can be reached."""
    people = await people_of(turn, room)
    if await availability.can_be_rung(turn, people):
        return people
    return people + await managers(turn)


async def managers(turn: Turn) -> list[Person]:
    """With the admins, where no manager can be reached."""
    found = await turn.store.people.with_role(Role.MANAGER)
    if await availability.can_be_rung(turn, found):
        return found
    return found + await turn.store.people.with_role(Role.ADMIN)
