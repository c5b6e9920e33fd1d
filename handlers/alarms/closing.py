"""The patrol's report, the close-out, and the summary to management."""

from domain.alarms import Alarm
from domain.forms import Draft, Form, Question
from domain.items import Item
from domain.messages import Kind, Message, compose, strong
from domain.people.members import OPS_ROOM
from domain.relations import Purpose
from domain.terms import MOVED_ON
from domain.text import Moment, Text, _, dotted, labelled
from handlers.alarms import raising, steps
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Dialog
from handlers.core.policy import alarm_rules
from handlers.forms import dialog_view, dialogs
from handlers.forms.fields import Choice, Choices, When, Words
from handlers.items import escalation
from handlers.messaging import sending
from handlers.roll_calls import roll_call
from locales.times import Setting, Tense

FALSE, NOTHING_MORE, GOING_ON = "false", "nothing-more", "going-on"
_FINDINGS: dict[str, Text] = {
    GOING_ON: _("A real event, still going on"),
    NOTHING_MORE: _("Nothing more is needed"),
    FALSE: _("False alarm"),
}
_KINDS: dict[str, Text] = {
    FALSE: _("False alarm"),
    "security": _("Security or violence"),
    "fire": _("Fire"),
    "medical": _("Medical"),
    "other": _("Other"),
}
_FORCES: dict[str, Text] = {
    "none": _("None"),
    "police": _("Police"),
    "fire": _("Fire service"),
    "ambulance": _("Ambulance service"),
    "patrol": _("Patrol"),
}


def has_moved_on(alarm: Alarm, terms: str) -> bool:
    """A dialog from an earlier release has no terms."""
    return terms not in ("", str(alarm.updates))


async def _visit_form(turn: Turn, draft: Draft) -> Form:
    questions = [
        Question(
            "finding", _("Finding"), _("What did you find?"), Choice(_FINDINGS), required=True
        ),
        Question("details", _("Details"), _("What else do you know?"), Words(), optional=True),
    ]
    return Form(labelled(_("Patrol"), draft.subject), questions, reviewed=False)


async def _report_visit(call: Call, draft: Draft) -> None:
    item = await raising.still_open(call, draft.subject)
    await alarm_rules.REPORT_FROM_SCENE.require(call, item)
    lines = _answers(await _visit_form(call, draft), draft)
    if draft.choice("finding", str) != GOING_ON:
        await _close_if_current(call, item, draft, lines)
        return
    await roll_call.stop(call, Purpose.PATROL.of(item.ref).subject)
    await call.did("noted", item.ref, draft.get("details", str) or "")
    await escalation.update(call, item.but(note=draft.get("details", str) or item.note))
    message = compose(
        Kind.ALARM_STATUS,
        strong(dotted(item.ref, _("Patrol"), call.person.name)),
        *lines,
        ref=item.ref,
    )
    people = await call.store.people.by_ids([item.handler_id, call.person.id])
    await sending.send(call, message, people=people, rooms=[OPS_ROOM])


async def _close_out_form(turn: Turn, draft: Draft) -> Form:
    def is_real(answered: Draft) -> bool:
        return answered.choice("kind", str) != FALSE

    several = _("Tap one, or type several with commas.")
    ended = When(Setting(turn.said_at, turn.plan.timezone, Tense.PAST))
    questions = [
        Question(
            "kind",
            _("Kind of event"),
            _("What kind of event was it?"),
            Choice(_KINDS),
            required=True,
        ),
        Question("involved", _("Involved"), _("Who was involved?"), Words(), applies=is_real),
        Question(
            "forces",
            _("Forces"),
            _("Which forces came?"),
            Choices(_FORCES),
            several,
            applies=is_real,
        ),
        Question("outcome", _("Outcome"), _("How did it end?"), Words(), applies=is_real),
        Question("end", _("Ended"), _("When did it end?"), ended),
    ]
    return Form(_("Closing {ref}", ref=draft.subject), questions)


def _answers(form: Form, draft: Draft) -> list[Text]:
    return [dialog_view.echo(each, draft) for each in form.questions if each.key in draft.answers]


async def _close_out(call: Call, draft: Draft) -> None:
    item = await raising.still_open(call, draft.subject)
    await alarm_rules.CLOSE.require(call, item)
    await _close_if_current(call, item, draft, _answers(await _close_out_form(call, draft), draft))


async def _close_if_current(call: Call, item: Item, draft: Draft, findings: list[Text]) -> None:
    """Otherwise shows it as it now stands, and keeps all their answers but the one that closes."""
    alarm = await raising.load(call, item.ref)
    if not has_moved_on(alarm, draft.terms):
        await _close(call, item, findings)
        return
    await call.reply(raising.notice(item, MOVED_ON))
    answers = {key: each for key, each in draft.answers.items() if key not in ("finding", "kind")}
    await dialogs.save(call, draft.but(answers=answers, terms=str(alarm.updates)))
    call.opened_dialog = True


async def _close(call: Call, item: Item, findings: list[Text]) -> None:
    ref = item.ref
    await dialogs.close_about(call, ref)
    await escalation.resolve(call, item, call.person)
    await steps.tick(call, item, steps.SUMMARY_SENT)
    first = {
        each.action: each.at - item.logged_at
        for each in reversed(await call.store.journal.about(ref))
    }
    measured = {"acknowledged": _("Acknowledged"), "patrol sent": _("Patrol sent")}
    times = [
        labelled(name, _("after {duration}", duration=first[key]))
        for key, name in measured.items()
        if key in first
    ]
    closed = raising.notice(item, _("✅ Alarm {ref} is closed", ref=ref))
    raised = labelled(_("Time"), item.logged_at)
    summary = compose(
        Kind.ALARM_SUMMARY,
        *closed.lines,
        "",
        raised,
        *times,
        *findings,
        dotted(call.person.name, Moment(at=call.now)),
        ref=ref,
    )
    await roll_call.close(call, Purpose.PATROL.of(ref).subject, summary)
    await _send_summary(call, item, summary)


async def _send_summary(call: Call, item: Item, summary: Message) -> None:
    """Whoever only pressed the button hears that it is over, but not who was involved."""
    recipients = await call.store.outbox.told_about([item.ref])
    told = await call.store.people.by_ids(each.person_id for each in recipients)
    informed = await alarm_rules.HEAR_DETAILS.among(call, told, item)
    callers = [each for each in told if each not in informed]
    await sending.send(call, summary.but(lines=summary.lines[:1], is_silent=True), people=callers)
    management = await audiences.audience(
        call, call.plan.alarms.summary_to
    ) or await audiences.managers(call)
    people = [call.person, *informed, *management]
    await sending.send(call, summary, people=people, rooms=[OPS_ROOM])


VISIT = Dialog("alarm-visit", _visit_form, _report_visit)
CLOSE_OUT = Dialog("alarm-close", _close_out_form, _close_out)

PARTS = (VISIT, CLOSE_OUT)
