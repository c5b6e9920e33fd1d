"""Taking an institution's report, prefilled from its last one."""

import re
from collections.abc import Mapping

from domain.forms import Answer, Draft, Form, Stage
from domain.messages import Kind, button, compose
from domain.people.members import Person
from domain.plan.schema import DEBRIEF, INITIAL_REPORT
from domain.refusals import not_a_choice
from domain.reports.submissions import Return
from domain.text import Refusal, Text, _, dotted, labelled, listed, typed
from handlers.core import commands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import headquarters_rules
from handlers.forms import dialog_answers, dialogs, silence
from handlers.forms.fields import read_in_order
from handlers.headquarters import closures
from handlers.items import item_actions
from handlers.messaging import sending
from handlers.reports import report_forms, submissions
from handlers.reports.report_forms import form_name
from handlers.reports.report_rounds import title
from locales.arguments import Arguments

SPECIAL = "special"
MOST_OFFERED = 60


async def _bodies(call: Call) -> list[str]:
    """Those that this person can report for, their own first."""
    person, bodies = call.person, call.plan.bodies
    own = [key for key in bodies if await headquarters_rules.OWN_BODY.allows(call, person, key)]
    others = [key for key in bodies if key not in own]
    return own + [k for k in others if await headquarters_rules.REPORT_FOR.allows(call, person, k)]


async def report(call: Call, args: Arguments) -> None:
    if args.peek() == "same":
        args.word()
        await _unchanged(call, args.number())
        return
    form = args.key({key: form_name(call.plan, key) for key in call.plan.reports})
    if form and call.plan.reports[form].urgent:
        await (event(call, args) if form == SPECIAL else _open(call, form, in_order=args.rest))
        return
    bodies = await _bodies(call)
    body = args.key({key: call.plan.name_of(key) for key in bodies})
    if args and not re.search("[;؛；]", args.rest):
        raise not_a_choice(args.rest, [*call.plan.reports, *bodies])
    choices = [(f, b) for b in bodies for f in await _forms_of(call, b, form) if body in (None, b)]
    if len(choices) == 1:
        await _open(call, " ".join(choices[0]), in_order=args.rest)
    elif choices:
        offered: dict[str, Text] = {
            f"report {f} {b}": dotted(call.plan.name_of(b), form_name(call.plan, f))
            for f, b in choices[:MOST_OFFERED]
        }
        await call.say(
            _("Which report?"), buttons=await commands.buttons_with(call, args.rest, offered)
        )
    else:
        raise Refusal(headquarters_rules.NO_BODY)


async def _forms_of(turn: Turn, body: str, named: str | None) -> list[str]:
    forms = [key for key in turn.plan.bodies[body].reports if key in turn.plan.reports]
    for key in (INITIAL_REPORT, DEBRIEF):
        asked, last = await turn.store.returns.round(key), await turn.store.returns.last(key, body)
        is_owed = asked and (last is None or last.at < asked.counts_from)
        forms += [key] if key in turn.plan.reports and (is_owed or key == named) else []
    return [key for key in forms if named in (None, key)]


async def event(call: Call, args: Arguments) -> None:
    if SPECIAL not in call.plan.reports:
        raise not_a_choice(SPECIAL, call.plan.reports)
    await _open(call, SPECIAL, {"what": args.rest} if args else None)


async def _open(
    call: Call, subject: str, known: Mapping[str, Answer] | None = None, in_order: str = ""
) -> None:
    draft = None if known else await dialogs.resume(call, REPORT, subject)
    if draft is None:
        draft = await dialogs.start(call, REPORT, subject, known)
        draft = draft.but(stage=Stage.PICKING) if draft.previous else draft  # ask only what changed
    if in_order:
        form = await dialogs.form_of(call, draft)
        reading = read_in_order(form.questions, in_order, all_needed=True)
        draft = dialog_answers.with_many(call, form, draft.but(stage=Stage.ASKING), reading)
    await dialogs.save(call, draft)


async def _form(turn: Turn, draft: Draft) -> Form:
    form, _space, body = draft.subject.partition(" ")
    if form not in turn.plan.reports or (body and body not in turn.plan.bodies):  # no longer
        return Form(form, [])
    last = await turn.store.returns.last(form, body) if body and form != DEBRIEF else None
    return Form(
        title(turn, form, body) if body else form_name(turn.plan, form),
        report_forms.questions(turn, form),
        previous=_repeatable(turn, last) if last else {},
    )


def _repeatable(turn: Turn, last: Return) -> dict[str, Answer]:
    answers = last.still_true(turn.now, turn.plan.timezone)
    return report_forms.still_fitting(report_forms.questions(turn, last.form), answers)


async def _submit(call: Call, draft: Draft) -> None:
    form, _space, body = draft.subject.partition(" ")
    if form not in call.plan.reports or not draft.answers:
        raise Refusal(_("There is nothing in it to send."))
    if body:
        await _file(call, form, body, draft.answers)
    else:
        await _send_up(call, draft, call.person)


async def _unchanged(call: Call, number: int | None) -> None:
    earlier = await call.store.returns.get(number or 0)
    if not earlier or earlier.form not in call.plan.reports or earlier.body not in call.plan.bodies:
        raise Refusal(_("Those figures have been replaced, or I cannot tell which you mean."))
    await headquarters_rules.REPORT_FOR.require(call, earlier.body)
    if await call.store.returns.last(earlier.form, earlier.body) != earlier:
        await call.say(_("A newer report is already in."), title(call, earlier.form, earlier.body))
        return
    if closed := await closures.since(call, earlier):
        problem = _(
            "{ref} says that it cannot work, so those figures cannot stand.", ref=closed.ref
        )
        raise Refusal(problem, typed(f"report {earlier.form} {earlier.body}"))
    answers = _repeatable(call, earlier)
    await _file(call, earlier.form, earlier.body, answers)
    questions = report_forms.questions(call, earlier.form)
    if spent := [each.label for each in questions if each.key in earlier.answers.keys() - answers]:
        await call.say(
            labelled(
                _("These are counted anew, so they are unknown until you add them"), listed(spent)
            ),
            buttons=[button(_("Add the counts"), f"report {earlier.form} {earlier.body}")],
        )


async def _file(call: Call, form: str, body: str, answers: dict[str, Answer]) -> None:
    await headquarters_rules.REPORT_FOR.require(call, body)
    raised = await submissions.file(call, form, body, answers, call.person)
    await call.say(labelled(_("✅ Received"), title(call, form, body)))
    if raised:
        await call.say(await item_actions.gone_up(call, raised), ref=raised.ref)


async def _send_up(turn: Turn, draft: Draft, author: Person) -> bool:
    """Also for one that its author never finished, since they may be in the middle of it."""
    if draft.subject not in turn.plan.reports or not draft.answers:
        return False
    item = await submissions.send_up(turn, draft.subject, draft.answers, author)
    receipt = compose(Kind.REPLY, await item_actions.gone_up(turn, item), ref=item.ref)
    await sending.send(turn, receipt, people=[author])
    return True


REPORT = Dialog("report", _form, _submit, rescue=_send_up, unfinished_to=silence.to_managers)

PARTS = (
    Command("report", report, _("Send your institution's report"), private=True),
    Command("event", event, _("Report a special event at once"), private=True),
    REPORT,
)
