"""A report's life: drafted, kept up with the record, approved, and sent."""

from domain import level_tasks
from domain.incidents import Incident
from domain.items import Brief
from domain.messages import Button, Kind, Message, button, compose, strong
from domain.people import OPS_ROOM, Person
from domain.reports import IncidentReport, Paper, ReportKind
from domain.situation import Situation
from domain.text import Text, _, dotted, spaced
from handlers import checklist, post
from handlers.incident import files, lookup, report_contents, timers, waiting
from handlers.incident.waiting import Need
from handlers.turn import Call, Timer, Turn
from locales.papers import as_html

CHANGED = _("The record has changed since that draft. Read this one before you approve it.")


async def draft(
    turn: Turn, situation: Situation, kind: ReportKind, **changes: object
) -> IncidentReport:
    """The one unapproved report of that kind, made or brought up to date."""
    store, ref = turn.store.reports, situation.incident.ref
    report = await store.latest(ref, kind, approved=False)
    if report is None:
        last = await store.latest(ref, kind, approved=True)
        report = IncidentReport(
            ref=await turn.store.settings.next_ref("REP"),
            incident_ref=ref,
            kind=kind,
            number=last.number + 1 if last else 1,
            paper=Paper(title="", subtitle="", sections=()),
            facts=situation.result.facts,
        )
    report = report.but(
        **{"final": False, **changes}, facts=situation.result.facts, level=situation.level
    )
    report = report.but(paper=await report_contents.write(turn, situation, report))
    await store.save(report)
    await turn.store.outbox.refresh(report.card, draft_card(report))
    return report


def draft_card(report: IncidentReport) -> Message:
    warning = strong(_("📝 Draft. It goes nowhere until the commander approves it."))
    lines = report.paper.as_lines()
    return compose(
        Kind.REPORT_DRAFT, warning, *lines, ref=report.incident_ref, buttons=_buttons(report)
    )


def _buttons(report: IncidentReport) -> list[Button]:
    if report.final:
        return []  # they are approved together, by ending the incident
    ref, approve = report.incident_ref, f"approve {report.ref} {report.paper.digest}"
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


async def show_draft(turn: Turn, report: IncidentReport, people: list[Person]) -> None:
    await post.send(turn, draft_card(report), people=people, card=report.card)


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


async def ask_commander(turn: Turn, incident: Incident, report: IncidentReport, why: Text) -> None:
    """For a report that is owed to somebody, and so must not wait unnoticed."""
    brief = Brief(
        title=_("{ref}: {report} waits for approval", ref=incident.ref, report=report.name),
        lines=(why,),
        buttons=(button(_("Read the draft"), f"reports {report.ref}"),),
        can_be_waived=True,
    )
    await waiting.ask(
        turn,
        incident,
        Need(report.kind),
        brief,
        await lookup.in_command(turn, incident),
        again=True,
    )


async def on_dss_due(turn: Turn, ref: str) -> None:
    situation = await lookup.load(turn, ref)
    report = await draft(turn, situation, ReportKind.DSS)
    await ask_commander(turn, situation.incident, report, _("It is due every 10 days."))
    await timers.set_next(turn, situation.incident, timers.DSS_DUE)


async def information_officers(turn: Turn, incident: Incident) -> list[Person]:
    named = await post.audience(turn, turn.plan.incidents.information_officers)
    return await turn.store.people.reachable(named) or await lookup.in_command(turn, incident)


async def offer_statement(turn: Turn, situation: Situation, report: IncidentReport) -> None:
    await show_draft(turn, report, await information_officers(turn, situation.incident))


def signed(call: Call) -> Text:
    return _("Approved by {name}, {time}", name=call.person.name, time=call.now)


def as_message(report: IncidentReport) -> Message:
    return compose(Kind.REPORT, *report.paper.as_lines(), ref=report.incident_ref)


def file_name(report: IncidentReport) -> str:
    return f"{report.incident_ref}-{report.kind.upper()}-{report.number}"


async def approve(call: Call, situation: Situation, report: IncidentReport) -> None:
    store, incident = call.store.reports, situation.incident
    paper = report.paper.but(sign_off=signed(call))
    report = report.but(paper=paper, approver_id=call.person.id, approved_at=call.now)
    await store.save(report)
    # Kept as written, so that not even a later change to a translation alters it.
    pages = as_html(paper, call.plan.timezone)
    await store.save_files(report.ref, pages)
    await call.did(f"{report.kind} sent", incident.ref, str(report.number))
    await waiting.settle(call, incident, Need(report.kind), call.person)
    if report.kind is ReportKind.SITREP:
        await _note_sitrep(call, report)
    approved = compose(
        Kind.REPORT, spaced("✅", dotted(report.name, incident.ref, signed(call))), ref=incident.ref
    )
    await call.store.outbox.refresh(report.card, approved)

    people = [call.person, *await _readers(call, incident, report)]
    await post.send(call, as_message(report), rooms=[OPS_ROOM], people=people)
    caption = dotted(report.name, incident.ref)
    await files.send(
        call, incident.ref, file_name(report), caption, pages, people=people, rooms=[OPS_ROOM]
    )


async def _note_sitrep(call: Call, report: IncidentReport) -> None:
    for each in await call.store.reports.contributions(report.incident_ref):
        if each.reported_in is None:
            await call.store.reports.save_contribution(each.but(reported_in=report.ref))
    step = level_tasks.FINAL_REPORT if report.final else level_tasks.INTERIM_REPORT
    await checklist.tick(call, report.incident_ref, step, call.person)


async def _readers(turn: Turn, incident: Incident, report: IncidentReport) -> list[Person]:
    asked = await turn.store.people.by_ids(report.asked_by)
    if report.kind is ReportKind.STATEMENT:
        return asked + await information_officers(turn, incident)
    listed = await post.audience(turn, turn.plan.incidents.reports_to)
    return asked + listed + await lookup.tiers_above(turn, incident)


PARTS = (Timer(timers.DSS_DUE, on_dss_due),)
