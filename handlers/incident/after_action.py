"""The after-action report: the timeline and the response times, read from the journal."""

from dataclasses import replace

from domain.checklists import Status
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.journal import JournalEntry
from domain.messages import Kind, compose
from domain.people.members import Permission
from domain.relations import About
from domain.reports.papers import Paper, Section
from domain.text import Moment, Text, _, dotted, span
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.incident import lookup, on_the_map, report_contents, wording
from handlers.messaging import sending
from handlers.reports import approval
from locales.arguments import Arguments

_MEASURED: dict[str, Text] = {
    "confirmed": _("Confirmation"),
    "announced": _("Announcement"),
    "assessed": _("First assessment"),
    "declared": _("Declaration"),
    "sitrep sent": _("First SITREP"),
}
_EVENTS: dict[str, Text] = {
    "logged": _("News received"),
    "confirmed": _("Confirmation"),
    "duplicate": _("Duplicate"),
    "announced": _("Announcement"),
    "not announced": _("Decided not to announce"),
    "assessed": _("Assessment"),
    "round missed": _("Assessment overdue"),
    "corrected": _("Total corrected"),
    "special": _("Special incident"),
    "declared": _("Declaration"),
    "command requested": _("Asked to pass command"),
    "command declined": _("Command declined"),
    "command taken": _("Command taken"),
    "action": _("Action"),
    "need": _("Need"),
    "need met": _("It has been met"),
    "sitrep requested": _("SITREP requested"),
    "sitrep sent": "SITREP",
    "dss sent": "DSS",
    "statement sent": _("Public statement"),
    "escalated": _("Went to the operations room"),
    "retracted": _("Retraction"),
    "ended": _("Ended"),
}
_TURNING_POINTS = ("declared", "command taken", "special", "retracted", "ended")


async def review(call: Call, args: Arguments) -> None:
    if situation := await lookup.named(call, args, "review", even_if_ended=True):
        await send(call, situation)


async def send(call: Call, situation: Situation) -> None:
    ref, paper = situation.incident.ref, await _write(call, situation)
    await sending.send(call, compose(Kind.REPORT, *paper.as_lines(), ref=ref), people=[call.person])
    file = approval.printed(call, f"{ref}-after-action", paper, ref)
    caption = _("The after-action report, with the whole timeline")
    await approval.send_file(call, replace(file, caption=caption), people=[call.person])


async def _journal(turn: Turn, incident: Incident) -> list[JournalEntry]:
    refs = [incident.ref, *(each.ref for each in await turn.store.incidents.news_of(incident.ref))]
    items = await turn.store.items.related(About.INCIDENT.of(incident.ref))
    return [
        each
        for each in await turn.store.journal.about(*refs, *(item.ref for item in items))
        if each.action in _EVENTS and (each.ref in refs or each.action == "escalated")
    ]


async def timeline(turn: Turn, incident: Incident) -> tuple[tuple[Text, Text], ...]:
    return await _timeline(turn, await _journal(turn, incident))


async def _write(turn: Turn, situation: Situation) -> Paper:
    incident = situation.incident
    journal = await _journal(turn, incident)
    turning_points = [each for each in journal if each.action in _TURNING_POINTS]
    sections = (
        await report_contents.about(turn, situation),
        Section(title=_("Time from the news to"), rows=_response_times(journal)),
        Section(
            title=_("Figures"),
            lines=(
                wording.brief_figures(situation.result.facts),
                *await _counts(turn, situation, journal),
            ),
        ),
        Section(title=_("Turning points"), rows=await _timeline(turn, turning_points)),
        Section(title=_("Timeline"), rows=await _timeline(turn, journal), in_chat=False),
    )
    return Paper(
        title=_("After-action report"),
        subtitle=incident.title,
        sections=sections,
        scene=await on_the_map.scene_of(turn, situation),
    )


def _response_times(journal: list[JournalEntry]) -> tuple[tuple[Text, Text], ...]:
    first = {each.action: each.at for each in reversed(journal)}
    return tuple(
        (label, span(first[action] - first["logged"]) if action in first else _("Not done"))
        for action, label in _MEASURED.items()
    )


async def _counts(turn: Turn, situation: Situation, journal: list[JournalEntry]) -> list[Text]:
    marks = await turn.store.checklists.marks(situation.incident.ref)
    counts = {
        "assessments": len(situation.assessments),
        "missed": sum(each.action == "round missed" for each in journal),
        "steps": sum(each.status is Status.DONE for each in marks.values()),
    }
    return [
        _("Assessments: {assessments}. Rounds missed: {missed}. Steps done: {steps}.", **counts)
    ]


async def _timeline(turn: Turn, journal: list[JournalEntry]) -> tuple[tuple[Text, Text], ...]:
    rows = []
    for each in journal:
        who = await turn.store.people.name_of(each.actor_id) if each.actor_id else None
        detail = each.ref if each.action in ("escalated", "confirmed", "duplicate") else each.detail
        rows.append((Moment(at=each.at), dotted(_EVENTS[each.action], detail, who)))
    return tuple(rows)


PARTS = (
    Command("review", review, _("Get the after-action report"), Permission.MANAGE, private=True),
)
