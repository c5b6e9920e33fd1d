"""Forums and meetings: laying them out, the reminder, and who is coming."""

from datetime import timedelta

from domain.items import Item
from domain.messages import Kind, Link, Message, button, compose, strong
from domain.people.members import OPS_ROOM, Person, Role
from domain.plan.names import term
from domain.plan.schema import Plan
from domain.plan.sections import Forum
from domain.refusals import not_a_choice
from domain.relations import Purpose
from domain.reports.papers import Section
from domain.roll_calls import RollCall
from domain.schedule import Meeting, Occurrence, Routine
from domain.text import Moment, Refusal, Text, _, clock_time, dotted, labelled, spaced, typed
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Scope, Timer
from handlers.core.policy import headquarters_rules
from handlers.meetings import briefing
from handlers.messaging import sending
from handlers.roll_calls import roll_call
from locales.arguments import Arguments, number_of

REMINDER = "forum-reminder"
REPLIES: dict[str, Text] = {
    "yes": _("Attending"),
    "deputy": _("Sending a deputy"),
    "no": _("Cannot attend"),
}


def routines(plan: Plan) -> list[Routine]:
    return [Routine(key, forum.times) for key, forum in plan.gatherings.items()]


async def lay_out(turn: Turn, occurrences: list[Occurrence]) -> None:
    """Makes the coming meetings match the plan, leaving alone those that a manager changed."""
    planned = {(each.key, each.slot) for each in occurrences}
    for meeting in await turn.store.meetings.after(turn.now):
        routine = not meeting.changed and not meeting.reminded
        if routine and (meeting.forum, meeting.slot) not in planned:
            await turn.store.meetings.delete(meeting.id)
        elif meeting.changed and not meeting.reminded and meeting.forum in turn.plan.gatherings:
            await book(turn, meeting)  # a clock that was ahead may have used its reminder up
    for each in occurrences:
        existing = await turn.store.meetings.in_slot(each.key, each.slot)
        if existing is None:
            number = await turn.store.settings.next_number("MTG")
            await book(turn, Meeting(id=number, forum=each.key, slot=each.slot, starts_at=each.at))
        elif not existing.changed and not existing.reminded:
            await book(turn, existing.but(starts_at=each.at))


async def book(turn: Turn, meeting: Meeting) -> None:
    await turn.store.meetings.save(meeting)
    due_at = meeting.starts_at - turn.plan.gatherings[meeting.forum].notice
    await turn.store.deadlines.set(REMINDER, meeting.ref, due_at)


def pause_setting(forum: str) -> str:
    return f"paused {forum}"


async def is_on(turn: Turn, meeting: Meeting) -> bool:
    """Pausing stops the routine, not a meeting that a manager has added."""
    if meeting.skipped or meeting.forum not in turn.plan.gatherings:
        return False
    return meeting.slot is None or not await turn.store.settings.get(pause_setting(meeting.forum))


def title(turn: Turn, meeting: Meeting) -> Text:
    return dotted(turn.plan.name_of(meeting.forum), Moment(at=meeting.starts_at))


async def remind(turn: Turn, ref: str) -> None:
    meeting = await turn.store.meetings.get(number_of(ref))
    if meeting is None or not await is_on(turn, meeting):
        return
    forum = turn.plan.gatherings[meeting.forum]
    ends_at = meeting.starts_at + forum.length
    if turn.now >= ends_at:
        await turn.record("reminder dropped", ref, None, "the meeting was over")
        return
    await turn.store.meetings.save(meeting.but(reminded=True))
    await turn.record("reminded", ref, None, meeting.forum)
    members = await headquarters_rules.attendees(turn, meeting.forum, meeting.guests)
    if not _takes_attendance(turn, meeting):
        reminder, rooms = await _reminder(turn, meeting, forum), await _room(turn, meeting.forum)
        await sending.send(
            turn, reminder, people=members, rooms=rooms, card=ref, expires_at=ends_at
        )
        return
    attendance = RollCall(
        subject=ref,
        topic=Purpose.MEETING.of(ref),
        message=await _reminder(turn, meeting, forum),
        replies=REPLIES,
        heading=labelled(_("Attendance"), title(turn, meeting)),
        tally_kind=Kind.FORUM_TALLY,
        watcher_ids=[chair.id for chair in await _chairs(turn, members)],
        chased=False,
    )
    await roll_call.start(turn, attendance, members, await _room(turn, meeting.forum), ends_at)


def _takes_attendance(turn: Turn, meeting: Meeting) -> bool:
    """The room's own routine meetings are attended by whoever is on shift."""
    return meeting.forum in turn.plan.forums or meeting.slot is None


async def tell(
    turn: Turn, key: str, message: Message, guests: tuple[str, ...] = ()
) -> list[Person]:
    people = await headquarters_rules.attendees(turn, key, guests)
    await sending.send(turn, message, people=people, rooms=await _room(turn, key))
    return people


async def _room(turn: Turn, key: str) -> list[str]:
    """Without a chat, only its own people hear: one that is not in use must wake no manager."""
    room = key if key in turn.plan.forums else OPS_ROOM
    return [room] if await turn.store.rooms.of_room(room) else []


async def note_problem(turn: Turn, key: str, item: Item) -> None:
    """One that comes after the reminder is edited into it."""
    for meeting in await turn.store.meetings.after(turn.now - timedelta(minutes=30)):
        if meeting.forum == key and meeting.reminded and await is_on(turn, meeting):
            reminder = await _reminder(turn, meeting, turn.plan.gatherings[key])
            await turn.store.outbox.refresh(meeting.ref, reminder)
    await turn.record("raised", item.ref, None, key)


async def _reminder(turn: Turn, meeting: Meeting, forum: Forum) -> Message:
    name, time = turn.plan.name_of(meeting.forum), clock_time(meeting.starts_at)
    heading = _("🗓 {forum} starts at {time}", forum=name, time=time)
    if turn.now > meeting.starts_at:
        heading = _("🗓 {forum} started at {time}", forum=name, time=time)
    is_forum, last = meeting.forum in turn.plan.forums, await turn.store.meetings.before(meeting)
    since = last.starts_at if last else turn.now - briefing.LOOKS_BACK
    scope = Scope(since, meeting, forum.desks, is_general=not is_forum)
    sections = [*_agenda(meeting, forum), *await briefing.sections(turn, scope)]
    buttons = [button(label, f"attend {meeting.ref} {key}") for key, label in REPLIES.items()]
    buttons += [button(_("Raise a problem"), f"raise {meeting.forum}")] if is_forum else []
    return compose(
        Kind.FORUM_REMINDER if is_forum else Kind.MEETING_REMINDER,
        strong(heading),
        Link(url=forum.link) if forum.link else None,
        *(line for each in sections for line in ("", *each.as_lines())),
        ref=meeting.ref,
        buttons=buttons if _takes_attendance(turn, meeting) else [],
    )


def _agenda(meeting: Meeting, forum: Forum) -> list[Section]:
    lines: list[Text] = []
    at = meeting.starts_at
    for topic, minutes in forum.agenda:
        lines.append(spaced(clock_time(at), term(topic)))
        at += timedelta(minutes=minutes)
    ends = spaced(clock_time(at), _("End of the meeting"))
    return [Section(title=_("Agenda"), lines=(*lines, ends))] if lines else []


async def _chairs(turn: Turn, members: list[Person]) -> list[Person]:
    return [each for each in members if Role.MANAGER in each.roles] or await audiences.managers(
        turn
    )


async def attend(call: Call, args: Arguments) -> None:
    meeting = await _meeting_to_answer(call, args)
    reply = args.key(REPLIES) if args else "yes"
    if reply is None:
        raise not_a_choice(args.rest, REPLIES)
    attendance = await call.store.roll_calls.get(meeting.ref)
    is_news = attendance and await roll_call.record_reply(call, attendance, call.person, reply)
    await call.say(
        title(call, meeting), labelled(_("Your answer"), REPLIES[reply]), ref=meeting.ref
    )
    if is_news and reply == "deputy":
        await _brief_deputy(call, meeting)


async def _meeting_to_answer(call: Call, args: Arguments) -> Meeting:
    if ref := args.ref("MTG"):
        meeting = await call.store.meetings.get(number_of(ref))
    else:
        recent = await call.store.meetings.after(call.now - timedelta(minutes=30))
        called = [each for each in recent if each.reminded and each.forum in call.person.groups]
        meeting = called[0] if called else None
    if meeting is None or not meeting.reminded or meeting.skipped:
        raise Refusal(
            _("No meeting is waiting for your answer. See {command}.", command=typed("forum"))
        )
    forum = call.plan.gatherings.get(meeting.forum)
    if forum is None or call.now >= meeting.starts_at + forum.length:
        raise Refusal(_("That meeting is over."))
    await headquarters_rules.ATTEND.require(call, meeting)
    return meeting


async def _brief_deputy(call: Call, meeting: Meeting) -> None:
    deputies = await call.store.people.by_ids(call.person.deputy_ids[:1])
    reminder = await _reminder(call, meeting, call.plan.gatherings[meeting.forum])
    request = _("{name} asks you to attend as their deputy.", name=call.person.name)
    briefing = reminder.but(lines=(request, *reminder.lines), buttons=())
    await sending.send(call, briefing, people=deputies, card=meeting.ref)


PARTS = (Command("attend", attend, private=True), Timer(REMINDER, remind, follows_calendar=True))
