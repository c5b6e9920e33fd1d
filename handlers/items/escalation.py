"""The item mechanism's clock: four hours, then pages that climb a ladder until acknowledged.

Each unresolved item has exactly one deadline, and its state says what that deadline is for.
"""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta

from domain.items import Brief, Item, State, Urgency
from domain.messages import Kind, Line, compose
from domain.messaging.deliveries import Delivery
from domain.people.members import OPS_ROOM, Person
from domain.relations import About, Relation
from domain.text import Language, _
from handlers.core.context import Turn
from handlers.core.hooks import ClockSetBack, Timer
from handlers.core.policy import item_rules
from handlers.items import item_cards, ladder
from handlers.messaging import fallback, sending
from handlers.messaging.fallback import Pager, Unanswered
from handlers.messaging.outcomes import Undelivered
from locales.writer import Writer

ITEM_DUE = "item"
can_page = ladder.can_page


async def next_ref(turn: Turn, desk: str) -> str:
    return await turn.store.settings.next_ref(turn.plan.desks[desk].prefix)


async def open_item(
    turn: Turn,
    ref: str,
    desk: str,
    text: str,
    reporter: Person | None,
    *,
    brief: Brief | None = None,
    relations: Iterable[Relation] = (),
    about: str | None = None,
    owner: Person | None = None,
    within: timedelta | None = None,
    kind: Kind = Kind.ITEM,
    rooms: Iterable[str] = (),
    people: Iterable[Person] = (),
    logged_at: datetime | None = None,
    incident_ref: str | None = None,
) -> Item:
    relations = tuple(relations)
    raised_for = (each.key for each in relations if each.kind is About.INCIDENT)
    logged_at = logged_at or (turn.said_at if reporter else turn.now)
    item = Item(
        ref=ref,
        desk=desk,
        text=text,
        brief=brief,
        relations=relations,
        incident_ref=next(raised_for, incident_ref),
        about=about,
        reporter_id=reporter.id if reporter else None,
        owner_id=owner.id if owner else None,
        logged_at=logged_at,
        due_at=logged_at + (within or timedelta(minutes=turn.plan.escalation.after_minutes)),
    )
    await turn.store.items.add(item)
    await turn.store.deadlines.set(ITEM_DUE, ref, item.due_at)
    shown = (brief.title, *brief.lines) if brief else ()
    words = " ".join(Writer(each).text(line) for each in Language for line in shown)
    await turn.record("logged", ref, reporter, text, words)
    card = await item_cards.card(turn, item, kind)
    await sending.send(turn, card, rooms=rooms, people=people, card=ref)
    return item


async def update(turn: Turn, item: Item) -> Item:
    await turn.store.items.save(item)
    await item_cards.refresh(turn, item)
    return item


async def pass_to(turn: Turn, item: Item, holder: Person) -> None:
    """A cover from outside the room gets its page, silently, and with that the right to act."""
    item = await update(turn, item.but(handler_id=holder.id, handled_at=turn.now))
    if not await item_rules.WORK_ON.allows(turn, holder, item):
        page = (await item_cards.card(turn, item, item.page_kind)).but(is_silent=True, summary=None)
        await sending.send(turn, page, people=[holder], card=item.ref)


async def acknowledge(
    turn: Turn, item: Item, person: Person, until: datetime | None = None
) -> Item:
    """Stops the paging, not the clock."""
    if until is None and item.escalated_at:
        until = turn.now + timedelta(minutes=ladder.rules_for(turn, item).return_minutes)
    comes_back = min(until, latest_return(turn, item)) if until else item.due_at
    await turn.store.deadlines.set(ITEM_DUE, item.ref, comes_back)
    await turn.record("acknowledged", item.ref, person)
    return await _stop_paging(turn, item, State.ACKNOWLEDGED, person)


def latest_return(turn: Turn, item: Item) -> datetime:
    """Nobody can put off its first deadline, or keep it longer than a new item would wait."""
    if item.due_at > turn.now or item.escalated_at is None:
        return item.due_at
    rules = ladder.rules_for(turn, item)
    return turn.now + timedelta(minutes=max(rules.after_minutes, rules.return_minutes))


async def resolve(turn: Turn, item: Item, person: Person | None, note: str = "") -> Item:
    await turn.store.deadlines.clear(ITEM_DUE, item.ref)
    await turn.record("resolved", item.ref, person, note)
    return await _stop_paging(turn, item.but(note=note or item.note), State.RESOLVED, person)


async def reopen(turn: Turn, item: Item, person: Person, note: str) -> Item:
    """The clock runs from when it was logged, so resolving by mistake buys no time."""
    item = item.but(state=State.OPEN, handler_id=None, handled_at=None, note=note or item.note)
    await turn.record("reopened", item.ref, person, note)
    if item.escalated_at or item.due_at <= turn.now:
        return await send_up(turn, item, None)
    await turn.store.deadlines.set(ITEM_DUE, item.ref, item.due_at)
    return await update(turn, item)


async def restart_clock(turn: Turn, item: Item, within: timedelta) -> Item:
    """For when the wait passes to somebody else, who has a clock of their own."""
    item = item.but(state=State.OPEN, due_at=turn.now + within, escalated_at=None, pages_sent=0)
    await turn.store.outbox.withdraw(item.ref, item.page_kind)
    await turn.store.deadlines.set(ITEM_DUE, item.ref, item.due_at)
    return await update(turn, item.but(handler_id=None, handled_at=None))


async def send_up(
    turn: Turn, item: Item, person: Person | None, urgency: Urgency | None = None, *why: Line
) -> Item:
    item = item.but(
        state=State.ESCALATED, escalated_at=turn.now, pages_sent=0, urgency=urgency or item.urgency
    )
    await turn.record("escalated", item.ref, person, urgency or "")
    await item_cards.refresh(turn, item)
    return await _page(turn, item, *why, rooms=[OPS_ROOM])


async def worsen(turn: Turn, item: Item, person: Person | None, *why: Line) -> Item:
    """Pages it now, in whatever state. One that is paging keeps its place on the ladder."""
    if item.state is State.ESCALATED:
        await turn.record("worsened", item.ref, person, item.urgency or "")
        await update(turn, item)
        await ring(turn, item, await ladder.reached(turn, item), *why, rooms=[OPS_ROOM])
        return item
    holder = await turn.store.people.by_ids([item.handler_id] if item.handler_id else [])
    item = await send_up(turn, item, person, item.urgency, *why)
    paged = await ladder.reached(turn, item)
    if others := [each for each in holder if each not in paged and each != person]:
        await ring(turn, item, others, *why)
    return item


async def fire(turn: Turn, ref: str) -> None:
    item = await turn.store.items.get(ref)
    if item is None or item.state is State.RESOLVED:
        return
    if item.state is State.ESCALATED:
        await _page(turn, item)
    else:
        await send_up(turn, item, None)


async def climb_now(turn: Turn, ref: str) -> None:
    """A page has reached nobody, so the next rung does not wait for the repeats."""
    item = await turn.store.items.get(ref)
    if item is None or item.state is not State.ESCALATED:
        return
    rules = ladder.rules_for(turn, item)
    next_rung = math.ceil(item.pages_sent / rules.pages_per_rung)
    if next_rung < len(rules.ladder):
        await turn.store.items.save(item.but(pages_sent=next_rung * rules.pages_per_rung))
        await turn.store.deadlines.set(ITEM_DUE, ref, turn.now)


async def _stop_paging(turn: Turn, item: Item, state: State, person: Person | None) -> Item:
    await turn.store.outbox.withdraw(item.ref, item.page_kind)
    await fallback.end(turn, item.ref)
    handler_id = person.id if person else None
    return await update(turn, item.but(state=state, handler_id=handler_id, handled_at=turn.now))


async def _page(turn: Turn, item: Item, *why: Line, rooms: Iterable[str] = ()) -> Item:
    rules = ladder.rules_for(turn, item)
    rung, people = await ladder.up_to(turn, item, item.pages_sent // rules.pages_per_rung)
    extra = [_("Nobody has acknowledged this yet.")] if item.pages_sent else []
    item = item.but(pages_sent=max(item.pages_sent, rung * rules.pages_per_rung) + 1)
    await turn.store.items.save(item)
    await ring(turn, item, people, *why, *extra, rooms=rooms)

    exhausted = item.pages_sent >= len(rules.ladder) * rules.pages_per_rung
    minutes = rules.top_repeat_minutes if exhausted else rules.repeat_minutes
    await turn.store.deadlines.set(ITEM_DUE, item.ref, turn.now + timedelta(minutes=minutes))
    return item


async def ring(
    turn: Turn, item: Item, people: list[Person], *extra: Line, rooms: Iterable[str] = ()
) -> None:
    """Sends its page, and leaves the ladder and the clock as they are."""
    await turn.record("paged", item.ref, None, " ".join(sorted({each.ref for each in people})))
    # A page that has not left yet is replaced, so that an outage does not pile them up.
    await turn.store.outbox.withdraw(item.ref, item.page_kind, of_people=[p.id for p in people])
    page = await item_cards.card(turn, item, item.page_kind, *extra)
    await sending.send(turn, page, people=people, rooms=rooms, card=item.ref)
    await fallback.begin(turn, item.ref, page, people)


async def _on_undelivered(turn: Turn, delivery: Delivery, _bounced: bool) -> None:
    page = delivery.post
    is_page = delivery.kind in (Kind.ESCALATION, Kind.ALARM) and not delivery.pages
    if is_page and page.card and not await turn.store.outbox.may_reach_a_person(page):
        await climb_now(turn, page.card)
        await _take_back_the_word(turn, page.card)


async def _take_back_the_word(turn: Turn, ref: str) -> None:
    """Its reporter was told that somebody is paged, and that has stopped being true."""
    item = await turn.store.items.get(ref)
    if item is None or item.state is not State.ESCALATED or await can_page(turn, item):
        return
    card = f"{ref} unpaged"
    if item.reporter_id and not await turn.store.outbox.was_sent(
        card, Kind.NOTICE, item.reporter_id
    ):
        warning = compose(Kind.NOTICE, item_cards.nobody_paged(item), ref=ref)
        reporter = await turn.store.people.by_ids([item.reporter_id])
        await sending.send(turn, warning, people=reporter, card=card)


async def _unanswered(turn: Turn, card: str) -> Unanswered | None:
    item = await turn.store.items.get(card)
    if item is None or item.state is not State.ESCALATED:
        return None
    return Unanswered(await item_cards.card(turn, item, item.page_kind))


async def _follow_clock(turn: Turn, by: timedelta) -> None:
    for item in await turn.store.items.unresolved():
        times = {name: getattr(item, name) for name in ("logged_at", "due_at", "escalated_at")}
        if ahead := {name: at - by for name, at in times.items() if at and at > turn.now}:
            await update(turn, item.but(**ahead))


PARTS = (
    Timer(ITEM_DUE, fire),
    Undelivered(_on_undelivered),
    Pager(_unanswered),
    ClockSetBack(_follow_clock),
)
