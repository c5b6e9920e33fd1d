"""Ending an incident. One approval sends the final reports, so that nothing is left waiting."""

from domain.checklists import Status
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.messages import Kind, button, compose, strong
from domain.people.members import Permission
from domain.reports.papers import FiledReport, ReportKind
from domain.text import Text, _, counted, labelled, listed
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import incident_rules
from handlers.feed_alerts import notices
from handlers.forms import dialogs
from handlers.incident import (
    after_action,
    announcement,
    card,
    lookup,
    open_decisions,
    report_contents,
    reports,
    tasks,
    timers,
)
from handlers.incident.open_decisions import Need
from handlers.items import item_cards
from handlers.messaging import sending
from handlers.reports import approval
from handlers.roll_calls import roll_call
from locales.arguments import Arguments

MOST_ITEMS = 20
_FINAL = (ReportKind.SITREP, ReportKind.DSS)


async def end(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "end")
    if situation is None:
        return
    await incident_rules.require_end(call, situation.incident)
    finals = [await reports.draft(call, situation, kind, final=True) for kind in _FINAL]
    digest = "".join(each.paper.digest for each in finals)
    if args.peek() == digest:
        await _end(call, situation, finals)
        return
    if call.event.pressed and args:
        await call.reply(compose(Kind.REFUSAL, approval.CHANGED, ref=situation.incident.ref))
    for report in finals:
        await reports.show_draft(call, report, [call.person])
    ref = situation.incident.ref
    question = compose(
        Kind.REPLY,
        strong(_("End {title}?", title=situation.incident.title)),
        _("That approves and sends the two final reports above, and stops its reminders."),
        *await _loose_ends(call, situation),
        ref=ref,
        buttons=[button(_("Approve and end"), f"end {ref} {digest} yes"), reports.harm_button(ref)],
    )
    await sending.send(call, question, people=[call.person])  # a reply would overtake the drafts


async def _loose_ends(call: Call, situation: Situation) -> list[Text]:
    marks = await call.store.checklists.marks(situation.incident.ref)
    settled = {number for number, mark in marks.items() if mark.status is not Status.OPEN}
    steps = {step.number for each in tasks.open_lists(call, situation) for step in each.steps}
    left = len(steps - settled)
    unticked = counted(
        "{count} checklist step is not ticked.", "{count} checklist steps are not ticked.", left
    )
    writers = [each.person_id for each in await dialogs.under_way(call, situation.incident.ref)]
    names = [person.name for person in await call.store.people.by_ids(writers)]
    unsent = labelled(_("⚠️ Still filling in a form, which will be closed"), listed(names))
    return [*([unticked] if left else []), *([unsent] if names else [])] + await _still_open(
        call, situation
    )


async def _still_open(call: Call, situation: Situation) -> list[Text]:
    items = await report_contents.open_items(call, situation)
    heading = _("These items are still open, and go on escalating:")
    return [heading, *item_cards.lines(call, items, MOST_ITEMS)] if items else []


async def _end(call: Call, situation: Situation, finals: list[FiledReport]) -> None:
    ref = situation.incident.ref
    told = await call.store.outbox.told_about([ref])
    for report in finals:
        await reports.approve(call, situation, report)
    await stop_everything(call, situation.incident)
    situation = await lookup.save(
        call, situation.incident.but(ended_at=call.now, asked_to_command=())
    )
    await call.did("ended", ref)
    await notices.follow(call, situation.incident)
    message = compose(
        Kind.INCIDENT,
        strong(_("🏁 Ended: {title}", title=situation.incident.title)),
        _("{name} has declared the end. No more assessments are needed.", name=call.person.name),
        ref=ref,
    )
    people = await call.store.people.by_ids(each.person_id for each in told)
    await sending.send(
        call, message, people=people, rooms=sorted({each.room for each in told if each.room})
    )
    if still_open := await _still_open(call, situation):
        await call.say(*still_open, ref=ref)
    await card.refresh(call, await tasks.follow(call, situation))
    await after_action.send(call, situation)


async def stop_everything(call: Call, incident: Incident) -> None:
    await timers.stop(call, incident)
    await roll_call.stop(call, announcement.subject_of(incident))
    await dialogs.close_about(call, incident.ref)
    for need in Need:
        await open_decisions.settle(call, incident, need, call.person)
    closed = compose(Kind.REPORT_DRAFT, _("{ref} has ended.", ref=incident.ref), ref=incident.ref)
    for report in await call.store.reports.of(incident.ref):
        if not report.approved_at:
            await call.store.outbox.refresh(report.card, closed)


PARTS = (Command("end", end, _("End an incident"), Permission.MANAGE, private=True),)
