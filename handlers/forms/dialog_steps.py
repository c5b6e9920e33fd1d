"""Moving about in a dialog, by command or by button."""

from domain.figures import UNKNOWN
from domain.forms import Draft, Filling, Question, Stage
from domain.text import Refusal, _, labelled, typed
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.forms import dialogs, silence
from handlers.forms.dialog_answers import with_answer
from handlers.forms.fields import Choice
from locales.arguments import Arguments


async def _open_draft(call: Call) -> Draft:
    draft = await call.store.drafts.top(call.person.id)
    if draft is None:
        raise Refusal(
            _("You have nothing unfinished. {help} lists the commands.", help=typed("help"))
        )
    return draft


async def back(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    form = await dialogs.form_of(call, draft)
    if key := next(iter(draft.doubted), None):
        await dialogs.save(call, draft.undoubted(key).but(focus=key))
        return
    if draft.stage is Stage.PICKING or (draft.stage is Stage.REVIEWING and draft.focus):
        await dialogs.save(call, draft.but(stage=Stage.REVIEWING, focus=None))
        return
    applicable = {question.key for question in form.applicable(draft)}
    trail = [key for key in draft.trail if key in applicable]
    if draft.focus in trail:
        trail = trail[: trail.index(draft.focus)]
    if not trail:
        raise Refusal(_("This is the first question."))
    await dialogs.save(call, draft.but(stage=Stage.ASKING, focus=trail[-1]))


async def cancel(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    title = (await dialogs.form_of(call, draft)).title
    news = _("Cancelled, and nothing was sent: {title}", title=title)
    if draft.origin or draft.is_passed_on:
        news = labelled(_("Cancelled"), title)
    await call.say(news)
    await dialogs.close(call, draft, dialogs.Ending.CANCELLED)


async def send(call: Call, args: Arguments) -> None:
    """Goes to the review, and from the review sends."""
    draft = await _open_draft(call)
    form = await dialogs.form_of(call, draft)
    current = form.informed(draft)
    if Filling(form, draft).step == "review" and current == draft:
        if form.parting and args:
            draft = draft.answered(form.parting.key, form.parting.field.read(args.rest))
        await dialogs.submit(call, form, draft)
    else:  # also where somebody else's figures have changed what the review showed
        await dialogs.save(call, current.but(stage=Stage.REVIEWING, focus=None, unclear=()))


async def _send_at_once(call: Call, args: Arguments) -> None:
    filling = await dialogs.filling_of(call, await _open_draft(call))
    if filling.can_go_at_once and filling.form.informed(filling.draft) == filling.draft:
        await dialogs.submit(call, filling.form, filling.draft)
    else:
        await send(call, args)


async def correct(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    form = await dialogs.form_of(call, draft)
    key = args.key({question.key: question.label for question in form.applicable(draft)})
    stage = Stage.REVIEWING if key else Stage.PICKING
    await dialogs.save(call, draft.but(stage=stage, focus=key))


async def carry_on(call: Call, args: Arguments) -> None:
    await dialogs.save(call, (await _open_draft(call)).but(stage=Stage.ASKING, focus=None))


async def press(call: Call, args: Arguments) -> None:
    """`form DRAFT STEP ACTION [VALUE]`, from a dialog's button."""
    draft_id, step, action = args.number(), args.word(), args.word()
    if action == "adopt":
        await silence.adopt(call, draft_id, step)
        return
    filling = await dialogs.filling_of(call, await dialogs.own_draft(call, draft_id))
    is_current = step == filling.step and _is_offered(filling, action, args)
    if is_current or action in ("show", "cancel"):
        await act(call, filling, action, args)
        return
    await dialogs.save(call, filling.draft)
    call.preface.append(_("That button is from an earlier question, so nothing changed."))


def _is_offered(filling: Filling, action: str, args: Arguments) -> bool:
    """A report's options may have changed since the button was drawn."""
    field = filling.question.field if filling.question else None
    is_chosen = action == "pick" and isinstance(field, Choice)
    return not (field and is_chosen) or args.rest in map(str, field.options())


async def act(call: Call, filling: Filling, action: str, args: Arguments) -> None:
    draft, question = filling.draft, filling.question
    if question and action != "show" and action not in _NAVIGATION:
        await dialogs.go_on(call, _after_tap(call, draft, question, action, args.rest))
        return
    await dialogs.save(call, draft)  # which brings it to the top
    if action in _NAVIGATION:
        await _NAVIGATION[action](call, args)


def _after_tap(call: Call, draft: Draft, question: Question, action: str, option: str) -> Draft:
    key = question.key
    if action == "retype":
        return draft.undoubted(key).but(focus=key)
    shown = {"same": draft.previous.get(key), "sure": draft.doubted.get(key), "unknown": UNKNOWN}
    answer = shown.get(action) or question.field.read(option)
    return with_answer(call, draft, question, answer)


_NAVIGATION = {
    "back": back,
    "cancel": cancel,
    "send": send,
    "now": _send_at_once,
    "correct": correct,
    "continue": carry_on,
}

PARTS = (
    Command("back", back, _("Go back one question"), private=True),
    Command("cancel", cancel, _("Cancel what you are filling in"), private=True),
    Command("send", send, private=True),
    Command("correct", correct, private=True),
    Command("continue", carry_on, private=True),
    Command("form", press, private=True),
)
