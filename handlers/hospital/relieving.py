"""Somebody who has arrived asks for an action card that another holds."""

from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import Callout
from domain.items import Brief, Item
from domain.messages import Kind, button, compose
from domain.people.members import Person
from domain.relations import About
from domain.text import Refusal, Text, _, listed
from handlers.core import audiences
from handlers.core.context import Call, RosterWatch, Turn
from handlers.core.policy import hospital_rules
from handlers.hospital import current
from handlers.items import decision_items, escalation, item_cards
from handlers.messaging import sending


async def _requests(turn: Turn, callout: Callout, key: str) -> list[Item]:
    return await turn.store.items.unresolved_related(*current.about_card(callout, key))


async def _who_decides(turn: Turn, callout: Callout, key: str) -> list[Person]:
    holders = await turn.store.people.by_ids(each.person_id for each in callout.holders(key))
    return holders or await current.control_centre(turn, callout) or await audiences.managers(turn)


async def _request_of(turn: Turn, callout: Callout, key: str, asker: Person) -> Item | None:
    requests = await _requests(turn, callout, key)
    return next((each for each in requests if each.reporter_id == asker.id), None)


async def ask(call: Call, callout: Callout, key: str) -> None:
    asker, card = call.person, CARDS[key].name
    brief = Brief(
        title=_("{name} has arrived, and asks to take over: {card}", name=asker.name, card=card),
        buttons=(
            button(_("Hand it over"), f"card {callout.ref} {key} {asker.ref}"),
            button(_("Decline"), f"card {callout.ref} {key} decline {asker.ref}"),
        ),
    )
    if asked := await _request_of(call, callout, key, asker):
        raise Refusal(_("{ref} is still open.", ref=asked.ref))
    deciders = await _who_decides(call, callout, key)
    about = current.about_card(callout, key)
    item = await current.open_request(call, callout, about, brief, deciders, author=asker)
    names = listed(each.name for each in deciders)
    await call.say(_("Asked: {names}.", names=names), item_cards.goes_up(item), ref=item.ref)


async def decline(call: Call, callout: Callout, key: str, asker: Person) -> None:
    await hospital_rules.HAND_OVER.require(call, hospital_rules.CardOf(callout, key))
    item = await _request_of(call, callout, key, asker)
    if item is None:
        raise Refusal(_("That request has been settled."))
    await escalation.resolve(call, item, call.person)
    name, card = call.person.name, CARDS[key].name
    news = _("{name} has declined to hand over: {card}", name=name, card=card)
    await _tell(call, callout, news, [call.person, asker])


async def settle(call: Call, callout: Callout, key: str, holder: Person) -> None:
    """A new holder answers every request for the card, so whoever else asked is told."""
    requests = await _requests(call, callout, key)
    for item in requests:
        await decision_items.close(call, item, holder)
    askers = await call.store.people.by_ids(each.reporter_id for each in requests)
    await announce(call, callout, key, holder, askers)


async def announce(
    turn: Turn, callout: Callout, key: str, holder: Person, people: list[Person]
) -> None:
    news = _("{name} now holds: {card}", name=holder.name, card=CARDS[key].name)
    await _tell(turn, callout, news, sending.without(people, holder))


async def _tell(turn: Turn, callout: Callout, news: Text, people: list[Person]) -> None:
    await sending.send(turn, compose(Kind.ACTION_CARD, news, ref=callout.ref), people=people)


async def _follow_people(turn: Turn) -> None:
    """Nobody is paged for a card that cannot be handed over, since its asker was removed."""
    callout = await current.under_way(turn)
    if callout is None:
        return
    needs = {need for key in CARDS for need in current.about_card(callout, key)}
    for item in await turn.store.items.unresolved_related(About.CALLOUT.of(callout.ref)):
        asker_id = item.reporter_id if needs.issuperset(item.relations) else None
        if asker_id and await turn.store.people.removed(asker_id):
            await escalation.resolve(turn, item, None)


PARTS = (RosterWatch(_follow_people),)
