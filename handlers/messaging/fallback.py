"""A page goes to all of a person's platforms at once. If that fails or is not answered, it goes
on by SMS, by voice and by e-mail."""

from datetime import timedelta

from domain.events import Chat
from domain.items import State
from domain.messages import RINGING, Message, compose
from domain.messaging.deliveries import Address
from domain.messaging.fallback import Pursuit, Route
from domain.people.members import Person
from domain.text import _
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.items import item_cards
from handlers.messaging import sending

PURSUE = "pursuit"
ROUTES = "fallback routes"  # a setting, from those that the service has an address for
LOOKS_EVERY, STALE_AFTER = timedelta(seconds=30), timedelta(minutes=30)
HELD_UP_AFTER = timedelta(minutes=1)  # past the time that a call-out of 1,000 takes to leave
LINES_IN_A_TEXT = 5


async def routes(turn: Turn) -> list[Route]:
    return [Route(each) for each in (await turn.store.settings.get(ROUTES) or "").split()]


async def begin(turn: Turn, card: str, message: Message, people: list[Person]) -> None:
    """Somebody who is paged again goes on from where they were."""
    if message.kind not in RINGING or not people or not await routes(turn):
        return
    known = {each.person_id for each in await turn.store.pursuits.of(card)}
    new = [each.id for each in people if each.id not in known]
    pursuits = [Pursuit(card=card, person_id=each, tried_at=turn.now) for each in new]
    await turn.store.pursuits.save_all(pursuits)
    await turn.store.deadlines.set(PURSUE, card, turn.now)


async def end(turn: Turn, card: str) -> None:
    await turn.store.pursuits.clear(card)
    await turn.store.deadlines.clear(PURSUE, card)
    for kind in RINGING:
        await turn.store.outbox.withdraw(_beyond(card), kind)


def _beyond(card: str) -> str:
    """A key of their own, so that a repeat of the page does not replace a text that is queued."""
    return f"{card} beyond"


async def _look(turn: Turn, card: str) -> None:
    page, silent_ids = await _unanswered(turn, card)
    if page is None:
        await end(turn, card)
        return
    order = await routes(turn)
    pursuits = [
        each
        for each in await turn.store.pursuits.of(card)
        if each.routes_tried < len(order) and (silent_ids is None or each.person_id in silent_ids)
    ]
    people = {
        each.id: each for each in await turn.store.people.by_ids(e.person_id for e in pursuits)
    }
    pursuits = [each for each in pursuits if each.person_id in people]
    failed = await _not_reached(turn, card, list(people.values()))
    wait = timedelta(minutes=turn.plan.fallback.after_minutes)
    moved = [
        await _try_next(turn, each, people[each.person_id], order, page)
        for each in pursuits
        if each.tried_at + wait <= turn.now or (each.person_id in failed and not each.routes_tried)
    ]
    await turn.store.pursuits.save_all(moved)
    if pursuits:
        await turn.store.deadlines.set(PURSUE, card, turn.now + LOOKS_EVERY)


async def _unanswered(turn: Turn, card: str) -> tuple[Message | None, set[int] | None]:
    """The page if it still stands, and where each answers for themselves, who has not."""
    if item := await turn.store.items.get(card):
        is_paging = item.state is State.ESCALATED
        return await item_cards.card(turn, item, item.page_kind) if is_paging else None, None
    call = await turn.store.roll_calls.get(card)
    if call is None or not call.chased:
        return None, None
    entries = await turn.store.roll_calls.entries(card)
    silent = [each for each in entries if each.reply is None]
    asked = {each for entry in silent for each in (entry.person_id, *entry.deputy_ids)}
    return call.message, asked - {each.replied_by for each in entries}


async def _not_reached(turn: Turn, card: str, people: list[Person]) -> set[int]:
    """Those with no chat that works, and those whose page has been waiting to leave."""
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    held_up = await turn.store.outbox.held_up(card, turn.now - HELD_UP_AFTER)
    return {each.id for each in people if each.id not in reachable} | held_up


async def _try_next(
    turn: Turn, pursuit: Pursuit, person: Person, order: list[Route], page: Message
) -> Pursuit:
    for tried, route in enumerate(order[pursuit.routes_tried :], start=pursuit.routes_tried + 1):
        if address := _address(turn, route, person):
            message, expires_at = _as_sent_by(route, page), turn.now + STALE_AFTER
            await sending.queue(turn, message, [address], _beyond(pursuit.card), expires_at)
            await turn.record(f"paged by {route}", page.ref or "", None, person.ref)
            return pursuit.but(routes_tried=tried, tried_at=turn.now)
    return pursuit.but(routes_tried=len(order))


def _address(turn: Turn, route: Route, person: Person) -> Address | None:
    to = route.address_of(person.contact, turn.plan.fallback.country_code)
    if to is None:
        return None
    return Address(chat=Chat(platform=route, id=to), language=person.language, person_id=person.id)


def _as_sent_by(route: Route, page: Message) -> Message:
    """A call only wakes its hearer. A synthetic voice is no way to give a figure or an address."""
    advice = _("Answer in the chat, or phone the operations room.")
    if route is Route.VOICE:
        return compose(page.kind, _("An urgent page is waiting for you."), advice, ref=page.ref)
    lines = [each for each in page.lines if each != ""]
    shown = lines[:LINES_IN_A_TEXT] if route is Route.SMS else lines
    return compose(page.kind, *shown, advice, ref=page.ref)


async def call_off(turn: Turn, card: str, message: Message) -> None:
    """Whoever was called in by text or by phone may see no chat, so they are told in writing."""
    pursued = [each.person_id for each in await turn.store.pursuits.of(card) if each.routes_tried]
    written = [each for each in await routes(turn) if each is not Route.VOICE]
    addresses = [
        next(filter(None, (_address(turn, route, person) for route in written)), None)
        for person in await turn.store.people.by_ids(pursued)
    ]
    await end(turn, card)
    await sending.queue(turn, message, [*filter(None, addresses)], None, turn.now + STALE_AFTER)


PARTS = (Timer(PURSUE, _look),)
