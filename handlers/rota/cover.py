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
from handlers.rota import shift_changes
from handlers.rota.rotations import EXAMPLES, named_post, rest_of_shift, usage
from handlers.rota.wording import stretch, who_is_on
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
    is_named = args and args.peek() not in ("from", "until", "shift", "between")
    person = await named_person(call, args, EXAMPLES[1]) if is_named else call.person
    await headquarters_rules.TAKE_A_SHIFT.require(call, key)
    if person.id != call.person.id:
        await headquarters_rules.SET_ROTA.require(call)
    is_confirmed = args.peek() == "between"
    start, end = _period(call, args)
    if end - start > CONFIRMED_ABOVE and not is_confirmed:
        await _ask_whether_meant(call, Duty(key, person.id, start, end), person)
        return
    displaced = [
        d.person_id for d in (await on_call.rota_of(call, key)).duties(start, end) if d.start < end
    ]
    news = await _override(call, Duty(key, person.id, start, end))
    people = await call.store.people.by_ids([*displaced, person.id, call.person.id])
    await sending.send(call, compose(Kind.ROTA, news), people=people)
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


async def _ask_whether_meant(call: Call, duty: Duty, person: Person) -> None:
    minutes = " ".join(str(int(each.timestamp()) // 60) for each in (duty.start, duty.end))
    who = "" if person.id == call.person.id else f"{person.ref} "
    await call.say(
        strong(_("That is {duration}. Nothing has changed yet.", duration=duty.end - duty.start)),
        dotted(call.plan.name_of(duty.post), person.name, stretch(duty)),
        buttons=[button(_("Yes, it is right"), f"cover {duty.post} {who}between {minutes}")],
    )


async def _override(call: Call, duty: Duty) -> Text:
    await on_call.override(call, duty, call.person)
    return await who_is_on(call, duty)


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
        takers = zip(duties, (asked, asker), strict=True)
        lines = [await _override(call, replace(duty, person_id=who.id)) for duty, who in takers]
    await sending.send(call, compose(Kind.ROTA, *lines), people=[asker, asked])
    await shift_changes.follow(call)


async def _next_duty(turn: Turn, key: str, person: Person) -> Duty:
    for duty in (await on_call.rota_of(turn, key)).duties(turn.now, turn.now + SWAPS_WITHIN):
        if duty.person_id == person.id and duty.start > turn.now:
            return duty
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
