"""What an incident waits for a person to do. Each is an item, so it is on the four-hour clock."""

from collections.abc import Iterable
from enum import StrEnum

from domain.incident.records import Incident
from domain.items import Brief, Item
from domain.people.members import Person
from domain.relations import About, Relation
from handlers.core.context import Turn
from handlers.items import decision_items


class Need(StrEnum):
    ANNOUNCEMENT = "announcement"
    LEVEL = "level"
    COMMAND = "command"
    ROUND = "round"
    SITREP = "sitrep"
    DSS = "dss"
    STATEMENT = "statement"


def about(incident: Incident, need: Need) -> list[Relation]:
    return [About.INCIDENT.of(incident.ref), About.NEED.of(need)]


async def find(turn: Turn, incident: Incident, need: Need) -> Item | None:
    return await decision_items.find(turn, about(incident, need))


async def ask(
    turn: Turn,
    incident: Incident,
    need: Need,
    brief: Brief,
    people: Iterable[Person],
    *,
    again: bool = False,
) -> Item:
    return await decision_items.ask(turn, about(incident, need), brief, people, again=again)


async def settle(turn: Turn, incident: Incident, need: Need, person: Person | None) -> None:
    await decision_items.settle(turn, about(incident, need), person)
