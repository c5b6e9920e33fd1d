"""A page goes to all of a person's platforms at once. If that fails or is not answered, it goes
on by SMS, by voice and by e-mail."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import timedelta

from domain.events import Chat
from domain.messages import RINGING, Message, compose
from domain.messaging.deliveries import Address
from domain.messaging.fallback import Pursuit, Route
from domain.people.members import Person
from domain.text import _
from handlers.core import availability
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.messaging import sending

PURSUE = "pursuit"
ROUTES = "fallback routes"  # a setting, from those that the service has an address for
LOOKS_EVERY, STALE_AFTER = timedelta(seconds=30), timedelta(minutes=30)
HELD_UP_AFTER = timedelta(minutes=1)  # past the time that a call-out of 1,000 takes to leave
LINES_IN_A_TEXT = 5


@dataclass(frozen=True)
class Unanswered:
    page: Message
    silent_ids: set[int] | None = None  # where each answers for themselves

    def awaits(self, person_id: int) -> bool:
        return self.silent_ids is None or person_id in self.silent_ids


@dataclass(frozen=True)
class Pager:
    """A mechanism that pages. Given a card's key, it says whether its page still stands."""

    unanswered: Callable[[Turn, str], Awaitable[Unanswered | None]]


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
    unanswered = await _unanswered(turn, card)
    if unanswered is None:
        await end(turn, card)
        return
    order = await routes(turn)
    pursuits = [
        each
        for each in await turn.store.pursuits.of(card)
        if each.routes_tried < len(order) and unanswered.awaits(each.person_id)
    ]
    pursued = await turn.store.people.by_ids(each.person_id for each in pursuits)
    people = {each.id: each for each in await availability.not_hiding(turn, pursued)}
    pursuits = [each for each in pursuits if each.person_id in people]
    failed = await _not_reached(turn, card, list(people.values()))
    wait = timedelta(minutes=turn.plan.fallback.after_minutes)
    moved = [
        await _try_next(turn, each, people[each.person_id], order, unanswered.page)
        for each in pursuits
        if not each.tried_at <= turn.now < each.tried_at + wait
        or (each.person_id in failed and not each.routes_tried)
    ]
    await turn.store.pursuits.save_all(moved)
    if pursuits:
        await turn.store.deadlines.set(PURSUE, card, turn.now + LOOKS_EVERY)


async def _unanswered(turn: Turn, card: str) -> Unanswered | None:
    for pager in turn.procedures.all(Pager):
        if found := await pager.unanswered(turn, card):
            return found
    return None


async def _not_reached(turn: Turn, card: str, people: list[Person]) -> set[int]:
    """Those with no chat that works, and those whose page has been waiting to leave."""
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    held_up = await turn.store.outbox.held_up(card, turn.now - HELD_UP_AFTER)
    return {each.id for each in people if each.id not in reachable} | held_up


async def _try_next(
    turn: Turn, pursuit: Pursuit, person: Person, order: list[Route], page: Message
) -> Pursuit:
    for tried, route in enumerate(order[pursuit.routes_tried :], start=pursuit.routes_tried + 1):
        if address := address_on(turn, route, person):
            message, expires_at = _as_sent_by(route, page), turn.now + STALE_AFTER
            await sending.queue(turn, message, [address], _beyond(pursuit.card), expires_at)
            await turn.record(f"paged by {route}", page.ref or "", None, person.ref)
            return pursuit.but(routes_tried=tried, tried_at=turn.now)
    return pursuit.but(routes_tried=len(order))


def address_on(turn: Turn, route: Route, person: Person) -> Address | None:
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
        next(filter(None, (address_on(turn, route, person) for route in written)), None)
        for person in await turn.store.people.by_ids(pursued)
    ]
    await end(turn, card)
    await sending.queue(turn, message, [*filter(None, addresses)], None, turn.now + STALE_AFTER)


PARTS = (Timer(PURSUE, _look),)
