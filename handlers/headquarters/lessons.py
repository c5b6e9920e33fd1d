"""Lessons: captured at any time, raised at a forum, then at the authority, and turned into work."""

from datetime import timedelta

from domain.forms import Draft, Form, Question
from domain.items import State
from domain.messages import button, strong
from domain.people.members import Permission, Person
from domain.plan.schema import DEBRIEF
from domain.plan.sections import Feature
from domain.refusals import no_such
from domain.reports.papers import Paper, Section
from domain.reports.submissions import Lesson
from domain.text import Moment, Refusal, Text, _, dotted, excerpt, labelled
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, Dialog, Scope
from handlers.forms import dialogs
from handlers.forms.fields import Words
from handlers.headquarters import alert_state, decisions
from handlers.reports import approval, report_forms, report_rounds
from locales.arguments import Arguments
from locales.times import Setting, Tense, read_moment

AUTHORITY = "authority"
MOST_LISTED = 20


async def lesson(call: Call, args: Arguments) -> None:
    await dialogs.start(call, LESSON, known={"text": args.rest} if args else {})


async def _form(turn: Turn, draft: Draft) -> Form:
    prompt = _("What happened, and what should change?")
    return Form(
        _("Lesson"), [Question("text", _("Lesson"), prompt, Words(), required=True)], reviewed=False
    )


async def _submit(call: Call, draft: Draft) -> None:
    groups = call.person.groups
    forums = [
        key
        for key, each in call.plan.running_forums.items()
        if key in groups or groups & set(each.desks)
    ]
    text = draft.get("text", str) or ""
    kept = await capture(call, text, forums[0] if forums else None, call.person)
    where = call.plan.name_of(kept.forum) if kept.forum else _("the next meeting")
    raised = _("It will be raised at: {meeting}", meeting=where) if call.plan.gatherings else None
    await call.say(_("Kept as {ref}.", ref=kept.ref), raised, ref=kept.ref)


async def capture(turn: Turn, text: str, forum: str | None, author: Person | None) -> Lesson:
    ref, author_id = await turn.store.settings.next_ref("LES"), author.id if author else None
    kept = Lesson(ref=ref, text=text, author_id=author_id, at=turn.now, forum=forum)
    await turn.store.returns.save_lesson(kept)
    await turn.record("lesson", ref, author, text)
    return kept


async def _undecided(turn: Turn) -> list[Lesson]:
    return [
        each for each in await turn.store.returns.lessons() if not each.closed and not each.work_ref
    ]


async def lessons(call: Call, args: Arguments) -> None:
    if ref := args.ref("LES"):
        await _decide_on(call, ref, args.word())
        return
    waiting = (await _undecided(call))[:MOST_LISTED]
    lines: list[Text] = [dotted(each.ref, excerpt(each.text)) for each in waiting]
    buttons = [button(each.ref, f"lessons {each.ref}") for each in waiting]
    await call.say(strong(_("Lessons")), *(lines or [_("None reported.")]), buttons=buttons)
    if (paper := await _findings(call)).sections:
        await call.reply(approval.printed(call, "lessons", paper).in_language(call.person.language))


async def _decide_on(call: Call, ref: str, action: str) -> None:
    found = await call.store.returns.lesson(ref)
    if found is None:
        raise no_such(ref, "lessons")
    can_track = call.plan.runs(Feature.DECISIONS) and not found.work_ref
    if action == "work" and can_track:
        await dialogs.start(call, decisions.DECISION, ref, {"text": found.text})
        return
    if action == "close":
        found = found.but(closed=True)
        await call.store.returns.save_lesson(found)
        await call.did("closed", ref)
    buttons = [button(_("Turn it into work"), f"lessons {ref} work")] if can_track else []
    buttons += (
        [] if found.closed or found.work_ref else [button(_("Not needed"), f"lessons {ref} close")]
    )
    await call.say(dotted(ref, await _outcome(call, found)), found.text, ref=ref, buttons=buttons)


async def _outcome(turn: Turn, each: Lesson) -> Text:
    if work := await turn.store.items.get(each.work_ref or ""):
        return dotted(
            work.ref,
            _("Done") if work.state is State.RESOLVED else _("due {time}", time=work.due_at),
        )
    return _("Not needed") if each.closed else _("not decided yet")


async def _findings(turn: Turn) -> Paper:
    """Every lesson with what became of it, and each organisation's debrief."""
    rows = [
        (dotted(e.ref, await _outcome(turn, e)), e.text) for e in await turn.store.returns.lessons()
    ]
    sections = [Section(title=_("Lessons"), rows=tuple(rows))] if rows else []
    debriefs = await turn.store.returns.latest(DEBRIEF) if DEBRIEF in turn.plan.reports else {}
    for body, given in debriefs.items():
        answers = tuple(report_forms.rows(turn, DEBRIEF, given.answers))
        sections.append(Section(title=report_rounds.title(turn, DEBRIEF, body), rows=answers))
    return Paper(title=_("Lessons"), subtitle=Moment(at=turn.now), sections=tuple(sections))


async def debrief(call: Call, args: Arguments) -> None:
    """`/debrief TIME` asks every organisation for its closing debrief by then."""
    form = call.plan.reports.get(DEBRIEF)
    if form is None or not call.plan.runs(Feature.REPORTS):
        raise Refusal(_("The plan has reports switched off, so there is nobody to ask."))
    if not args:
        due_at = call.now + timedelta(minutes=form.ask_minutes)
        ask = button(_("Yes"), "debrief yes")
        await call.say(
            _("Ask every institution for its closing debrief by {time}?", time=due_at),
            buttons=[ask],
        )
        return
    due_at = call.now + timedelta(minutes=form.ask_minutes)
    if args.peek() != "yes":
        due_at = read_moment(args.rest, Setting(call.said_at, call.plan.timezone, Tense.FUTURE)).at
    await call.did("debrief ordered", "")
    await call.say(
        alert_state.asked_for(await report_rounds.ask(call, DEBRIEF, due_at)),
        labelled(_("Due"), due_at),
    )


async def _briefing(turn: Turn, scope: Scope) -> Section | None:
    """A forum raises each lesson once. The authority then sees it until it is decided."""
    meeting = scope.meeting
    if meeting is None:
        return None
    due = []
    for each in await _undecided(turn):
        is_its_forum = meeting.forum in turn.plan.forums and each.forum in (None, meeting.forum)
        if is_its_forum and each.raised_at in (None, meeting.starts_at):
            await turn.store.returns.save_lesson(each.but(raised_at=meeting.starts_at))
            due.append(each)
        elif meeting.forum == AUTHORITY and (each.raised_at or each.forum is None):
            due.append(each)
    return Section(
        title=_("Lessons"),
        lines=tuple(dotted(e.ref, excerpt(e.text, 160)) for e in due[:MOST_LISTED]),
    )


LESSON = Dialog("lesson", _form, _submit)

PARTS = (
    Command("lesson", lesson, _("Record a lesson"), any_room=True),
    Command("lessons", lessons, _("Review the lessons"), Permission.MANAGE, private=True),
    Command("debrief", debrief, _("Ask for the closing debrief"), Permission.MANAGE),
    Briefer(_briefing, order=60),
    LESSON,
)
