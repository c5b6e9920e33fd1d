"""Items that a procedure raises for a person to decide, found again by what they are about."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from domain.items import OPERATIONS_DESK, Brief, Item
from domain.messages import Kind
from domain.people.members import Person
from domain.relations import Relation
from handlers.core.context import Turn
from handlers.items import escalation, item_cards
from handlers.messaging import sending


async def find(turn: Turn, about: Sequence[Relation]) -> Item | None:
    return await turn.store.items.find_unresolved(*about)


async def ask(
    turn: Turn,
    about: Sequence[Relation],
    brief: Brief,
    people: Iterable[Person] = (),
    *,
    rooms: Iterable[str] = (),
    desk: str = OPERATIONS_DESK,
    within: timedelta | None = None,
    again: bool = False,
) -> Item:
    """Opens the item, or updates it with its clock still running. `again` makes an update ring."""
    item = await find(turn, about)
    if item is None:
        ref = await escalation.next_ref(turn, desk)
        return await escalation.open_item(
            turn,
            ref,
            desk,
            "",
            None,
            brief=brief,
            relations=about,
            within=within,
            kind=Kind.DECISION,
            people=people,
            rooms=rooms,
        )
    item = await escalation.update(turn, item.but(brief=brief))
    if again:
        card = await item_cards.card(turn, item, Kind.DECISION)
        await sending.send(turn, card, people=people, rooms=rooms, card=item.ref)
    return item


async def settle(turn: Turn, about: Sequence[Relation], person: Person | None) -> None:
    if item := await find(turn, about):
        await close(turn, item, person)


async def close(turn: Turn, item: Item, person: Person | None) -> None:
    brief = item.brief.but(lines=()) if item.brief else None
    await escalation.resolve(turn, item.but(brief=brief), person)
