"""`/forum`: the coming meetings, and a manager's changes to them."""

from datetime import datetime, timedelta

from domain.forms import Answer, Draft, Form, Question, never
from domain.messages import Button, Kind, Line, button, compose, strong
from domain.people.members import Permission
from domain.refusals import no_such
from domain.schedule import Meeting
from domain.text import Moment, Refusal, Text, _, dotted, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.intent import one_of
from handlers.core.policy import headquarters_rules
from handlers.forms import dialogs
from handlers.forms.fields import When, Words
from handlers.meetings import forums
from handlers.roll_calls import roll_call
from locales.arguments import Arguments, number_of
from locales.times import Setting, Tense

LISTED_AHEAD = timedelta(hours=30)
_MEMBERSHIPS = ("extended", "plenary")  # each is a team, named after its meeting
_EXAMPLES = (
    "forum add authority extended now",
    "forum move hospital-forum 09:00",
    "forum skip hospital-forum",
    "forum add hospital-forum 13:00",
    "forum pause",
    "forum resume",
)


async def forum(call: Call, args: Arguments) -> None:
    if not args:
        await _list(call)
        return
    await headquarters_rules.CHANGE_MEETINGS.require(call)
    if ref := args.ref("MTG"):
        await _offer_changes(call, await _coming(call, ref))
    elif change := _CHANGES.get(args.word()):
        await change(call, args)
    else:
        raise _usage()


def _usage() -> Refusal:
    return Refusal(_("Write it like one of these:"), *(typed(each) for each in _EXAMPLES))


def _names(turn: Turn) -> dict[str, Text]:
    return {key: turn.plan.name_of(key) for key in turn.plan.gatherings}


async def _list(call: Call) -> None:
    lines: list[Line] = [strong(_("Coming meetings"))]
    buttons: list[Button] = []
    for meeting in await call.store.meetings.after(call.now):
        soon = meeting.starts_at < call.now + LISTED_AHEAD
        if (soon or meeting.changed) and await forums.is_on(call, meeting):
            lines.append(dotted(meeting.ref, forums.title(call, meeting)))
            buttons.append(button(forums.title(call, meeting), f"forum {meeting.ref}"))
    for key, name in _names(call).items():
        buttons.append(button(dotted(_("Add a meeting"), name), f"forum add {key}"))
        if await call.store.settings.get(forums.pause_setting(key)):
            lines.append(_paused(name))
            buttons.append(button(dotted(_("Resume"), name), f"forum resume {key}"))
        else:
            buttons.append(button(dotted(_("Pause"), name), f"forum pause {key}"))
    may_change = await headquarters_rules.CHANGE_MEETINGS.allows(call, call.person)
    await call.say(*lines, buttons=buttons if may_change else ())


async def _offer_changes(call: Call, meeting: Meeting) -> None:
    buttons = [
        button(_("Change the time"), f"forum move {meeting.ref}"),
        button(_("Call it off"), f"forum skip {meeting.ref}"),
    ]
    await call.say(forums.title(call, meeting), ref=meeting.ref, buttons=buttons)


async def _coming(turn: Turn, ref: str) -> Meeting:
    meeting = await turn.store.meetings.get(number_of(ref))
    if meeting is None or meeting.forum not in turn.plan.gatherings:
        raise no_such(ref, "forum")
    if meeting.starts_at + turn.plan.gatherings[meeting.forum].length <= turn.now:
        raise Refusal(_("That meeting is over."))
    return meeting


async def _named_meeting(call: Call, args: Arguments, *, then_a_time: bool) -> Meeting:
    """By its reference, by its forum and time, or by its forum alone for the next one."""
    if ref := args.ref("MTG"):
        return await _coming(call, ref)
    key = args.key(_names(call))
    if key is None:
        raise _usage()
    coming = [m for m in await call.store.meetings.after(call.now) if m.forum == key]
    coming = [meeting for meeting in coming if not meeting.skipped]
    words = args.rest.split()
    if (len(words) == 2 and all(":" in word for word in words)) or (args and not then_a_time):
        at = _when(call).read(args.word() if then_a_time else args.rest)
        coming = [meeting for meeting in coming if Moment(at=meeting.starts_at) == at]
    if not coming:
        raise Refusal(_("There is no such meeting. See {command}.", command=typed("forum")))
    return coming[0]


def _when(turn: Turn, meeting: Meeting | None = None) -> When:
    zone = turn.plan.timezone
    day = meeting.starts_at.astimezone(zone).date() if meeting else None
    return When(Setting(turn.said_at, zone, Tense.FUTURE, day))


async def _move(call: Call, args: Arguments) -> None:
    meeting = await _named_meeting(call, args, then_a_time=True)
    known = {"time": _when(call, meeting).read(args.rest)} if args else {}
    await dialogs.start(call, TIMING, meeting.ref, known)


async def _add(call: Call, args: Arguments) -> None:
    key = args.key(_names(call))
    if key is None:
        raise _usage()
    wider = args.key({name: name for name in _MEMBERSHIPS}) or ""
    known: dict[str, Answer] = {"time": _when(call).read(args.rest)} if args else {}
    await dialogs.start(call, TIMING, key, known | {"membership": wider})


async def _timing_form(turn: Turn, draft: Draft) -> Form:
    is_move = draft.subject.startswith("MTG-")
    meeting = await turn.store.meetings.get(number_of(draft.subject)) if is_move else None
    title = forums.title(turn, meeting) if meeting else turn.plan.name_of(draft.subject)
    prompt = _("At what time should it start?")
    question = Question("time", _("Time"), prompt, _when(turn, meeting), required=True)
    membership = Question("membership", "", "", Words(), on_path=never)
    return Form(title, [question, membership], reviewed=False)


async def _set_time(call: Call, draft: Draft) -> None:
    time = draft.get("time", Moment)
    if time is None or time.at < call.now:
        raise Refusal(_("That time has passed: {time}", time=time or call.now))
    if draft.subject in call.plan.gatherings:
        await _add_at(call, draft.subject, time.at, draft.get("membership", str))
    else:
        await _move_to(call, await _coming(call, draft.subject), time.at)


async def _require_free(turn: Turn, key: str, at: datetime) -> None:
    for other in await turn.store.meetings.after(at - timedelta(seconds=1)):
        if (other.forum, other.starts_at) == (key, at) and await forums.is_on(turn, other):
            raise Refusal(_("There is already a meeting then: {ref}", ref=other.ref))


async def _add_at(call: Call, key: str, at: datetime, membership: str | None) -> None:
    included = _MEMBERSHIPS[: _MEMBERSHIPS.index(membership) + 1] if membership else ()
    guests = tuple(f"{key}-{each}" for each in included)
    await _require_free(call, key, at)
    number = await call.store.settings.next_number("MTG")
    meeting = Meeting(id=number, forum=key, slot=None, starts_at=at, changed=True, guests=guests)
    await forums.book(call, meeting)
    await call.did("added", meeting.ref, f"{key} {at.isoformat()}")
    news = _("🗓 Extra meeting: {meeting}", meeting=forums.title(call, meeting))
    await _announce(call, key, news, meeting)


async def _move_to(call: Call, meeting: Meeting, at: datetime) -> None:
    await _require_free(call, meeting.forum, at)
    moved = meeting.but(starts_at=at, skipped=False, changed=True, reminded=False)
    await forums.book(call, moved)
    await call.did("moved", meeting.ref, at.isoformat())
    news = _("🗓 Moved: {meeting}. New time: {time}", meeting=forums.title(call, meeting), time=at)
    await _announce(call, meeting.forum, news, meeting)


async def _skip(call: Call, args: Arguments) -> None:
    meeting = await _named_meeting(call, args, then_a_time=False)
    news = _("🗓 Called off: {meeting}", meeting=forums.title(call, meeting))
    if meeting.skipped:
        raise Refusal(news)
    await call.store.meetings.save(meeting.but(skipped=True, changed=True))
    await call.did("skipped", meeting.ref)
    await _announce(call, meeting.forum, news, meeting)


def _paused(name: Text) -> Text:
    return _("⏸ {forum}: the regular meetings are paused.", forum=name)


def _chosen_forums(call: Call, args: Arguments) -> list[str]:
    key = args.key(_names(call))
    if args:
        raise _usage()
    return [key] if key else list(call.plan.gatherings)


async def _pause(call: Call, args: Arguments) -> None:
    for key in _chosen_forums(call, args):
        news = _paused(call.plan.name_of(key))
        if await call.store.settings.get(forums.pause_setting(key)):
            await call.say(news)
            continue
        await call.store.settings.put(forums.pause_setting(key), "yes")
        await call.did("paused", key)
        await _announce(call, key, news)
    await call.say(_("Items still escalate as usual."))


async def _resume(call: Call, args: Arguments) -> None:
    for key in _chosen_forums(call, args):
        news = _("▶️ {forum}: the regular meetings are on.", forum=call.plan.name_of(key))
        if not await call.store.settings.get(forums.pause_setting(key)):
            await call.say(news)
            continue
        await call.store.settings.clear(forums.pause_setting(key))
        for meeting in await call.store.meetings.after(call.now):
            if meeting.forum == key and not meeting.reminded:
                await forums.book(call, meeting)  # its reminder may have passed in the pause
        await call.did("resumed", key)
        await _announce(call, key, news)


async def _announce(call: Call, key: str, news: Text, meeting: Meeting | None = None) -> None:
    ref = meeting.ref if meeting else None
    message = compose(Kind.FORUM_CHANGE, news, ref=ref)
    if meeting and meeting.reminded:
        await call.store.outbox.refresh(meeting.ref, message)
        await roll_call.supersede(call, meeting.ref, message)
    if call.person not in await forums.tell(call, key, message, meeting.guests if meeting else ()):
        await call.say(news, ref=ref)


_CHANGES = {"move": _move, "skip": _skip, "add": _add, "pause": _pause, "resume": _resume}

TIMING = Dialog("meeting-time", _timing_form, _set_time, Permission.MANAGE)

PARTS = (
    Command(
        "forum",
        forum,
        _("Forums and meetings"),
        on_menu=True,
        takes=one_of(*_CHANGES),
        any_room=True,
    ),
    TIMING,
)
