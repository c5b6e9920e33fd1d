"""Action cards: taking one, ticking it, and handing it over with its ticks and a note."""

from domain.checklists import Status, numbered
from domain.forms import Answer, Draft, Form, Question, never
from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import Callout, Holding
from domain.hospital.places import CALLERS
from domain.messages import Kind, Message, button, compose, strong
from domain.people.members import Permission, Person
from domain.refusals import not_a_choice, say_which
from domain.text import Refusal, Text, _, clock_time, dotted, labelled, listed
from handlers.checklists import checklist
from handlers.core import availability
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.naming import find_person, named_person
from handlers.core.policy import hospital_rules, item_rules
from handlers.forms import dialogs
from handlers.forms.fields import Words
from handlers.hospital import current, live_card, relieving
from handlers.hospital.current import IN_CHARGE
from handlers.messaging import sending
from locales.arguments import Arguments

_NAMES = {key: each.name for key, each in CARDS.items()}


async def card(call: Call, args: Arguments) -> None:
    """`/card` offers them, `/card icu` takes one, and `/card icu P-3 [NOTE]` hands it over."""
    callout = await current.for_staff(call, args)
    key = args.key(_NAMES)
    if key is None:
        if args:
            raise not_a_choice(args.rest, CARDS)
        await _offer(call, callout)
    elif args.peek() == "ask":
        needs_asking = not CARDS[key].for_many and key not in callout.cards_of(call.person)
        await (relieving.ask if needs_asking else _take)(call, callout, key)
    elif args.peek() == "decline":
        args.word()
        asker = await named_person(call, args, f"card {key} decline P-3")
        await relieving.decline(call, callout, key, asker)
    elif args:
        person = await named_person(call, args, f"card {key} P-3")
        await _require_handover(call, callout, key, person)
        known: dict[str, Answer] = {"card": key, "to": person.ref}
        await dialogs.start(
            call, HANDOVER, callout.ref, known | ({"note": args.rest} if args else {})
        )
    else:
        await _take(call, callout, key)


async def _offer(call: Call, callout: Callout) -> None:
    free = [
        key
        for key, each in CARDS.items()
        if (each.for_many or not callout.holders(key)) and (callout.burns or not each.burns_only)
        if await hospital_rules.TAKE_CARD.allows(
            call, call.person, hospital_rules.CardOf(callout, key)
        )
    ]
    keys = dict.fromkeys([*callout.cards_of(call.person), *free])
    buttons = [button(_NAMES[key], f"card {callout.ref} {key}") for key in keys]
    await call.say(
        _("Which card?"), buttons=[*buttons, button(_("Who holds what"), f"holders {callout.ref}")]
    )


async def _take(call: Call, callout: Callout, key: str) -> None:
    """Presses are handled in turn, so of two who tap together the second finds it taken."""
    holders = [each.person_id for each in callout.holders(key)]
    if call.person.id in holders:
        await _send(call, callout, key, call.person)
    elif holders and not CARDS[key].for_many:
        name = await call.store.people.name_of(holders[0])
        taken = _("{name} already holds: {card}", name=name, card=_NAMES[key])
        relieve = button(_("Ask to take it over"), f"card {callout.ref} {key} ask")
        await call.reply(compose(Kind.REFUSAL, taken, buttons=[relieve]))
    else:
        await item_rules.HOLD.require(call)
        await hospital_rules.TAKE_CARD.require(call, hospital_rules.CardOf(callout, key))
        await give(call, callout, key, call.person)


async def give(call: Call, callout: Callout, key: str, person: Person, note: str = "") -> None:
    kept = [each for each in callout.holdings if each.card != key or CARDS[key].for_many]
    holding = Holding(card=key, person_id=person.id, since=call.now, note=note)
    callout = callout.but(holdings=(*kept, holding))
    await call.store.callouts.save(callout)
    await call.record("card taken", callout.ref, person, key)
    await relieving.settle(call, callout, key, person)
    if key in IN_CHARGE:
        await live_card.give_to(call, callout, person)
    await _send(call, callout, key, person)
    await live_card.refresh_soon(call, callout)


def subject_of(callout: Callout, key: str, holder_id: int) -> str:
    return f"{callout.ref}:{key}" + (f":{holder_id}" if CARDS[key].for_many else "")


def _owner(callout: Callout, key: str, holder_id: int) -> checklist.Owner:
    subject = subject_of(callout, key, holder_id)

    async def refresh(turn: Turn) -> None:
        await turn.store.outbox.refresh(subject, await _message(turn, callout, key, holder_id))

    return checklist.Owner(subject, callout.ref, refresh, command="tick", holder_id=holder_id)


async def _message(turn: Turn, callout: Callout, key: str, holder_id: int) -> Message:
    action_card = CARDS[key]
    [holding] = [each for each in callout.holders(key) if each.person_id == holder_id]
    message = await checklist.card(
        turn, _owner(callout, key, holder_id), action_card.checklist(key)
    )
    successor = action_card.successor
    about: list[Text | None] = [
        dotted(await turn.store.people.name_of(holder_id), current.place(turn, action_card.place)),
        labelled(_("Hand over, when they arrive, to"), successor) if successor else None,
        labelled(_("Note"), holding.note) if holding.note else None,
    ]
    heading, *steps = message.lines
    return message.but(
        kind=Kind.ACTION_CARD, ref=callout.ref, lines=(heading, *filter(None, about), *steps)
    )


async def _send(turn: Turn, callout: Callout, key: str, person: Person) -> None:
    owner = _owner(callout, key, person.id)
    await owner.refresh(turn)
    await sending.send(
        turn, await _message(turn, callout, key, person.id), people=[person], card=owner.subject
    )


async def tick(call: Call, args: Arguments) -> None:
    """`/tick 3 done` is for the card that you took last. A button names its card: `REF:CARD`."""
    ref, key, *_holder = args.word().split(":") if ":" in args.peek() else ("", "")
    callout = await current.required(call, ref.upper() or None)
    own = [each for each in callout.cards_of(call.person) if key in ("", each)]
    if not own:
        raise Refusal(_("You do not hold that card."))
    step = numbered(CARDS[own[-1]].checklist("").steps, args.number())
    if step is None:
        raise say_which("tick 3 done")
    await checklist.work_on(call, _owner(callout, own[-1], call.person.id), step, args)


async def _require_handover(call: Call, callout: Callout, key: str, taker: Person) -> None:
    wanted = hospital_rules.CardOf(callout, key)
    await hospital_rules.HAND_OVER.require(call, wanted)
    if CARDS[key].for_many:
        raise Refusal(_("Each person takes their own copy of that card."))
    if taker.id == call.person.id:
        await hospital_rules.TAKE_CARD.require(call, wanted)
    elif not await hospital_rules.TAKE_PART.allows(call, taker):
        raise Refusal(_("That is for this hospital's own staff."))
    await availability.require_present(call, taker)


async def _handover_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("What should they know? Your ticks go with the card.")
    questions = [Question(key, "", "", Words(), on_path=never) for key in ("card", "to")]
    note = Question("note", _("Note"), prompt, Words(), optional=True)
    return Form(_NAMES[draft.get("card", str) or ""], [*questions, note], reviewed=False)


async def _hand_over(call: Call, draft: Draft) -> None:
    callout, key = await current.required(call, draft.subject), draft.get("card", str) or ""
    person = await find_person(call, draft.get("to", str) or "")
    await _require_handover(call, callout, key, person)
    earlier = await call.store.people.by_ids(each.person_id for each in callout.holders(key))
    await give(call, callout, key, person, draft.get("note", str) or "")
    await relieving.announce(call, callout, key, person, [call.person, *earlier])


async def holding_lines(turn: Turn, callout: Callout) -> list[Text]:
    lines: list[Text] = []
    for each in sorted(callout.holdings, key=lambda holding: list(CARDS).index(holding.card)):
        action_card = CARDS[each.card]
        owner = _owner(callout, each.card, each.person_id)
        marks = await turn.store.checklists.marks(owner.subject)
        done = sum(mark.status is not Status.OPEN for mark in marks.values())
        progress = _("{done} of {total} settled", done=done, total=len(action_card.steps) + 1)
        name = await turn.store.people.name_of(each.person_id)
        where = dotted(name, current.place(turn, action_card.place), clock_time(each.since))
        lines.append(labelled(action_card.name, dotted(where, progress)))
    return lines


async def holders(call: Call, args: Arguments) -> None:
    callout = await current.for_staff(call, args)
    empty = live_card.empty_roles(callout)
    held = dict.fromkeys(e.card for e in callout.holdings if not CARDS[e.card].for_many)
    await call.say(
        strong(_("Who holds what")),
        *await holding_lines(call, callout),
        labelled(_("Key roles still empty"), listed(empty)) if empty else None,
        buttons=[button(_NAMES[key], f"card {callout.ref} {key}") for key in held],
    )


def directions(turn: Turn, callout: Callout | None) -> list[Text]:
    """Relatives go to the control centre until somebody has opened the information centre."""
    is_open = callout is None or callout.holders("information")
    places = {"information-centre": "information-centre" if is_open else "control-centre"}
    return [labelled(who, current.place(turn, places.get(key, key))) for who, key in CALLERS]


async def where(call: Call, args: Arguments) -> None:
    callout = await current.under_way(call)
    await call.say(
        strong(_("Where to send callers")),
        *directions(call, callout),
        ref=callout.ref if callout else None,
    )


HANDOVER = Dialog("card-handover", _handover_form, _hand_over)

PARTS = (
    Command("card", card, _("Take an action card"), private=True),
    Command("tick", tick, private=True),
    Command("holders", holders, _("Who holds what"), listed_for=Permission.WATCH),
    Command("where", where, _("Where to send callers"), any_room=True),
    HANDOVER,
)
