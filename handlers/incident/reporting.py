"""The commands by which people ask for, read and approve reports."""

from domain.forms import Draft, Form, Question
from domain.incident.situation import Situation
from domain.messages import Kind, button, compose
from domain.people.members import Permission
from domain.refusals import no_such, say_which
from domain.reports.papers import HEADQUARTERS, FiledReport, ReportKind
from domain.text import Moment, Refusal, Text, _, dotted, labelled
from handlers.conversation import menu
from handlers.core import commands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import incident_rules
from handlers.forms import dialogs
from handlers.forms.fields import Words
from handlers.incident import assessment_paper, lookup, reports, tasks
from handlers.messaging import sending
from handlers.reports import approval
from locales.arguments import Arguments


async def sitrep(call: Call, args: Arguments) -> None:
    await _draft_or_request(call, args, ReportKind.SITREP)


async def dss(call: Call, args: Arguments) -> None:
    await _draft_or_request(call, args, ReportKind.DSS)


async def _draft_or_request(call: Call, args: Arguments, kind: ReportKind) -> None:
    """The commander gets the draft. Anyone else is asking the commander for the report."""
    situation = await lookup.named(call, args, kind)
    if situation is None:
        return
    report = await reports.draft(call, situation, kind)
    if await incident_rules.COMMAND.allows(call, call.person, situation.incident):
        await reports.show_draft(call, report, [call.person])
    elif await _request(call, situation, report) and kind is ReportKind.SITREP:
        await _ask_groups(call, situation)


async def _request(call: Call, situation: Situation, report: FiledReport) -> bool:
    """Says whether this is the first request for it."""
    incident = situation.incident
    asked_by = tuple(sorted({*report.asked_by, call.person.id}))
    await call.store.reports.save(report.but(asked_by=asked_by))
    await call.did(f"{report.kind} requested", incident.ref)
    why = _("{name} asks for it.", name=call.person.name)
    await reports.ask_commander(call, incident, report, why)
    told = _(
        "The commander has been asked. You will get {report} once it is approved.",
        report=report.name,
    )
    await call.say(told, ref=incident.ref)
    return not report.asked_by


async def _ask_groups(call: Call, situation: Situation) -> None:
    ref = situation.incident.ref
    message = compose(
        Kind.NOTICE,
        _(
            "A SITREP is being prepared for {title}. Add what your group has done and needs.",
            title=situation.incident.title,
        ),
        ref=ref,
        buttons=reports.contribution_buttons(ref),
    )
    await sending.send(
        call,
        message,
        rooms=[room for room in await sending.every_room(call) if room in call.plan.desks],
    )


async def approve(call: Call, args: Arguments) -> None:
    ref = args.ref("REP")
    if ref is None:
        raise say_which("approve REP-1")
    seen = await _report(call, ref)
    if seen.subject == HEADQUARTERS:
        await commands.run(call, "release", f"{ref} {args.rest}")
        return
    if seen.approved_at:
        if seen.kind is not ReportKind.STATEMENT:
            await incident_rules.READ_REPORTS.require(call)
        raise Refusal(dotted(seen.name, seen.paper.sign_off))
    situation = await lookup.load(call, seen.subject)
    if seen.kind is ReportKind.STATEMENT and args.peek() == "ask":
        await incident_rules.WRITE_STATEMENT.require(call, situation.incident)
        await _request(call, situation, seen)
        return
    await incident_rules.COMMAND.require(call, situation.incident)
    report = await reports.draft(call, situation, seen.kind)
    if args.peek() == report.paper.digest:
        await reports.approve(call, situation, report)
        await tasks.follow(call, situation)
        return
    if args:
        await call.reply(compose(Kind.REFUSAL, approval.CHANGED, ref=report.subject))
    await reports.show_draft(call, report, [call.person])


async def _report(turn: Turn, ref: str) -> FiledReport:
    report = await turn.store.reports.get(ref)
    if report is None:
        raise no_such(ref, "reports")
    return report


async def read(call: Call, args: Arguments) -> None:
    if ref := args.ref("REP"):
        await _read_one(call, await _report(call, ref), args)
        return
    situation = await lookup.named(call, args, "reports", even_if_ended=True)
    if situation is None:
        return
    if args.word() == "assessments":
        await assessment_paper.send(call, situation, args.number())
        return
    found = await call.store.reports.of(situation.incident.ref)
    found = [each for each in found if each.approved_at or not situation.incident.ended_at]
    lines: list[Text] = [
        dotted(e.ref, e.name, Moment(at=e.approved_at) if e.approved_at else _("draft"))
        for e in found
    ]
    buttons = [button(each.name, f"reports {each.ref}") for each in found[-40:]]
    if situation.assessments:
        forms = f"reports {situation.incident.ref} assessments"
        buttons.append(button(_("Assessment forms"), forms))
    await call.say(situation.incident.title, *(lines or [_("None reported.")]), buttons=buttons)


async def _read_one(call: Call, report: FiledReport, args: Arguments) -> None:
    if not report.approved_at:
        await approve(call, Arguments(report.ref))  # with no digest, that only shows the draft
        return
    language, pages = menu.read_language(args), await call.store.reports.files(report.ref)
    if language is None:
        await call.reply(approval.as_message(report))
    file = approval.File(approval.file_name(report), approval.caption(report), pages, report.about)
    await call.reply(file.in_language(language or call.person.language))


async def statement(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "statement")
    if situation is None:
        return
    await incident_rules.WRITE_STATEMENT.require(call, situation.incident)
    if not args:
        report = await reports.draft(call, situation, ReportKind.STATEMENT)
        await reports.show_draft(call, report, [call.person])
        return
    known = {} if args.rest == "edit" else {"wording": args.rest}
    await dialogs.start(call, WORDING, situation.incident.ref, known)


async def _wording_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("Send the whole statement as you want it. It will not be translated.")
    question = Question("wording", _("Wording"), prompt, Words(), required=True)
    return Form(labelled(_("Public statement"), draft.subject), [question], reviewed=False)


async def _reword(call: Call, draft: Draft) -> None:
    situation = await lookup.load(call, draft.subject)
    await incident_rules.WRITE_STATEMENT.require(call, situation.incident)
    report = await reports.draft(
        call, situation, ReportKind.STATEMENT, wording=draft.get("wording", str)
    )
    await reports.show_draft(call, report, [call.person])


WORDING = Dialog("statement", _wording_form, _reword)

PARTS = (
    Command("sitrep", sitrep, _("Draft or ask for a SITREP"), Permission.MANAGE),
    Command("dss", dss, _("Draft or ask for the DSS report"), Permission.MANAGE),
    Command(
        "statement",
        statement,
        _("Draft a public statement"),
        private=True,
        listed_for=Permission.MANAGE,
    ),
    Command("reports", read, _("Read an incident's reports"), Permission.WATCH, private=True),
    Command("approve", approve, private=True),
    WORDING,
)
