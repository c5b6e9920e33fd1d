"""The rota in chat: who is on, setting a rotation, covering and swapping shifts."""

import re
from datetime import datetime, timedelta

from domain.messages import Button, Line, Link, button, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.rota import Duty
from domain.text import Moment, Refusal, Text, _, dotted, labelled, listed, spaced, typed
from handlers.core import audiences, availability, commands, on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.naming import named_person
from handlers.core.policy import headquarters_rules
from handlers.messaging import sending
from handlers.people.invitations import WEB_ADDRESS
from handlers.rota import calendar, going_off, planning, shift_changes
from handlers.rota.wording import holder_name, stretch
from locales.arguments import Arguments
from locales.folding import bare, spellings
from locales.times import read_day

MOST_OFFERED = 19
SHOWN_AHEAD = timedelta(days=3)
EXAMPLES = (
    "rota set ops Dana, Yossi, P-4",
    "cover ops Yossi until 14:00",
    "swap ops Dana",
    "rota set ops Dana, Yossi from 1 Feb",
    "cover ops cancel",
    "rota calendar",
)
NOBODY = ("-", "nobody")


def usage() -> Refusal:
    return Refusal(_("Write it like one of these:"), *map(typed, EXAMPLES))


def named_post(call: Call, args: Arguments) -> str:
    """The operations room, where none is named."""
    return args.key({key: call.plan.name_of(key) for key in on_call.posts(call.plan)}) or OPS_ROOM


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
            end = found.end_of_duty(turn.now)
            until = _("until {time}", time=end) if end else None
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
        args.word()
        await calendar.calendar(call, args)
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
    address = await call.store.settings.get(WEB_ADDRESS)
    month: list[Line] = (
        [_("The whole month:"), Link(url=f"{address}/rota?post={key}")] if address else []
    )
    if not found.rotations and not found.overrides:
        await call.say(
            *lines,
            _("There is none yet. List the people in the order of their shifts:"),
            typed(f"rota set {key} Dana, Yossi"),
            *month,
        )
        return
    for duty in found.duties(call.now, call.now + SHOWN_AHEAD):
        lines.append(dotted(stretch(duty), await holder_name(call, duty)))
        number = found.shifts.at(duty.start).number
        if duty.start == found.shifts.numbered(number).start or not buttons:
            buttons.append(button(Moment(at=duty.start), f"rota {key} {number}"))
    if found.coming:
        lines.append(_("The new rotation begins: {time}", time=found.coming.since))
    buttons += [
        button(_("Calendar file"), "rota calendar"),
        *([calendar.ADDRESS] if address else []),
    ]
    await call.say(*lines, *month, buttons=buttons)


async def _offer_shift(call: Call, key: str, args: Arguments) -> None:
    number = args.number()
    if number is None:
        raise usage()
    start, end = rest_of_shift(call, number)
    may_set = await headquarters_rules.SET_ROTA.allows(call, call.person)
    others = await colleagues(call, key) if may_set else []
    choices: list[tuple[Text, str]] = [(_("I will take it"), call.person.ref)]
    choices += [(each.name, each.ref) for each in sending.without(others, call.person)]
    choices = [*choices[:MOST_OFFERED], *([(_("Nobody"), NOBODY[0])] if may_set else [])]
    duty = Duty(key, None, start, end)
    buttons = [button(label, cover_command(duty, who)) for label, who in choices]
    await call.say(dotted(call.plan.name_of(key), stretch(duty)), buttons=buttons)


def cover_command(duty: Duty, who: str) -> str:
    """It carries the hours, since a shift's number means other hours under another plan."""
    minutes = " ".join(str(int(each.timestamp()) // 60) for each in (duty.start, duty.end))
    return " ".join(filter(None, ("cover", duty.post, who, "between", minutes)))


def rest_of_shift(turn: Turn, number: int) -> tuple[datetime, datetime]:
    current = on_call.shifts(turn).at(turn.now).number
    if not current <= number < current + 1000:
        raise Refusal(_("That shift is over."))
    shift = on_call.shifts(turn).numbered(number)
    return max(shift.start, turn.now), shift.end


async def colleagues(turn: Turn, key: str) -> list[Person]:
    on_it = await turn.store.people.by_ids((await on_call.rota_of(turn, key)).staff_ids)
    return list({each.id: each for each in on_it + await audiences.people_of(turn, key)}.values())


async def _set(call: Call, key: str, args: Arguments) -> None:
    is_confirmed = args.first(lambda word: word.strip() == "yes" or None)
    names, _from, day = re.sub(r"(?i)\sfrom\s", " from ", args.rest).partition(" from ")
    ids: list[int | None] = []
    for between_commas in map(Arguments, re.split("[,،、]", names)):
        while between_commas:
            person = await person_or_nobody(call, between_commas, EXAMPLES[0])
            ids.append(person.id if person else None)
    if not any(ids):
        raise usage()
    start = on_call.shifts(call).on(read_day(day, call.now, call.plan.timezone))[0] if day else None
    if start and start.start <= call.now:
        raise Refusal(_("That time has passed: {time}", time=start.start))
    begins = start.start if start else call.now
    if not is_confirmed and await planning.replaced_from(call, key, begins):
        again = f"set {key} yes {args.rest}"
        buttons = await commands.buttons_with(call, again, {"rota": _("Yes, it is right")})
        await call.say(
            planning.would_replace(begins), _("Nothing has changed yet."), buttons=buttons
        )
        return
    await planning.rotate(call, key, ids, call.person, start.start if start else None)
    await _show(call, key)


async def person_or_nobody(call: Call, args: Arguments, example: str) -> Person | None:
    if args.peek() in NOBODY or bare(args.peek()) in spellings(_("Nobody")):
        args.word()
        return None
    return await named_person(call, args, example)


async def _clear(call: Call, key: str, args: Arguments) -> None:
    found = await on_call.rota_of(call, key)
    covering = {each.person_id for each in found.overrides if each.ends_at > call.now}
    people = await call.store.people.by_ids(covering | (found.staff_ids - {call.person.id}))
    await going_off.tell_the_dropped(call, key, people)
    await call.store.rotas.clear(key)
    await call.did("rota cleared", key)
    await _show(call, key)
    await shift_changes.follow(call)


_CHANGES = {"set": _set, "clear": _clear}

PARTS = (
    Command("oncall", who_is_on, _("Who is on call now")),
    Command("rota", rota, _("Show or set the rota"), listed_for=Permission.WATCH, takes=a_key),
)
