"""A button's label or number, typed as text, presses it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from domain.forms import Filling
from domain.messages import Button, Kind, Message, button
from domain.messaging.deliveries import Delivery
from domain.text import _, dotted
from handlers.core import commands
from handlers.core.context import Call
from handlers.core.hooks import Taker
from handlers.messaging import bundles
from locales.folding import bare, fold, spellings
from locales.words import Word, means_taking, read_word

Pressable = TypeVar("Pressable")

LONGEST_LABEL = 80
LOOKED_BACK = 30  # messages


@dataclass(frozen=True)
class Shorthand:
    """What else a short text may mean under a message, such as a number of minutes."""

    read: Callable[[Message, str], list[Button]]


async def _press(call: Call, filling: Filling | None) -> bool:
    return await press_one_of(call, await _meant(call, is_in_dialog=filling is not None))


async def press_one_of(call: Call, meant: list[Button]) -> bool:
    if len(meant) == 1:
        call.event = call.event.but(pressed=True)
        name, _space, rest = meant[0].command.partition(" ")
        await commands.run(call, name, rest)
    elif meant:
        await call.say(_("Which one?"), buttons=meant)
    return bool(meant)


async def _meant(call: Call, is_in_dialog: bool) -> list[Button]:
    """The buttons outside a dialog that it could mean. More than one needs a question."""
    if not (text := short_text(call)):
        return []
    if is_in_dialog and bare(text).isdecimal():
        return []  # it is a figure, though a checklist has a step of that number
    outbox, chat = call.store.outbox, call.sender.private_chat
    if not is_in_dialog:
        shown = await outbox.latest_in(chat, LOOKED_BACK, but_not=Kind.QUESTION)
        newest = next((each for each in shown if each.post.message.buttons), None)
        if newest and (found := await _on_newest(call, newest, text)):
            return found
    return _on_cards(await outbox.cards_in(chat, LOOKED_BACK), text)


def short_text(call: Call) -> str:
    text = call.event.text
    return "" if len(text) > LONGEST_LABEL or call.event.files else text


async def _on_newest(call: Call, delivery: Delivery, text: str) -> list[Button]:
    shown = await bundles.as_shown(call.store.outbox, delivery)
    buttons = shown.buttons + shown.folded
    shorthands = call.procedures.all(Shorthand)
    if meant := [each for shorthand in shorthands for each in shorthand.read(shown, text)]:
        return [*meant, *numbered(shown.buttons, text)]
    word = read_word(text)
    answers = [
        each
        for each in buttons
        if word in (Word.YES, Word.NO) and each.command.endswith(f" {word}")
    ]
    by_label = [] if delivery.post.card and not delivery.bundle_id else _labelled(buttons, text)
    by_place = numbered(shown.buttons, text)
    if any(each.number for each in buttons):  # a checklist's buttons have numbers of their own
        return (_labelled(buttons, text) or [each for each in by_place if not each.number])[:1]
    return (by_label or by_place or answers)[:1]


async def on_message(call: Call, delivery: Delivery) -> list[Button]:
    """The buttons that a reply to this message could mean."""
    text, shown = short_text(call), await bundles.as_shown(call.store.outbox, delivery)
    if not text:
        return []
    if means_taking(text):
        return [each for each in shown.buttons if each.command.startswith(("ack ", "received "))]
    by_name = [each for each in shown.buttons if each.command.split() == [fold(text), shown.ref]]
    return _labelled(shown.buttons, text) or by_name or await _on_newest(call, delivery, text)


def _on_cards(cards: list[Message], text: str) -> list[Button]:
    """Cards stay current, so "Acknowledge" may fit several, and must not pick one by chance."""
    found: dict[str, Button] = {}
    for card in cards:
        for each in _labelled(card.buttons + card.folded, text):
            found.setdefault(each.command, button(dotted(each.label, card.ref), each.command))
    return list(found.values())


def _labelled(buttons: Sequence[Button], text: str) -> list[Button]:
    typed = bare(text)
    by_number = [each for each in buttons if each.number and typed == str(each.number)]
    return by_number or [each for each in buttons if typed in spellings(each.label)]


def numbered(buttons: Sequence[Pressable], text: str) -> list[Pressable]:
    number = fold(text).rstrip(".")
    return [each for position, each in enumerate(buttons, start=1) if str(position) == number]


PARTS = (Taker(_press, order=20, reads_answers=True),)
