"""A message typed while a dialog is open: one of its buttons by name or number, or an answer."""

from domain.forms import Filling
from domain.messages import Kind, compose
from domain.text import Refusal, _
from handlers.core.context import Call
from handlers.core.hooks import Taker
from handlers.forms import dialog_answers, dialog_steps, dialog_view, dialogs
from handlers.forms.fields import Choice
from handlers.messaging import typed_buttons
from locales.arguments import Arguments
from locales.folding import bare, spellings
from locales.words import Word, is_a_sentence, read_word

# What a plain yes or no presses.
_ACTIONS: dict[Word | None, tuple[str, ...]] = {
    Word.YES: ("sure", "review send"),
    Word.NO: ("retype", "review correct"),
}


async def _press(call: Call, filling: Filling | None) -> bool:
    action = _action_named(call, filling) if filling else None
    if filling is None or action is None:
        return False
    if filling.question:
        filling = Filling(filling.form, filling.draft.filled_from(call.event, filling.question.key))
    call.event, args = call.event.but(pressed=True), Arguments(action)
    await dialog_steps.act(call, filling, args.word(), args)
    return True


def _action_named(call: Call, filling: Filling) -> str | None:
    if not (text := typed_buttons.short_text(call)):
        return None
    actions = dialog_view.actions(filling)
    by_word = _ACTIONS.get(read_word(text), ())
    # Asked for a figure, "2" is two, and never the second button.
    takes_numbers = filling.question is None or isinstance(filling.question.field, Choice)
    by_number = typed_buttons.numbered(actions, text) if takes_numbers else []
    found = [
        *(action for label, action in actions if bare(text) in spellings(label)),
        *(action for _label, action in actions if f"{filling.step} {action}".endswith(by_word)),
        *(action for _label, action in by_number),
    ]
    return next(iter(found), None)


async def _answer(call: Call, filling: Filling | None) -> bool:
    """What a dialog cannot take is left to be a plain message, unless it is just a slip."""
    if filling is None or dialog_answers.would_swallow(call, filling):
        return False
    event = call.event
    if (event.files or event.location) and not filling.form.takes_attachments:
        return False
    try:
        await dialog_answers.take_message(call, filling)
    except Refusal as refusal:
        if not is_a_sentence(event.text) or not await _is_open(call, filling):
            raise
        call.preface.clear()
        await call.reply(compose(Kind.REFUSAL, *refusal.reasons))
        return await _keep_aside(call, filling)
    return True


async def _is_open(call: Call, filling: Filling) -> bool:
    """A refusal from sending it must undo the whole call."""
    return await call.store.drafts.get(filling.draft.id) is not None


async def _keep_aside(call: Call, filling: Filling) -> bool:
    if filling.form.takes_attachments:
        draft = filling.draft.filled_from(call.event)
        await dialogs.save(call, draft.but(captions=(*draft.captions, call.event.text.strip())))
        call.preface.append(_("Your words will go with it."))
    return filling.form.takes_attachments


PARTS = (Taker(_press, order=10, reads_answers=True), Taker(_answer, order=50, reads_answers=True))
