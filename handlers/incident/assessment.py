"""Taking a rapid assessment, and adding it to the incident."""

from domain.forms import Answer, Draft, chosen
from domain.incident import level_tasks
from domain.incident.records import AREA_NAMES, Assessment, Findings, Method
from domain.incident.situation import Situation
from domain.messages import Kind, compose
from domain.people.members import OPS_ROOM, Permission
from domain.text import Refusal, Text, _, dotted, labelled, typed
from handlers.checklists import checklist
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.places import with_figures
from handlers.forms import dialog_answers, dialogs
from handlers.incident import (
    assessment_form,
    levels,
    lookup,
    places,
    progress,
    rounds,
    wording,
    worsening,
)
from handlers.incident.assessment_message import read_figures
from handlers.messaging import files, sending
from locales.arguments import Arguments
from locales.reports import figures as reports


async def assess(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "assess")
    if situation is None:
        return
    ref = situation.incident.ref
    known: dict[str, Answer] = assessment_form.known_from(situation)
    if call.event.pressed and args.peek() == "at":  # from a prompt about one place
        args.word()
        if place := situation.place(args.number()):
            known[places.SITE] = chosen(places.key_of(place))
    draft = await dialogs.resume(call, ASSESSMENT, ref)
    if draft is None or known.get(places.SITE) not in (None, draft.answers.get(places.SITE)):
        draft = await dialogs.start(call, ASSESSMENT, ref, known)
    if args:
        form = await dialogs.form_of(call, draft)
        reading = read_figures(form, args.rest)
        await dialogs.advance(call, dialog_answers.with_many(call, form, draft, reading))


async def _submit(call: Call, draft: Draft) -> None:
    before = await lookup.load(call, draft.subject)
    site, name = places.resolve(before, draft)
    assessment = Assessment(
        incident_ref=draft.subject,
        number=len(before.assessments) + 1,
        site=site,
        assessor_id=call.person.id,
        started_at=draft.started_at,
        sent_at=call.said_at,
        findings=assessment_form.findings(draft).but(place=name),
        answers=assessment_form.lasting(draft.answers),
    )
    await _add(call, before, assessment)
    commanders = sending.without(await lookup.in_command(call, before.incident), call.person)
    await files.share(
        call, draft.subject, call.person.name, draft.files, rooms=[OPS_ROOM], people=commanders
    )


async def unchanged(call: Call, args: Arguments) -> None:
    """`/same INC-1 NUMBER` confirms that assessment's figures, unless others have replaced them."""
    before = await lookup.named(call, args, "same")
    if before is None:
        return
    number = args.number()
    own = [each for each in before.places if each.assessor_id == call.person.id]
    meant = [each for each in before.places if each.number == number] if number else own
    asked = before.assessments[number - 1] if number and number <= len(before.assessments) else None
    if asked and not meant and before.place(asked.site.number) in own:
        await call.say(_("Your answer is already recorded."), ref=before.incident.ref)
        return
    if len(meant) != 1:
        problem = _("Those figures have been replaced, or I cannot tell which you mean.")
        raise Refusal(problem, typed(f"assess {before.incident.ref}"))
    again = meant[0].but(
        number=len(before.assessments) + 1,
        assessor_id=call.person.id,
        started_at=call.now,
        sent_at=call.said_at,
        findings=meant[0].findings.as_confirmed(),
    )
    await _add(call, before, again)


async def _add(call: Call, before: Situation, assessment: Assessment) -> None:
    await call.store.incidents.save_assessment(assessment)
    after = await worsening.follow(
        call, before.incident, before.incident.corrected_by(assessment.findings)
    )
    lapsed = before.corrections.keys() - after.corrections.keys()
    if lapsed:
        after = await lookup.save(call, after.incident.but(corrections=after.corrections))
    level = after.result.level
    await call.did("assessed", assessment.incident_ref, "" if level is None else level.name)
    await checklist.tick(call, assessment.incident_ref, level_tasks.FIRST_ASSESSMENT, call.person)
    await _post(call, before, after, assessment, lapsed)
    await rounds.note_assessment(call, after, call.person)
    await progress.follow(call, after)


async def _post(
    call: Call, before: Situation, after: Situation, assessment: Assessment, lapsed: set[str]
) -> None:
    found, earlier = assessment.findings, before.place(assessment.site.number)
    byline = _byline(assessment)
    if earlier and found.as_confirmed() == earlier.findings.as_confirmed() and not found.remarks:
        level = (await wording.level_lines(call, after))[0]
        news = dotted(_("No change"), call.person.name, byline)
        message = compose(
            Kind.CLASSIFICATION, after.incident.title, level, news, ref=after.incident.ref
        )
        await sending.send(call, message, rooms=[OPS_ROOM], people=[call.person])
        return
    changes = wording.changes(before.result.facts, after.result.facts) if before.places else []
    changes += [
        _("⚠️ New figures have replaced the commander's correction of: {label}", label=name)
        for key, name in wording.FIGURE_NAMES.items()
        if key in lapsed
    ]
    details = ["", byline, *changes, *_particulars(call, found)]
    is_new_level = not before.places or after.proposed is not before.proposed
    await levels.post_result(call, after, *details, everywhere=is_new_level, also=call.person)


def _particulars(turn: Turn, found: Findings) -> list[Text]:
    facts: list[tuple[Text, Text | None]] = [
        (_("County"), found.county),
        (_("Province"), found.province),
        (_("Location"), with_figures(turn, found.location) if found.location else None),
        (assessment_form.IMMEDIATE, found.immediate.text if found.immediate else None),
        (assessment_form.DELAYED, found.delayed),
        (assessment_form.AREA_HIT, AREA_NAMES[found.area_hit] if found.area_hit else None),
        (_("Informant"), found.informant),
        (_("Details"), found.remarks),
    ]
    return [labelled(label, value) for label, value in facts if value is not None]


def _byline(assessment: Assessment) -> Text:
    methods: dict[Method | None, Text] = {Method.ON_SITE: _("on site"), Method.REMOTE: _("remote")}
    number = _("Assessment {number}", number=assessment.number)
    return dotted(number, wording.place_name(assessment), methods.get(assessment.findings.method))


def _has_figures(turn: Turn, args: Arguments) -> bool:
    return bool(reports.read_figures(args.rest).named)


ASSESSMENT = Dialog(
    "assess", assessment_form.form, _submit, Permission.ASSESS, unfinished_to=lookup.commanders_for
)

PARTS = (
    Command(
        "assess",
        assess,
        _("Send a rapid assessment"),
        Permission.ASSESS,
        on_menu=True,
        takes=_has_figures,
    ),
    Command("same", unchanged, permission=Permission.ASSESS),
    ASSESSMENT,
)
