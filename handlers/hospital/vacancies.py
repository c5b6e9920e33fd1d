"""An action card whose holder is gone is freed, and those in charge are asked to fill it."""

from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import Callout, Holding
from domain.items import Brief
from domain.messages import Summary, button
from domain.people.members import OPS_ROOM, Person
from domain.text import _, dotted, labelled, typed
from handlers.core import audiences, availability
from handlers.core.context import Demoted, RosterWatch, Turn
from handlers.core.hooks import Duties
from handlers.core.policy import hospital_rules
from handlers.hospital import cards, current, live_card


async def _follow_people(turn: Turn) -> None:
    callout = await current.under_way(turn)
    if callout:
        gone = await availability.gone_since_assigned(turn, {e.person_id for e in callout.holdings})
        await _free(turn, callout, [each for each in callout.holdings if each.person_id in gone])


async def _follow_demotion(turn: Turn, before: Person, after: Person) -> None:
    """A card that was handed to them never rested on their own roles, so it stays."""
    callout = await current.under_way(turn)
    if callout is None:
        return
    lost = []
    for holding in (each for each in callout.holdings if each.person_id == after.id):
        card = hospital_rules.CardOf(callout, holding.card)
        if await hospital_rules.TAKE_CARD.among(turn, [before, after], card) == [before]:
            lost.append(holding)
    await _free(turn, callout, lost)


async def _free(turn: Turn, callout: Callout, lost: list[Holding]) -> None:
    if not lost:
        return
    callout = callout.but(holdings=tuple(each for each in callout.holdings if each not in lost))
    await turn.store.callouts.save(callout)
    for holding in lost:
        await turn.record("card released", callout.ref, None, holding.card)
        subject = cards.subject_of(callout, holding.card, holding.person_id)
        await turn.store.outbox.retire_copies_of(subject, holding.person_id)
        if not CARDS[holding.card].for_many:
            await _ask_to_fill(turn, callout, holding)
    await live_card.refresh(turn, callout)


async def _ask_to_fill(turn: Turn, callout: Callout, holding: Holding) -> None:
    name = await turn.store.people.name_of(holding.person_id)
    brief = Brief(
        title=_("⚠️ {name} no longer holds: {card}", name=name, card=CARDS[holding.card].name),
        lines=(labelled(_("To give it to somebody"), typed(f"card {holding.card} P-3")),),
        buttons=(button(_("Take it over"), f"card {callout.ref} {holding.card}"),),
        can_be_waived=True,
    )
    people = await current.control_centre(turn, callout) + await audiences.managers(turn)
    about = current.about_card(callout, holding.card)
    await current.open_request(turn, callout, about, brief, people, rooms=[OPS_ROOM])


async def _held(turn: Turn, holder_id: int, _taker: Person) -> list[Summary]:
    callout = await current.under_way(turn)
    if callout is None:
        return []
    keys = [each.card for each in callout.holdings if each.person_id == holder_id]
    return [
        Summary(
            line=dotted(callout.ref, CARDS[key].name),
            button=button(CARDS[key].name, f"card {callout.ref} {key}"),
        )
        for key in keys
    ]


PARTS = (RosterWatch(_follow_people), Demoted(_follow_demotion), Duties(_held))
