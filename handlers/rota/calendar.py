"""The rota and the meetings, for a calendar app: as a file, or at a person's own address."""

from datetime import UTC, datetime, time, timedelta

from domain.messages import Document, Kind, Link, button, compose
from domain.people.members import Person
from domain.plan.sections import Forum
from domain.rota import Duty
from domain.schedule import Meeting, slot_name
from domain.text import _, dotted, typed
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.core.policy import headquarters_rules
from handlers.meetings import forums
from handlers.people import access_keys, invitations
from locales.arguments import Arguments
from locales.calendars import Entry, as_icalendar
from locales.writer import Writer

SHIFTS_AHEAD, OWN_SHIFTS_AHEAD = timedelta(days=31), timedelta(days=92)
OWN_MEETING_DAYS = 14
LOOKS_BACK = timedelta(days=1)
ADDRESS = button(_("My calendar address"), "rota calendar link")


async def calendar(call: Call, args: Arguments) -> None:
    """`/rota calendar` sends a file. `link` gives an address of one's own, and `off` ends it."""
    match args.word():
        case "link":
            await _hand_over_an_address(call)
        case "off":
            await access_keys.end_calendar(call, call.person)
            await call.say(_("Your calendar address no longer works."), buttons=[ADDRESS])
        case _:
            await send(call)


async def _hand_over_an_address(call: Call) -> None:
    await invitations.hand_over(
        call,
        _("Subscribe to this address in your calendar app. It has your own shifts and meetings:"),
        Link(url=await access_keys.calendar_link(call, call.person)),
        _(
            "Keep it to yourself. An earlier one no longer works, and {command} ends this one.",
            command=typed("rota calendar off"),
        ),
    )


async def send(call: Call) -> None:
    content = await export(call, Writer(call.person.language, call.plan.timezone, isolate=False))
    caption = _(
        "The rota and the meetings. It does not update itself, so fetch it again after changes."
    )
    file = Document(name="opsroom.ics", content=content)
    await call.reply(compose(Kind.ATTACHMENT, caption, file=file), privately=True)


async def export(turn: Turn, writer: Writer) -> bytes:
    entries = await _shifts(turn)
    for key, forum in turn.plan.gatherings.items():
        changed = await _changed(turn, key)
        if not await turn.store.settings.get(forums.pause_setting(key)):
            entries += [_routine(turn, key, forum, at, changed) for at in forum.times]
        entries += [await _entry(turn, each, each.ref) for each in changed]
    return as_icalendar(entries, writer, turn.now)


async def of_one_person(turn: Turn, person: Person, writer: Writer) -> bytes:
    """Each meeting stands alone, since apps differ in what they make of an exception to a rule."""
    entries = []
    for rota in await on_call.rotas(turn):
        title = dotted(_("On call"), turn.plan.name_of(rota.post))
        for duty in rota.duties(turn.now, turn.now + OWN_SHIFTS_AHEAD):
            if duty.person_id == person.id:
                entries.append(Entry(_uid(duty), title, duty.start, duty.end - duty.start))
    for key in turn.plan.gatherings:
        for meeting in await _coming(turn, key):
            if await headquarters_rules.is_called_to(turn, person, meeting):
                uid = f"{key}-{meeting.slot}".replace(" ", "T") if meeting.slot else meeting.ref
                entries.append(await _entry(turn, meeting, uid))
    return as_icalendar(entries, writer, turn.now, is_subscribed_to=True)


async def _coming(turn: Turn, key: str) -> list[Meeting]:
    """Those that are stored, and the routine ones beyond them."""
    zone, since = turn.plan.timezone, turn.now - LOOKS_BACK
    stored = [each for each in await turn.store.meetings.after(since) if each.forum == key]
    days = [turn.now.astimezone(zone).date() + timedelta(n) for n in range(OWN_MEETING_DAYS)]
    routine = {
        slot_name(day, at): datetime.combine(day, at, zone)
        for day in days
        for at in turn.plan.gatherings[key].times
    }
    return stored + [
        Meeting(id=0, forum=key, slot=slot, starts_at=at)
        for slot, at in routine.items()
        if at > turn.now and not await turn.store.meetings.in_slot(key, slot)
    ]


async def _changed(turn: Turn, key: str) -> list[Meeting]:
    coming = await turn.store.meetings.after(turn.now - LOOKS_BACK)
    return [each for each in coming if each.forum == key and each.changed]


async def _entry(turn: Turn, meeting: Meeting, uid: str) -> Entry:
    """Some apps show a cancelled event like any other, so its title says so too."""
    forum, is_off = turn.plan.gatherings[meeting.forum], not await forums.is_on(turn, meeting)
    title = dotted(_("Cancelled") if is_off else None, turn.plan.name_of(meeting.forum))
    return Entry(uid, title, meeting.starts_at, forum.length, link=forum.link, is_cancelled=is_off)


def _uid(duty: Duty) -> str:
    return f"shift-{duty.post}-{duty.start:%Y%m%dT%H%M}"


async def _shifts(turn: Turn) -> list[Entry]:
    entries = []
    for rota in await on_call.rotas(turn):
        duties = rota.duties(turn.now, turn.now + SHIFTS_AHEAD)
        people = await turn.store.people.by_ids({each.person_id for each in duties})
        names = {person.id: person.name for person in people}
        for duty in duties:
            title = dotted(
                _("On call"),
                turn.plan.name_of(duty.post),
                names.get(duty.person_id or 0) or _("Nobody"),
            )
            entries.append(Entry(_uid(duty), title, duty.start, duty.end - duty.start))
    return entries


def _routine(turn: Turn, key: str, forum: Forum, at: time, changed: list[Meeting]) -> Entry:
    zone = turn.plan.timezone
    first = datetime.combine(turn.now.astimezone(zone).date(), at, zone)
    slots = {each.slot for each in changed}
    days = (first + timedelta(days=offset) for offset in range(8))
    skipped = tuple(each for each in days if slot_name(each.date(), at) in slots)
    return Entry(
        f"{key}-{at:%H%M}",
        turn.plan.name_of(key),
        first.astimezone(UTC),
        forum.length,
        daily=True,
        except_at=skipped,
        link=forum.link,
    )
