"""The commander's correction of an incident's total."""

from dataclasses import replace

from domain.figures import Figure, Money
from domain.forms import Draft, Form, Stage, never
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.messages import button
from domain.people.members import Permission
from domain.text import Refusal, _
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import incident_rules
from handlers.forms import dialog_answers, dialogs
from handlers.incident import assessment_form, levels, lookup, progress, rounds, wording
from handlers.incident.assessment_message import read_figures
from handlers.incident.wording import FIGURE_NAMES
from locales.arguments import Arguments


async def correct(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "total")
    if situation is None:
        return
    await incident_rules.COMMAND.require(call, situation.incident)
    ref = situation.incident.ref
    draft = await dialogs.resume(call, TOTAL, ref) or await dialogs.start(call, TOTAL, ref)
    if args:
        form = await dialogs.form_of(call, draft)
        draft = dialog_answers.with_many(call, form, draft, read_figures(form, args.rest))
    await dialogs.advance(call, draft.but(stage=Stage.REVIEWING if args else Stage.PICKING))


async def _form(turn: Turn, draft: Draft) -> Form:
    facts = (await lookup.load(turn, draft.subject)).result.facts
    questions = [
        each for each in assessment_form.figure_questions(turn) if each.key in FIGURE_NAMES
    ]
    return Form(
        _("Correcting the total of {ref}", ref=draft.subject),
        [replace(each, on_path=never) for each in questions],
        previous={name: getattr(facts, name) for name in FIGURE_NAMES if getattr(facts, name)},
        read_many=read_figures,
    )


async def _submit(call: Call, draft: Draft) -> None:
    before = await lookup.load(call, draft.subject)
    await incident_rules.COMMAND.require(call, before.incident)
    corrections = dict(before.corrections)
    for name, answer in draft.answers.items():
        figure = answer if isinstance(answer, Figure | Money) else None
        reported = getattr(before.reported, name)
        if figure == reported:
            corrections.pop(name, None)
        elif figure != getattr(before.result.facts, name):
            corrections[name] = before.correction(name, figure, call.person.id, call.now)
    if corrections == before.corrections:
        await call.say(_("No change"), ref=draft.subject)
        return
    await call.did("corrected", draft.subject)
    await _publish(call, before, before.incident.but(corrections=corrections))


async def drop(call: Call, args: Arguments) -> None:
    """Takes a place out of the total and the rounds, where its people are counted in another."""
    before = await lookup.named(call, args, "drop")
    if before is None:
        return
    incident = before.incident
    await incident_rules.COMMAND.require(call, incident)
    if len(before.places) < 2:
        raise Refusal(_("The total has only one place, or none."))
    place = before.place(args.number())
    if place is None:
        buttons = [
            button(wording.place_name(each), f"drop {incident.ref} {each.site.number}")
            for each in before.places
        ]
        question = _("Which place is already counted in another? It leaves the total.")
        await call.say(question, ref=incident.ref, buttons=buttons)
        return
    await call.did("corrected", incident.ref, place.findings.place or "")
    await _publish(call, before, incident.but(dropped=(*incident.dropped, place.site.number)))


async def _publish(call: Call, before: Situation, incident: Incident) -> None:
    after = await lookup.save(call, incident)
    changes = wording.changes(before.result.facts, after.result.facts)
    await rounds.note_assessment(call, after, call.person)
    everywhere = after.proposed is not before.proposed
    await levels.post_result(call, after, *changes, everywhere=everywhere, also=call.person)
    await progress.follow(call, after)


TOTAL = Dialog("total", _form, _submit, Permission.MANAGE)

PARTS = (
    Command("total", correct, _("Correct an incident's total"), Permission.MANAGE),
    Command("drop", drop, permission=Permission.MANAGE),
    TOTAL,
)
