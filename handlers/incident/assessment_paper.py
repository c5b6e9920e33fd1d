"""The rapid-assessment form as a file, with everything that was entered."""

from domain.incident.level_report import MAGNITUDE, WALKING_WOUNDED
from domain.incident.news import HAZARD_NAMES
from domain.incident.records import (
    AREA_NAMES,
    LIFELINE_NAMES,
    METHOD_NAMES,
    Assessment,
    Findings,
    Incident,
)
from domain.incident.situation import Situation
from domain.reports.papers import Paper, Section
from domain.text import Moment, Number, Refusal, Text, _, listed
from handlers.core.context import Call, Turn
from handlers.incident import assessment_form, wording
from handlers.incident.wording import DISRUPTED, FIGURE_NAMES
from handlers.messaging import files
from handlers.reports import approval

Row = tuple[Text, Text | None]


async def send(call: Call, situation: Situation, number: int | None) -> None:
    """One assessment by its number, or all of them in one file."""
    incident = situation.incident
    wanted = [each for each in situation.assessments if number in (None, each.number)]
    if not wanted:
        raise Refusal(_("No figures yet."))
    sections = [await _section(call, incident, each) for each in wanted]
    paper = Paper(title=_("Assessment forms"), subtitle=incident.title, sections=tuple(sections))
    file = approval.printed(call, f"{incident.ref}-assessments", paper, incident.ref)
    await call.reply(file.in_language(call.person.language))


async def _section(turn: Turn, incident: Incident, assessment: Assessment) -> Section:
    found, told, people = assessment.findings, incident.report, turn.store.people
    assessor = await people.get(assessment.assessor_id)
    standing = sorted(assessor.roles) + sorted(assessor.groups) if assessor else []
    hazard, magnitude = found.hazard or told.hazard, found.facts.magnitude or told.magnitude
    time = found.time or told.time
    about: list[Row] = [
        (_("Begun"), Moment(at=assessment.started_at)),
        (_("Sent"), Moment(at=assessment.sent_at)),
        (_("Assessor"), await people.name_of(assessment.assessor_id)),
        (_("Post and role"), listed(map(turn.plan.name_of, standing)) if standing else None),
        (_("Source"), METHOD_NAMES[found.method] if found.method else None),
        (_("Informant"), found.informant),
    ]
    event: list[Row] = [
        (_("Province"), found.province),
        (_("County"), found.county),
        (_("Place"), found.place),
        (_("Location"), str(found.location) if found.location else None),
        (_("Hazard"), HAZARD_NAMES[hazard] if hazard else None),
        (_("Time"), time),
        (MAGNITUDE, None if magnitude is None else Number(number=magnitude)),
        (assessment_form.AREA_HIT, AREA_NAMES[found.area_hit] if found.area_hit else None),
    ]
    more: list[Row] = [
        (_("Details"), found.remarks),
        (_("Attachments"), listed(map(files.describe, found.files)) if found.files else None),
    ]
    rows = tuple(
        (label, "—" if value is None else value)
        for label, value in (*about, *event, *_figures(found), *more)
    )
    return Section(title=_("Assessment {number}", number=assessment.number), rows=rows)


def _figures(found: Findings) -> list[Row]:
    facts, shown = found.facts, wording.figure_text
    services: Text = listed(LIFELINE_NAMES[each] for each in found.lifelines)
    if not found.lifelines:
        services = _("Unknown") if facts.disrupted is None else _("Nothing")
    rest = ("affected", "loss", "counties", "provinces")
    return [
        *((FIGURE_NAMES[key], shown(getattr(facts, key))) for key in ("deaths", "injured")),
        (assessment_form.IMMEDIATE, shown(found.immediate)),
        (assessment_form.DELAYED, _("Unknown") if found.delayed is None else found.delayed),
        (WALKING_WOUNDED, shown(facts.walking)),
        *((FIGURE_NAMES[key], shown(getattr(facts, key))) for key in rest),
        (DISRUPTED, services),
    ]
