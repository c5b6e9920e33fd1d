"""The item mechanism's clock: four hours, then pages that climb a ladder until acknowledged.

Each unresolved item has exactly one deadline, and its state says what that deadline is for.
"""

import math
from collections.abc import Iterable
from datetime import timedelta

from domain.items import Brief, Item, State, Urgency
from domain.messages import Kind
from domain.messaging.deliveries import Delivery
from domain.people.members import OPS_ROOM, Person, Role
from domain.plan.sections import Escalation, Rung
from domain.relations import Relation
from domain.text import Language, _
from handlers.core import audiences, availability, on_call
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.items import item_cards
from handlers.messaging import fallback, sending
from handlers.messaging.fallback import Pager, Unanswered
from handlers.messaging.outcomes import Undelivered
from locales.writer import Writer

ITEM_DUE = "item"


def _rules(turn: Turn, item: Item) -> Escalation:
    return turn.plan.alarms.escalation if item.is_alarm else turn.plan.escalation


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
) -> Item:
    item = Item(
        ref=ref,
        desk=desk,
        text=text,
        brief=brief,
        relations=tuple(relations),
        about=about,
        reporter_id=reporter.id if reporter else None,
        owner_id=owner.id if owner else None,
        logged_at=turn.now,
        due_at=turn.now + (within or timedelta(minutes=turn.plan.escalation.after_minutes)),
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


async def acknowledge(turn: Turn, item: Item, person: Person) -> Item:
    """Stops the paging, not the clock."""
    comes_back = item.due_at
    if item.escalated_at:
        comes_back = turn.now + timedelta(minutes=_rules(turn, item).return_minutes)
        if item.due_at > turn.now:
            comes_back = min(comes_back, item.due_at)
    await turn.store.deadlines.set(ITEM_DUE, item.ref, comes_back)
    await turn.record("acknowledged", item.ref, person)
    return await _stop_paging(turn, item, State.ACKNOWLEDGED, person)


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
    turn: Turn, item: Item, person: Person | None, urgency: Urgency | None = None
) -> Item:
    item = item.but(
        state=State.ESCALATED, escalated_at=turn.now, pages_sent=0, urgency=urgency or item.urgency
    )
    await turn.record("escalated", item.ref, person, urgency or "")
    await item_cards.refresh(turn, item)
    return await _page(turn, item, rooms=[OPS_ROOM])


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
    rules = _rules(turn, item)
    next_rung = math.ceil(item.pages_sent / rules.pages_per_rung)
    if next_rung < len(rules.ladder):
        await turn.store.items.save(item.but(pages_sent=next_rung * rules.pages_per_rung))
        await turn.store.deadlines.set(ITEM_DUE, ref, turn.now)


async def can_page(turn: Turn, item: Item) -> bool:
    people = [person for rung in await _rungs(turn, item) for person in rung]
    return bool(await turn.store.people.reachable(people))


async def _stop_paging(turn: Turn, item: Item, state: State, person: Person | None) -> Item:
    await turn.store.outbox.withdraw(item.ref, item.page_kind)
    await fallback.end(turn, item.ref)
    handler_id = person.id if person else None
    return await update(turn, item.but(state=state, handler_id=handler_id, handled_at=turn.now))


async def _page(turn: Turn, item: Item, rooms: Iterable[str] = ()) -> Item:
    rules = _rules(turn, item)
    rungs = await _rungs(turn, item)
    rung = await _rung_to_page(turn, rungs, item.pages_sent // rules.pages_per_rung)
    people = [person for people in rungs[: rung + 1] for person in people]
    people += await turn.store.people.by_ids([item.owner_id] if item.owner_id else [])
    extra = [_("Nobody has acknowledged this yet.")] if item.pages_sent else []
    item = item.but(pages_sent=max(item.pages_sent, rung * rules.pages_per_rung) + 1)
    await turn.store.items.save(item)
    await turn.record("paged", item.ref, None, " ".join(sorted({each.ref for each in people})))

    # A page that has not left yet is replaced, so that an outage does not pile them up.
    await turn.store.outbox.withdraw(item.ref, item.page_kind, of_people=[p.id for p in people])
    page = await item_cards.card(turn, item, item.page_kind, *extra)
    await sending.send(turn, page, people=people, rooms=rooms, card=item.ref)
    await fallback.begin(turn, item.ref, page, people)

    exhausted = item.pages_sent >= len(rules.ladder) * rules.pages_per_rung
    minutes = rules.top_repeat_minutes if exhausted else rules.repeat_minutes
    await turn.store.deadlines.set(ITEM_DUE, item.ref, turn.now + timedelta(minutes=minutes))
    return item


async def _rung_to_page(turn: Turn, rungs: list[list[Person]], due: int) -> int:
    """The rung that is due, or the first above it that adds somebody who can be reached."""
    top = len(rungs) - 2  # the admins are above the ladder
    due = min(due, top)
    heard: set[int] = set()
    for rung in range(top + 1):
        reachable = {person.id for person in await turn.store.people.reachable(rungs[rung])}
        if rung >= due and reachable - heard:
            return rung
        heard |= reachable
    return top if heard else top + 1


async def _rungs(turn: Turn, item: Item) -> list[list[Person]]:
    """The plan's ladder, and above it the admins, for when it holds nobody at all."""
    rungs = (*_rules(turn, item).ladder, Rung.ADMINS)
    return [await availability.not_hiding(turn, await _people_on(turn, item, r)) for r in rungs]


async def _people_on(turn: Turn, item: Item, rung: Rung) -> list[Person]:
    people = turn.store.people
    match rung:
        case Rung.ONCALL:
            return await on_call.for_the_room(turn) + await on_call.holder(turn, item.desk)
        case Rung.DEPUTIES:
            paged = await _people_on(
                turn, item, Rung.CONTROL_ROOM if item.is_alarm else Rung.ONCALL
            )
            return await people.by_ids(each for person in paged for each in person.deputy_ids)
        case Rung.CONTROL_ROOM:
            team = await availability.can_be_rung(turn, await people.in_group(rung))
            return team or await _people_on(turn, item, Rung.ONCALL)
        case Rung.SECURITY:
            alarm = await turn.store.sites.alarm(item.ref)
            officers = await people.by_ids(alarm.site.officer_ids if alarm and alarm.site else ())
            return officers + await audiences.audience(turn, turn.plan.alarms.summary_to)
        case Rung.MANAGERS:
            return await people.with_role(Role.MANAGER)
        case Rung.ADMINS:
            return await people.with_role(Role.ADMIN)


async def _on_undelivered(turn: Turn, delivery: Delivery, _bounced: bool) -> None:
    page = delivery.post
    is_page = delivery.kind in (Kind.ESCALATION, Kind.ALARM) and not delivery.pages
    if is_page and page.card and not await turn.store.outbox.may_reach_a_person(page):
        await climb_now(turn, page.card)


async def _unanswered(turn: Turn, card: str) -> Unanswered | None:
    item = await turn.store.items.get(card)
    if item is None or item.state is not State.ESCALATED:
        return None
    return Unanswered(await item_cards.card(turn, item, item.page_kind))


PARTS = (Timer(ITEM_DUE, fire), Undelivered(_on_undelivered), Pager(_unanswered))
