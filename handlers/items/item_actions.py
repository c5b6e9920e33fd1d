"""What people do with an item once it is logged."""

from collections.abc import Awaitable, Callable

from domain.forms import Draft, Form, Question
from domain.items import URGENCY_NAMES, Item, State, Urgency
from domain.messages import Kind, button, compose
from domain.people.members import Permission
from domain.refusals import no_such, say_which
from domain.text import Refusal, Text, _
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.naming import desk_names
from handlers.core.policy import item_rules
from handlers.forms import dialogs
from handlers.forms.fields import Words
from handlers.items import belonging, escalation, item_cards, moving
from handlers.messaging import sending
from locales.arguments import Arguments, read_ref

Action = Callable[[Call, Item, str], Awaitable[None]]


async def named_item(call: Call, args: Arguments, command: str) -> Item:
    ref = args.ref()
    if ref is None:
        raise say_which(f"{command} HOS-1")
    return await _item(call, ref)


async def _item(call: Call, ref: str) -> Item:
    item = await call.store.items.get(ref)
    if item is None:
        raise no_such(ref, "open")
    await item_rules.SEE.require(call, item)
    return item


async def _unresolved(call: Call, item: Item) -> Item:
    await item_rules.WORK_ON.require(call, item)
    if item.state is State.RESOLVED:
        name = await call.store.people.name_of(item.handler_id)
        raise Refusal(_("{ref} was already resolved by {name}.", ref=item.ref, name=name))
    return item


async def tell_those_concerned(call: Call, item: Item, news: Text, note: str = "") -> None:
    """The reporter, and whoever has acknowledged it. The edit of a card does not ring."""
    concerned = await call.store.people.by_ids([item.reporter_id, item.handler_id])
    message = compose(Kind.NOTICE, news, item.gist, note or None, ref=item.ref)
    await sending.send(call, message, people=sending.without(concerned, call.person))


def for_each_named(command: str, act: Action) -> Callable[[Call, Arguments], Awaitable[None]]:
    """`/ack HOS-1 HOS-2 NOTE`. One item's refusal does not stop the others."""

    async def run(call: Call, args: Arguments) -> None:
        refs = [(await named_item(call, args, command)).ref]
        while ref := _further_ref(call, args, refs[0]):
            refs.append(ref)
        for ref in dict.fromkeys(refs):
            try:
                await act(call, await _unresolved(call, await _item(call, ref)), args.rest)
            except Refusal as refusal:
                await call.reply(compose(Kind.REFUSAL, *refusal.reasons, ref=ref))

    return run


def _further_ref(call: Call, args: Arguments, first: str) -> str | None:
    """A note may begin "log 1 tanker arrived", and must not settle LOG-1."""
    if read_ref(args.peek()):
        return args.ref(*call.plan.prefixes)
    in_capitals = [each for each in call.plan.prefixes if args.rest.startswith(each)]
    return args.ref(first.partition("-")[0], *in_capitals)


async def _resolve(call: Call, item: Item, note: str) -> None:
    await item_rules.SETTLE.require(call, item)
    may_waive = await item_rules.WAIVE.allows(call, call.person)
    if item.brief and item.awaits_decision and not (item.brief.can_be_waived and may_waive):
        reason = _("{ref} is resolved by making the decision that it waits for.", ref=item.ref)
        await call.reply(compose(Kind.REFUSAL, reason, ref=item.ref, buttons=item.brief.buttons))
        return
    await escalation.resolve(call, item, call.person, note)
    news = _("{name} has resolved {ref}.", ref=item.ref, name=call.person.name)
    await tell_those_concerned(call, item, news, note)
    await call.say(_("✅ {ref} is resolved.", ref=item.ref), ref=item.ref)


async def reopen(call: Call, args: Arguments) -> None:
    item = await named_item(call, args, "reopen")
    await item_rules.SETTLE.require(call, item)
    if item.state is not State.RESOLVED:
        raise Refusal(_("{ref} is still open.", ref=item.ref))
    if item.awaits_decision:
        raise Refusal(_("{ref} was settled by a decision and cannot be reopened.", ref=item.ref))
    item = await escalation.reopen(call, item, call.person, args.rest)
    news = _("{name} has reopened {ref}.", ref=item.ref, name=call.person.name)
    card = await item_cards.card(call, item, Kind.ITEM, news)
    await sending.send(call, card, rooms=[item.desk], card=item.ref)
    status = item_cards.goes_up(item)
    if item.state is State.ESCALATED:
        status = await gone_up(call, item)
    await call.say(_("{ref} is open again.", ref=item.ref), status, ref=item.ref)


async def escalate(call: Call, args: Arguments) -> None:
    item = await _unresolved(call, await named_item(call, args, "escalate"))
    category = Arguments(args.rest)
    urgency = category.key(URGENCY_NAMES)
    note = args.rest if category else ""  # "life support is failing" is a note, not a category
    if note:
        urgency = None
        await call.did("noted", item.ref, note)
    worse = item.but(note=note or item.note, urgency=urgency or item.urgency or Urgency.SENT_UP)
    if item.state is not State.ESCALATED or worse != item:
        await escalation.worsen(call, worse, call.person)
    await call.say(await gone_up(call, item), ref=item.ref)


async def gone_up(turn: Turn, item: Item) -> Text:
    if not await escalation.can_page(turn, item):
        return item_cards.nobody_paged(item)
    return _("🔴 {ref} is with the operations room, and on-call staff are paged.", ref=item.ref)


async def note(call: Call, args: Arguments) -> None:
    item = await named_item(call, args, "note")
    await item_rules.WORK_ON.require(call, item)
    await dialogs.start(call, NOTE, item.ref, {"note": args.rest} if args else {})


async def _note_form(turn: Turn, draft: Draft) -> Form:
    question = Question("note", _("Note"), _("What should the note say?"), Words(), required=True)
    return Form(draft.subject, [question], reviewed=False)


async def _add_note(call: Call, draft: Draft) -> None:
    item = await _item(call, draft.subject)
    await item_rules.WORK_ON.require(call, item)
    text = draft.get("note", str) or ""
    await call.did("noted", item.ref, text)
    await escalation.update(call, item.but(note=text))
    news = _("{name} has added a note to {ref}.", ref=item.ref, name=call.person.name)
    await tell_those_concerned(call, item, news, text)
    await call.say(_("Your note is on {ref}.", ref=item.ref), ref=item.ref)


async def move(call: Call, args: Arguments) -> None:
    item = await _unresolved(call, await named_item(call, args, "move"))
    if belonging.is_meant(args) and belonging.can_change(item):
        await belonging.change(call, item, args)
        return
    await item_rules.MOVE.require(call)
    if item.is_alarm:
        raise Refusal(_("An alarm stays with the control room."))
    others = {key: name for key, name in desk_names(call).items() if key != item.desk}
    desk = args.key(others)
    if desk is None:
        buttons = [button(name, f"move {item.ref} {key}") for key, name in others.items()]
        await call.say(_("Move {ref} to which desk?", ref=item.ref), ref=item.ref, buttons=buttons)
        return
    await moving.move(call, item, desk, call.person)
    moved = _(
        "{ref} has moved to {desk}. Its clock keeps running.", ref=item.ref, desk=others[desk]
    )
    await call.say(moved, ref=item.ref)


NOTE = Dialog("note", _note_form, _add_note)

PARTS = (
    Command("resolve", for_each_named("resolve", _resolve), _("Resolve an item"), any_room=True),
    Command("note", note, _("Add a note to an item"), any_room=True),
    Command("escalate", escalate, _("Send an item to the operations room now"), any_room=True),
    Command("reopen", reopen, _("Reopen an item"), any_room=True),
    Command(
        "move", move, _("Move an item to another desk"), listed_for=Permission.WATCH, any_room=True
    ),
    NOTE,
)
