"""What specialist groups add to the reports: actions, needs, and harm to the health system."""

from domain.forms import Draft, Form, Question
from domain.messages import button
from domain.people.members import Permission
from domain.reports.papers import Contribution
from domain.text import Text, _, dotted, excerpt, labelled, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import incident_rules
from handlers.forms import dialog_answers, dialogs
from handlers.forms.fields import Count, Words, read_in_order
from handlers.incident import lookup, reports
from handlers.incident.report_contents import HARM_NAMES
from locales.arguments import Arguments
from locales.figures.tokens import Noun


async def action(call: Call, args: Arguments) -> None:
    await _begin(call, args, ACTION)


async def need(call: Call, args: Arguments) -> None:
    await _begin(call, args, NEED)


async def _begin(call: Call, args: Arguments, dialog: Dialog) -> None:
    if situation := await lookup.named(call, args, dialog.key):
        await dialogs.start(
            call, dialog, situation.incident.ref, {"text": args.rest} if args else {}
        )


async def _form(turn: Turn, draft: Draft) -> Form:
    prompt = (
        _("What does your group need?")
        if draft.form == NEED.key
        else _("What has your group done?")
    )
    return Form(
        draft.subject,
        [Question("text", _("Details"), prompt, Words(), required=True)],
        reviewed=False,
    )


async def _add(call: Call, draft: Draft) -> None:
    situation = await lookup.load(call, draft.subject)
    in_room = [each.room for each in await call.store.rooms.of_chat(call.event.chat)]
    desks = [key for key in in_room or call.person.groups if key in call.plan.desks]
    added = Contribution(
        id=await call.store.settings.next_number("contributions"),
        incident_ref=draft.subject,
        is_need=draft.form == NEED.key,
        text=draft.get("text", str) or "",
        desk=desks[0] if len(desks) == 1 else None,
        author_id=call.person.id,
        at=call.now,
    )
    await call.store.reports.save_contribution(added)
    await call.did(draft.form, draft.subject, added.text)
    await reports.follow(call, situation)
    if not added.is_need:
        await call.say(
            _("It will be in the next SITREP of {ref}.", ref=draft.subject), ref=draft.subject
        )
        return
    await call.say(
        _("It will be in every SITREP of {ref} until it is met.", ref=draft.subject),
        _("If somebody must act on it, also log it: {command}", command=typed("issue")),
        ref=draft.subject,
        buttons=[button(_("It has been met"), f"met {added.id}")],
    )


async def met(call: Call, args: Arguments) -> None:
    """With no number, offers the needs that this person can close."""
    number = args.number()
    needs = [
        each
        for incident in await call.store.incidents.ongoing()
        for each in await call.store.reports.contributions(incident.ref)
        if each.is_need and not each.met
    ]
    found = next((each for each in needs if each.id == number), None)
    if found is None:
        needs = [e for e in needs if await incident_rules.CLOSE_NEED.allows(call, call.person, e)]
        buttons = [button(excerpt(each.text, 40), f"met {each.id}") for each in needs[:20]]
        await call.say(
            _("Which need has been met?") if needs else _("None reported."), buttons=buttons
        )
        return
    await incident_rules.CLOSE_NEED.require(call, found)
    await call.store.reports.save_contribution(found.but(met=True))
    await call.did("need met", found.incident_ref, found.text)
    await reports.follow(call, await lookup.load(call, found.incident_ref))
    await call.say(labelled(_("It has been met"), found.text), ref=found.incident_ref)


async def harm(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "harm")
    if situation is None:
        return
    ref = situation.incident.ref
    draft = await dialogs.resume(call, HARM, ref) or await dialogs.start(call, HARM, ref)
    if args:
        form = await dialogs.form_of(call, draft)
        reading = read_in_order(form.questions, args.rest, all_needed=True)
        await dialogs.advance(call, dialog_answers.with_many(call, form, draft, reading))


async def _harm_form(turn: Turn, draft: Draft) -> Form:
    asked: dict[str, tuple[Text, Count | Words]] = {
        "staff-dead": (_("How many health staff are dead or missing in all?"), Count(Noun.DEATHS)),
        "staff-injured": (_("How many health staff are injured in all?"), Count(Noun.INJURED)),
        "facilities": (_("How many health facilities are damaged in all?"), Count(Noun.THINGS)),
        "services": (_("Which health services have been interrupted?"), Words()),
    }
    return Form(
        dotted(_("Harm to the health system so far"), draft.subject),
        [Question(key, HARM_NAMES[key], prompt, field) for key, (prompt, field) in asked.items()],
        previous=(await lookup.load(turn, draft.subject)).incident.harm,
    )


async def _save_harm(call: Call, draft: Draft) -> None:
    incident = (await lookup.load(call, draft.subject)).incident
    await reports.follow(call, await lookup.save(call, incident.but(harm=draft.answers)))
    await call.did("harm", incident.ref)
    await call.say(
        _("It will be in the next DSS report of {ref}.", ref=incident.ref), ref=incident.ref
    )


ACTION = Dialog("action", _form, _add)
NEED = Dialog("need", _form, _add)
HARM = Dialog(
    "harm", _harm_form, _save_harm, Permission.ASSESS, unfinished_to=lookup.commanders_for
)

PARTS = (
    Command("action", action, _("Add your group's action to the SITREP"), any_room=True),
    Command("need", need, _("Add your group's need to the SITREP"), any_room=True),
    Command("met", met, _("Mark a need as met")),
    Command("harm", harm, _("Report harm to health staff and facilities"), Permission.ASSESS),
    ACTION,
    NEED,
    HARM,
)
