"""The headquarters' own reports. A manager approves each exactly as it was drafted."""

from datetime import datetime, timedelta

from domain.items import Brief
from domain.messages import Kind, Message, button, compose
from domain.people.members import OPS_ROOM, Permission, Person
from domain.plan.schema import INITIAL_REPORT, Plan
from domain.refusals import no_such
from domain.relations import About
from domain.reports.papers import HEADQUARTERS, FiledReport, Paper, ReportKind, Section
from domain.schedule import Routine
from domain.terms import digest
from domain.text import Moment, Refusal, _, clock_time, dotted
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Daily, Scope, Timer
from handlers.core.policy import sight
from handlers.headquarters import alert_state, casualties, picture, whole_map
from handlers.incident import lookup
from handlers.items import decision_items
from handlers.meetings import briefing
from handlers.messaging import sending
from handlers.reports import approval, report_rounds
from locales.arguments import Arguments

DRAFTED_BEFORE = timedelta(hours=1)


async def _sections(turn: Turn, kind: ReportKind) -> list[Section]:
    if kind is ReportKind.INITIAL:
        return await alert_state.merged(turn)
    if kind is ReportKind.DISTRIBUTION:
        return await casualties.recommendation(turn)
    day = await briefing.sections(turn, Scope(since=turn.now - briefing.LOOKS_BACK))
    elements = picture.elements(turn, await picture.everything(turn))
    return sorted(elements + day, key=lambda section: not section.in_chat)


async def _basis(turn: Turn, kind: ReportKind) -> str:
    """What a draft rests on. Its own digest would change with the ages that it shows."""
    if kind is ReportKind.INITIAL:
        standings = await report_rounds.standings(turn, INITIAL_REPORT)
    else:
        standings = await picture.everything(turn)
    facts: list[object] = [(e.body, e.last and e.last.answers, e.is_stale) for e in standings]
    facts.append([*await casualties.closed_hospitals(turn, standings)])
    for incident in await turn.store.incidents.ongoing() if kind is ReportKind.DAILY else ():
        situation = await lookup.of(turn, incident)
        facts.append((incident.ref, situation.level, situation.result.facts))
    return digest(facts)


async def _draft(turn: Turn, kind: ReportKind, people: list[Person]) -> FiledReport:
    report = await approval.unapproved(turn, HEADQUARTERS, kind)
    replaced = _("A newer draft has replaced this one.")
    await turn.store.outbox.refresh(report.card, compose(Kind.REPORT_DRAFT, report.name, replaced))
    as_of = _("As of {time}", time=Moment(at=turn.now))
    paper = Paper(title=report.name, subtitle=as_of, sections=tuple(await _sections(turn, kind)))
    report = report.but(paper=paper, wording=paper.digest)  # which gives each draft its own cards
    await turn.store.reports.save(report.but(basis=await _basis(turn, kind)))
    await sending.send(turn, _card(report), people=people, card=report.card)
    return report


def _card(report: FiledReport) -> Message:
    buttons = [
        button(_("Approve and send"), f"release {report.ref} {report.paper.digest}"),
        button(_("Draft it again"), f"release {report.kind}"),
    ]
    return approval.draft_card(
        report, _("📝 Draft. It goes nowhere until a manager approves it."), buttons
    )


async def daily(call: Call, args: Arguments) -> None:
    await _draft(call, ReportKind.DAILY, [call.person])


async def distribute(call: Call, args: Arguments) -> None:
    await _draft(call, ReportKind.DISTRIBUTION, [call.person])


async def release(call: Call, args: Arguments) -> None:
    """`/release KIND` drafts one, and `/release REP-1 DIGEST` approves that very draft."""
    if args.peek() in (ReportKind.DAILY, ReportKind.DISTRIBUTION, ReportKind.INITIAL):
        await _draft(call, ReportKind(args.word()), [call.person])
        return
    ref = args.ref("REP") or "REP"
    report = await call.store.reports.get(ref)
    if report is None or report.subject != HEADQUARTERS:
        raise no_such(ref, "daily")
    if report.approved_at:
        raise Refusal(dotted(report.name, report.paper.sign_off))
    if args.peek() != report.paper.digest or report.basis != await _basis(call, report.kind):
        if args:
            await call.reply(compose(Kind.REFUSAL, approval.CHANGED, ref=report.about))
        await _draft(call, report.kind, [call.person])
        return
    lists = call.plan.headquarters
    readers = {
        ReportKind.DAILY: lists.daily_report_to,
        ReportKind.INITIAL: lists.initial_report_to,
        ReportKind.DISTRIBUTION: lists.distribution_to,
    }
    rooms = (
        ["hospitals"]
        if report.kind is ReportKind.DISTRIBUTION and "hospitals" in call.plan.desks
        else []
    )
    await decision_items.settle(call, [About.BULLETIN.of(report.kind)], call.person)
    people = await audiences.audience(call, readers[report.kind])
    scene = await whole_map.scene(call, sight.CIRCULATED)
    await approval.approve_and_send(call, report, people, rooms, scene)


def _routines(plan: Plan) -> list[Routine]:
    return [Routine("daily", (plan.headquarters.daily_report,), DRAFTED_BEFORE)]


async def _prepare_daily(turn: Turn, _key: str, due_at: datetime) -> None:
    """Only on a day when institutions have reported, and unless today's has gone already."""
    recent = [
        each
        for each in await picture.everything(turn)
        if each.last and each.last.at > turn.now - briefing.LOOKS_BACK
    ]
    last = await turn.store.reports.latest(HEADQUARTERS, ReportKind.DAILY, approved=True)
    today = due_at.astimezone(turn.plan.timezone).date()
    has_gone = (
        last
        and last.approved_at
        and last.approved_at.astimezone(turn.plan.timezone).date() >= today
    )
    if recent and not has_gone:
        await _prepare(turn, ReportKind.DAILY, due_at)


async def _prepare_initial(turn: Turn, _subject: str) -> None:
    last = await turn.store.reports.latest(HEADQUARTERS, ReportKind.INITIAL, approved=True)
    if not (
        last and last.approved_at and last.approved_at > turn.now - alert_state.MERGED_DRAFTED_AFTER
    ):
        await _prepare(turn, ReportKind.INITIAL, turn.now + DRAFTED_BEFORE)


async def _prepare(turn: Turn, kind: ReportKind, due_at: datetime) -> None:
    """It goes up a quarter of an hour early, while there is still time to send it."""
    report = await _draft(turn, kind, await audiences.managers(turn))
    brief = Brief(
        title=_("{report} must go by {time}", report=report.name, time=clock_time(due_at)),
        buttons=(button(_("Read the draft"), f"release {kind}"),),
        can_be_waived=True,
    )
    within = max(due_at - turn.now - DRAFTED_BEFORE / 4, DRAFTED_BEFORE / 4)
    await decision_items.ask(
        turn, [About.BULLETIN.of(kind)], brief, rooms=[OPS_ROOM], within=within
    )


PARTS = (
    Command("daily", daily, _("Draft the daily report"), Permission.MANAGE, private=True),
    Command(
        "distribute",
        distribute,
        _("Recommend where to send casualties"),
        Permission.MANAGE,
        private=True,
    ),
    Daily("daily-report", _routines, _prepare_daily),
)
RELEASE = Command("release", release, permission=Permission.MANAGE, private=True)
INITIAL_PARTS = (Timer(alert_state.MERGED_DUE, _prepare_initial),)
