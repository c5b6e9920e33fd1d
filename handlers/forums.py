"""Forum meetings: laying them out, the reminder, and who is coming."""

from datetime import timedelta

from domain.messages import Kind, Line, Link, Message, button, compose, strong
from domain.people import Permission, Person, Role
from domain.plan import Forum, Plan
from domain.refusals import not_a_choice
from domain.roll_calls import RollCall
from domain.schedule import Meeting, Occurrence, Routine
from domain.text import Moment, Refusal, Text, _, clock_time, dotted, labelled, typed
from handlers import item_cards, post, roll_call
from handlers.turn import Call, Command, Timer, Turn
from locales.arguments import Arguments, number_of

REMINDER = "forum-reminder"
MOST_ITEMS = 10
REPLIES: dict[str, Text] = {
    "yes": _("Attending"),
    "deputy": _("Sending a deputy"),
    "no": _("Cannot attend"),
}


def routines(plan: Plan) -> list[Routine]:
    return [Routine(key, forum.times) for key, forum in plan.forums.items()]


async def lay_out(turn: Turn, occurrences: list[Occurrence]) -> None:
    """Makes the coming meetings match the plan, leaving alone those that a manager changed."""
    planned = {(each.key, each.slot) for each in occurrences}
    for meeting in await turn.store.meetings.after(turn.now):
        routine = not meeting.changed and not meeting.reminded
        if routine and (meeting.forum, meeting.slot) not in planned:
            await turn.store.meetings.delete(meeting.id)
    for each in occurrences:
        existing = await turn.store.meetings.in_slot(each.key, each.slot)
        if existing is None:
            number = await turn.store.settings.next_number("MTG")
            await book(turn, Meeting(id=number, forum=each.key, slot=each.slot, starts_at=each.at))
        elif not existing.changed and not existing.reminded:
            await book(turn, existing.but(starts_at=each.at))


async def book(turn: Turn, meeting: Meeting) -> None:
    await turn.store.meetings.save(meeting)
    due_at = meeting.starts_at - turn.plan.forums[meeting.forum].notice
    await turn.store.deadlines.set(REMINDER, meeting.ref, due_at)


def pause_setting(forum: str) -> str:
    return f"paused {forum}"


async def is_on(turn: Turn, meeting: Meeting) -> bool:
    """Pausing stops the routine, not a meeting that a manager has added."""
    if meeting.skipped or meeting.forum not in turn.plan.forums:
        return False
    return meeting.slot is None or not await turn.store.settings.get(pause_setting(meeting.forum))


def title(turn: Turn, meeting: Meeting) -> Text:
    return dotted(turn.plan.name_of(meeting.forum), Moment(at=meeting.starts_at))


async def remind(turn: Turn, ref: str) -> None:
    meeting = await turn.store.meetings.get(number_of(ref))
    if meeting is None or not await is_on(turn, meeting):
        return
    forum = turn.plan.forums[meeting.forum]
    ends_at = meeting.starts_at + forum.length
    if turn.now >= ends_at:
        await turn.record("reminder dropped", ref, None, "the meeting was over")
        return
    await turn.store.meetings.save(meeting.but(reminded=True))
    await turn.record("reminded", ref, None, meeting.forum)
    members = await post.people_of(turn, meeting.forum)
    attendance = RollCall(
        subject=ref,
        message=await _reminder(turn, meeting, forum),
        replies=REPLIES,
        heading=labelled(_("Attendance"), title(turn, meeting)),
        tally_kind=Kind.FORUM_TALLY,
        watcher_ids=[chair.id for chair in await _chairs(turn, members)],
        chased=False,
    )
    await roll_call.start(turn, attendance, members, await _room(turn, meeting.forum), ends_at)


async def tell(turn: Turn, forum: str, message: Message) -> None:
    members = await post.people_of(turn, forum)
    await post.send(turn, message, people=members, rooms=await _room(turn, forum))


async def _room(turn: Turn, forum: str) -> list[str]:
    """A forum with no chat and no members is not in use, and must not fall back on managers."""
    return [forum] if await turn.store.rooms.of_room(forum) else []


async def _reminder(turn: Turn, meeting: Meeting, forum: Forum) -> Message:
    name, time = turn.plan.name_of(meeting.forum), clock_time(meeting.starts_at)
    heading = _("🗓 {forum} starts at {time}", forum=name, time=time)
    if turn.now > meeting.starts_at:
        heading = _("🗓 {forum} started at {time}", forum=name, time=time)
    items = [item for item in await turn.store.items.unresolved() if item.desk in forum.desks]
    agenda: list[Line] = [_("No open items.")]
    if items:
        agenda = [_("Open items:"), *item_cards.lines(turn, items, MOST_ITEMS)]
    return compose(
        Kind.FORUM_REMINDER,
        strong(heading),
        Link(url=forum.link) if forum.link else None,
        *agenda,
        ref=meeting.ref,
        buttons=[button(label, f"attend {meeting.ref} {key}") for key, label in REPLIES.items()],
    )


async def _chairs(turn: Turn, members: list[Person]) -> list[Person]:
    return [each for each in members if Role.MANAGER in each.roles] or await post.managers(turn)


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
    forum = call.plan.forums.get(meeting.forum)
    if forum is None or call.now >= meeting.starts_at + forum.length:
        raise Refusal(_("That meeting is over."))
    if meeting.forum not in call.person.groups and not call.person.may(Permission.WATCH):
        raise Refusal(_("You are not a member of that forum."))
    return meeting


async def _brief_deputy(call: Call, meeting: Meeting) -> None:
    deputies = await call.store.people.by_ids(call.person.deputy_ids[:1])
    reminder = await _reminder(call, meeting, call.plan.forums[meeting.forum])
    request = _("{name} asks you to attend as their deputy.", name=call.person.name)
    briefing = reminder.but(lines=(request, *reminder.lines), buttons=())
    await post.send(call, briefing, people=deputies, card=meeting.ref)


PARTS = (Command("attend", attend, private=True), Timer(REMINDER, remind))
