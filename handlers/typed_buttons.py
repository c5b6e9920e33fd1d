"""A button's label or number, typed as text, presses it."""

from collections.abc import Sequence

from domain.deliveries import Delivery
from domain.forms import Draft
from domain.messages import Button, Kind, button
from domain.text import dotted
from handlers import bundles, dialog_view, dialogs
from handlers.fields import Choice
from handlers.turn import Call
from locales.folding import bare, fold, spellings
from locales.words import Word, read_word

LONGEST_LABEL = 80
LOOKED_BACK = 30  # messages

# In a dialog, what a plain yes or no presses.
_ACTIONS = {Word.YES: ("sure", "review send"), Word.NO: ("retype", "review correct")}


async def matches(call: Call, draft: Draft | None) -> list[Button]:
    """The buttons that the message could mean. More than one needs a question."""
    text = call.event.text
    if not text or len(text) > LONGEST_LABEL or call.event.files:
        return []
    if draft and (own := await _in_dialog(call, draft, text)):
        return own
    shown = await call.store.outbox.latest_in(call.sender.private_chat, LOOKED_BACK)
    shown = [each for each in shown if each.post.message.buttons and each.kind is not Kind.QUESTION]
    if shown and draft is None and (newest := await _on_newest(call, shown[0], text)):
        return newest
    return _on_cards(shown, text)


async def _in_dialog(call: Call, draft: Draft, text: str) -> list[Button]:
    form = await dialogs.form_of(call, draft)
    question = form.current(draft)
    buttons = dialog_view.screen(form, draft, []).buttons
    endings = _ACTIONS.get(read_word(text) or Word.HELP, ())
    found = _labelled(buttons, text) or [each for each in buttons if each.command.endswith(endings)]
    # Asked for a figure, "2" is two, and never the second button.
    takes_numbers = question is None or isinstance(question.field, Choice)
    return (found or (_numbered(buttons, text) if takes_numbers else []))[:1]


async def _on_newest(call: Call, delivery: Delivery, text: str) -> list[Button]:
    buttons = (await bundles.as_shown(call.store.outbox, delivery)).buttons
    word = read_word(text)
    answers = [each for each in buttons if word in _ACTIONS and each.command.endswith(f" {word}")]
    by_label = [] if delivery.post.card and not delivery.bundle_id else _labelled(buttons, text)
    if any(isinstance(each.label, int) for each in buttons):
        return _labelled(buttons, text)[:1]  # a checklist's buttons have numbers of their own
    return (by_label or _numbered(buttons, text) or answers)[:1]


def _on_cards(shown: list[Delivery], text: str) -> list[Button]:
    """Cards stay current, so "Acknowledge" may fit several, and must not pick one by chance."""
    found: dict[str, Button] = {}
    for delivery in shown:
        message = delivery.post.message
        if delivery.post.card:
            for each in _labelled(message.buttons, text):
                found.setdefault(
                    each.command, button(dotted(each.label, message.ref), each.command)
                )
    return list(found.values())


def _labelled(buttons: Sequence[Button], text: str) -> list[Button]:
    return [each for each in buttons if bare(text) in spellings(each.label)]


def _numbered(buttons: Sequence[Button], text: str) -> list[Button]:
    number = fold(text).rstrip(".")
    return [each for position, each in enumerate(buttons, start=1) if str(position) == number]
