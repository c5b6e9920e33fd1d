"""What an incident waits for a person to do. Each is an item, so it is on the four-hour clock."""

from collections.abc import Iterable
from enum import StrEnum

from domain.incident.records import Incident
from domain.items import Brief, Item
from domain.people.members import Person
from handlers import waiting
from handlers.turn import Turn


class Need(StrEnum):
    ANNOUNCEMENT = "announcement"
    LEVEL = "level"
    COMMAND = "command"
    ROUND = "round"
    SITREP = "sitrep"
    DSS = "dss"
    STATEMENT = "statement"


async def find(turn: Turn, incident: Incident, need: Need) -> Item | None:
    return await waiting.find(turn, f"{incident.ref} {need}")


async def ask(
    turn: Turn,
    incident: Incident,
    need: Need,
    brief: Brief,
    people: Iterable[Person],
    *,
    again: bool = False,
) -> Item:
    return await waiting.ask(turn, f"{incident.ref} {need}", brief, people, again=again)


async def settle(turn: Turn, incident: Incident, need: Need, person: Person | None) -> None:
    await waiting.settle(turn, f"{incident.ref} {need}", person)
