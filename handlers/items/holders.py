"""Responsibility follows the person: what somebody held is passed on when they are gone."""

from domain.items import Item, State, Urgency
from domain.messages import Kind
from domain.people.members import Person
from domain.text import Text, _
from handlers.core import availability, on_call
from handlers.core.context import Demoted, RosterWatch, Turn
from handlers.core.policy import item_rules
from handlers.items import escalation, item_cards, ladder
from handlers.messaging import sending


async def can_no_longer(turn: Turn, person_id: int | None, ref: str) -> Text:
    name = await turn.store.people.name_of(person_id)
    return _("⚠️ {name} is no longer dealing with {ref}.", name=name, ref=ref)


async def release(turn: Turn, item: Item, why: Text) -> Item:
    """One that had gone up pages again. Any other goes back to its desk, on its old clock."""
    former = await turn.store.people.get(item.handler_id)
    await turn.record("released", item.ref, None, f"P-{item.handler_id}")
    item = item.but(state=State.OPEN, handler_id=None, handled_at=None)
    if item.escalated_at:
        return await escalation.send_up(turn, item, None, None, why)

    await turn.store.deadlines.set(escalation.ITEM_DUE, item.ref, item.due_at)
    await escalation.update(turn, item)
    people = await on_call.holder(turn, item.desk)
    if former is None or item.desk not in former.groups:  # they may have had it for the room
        people += await on_call.for_the_room(turn)
    card = await item_cards.card(turn, item, Kind.ITEM, why)
    await sending.send(turn, card, rooms=[item.desk], people=people, card=item.ref)
    return item


async def follow_people(turn: Turn) -> None:
    items = turn.store.items
    for item in await items.held_by(await availability.gone(turn, await items.holder_ids())):
        await release(turn, item, await can_no_longer(turn, item.handler_id, item.ref))
    await _find_the_ownerless(turn)
    await _page_newcomers(turn)


async def _find_the_ownerless(turn: Turn) -> None:
    owned = await turn.store.items.owned()
    gone = await availability.gone_since_assigned(turn, {e.owner_id for e in owned if e.owner_id})
    for item in (each for each in owned if each.owner_id in gone):
        why = await can_no_longer(turn, item.owner_id, item.ref)
        await escalation.send_up(turn, item.but(owner_id=None), None, Urgency.SENT_UP, why)


async def _page_newcomers(turn: Turn) -> None:
    """Whoever has come on shift, or is next because those who were paged are gone."""
    not_yet_due = await turn.store.deadlines.subjects_due_after(escalation.ITEM_DUE, turn.now)
    paged = await turn.store.outbox.being_paged()
    due: dict[object, list[Person]] = {}  # hundreds may be paging, on a handful of ladders
    for item in (each for each in await turn.store.items.paging() if each.ref in not_yet_due):
        if (place := ladder.place_of(item)) not in due:
            due[place] = await turn.store.people.reachable(await ladder.reached(turn, item))
        if newcomers := [e for e in due[place] if e.id not in paged[item.ref, item.page_kind]]:
            await escalation.ring(turn, item, newcomers)


async def _follow_demotion(turn: Turn, _before: Person, person: Person) -> None:
    """Having been paged is authority, so it ends with the reason for it."""
    for item in await turn.store.items.paged_to(person.id):
        if item.owner_id != person.id and not await ladder.is_on(turn, item, person):
            await turn.store.outbox.retire_copies_of(item.ref, person.id)
    for item in await turn.store.items.held_by([person.id]):
        if not await item_rules.ACKNOWLEDGE.allows(turn, person, item):
            await release(turn, item, await can_no_longer(turn, person.id, item.ref))


PARTS = (RosterWatch(follow_people), Demoted(_follow_demotion))
