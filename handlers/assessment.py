"""Asking for the rapid assessment, and posting the level that it gives."""

from domain import level_report
from domain.forms import Draft
from domain.incidents import AREA_NAMES, LIFELINE_NAMES, Assessment, Findings, Incident, Method
from domain.levels import Classification, Facts, classify
from domain.messages import Kind, Line, Message, button, compose, strong
from domain.news import News
from domain.people import OPS_ROOM, Permission, Person, Role
from domain.refusals import no_such
from domain.text import Moment, Refusal, Text, _, dotted, labelled, listed, typed
from handlers import assessment_form, commands, dialog_answers, dialogs, post
from handlers import news as news_handler
from handlers.assessment_message import read_figures
from handlers.turn import Call, Command, Dialog, Turn
from locales.arguments import Arguments


async def request(turn: Turn, incident: Incident, news: News) -> None:
    message = compose(
        Kind.ASSESSMENT_REQUEST,
        strong(_("Rapid assessment needed: {title}", title=incident.title)),
        _("Go on site only if it is safe. Estimates are fine, and you can send at any point."),
        ref=incident.ref,
        buttons=[button(_("Start the assessment"), f"assess {incident.ref}")],
    )
    await post.send(turn, message, people=await _assessors(turn, news))
    facts = Facts(magnitude=incident.report.magnitude)
    result = classify(facts, turn.plan.levels, turn.plan.rates)
    if result.presumed:
        await _announce(turn, _level_message(turn, incident, result))


async def _assessors(turn: Turn, news: News) -> list[Person]:
    """The liaison who reported it; failing that every liaison, and failing those the managers."""
    people = turn.store.people
    reporters = [p for p in await people.by_ids([news.reporter_id]) if Role.LIAISON in p.roles]
    for candidates in (reporters, await people.with_role(Role.LIAISON)):
        if reachable := await people.reachable(candidates):
            return reachable
    return await post.managers(turn)


async def assess(call: Call, args: Arguments) -> None:
    incident = await named_incident(call, args, "assess")
    if incident is None:
        return
    draft = await dialogs.resume(call, ASSESSMENT, incident.ref) or await _begin(call, incident)
    if args:
        form = await dialogs.form_of(call, draft)
        reading = read_figures(form, args.rest)
        await dialogs.advance(call, dialog_answers.with_many(call, form, draft, reading))


async def _begin(call: Call, incident: Incident) -> Draft:
    earlier = await call.store.incidents.assessments(incident.ref)
    previous = assessment_form.lasting(earlier[-1].answers) if earlier else {}
    known = assessment_form.known_from(incident)
    known |= {key: previous[key] for key in known if key in previous}  # corrected since the news
    return await dialogs.start(call, ASSESSMENT, incident.ref, known, previous)


async def named_incident(call: Call, args: Arguments, command: str) -> Incident | None:
    """The incident that the command names, or the only one. Otherwise offers a choice."""
    if ref := args.ref("INC", "NEWS"):
        return await _incident(call, ref, command)
    ongoing = await call.store.incidents.ongoing()
    if not ongoing:
        hint = _("Report news with {command}; it opens one once confirmed.", command=typed("news"))
        raise Refusal(_("No incident is open."), hint)
    if len(ongoing) == 1:
        return ongoing[0]
    choices = {f"{command} {each.ref}": each.title for each in ongoing[:20]}
    await call.say(
        _("Which incident?"), buttons=await commands.buttons_with(call, args.rest, choices)
    )
    return None


async def _incident(turn: Turn, ref: str, command: str) -> Incident:
    news = await turn.store.incidents.news(ref)
    if news and not news.incident_ref:
        raise Refusal(_("{ref} has not been confirmed, so it is not an incident.", ref=ref))
    incident = await turn.store.incidents.get(news.incident_ref or ref if news else ref)
    if incident is None:
        raise no_such(ref, command)
    return incident


async def _submit(call: Call, draft: Draft) -> None:
    incident = await _incident(call, draft.subject, "assess")
    found = assessment_form.findings(draft)
    assessment = Assessment(
        incident_ref=incident.ref,
        number=await call.store.settings.next_number(f"assessments of {incident.ref}"),
        assessor_id=call.person.id,
        started_at=draft.started_at,
        sent_at=call.now,
        findings=found,
        answers=draft.answers,
    )
    await call.store.incidents.save_assessment(assessment)
    incident = incident.but(happened_at=found.time.at if found.time else incident.happened_at)
    await call.store.incidents.save(incident)
    result = classify(found.facts, call.plan.levels, call.plan.rates)
    level = result.level.name if result.level is not None else ""
    await call.did("assessed", incident.ref, f"{assessment.number} {level}")
    byline = _byline(assessment, call.person.name)
    message = _level_message(call, incident, result, *_particulars(found), byline)
    await _announce(call, message, call.person)
    await news_handler.share_files(call, incident.ref, found.files)


def _level_message(turn: Turn, incident: Incident, result: Classification, *rest: Line) -> Message:
    return compose(
        Kind.CLASSIFICATION,
        incident.title,
        strong(level_report.headline(result)),
        *level_report.explain(result, age=turn.now - incident.happened_at),
        *(("", *rest) if rest else ()),
        ref=incident.ref,
    )


async def _announce(turn: Turn, message: Message, *also: Person) -> None:
    """Every room that has a chat hears the level; the operations room does even without one."""
    bound = {binding.room for binding in await turn.store.rooms.everything()}
    rooms = [room for room in turn.plan.rooms if room == OPS_ROOM or room in bound]
    await post.send(turn, message, rooms=rooms, people=[*also, *await post.managers(turn)])


def _particulars(found: Findings) -> list[Text]:
    facts: list[tuple[Text, Text | None]] = [
        (_("Place"), dotted(found.place, found.county, found.province) if found.place else None),
        (_("Location"), str(found.location) if found.location else None),
        (assessment_form.IMMEDIATE, found.immediate.text if found.immediate else None),
        (_("Delayed (yellow)"), found.delayed),
        (assessment_form.DISRUPTED, _lifelines(found)),
        (assessment_form.AREA_HIT, AREA_NAMES[found.area_hit] if found.area_hit else None),
        (_("Informant"), found.informant),
        (_("Details"), found.remarks),
    ]
    return [labelled(label, value) for label, value in facts if value is not None]


def _lifelines(found: Findings) -> Text | None:
    return listed(LIFELINE_NAMES[each] for each in found.lifelines) if found.lifelines else None


def _byline(assessment: Assessment, name: str) -> Text:
    methods: dict[Method | None, Text] = {Method.ON_SITE: _("on site"), Method.REMOTE: _("remote")}
    return dotted(
        _("Assessment {number}", number=assessment.number),
        name,
        methods.get(assessment.findings.method),
        Moment(at=assessment.sent_at),
    )


ASSESSMENT = Dialog("assess", assessment_form.form, _submit, Permission.ASSESS)

PARTS = (
    Command("assess", assess, _("Send a rapid assessment"), Permission.ASSESS, on_menu=True),
    ASSESSMENT,
)
