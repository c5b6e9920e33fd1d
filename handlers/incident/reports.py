"""A report's life: drafted, kept up with the record, approved, and sent."""

from domain.incident import level_tasks
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.items import OPERATIONS_DESK, Brief
from domain.messages import Button, Message, button
from domain.people.members import Person
from domain.reports.papers import FiledReport, ReportKind
from domain.text import Text, _
from handlers.checklists import checklist
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Timer
from handlers.incident import lookup, on_the_map, open_decisions, report_contents, timers
from handlers.incident.open_decisions import Need
from handlers.items import escalation
from handlers.messaging import sending
from handlers.reports import approval


async def draft(
    turn: Turn, situation: Situation, kind: ReportKind, **changes: object
) -> FiledReport:
    """The one unapproved report of that kind, made or brought up to date."""
    report = await approval.unapproved(turn, situation.incident.ref, kind)
    report = report.but(
        **{"final": False, **changes}, facts=situation.result.facts, level=situation.level
    )
    report = report.but(paper=await report_contents.write(turn, situation, report))
    await turn.store.reports.save(report)
    await turn.store.outbox.refresh(report.card, draft_card(report))
    return report


def draft_card(report: FiledReport) -> Message:
    warning = _("📝 Draft. It goes nowhere until the commander approves it.")
    return approval.draft_card(report, warning, _buttons(report))


def _buttons(report: FiledReport) -> list[Button]:
    if report.final:
        return []  # they are approved together, by ending the incident
    ref, approve = report.subject, f"approve {report.ref} {report.paper.digest}"
    if report.kind is ReportKind.STATEMENT:
        return [
            button(_("Ask the commander to approve"), f"approve {report.ref} ask"),
            button(_("Change the wording"), f"statement {ref} edit"),
            button(_("Approve for release"), approve),
        ]
    additions = (
        contribution_buttons(ref) if report.kind is ReportKind.SITREP else [harm_button(ref)]
    )
    return [button(_("Approve and send"), approve), *additions]


def contribution_buttons(ref: str) -> list[Button]:
    return [button(_("Add an action"), f"action {ref}"), button(_("Add a need"), f"need {ref}")]


def harm_button(ref: str) -> Button:
    return button(_("Add the health system's figures"), f"harm {ref}")


async def show_draft(turn: Turn, report: FiledReport, people: list[Person]) -> None:
    await sending.send(turn, draft_card(report), people=people, card=report.card)


async def follow(turn: Turn, situation: Situation) -> None:
    """Keeps drafts current, and suggests a SITREP when there is something new to tell."""
    store, incident = turn.store.reports, situation.incident
    drafts = [each for each in await store.of(incident.ref) if not each.approved_at]
    for each in drafts:
        await draft(turn, situation, each.kind)
    waiting_draft = next((each for each in drafts if each.kind is ReportKind.SITREP), None)
    last = await store.latest(incident.ref, ReportKind.SITREP, approved=True)
    if waiting_draft:  # it has been edited to the new figures; only a new level rings again
        is_due = waiting_draft.level is not situation.level
    else:
        is_due = last is None or (last.facts, last.level) != (
            situation.result.facts,
            situation.level,
        )
    if is_due and situation.places:
        report = await draft(turn, situation, ReportKind.SITREP)
        await show_draft(turn, report, await lookup.in_command(turn, incident))
        if last is None and situation.level:  # nobody is woken for the report of an E0
            await _put_on_the_clock(turn, incident, report)


async def _put_on_the_clock(turn: Turn, incident: Incident, report: FiledReport) -> None:
    """The commander has just been sent the draft, so its item rings nobody until it goes up.
    It has a series of its own, since scripts count on the numbers of the desks' items."""
    if not await open_decisions.find(turn, incident, Need.SITREP):
        await escalation.open_item(
            turn,
            await turn.store.settings.next_ref("SIT"),
            OPERATIONS_DESK,
            "",
            None,
            brief=_waits(incident, report),
            relations=open_decisions.about(incident, Need.SITREP),
        )


def _waits(incident: Incident, report: FiledReport, *why: Text) -> Brief:
    return Brief(
        title=_("{ref}: {report} waits for approval", ref=incident.ref, report=report.name),
        lines=why,
        buttons=(button(_("Read the draft"), f"reports {report.ref}"),),
        can_be_waived=True,
    )


async def ask_commander(turn: Turn, incident: Incident, report: FiledReport, why: Text) -> None:
    """For a report that is owed to somebody, and so must not wait unnoticed."""
    brief, people = _waits(incident, report, why), await lookup.in_command(turn, incident)
    await open_decisions.ask(turn, incident, Need(report.kind), brief, people, again=True)


async def on_dss_due(turn: Turn, ref: str) -> None:
    situation = await lookup.load(turn, ref)
    report = await draft(turn, situation, ReportKind.DSS)
    await ask_commander(turn, situation.incident, report, _("It is due every 10 days."))
    await timers.set_next(turn, situation.incident, timers.DSS_DUE)


async def information_officers(turn: Turn, incident: Incident) -> list[Person]:
    named = await audiences.audience(turn, turn.plan.incidents.information_officers)
    return await turn.store.people.reachable(named) or await lookup.in_command(turn, incident)


async def offer_statement(turn: Turn, situation: Situation, report: FiledReport) -> None:
    await show_draft(turn, report, await information_officers(turn, situation.incident))


async def approve(call: Call, situation: Situation, report: FiledReport) -> None:
    incident = situation.incident
    await open_decisions.settle(call, incident, Need(report.kind), call.person)
    if report.kind is ReportKind.SITREP:
        await _note_sitrep(call, report)
    is_public = report.kind is ReportKind.STATEMENT
    scene = None if is_public else await on_the_map.scene_of(call, situation)
    await approval.approve_and_send(
        call, report, await _readers(call, incident, report), scene=scene
    )


async def _note_sitrep(call: Call, report: FiledReport) -> None:
    for each in await call.store.reports.contributions(report.subject):
        if each.reported_in is None:
            await call.store.reports.save_contribution(each.but(reported_in=report.ref))
    step = level_tasks.FINAL_REPORT if report.final else level_tasks.INTERIM_REPORT
    await checklist.tick(call, report.subject, step, call.person)


async def _readers(turn: Turn, incident: Incident, report: FiledReport) -> list[Person]:
    asked = await turn.store.people.by_ids(report.asked_by)
    if report.kind is ReportKind.STATEMENT:
        return asked + await information_officers(turn, incident)
    listed = await audiences.audience(turn, turn.plan.incidents.reports_to)
    return asked + listed + await lookup.tiers_above(turn, incident)


PARTS = (Timer(timers.DSS_DUE, on_dss_due),)
