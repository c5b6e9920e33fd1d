"""`/ack`: taking an item, taking it over, giving it back, and saying how long it will take."""

from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta

from domain.items import Item, State
from domain.messages import button
from domain.text import Refusal, _, counted, span
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.intent import one_of
from handlers.core.policy import item_rules, sight
from handlers.items import escalation, holders, item_cards
from handlers.items.item_actions import for_each_named, gone_up, tell_those_concerned
from locales.arguments import Arguments
from locales.folding import fold
from locales.times import read_wait

TIMES_OFFERED = (15, 30, 60, 120)  # minutes
LONGEST_TIME = 30  # characters


async def acknowledge(call: Call, args: Arguments) -> None:
    if args.peek() == "all":
        await _acknowledge_all(call, args)
    else:
        await for_each_named("ack", _acknowledge_one)(call, args)


async def _acknowledge_one(call: Call, item: Item, words: str) -> None:
    is_theirs = item.state is State.ACKNOWLEDGED and item.handler_id == call.person.id
    if step := _STEPS.get(fold(words)):
        await step(call, item)
    elif item.state is State.ACKNOWLEDGED and not is_theirs:
        await _say_who_has_it(call, item)
    elif (until := _read_time(call, words)) or not is_theirs:
        await _take(call, item, "" if until else words, until)
    else:
        await _confirm(call, item)


def _read_time(call: Call, words: str) -> datetime | None:
    """ "30m" or "until 14:00". A bare number, like any other words, is a note."""
    text = fold(words).removeprefix("for ").removeprefix("until ")
    is_short = 0 < len(text) <= LONGEST_TIME and not text.isdecimal()
    until = read_wait(text, call.said_at, call.plan.timezone) if is_short else None
    return until if until and until > call.now else None


async def _take(call: Call, item: Item, note: str = "", until: datetime | None = None) -> None:
    await item_rules.HOLD.require(call)
    await item_rules.ACKNOWLEDGE.require(call, item)
    item = await _record(call, item.but(note=note or item.note), note, until)
    if note:
        await call.did("noted", item.ref, note)
    await _confirm(call, item)


async def _record(call: Call, item: Item, note: str = "", until: datetime | None = None) -> Item:
    if item.state is not State.ACKNOWLEDGED or item.handler_id != call.person.id:
        news = _("{name} has acknowledged {ref}.", ref=item.ref, name=call.person.name)
        await tell_those_concerned(call, item, news, note)
    return await escalation.acknowledge(call, item, call.person, until)


async def _confirm(call: Call, item: Item) -> None:
    deadline = await call.store.deadlines.get(escalation.ITEM_DUE, item.ref)
    await call.say(
        _("You have acknowledged {ref}.", ref=item.ref),
        item_cards.goes_up(item.but(due_at=deadline.due_at)) if deadline else None,
        ref=item.ref,
        buttons=[
            *item_cards.settling_buttons(item),
            *item_cards.holding_buttons(item, call.person),
        ],
    )


async def _say_who_has_it(call: Call, item: Item) -> None:
    """Two people may tap at once, so the second takes it only by a further tap."""
    name = await call.store.people.name_of(item.handler_id)
    may_take = await item_rules.ACKNOWLEDGE.allows(call, call.person, item)
    await call.say(
        _("{name} has acknowledged {ref}.", ref=item.ref, name=name),
        ref=item.ref,
        buttons=item_cards.holding_buttons(item, call.person) if may_take else [],
    )


async def _give_back(call: Call, item: Item) -> None:
    if item.state is not State.ACKNOWLEDGED:
        raise Refusal(_("Nobody has acknowledged this yet."))
    await item_rules.GIVE_BACK.require(call, item)
    why = await holders.can_no_longer(call, item.handler_id, item.ref)
    item = await holders.release(call, item, why)
    is_paging = item.state is State.ESCALATED
    await call.say(
        await gone_up(call, item) if is_paging else item_cards.goes_up(item), ref=item.ref
    )


async def _offer_times(call: Call, item: Item) -> None:
    latest = escalation.latest_return(call, item)
    waits = [timedelta(minutes=each) for each in TIMES_OFFERED]
    buttons = [
        button(span(wait), f"ack {item.ref} {wait // timedelta(minutes=1)}m")
        for wait in waits
        if call.now + wait <= latest
    ]
    question = _(
        "When should it page again, if it is still open? At the latest: {time}", time=latest
    )
    await call.say(question, ref=item.ref, buttons=buttons)


async def _acknowledge_all(call: Call, args: Arguments) -> None:
    """`all BUNDLE` covers only what that bundle showed, not what has gone up since."""
    args.word()
    sight.keep_from_desk_rooms(call)
    await item_rules.HOLD.require(call)
    items = await call.store.items.paging()
    if (bundle_id := args.number()) is not None:
        shown = {each.post.card for each in await call.store.outbox.bundle(bundle_id)}
        items = [item for item in items if item.ref in shown]
    items = [item for item in items if await item_rules.ACKNOWLEDGE.allows(call, call.person, item)]
    if not items:
        raise Refusal(_("Nothing is waiting for you to acknowledge."))
    done = [item_cards.line(call, await _record(call, item)) for item in items]
    heading = counted(
        "You have acknowledged {count} item.", "You have acknowledged {count} items.", len(done)
    )
    await call.say(heading, *done)


_STEPS: dict[str, Callable[[Call, Item], Awaitable[None]]] = {
    "take": _take,
    "undo": _give_back,
    "time": _offer_times,
}

PARTS = (Command("ack", acknowledge, _("Acknowledge an item"), takes=one_of("all"), any_room=True),)
