"""The rota in chat: who is on, setting a rotation, covering and swapping shifts."""

from collections.abc import Collection
from datetime import datetime, timedelta

from domain.messages import Button, Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.rota import Duty, Rotation
from domain.text import Moment, Refusal, Text, _, dotted, labelled, listed, spaced, typed
from handlers.core import audiences, availability, on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.naming import named_person
from handlers.core.policy import headquarters_rules
from handlers.messaging import sending
from handlers.rota import calendar, going_off, shift_changes
from handlers.rota.wording import holder_name, stretch
from locales.arguments import Arguments

SHOWN_AHEAD = timedelta(days=3)
EXAMPLES = (
    "rota set ops P-2 P-3 P-4",
    "cover ops P-3 until 14:00",
    "swap ops P-4",
    "rota calendar",
)


def usage() -> Refusal:
    return Refusal(_("Write it like one of these:"), *map(typed, EXAMPLES))


def named_post(call: Call, args: Arguments) -> str:
    """The operations room, where none is named."""
    return (
        args.key({key: call.plan.name_of(key) for key in (OPS_ROOM, *call.plan.desks)}) or OPS_ROOM
    )


async def on_now(turn: Turn) -> list[tuple[Text, Text]]:
    """Each post, with who holds it."""
    rows: list[tuple[Text, Text]] = []
    if not await availability.can_be_rung(turn, await on_call.holder(turn, OPS_ROOM)):
        paged = await availability.can_be_rung(turn, await on_call.for_the_room(turn))
        paged = paged or await availability.can_be_rung(turn, await audiences.managers(turn))
        names = listed([*{each.id: each.name for each in paged}.values()] or ["—"])
        everyone = _("nobody is on shift, so these are paged: {names}", names=names)
        rows.append((turn.plan.name_of(OPS_ROOM), everyone))
    for found in await on_call.rotas(turn):
        for person in await on_call.holder(turn, found.post):
            until = _("until {time}", time=found.duties(turn.now, turn.now)[0].end)
            deputies = [each.name for each in await turn.store.people.by_ids(person.deputy_ids)]
            backing = labelled(_("Deputies"), listed(deputies)) if deputies else None
            is_reached = await turn.store.people.reachable([person])
            warning = None if is_reached else spaced("⚠️", _("Unreachable"))
            details = dotted(person.name, warning, *person.contact.phones[:1], until, backing)
            rows.append((turn.plan.name_of(found.post), details))
    return rows


async def who_is_on(call: Call, args: Arguments) -> None:
    posts = [each.post for each in await on_call.rotas(call)]
    buttons = [button(dotted(_("Rota"), call.plan.name_of(key)), f"rota {key}") for key in posts]
    lines = [labelled(*row) for row in await on_now(call)]
    await call.say(strong(_("On call now")), *lines, buttons=buttons)


async def rota(call: Call, args: Arguments) -> None:
    if args.peek() == "calendar":
        await calendar.send(call)
    elif args.peek() in _CHANGES:
        await headquarters_rules.SET_ROTA.require(call)
        await _CHANGES[args.word()](call, named_post(call, args), args)
    else:
        key = named_post(call, args)
        await (_offer_shift(call, key, args) if args else _show(call, key))


async def _show(call: Call, key: str, *first: Line) -> None:
    found = await on_call.rota_of(call, key)
    lines: list[Line] = [*first, strong(labelled(_("Rota"), call.plan.name_of(key)))]
    buttons: list[Button] = []
    if found.rotation is None and not found.overrides:
        await call.say(
            *lines,
            _("There is none yet. List the people in the order of their shifts:"),
            typed(f"rota set {key} P-2 P-3"),
        )
        return
    for duty in found.duties(call.now, call.now + SHOWN_AHEAD):
        lines.append(dotted(stretch(duty), await holder_name(call, duty)))
        number = found.shifts.at(duty.start).number
        if duty.start == found.shifts.numbered(number).start or not buttons:
            buttons.append(button(Moment(at=duty.start), f"rota {key} {number}"))
    await call.say(*lines, buttons=[*buttons, button(_("Calendar file"), "rota calendar")])


async def _offer_shift(call: Call, key: str, args: Arguments) -> None:
    number = args.number()
    if number is None:
        raise usage()
    start, end = rest_of_shift(call, number)
    may_set = await headquarters_rules.SET_ROTA.allows(call, call.person)
    others = await _colleagues(call, key) if may_set else []
    choices: list[tuple[Text, Person]] = [
        (_("I will take it"), call.person),
        *((p.name, p) for p in sending.without(others, call.person)),
    ]
    buttons = [
        button(label, f"cover {key} {person.ref} shift {number}") for label, person in choices
    ]
    await call.say(
        dotted(call.plan.name_of(key), stretch(Duty(key, None, start, end))), buttons=buttons[:20]
    )


def rest_of_shift(turn: Turn, number: int) -> tuple[datetime, datetime]:
    current = on_call.shifts(turn).at(turn.now).number
    if not current <= number < current + 1000:
        raise Refusal(_("That shift is over."))
    shift = on_call.shifts(turn).numbered(number)
    return max(shift.start, turn.now), shift.end


async def _colleagues(turn: Turn, key: str) -> list[Person]:
    rotation = await turn.store.rotas.rotation(key)
    listed_people = await turn.store.people.by_ids(rotation.person_ids if rotation else ())
    return list(
        {each.id: each for each in listed_people + await audiences.people_of(turn, key)}.values()
    )


async def _set(call: Call, key: str, args: Arguments) -> None:
    ids: list[int | None] = []
    args = Arguments(args.rest.replace(",", " "))
    while args:
        if args.peek() == "-":
            args.word()
            ids.append(None)
        else:
            ids.append((await named_person(call, args, EXAMPLES[0])).id)
    if not any(ids):
        raise usage()
    dropped = await _people_on(call, key, but_not=ids)
    await call.store.rotas.save_rotation(Rotation(post=key, person_ids=tuple(ids), since=call.now))
    await call.did("rota set", key, " ".join(f"P-{each}" if each else "-" for each in ids))
    news = _(
        "{name} has put you on the rota for {post}.",
        name=call.person.name,
        post=call.plan.name_of(key),
    )
    see = button(_("Rota"), f"rota {key}")
    people = sending.without(await call.store.people.by_ids(ids), call.person)
    await sending.send(call, compose(Kind.ROTA, news, buttons=[see]), people=people)
    await going_off.tell_the_dropped(call, key, dropped)
    await _show(call, key)
    await shift_changes.follow(call)


async def _people_on(call: Call, key: str, but_not: Collection[int | None] = ()) -> list[Person]:
    rotation = await call.store.rotas.rotation(key)
    ids = set(rotation.person_ids if rotation else ()) - {*but_not, call.person.id}
    return await call.store.people.by_ids(ids)


async def _clear(call: Call, key: str, args: Arguments) -> None:
    overrides = await call.store.rotas.overrides(key, call.now)
    covering = await call.store.people.by_ids(each.person_id for each in overrides)
    await going_off.tell_the_dropped(call, key, await _people_on(call, key) + covering)
    await call.store.rotas.clear(key)
    await call.did("rota cleared", key)
    await _show(call, key)
    await shift_changes.follow(call)


_CHANGES = {"set": _set, "clear": _clear}

PARTS = (
    Command("oncall", who_is_on, _("Who is on call now")),
    Command("rota", rota, _("Show or set the rota"), listed_for=Permission.WATCH, takes=a_key),
)
