"""What an incident waits for a person to do. Each is an item, so it is on the four-hour clock."""

from collections.abc import Iterable
from enum import StrEnum

from domain.incidents import Incident
from domain.items import OPERATIONS_DESK, Brief, Item
from domain.messages import Kind
from domain.people import Person
from handlers import escalation, item_cards, post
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
    return await turn.store.items.unresolved_about(f"{incident.ref} {need}")


async def ask(
    turn: Turn,
    incident: Incident,
    need: Need,
    brief: Brief,
    people: Iterable[Person],
    *,
    again: bool = False,
) -> Item:
    """Opens the item, or updates it with its clock still running. `again` makes an update ring."""
    item = await find(turn, incident, need)
    if item is None:
        ref = await turn.store.settings.next_ref(turn.plan.desks[OPERATIONS_DESK].prefix)
        about = f"{incident.ref} {need}"
        return await escalation.open_item(
            turn,
            ref,
            OPERATIONS_DESK,
            "",
            None,
            brief=brief,
            about=about,
            kind=Kind.DECISION,
            people=people,
        )
    item = await escalation.update(turn, item.but(brief=brief))
    if again:
        card = await item_cards.card(turn, item, Kind.DECISION)
        await post.send(turn, card, people=people, card=item.ref)
    return item


async def settle(turn: Turn, incident: Incident, need: Need, person: Person | None) -> None:
    if item := await find(turn, incident, need):
        brief = item.brief.but(lines=()) if item.brief else None
        await escalation.resolve(turn, item.but(brief=brief), person)
