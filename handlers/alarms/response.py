"""Answering an alarm: the operator's steps, the patrol, and the close-out with its summary."""

from domain.checklists import Checklist, Step
from domain.forms import Draft, Form, Question, chosen
from domain.items import ALARM_PREFIX, Item, State
from domain.messages import Kind, Link, Message, button, compose, strong
from domain.people import OPS_ROOM, Permission, Person
from domain.refusals import not_allowed, say_which
from domain.sites import Alarm
from domain.text import Moment, Refusal, Text, _, dotted, labelled, listed
from handlers import checklist, dialog_view, dialogs, escalation, post, receipts, roll_call
from handlers.alarms import raising
from handlers.fields import Choice, Choices, When, Words
from handlers.turn import Call, Command, Dialog, Turn
from locales.arguments import Arguments
from locales.times import Setting, Tense

PATROL_SENT, OTHERS_TOLD, SUMMARY_SENT = 2, 6, 9
PATROL_CHASE_MINUTES = 2
_STEPS = (
    Step(1, _("Call the site on the number in the alarm")),
    Step(PATROL_SENT, _("Send the patrol")),
    Step(3, _("Open the site's cameras")),
    Step(4, _("Gather the details, and classify the event")),
    Step(5, _("Call the police, the fire service or an ambulance as needed")),
    Step(
        OTHERS_TOLD, _("As needed, tell the security officer, the city's service line and managers")
    ),
    Step(7, _("Open nearby cameras, and link the recordings to the event")),
    Step(8, _("Give the picture to the incident manager, who says who else is told")),
    Step(SUMMARY_SENT, _("Close it, which sends the summary to management")),
)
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


async def alarm(call: Call, args: Arguments) -> None:
    ref = args.ref(ALARM_PREFIX)
    if ref is None:
        raise say_which("alarm ALM-1 patrol")
    found, item = await raising.load(call, ref), await _open_item(call, ref)
    action = args.word()
    if action == "report" and await _is_on_scene(call, found):
        await dialogs.start(
            call, VISIT, ref, {"finding": chosen(FALSE)} if args.word() == FALSE else {}
        )
    elif action == "close" and (await _is_on_scene(call, found) or await _is_operator(call, item)):
        await dialogs.start(call, CLOSE_OUT, ref, {"end": Moment(at=call.now)})
    elif not await _is_operator(call, item):
        raise not_allowed()
    else:
        await _operate(call, found, item, action, args)


async def _operate(call: Call, found: Alarm, item: Item, action: str, args: Arguments) -> None:
    if item.state is State.ESCALATED:  # whoever acts on it has it
        item = await escalation.acknowledge(call, item, call.person)
    step = next((each for each in _STEPS if str(each.number) == action), None)
    if step:
        await checklist.work_on(call, _owner(item, call.person), step, args)
    elif action == "patrol":
        await _send_patrol(call, found, item)
    elif action == "tell":
        await _tell_others(call, found, item)
    else:
        await post.send(
            call, await _steps(call, item, call.person), people=[call.person], card=_card_key(item)
        )


async def _open_item(turn: Turn, ref: str) -> Item:
    item = await turn.store.items.get(ref)
    if item is None or item.state is State.RESOLVED:
        raise Refusal(_("{ref} has ended.", ref=ref))
    return item


async def _is_operator(call: Call, item: Item) -> bool:
    if call.person.may(Permission.WATCH) or "control-room" in call.person.groups:
        return True
    return await call.store.outbox.was_sent(item.ref, item.page_kind, call.person.id)


async def _is_on_scene(call: Call, found: Alarm) -> bool:
    return call.person.may(Permission.WATCH) or call.person.id in await _responder_ids(call, found)


async def _responder_ids(turn: Turn, found: Alarm) -> set[int | None]:
    """The patrol that was sent, and the site's manager, who manages an incident there."""
    entries = await turn.store.roll_calls.entries(f"{found.ref} patrol")
    patrol = [each for entry in entries for each in (entry.person_id, *entry.deputy_ids)]
    return {*patrol, *(found.site.manager_ids if found.site else ())}


def _card_key(item: Item) -> str:
    return f"{item.ref} steps"


def _owner(item: Item, operator: Person) -> checklist.Owner:
    async def refresh(turn: Turn) -> None:
        await turn.store.outbox.refresh(_card_key(item), await _steps(turn, item, operator))

    return checklist.Owner(item.ref, dotted(item.ref, item.gist), refresh, "alarm", operator.id)


async def _steps(turn: Turn, item: Item, operator: Person) -> Message:
    card = await checklist.card(
        turn, _owner(item, operator), Checklist("alarm", _("Operator's steps"), _STEPS)
    )
    tell = button(_("Tell security and managers"), f"alarm {item.ref} tell")
    return card.but(kind=Kind.ALARM_STATUS, buttons=(*card.buttons, tell))


def _notice(item: Item, heading: Text) -> Message:
    brief = item.brief
    lines = (brief.title, *brief.lines) if brief else ()
    link = Link(url=brief.link) if brief and brief.link else None
    return compose(
        Kind.ALARM_STATUS,
        strong(heading),
        *lines,
        link,
        item.note or item.text or None,
        ref=item.ref,
    )


async def _send_patrol(call: Call, found: Alarm, item: Item) -> None:
    subject = f"{item.ref} patrol"
    if sent := await call.store.roll_calls.get(subject):
        await call.reply(await roll_call.tally(call, sent))
        return
    patrol = await raising.patrol_of(call, found.site)
    if not patrol:
        raise Refusal(_("No patrol is registered for this site. Send one by phone."))
    buttons = (
        button(_("Report from the site"), f"alarm {item.ref} report"),
        button(_("False alarm"), f"alarm {item.ref} report {FALSE}"),
    )
    message = _notice(item, _("🚨 Go now: alarm {ref}", ref=item.ref)).but(buttons=buttons)
    asked = receipts.asking_for_receipt(
        subject, message, labelled(_("Patrol"), item.ref), call.person
    )
    await roll_call.start(call, asked.but(chase_minutes=PATROL_CHASE_MINUTES), patrol)
    await call.did("patrol sent", item.ref)
    await _tick(call, item, PATROL_SENT)


async def _tell_others(call: Call, found: Alarm, item: Item) -> None:
    ids = (*found.site.officer_ids, *found.site.manager_ids) if found.site else ()
    people = await call.store.people.by_ids(ids)
    people += await post.audience(call, call.plan.alarms.summary_to)
    await post.send(
        call, _notice(item, _("🚨 Alarm {ref}, for your information", ref=item.ref)), people=people
    )
    await call.say(
        labelled(_("Sent to"), listed(each.name for each in people) if people else "—"),
        ref=item.ref,
    )
    await _tick(call, item, OTHERS_TOLD)


async def _tick(call: Call, item: Item, number: int) -> None:
    await checklist.tick(call, item.ref, number, call.person)
    await _owner(item, call.person).refresh(call)


async def _visit_form(turn: Turn, draft: Draft) -> Form:
    questions = [
        Question(
            "finding", _("Finding"), _("What did you find?"), Choice(_FINDINGS), required=True
        ),
        Question("details", _("Details"), _("What else do you know?"), Words(), optional=True),
    ]
    return Form(labelled(_("Patrol"), draft.subject), questions, reviewed=False)


async def _report_visit(call: Call, draft: Draft) -> None:
    item = await _open_item(call, draft.subject)
    lines = _answers(await _visit_form(call, draft), draft)
    if draft.choice("finding", str) != GOING_ON:
        await _close(call, item, lines)
        return
    await roll_call.stop(call, f"{item.ref} patrol")
    await call.did("noted", item.ref, draft.get("details", str) or "")
    await escalation.update(call, item.but(note=draft.get("details", str) or item.note))
    message = compose(
        Kind.ALARM_STATUS,
        strong(dotted(item.ref, _("Patrol"), call.person.name)),
        *lines,
        ref=item.ref,
    )
    people = await call.store.people.by_ids([item.handler_id, call.person.id])
    await post.send(call, message, people=people, rooms=[OPS_ROOM])


async def _close_out_form(turn: Turn, draft: Draft) -> Form:
    def is_real(answered: Draft) -> bool:
        return answered.choice("kind", str) != FALSE

    several = _("Tap one, or type several with commas.")
    ended = When(Setting(turn.now, turn.plan.timezone, Tense.PAST))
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
    await _close(
        call,
        await _open_item(call, draft.subject),
        _answers(await _close_out_form(call, draft), draft),
    )


async def _close(call: Call, item: Item, findings: list[Text]) -> None:
    ref = item.ref
    await dialogs.close_about(call, ref)
    await escalation.resolve(call, item, call.person)
    await _tick(call, item, SUMMARY_SENT)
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
    closed = _notice(item, _("✅ Alarm {ref} is closed", ref=ref))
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
    await roll_call.close(call, f"{ref} patrol", summary)
    await _send_summary(call, item, summary)


async def _send_summary(call: Call, item: Item, summary: Message) -> None:
    """Whoever only pressed the button hears that it is over, but not who was involved."""
    recipients = await call.store.outbox.told_about([item.ref])
    told = await call.store.people.by_ids(each.person_id for each in recipients)
    pressed = {
        each.actor_id
        for each in await call.store.journal.about(item.ref)
        if each.action in ("logged", "pressed again", "noted")
    }
    found = await raising.load(call, item.ref)
    responders = await _responder_ids(call, found) | {call.person.id, item.handler_id}
    callers = [each for each in told if each.id in pressed - responders]
    await post.send(call, summary.but(lines=summary.lines[:1]), people=callers)
    management = await post.audience(call, call.plan.alarms.summary_to) or await post.managers(call)
    people = [call.person, *(each for each in told if each not in callers), *management]
    await post.send(call, summary, people=people, rooms=[OPS_ROOM])


VISIT = Dialog("alarm-visit", _visit_form, _report_visit)
CLOSE_OUT = Dialog("alarm-close", _close_out_form, _close_out)

PARTS = (Command("alarm", alarm, private=True), VISIT, CLOSE_OUT)
