"""A card that is edited in place must not go on telling what its reader may no longer ask for."""

from domain.messages import Kind
from domain.messaging.deliveries import LiveCard
from domain.people.members import Person
from handlers.core.context import Demoted, Turn
from handlers.core.policy import hospital_rules, incident_rules, item_rules

_RIGHTS = {
    Kind.REPORT_DRAFT: incident_rules.BE_COMMANDER,
    Kind.CALLOUT_STATUS: hospital_rules.TAKE_PART,
}


async def _freeze_cards(turn: Turn, before: Person, after: Person) -> None:
    """A card that never rested on what they have lost goes on as before."""
    for card in await turn.store.outbox.live_cards_of(after.id):
        if await _readers(turn, card, [before, after]) == [before]:
            await turn.store.outbox.retire_copies_of(card.key, after.id)


async def _readers(turn: Turn, card: LiveCard, people: list[Person]) -> list[Person]:
    if right := _RIGHTS.get(card.kind):
        return await right.among(turn, people, None)
    item = await turn.store.items.get(card.ref) if card.ref else None
    return await item_rules.SEE.among(turn, people, item) if item else people


PARTS = (Demoted(_freeze_cards),)
