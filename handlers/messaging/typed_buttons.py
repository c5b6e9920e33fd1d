"""A button's label or number, typed as text, presses it."""

from collections.abc import Sequence
from typing import TypeVar

from domain.forms import Filling
from domain.messages import Button, Kind, Message, button
from domain.messaging.deliveries import Delivery
from domain.text import dotted
from handlers.core.context import Call
from handlers.forms import dialog_view
from handlers.forms.fields import Choice
from handlers.hospital import replies
from handlers.messaging import bundles
from locales.folding import bare, fold, spellings
from locales.words import Word, read_word

Pressable = TypeVar("Pressable", Button, dialog_view.Action)

LONGEST_LABEL = 80
LOOKED_BACK = 30  # messages

# In a dialog, what a plain yes or no presses.
_ACTIONS: dict[Word | None, tuple[str, ...]] = {
    Word.YES: ("sure", "review send"),
    Word.NO: ("retype", "review correct"),
}


def in_dialog(call: Call, filling: Filling) -> str | None:
    """The action of the dialog's own button that the message names."""
    if not (text := _short_text(call)):
        return None
    actions = dialog_view.actions(filling)
    by_word = _ACTIONS.get(read_word(text), ())
    # Asked for a figure, "2" is two, and never the second button.
    takes_numbers = filling.question is None or isinstance(filling.question.field, Choice)
    found = [
        *(action for label, action in actions if bare(text) in spellings(label)),
        *(action for _label, action in actions if f"{filling.step} {action}".endswith(by_word)),
        *(action for _label, action in (_numbered(actions, text) if takes_numbers else [])),
    ]
    return next(iter(found), None)


async def elsewhere(call: Call, is_in_dialog: bool) -> list[Button]:
    """The buttons on other messages that it could mean. More than one needs a question."""
    if not (text := _short_text(call)):
        return []
    outbox, chat = call.store.outbox, call.sender.private_chat
    if not is_in_dialog:
        shown = await outbox.latest_in(chat, LOOKED_BACK, but_not=Kind.QUESTION)
        newest = next((each for each in shown if each.post.message.buttons), None)
        if newest and (found := await _on_newest(call, newest, text)):
            return found
    return _on_cards(await outbox.cards_in(chat, LOOKED_BACK), text)


def _short_text(call: Call) -> str:
    text = call.event.text
    return "" if len(text) > LONGEST_LABEL or call.event.files else text


async def _on_newest(call: Call, delivery: Delivery, text: str) -> list[Button]:
    shown = await bundles.as_shown(call.store.outbox, delivery)
    buttons = shown.buttons
    if in_minutes := replies.as_minutes(shown, text):
        return [*in_minutes, *_numbered(buttons, text)]
    word = read_word(text)
    answers = [each for each in buttons if word in _ACTIONS and each.command.endswith(f" {word}")]
    by_label = [] if delivery.post.card and not delivery.bundle_id else _labelled(buttons, text)
    if any(isinstance(each.label, int) for each in buttons):
        return _labelled(buttons, text)[:1]  # a checklist's buttons have numbers of their own
    return (by_label or _numbered(buttons, text) or answers)[:1]


def _on_cards(cards: list[Message], text: str) -> list[Button]:
    """Cards stay current, so "Acknowledge" may fit several, and must not pick one by chance."""
    found: dict[str, Button] = {}
    for card in cards:
        for each in _labelled(card.buttons, text):
            found.setdefault(each.command, button(dotted(each.label, card.ref), each.command))
    return list(found.values())


def _labelled(buttons: Sequence[Button], text: str) -> list[Button]:
    return [each for each in buttons if bare(text) in spellings(each.label)]


def _numbered(buttons: Sequence[Pressable], text: str) -> list[Pressable]:
    number = fold(text).rstrip(".")
    return [each for position, each in enumerate(buttons, start=1) if str(position) == number]
