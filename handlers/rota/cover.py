"""Changing who takes a shift: covering for somebody, and swapping."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from domain.messages import Kind, button, compose, strong
from domain.people.members import Permission, Person
from domain.rota import Duty
from domain.tasks import Pressure, Task
from domain.terms import MOVED_ON, digest
from domain.text import Refusal, Text, _, dotted, labelled
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Tasks
from handlers.core.intent import a_key
from handlers.core.naming import named_person
from handlers.core.policy import headquarters_rules
from handlers.messaging import sending
from handlers.rota import cancelling, shift_changes
from handlers.rota.rotations import (
    EXAMPLES,
    NOBODY,
    cover_command,
    named_post,
    person_or_nobody,
    rest_of_shift,
    usage,
)
from handlers.rota.wording import holder_name, stretch, who_is_on
from locales.arguments import Arguments
from locales.folding import fold
from locales.times import Setting, Tense, read_moment

SHOW = "show"
SWAPS_WITHIN = timedelta(days=31)
CONFIRMED_ABOVE = timedelta(days=7)
JUST_PASSED = timedelta(hours=2)  # at 09:00, "from 08:00" is today's


async def cover(call: Call, args: Arguments) -> None:
    """`/cover [POST] [PERSON] [from TIME] [until TIME]`; by default you, until the shift ends."""
    key = named_post(call, args)
    await headquarters_rules.TAKE_A_SHIFT.require(call, key)
    if args.peek() == "cancel":
        args.word()
        await cancelling.cancel(call, key, args)
        return
    is_named = args and args.peek() not in ("from", "until", "shift", "between")
    person = await person_or_nobody(call, args, EXAMPLES[1]) if is_named else call.person
    if person != call.person:
        await headquarters_rules.SET_ROTA.require(call)
    is_confirmed = args.peek() == "between"
    duty = Duty(key, person.id if person else None, *_period(call, args))
    if duty.end - duty.start > CONFIRMED_ABOVE and not is_confirmed:
        await _ask_whether_meant(call, duty, person)
        return
    covered = (await on_call.rota_of(call, key)).duties(duty.start, duty.end)
    displaced = [each.person_id for each in covered if each.start < duty.end]
    made = await on_call.override(call, duty, call.person, is_own=person == call.person)
    news = compose(Kind.ROTA, await who_is_on(call, duty))
    others = sending.without(
        await call.store.people.by_ids([*displaced, duty.person_id]), call.person
    )
    await sending.send(call, news, people=others)
    await sending.send(call, news.but(buttons=(cancelling.button_for(made),)), people=[call.person])
    await shift_changes.follow(call)


def _period(call: Call, args: Arguments) -> tuple[datetime, datetime]:
    if args.peek() == "shift":
        args.word()
        return rest_of_shift(call, args.number() or 0)
    if args.peek() == "between":
        args.word()
        start, end = (datetime.fromtimestamp(60 * (args.number() or 0), UTC) for _end in range(2))
    else:
        start, end = _typed_period(call, args.rest)
    if end <= max(start, call.now):
        raise Refusal(_("That time has passed: {time}", time=end))
    return max(start, call.now), end


def _typed_period(call: Call, text: str) -> tuple[datetime, datetime]:
    found = re.fullmatch(r"(?:from (.+?))? ?(?:until (.+))?", fold(text))
    if found is None:
        raise usage()
    setting = Setting(call.said_at, call.plan.timezone, Tense.FUTURE)
    start = call.now
    if found[1]:
        start = read_moment(found[1], replace(setting, after=call.said_at - JUST_PASSED)).at
    if found[2]:
        return start, read_moment(found[2], replace(setting, after=max(start, call.said_at))).at
    return start, on_call.shifts(call).at(max(start, call.now)).end


async def _ask_whether_meant(call: Call, duty: Duty, person: Person | None) -> None:
    who = "" if person == call.person else person.ref if person else NOBODY[0]
    await call.say(
        strong(_("That is {duration}. Nothing has changed yet.", duration=duty.end - duty.start)),
        dotted(call.plan.name_of(duty.post), await holder_name(call, duty), stretch(duty)),
        buttons=[button(_("Yes, it is right"), cover_command(duty, who))],
    )


async def swap(call: Call, args: Arguments) -> None:
    """Your next shift for theirs, once they agree."""
    key = named_post(call, args)
    other = await named_person(call, args, EXAMPLES[2])
    if other.id == call.person.id:
        raise usage()
    answer = args.word()
    asker, asked = (other, call.person) if answer else (call.person, other)
    duties = [await _next_duty(call, key, each) for each in (asker, asked)]
    request, terms = (
        f"swap {key} {asker.ref} {asked.ref}",
        " ".join(d.start.isoformat() for d in duties),
    )
    if not answer:
        await call.store.settings.put(request, terms)
        await _ask_to_swap(call, asker, asked, *duties)
        await call.say(
            _("{name} has been asked. Your shift is yours until they agree.", name=other.name)
        )
        return
    if await call.store.settings.get(request) != terms:
        raise Refusal(_("That swap was not asked for, or the rota has changed since."))
    if answer == SHOW:
        await _ask_to_swap(call, asker, asked, *duties)
        return
    if answer == "yes" and args.word() not in ("", digest(*duties)):
        await call.say(MOVED_ON)
        await _ask_to_swap(call, asker, asked, *duties)
        return
    await call.store.settings.clear(request)
    lines: list[Text] = [_("{name} has declined the swap.", name=asked.name)]
    if answer == "yes":
        swapped = [replace(duties[0], person_id=asked.id), replace(duties[1], person_id=asker.id)]
        for duty in swapped:
            await on_call.override(call, duty, call.person)
        lines = [await who_is_on(call, duty) for duty in swapped]
    await sending.send(call, compose(Kind.ROTA, *lines), people=[asker, asked])
    await shift_changes.follow(call)


async def _next_duty(turn: Turn, key: str, person: Person) -> Duty:
    """A whole shift where they have one, and not what is left of one that is partly covered."""
    rota = await on_call.rota_of(turn, key)
    coming = rota.duties(turn.now, turn.now + SWAPS_WITHIN)
    own = [each for each in coming if each.person_id == person.id and each.start > turn.now]
    whole = [each for each in own if len(rota.within(rota.shifts.at(each.start))) == 1]
    if own:
        return (whole or own)[0]
    raise Refusal(
        _("{name} has no coming shift for {post}.", name=person.name, post=turn.plan.name_of(key))
    )


async def _ask_to_swap(turn: Turn, asker: Person, asked: Person, mine: Duty, theirs: Duty) -> None:
    command, post = f"swap {mine.post} {asker.ref}", turn.plan.name_of(mine.post)
    yes = button(_("Yes"), f"{command} yes {digest(mine, theirs)}")
    message = compose(
        Kind.ROTA,
        strong(_("{name} asks to swap shifts for {post}.", name=asker.name, post=post)),
        labelled(_("You would take"), stretch(mine)),
        labelled(_("You would give up"), stretch(theirs)),
        buttons=[yes, button(_("No"), f"{command} no")],
    )
    await sending.send(turn, message, people=[asked])


async def _swaps_asked_of(turn: Turn, person: Person) -> list[Task]:
    found = []
    for request, terms in (await turn.store.settings.beginning("swap")).items():
        _swap, key, asker_ref, asked_ref = request.split()
        asker = await turn.store.people.get(int(asker_ref.removeprefix("P-")))
        is_ahead = all(datetime.fromisoformat(each) > turn.now for each in terms.split())
        if asker and asked_ref == person.ref and is_ahead:
            post = turn.plan.name_of(key)
            line = _("{name} asks to swap shifts for {post}.", name=asker.name, post=post)
            show = button(_("Answer"), f"swap {key} {asker.ref} {SHOW}")
            found.append(Task(request, Pressure.ANSWER, turn.now, line, show))
    return found


PARTS = (
    Tasks(_swaps_asked_of),
    Command("cover", cover, _("Take over a shift"), listed_for=Permission.WATCH, takes=a_key),
    Command("swap", swap, _("Swap your next shift"), listed_for=Permission.WATCH, takes=a_key),
)
